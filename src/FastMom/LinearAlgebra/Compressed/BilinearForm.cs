using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>Re(yᴴAx) of a large matrix, from its compressed blocks, without keeping them.</summary>
internal static class BilinearForm
{
    /// <summary>Below this order, filling every entry is as quick.</summary>
    public const int Smallest = 8000;

    /// <summary>The share of the result that the blocks' error may reach if it all adds up. It is usually some hundred times less.</summary>
    private const double Share = 0.03;

    private const double Coarsest = 1e-3, Finest = 1e-10;

    public static double RealPart(IOperator matrix, Layout layout, Complex[] y, Complex[] x, Execution execution)
    {
        var partition = new Partition(layout);
        int[] order = partition.Tree.Order;
        Complex[] left = Array.ConvertAll(order, unknown => Complex.Conjugate(y[unknown]) / layout.RowScales[unknown]);
        Complex[] right = Array.ConvertAll(order, unknown => x[unknown] / layout.ColumnScales[unknown]);
        double bound = Norm(left) * Norm(right);
        using Crew crew = MemoryBudget.CrewFor(matrix.Size, execution);
        using var sampler = new Sampler(matrix, layout, order, execution.Lanes, execution.Threads);
        double[] parts = new double[partition.Tiles.Count];
        for (double tolerance = Coarsest; ; tolerance = Math.Max(Finest, Share / 3 * Math.Abs(parts.Sum()) / bound))
        {
            crew.Run(worker => worker.For(parts.Length, double.PositiveInfinity, (own, tile) =>
            {
                parts[tile] = OfTile(own, partition.Tiles[tile], tolerance);
                execution.Report("balance", (tile + 1.0) / parts.Length);
            }));
            if (!(tolerance * bound > Share * Math.Abs(parts.Sum()) && tolerance > Finest))
            {
                return parts.Sum();
            }
        }

        double OfTile(Worker worker, Tile tile, double tolerance)
        {
            using Scratch.Frame frame = worker.Scratch.Open();
            (Cluster rows, Cluster columns, bool isFar) = tile;
            LowRank<double>? crosses = isFar ? new CrossApproximation(worker, sampler, rows, columns, tolerance).Run() : null;
            if (isFar && crosses is null)
            {
                return partition.TilesWithin(rows, columns).Sum(part => OfTile(worker, part, tolerance));
            }

            // The second row stands for the mirrored block of a symmetric matrix.
            MatrixBlock<double> vectors = worker.Zeros<double>(2, rows.Count);
            for (int at = 0; at < rows.Count; at++)
            {
                vectors[0, at] = left[rows.Start + at];
                vectors[1, at] = partition.IsMirrored(columns, rows) ? right[rows.Start + at] : 0;
            }

            MatrixBlock<double> products = crosses is var (u, v)
                ? worker.Product<double>(worker.Product(vectors, new Operand<double>(u, IsTransposed: true)), v)
                : worker.Product<double>(vectors, sampler.Fill(worker, rows, columns));
            return Enumerable.Range(0, columns.Count).Sum(at =>
                ((products[0, at] * right[columns.Start + at]) + (products[1, at] * left[columns.Start + at])).Real);
        }
    }

    private static double Norm(Complex[] vector) => TensorPrimitives.Norm(MemoryMarshal.Cast<Complex, double>((ReadOnlySpan<Complex>)vector));
}
