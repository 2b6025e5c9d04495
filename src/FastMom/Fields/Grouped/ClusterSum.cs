using System.Runtime.CompilerServices;
using FastMom.Formulations;
using FastMom.Numerics;

namespace FastMom.Fields;

/// <summary>
/// Adds the fields of clusters of sources at clusters of points. Where a pair is far enough apart, the sources are summed at the few
/// nodes of a <see cref="ChebyshevGrid"/> only. Any other pair is split, and in the end summed directly. It serves one thread.
/// </summary>
/// <param name="sources">The sources.</param>
/// <param name="samples">The points, in the order of their clusters.</param>
/// <param name="tolerance">The error that is allowed in a cluster's fields, relative to their largest values on a cluster of points.</param>
/// <param name="execution">The lanes, and cancellation.</param>
internal sealed class ClusterSum<TSources>(TSources sources, FieldSamples samples, double tolerance, Execution execution)
    where TSources : struct, IWaveSources
{
    private const int MostNodes = 4096;

    /// <summary>The work at each point and at each node, besides the sums: weights, phases and moving lanes to memory.</summary>
    private const double WorkPerPoint = 40;

    /// <summary>A grid is made for the tolerance, and is dropped where its coefficients show this many times as much.</summary>
    private const double Slack = 10;

    private readonly FieldSamples nodes = new(MostNodes);

    public void Add(Cluster points, Cluster from) => Add(Rate(points, from));

    private void Add(Pair pair)
    {
        execution.Cancellation.ThrowIfCancellationRequested();
        Pair[] parts = Split(pair);
        bool isBest = pair.Work < Direct(pair) && (parts.Length == 0 || pair.Work <= parts[0].Work + parts[1].Work);
        if (isBest && TryInterpolate(pair))
        {
            return;
        }

        Array.ForEach(parts, Add);
        if (parts.Length == 0)
        {
            execution.Lanes.Run(new Summing(sources, pair.Sources, samples, pair.Points.First, pair.Points.End, null, execution.Cancellation));
        }
    }

    /// <summary>
    /// Halves the points or the sources, whichever leaves less work. Where no grid serves the pair, a cluster is too large for
    /// the distance, and it is the larger that is halved.
    /// </summary>
    private Pair[] Split(Pair pair)
    {
        (Cluster points, Cluster from) = (pair.Points, pair.Sources);
        if (from.Halves.Length == 0 || sources.KeepsWhole(from))
        {
            return ByPoints();
        }

        if (points.Halves.Length == 0 || pair.Orders is null)
        {
            return points.Halves.Length > 0 && points.Box.Radius > from.Box.Radius ? ByPoints() : BySources();
        }

        (Pair[] byPoints, Pair[] bySources) = (ByPoints(), BySources());
        return byPoints[0].Work + byPoints[1].Work < bySources[0].Work + bySources[1].Work ? byPoints : bySources;

        Pair[] ByPoints() => Array.ConvertAll(points.Halves, half => Rate(half, from));

        Pair[] BySources() => Array.ConvertAll(from.Halves, half => Rate(points, half));
    }

    private double Direct(Pair pair) => sources.Work(pair.Sources) * pair.Points.Count;

    private Pair Rate(Cluster points, Cluster from)
    {
        OrientedBox box = sources.IsMirrored ? from.Box.Image : from.Box;
        return GridOrders.Of(points.Box, box, tolerance) is { Count: <= MostNodes } orders
            ? new(points, from, orders, (orders.Count * (sources.Work(from) + WorkPerPoint)) + (points.Count * (orders.Count + WorkPerPoint)))
            : new(points, from, null, double.PositiveInfinity);
    }

    private bool TryInterpolate(Pair pair)
    {
        GridOrders orders = pair.Orders!.Value;
        Point3 centre = sources.IsMirrored ? pair.Sources.Box.Centre.Image : pair.Sources.Box.Centre;
        var grid = new ChebyshevGrid(pair.Points.Box, orders, nodes);
        execution.Lanes.Run(new Summing(sources, pair.Sources, nodes, 0, orders.Count, centre, execution.Cancellation));
        if (!grid.IsWithin(Slack * tolerance))
        {
            return false;
        }

        execution.Lanes.Run(new Spreading(grid, centre, samples, pair.Points));
        return true;
    }

    /// <summary>Two clusters, the grid that would serve them, and the work by way of that grid.</summary>
    private readonly record struct Pair(Cluster Points, Cluster Sources, GridOrders? Orders, double Work);

    /// <summary>Sums sources at some points, and divides by the wave from a centre if there is one.</summary>
    private readonly struct Summing(
        TSources sources, Cluster from, FieldSamples into, int first, int end, Point3? centre, CancellationToken cancellation) : ILaneWork
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : unmanaged, ILane<T>
        {
            for (int index = first; index < end; index += T.Count)
            {
                cancellation.ThrowIfCancellationRequested();
                WideVector<T> point = into.Points<T>(index, end);
                sources.Sum(from, point, out FieldPair<T> sum);
                ComplexLane<T> factor = Complex.One;
                if (centre is Point3 origin)
                {
                    T distance = T.Sqrt((point - origin).NormPlus(0.0));
                    factor = ComplexLane<T>.Delay(-distance) * distance;
                }

                into.Add(index, end, sum, factor);
            }
        }
    }

    /// <summary>Interpolates a grid at some points, and multiplies by the wave from a centre again.</summary>
    private readonly struct Spreading(ChebyshevGrid grid, Point3 centre, FieldSamples into, Cluster points) : ILaneWork
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : unmanaged, ILane<T>
        {
            Span<T> scratch = stackalloc T[3 * GridOrders.Most];
            for (int index = points.First; index < points.End; index += T.Count)
            {
                WideVector<T> point = into.Points<T>(index, points.End);
                grid.Interpolate(point, scratch, out FieldPair<T> fields);
                T distance = T.Sqrt((point - centre).NormPlus(0.0));
                into.Add(index, points.End, fields, ComplexLane<T>.Delay(distance) * (1.0 / distance));
            }
        }
    }
}
