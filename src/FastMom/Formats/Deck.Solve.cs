namespace FastMom.Formats;

public sealed partial class Deck
{
    /// <summary>Solves every run. Runs with the same matrix share its factorisation, and the others are spread over threads.</summary>
    /// <param name="options">Threads, memory, progress and cancellation, or null for the defaults.</param>
    /// <returns>A result for each of <see cref="Runs"/>.</returns>
    /// <exception cref="InputException">A model is unsound or too large.</exception>
    /// <exception cref="SolverException">A matrix is singular.</exception>
    public ImmutableArray<RunResult> Solve(SolverOptions? options = null) => Solve(Runs, options ?? SolverOptions.Default, RunExtras.None);

    /// <summary>Solves any choice of runs; each result is the same whichever others are solved with it.</summary>
    internal static ImmutableArray<RunResult> Solve(ImmutableArray<DeckRun> runs, SolverOptions options, RunExtras extras) =>
        [.. Solver.SolveAll(Jobs(runs, extras), options, (index, solution) => new RunResult(runs[index], solution, extras))];

    internal static SolveJob[] Jobs(ImmutableArray<DeckRun> runs, RunExtras extras) =>
        [.. runs.Select(run => new SolveJob(run.Antenna, run.Frequency, run.Method) { PortSets = RunResult.PortSetsOf(run, extras) })];
}
