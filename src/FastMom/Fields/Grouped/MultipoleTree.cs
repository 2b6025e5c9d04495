using System.Runtime.CompilerServices;
using FastMom.Formulations;
using FastMom.Numerics;

namespace FastMom.Fields;

/// <summary>
/// The field in free space of any cluster of pieces: from its <see cref="Multipole"/> where it has one and the points are clear of it,
/// and otherwise from its halves or its pieces. Any number of threads may share it.
/// </summary>
internal sealed class MultipoleTree
{
    // In the units of IWaveSources.Work: one piece at one point, one term at one point, and one piece in one term of a new series.
    public const double WorkPerPiece = 40;
    private const double WorkPerTerm = 1.3;
    private const double WorkToForm = 5;

    /// <summary>A series takes memory, and is made only where it leaves less than this share of the work.</summary>
    private const double WorthSeries = 0.8;

    private readonly NearFieldSource[] sources;
    private readonly Dictionary<Cluster, Node> nodes = [];

    /// <param name="sources">The pieces, in the tree's order.</param>
    /// <param name="root">The tree.</param>
    /// <param name="points">How many points will share the cost of making a series.</param>
    /// <param name="execution">The means to make one with.</param>
    public MultipoleTree(NearFieldSource[] sources, Cluster root, int points, Execution execution)
    {
        this.sources = sources;
        Plan(root, points, execution);
    }

    /// <summary>The work of a cluster at one distant point.</summary>
    public double Work(Cluster cluster) => nodes[cluster].Work;

    public bool HasSeries(Cluster cluster) => nodes[cluster].Series is not null;

    public void Add<T>(Cluster cluster, in WideVector<T> point, ref NearFieldSum<T> sum)
        where T : unmanaged, ILane<T> => Add(nodes[cluster], point, ref sum);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add<T>(Node node, in WideVector<T> point, ref NearFieldSum<T> sum)
        where T : unmanaged, ILane<T>
    {
        if (node.Series is not null && !T.AnyLess((point - node.Cluster.Box.Centre).NormPlus(0.0), node.Clear * node.Clear))
        {
            node.Series.Value.Add(point, ref sum);
        }
        else if (node.Halves is [Node lower, Node upper])
        {
            Add(lower, point, ref sum);
            Add(upper, point, ref sum);
        }
        else
        {
            foreach (NearFieldSource source in SourcesOf(node.Cluster))
            {
                source.Add(mirrored: false, point, 0.0, ref sum);
            }
        }
    }

    private ReadOnlySpan<NearFieldSource> SourcesOf(Cluster cluster) => sources.AsSpan(cluster.First, cluster.Count);

    private Node Plan(Cluster cluster, int points, Execution execution)
    {
        Node[] halves = Array.ConvertAll(cluster.Halves, half => Plan(half, points, execution));
        (double radius, double close) = (0, 0);
        foreach (NearFieldSource source in SourcesOf(cluster))
        {
            Point3 offset = source.Centre - cluster.Box.Centre;
            radius = Math.Max(radius, Math.Max((offset - source.Arm).Length, (offset + source.Arm).Length));
            close = Math.Max(close, offset.Length + source.CloseDistance);
        }

        var node = new Node(cluster, halves, halves.Length == 0 ? WorkPerPiece * cluster.Count : halves.Sum(half => half.Work), null, 0);
        if (Multipole.DegreeFor(radius) is int degree
            && SphericalWaves.Count(degree) * (WorkPerTerm + (WorkToForm * cluster.Count / points)) < WorthSeries * node.Work)
        {
            node = node with
            {
                Work = WorkPerTerm * SphericalWaves.Count(degree),
                Series = new(() => new(PointSourcesOf(cluster), cluster.Box.Centre, degree, execution)),
                Clear = Math.Max(Multipole.Clearance * radius, close),
            };
        }

        nodes[cluster] = node;
        return node;
    }

    private List<PointSource> PointSourcesOf(Cluster cluster)
    {
        var list = new List<PointSource>(3 * cluster.Count);
        foreach (NearFieldSource source in SourcesOf(cluster))
        {
            source.AddPointSources(list);
        }

        return list;
    }

    /// <summary>A cluster with its work at a distant point, and with its series, if any, and the distance from which that serves.</summary>
    private sealed record Node(Cluster Cluster, Node[] Halves, double Work, Lazy<Multipole>? Series, double Clear);
}
