using FastMom.Numerics;

namespace FastMom.Formulations.Refined;

/// <summary>A point near which the charge is not smooth, so that the mesh is graded toward it.</summary>
/// <param name="Position">Where it is.</param>
/// <param name="Strength">The error that it causes, over that of a free end.</param>
/// <param name="GapWidth">For the edge of a gap, the gap's width; otherwise 0.</param>
internal readonly record struct Singularity(Point3 Position, double Strength, double GapWidth = 0)
{
    /// <summary>A gap's error counts in the admittance, which is small where the impedance is high.</summary>
    public const double GapStrength = 2;

    /// <summary>The free ends, junctions, bends and radius steps, and the places where wires pass close to one another.</summary>
    /// <exception cref="InputException">Two wires lie in one another.</exception>
    public static List<Singularity> OfGeometry(Mesh mesh, StraightRun[] runs, double longestElement, Execution execution)
    {
        // Wires cross within half of the shorter one and of an element, and overlap within a twentieth of a radius.
        var tree = new SegmentTree(runs.Length, index => (runs[index].Start, runs[index].End, Margin(runs[index])));
        (List<Singularity> found, List<int> close) = ([], []);
        for (int index = 0; index < runs.Length; index++)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            StraightRun run = runs[index];
            for (int side = -1; side <= 1; side += 2)
            {
                SegmentEnd end = run.EndAt(side);
                if (mesh.EndsAt(mesh.NodeAt(end))[0] == end && StrengthAt(mesh, end) is > 1e-12 and double strength)
                {
                    found.Add(new(side < 0 ? run.Start : run.End, strength));
                }
            }

            close.Clear();
            tree.FindNear(run.Start, run.End, Margin(run), close);
            close.RemoveAll(other => other >= index);
            close.Sort();
            foreach (int other in close)
            {
                StraightRun earlier = runs[other];
                Point3 apart = earlier.Start - run.Start;
                if (apart.Dot(apart) < 4 * (run.Length + earlier.Length) * (run.Length + earlier.Length))
                {
                    RefuseOverlap(earlier, run);
                    AddCrossing(earlier, run, longestElement, found);
                }
            }
        }

        return found;

        double Margin(StraightRun run) => (0.26 * Math.Min(run.Length, longestElement)) + (0.05 * Math.Min(run.Radius, run.Length));
    }

    private static double StrengthAt(Mesh mesh, SegmentEnd end)
    {
        ReadOnlySpan<SegmentEnd> ends = mesh.EndsAt(mesh.NodeAt(end));
        Segment segment = mesh.Segments[end.Segment];
        if (mesh.IsGrounded(end))
        {
            return Bend(-segment.Direction.Dot(segment.Direction.Image));
        }

        if (ends.Length != 2)
        {
            return 1;
        }

        Segment other = mesh.Segments[ends[1].Segment];
        double step = Math.Abs(Math.Log(segment.Radius / other.Radius));
        return Math.Min(1, Bend(-end.Side * ends[1].Side * segment.Direction.Dot(other.Direction)) + step);

        // A turn by θ changes the potentials by a share 1 − cos θ, and the error goes with its square.
        static double Bend(double cosine) => (1 - cosine) * (1 - cosine) / 4;
    }

    /// <summary>A current that goes out on one such wire and back on the other has no field, so nothing determines it.</summary>
    private static void RefuseOverlap(StraightRun first, StraightRun second)
    {
        (double start, double end) =
            ((first.Start - second.Start).Dot(second.Direction), (first.End - second.Start).Dot(second.Direction));
        (double from, double to) = (Math.Max(0, Math.Min(start, end)), Math.Min(second.Length, Math.Max(start, end)));
        double apart = Math.Max(first.DistanceTo(second.At(from)), first.DistanceTo(second.At(to)))
            + Math.Abs(first.Radius - second.Radius);
        if (to - from > 4 * Mesh.JoinTolerance * Math.Min(first.Length, second.Length) && apart < 0.05 * Math.Min(first.Radius, to - from))
        {
            FormattableString wires = $"the wires that start at segments {first.FirstSegment + 1} and {second.FirstSegment + 1}";
            throw InputException.Of(
                $"{wires} lie in one another for {to - from:G3} m, so their currents are not determined; remove or shorten one",
                second.Line);
        }
    }

    private static void AddCrossing(StraightRun first, StraightRun second, double longestElement, List<Singularity> found)
    {
        Point3 normal = first.Direction.Cross(second.Direction), apart = second.Start - first.Start;
        double sineSquared = normal.Dot(normal);
        if (sineSquared < 1e-6)
        {
            return;
        }

        double s = apart.Cross(second.Direction).Dot(normal) / sineSquared, t = apart.Cross(first.Direction).Dot(normal) / sineSquared;
        double margin = Math.Min(Math.Min(s, first.Length - s), Math.Min(t, second.Length - t));
        double distance = (first.At(s) - second.At(t)).Length;
        if (margin > distance + (1e-6 * Math.Min(first.Length, second.Length)) && distance < longestElement / 2)
        {
            found.Add(new((first.At(s) + second.At(t)) * 0.5, 1));
        }
    }
}
