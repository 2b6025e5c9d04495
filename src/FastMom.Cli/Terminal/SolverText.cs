namespace FastMom.Cli.Terminal;

/// <summary>What a linear solver says of itself, in words.</summary>
internal static class SolverText
{
    public static string Of(SolverReport solver) => Text.Of($"{solver.Name}, {solver.Bytes / 1e9:G3} GB") + (solver.Residual is null
        ? ""
        : Text.Of($"; residual {solver.Residual:0.0e0} on rows of the true matrix, estimated error {solver.ErrorEstimate:0.0e0}"));

    /// <summary>The least accurate among some solves, or null where all are exact to rounding.</summary>
    public static SolverReport? Worst(IEnumerable<SolverReport?> solvers) =>
        solvers.Where(solver => solver?.ErrorEstimate is not null).MaxBy(solver => solver!.ErrorEstimate);
}
