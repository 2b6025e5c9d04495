using System.Numerics.Tensors;
using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>A product that GMRES waits for. A vector holds its real parts and then its imaginary parts.</summary>
internal readonly record struct Product(double[] Vector, double[] Result);

/// <summary>
/// Restarted GMRES, preconditioned on the right so that it minimises the true residual. It asks its caller for products, with an
/// approximate inverse and with the matrix in turn, so that several solves can share each pass over a matrix.
/// </summary>
/// <param name="size">The order of the matrix.</param>
/// <param name="cycleLength">The most iterations between restarts.</param>
/// <param name="termsOf">For a vector x, about ‖|A||x|‖: the size of the terms that Ax sums.</param>
/// <param name="execution">The means.</param>
internal sealed class Gmres(int size, int cycleLength, Func<double[], double> termsOf, Execution execution)
{
    /// <summary>Rounding alone leaves a residual of about this times the terms, whatever the solver.</summary>
    private const double BackwardError = 4e-15;

    /// <summary>A piece of four half vectors that stays in cache between the four real operations of a complex one.</summary>
    private const int TaskLength = 1 << 13;

    private readonly List<double[]> basis = [];
    private readonly double[] work = new double[2 * size];

    /// <summary>The relative residual that a cycle aims at. Ten times as much is accepted.</summary>
    public required double Tolerance { get; init; }

    public required int MostCycles { get; init; }

    /// <summary>The relative residual at which the last solve stopped falling, or null where it succeeded.</summary>
    public double? StalledAt { get; private set; }

    public int Iterations { get; private set; }

    /// <summary>The arithmetic on vectors so far, tallied as it is done. Products with the matrix are the operator's to count.</summary>
    public OperationCounts Operations { get; private set; }

    private int Tasks => (size + TaskLength - 1) / TaskLength;

    /// <summary>The most memory that a solve takes.</summary>
    public static long Bytes(long size, int cycleLength) => 16L * size * (cycleLength + 4);

    /// <summary>The products that solve for a right-hand side, starting from some solution of zeros.</summary>
    public IEnumerable<Product> Solve(double[] side, double[] solution)
    {
        double[] residual = Basis(0);
        side.CopyTo(residual, 0);
        StalledAt = null;
        double sideNorm = Norm(side), norm = sideNorm, previous = double.PositiveInfinity;
        for (int cycle = 0; !(norm <= (10 * Tolerance * sideNorm) + (BackwardError * Terms(solution))); cycle++)
        {
            if (cycle == MostCycles || !(norm < previous / 2))
            {
                StalledAt = norm / sideNorm;
                yield break;
            }

            foreach (Product product in Cycle(solution, norm, sideNorm))
            {
                yield return product;
            }

            yield return new(solution, residual);
            TensorPrimitives.Subtract(side, residual, residual);
            Tally(2, 0);
            (previous, norm) = (norm, Norm(residual));
        }
    }

    /// <summary>Improves the solution from the residual in the first basis vector, by Arnoldi's process and Givens rotations.</summary>
    private IEnumerable<Product> Cycle(double[] solution, double residual, double sideNorm)
    {
        var triangle = new List<Complex[]>();
        var rotations = new List<(Complex Cos, double Sin)>();
        List<Complex> projected = [residual];
        double length = residual, goal = Tolerance * sideNorm;
        for (int k = 0; k < Math.Min(size, cycleLength) && residual > goal; k++, Iterations++)
        {
            TensorPrimitives.Multiply(basis[k], 1 / length, basis[k]);
            Tally(0, 2);
            double[] next = Basis(k + 1);
            yield return new(basis[k], work);
            if (k == 0)
            {
                // This vector has about the size of the correction, and there is no gain in going far below the rounding of that.
                goal += BackwardError / 400 * residual * Terms(work);
            }

            yield return new(work, next);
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

        yield return new(work, basis[0]);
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

    private double Terms(double[] vector)
    {
        Tally(2, 2);
        return termsOf(vector);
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
