using System.Runtime.CompilerServices;
using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom.Formulations.Dipoles;

/// <summary>
/// Pocklington's matrix on any nodes, with triangles f and Galerkin testing: ∬(k²fₘfₙ − f′ₘf′ₙ)G. Each pair of segments is
/// integrated once, for the four entries that it enters. The error of its charge term then cancels between those entries as the
/// charges themselves do.
/// </summary>
internal sealed class GradedPocklingtonFill(double radius, double[] nodes) : DipoleOperator
{
    private const double Tolerance = 1e-12;
    private const double KSquared = FilamentPotential.K * FilamentPotential.K;

    private readonly TubeKernel kernel = new(radius, isField: false, Tolerance);
    private readonly GaussOrders linearOrders = new(degree: 1, isField: false, Tolerance);
    private readonly GaussOrders cubicOrders = new(degree: 3, isField: false, Tolerance);

    public override int Size => nodes.Length - 2;

    public override bool IsSymmetric => true;

    protected override void Fill<T>(MatrixBlock<double> block, int firstRow, int firstColumn)
    {
        int rows = block.Rows + 1;
        var rule = new PanelRule(cubicOrders, radius, isExact: true);
        using var storage = new ComplexMatrix<double>(rows, 6);
        MatrixBlock<double> pairs = storage.Entries;
        for (int column = -1; column < block.Columns; column++)
        {
            // Columns 0 and 1 of the scratch take the source's falling half. Its rising half waits for the next segment.
            int source = firstColumn + column + 1, rising = 2 + (2 * (column & 1));
            int low = Math.Clamp(LastNear(source, -1) - firstRow, 0, rows), high = Math.Clamp(LastNear(source, 1) + 1 - firstRow, 0, rows);
            for (int row = low; row < high; row++)
            {
                Near<T>(rule, firstRow + row, source, pairs.Slice(row, 0, 1, 6), rising);
            }

            Far<T>(firstRow, source, pairs.Slice(0, 0, low, 6), rising);
            Far<T>(firstRow + high, source, pairs.Slice(high, 0, rows - high, 6), rising);
            if (column >= 0)
            {
                int waiting = 6 - rising;
                Add<T>(pairs.Real(0)[1..], pairs.Real(1), pairs.Real(waiting)[1..], pairs.Real(waiting + 1), block.Real(column));
                Add<T>(
                    pairs.Imaginary(0)[1..], pairs.Imaginary(1), pairs.Imaginary(waiting)[1..], pairs.Imaginary(waiting + 1),
                    block.Imaginary(column));
            }
        }
    }

    private static void Add<T>(Span<double> a, Span<double> b, Span<double> c, Span<double> d, Span<double> sum)
        where T : unmanaged, ILane<T>
    {
        for (int i = 0; i < sum.Length; i += T.Count)
        {
            Lanes.Store(Lanes.Load<T>(a, i) + Lanes.Load<T>(b, i) + (Lanes.Load<T>(c, i) + Lanes.Load<T>(d, i)), sum, i);
        }
    }

