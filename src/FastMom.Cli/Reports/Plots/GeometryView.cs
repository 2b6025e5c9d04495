using FastMom.Cli.Terminal;

namespace FastMom.Cli.Reports;

/// <summary>A short piece of wire with the current at its centre, and its distance from the start of the first wire.</summary>
internal readonly record struct CurrentSample(Point3 Start, Point3 End, double Distance, Complex Current, bool StartsWire);

/// <summary>The wires in parallel projection, coloured by the magnitude of their current.</summary>
internal static class GeometryView
{
    private const int Shades = 32;

    /// <summary>The decibels that the colours span, where they are not linear.</summary>
    private const double Range = 50;

    /// <summary>From blue to orange, rising in lightness, and visible on both a light and a dark page.</summary>
    private static readonly Point3[] Ramp = [new(52, 84, 176), new(134, 66, 178), new(208, 62, 122), new(242, 110, 50), new(250, 184, 24)];

    public static Figure Of(Solution solution, CurrentSample[] samples, string lengthUnit)
    {
        var scene = new WireScene(solution.Antenna, solution.Mesh);
        double largest = samples.Max(sample => sample.Current.Magnitude);
        string weight = samples.Length > 4000 ? "wire fine" : solution.Antenna.Wires.Length > 40 ? "wire thin" : "wire";

        // Where nearly all of the wire carries little current, a linear scale would give it one colour.
        bool inDecibels = samples.Count(sample => sample.Current.Magnitude < 0.1 * largest) > 0.85 * samples.Length;
        int ShadeOf(CurrentSample sample)
        {
            double share = largest > 0 ? sample.Current.Magnitude / largest : 0;
            return (int)Math.Clamp(Shades * (inDecibels ? 1 + (20 * Math.Log10(share) / Range) : share), 0, Shades - 1);
        }

        IGrouping<int, CurrentSample>[] shades = [.. samples.GroupBy(ShadeOf).OrderBy(shade => shade.Key)];
        Stroke[][] layers = WireStrokes.Thinned([.. shades.Select(shade => shade.Select(sample => scene.Line(sample.Start, sample.End)).ToArray())]);
        for (int layer = 0; layer < layers.Length; layer++)
        {
            scene.Svg.Trace(WireStrokes.Trace(layers[layer]), weight, Colour(shades[layer].Key));
        }

        DrawKey(scene.Svg, largest, inDecibels ? Axis.Label(-Range) + " dB" : "0");
        return new("Geometry and current", scene.Svg, [], scene.Finish(lengthUnit));
    }

    /// <summary>The unit in which a current reads from 1 to below 1000, and its size in amperes.</summary>
    public static (string Name, double Amperes) UnitFor(double current)
    {
        string[] prefixes = ["p", "n", "µ", "m", "", "k"];
        int index = current > 0 ? (int)Math.Clamp(Math.Floor(Math.Log10(current) / 3) + 4, 0, prefixes.Length - 1) : 4;
        return (prefixes[index] + "A", Math.Pow(1000, index - 4));
    }

    private static void DrawKey(Svg svg, double largest, string least)
    {
        const double X = 474, Foot = 240, Step = 6;
        for (int shade = 0; shade < Shades; shade++)
        {
            svg.Trace([(X, Foot - (Step * shade)), (X, Foot - (Step * (shade + 1)) - 0.6)], "key", Colour(shade));
        }

        (string unit, double amperes) = UnitFor(largest);
        svg.Label((X, Foot - (Step * Shades) - 13), Text.Of($"{largest / amperes:G3} {unit}"));
        svg.Label((X, Foot + 13), least);
    }

    private static string Colour(int shade)
    {
        double along = (shade + 0.5) / Shades * (Ramp.Length - 1);
        Point3 mixed = Ramp[(int)along] + ((Ramp[(int)along + 1] - Ramp[(int)along]) * (along % 1));
        return Text.Of($"#{(int)mixed.X:x2}{(int)mixed.Y:x2}{(int)mixed.Z:x2}");
    }
}
