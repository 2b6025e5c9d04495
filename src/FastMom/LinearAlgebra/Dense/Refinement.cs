using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>Solves to a double-precision residual with single-precision factors, which take half the time to find.</summary>
internal sealed unsafe class Refinement(ComplexMatrix<double> matrix, RowScaling scaling, Lu<float> factors)
{
    private const double Epsilon = 1.0 / (1L << 53);
    private const int RowsPerTask = 1024;
    private const int ColumnsPerPass = 8;

    /// <summary>
    /// Replaces each column b by A⁻¹b, and returns true; or leaves them all and returns false, where the residual stops
    /// falling above the √n·ε·‖x‖ that a double-precision LU would leave.
    /// </summary>
    public bool TrySolve(MatrixBlock<double> b, Execution execution)
    {
        (int order, int count) = (factors.Order, b.Columns);
        using ComplexMatrix<double> solutions = new(order, count), residuals = new(order, count);
        using var corrections = new ComplexMatrix<float>(order, count);
        MatrixBlock<double> x = solutions.Padded.Slice(0, 0, b.Rows, count), r = residuals.Padded.Slice(0, 0, b.Rows, count);
        MatrixBlock<float> correction = corrections.Padded.Slice(0, 0, b.Rows, count);
        x.Clear();
        correction.Clear();
        b.CopyTo(r);
        double[] sizes = new double[count];
        for (double previous = double.PositiveInfinity; ;)
        {
            double error = 0;
            for (int j = 0; j < count; j++)
            {
                sizes[j] = Narrow(r, correction, j);
                error = sizes[j] == 0 ? error : Math.Max(error, sizes[j] / Size(x, j));
            }

            bool stalled = double.IsNaN(error) || (double.IsFinite(previous) && error > previous / 4);
            if (error <= 8 * Epsilon || (stalled && error <= Math.Sqrt(order) * Epsilon))
            {
                x.CopyTo(b);
                return true;
            }

            if (stalled)
            {
                return false;
            }

            // The first error is infinite, since x starts at 0; the next must be finite.
            previous = Math.Min(error, double.MaxValue);
            factors.Solve(correction, execution);
            for (int j = 0; j < count; j++)
            {
                Correct(x, correction, j, sizes[j]);
            }

            b.CopyTo(r);
            SubtractProduct(x, r, execution);
        }
    }

    /// <summary>
    /// The share ‖e − (LU)⁻¹Ae‖/‖e‖ of an error e that one pass leaves. It is about 1 where e is a direction in which the
    /// matrix is singular to single precision.
    /// </summary>
    public double Contraction(ReadOnlySpan<Complex> error, Execution execution)
    {
        using ComplexMatrix<double> errors = new(factors.Order, 1), residuals = new(factors.Order, 1);
        using var corrections = new ComplexMatrix<float>(factors.Order, 1);
        int rows = errors.Padded.Rows;
        MatrixBlock<double> e = errors.Padded.Slice(0, 0, rows, 1), r = residuals.Padded.Slice(0, 0, rows, 1);
        MatrixBlock<float> correction = corrections.Padded.Slice(0, 0, rows, 1);
        e.Clear();
        r.Clear();
        correction.Clear();
        e.SetColumn(0, error);
        double before = Size(e, 0);
        SubtractProduct(e, r, execution);
        double size = Narrow(r, correction, 0);
        factors.Solve(correction, execution);
        Correct(e, correction, 0, size);
        return Size(e, 0) / before;
    }

    private void Correct(MatrixBlock<double> x, MatrixBlock<float> correction, int column, double size)
    {
        for (int row = 0; row < factors.Order; row++)
        {
            x[row, column] += correction[row, column] * size;
        }
    }

    private void SubtractProduct(MatrixBlock<double> x, MatrixBlock<double> r, Execution execution) =>
        execution.For((r.Rows + RowsPerTask - 1) / RowsPerTask, task => SubtractProduct(x, r, task * RowsPerTask, execution.Lanes));

    private double Size(MatrixBlock<double> x, int column)
    {
        double largest = 0;
        for (int row = 0; row < factors.Order; row++)
        {
            largest = Math.Max(largest, Math.Abs(*x.At(row, column)) + Math.Abs(x.At(row, column)[x.Stride]));
        }

        return largest;
    }

    /// <summary>Scales a residual like the matrix and then to unit size, which single precision can hold. Returns that size.</summary>
    private double Narrow(MatrixBlock<double> r, MatrixBlock<float> single, int column)
    {
        for (int row = 0; row < factors.Order; row++)
        {
            r[row, column] *= scaling.Scales[row];
        }

        double size = Size(r, column);
        for (int row = 0; row < factors.Order; row++)
        {
            single[row, column] = size == 0 ? 0 : r[row, column] / size;
        }

        return size;
    }

    private void SubtractProduct(MatrixBlock<double> x, MatrixBlock<double> r, int firstRow, LaneKind lanes)
    {
        delegate*<double*, nint, int, int, double*, double*, nint, void> kernel = lanes switch
        {
            LaneKind.Vector512 => &ColumnKernels<Register512<double>, double>.SubtractProduct,
            LaneKind.Vector => &ColumnKernels<VectorRegister<double>, double>.SubtractProduct,
            _ => &ColumnKernels<ScalarRegister<double>, double>.SubtractProduct,
        };

        // The padding rows of the matrix may hold anything: they reach only those of the residual, which nothing reads.
        MatrixBlock<double> a = matrix.Padded;
        int rows = Math.Min(RowsPerTask, r.Rows - firstRow);
        for (int first = 0; first < factors.Order; first += ColumnsPerPass)
        {
            int columns = Math.Min(ColumnsPerPass, factors.Order - first);
            for (int j = 0; j < x.Columns; j++)
            {
                kernel(a.At(firstRow, first), a.Stride, rows, columns, x.At(first, j), r.At(firstRow, j), r.Stride);
            }
        }
    }
}
