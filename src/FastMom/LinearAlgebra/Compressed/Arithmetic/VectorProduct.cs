using System.Runtime.CompilerServices;

namespace FastMom.LinearAlgebra;

/// <summary>
/// Products of a stored block with one vector, which would leave <see cref="ThinProduct{TReal}"/> with one lane in use. Here the lanes run
/// down the block's columns, which stream from memory once and are widened on the way. A column is read on to a whole register, so
/// what follows the block must be finite.
/// </summary>
internal static unsafe class VectorProduct<TStored, TReal>
    where TStored : unmanaged, IFloatingPointIeee754<TStored>
    where TReal : unmanaged, IFloatingPointIeee754<TReal>
{
    /// <summary>Adds B·xᵀ to a padded column, for a row x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddToColumn(MatrixBlock<TStored> b, MatrixBlock<TReal> x, MatrixBlock<TReal> sum)
    {
        (nint stride, nint rows, nint xStride) = (b.Stride, b.Rows, x.Stride);
        TReal* sumRe = sum.At(0, 0), sumIm = sumRe + sum.Stride, factor = x.At(0, 0);
        for (TStored* column = b.At(0, 0), end = b.At(0, b.Columns); column < end; column += 2 * stride, factor += 2 * xStride)
        {
            Vector<TReal> xRe = new(factor[0]), xIm = new(factor[xStride]);
            for (nint row = 0; row < rows; row += Vector<TReal>.Count)
            {
                Vector<TReal> re = Load(column + row), im = Load(column + stride + row);
                (Vector.Load(sumRe + row) + ((re * xRe) - (im * xIm))).Store(sumRe + row);
                (Vector.Load(sumIm + row) + ((re * xIm) + (im * xRe))).Store(sumIm + row);
            }
        }
    }

    /// <summary>Adds sign·xᵀ·B to a row, for a column x that is padded with zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddToRow(MatrixBlock<TReal> x, MatrixBlock<TStored> b, MatrixBlock<TReal> sum, TReal sign)
    {
        (nint stride, nint rows, nint sumStride) = (b.Stride, b.Rows, sum.Stride);
        TReal* xRe = x.At(0, 0), xIm = xRe + x.Stride, target = sum.At(0, 0);
        for (TStored* column = b.At(0, 0), end = b.At(0, b.Columns); column < end; column += 2 * stride, target += 2 * sumStride)
        {
            Vector<TReal> real = default, imaginary = default;
            for (nint row = 0; row < rows; row += Vector<TReal>.Count)
            {
                Vector<TReal> re = Load(column + row), im = Load(column + stride + row);
                real += (re * Vector.Load(xRe + row)) - (im * Vector.Load(xIm + row));
                imaginary += (re * Vector.Load(xIm + row)) + (im * Vector.Load(xRe + row));
            }

            target[0] += sign * Vector.Sum(real);
            target[sumStride] += sign * Vector.Sum(imaginary);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<TReal> Load(TStored* source) => typeof(TStored) == typeof(TReal)
        ? Vector.Load((TReal*)source)
        : Vector.WidenLower(Vector.Load((float*)source)).As<double, TReal>();
}
