using System.Runtime.CompilerServices;

namespace FastMom.LinearAlgebra;

/// <summary>Factors a tall block of columns by halving it, so that nearly all of its work is done by the micro-kernel.</summary>
internal readonly unsafe struct Panel<TRegister, TReal>(MatrixBlock<TReal> a, int[] pivots, MatrixBlock<TReal> leafInverses, TReal* scratch)
    where TRegister : struct, IRegister<TRegister, TReal>
    where TReal : unmanaged, IFloatingPointIeee754<TReal>
{
    private static int Leaf => BlockUpdate<TRegister, TReal>.Leaf;

    public BlockUpdate<TRegister, TReal> Update => new(a, pivots, leafInverses, scratch);

    /// <summary>Returns false where a pivot is zero or not finite.</summary>
    public bool Factor(int first, int width)
    {
        if (width <= Leaf)
        {
            return FactorLeaf(first, width);
        }

        int left = Blocking.RoundUp(width / 2, Leaf), right = width - left;
        if (!Factor(first, left))
        {
            return false;
        }

        Update.Apply(first, left, first + left, right);
        if (!Factor(first + left, right))
        {
            return false;
        }

        Update.SwapRows(first + left, right, first, left);
        return true;
    }

    /// <summary>y[from..Leaf] −= column[from..Leaf] · factor, inside a leaf's own square.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SubtractInSquare(TReal* y, nint yStride, TReal* column, nint stride, int from, TReal re, TReal im)
    {
        for (nint row = from; row < Leaf; row++)
        {
            y[row] -= (column[row] * re) - (column[stride + row] * im);
            y[yStride + row] -= (column[row] * im) + (column[stride + row] * re);
        }
    }

    /// <summary>Left-looking: each column receives all those before it in one pass. The square on top is scalar, the rest vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FactorLeaf(int first, int width)
    {
        (nint stride, int below) = (a.Stride, a.Rows - first - Leaf);
        TReal* corner = a.At(first, first);
        for (int j = 0; j < width; j++)
        {
            TReal* column = corner + (2 * stride * j);
            for (int k = 0; k < j; k++)
            {
                SubtractInSquare(column, stride, corner + (2 * stride * k), stride, k + 1, column[k], column[stride + k]);
            }

            ColumnKernels<TRegister, TReal>.SubtractProduct(corner + Leaf, stride, j > 0 ? below : 0, j, column, column + Leaf, stride);
            int pivot = FindPivot(column, j, below);
            pivots[first + j] = first + pivot;
            for (TReal* run = corner; pivot != j && run < corner + (2 * stride * width); run += stride)
            {
                (run[j], run[pivot]) = (run[pivot], run[j]);
            }

            Complex inverse = Complex.Reciprocal(new(double.CreateTruncating(column[j]), double.CreateTruncating(column[stride + j])));
            (TReal re, TReal im) = (TReal.CreateTruncating(inverse.Real), TReal.CreateTruncating(inverse.Imaginary));
            if (inverse == 0 || !TReal.IsFinite(re + im))
            {
                return false;
            }

            for (int row = j + 1; row < Leaf; row++)
            {
                (column[row], column[stride + row]) =
                    ((column[row] * re) - (column[stride + row] * im), (column[row] * im) + (column[stride + row] * re));
            }

            ColumnKernels<TRegister, TReal>.Scale(column + Leaf, stride, below, inverse);
        }

        if (below > 0)
        {
            InvertLeaf(first);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FindPivot(TReal* column, int diagonal, int below)
    {
        (int pivot, TReal largest) = (diagonal, TReal.Zero);
        for (int row = diagonal; row < Leaf; row++)
        {
            TReal size = TReal.Abs(column[row]) + TReal.Abs(column[a.Stride + row]);
            (pivot, largest) = size > largest ? (row, size) : (pivot, largest);
        }

        int lower = ColumnKernels<TRegister, TReal>.Largest(column + Leaf, a.Stride, below, largest);
        return lower < 0 ? pivot : Leaf + lower;
    }

    /// <summary>
    /// Stores W = I − L⁻¹, so that the micro-kernel's B − W·B is a triangular solve. Pivoting keeps |L| ≤ √2, so an inverse this
    /// small is as good as substitution. L·W = L − I, so each column of W is a forward substitution on that of L.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void InvertLeaf(int first)
    {
        (nint stride, nint wStride) = (a.Stride, leafInverses.Stride);
        for (int j = 0; j < Leaf; j++)
        {
            TReal* w = leafInverses.At(0, first + j), column = a.At(first, first + j);
            for (int row = 0; row < Leaf; row++)
            {
                (w[row], w[wStride + row]) = row > j ? (column[row], column[stride + row]) : (TReal.Zero, TReal.Zero);
            }

            for (int k = j + 1; k < Leaf - 1; k++)
            {
                SubtractInSquare(w, wStride, a.At(first, first + k), stride, k + 1, w[k], w[wStride + k]);
            }
        }
    }
}
