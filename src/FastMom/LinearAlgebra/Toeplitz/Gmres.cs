using System.Numerics.Tensors;
using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>A square complex matrix known by its products. A vector holds its real parts and then its imaginary parts.</summary>
internal interface IPreconditionedOperator
{
    int Size { get; }

    /// <summary>An upper bound of the 2-norm.</summary>
    double Norm { get; }

    void Multiply(ReadOnlySpan<double> vector, Span<double> result, Execution execution);

    /// <summary>Applies an approximate inverse.</summary>
    void Precondition(ReadOnlySpan<double> vector, Span<double> result, Execution execution);
}

/// <summary>Restarted GMRES, preconditioned on the right so that it minimises the true residual.</summary>
internal sealed class Gmres(IPreconditionedOperator matrix, Execution execution)
{
    private const double Tolerance = 1e-13;

    /// <summary>Rounding alone leaves a residual of about this times ‖A‖‖x‖, whatever the solver.</summary>
    private const double BackwardError = 4e-15;

    private const int MostCycles = 8;

    /// <summary>A piece of four half vectors that stays in cache between the four real operations of a complex one.</summary>
    private const int TaskLength = 1 << 13;

    private readonly int size = matrix.Size;
    private readonly List<double[]> basis = [];
    private readonly double[] work = new double[2 * matrix.Size];

    public int Iterations { get; private set; }

    /// <summary>The arithmetic on vectors so far, tallied as it is done. Products with the matrix are the operator's to count.</summary>
    public OperationCounts Operations { get; private set; }

    private int Tasks => (size + TaskLength - 1) / TaskLength;

    /// <summary>The most memory that a solve takes.</summary>
    public static long Bytes(int size) => 16L * size * (CycleLength(size) + 4);

    /// <summary>Replaces a right-hand side by its solution.</summary>
    /// <exception cref="SolverException">The residual does not fall to the tolerance.</exception>
    public void Solve(Span<Complex> vector)
    {
        double[] side = new double[2 * size], solution = new double[2 * size], residual = Basis(0);
        for (int i = 0; i < size; i++)
        {
            (side[i], side[size + i]) = (vector[i].Real, vector[i].Imaginary);
        }

        side.CopyTo(residual, 0);
        double sideNorm = Norm(side), norm = sideNorm, previous = double.PositiveInfinity;
        for (int cycle = 0; !(norm <= (10 * Tolerance * sideNorm) + (BackwardError * matrix.Norm * Norm(solution))); cycle++)
        {
            if (cycle == MostCycles || !(norm < previous / 2))
            {
                string where = FormattableString.Invariant($"{Iterations} iterations at a relative residual of {norm / sideNorm:0.0e0}");
                throw new SolverException($"GMRES stalled after {where}; use the dense solver");
            }

            Cycle(solution, norm, sideNorm);
            matrix.Multiply(solution, residual, execution);
            TensorPrimitives.Subtract(side, residual, residual);
            Tally(2, 0);
            (previous, norm) = (norm, Norm(residual));
        }

        for (int i = 0; i < size; i++)
        {
            vector[i] = new(solution[i], solution[size + i]);
        }
    }

    /// <summary>As many vectors as fit in 768 MiB, within limits. It depends on the size alone, and so do the result's bits.</summary>
    private static int CycleLength(int size) => Math.Min(size, Math.Clamp((48 << 20) / size, 40, 300));

