using System.Diagnostics;
using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>
/// Solves a symmetric structure mode by mode, from the rows of one unknown of each orbit. A mode's block is factored only
/// when a right-hand side first excites it. So that work is timed as part of <see cref="Solve"/>.
/// </summary>
internal sealed class SymmetricFactorization : IFactorization
{
    /// <summary>A mode with less than this share of a right-hand side holds only the rounding of the projection.</summary>
    private const double Unexcited = 4e-15;

    private readonly Execution execution;
    private readonly ComplexMatrix<double> orbitRows;
    private readonly SymmetryMode[] modes;
    private readonly IFactorization?[] factors;
    private readonly int size;

    /// <param name="matrix">The whole matrix.</param>
    /// <param name="group">Motions that leave it as it is.</param>
    /// <param name="execution">The means, with the memory of one mode.</param>
    public SymmetricFactorization(IOperator matrix, SymmetryGroup group, Execution execution)
    {
        long start = Stopwatch.GetTimestamp();
        this.execution = execution;
        size = matrix.Size;
        factors = new IFactorization?[group.Order];
        orbitRows = OrbitRows.Of(matrix, group, execution);
        modes = [.. Enumerable.Range(0, group.Order).Select(mode => new SymmetryMode(group, mode, orbitRows.Entries))];
        FillTime = Stopwatch.GetElapsedTime(start);
    }

    public TimeSpan FillTime { get; }

    public TimeSpan FactorTime => TimeSpan.Zero;

    /// <summary>The worst of the modes that have been excited.</summary>
    public double Condition { get; private set; } = 1;

    /// <summary>How many modes have been factored, and how many there are.</summary>
    public (int Factored, int All) Modes => (factors.Count(mode => mode is not null), modes.Length);

    public void Solve(Span<Complex> vectors)
    {
        int count = vectors.Length / size;
        Complex[] sides = vectors.ToArray();
        double[] largest = [.. Enumerable.Range(0, count).Select(side => Largest(sides.AsSpan(side * size, size)))];
        vectors.Clear();
        for (int index = 0; index < modes.Length; index++)
        {
            SymmetryMode mode = modes[index];
            var parts = new Complex[count * mode.Size];
            bool excited = false;
            for (int side = 0; side < count && mode.Size > 0; side++)
            {
                Span<Complex> part = parts.AsSpan(side * mode.Size, mode.Size);
                mode.Project(sides.AsSpan(side * size, size), part);

                // Written so that a right-hand side that is not finite is solved, and so reported.
                excited |= !(Largest(part) <= Unexcited * largest[side]) || double.IsInfinity(largest[side]);
            }

            if (excited)
            {
                (factors[index] ??= Factor(mode)).Solve(parts);
                for (int side = 0; side < count; side++)
                {
                    mode.Expand(parts.AsSpan(side * mode.Size, mode.Size), vectors.Slice(side * size, size));
                }
            }
        }
    }

    public void Dispose()
    {
        orbitRows.Dispose();
        Array.ForEach(factors, mode => mode?.Dispose());
    }

    private static double Largest(ReadOnlySpan<Complex> values)
    {
        double largest = 0;
        foreach (Complex value in values)
        {
            largest = Math.Max(largest, Math.Abs(value.Real) + Math.Abs(value.Imaginary));
        }

        return largest;
    }

    private IFactorization Factor(SymmetryMode mode)
    {
        IFactorization factored = DenseSolver.Tuned.Factor(mode, execution);
        Condition = Math.Max(Condition, factored.Condition * mode.Cancellation());
        return factored;
    }
}
