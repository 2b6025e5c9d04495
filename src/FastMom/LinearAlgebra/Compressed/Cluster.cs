using System.Runtime.Intrinsics;

namespace FastMom.LinearAlgebra;

/// <summary>Unknowns that lie together: a run of places in the order of a <see cref="ClusterTree"/>, with two halves or none.</summary>
internal sealed class Cluster(int start, int count, Extent extent, Cluster[] halves)
{
    public int Start => start;

    public int Count => count;

    public Extent Extent => extent;

    public bool IsLeaf => halves.Length == 0;

    public Cluster this[int half] => halves[half];

    /// <summary>The gap to another over the smaller diameter. The rank of their block falls as this grows.</summary>
    public double SeparationFrom(Cluster other) => extent.Gap(other.Extent) / Math.Max(Math.Min(extent.Diameter, other.Extent.Diameter), 1e-300);

    /// <summary>
    /// The tolerance of a block with these rows. A unit of rank costs in proportion to the rows, and the squares of the blocks' errors add, so
    /// the cheapest way to a given sum lets each square grow with the rows too.
    /// </summary>
    public double Widen(double tolerance) => tolerance * Math.Sqrt(Math.Max(1, count / 64.0));

    /// <summary>
    /// About how many waves pass between this cluster and another, which is the least rank of their block. Apertures of widths a and b at a
    /// distance R exchange ab/λR beams across each direction, in two polarisations.
    /// </summary>
    public double ModesWith(Cluster other)
    {
        Vector256<double> ray = other.Extent.Centre - extent.Centre;
        double distance = Math.Max(Math.Sqrt(Vector256.Dot(ray, ray)), 1e-300);
        (double wide, double narrow) = extent.WidthsAcross(ray / distance);
        (double otherWide, double otherNarrow) = other.Extent.WidthsAcross(ray / distance);
        return 2 * (1 + (wide * otherWide / (Math.Tau * distance))) * (1 + (narrow * otherNarrow / (Math.Tau * distance)));
    }

    /// <summary>The columns of a half, in a block that has one for each of this cluster's unknowns.</summary>
    public MatrixBlock<TReal> Half<TReal>(int half, MatrixBlock<TReal> block)
        where TReal : unmanaged, IFloatingPointIeee754<TReal> => block.Slice(0, halves[half].Start - start, block.Rows, halves[half].Count);
}

/// <summary>Halves the unknowns again and again across their longest side. All leaves are at one depth, so blocks stay nearly square.</summary>
internal sealed class ClusterTree
{
    /// <summary>A cut may leave a half this much above or below its share, to pass between wires instead of through them.</summary>
    private const double Slack = 0.25;

    private readonly Extent[] extents;

    /// <param name="extents">The box of each unknown.</param>
    /// <param name="leafSize">The most unknowns in a leaf on average.</param>
    public ClusterTree(Extent[] extents, int leafSize)
    {
        this.extents = extents;
        Order = MatrixFiller.Indices(0, extents.Length);
        double share = extents.Length;
        int depth = 0;
        for (; share > leafSize; share /= 2)
        {
            depth++;
        }

        Root = Build(0, extents.Length, depth, extents.Length / 2.0, new double[extents.Length]);
    }

    /// <summary>The unknown at each place.</summary>
    public int[] Order { get; }

    public Cluster Root { get; }

    private Cluster Build(int start, int count, int depth, double share, double[] keys)
    {
        Span<int> members = Order.AsSpan(start, count);
        Extent whole = extents[members[0]], centres = new(whole.Centre, whole.Centre);
        foreach (int unknown in members)
        {
            whole = whole.Union(extents[unknown]);
            centres = centres.Union(new(extents[unknown].Centre, extents[unknown].Centre));
        }

        if (depth == 0)
        {
            // Fills are quickest along a wire, whose unknowns are numbered in turn.
            members.Sort();
            return new(start, count, whole, []);
        }

        int axis = Enumerable.Range(0, 3).MaxBy(side => centres.High[side] - centres.Low[side]);
        for (int at = 0; at < count; at++)
        {
            keys[at] = extents[members[at]].Centre[axis];
        }

        keys.AsSpan(0, count).Sort(members);
        int cut = Cut(members, axis, share, whole.Diameter);
        return new(start, count, whole, [Build(start, cut, depth - 1, share / 2, keys), Build(start + cut, count - cut, depth - 1, share / 2, keys)]);
    }

    /// <summary>The cut with the widest gap between the halves, and among those that are alike, the one nearest the middle.</summary>
    private int Cut(ReadOnlySpan<int> sorted, int axis, double share, double diameter)
    {
        int middle = sorted.Length / 2;
        int reach = (int)Math.Max(0, (Slack * share) - Math.Abs(middle - share) - 1);
        double[] gaps = new double[(2 * reach) + 1];
        double edge = double.PositiveInfinity;
        for (int at = sorted.Length - 1; at >= middle - reach; at--)
        {
            edge = Math.Min(edge, extents[sorted[at]].Low[axis]);
            if (at <= middle + reach)
            {
                gaps[at - middle + reach] = edge - (0.1 * diameter * Math.Abs(at - middle) / sorted.Length);
            }
        }

        edge = double.NegativeInfinity;
        for (int at = 1; at <= middle + reach; at++)
        {
            edge = Math.Max(edge, extents[sorted[at - 1]].High[axis]);
            if (at >= middle - reach)
            {
                gaps[at - middle + reach] -= edge;
            }
        }

        return middle - reach + Math.Max(0, Array.IndexOf(gaps, gaps.Max()));
    }
}
