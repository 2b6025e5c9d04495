namespace FastMom.Cli.Reports;

/// <summary>A line of a picture, in pixels.</summary>
internal readonly record struct Stroke((double X, double Y) Start, (double X, double Y) End);

/// <summary>Keeps a drawing of very many wires to a size that a browser shows at once.</summary>
internal static class WireStrokes
{
    /// <summary>About half a megabyte of markup.</summary>
    public const int Most = 30_000;

    /// <summary>
    /// Where there are too many strokes, moves their ends to the finest grid of whole pixels on which few enough of them differ, and
    /// drops each that another covers. The layers are given from the bottom up.
    /// </summary>
    public static Stroke[][] Thinned(Stroke[][] layers)
    {
        Stroke[][] kept = layers;
        for (int step = 1; kept.Sum(layer => layer.Length) > Most; step++)
        {
            kept = OnGrid(layers, step);
        }

        return kept;
    }

    /// <summary>The points of a trace, with a break after each stroke.</summary>
    public static (double X, double Y)[] Trace(Stroke[] strokes) =>
        [.. strokes.SelectMany(stroke => new[] { stroke.Start, stroke.End, (double.NaN, double.NaN) })];

    private static Stroke[][] OnGrid(Stroke[][] layers, int step)
    {
        var drawn = new HashSet<Stroke>();
        var kept = new Stroke[layers.Length][];
        for (int layer = layers.Length - 1; layer >= 0; layer--)
        {
            kept[layer] = [.. layers[layer].Select(Snapped).Where(drawn.Add)];
        }

        return kept;

        Stroke Snapped(Stroke stroke)
        {
            ((double, double) start, (double, double) end) = (Snap(stroke.Start), Snap(stroke.End));
            return start.CompareTo(end) <= 0 ? new(start, end) : new(end, start);
        }

        (double, double) Snap((double X, double Y) point) => (step * Math.Round(point.X / step), step * Math.Round(point.Y / step));
    }
}
