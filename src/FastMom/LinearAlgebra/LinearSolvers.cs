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

    /// <summary>The matrix itself, where the blocks between distant unknowns can be compressed.</summary>
    public ICompressibleOperator? Compressible { get; init; }
}

/// <summary>What a caller asks of the choice of solver.</summary>
/// <param name="Named">The solver that the user named, or null.</param>
/// <param name="Shared">The solver of several processes that hold one matrix together, or null for one alone.</param>
/// <param name="IsCounted">Whether operations are counted, which are those of the plain method.</param>
/// <param name="Kind">Whether the matrix may be compressed, or must be.</param>
/// <param name="Accuracy">The relative error that compression may cause.</param>
internal readonly record struct SolverWishes(
    ILinearSolver? Named = null, ILinearSolver? Shared = null, bool IsCounted = false, MatrixSolver Kind = MatrixSolver.Auto,
    double Accuracy = CompressedSolver.UsualAccuracy);

/// <summary>The one place that knows which linear solvers there are.</summary>
internal static class LinearSolvers
{
    /// <summary>The first that is fit for the matrix.</summary>
    public static ILinearSolver Choose(MatrixOutline matrix, SolverWishes wishes, Execution execution)
    {
        ILinearSolver exact = wishes.Named
            ?? ToeplitzSolver.For(matrix, execution)
            ?? (execution.IsBaseline ? DenseSolver.Baseline : null)
            ?? wishes.Shared
            ?? (wishes.IsCounted ? null : SymmetricSolver.For(matrix, execution))
            ?? DenseSolver.Tuned;
        return (MayCompress(wishes, execution) ? CompressedSolver.For(matrix, wishes, exact, execution) : null) ?? exact;
    }

    /// <summary>Refuses a matrix that is not yet built, if it is too large for every solver that it might get.</summary>
    public static void RequireRoom(MatrixOutline matrix, SolverWishes wishes, Execution execution)
    {
        if (MayCompress(wishes, execution) && CompressedSolver.IsCandidate(matrix.Size, wishes))
        {
            CompressedSolver.RequireLeastRoom(matrix.Size, execution);
        }
        else
        {
            Choose(matrix, wishes, execution).RequireRoom(matrix.Size, execution);
        }
    }

    private static bool MayCompress(SolverWishes wishes, Execution execution) =>
        wishes is { Named: null, Kind: not MatrixSolver.Dense } && !execution.IsBaseline;
}