    /// <summary>Improves the solution from the residual in the first basis vector, by Arnoldi's process and Givens rotations.</summary>
    private void Cycle(double[] solution, double residual, double sideNorm)
    {
        var triangle = new List<Complex[]>();
        var rotations = new List<(Complex Cos, double Sin)>();
        List<Complex> projected = [residual];
        double length = residual, goal = Tolerance * sideNorm;
        for (int k = 0; k < CycleLength(size) && residual > goal; k++, Iterations++)
        {
            TensorPrimitives.Multiply(basis[k], 1 / length, basis[k]);
            Tally(0, 2);
            double[] next = Basis(k + 1);
            matrix.Precondition(basis[k], work, execution);
            if (k == 0)
            {
                // This vector has about the size of the correction, and there is no gain in going far below the rounding of that.
                goal += BackwardError / 400 * matrix.Norm * residual * Norm(work);
            }

            matrix.Multiply(work, next, execution);
            var column = new Complex[k + 1];
            for (int i = 0; i <= k; i++)
            {
                column[i] = Dot(basis[i], next);
                AddMultiple(next, -column[i], basis[i]);
            }

            for (int i = 0; i < k; i++)
            {
                (Complex cos, double sin) = rotations[i];
                (column[i], column[i + 1]) =
                    ((Complex.Conjugate(cos) * column[i]) + (sin * column[i + 1]), (cos * column[i + 1]) - (sin * column[i]));
            }

            length = Norm(next);
            double diagonal = double.Hypot(column[k].Magnitude, length);
            if (!(diagonal > 0))
            {
                break;
            }

            rotations.Add((column[k] / diagonal, length / diagonal));
            column[k] = diagonal;
            triangle.Add(column);
            projected.Add(-rotations[k].Sin * projected[k]);
            projected[k] *= Complex.Conjugate(rotations[k].Cos);
            residual = projected[k + 1].Magnitude;
            execution.Report("iterate", Math.Clamp(Math.Log(residual / sideNorm) / Math.Log(Tolerance), 0, 1));
        }

        Array.Clear(work);
        for (int k = triangle.Count - 1; k >= 0; k--)
        {
            Complex factor = projected[k] / triangle[k][k];
            AddMultiple(work, factor, basis[k]);
            for (int i = 0; i < k; i++)
            {
                projected[i] -= factor * triangle[k][i];
            }
        }

        matrix.Precondition(work, basis[0], execution);
        TensorPrimitives.Add(solution, basis[0], solution);
        Tally(2, 0);
    }

    private double[] Basis(int index)
    {
        if (index == basis.Count)
        {
            basis.Add(GC.AllocateUninitializedArray<double>(2 * size));
        }

        return basis[index];
    }

    private double Norm(double[] vector)
    {
        Tally(2, 2);
        return TensorPrimitives.Norm<double>(vector);
    }

    /// <summary>xᴴy.</summary>
    private Complex Dot(double[] x, double[] y)
    {
        Tally(4, 4);
        var parts = new Complex[Tasks];
        execution.For(Tasks, task => parts[task] = new(
            TensorPrimitives.Dot<double>(Real(x, task), Real(y, task))
                + TensorPrimitives.Dot<double>(Imaginary(x, task), Imaginary(y, task)),
            TensorPrimitives.Dot<double>(Real(x, task), Imaginary(y, task))
                - TensorPrimitives.Dot<double>(Imaginary(x, task), Real(y, task))));
        return parts.Aggregate(Complex.Add);
    }

    private void AddMultiple(double[] y, Complex factor, double[] x)
    {
        Tally(4, 4);
        execution.For(Tasks, task =>
        {
            Span<double> real = Real(y, task), imaginary = Imaginary(y, task);
            TensorPrimitives.MultiplyAdd(Real(x, task), factor.Real, real, real);
            TensorPrimitives.MultiplyAdd(Imaginary(x, task), -factor.Imaginary, real, real);
            TensorPrimitives.MultiplyAdd(Real(x, task), factor.Imaginary, imaginary, imaginary);
            TensorPrimitives.MultiplyAdd(Imaginary(x, task), factor.Real, imaginary, imaginary);
        });
    }

    private Span<double> Real(double[] vector, int task) =>
        vector.AsSpan(task * TaskLength, Math.Min(TaskLength, size - (task * TaskLength)));

    private Span<double> Imaginary(double[] vector, int task) => vector.AsSpan(size + (task * TaskLength), Real(vector, task).Length);

    private void Tally(int additionsEach, int multiplicationsEach) =>
        Operations += new OperationCounts(additionsEach, multiplicationsEach, 0, 0, 0, 0) * size;
}
