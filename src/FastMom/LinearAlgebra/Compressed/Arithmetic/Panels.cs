using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace FastMom.LinearAlgebra;

/// <summary>Passes over blocks with short columns, where a call for each column would cost more than its work.</summary>
internal static unsafe class Panels
{
    /// <summary>Half the distance from 1 to the next number.</summary>
    public static double Roundoff<TReal>() => typeof(TReal) == typeof(float) ? 6e-8 : 1.1e-16;

    /// <summary>Copies a block into one of either precision. It writes no padding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Copy<TFrom, TTo>(MatrixBlock<TFrom> from, MatrixBlock<TTo> to)
        where TFrom : unmanaged, IFloatingPointIeee754<TFrom>
        where TTo : unmanaged, IFloatingPointIeee754<TTo>
    {
        // Without padding the whole block is one run.
        bool isFlat = from.Stride == from.Rows && to.Stride == to.Rows;
        nint length = isFlat ? 2 * from.Stride * from.Columns : from.Rows;
        TFrom* source = from.At(0, 0);
        TTo* target = to.At(0, 0);
        for (int runs = isFlat ? 1 : 2 * from.Columns; runs > 0; runs--, source += from.Stride, target += to.Stride)
        {
            nint at = 0;
            for (; Vector.IsHardwareAccelerated && at <= length - Vector<float>.Count; at += Vector<float>.Count)
            {
                CopyRegister(source + at, target + at);
            }

            for (; at < length; at++)
            {
                target[at] = TTo.CreateTruncating(source[at]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Transpose<TReal>(MatrixBlock<TReal> from, MatrixBlock<TReal> to)
        where TReal : unmanaged, IFloatingPointIeee754<TReal>
    {
        for (int column = 0; column < from.Columns; column++)
        {
            TReal* source = from.At(0, column), target = to.At(column, 0);
            for (TReal* end = source + from.Rows; source < end; source++, target += 2 * to.Stride)
            {
                target[0] = source[0];
                target[to.Stride] = source[from.Stride];
            }
        }
    }

    /// <summary>The block must own its padding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Conjugate<TReal>(MatrixBlock<TReal> block)
        where TReal : unmanaged, IFloatingPointIeee754<TReal>
    {
        for (int column = 0; column < block.Columns; column++)
        {
            TReal* imaginary = block.At(0, column) + block.Stride;
            for (int row = 0; row < block.Rows; row += Vector<TReal>.Count)
            {
                (-Vector.Load(imaginary + row)).Store(imaginary + row);
            }
        }
    }

    /// <summary>Multiplies each entry by the scales of its row and column. The block and the row scales must be padded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(MatrixBlock<double> block, double* rowScales, double* columnScales)
    {
        for (int column = 0; column < block.Columns; column++)
        {
            double* real = block.At(0, column), imaginary = real + block.Stride;
            for (int row = 0; row < block.Rows; row += Vector<double>.Count)
            {
                Vector<double> scale = Vector.Load(rowScales + row) * columnScales[column];
                (Vector.Load(real + row) * scale).Store(real + row);
                (Vector.Load(imaginary + row) * scale).Store(imaginary + row);
            }
        }
    }

    /// <summary>Writes the squared norm of each row. The block is read to a whole register.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void RowSquares<TReal>(MatrixBlock<TReal> block, Span<double> squares)
        where TReal : unmanaged, IFloatingPointIeee754<TReal>
    {
        for (int row = 0; row < block.Rows; row += Vector<TReal>.Count)
        {
            Vector<TReal> real = default, imaginary = default;
            for (TReal* entry = block.At(row, 0), end = block.At(row, block.Columns); entry < end; entry += 2 * block.Stride)
            {
                real += Vector.Load(entry) * Vector.Load(entry);
                imaginary += Vector.Load(entry + block.Stride) * Vector.Load(entry + block.Stride);
            }

            real += imaginary;
            for (int lane = 0; lane < Math.Min(Vector<TReal>.Count, block.Rows - row); lane++)
            {
                squares[row + lane] = double.CreateTruncating(real[lane]);
            }
        }
    }

    /// <summary>Frobenius's norm.</summary>
    public static double Norm<TReal>(MatrixBlock<TReal> block)
        where TReal : unmanaged, IFloatingPointIeee754<TReal>
    {
        Span<double> squares = block.Rows <= 512 ? stackalloc double[block.Rows] : new double[block.Rows];
        RowSquares(block, squares);
        return Math.Sqrt(TensorPrimitives.Sum<double>(squares));
    }

    /// <summary>As many numbers as a register holds in single precision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CopyRegister<TFrom, TTo>(TFrom* source, TTo* target)
        where TFrom : unmanaged
        where TTo : unmanaged
    {
        Vector<double> low, high;
        if (typeof(TFrom) == typeof(double))
        {
            (low, high) = (Vector.Load((double*)source), Vector.Load((double*)source + Vector<double>.Count));
        }
        else if (typeof(TTo) == typeof(double))
        {
            Vector.Widen(Vector.Load((float*)source), out low, out high);
        }
        else
        {
            Vector.Load((float*)source).Store((float*)target);
            return;
        }

        if (typeof(TTo) == typeof(float))
        {
            Vector.Narrow(low, high).Store((float*)target);
        }
        else
        {
            low.Store((double*)target);
            high.Store((double*)target + Vector<double>.Count);
        }
    }
}
