using FastMom.Cli.Terminal;

namespace FastMom.Cli.Reports;

/// <summary>A model in parallel projection: all of its picture but the wires, which the caller draws in between.</summary>
internal sealed class WireScene
{
    private const int MostMarks = 200;

    /// <summary>The directions of the picture's two axes, as seen from an azimuth of −58° and an elevation of 27°.</summary>
    private static readonly Point3 Rightward = new(0.848, 0.530, 0), Upward = new(-0.241, 0.385, 0.891);

    private readonly Antenna antenna;
    private readonly Mesh mesh;
    private readonly Box box;

    /// <summary>Draws the ground.</summary>
    public WireScene(Antenna antenna, Mesh mesh)
    {
        (this.antenna, this.mesh, box) = (antenna, mesh, antenna.Box);
        Point3[] ends = [.. antenna.Wires.SelectMany(wire => new[] { wire.Start, wire.End })];

        // A ground far below would leave the wires a speck.
        bool showsGround = antenna.Ground.Kind != GroundKind.FreeSpace && box.Low.Z < box.Size.Length;
        Point3[] floor = showsGround ? [Floor(0, 0), Floor(1, 0), Floor(1, 1), Floor(0, 1), Floor(0, 0)] : [];
        Place = Projection([.. ends, .. floor]);
        if (showsGround)
        {
            Svg.Trace(Array.ConvertAll(floor, corner => Place(corner)), "ground");
            Point3 lowest = ends.MinBy(end => end.Z);
            Svg.Line(Place(lowest), Place(lowest with { Z = 0 }), "rule dashed");
        }
    }

    public Svg Svg { get; } = new();

    public Func<Point3, (double X, double Y)> Place { get; }

    /// <summary>As "1.2 × 0.8 × 0".</summary>
    public static string Size(Box box)
    {
        return $"{Side(box.Size.X)} × {Side(box.Size.Y)} × {Side(box.Size.Z)}";

        string Side(double length) => Text.Number(length > 1e-9 * box.Size.Length ? length : 0, "G4");
    }

    public Stroke Line(Point3 start, Point3 end) => new(Place(start), Place(end));

    /// <summary>Draws the sources, loads, networks and axes over the wires, and returns the caption.</summary>
    public string Finish(string lengthUnit)
    {
        foreach ((string name, Point3 axis) in new (string, Point3)[] { ("x", new(1, 0, 0)), ("y", new(0, 1, 0)), ("z", new(0, 0, 1)) })
        {
            (double X, double Y) Along(double length) => (466 + (length * Rightward.Dot(axis)), 345 - (length * Upward.Dot(axis)));
            Svg.Line(Along(0), Along(32), "rule");
            Svg.Label(Along(44), name);
        }

        bool isRaised = antenna.Ground.Kind != GroundKind.FreeSpace && box.Low.Z > 0;
        string height = isRaised ? Text.Of($", from {box.Low.Z:G4} {lengthUnit} above the ground") : "";
        return $"{Size(box)} {lengthUnit} in x, y and z{height}. {DrawAttachments()}".TrimEnd();
    }

    private static Func<Point3, (double X, double Y)> Projection(Point3[] points)
    {
        (double left, double right) = (points.Min(Rightward.Dot), points.Max(Rightward.Dot));
        (double bottom, double top) = (points.Min(Upward.Dot), points.Max(Upward.Dot));
        double scale = 1 / Math.Max(Math.Max((right - left) / 410, (top - bottom) / 330), 1e-300);
        return point =>
            (230 + (scale * (Rightward.Dot(point) - ((left + right) / 2))), 180 - (scale * (Upward.Dot(point) - ((top + bottom) / 2))));
    }

    private Point3 Floor(double x, double y)
    {
        double apron = 0.15 * box.Size.Length;
        return new(double.Lerp(box.Low.X - apron, box.High.X + apron, x), double.Lerp(box.Low.Y - apron, box.High.Y + apron, y), 0);
    }

    private string DrawAttachments()
    {
        Network[] networks = [.. antenna.Networks.Take(MostMarks)];
        Load[] loads = [.. antenna.Loads.Where(
            load => load.FirstSegment == load.LastSegment && load is not (ConductorLoad or InsulationLoad or SheathLoad)).Take(MostMarks)];
        PortSource[] sources = [.. antenna.Sources.OfType<PortSource>().Take(MostMarks)];
        Array.ForEach(networks, network => Svg.Line(Centre(network.Segment1), Centre(network.Segment2), "curve dashed c8"));
        foreach ((double x, double y) in loads.Select(load => Centre(load.FirstSegment)))
        {
            Svg.Trace([(x - 4, y - 4), (x + 4, y - 4), (x + 4, y + 4), (x - 4, y + 4), (x - 4, y - 4)], "mark");
        }

        Array.ForEach(sources, source => Svg.Circle(Centre(source.Segment), 5, "mark"));
        return (sources.Length > 0 ? "Circles are sources. " : "") + (loads.Length > 0 ? "Squares are loads. " : "")
            + (networks.Length > 0 ? "Dashed lines are networks." : "");

        (double X, double Y) Centre(int segment) => Place(mesh.Segments[segment - 1].Centre);
    }
}
