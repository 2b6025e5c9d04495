using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>The triangular factor that a substitution solves with.</summary>
internal enum Triangle
{
    Lower,
    Upper,
    UpperTransposed,
    LowerTransposed,
}

/// <summary>
/// Solves with one factor of a blocked LU, panel by panel. One thread takes the triangle on a panel's diagonal, and all share the
/// rectangle beside it. Each entry of x gets its terms in one order however that is cut, so its bits do not depend on the threads.
/// The transposed factors take one column.
/// </summary>
internal readonly unsafe struct Substitution<TRegister, TReal>(Triangle triangle, MatrixBlock<TReal> lu, int[] pivots, MatrixBlock<TReal> x)
    where TRegister : struct, IRegister<TRegister, TReal>
    where TReal : unmanaged, IFloatingPointIeee754<TReal>
{
    /// <summary>With fewer rows than this for each thread, the threads spend longer waiting for one another than they save.</summary>
    private const int RowsPerThread = 640;

    /// <summary>Columns that are taken at a time.</summary>
    private static int Step => BlockUpdate<TRegister, TReal>.Leaf;

    private int Width => Blocking.PanelWidth(pivots.Length);

    private int Panels => (pivots.Length + Width - 1) / Width;

    private bool IsTransposed => triangle is Triangle.UpperTransposed or Triangle.LowerTransposed;

    public void Run(Execution execution)
    {
        int parts = Math.Min(execution.Threads, pivots.Length / RowsPerThread);
        if (parts > 1)
        {
            RunTogether(this, parts, execution);
            return;
        }

        for (int task = 0; task < 2 * Panels; task++)
        {
            Run(task, 1);
        }
    }

    /// <summary>A task waits only for earlier ones, which have all been taken, so any number of threads makes progress.</summary>
    private static void RunTogether(Substitution<TRegister, TReal> work, int parts, Execution execution)
    {
        (int taken, int finished) = (-1, 0);
        execution.For(parts, _ =>
        {
            for (int task; (task = Interlocked.Increment(ref taken)) < work.Panels * (parts + 1);)
            {
                int awaited = task - Math.Max(0, work.PartOf(task, parts));
                for (SpinWait spinner = default; Volatile.Read(ref finished) < awaited;)
                {
                    spinner.SpinOnce(sleep1Threshold: 5000);
                }

                work.Run(task, parts);
                Interlocked.Increment(ref finished);
            }
        });
    }

    /// <summary>Rows have unit size, so a pivot's square can only underflow in a singular matrix, where the infinity is reported.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Complex Divide(Complex value, Complex pivot) => ((ComplexLane<ScalarLane>)value / pivot).Sum();

    /// <summary>A task's part of its panel's rectangle, or −1 for the triangle, which comes first unless the factor is transposed.</summary>
    private int PartOf(int task, int parts) => ((task + (IsTransposed ? 1 : 0)) % (parts + 1)) - 1;

    private void Run(int task, int parts)
    {
        (int turn, int part) = (task / (parts + 1), PartOf(task, parts));
        int first = Width * (triangle is Triangle.Lower or Triangle.UpperTransposed ? turn : Panels - 1 - turn);
        (int end, int paddedEnd) = (Math.Min(first + Width, pivots.Length), Math.Min(first + Width, lu.Rows));
        (int top, int bottom) = triangle is Triangle.Lower or Triangle.LowerTransposed ? (paddedEnd, lu.Rows) : (0, first);
        if (part < 0)
        {
            SolveTriangle(first, end, paddedEnd);
        }
        else if (IsTransposed)
        {
            for (int k = Cut(first, end, part, 1), last = Cut(first, end, part + 1, 1); top < bottom && k < last; k++)
            {
                x[k, 0] -= WideDot(k, top, bottom);
            }
        }
        else
        {
            (top, bottom) = (Cut(top, bottom, part, Step), Cut(top, bottom, part + 1, Step));
            for (int column = first; top < bottom && column < end; column += Step)
            {
                SubtractColumns(column, Math.Min(column + Step, end), top, bottom);
            }
        }

        int Cut(int from, int to, int at, int unit) => from + ((to - from) / unit * at / parts * unit);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveTriangle(int first, int end, int paddedEnd)
    {
        switch (triangle)
        {
            case Triangle.Lower:
                for (int k = first; k < end; k++)
                {
                    Swap(k);
                }

                for (int left = first; left < end; left += Step)
                {
                    int right = Math.Min(left + Step, end);
                    for (int k = left; k < right; k++)
                    {
                        SubtractColumn(k, k + 1, right);
                    }

                    SubtractColumns(left, right, left + Step, paddedEnd);
                }

                break;
            case Triangle.Upper:
                for (int left = (end - 1) / Step * Step; left >= first; left -= Step)
                {
                    int right = Math.Min(left + Step, end);
                    for (int k = right - 1; k >= left; k--)
                    {
                        DivideRow(k);
                        SubtractColumn(k, left, k);
                    }

                    SubtractColumns(left, right, first, left);
                }

                break;
            case Triangle.UpperTransposed:
                for (int k = first; k < end; k++)
                {
                    int whole = k / Step * Step;
                    x[k, 0] -= WideDot(k, first, whole) + Dot(k, whole, k);
                    DivideRow(k);
                }

                break;
            default:
                for (int k = end - 1; k >= first; k--)
                {
                    int whole = Blocking.RoundUp(k + 1, Step);
                    x[k, 0] -= WideDot(k, whole, paddedEnd) + Dot(k, k + 1, whole);
                }

                for (int k = end - 1; k >= first; k--)
                {
                    Swap(k);
                }

                break;
        }
    }

    private void SubtractColumns(int left, int right, int top, int bottom)
    {
        for (int j = 0; j < x.Columns; j++)
        {
            ColumnKernels<TRegister, TReal>.SubtractProduct(
                lu.At(top, left), lu.Stride, bottom - top, right - left, x.At(left, j), x.At(top, j), x.Stride);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SubtractColumn(int k, int top, int bottom)
    {
        TReal* columnRe = lu.At(0, k), columnIm = columnRe + lu.Stride;
        for (int j = 0; j < x.Columns; j++)
        {
            TReal* xRe = x.At(0, j), xIm = xRe + x.Stride;
            (TReal re, TReal im) = (xRe[k], xIm[k]);
            for (int row = top; row < bottom; row++)
            {
                xRe[row] -= (columnRe[row] * re) - (columnIm[row] * im);
                xIm[row] -= (columnRe[row] * im) + (columnIm[row] * re);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void DivideRow(int k)
    {
        for (int j = 0; j < x.Columns; j++)
        {
            x[k, j] = Divide(x[k, j], lu[k, k]);
        }
    }

    private Complex WideDot(int k, int top, int bottom) =>
        top < bottom ? ColumnKernels<TRegister, TReal>.Dot(lu.At(top, k), lu.Stride, x.At(top, 0), x.Stride, bottom - top) : default;

    private Complex Dot(int k, int top, int bottom)
    {
        TReal* columnRe = lu.At(0, k), columnIm = columnRe + lu.Stride, xRe = x.At(0, 0), xIm = xRe + x.Stride;
        (TReal re, TReal im) = (TReal.Zero, TReal.Zero);
        for (int row = top; row < bottom; row++)
        {
            re += (columnRe[row] * xRe[row]) - (columnIm[row] * xIm[row]);
            im += (columnRe[row] * xIm[row]) + (columnIm[row] * xRe[row]);
        }

        return new(double.CreateTruncating(re), double.CreateTruncating(im));
    }

    private void Swap(int row)
    {
        int pivot = pivots[row];
        for (int j = 0; j < x.Columns; j++)
        {
            TReal* re = x.At(0, j), im = re + x.Stride;
            (re[row], re[pivot], im[row], im[pivot]) = (re[pivot], re[row], im[pivot], im[row]);
        }
    }
}
