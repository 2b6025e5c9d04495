using System.Diagnostics;
using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>Cuts a matrix into tiles and hands them to threads.</summary>
internal static class MatrixFiller
{
    // The tiles do not depend on the thread count, so neither do the bits. A tile of 1 MiB stays in the second-level cache.
    private const int TileSide = 256;

    /// <summary>A symmetric fill computes its diagonal tiles whole, which wastes less where they are small.</summary>
    private const int SymmetricTileSide = 128;

    public static int[] Indices(int first, int count) => [.. Enumerable.Range(first, count)];

    public static IFiller NewFiller(this IOperator matrix, LaneKind lanes) => lanes switch
    {
        LaneKind.Vector512 => matrix.NewFiller<Vector512Lane>(),
        LaneKind.Vector => matrix.NewFiller<VectorLane>(),
        LaneKind.Counting => matrix.NewFiller<CountingLane>(),
        _ => matrix.NewFiller<ScalarLane>(),
    };

    /// <summary>Fills the whole matrix.</summary>
    public static void Fill(IOperator matrix, MatrixBlock<double> whole, Execution execution) =>
        ForEachTile(matrix, Tiling.Of(matrix), execution.Lanes, execution, "fill", (filler, tile) =>
        {
            MatrixBlock<double> block = tile.Of(whole);
            filler.Fill(tile.Rows, tile.Columns, block);
            if (matrix.IsSymmetric)
            {
                Mirror(block, whole.Slice(tile.Left, tile.Top, block.Columns, block.Rows), onDiagonal: tile.Top == tile.Left);
            }
        });

    /// <summary>Fills some rows by some columns.</summary>
    public static void Fill(IOperator matrix, int[] rows, int[] columns, MatrixBlock<double> block, Execution execution) =>
        ForEachTile(matrix, new Tiling(rows, columns, Tiling.SideFor(matrix), UpperOnly: false), execution.Lanes, execution, "fill", (filler, tile) =>
            filler.Fill(tile.Rows, tile.Columns, tile.Of(block)));

    /// <summary>The operations of a whole fill, counted by running it tile by tile without keeping the matrix.</summary>
    public static OperationCounts Count(IOperator matrix, Execution execution)
    {
        var gate = new Lock();
        OperationCounts sum = default;
        ForEachTile(matrix, Tiling.Of(matrix), LaneKind.Counting, execution, "count", (filler, tile) =>
        {
            OperationCounts counts = Count(filler, tile.Rows, tile.Columns);
            lock (gate)
            {
                sum += counts;
            }
        });
        return sum;
    }

    /// <summary>The operations of one block, from a filler on the counting lane.</summary>
    public static OperationCounts Count(IFiller counting, ArraySegment<int> rows, ArraySegment<int> columns)
    {
        using var block = new ComplexMatrix<double>(rows.Count, columns.Count);
        return CountingLane.Measure(() => counting.Fill(rows, columns, block.Entries));
    }

    /// <summary>Re(xᴴAx) of a symmetric matrix, tile by tile without keeping it. Only the real part of A counts in it.</summary>
    public static double RealQuadraticForm(IOperator symmetric, Complex[] x, Execution execution)
    {
        Debug.Assert(symmetric.IsSymmetric, "Only the upper tiles are filled.");
        var tiling = Tiling.Of(symmetric);
        double[] parts = new double[tiling.Count];
        ForEachTile(symmetric, tiling, execution.Lanes, execution with { Progress = null }, "", (filler, tile) =>
        {
            using var block = new ComplexMatrix<double>(tile.Rows.Count, tile.Columns.Count);
            filler.Fill(tile.Rows, tile.Columns, block.Entries);
            for (int column = 0; column < tile.Columns.Count; column++)
            {
                Span<double> entries = block.Entries.Real(column);
                Complex product = 0;
                for (int row = 0; row < entries.Length; row++)
                {
                    product += x[tile.Top + row] * entries[row];
                }

                parts[tile.Number] += (tile.Top < tile.Left ? 2 : 1) * (Complex.Conjugate(product) * x[tile.Left + column]).Real;
            }
        });
        return parts.Sum();
    }

    private static void ForEachTile(
        IOperator matrix, Tiling tiling, LaneKind lanes, Execution execution, string stage, Action<IFiller, Tile> work) =>
        execution.For(tiling.Count, () => matrix.NewFiller(lanes), (filler, number) =>
        {
            Tile tile = tiling[number];
            if (!tiling.UpperOnly || tile.Top <= tile.Left)
            {
                work(filler, tile);
                execution.Report(stage, (number + 1.0) / tiling.Count);
            }
        });

    /// <summary>The upper triangle defines a symmetric matrix, in its diagonal tiles too, so that the tiling leaves no trace.</summary>
    private static unsafe void Mirror(MatrixBlock<double> upper, MatrixBlock<double> lower, bool onDiagonal)
    {
        for (int row = 0; row < upper.Rows; row++)
        {
            Span<double> real = lower.Real(row), imaginary = lower.Imaginary(row);
            for (int column = onDiagonal ? row + 1 : 0; column < real.Length; column++)
            {
                double* entry = upper.At(row, column);
                (real[column], imaginary[column]) = (*entry, entry[upper.Stride]);
            }
        }
    }

    private readonly record struct Tile(int Number, ArraySegment<int> Rows, ArraySegment<int> Columns)
    {
        public int Top => Rows.Offset;

        public int Left => Columns.Offset;

        public MatrixBlock<double> Of(MatrixBlock<double> whole) => whole.Slice(Top, Left, Rows.Count, Columns.Count);
    }

    private sealed record Tiling(int[] Rows, int[] Columns, int Side, bool UpperOnly)
    {
        public int Count => Across * ((Rows.Length + Side - 1) / Side);

        private int Across => (Columns.Length + Side - 1) / Side;

        /// <summary>Consecutive tiles lie in different columns, so that threads do not fault in the same pages at once.</summary>
        public Tile this[int number] => new(number, Part(Rows, number / Across), Part(Columns, number % Across));

        public static Tiling Of(IOperator matrix)
        {
            int[] all = Indices(0, matrix.Size);
            return new(all, all, SideFor(matrix), matrix.IsSymmetric);
        }

        public static int SideFor(IOperator matrix) => matrix.IsSymmetric && matrix.Size < 8 * TileSide ? SymmetricTileSide : TileSide;

        private ArraySegment<int> Part(int[] indices, int part) => new(indices, part * Side, Math.Min(Side, indices.Length - (part * Side)));
    }
}
