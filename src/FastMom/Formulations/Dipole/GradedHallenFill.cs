using System.Runtime.CompilerServices;
using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom.Formulations.Dipoles;

/// <summary>
/// Hallén's matrix on any nodes: the tube's potential of each triangle at each inner node. The triangles have unit area, since
/// with unit height the shortest segments alone would make the matrix look singular.
/// </summary>
internal sealed class GradedHallenFill(double radius, double[] nodes) : DipoleOperator
{
    private const double Tolerance = 1e-12;

    private readonly TubeKernel kernel = new(radius, isField: false, Tolerance);
    private readonly GaussOrders orders = new(degree: 1, isField: false, Tolerance);

    public override int Size => nodes.Length - 2;

    public double Height(int triangle) => 2 / (nodes[triangle + 2] - nodes[triangle]);

    protected override void Fill<T>(MatrixBlock<double> block, int firstRow, int firstColumn) => FillAt<T>(nodes.AsSpan(firstRow + 1, block.Rows), block, firstColumn);

    /// <summary>Writes one row for each of <paramref name="points"/>, which are nodes in rising order.</summary>
    public void FillAt<T>(ReadOnlySpan<double> points, MatrixBlock<double> block, int firstColumn)
        where T : unmanaged, ILane<T>
    {
        var rule = new PanelRule(orders, radius, isExact: true);
        using var storage = new ComplexMatrix<double>(points.Length, 3);
        MatrixBlock<double> halves = storage.Entries;

        // A segment carries the falling half of one triangle and the rising half of the next, so it is integrated once for both.
        for (int column = -1; column < block.Columns; column++)
        {
            double start = nodes[firstColumn + column + 1], end = nodes[firstColumn + column + 2], margin = (end - start) / 4;
            int low = 0, rising = 1 + (column & 1);
            while (low < points.Length && points[low] < start - margin)
            {
                low++;
            }

            int high = low;
            for (; high < points.Length && points[high] <= end + margin; high++)
            {
                (halves[high, 0], halves[high, rising]) = Near<T>(rule, start - points[high], end - points[high]);
            }

            Far<T>(points[..low], start, end, halves.Slice(0, 0, low, 3), rising);
            Far<T>(points[high..], start, end, halves.Slice(high, 0, points.Length - high, 3), rising);
            if (column >= 0)
            {
                double height = Height(firstColumn + column);
                Add<T>(halves.Real(0), halves.Real(3 - rising), height, block.Real(column));
                Add<T>(halves.Imaginary(0), halves.Imaginary(3 - rising), height, block.Imaginary(column));
            }
        }
    }

    private static void Add<T>(ReadOnlySpan<double> left, ReadOnlySpan<double> right, double scale, Span<double> sum)
        where T : unmanaged, ILane<T>
    {
        for (int i = 0; i < sum.Length; i += T.Count)
        {
            Lanes.Store((Lanes.Load<T>(left, i) + Lanes.Load<T>(right, i)) * scale, sum, i);
        }
    }

    private (Complex Falling, Complex Rising) Near<T>(PanelRule rule, double from, double to)
        where T : unmanaged, ILane<T>
    {
        rule.Clear();
        rule.AddInterval(from, to);
        ComplexLane<T> falling = default, rising = default;
        for (int i = 0; i < rule.Count; i += T.Count)
        {
            T u = Lanes.Load<T>(rule.Nodes, i);
            ComplexLane<T> value = kernel.At(u) * Lanes.Load<T>(rule.Weights, i);
            (falling, rising) = (falling.AddScaled(value, to - u), rising.AddScaled(value, u - from));
        }

        return (falling.Sum() / (to - from), rising.Sum() / (to - from));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Far<T>(ReadOnlySpan<double> points, double start, double end, MatrixBlock<double> halves, int risingColumn)
        where T : unmanaged, ILane<T>
    {
        double half = (end - start) / 2;
        for (int i = 0; i < points.Length; i += T.Count)
        {
            T centre = start - Lanes.Load<T>(points, i) + half;
            GaussLegendre rule = GaussLegendre.Of(orders.For<T>(T.Abs(centre) * (1 / half), 2 * half));
            ComplexLane<T> falling = default, rising = default;
            for (int node = 0; node < rule.Order; node++)
            {
                double x = rule.Nodes[node], weight = half * rule.Weights[node] / 2;
                ComplexLane<T> value = kernel.At(centre + (half * x));
                (falling, rising) = (falling.AddScaled(value, weight * (1 - x)), rising.AddScaled(value, weight * (1 + x)));
            }

            Lanes.Store(falling.Re, halves.Real(0), i);
            Lanes.Store(falling.Im, halves.Imaginary(0), i);
            Lanes.Store(rising.Re, halves.Real(risingColumn), i);
            Lanes.Store(rising.Im, halves.Imaginary(risingColumn), i);
        }
    }
}
