namespace FastMom;

/// <summary>The segments of a model, and the nodes at which their ends meet. It does not depend on the frequency.</summary>
internal sealed partial class Mesh
{
    /// <summary>Ends join when they lie within this share of a segment's length, summed over the three coordinates.</summary>
    public const double JoinTolerance = 1e-3;

    // End 2i is the start of segment i, and end 2i + 1 its end.
    private readonly int[] nodeOfEnd;
    private readonly bool[] grounded;
    private readonly int[] firstEndOfNode;
    private readonly SegmentEnd[] endsByNode;
    private readonly bool endsAreGrounded;

    public Mesh(ImmutableArray<Wire> wires, bool endsAreGrounded)
        : this(Cut(wires), endsAreGrounded)
    {
    }

    private Mesh(Segment[] segments, bool endsAreGrounded)
    {
        this.endsAreGrounded = endsAreGrounded;
        grounded = new bool[2 * segments.Length];
        if (endsAreGrounded)
        {
            PutEndsOnGround(segments);
        }

        Segments = System.Runtime.InteropServices.ImmutableCollectionsMarshal.AsImmutableArray(segments);
        nodeOfEnd = JoinEnds(out int nodeCount);
        firstEndOfNode = new int[nodeCount + 1];
        Array.ForEach(nodeOfEnd, node => firstEndOfNode[node + 1]++);
        for (int node = 0; node < nodeCount; node++)
        {
            firstEndOfNode[node + 1] += firstEndOfNode[node];
        }

        endsByNode = new SegmentEnd[nodeOfEnd.Length];
        int[] next = [.. firstEndOfNode];
        for (int end = 0; end < nodeOfEnd.Length; end++)
        {
            endsByNode[next[nodeOfEnd[end]]++] = new(end / 2, (end % 2 * 2) - 1);
        }

        for (int node = 0; node < nodeCount; node++)
        {
            CloseGaps(segments, EndsAt(node));
        }
    }

    public ImmutableArray<Segment> Segments { get; }

    public int NodeCount => firstEndOfNode.Length - 1;

    public static Mesh Of(Antenna antenna) => new(antenna.Wires, antenna.EndsAreGrounded);

    public int NodeAt(SegmentEnd end) => nodeOfEnd[IndexOf(end)];

    /// <summary>The ends that meet at a node, in the order of their segments. A free end and a grounded end are alone at theirs.</summary>
    public ReadOnlySpan<SegmentEnd> EndsAt(int node) => endsByNode.AsSpan(firstEndOfNode[node]..firstEndOfNode[node + 1]);

    /// <summary>Whether the current at this end flows on into the segment's own image.</summary>
    public bool IsGrounded(SegmentEnd end) => grounded[IndexOf(end)];

    public bool IsFree(SegmentEnd end) => !IsGrounded(end) && EndsAt(NodeAt(end)).Length == 1;

    private static int IndexOf(SegmentEnd end) => (2 * end.Segment) + (end.Side > 0 ? 1 : 0);

    private static Segment[] Cut(ImmutableArray<Wire> wires)
    {
        var segments = new Segment[wires.Sum(wire => wire.Segments)];
        int next = 0;
        foreach (Wire wire in wires)
        {
            int count = wire.Segments;
            Point3 start = wire.Start;
            for (int i = 1; i <= count; i++)
            {
                Point3 end = i == count ? wire.End : wire.Start + ((wire.End - wire.Start) * wire.ShareUpTo(i));
                double radius = wire.EndRadius is double last && count > 1
                    ? wire.Radius * Math.Pow(last / wire.Radius, (i - 1.0) / (count - 1))
                    : wire.Radius;
                segments[next++] = new(start, end, radius, wire);
                start = end;
            }
        }

        return segments;
    }

    /// <summary>
    /// Moves the ends at a node to their mean, as NEC-2 does. Current that jumped a gap would leave a charge on each side, and
    /// on a small loop their field outweighs the inductance.
    /// </summary>
    private static void CloseGaps(Segment[] segments, ReadOnlySpan<SegmentEnd> ends)
    {
        Point3 first = segments[ends[0].Segment].EndAt(ends[0].Side), shift = default;
        for (int i = 1; i < ends.Length; i++)
        {
            if (ends[i].Segment == ends[i - 1].Segment)
            {
                // A segment far shorter than its neighbours has both ends here, and would vanish.
                return;
            }

            shift += segments[ends[i].Segment].EndAt(ends[i].Side) - first;
        }

        Point3 mean = first + (shift * (1.0 / ends.Length));
        foreach ((int index, int side) in ends)
        {
            Segment segment = segments[index];
            if (segment.EndAt(side) != mean)
            {
                segments[index] = new(side < 0 ? mean : segment.Start, side > 0 ? mean : segment.End, segment.Radius, segment.Wire);
            }
        }
    }

    private void PutEndsOnGround(Segment[] segments)
    {
        for (int i = 0; i < segments.Length; i++)
        {
            Segment segment = segments[i];
            double tolerance = JoinTolerance * segment.Length;
            bool start = grounded[2 * i] = Math.Abs(segment.Start.Z) <= tolerance;
            bool end = grounded[(2 * i) + 1] = Math.Abs(segment.End.Z) <= tolerance;
            if (start != end)
            {
                segments[i] = new(
                    start ? segment.Start with { Z = 0 } : segment.Start, end
                        ? segment.End with { Z = 0 }
                        : segment.End, segment.Radius, segment.Wire);
            }
        }
    }

    /// <summary>
    /// Sorts the ends along a direction that no real structure is flat in, so that each is compared with a few neighbours only.
    /// No component of that direction exceeds 1, so two ends within the tolerance are within it along the direction too.
    /// </summary>
    private int[] JoinEnds(out int nodeCount)
    {
        var skew = new Point3(1, 0.7548776662, 0.5698402910);
        int count = grounded.Length;
        (double[] along, int[] order, int[] parent) = (new double[count], new int[count], new int[count]);
        for (int end = 0; end < count; end++)
        {
            (along[end], order[end], parent[end]) = (Position(end).Dot(skew), end, end);
        }

        Array.Sort(along, order);
        for (int at = 0; at < count; at++)
        {
            int end = order[at];
            double tolerance = JoinTolerance * Segments[end / 2].Length;
            for (int step = -1; step <= 1 && !grounded[end]; step += 2)
            {
                for (int near = at + step; near >= 0 && near < count && Math.Abs(along[near] - along[at]) <= tolerance; near += step)
                {
                    int other = order[near];
                    Point3 gap = Position(other) - Position(end);
                    if (other / 2 != end / 2 && !grounded[other] && Math.Abs(gap.X) + Math.Abs(gap.Y) + Math.Abs(gap.Z) <= tolerance)
                    {
                        (int first, int second) = (Root(end), Root(other));
                        parent[Math.Max(first, second)] = Math.Min(first, second);
                    }
                }
            }
        }

        int[] nodes = new int[count];
        nodeCount = 0;
        for (int end = 0; end < count; end++)
        {
            nodes[end] = Root(end) == end ? nodeCount++ : nodes[Root(end)];
        }

        return nodes;

        Point3 Position(int end) => end % 2 == 0 ? Segments[end / 2].Start : Segments[end / 2].End;

        int Root(int end)
        {
            while (parent[end] != end)
            {
                end = parent[end] = parent[parent[end]];
            }

            return end;
        }
    }
}
