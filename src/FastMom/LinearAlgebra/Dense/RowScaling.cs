using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>Scales each row of a matrix to unit size by a power of two, which rounds nothing.</summary>
internal sealed unsafe class RowScaling
{
    private const int ColumnsPerTask = 256;

    private readonly double[] scales;

    /// <exception cref="SolverException">A row is empty or not finite.</exception>
    public RowScaling(MatrixBlock<double> matrix, Execution execution)
    {
        double[][] sums = new double[Tasks(matrix)][];
        execution.For(sums.Length, task =>
            execution.Lanes.Run(new RowSums(Columns(matrix, task), sums[task] = execution.Rent<double>(matrix.Rows))));
        scales = sums[0];
        foreach (double[] more in sums.AsSpan(1))
        {
            TensorPrimitives.Add(scales, more, scales);
            execution.Return(more);
        }

        for (int row = 0; row < scales.Length; row++)
        {
            scales[row] = Conditioning.RowScale(scales[row], row);
        }
    }

    public ReadOnlySpan<double> Scales => scales;

    /// <summary>Hands the scales back to the workspace. Call it at most once, and nothing after it.</summary>
    public void Release(Execution execution) => execution.Return(scales);

    public void ScaleInPlace(MatrixBlock<double> matrix, Execution execution) =>
        execution.For(Tasks(matrix), task => execution.Lanes.Run(new RowProducts(Columns(matrix, task), scales)));

    public void ScaleInto(MatrixBlock<double> matrix, MatrixBlock<float> single, Execution execution) => execution.For(Tasks(matrix), task =>
    {
        (MatrixBlock<double> from, MatrixBlock<float> to) = (Columns(matrix, task), Columns(single, task));
        for (int column = 0; column < from.Columns; column++)
        {
            Narrow(from.Real(column), to.Real(column));
            Narrow(from.Imaginary(column), to.Imaginary(column));
        }
    });

    private static int Tasks(MatrixBlock<double> matrix) => (matrix.Columns + ColumnsPerTask - 1) / ColumnsPerTask;

    private static MatrixBlock<TReal> Columns<TReal>(MatrixBlock<TReal> matrix, int task)
        where TReal : unmanaged, IFloatingPointIeee754<TReal> =>
        matrix.Slice(0, task * ColumnsPerTask, matrix.Rows, Math.Min(ColumnsPerTask, matrix.Columns - (task * ColumnsPerTask)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Narrow(ReadOnlySpan<double> from, Span<float> to)
    {
        int row = 0;
        for (int half = Vector<double>.Count; Vector.IsHardwareAccelerated && row <= from.Length - (2 * half); row += 2 * half)
        {
            Vector<double> low = Vector.Create(from[row..]) * new Vector<double>(scales, row);
            Vector<double> high = Vector.Create(from[(row + half)..]) * new Vector<double>(scales, row + half);
            Vector.Narrow(low, high).CopyTo(to[row..]);
        }

        for (; row < from.Length; row++)
        {
            to[row] = (float)(from[row] * scales[row]);
        }
    }

    private readonly struct RowSums(MatrixBlock<double> block, double[] sums) : ILaneWork
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : unmanaged, ILane<T>
        {
            int whole = block.Rows - (block.Rows % T.Count);
            Array.Clear(sums);
            fixed (double* sum = sums)
            {
                for (int column = 0; column < block.Columns; column++)
                {
                    Add<T>(block.At(0, column), block.Stride, sum, whole);
                    Add<ScalarLane>(block.At(whole, column), block.Stride, sum + whole, block.Rows - whole);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Add<T>(double* column, nint stride, double* sum, int rows)
            where T : unmanaged, ILane<T>
        {
            for (nint row = 0; row < rows; row += T.Count)
            {
                T.Store(T.Load(sum + row) + (T.Abs(T.Load(column + row)) + T.Abs(T.Load(column + stride + row))), sum + row);
            }
        }
    }

    private readonly struct RowProducts(MatrixBlock<double> block, double[] factors) : ILaneWork
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : unmanaged, ILane<T>
        {
            int whole = block.Rows - (block.Rows % T.Count);
            fixed (double* factor = factors)
            {
                for (double* run = block.At(0, 0), end = block.At(0, block.Columns); run < end; run += block.Stride)
                {
                    Multiply<T>(run, factor, whole);
                    Multiply<ScalarLane>(run + whole, factor + whole, block.Rows - whole);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Multiply<T>(double* run, double* factor, int rows)
            where T : unmanaged, ILane<T>
        {
            for (nint row = 0; row < rows; row += T.Count)
            {
                T.Store(T.Load(run + row) * T.Load(factor + row), run + row);
            }
        }
    }
}
