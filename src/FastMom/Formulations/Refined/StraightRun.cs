namespace FastMom.Formulations.Refined;

/// <summary>Consecutive segments that continue one another in a straight line with one radius, and that nothing else joins.</summary>
internal sealed class StraightRun
{
    /// <summary>Directions whose cross product is shorter than this are parallel.</summary>
    private const double ParallelTolerance = 1e-9;

    private readonly double[] bounds;

    private StraightRun(Mesh mesh, int first, int last)
    {
        (FirstSegment, LastSegment, Radius) = (first, last, mesh.Segments[first].Radius);
        Line = mesh.Segments[first].Wire.Origin.Line;
        (Start, End) = (NodePosition(mesh, EndAt(-1)), NodePosition(mesh, EndAt(1)));
        Length = (End - Start).Length;
        if (!(Length > 0))
        {
            throw InputException.Of($"segment {first + 1} is so short that both its ends join the same point; remove it", Line);
        }

        Direction = (End - Start) * (1 / Length);
        bounds = new double[last - first + 2];
        for (int segment = first; segment <= last; segment++)
        {
            bounds[segment - first + 1] = bounds[segment - first] + mesh.Segments[segment].Length;
        }

        double total = bounds[^1];
        for (int i = 1; i < bounds.Length; i++)
        {
            bounds[i] = bounds[i] / total * Length;
        }
    }

    public int FirstSegment { get; }

    public int LastSegment { get; }

    public int Line { get; }

    public Point3 Start { get; }

    public Point3 End { get; }

    public Point3 Direction { get; }

    public double Length { get; }

    public double Radius { get; }

    public static StraightRun[] Of(Mesh mesh)
    {
        var runs = new List<StraightRun>();
        for (int first = 0, last = 0; first < mesh.Segments.Length; first = ++last)
        {
            while (last + 1 < mesh.Segments.Length && Continues(mesh, last))
            {
                last++;
            }

            runs.Add(new(mesh, first, last));
        }

        return [.. runs];
    }

    public static bool AreParallel(Point3 first, Point3 second)
    {
        Point3 cross = first.Cross(second);
        return cross.Dot(cross) < ParallelTolerance * ParallelTolerance;
    }

    /// <summary>Ends that join may lie slightly apart. All are moved to the first, since a gap would hold charge.</summary>
    public static Point3 NodePosition(Mesh mesh, SegmentEnd end)
    {
        SegmentEnd first = mesh.EndsAt(mesh.NodeAt(end))[0];
        return mesh.Segments[first.Segment].EndAt(first.Side);
    }

    public SegmentEnd EndAt(int side) => new(side < 0 ? FirstSegment : LastSegment, side);

    public Point3 At(double distance) => Start + (Direction * distance);

    /// <summary>The distances from the run's start at which one of its segments starts and ends.</summary>
    public (double From, double To) SpanOf(int segment) => (bounds[segment - FirstSegment], bounds[segment - FirstSegment + 1]);

    /// <summary>Whether it comes from the air down to z = 0 or below.</summary>
    public bool MeetsSurface => Math.Min(Start.Z, End.Z) <= Sliver && Math.Max(Start.Z, End.Z) > Sliver;

    /// <summary>The distance from its start at which it <see cref="MeetsSurface"/>.</summary>
    public double ToSurface => Math.Clamp(-Start.Z / Direction.Z, 0, Length);

    /// <summary>A height this close to 0 is the surface but for rounding.</summary>
    private double Sliver => 1e-6 * Radius;

    /// <summary>A stretch between two distances, or where it passes through z = 0 its two parts.</summary>
    public (double From, double To)[] CutAtSurface(double from, double to) =>
        Math.Min(At(from).Z, At(to).Z) < -Sliver && Math.Max(At(from).Z, At(to).Z) > Sliver ? [(from, ToSurface), (ToSurface, to)] : [(from, to)];

    public double DistanceTo(Point3 point) => (point - At(Math.Clamp((point - Start).Dot(Direction), 0, Length))).Length;

    private static bool Continues(Mesh mesh, int segment)
    {
        (Segment before, Segment after) = (mesh.Segments[segment], mesh.Segments[segment + 1]);
        int node = mesh.NodeAt(new(segment, 1));
        return node == mesh.NodeAt(new(segment + 1, -1)) && mesh.EndsAt(node).Length == 2 && before.Radius == after.Radius
            && before.Direction.Dot(after.Direction) > 0 && AreParallel(before.Direction, after.Direction);
    }
}
