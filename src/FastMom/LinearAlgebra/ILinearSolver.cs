using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>One way to solve a linear system. <see cref="LinearSolvers.Choose"/> picks it, and no caller asks which it got.</summary>
internal interface ILinearSolver
{
    /// <summary>The word by which results and dry runs name it.</summary>
    string Name { get; }

    /// <summary>What a matrix of some order would take, with some right-hand sides.</summary>
    Demand DemandOf(long size, int rightHandSides = 1);

    /// <summary>Refuses a size that does not fit in memory. Call it before building anything of that size.</summary>
    /// <exception cref="InputException">The matrix is too large.</exception>
    void RequireRoom(long size, Execution execution);

    /// <summary>The operations of the entries that it fills, counted by filling them once more.</summary>
    OperationCounts CountFill(IOperator matrix, Execution execution) => MatrixFiller.Count(matrix, execution);

    /// <exception cref="InputException">The matrix is too large.</exception>
    /// <exception cref="SolverException">The matrix is singular or not finite.</exception>
    IFactorization Factor(IOperator matrix, Execution execution);
}

/// <summary>What a solver needs for one matrix.</summary>
/// <param name="Bytes">The least memory, in the process that needs most.</param>
/// <param name="Operations">Counts those of the factors and the solves, which takes a moment.</param>
/// <param name="FilledShare">The share of a whole fill that it asks for.</param>
internal sealed record Demand(double Bytes, Func<OperationCounts> Operations, double FilledShare = 1)
{
    /// <summary>The real additions and multiplications that its kernels spend on a complex multiply-add.</summary>
    public int FlopsPerProduct { get; init; } = 8;

    /// <summary>
    /// Its time without the fill, on one core of 3 GHz with AVX2; or null where that is not foreseen. Solvers are compared by it, and not
    /// by a clock, so that a model gets the same solver and the same bits every time.
    /// </summary>
    public double? Seconds { get; init; }

    /// <summary>Whether it factors in single precision if it is given half as much memory again.</summary>
    public bool MayUseSingle { get; init; }
}

/// <summary>A matrix that is ready to solve any number of right-hand sides.</summary>
internal interface IFactorization : IDisposable
{
    TimeSpan FillTime { get; }

    TimeSpan FactorTime { get; }

    /// <summary>An estimate of the condition number, as <see cref="Conditioning"/> defines it.</summary>
    double Condition { get; }

    /// <summary>Whether the factors are held in single precision.</summary>
    bool IsSingle => false;

    /// <summary>Over all right-hand sides so far, or null where it does not iterate.</summary>
    int? Iterations => null;

    /// <summary>The operations since the fill, or null where <see cref="ILinearSolver.DemandOf"/> gives them exactly.</summary>
    OperationCounts? CountOperations() => null;

    /// <summary>How many right-hand sides are worth holding back, to be solved together.</summary>
    int Batch => 1;

    /// <summary>What it has found out about the worst of its solutions, or null where the solver's name and demand say all.</summary>
    SolverReport? Report => null;

    /// <summary>
    /// Whether a solution is accurate enough for the results that the caller derives from it, which may magnify its error. Where it is not,
    /// the solver has made itself finer, and the caller must solve again.
    /// </summary>
    /// <param name="side">Makes the right-hand side.</param>
    /// <param name="solution">Its solution, which may be a sum of several.</param>
    /// <param name="changesBy">For an error of the solution, the relative change of each result.</param>
    bool Confirm(Func<Complex[]> side, Complex[] solution, Func<Complex[], Complex[]> changesBy) => true;

    /// <summary>Replaces right-hand sides, stored one after the other, by their solutions.</summary>
    /// <exception cref="SolverException">The matrix is singular to working precision, or the iteration stalled.</exception>
    void Solve(Span<Complex> vectors);
}