    /// <summary>Turns the means of G, sG, tG and stG over the pair, s and t running from 0 to 1 along it, into its four terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<T>(in Moments<T> mean, T area, MatrixBlock<double> pairs, int row, int rising)
        where T : unmanaged, ILane<T>
    {
        T scale = area * KSquared;
        ComplexLane<T> observerOnly = mean.S - mean.St, sourceOnly = mean.T - mean.St;
        Put((-mean.One).AddScaled(mean.One - mean.S - sourceOnly, scale), pairs, row, 0);
        Put(mean.One.AddScaled(observerOnly, scale), pairs, row, 1);
        Put(mean.One.AddScaled(sourceOnly, scale), pairs, row, rising);
        Put((-mean.One).AddScaled(mean.St, scale), pairs, row, rising + 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put<T>(ComplexLane<T> value, MatrixBlock<double> pairs, int row, int column)
        where T : unmanaged, ILane<T>
    {
        Lanes.Store(value.Re, pairs.Real(column), row);
        Lanes.Store(value.Im, pairs.Imaginary(column), row);
    }

    /// <summary>The farthest segment in one direction that lies within a quarter of the longer one's length.</summary>
    private int LastNear(int source, int direction)
    {
        int last = source;
        for (int other = source + direction; other >= 0 && other <= Size && Math.Abs(other - last) <= 4; other += direction)
        {
            double gap = Math.Max(nodes[other] - nodes[source + 1], nodes[source] - nodes[other + 1]);
            last = 4 * gap < Math.Max(nodes[other + 1] - nodes[other], nodes[source + 1] - nodes[source]) ? other : last;
        }

        return last;
    }

    /// <summary>
    /// G depends on u = z − z′ alone, so the double integral is a single one over u. Its weights are integrals of quadratics
    /// along the line of constant u, which are cubic between the four differences of the segments' ends.
    /// </summary>
    private void Near<T>(PanelRule rule, int observer, int source, MatrixBlock<double> pair, int rising)
        where T : unmanaged, ILane<T>
    {
        double length = nodes[observer + 1] - nodes[observer], sourceLength = nodes[source + 1] - nodes[source];
        double starts = nodes[observer] - nodes[source], ends = nodes[observer + 1] - nodes[source + 1];
        double lowest = nodes[observer] - nodes[source + 1];
        rule.Clear();
        rule.AddInterval(lowest, Math.Min(starts, ends));
        rule.AddInterval(Math.Min(starts, ends), Math.Max(starts, ends));
        rule.AddInterval(Math.Max(starts, ends), nodes[observer + 1] - nodes[source]);

        Moments<T> sum = default;
        for (int i = 0; i < rule.Count; i += T.Count)
        {
            T u = Lanes.Load<T>(rule.Nodes, i), lead = u - starts;
            T from = T.Max(lead, 0.0), width = T.Min(u - lowest, length) - from, middle = T.MultiplyAdd(width, 0.5, from);
            T s = middle * (1 / length), t = (middle - lead) * (1 / sourceLength);
            ComplexLane<T> value = kernel.At(u) * (Lanes.Load<T>(rule.Weights, i) * width);
            T st = T.MultiplyAdd(width * width, 1 / (12 * length * sourceLength), s * t);
            sum = new(sum.One + value, sum.S.AddScaled(value, s), sum.T.AddScaled(value, t), sum.St.AddScaled(value, st));
        }

        double area = length * sourceLength;
        Store<T>(new(sum.One.Sum() / area, sum.S.Sum() / area, sum.T.Sum() / area, sum.St.Sum() / area), area, pair, 0, rising);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Far<T>(int firstObserver, int source, MatrixBlock<double> pairs, int rising)
        where T : unmanaged, ILane<T>
    {
        double sourceStart = nodes[source], sourceEnd = nodes[source + 1], sourceLength = sourceEnd - sourceStart;
        ReadOnlySpan<double> starts = nodes.AsSpan(firstObserver, pairs.Rows), ends = nodes.AsSpan(firstObserver + 1, pairs.Rows);
        for (int i = 0; i < pairs.Rows; i += T.Count)
        {
            T start = Lanes.Load<T>(starts, i), end = Lanes.Load<T>(ends, i), length = end - start, offset = start - sourceStart;
            T gap = T.Max(start - sourceEnd, sourceStart - end);
            GaussLegendre outer = GaussLegendre.Of(linearOrders.For(T.MultiplyAdd(gap / length, 2.0, 1.0), length));
            GaussLegendre inner = GaussLegendre.Of(linearOrders.For<T>(T.MultiplyAdd(gap, 2 / sourceLength, 1.0), sourceLength));
            Moments<T> sum = default;
            for (int m = 0; m < outer.Order; m++)
            {
                double s = (1 + outer.Nodes[m]) / 2, weight = outer.Weights[m] / 4;
                T point = T.MultiplyAdd(length, s, offset);
                ComplexLane<T> plain = default, weighted = default;
                for (int n = 0; n < inner.Order; n++)
                {
                    double t = (1 + inner.Nodes[n]) / 2;
                    ComplexLane<T> value = kernel.At(point - (sourceLength * t));
                    (plain, weighted) = (plain.AddScaled(value, inner.Weights[n]), weighted.AddScaled(value, inner.Weights[n] * t));
                }

                sum = new(
                    sum.One.AddScaled(plain, weight), sum.S.AddScaled(plain, weight * s),
                    sum.T.AddScaled(weighted, weight), sum.St.AddScaled(weighted, weight * s));
            }

            Store(sum, length * sourceLength, pairs, i, rising);
        }
    }

    private readonly record struct Moments<TLane>(ComplexLane<TLane> One, ComplexLane<TLane> S, ComplexLane<TLane> T, ComplexLane<TLane> St)
        where TLane : unmanaged, ILane<TLane>;
}
