using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>
/// The textbook LU with partial pivoting, a column at a time. On <see cref="ScalarLane"/> it is the serial baseline, and on
/// <see cref="CountingLane"/> it counts the operations of an elimination.
/// </summary>
internal static unsafe class UnblockedLu
{
    /// <summary>Factors in place. Returns false where a pivot is zero or not finite.</summary>
    public static bool Factor<T>(MatrixBlock<double> a, Span<int> pivots, Execution execution)
        where T : unmanaged, ILane<T>
    {
        int n = a.Rows;
        for (int k = 0; k < n; k++)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            execution.Report("factor", 1 - Math.Pow(1 - ((double)k / n), 3));
            int pivot = pivots[k] = k + Largest(a.Real(k)[k..], a.Imaginary(k)[k..]);
            if (a[pivot, k] == 0 || !Complex.IsFinite(a[pivot, k]))
            {
                return false;
            }

            for (int column = 0; column < n; column++)
            {
                (a[k, column], a[pivot, column]) = (a[pivot, column], a[k, column]);
            }

            ComplexLane<T> inverse = (ComplexLane<T>)Complex.One / a[k, k];
            for (int row = k + 1; row < n; row++)
            {
                a[row, k] = (inverse * a[row, k]).Sum();
            }

            for (int column = k + 1; column < n; column++)
            {
                AddMultiple<T>(a.At(k + 1, column), a.Stride, a.At(k + 1, k), a.Stride, -a[k, column], n - k - 1);
            }
        }

        return true;
    }

    /// <summary>Replaces the one column of <paramref name="x"/> by A⁻¹x.</summary>
    public static void Solve<T>(MatrixBlock<double> lu, ReadOnlySpan<int> pivots, MatrixBlock<double> x)
        where T : unmanaged, ILane<T>
    {
        int n = lu.Rows;
        for (int k = 0; k < n; k++)
        {
            (x[k, 0], x[pivots[k], 0]) = (x[pivots[k], 0], x[k, 0]);
        }

        for (int k = 0; k < n; k++)
        {
            AddMultiple<T>(x.At(k + 1, 0), x.Stride, lu.At(k + 1, k), lu.Stride, -x[k, 0], n - k - 1);
        }

        for (int k = n - 1; k >= 0; k--)
        {
            x[k, 0] = ((ComplexLane<T>)x[k, 0] / lu[k, k]).Sum();
            AddMultiple<T>(x.At(0, 0), x.Stride, lu.At(0, k), lu.Stride, -x[k, 0], k);
        }
    }

    /// <summary>Replaces the one column of <paramref name="x"/> by A⁻ᵀx.</summary>
    public static void SolveTransposed(MatrixBlock<double> lu, ReadOnlySpan<int> pivots, MatrixBlock<double> x)
    {
        int n = lu.Rows;
        for (int k = 0; k < n; k++)
        {
            x[k, 0] = (x[k, 0] - Dot(k, 0, k)) / lu[k, k];
        }

        for (int k = n - 1; k >= 0; k--)
        {
            x[k, 0] -= Dot(k, k + 1, n);
        }

        for (int k = n - 1; k >= 0; k--)
        {
            (x[k, 0], x[pivots[k], 0]) = (x[pivots[k], 0], x[k, 0]);
        }

        Complex Dot(int column, int from, int to)
        {
            Complex sum = 0;
            for (int row = from; row < to; row++)
            {
                sum += lu[row, column] * x[row, 0];
            }

            return sum;
        }
    }

    /// <summary>
    /// The operations of one factorisation and some solves. They do not depend on the entries and are a cubic in the size, so
    /// four small eliminations, counted as they run, fix them for every size. Blocking reorders the same products.
    /// </summary>
    public static OperationCounts Count(long size, int rightHandSides = 1)
    {
        OperationCounts total = default;
        for (int sample = 1; sample <= 4; sample++)
        {
            (double numerator, double denominator) = (1, 1);
            for (int other = 1; other <= 4; other++)
            {
                (numerator, denominator) = other == sample
                    ? (numerator, denominator)
                    : (numerator * (size - other), denominator * (sample - other));
            }

            total += CountByRunning(sample, rightHandSides) * (numerator / denominator);
        }

        return total;
    }

    public static OperationCounts CountByRunning(int size, int rightHandSides)
    {
        using var storage = new ComplexMatrix<double>(size, size + 1);
        storage.Entries.Clear();
        MatrixBlock<double> a = storage.Entries.Slice(0, 0, size, size), x = storage.Entries.Slice(0, size, size, 1);
        for (int k = 0; k < size; k++)
        {
            a[k, k] = 1;
        }

        int[] pivots = new int[size];
        return CountingLane.Measure(() => Factor<CountingLane>(a, pivots, Execution.Baseline))
            + (CountingLane.Measure(() => Solve<CountingLane>(a, pivots, x)) * rightHandSides);
    }

    private static int Largest(ReadOnlySpan<double> real, ReadOnlySpan<double> imaginary)
    {
        (int best, double largest) = (0, -1);
        for (int i = 0; i < real.Length; i++)
        {
            double size = Math.Abs(real[i]) + Math.Abs(imaginary[i]);
            if (size > largest)
            {
                (best, largest) = (i, size);
            }
        }

        return best;
    }

    private static void AddMultiple<T>(double* y, nint yStride, double* x, nint xStride, ComplexLane<T> factor, int count)
        where T : unmanaged, ILane<T>
    {
        double* yImaginary = y + yStride, xImaginary = x + xStride;
        for (nint i = 0; i < count; i++)
        {
            ComplexLane<T> sum = new ComplexLane<T>(T.Load(y + i), T.Load(yImaginary + i)).AddProduct(
                factor, new(T.Load(x + i), T.Load(xImaginary + i)));
            T.Store(sum.Re, y + i);
            T.Store(sum.Im, yImaginary + i);
        }
    }
}
