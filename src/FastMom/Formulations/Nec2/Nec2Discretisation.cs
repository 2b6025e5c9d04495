using FastMom.Numerics;

namespace FastMom.Formulations.Nec2;

/// <summary>NEC-2's unknowns: one for each segment as written, with current on that segment and on all that touch it.</summary>
internal sealed class Nec2Discretisation : IDiscretisation
{
    /// <summary>Ends whose segments differ by less than this in radius, and in the cosine of their angle, form one tube.</summary>
    private const double TubeTolerance = 1e-6;

    private MeshSymmetry? symmetry;

    public Nec2Discretisation(Mesh mesh, Method method)
    {
        Mesh = mesh;
        Method = method;
        Copies = new int[Size];
        Tubes = new (bool, bool)[Size];
        for (int segment = 0; segment < Size; segment++)
        {
            Copies[segment] = CopiesOf(segment);
            Tubes[segment] = method.ExtendedKernel ? (IsTube(new(segment, -1)), IsTube(new(segment, 1))) : default;
        }
    }

    public Mesh Mesh { get; }

    public Method Method { get; }

    public int Size => Mesh.Segments.Length;

    /// <summary>For each segment, how many lie in its place, itself included. It is 1 unless a wire was given twice.</summary>
    public int[] Copies { get; }

    /// <summary>For each segment, which of its ends the extended kernel treats as part of a tube.</summary>
    public (bool Start, bool End)[] Tubes { get; }

    /// <summary>Threads that race to find it store equal values.</summary>
    public MeshSymmetry Symmetry => symmetry ??= new(Mesh);

    public Box BoxOf(int unknown)
    {
        var box = new Box();
        for (int side = -1; side <= 1; side += 2)
        {
            foreach (SegmentEnd end in Mesh.EndsAt(Mesh.NodeAt(new(unknown, side))))
            {
                box.Include(Mesh.Segments[end.Segment].Start);
                box.Include(Mesh.Segments[end.Segment].End);
            }
        }

        return box;
    }

    public IWireOperator At(Frequency frequency, Antenna antenna, Execution execution) => new Nec2Operator(this, frequency, antenna, execution);

    /// <summary>Copies join a segment at an end, and have the same centre.</summary>
    private int CopiesOf(int segment)
    {
        ReadOnlySpan<Segment> all = Mesh.Segments.AsSpan();
        var end = new SegmentEnd(segment, Mesh.IsGrounded(new(segment, -1)) ? 1 : -1);
        int copies = 1;
        foreach (SegmentEnd other in Mesh.EndsAt(Mesh.NodeAt(end)))
        {
            Point3 gap = all[other.Segment].Centre - all[segment].Centre;
            copies += other.Segment != segment && gap.Length <= Mesh.JoinTolerance * all[segment].Length ? 1 : 0;
        }

        return copies;
    }

    /// <summary>NEC-2 extends the kernel at a free end and where the wire runs straight on at one radius, if only into its image.</summary>
    private bool IsTube(SegmentEnd end)
    {
        Segment segment = Mesh.Segments[end.Segment];
        if (Mesh.IsGrounded(end))
        {
            return (segment.Direction.X * segment.Direction.X) + (segment.Direction.Y * segment.Direction.Y) <= 1e-8;
        }

        ReadOnlySpan<SegmentEnd> ends = Mesh.EndsAt(Mesh.NodeAt(end));
        if (ends.Length != 2)
        {
            return ends.Length == 1;
        }

        Segment next = Mesh.Segments[ends[ends[0] == end ? 1 : 0].Segment];
        return Math.Abs(segment.Direction.Dot(next.Direction)) >= 1 - TubeTolerance
            && Math.Abs((next.Radius / segment.Radius) - 1) <= TubeTolerance;
    }
}
