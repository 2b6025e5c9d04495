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
        if (method?.Tolerance is not null)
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
        var job = new SolveJob(antenna, frequency, method ?? Method.Default);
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
            ? [.. SolveAll(jobs, options ?? SolverOptions.Default, (_, solution) => solution)]
            : throw InputException.Of($"a sweep may have {MaxFrequencies} frequencies; split this one");
    }

    /// <summary>
    /// Solves every job, with one factorisation for all that share a matrix. <paramref name="finish"/> gets each job's index and
    /// solution on the thread that solved it, so that fields are spread over threads too. A team's followers get no results.
    /// </summary>
    internal static TResult[] SolveAll<TResult>(IReadOnlyList<SolveJob> jobs, SolverOptions options, Func<int, Solution, TResult> finish)
    {
        var results = new TResult[options.Team is { Rank: > 0 } ? 0 : jobs.Count];
        new SweepRun(new(jobs, options.RequireRoom), options, (job, solution) => results[job] = finish(job, solution)).Run();
        return results;
    }
}
