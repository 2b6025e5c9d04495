namespace FastMom;

/// <summary>What one solve took.</summary>
/// <param name="Unknowns">The order of the matrix.</param>
/// <param name="FillTime">Computing the matrix.</param>
/// <param name="SolveTime">Factoring it and solving, or iterating.</param>
/// <param name="FillOperations">The operations of the fill, where <see cref="SolverOptions.CountOperations"/> asks for them.</param>
/// <param name="SolveOperations">The operations of the solve, likewise.</param>
public sealed record SolveCost(
    int Unknowns, TimeSpan FillTime, TimeSpan SolveTime, OperationCounts? FillOperations = null, OperationCounts? SolveOperations = null)
{
    /// <summary>The linear solver. It is null for a run from a checkpoint that did not keep it.</summary>
    public SolverReport? Solver { get; init; }

    /// <summary>The fill and the solve together.</summary>
    public TimeSpan Time => FillTime + SolveTime;

    /// <summary>The operations of the fill and the solve together, where they were counted.</summary>
    public OperationCounts? Operations => FillOperations + SolveOperations;

    /// <summary>This solve and a later one together, with the later one's unknowns and solver.</summary>
    internal SolveCost Then(SolveCost next) => new(
        next.Unknowns, FillTime + next.FillTime, SolveTime + next.SolveTime, FillOperations + next.FillOperations,
        SolveOperations + next.SolveOperations)
    {
        Solver = next.Solver,
    };
}
