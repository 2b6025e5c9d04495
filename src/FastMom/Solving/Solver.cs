using FastMom.Numerics;

namespace FastMom;

/// <summary>Solves wire antennas. Any number of threads may call it at once.</summary>
public static partial class Solver
{
    /// <summary>The most frequencies in one sweep.</summary>
    internal const int MaxFrequencies = 1_000_000;

    /// <summary>Solves a model at one frequency.</summary>
    /// <param name="antenna">The model.</param>
    /// <param name="frequency">The frequency.</param>
    /// <param name="method">The method, or null for NEC-2's.</param>
    /// <param name="options">Threads, memory, progress and cancellation, or null for the defaults.</param>
    /// <exception cref="InputException">The model is unsound or too large.</exception>
    /// <exception cref="SolverException">The matrix is singular.</exception>
    public static Solution Solve(Antenna antenna, Frequency frequency, Method? method = null, SolverOptions? options = null)
    {
        if ((method ?? Method.Default).For(antenna).Tolerance is not null)
        {
            return Sweep(antenna, [frequency], method, options)[0];
        }

        using FactoredAntenna factored = Factor(antenna, frequency, method, options);
        return factored.Solve();
    }

    /// <summary>Factors a model's matrix once, for port matrices or for many sets of sources. It is one mesh, so it takes no tolerance.</summary>
    /// <inheritdoc cref="Solve"/>
    public static FactoredAntenna Factor(Antenna antenna, Frequency frequency, Method? method = null, SolverOptions? options = null)
    {
        if (method?.Tolerance is not null)
        {
            throw new InputException(
                "a factorisation is of one mesh and cannot be refined; solve to the tolerance, and factor at that solution's refinement");
        }

        options ??= SolverOptions.Default;
        Execution execution = options.ToExecution();
        method = (method ?? Method.Default).For(antenna);
        var job = new SolveJob(antenna, frequency, method.StandsIn ? method with { Tolerance = null, OwnPortsOnly = false } : method);
        var plan = new SweepPlan([job], options.RequireRoom);
        return new(job, plan.Meshes[0], plan.DiscretisationOf(0, execution), options, execution);
    }

    /// <summary>Solves a model at each of some frequencies. Small models are solved several frequencies at a time.</summary>
    /// <param name="antenna">The model.</param>
    /// <param name="frequencies">At most a million frequencies.</param>
    /// <param name="method">The method, or null for NEC-2's.</param>
    /// <param name="options">Threads, memory, progress and cancellation, or null for the defaults.</param>
    /// <exception cref="InputException">The model is unsound or too large.</exception>
    /// <exception cref="SolverException">A matrix is singular.</exception>
    public static ImmutableArray<Solution> Sweep(
        Antenna antenna, IEnumerable<Frequency> frequencies, Method? method = null, SolverOptions? options = null)
    {
        SolveJob[] jobs =
            [.. frequencies.Take(MaxFrequencies + 1).Select(frequency => new SolveJob(antenna, frequency, method ?? Method.Default))];
        return jobs.Length <= MaxFrequencies
            ? SolveAll(jobs, options ?? SolverOptions.Default)
            : throw InputException.Of($"a sweep may have {MaxFrequencies} frequencies; split this one");
    }

    /// <summary>Solves every job, with one factorisation for all that share a matrix.</summary>
    internal static ImmutableArray<Solution> SolveAll(IReadOnlyList<SolveJob> jobs, SolverOptions options)
    {
        ImmutableArray<Solution>.Builder solutions = ImmutableArray.CreateBuilder<Solution>(jobs.Count);
        SolveEach(jobs, options, jobs.Count, (_, solution) => solution, solutions.Add);
        return solutions.DrainToImmutable();
    }

    /// <summary>The same, keeping nothing. A team's followers get no results.</summary>
    /// <param name="jobs">The jobs.</param>
    /// <param name="options">How to solve them.</param>
    /// <param name="ahead">How many results may wait for their turn, beside one for each thread.</param>
    /// <param name="finish">Makes a result of a job's index and solution, on several threads at once.</param>
    /// <param name="receive">Gets the results in order, one at a time.</param>
    internal static void SolveEach<TResult>(
        IReadOnlyList<SolveJob> jobs, SolverOptions options, int ahead, Func<int, Solution, TResult> finish, Action<TResult> receive)
    {
        Execution execution = options.ToExecution();
        var queue = new RunQueue(jobs.Count, execution.Threads + ahead, (job, solution) =>
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            TResult result = finish(job, solution);

            // Fields that the caller asks for later may use all the threads again.
            solution.Execution = execution;
            return () =>
            {
                receive(result);
                execution.Report("sweep", (job + 1.0) / jobs.Count);
            };
        });
        SweepRun.Run(new(jobs, options.RequireRoom), options, queue);
    }
}
