using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>What is known of a matrix before it is filled. Its order alone is enough to refuse a model before it is meshed.</summary>
internal sealed record MatrixOutline(long Size)
{
    /// <summary>Whether it is an <see cref="IToeplitzOperator"/> that may be solved as one.</summary>
    public bool IsToeplitz { get; init; }

    /// <summary>Whether it is known to be so ill-conditioned that an iteration may stall.</summary>
    public bool MayStall { get; init; }

    /// <summary>Searches for motions of the unknowns that leave it as it is.</summary>
    public Func<SymmetryGroup?>? FindSymmetry { get; init; }
}

/// <summary>What a caller asks of the choice of solver.</summary>
/// <param name="Named">The solver that the user named, or null.</param>
/// <param name="Shared">The solver of several processes that hold one matrix together, or null for one alone.</param>
/// <param name="IsCounted">Whether operations are counted, which are those of the plain method.</param>
internal readonly record struct SolverWishes(ILinearSolver? Named = null, ILinearSolver? Shared = null, bool IsCounted = false);

/// <summary>The one place that knows which linear solvers there are.</summary>
internal static class LinearSolvers
{
    /// <summary>The first that is fit for the matrix.</summary>
    public static ILinearSolver Choose(MatrixOutline matrix, SolverWishes wishes, Execution execution) =>
        wishes.Named
        ?? ToeplitzSolver.For(matrix, execution)
        ?? (execution.IsBaseline ? DenseSolver.Baseline : null)
        ?? wishes.Shared
        ?? (wishes.IsCounted ? null : SymmetricSolver.For(matrix, execution))
        ?? DenseSolver.Tuned;
}
