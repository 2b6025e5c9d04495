namespace FastMom.Formats;

public sealed partial class Deck
{
    /// <summary>Results that wait for their turn hold about this many points and segments together.</summary>
    private const long PointsAhead = 100_000;

    /// <summary>The buffers of even the smallest result's writers take as much as this many points.</summary>
    private const long PointsPerRun = 500;

    /// <summary>Solves every run. Runs with the same matrix share its factorisation, and the others are spread over threads.</summary>
    /// <param name="options">Threads, memory, progress and cancellation, or null for the defaults.</param>
    /// <returns>A result for each of <see cref="Runs"/>.</returns>
    /// <exception cref="InputException">A model is unsound or too large.</exception>
    /// <exception cref="SolverException">A matrix is singular.</exception>
    public ImmutableArray<RunResult> Solve(SolverOptions? options = null)
    {
        ImmutableArray<RunResult>.Builder results = ImmutableArray.CreateBuilder<RunResult>(Runs.Length);
        SolveEach(results.Add, options);
        return results.MoveToImmutable();
    }

    /// <summary>Solves as <see cref="Solve"/> does, but hands over each result and keeps none, so a long sweep takes little memory.</summary>
    /// <param name="receive">Gets each result in turn, in the order of <see cref="Runs"/>, on any thread. A throw ends the solve.</param>
    /// <param name="options">Threads, memory, progress and cancellation, or null for the defaults.</param>
    /// <exception cref="InputException">A model is unsound or too large.</exception>
    /// <exception cref="SolverException">A matrix is singular.</exception>
    public void SolveEach(Action<RunResult> receive, SolverOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(receive);
        Stream(result => () => receive(result), options ?? SolverOptions.Default, RunExtras.None);
    }

    /// <param name="prepare">Gets each result on the thread that computed it, and returns what is to be done at its turn.</param>
    /// <param name="options">How to solve.</param>
    /// <param name="extras">What to compute beside what the cards ask for.</param>
    internal void Stream(Func<RunResult, Action> prepare, SolverOptions options, RunExtras extras)
    {
        if (Runs.IsEmpty)
        {
            return;
        }

        long heaviest = PointsPerRun + Runs.Max(run => run.Size);
        Solver.SolveEach(Jobs(extras), options, (int)(PointsAhead / heaviest), Finish, deliver => deliver());

        Action Finish(int index, Solution solution) => prepare(new(index, Runs[index], solution, extras));
    }

    internal SolveJob[] Jobs(RunExtras extras) =>
    [
        .. Runs.Select(run => new SolveJob(run.Antenna, run.Frequency, run.Method)
        {
            PortSets = RunResult.PortSetsOf(run, extras),
            Patterns = run.Patterns,
            WantsCoupling = !run.CoupledSegments.IsEmpty,
        }),
    ];
}
