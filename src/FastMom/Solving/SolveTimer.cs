namespace FastMom;

/// <summary>Times the solves that comparisons set side by side.</summary>
internal static class SolveTimer
{
    /// <summary>A solve is repeated until this much time has gone into the repeats.</summary>
    private static readonly TimeSpan Budget = TimeSpan.FromMilliseconds(20);

    /// <summary>The first run may pay for compiling and for cold caches, so one that is short enough for that to matter is never alone.</summary>
    public static TResult Quickest<TResult>(Func<TResult> solve, Func<TResult, SolveCost> costOf)
    {
        TResult best = solve();
        for (TimeSpan spent = TimeSpan.Zero; spent < Budget && costOf(best).Time < 50 * Budget;)
        {
            TResult next = solve();
            spent += costOf(next).Time + TimeSpan.FromMicroseconds(100);
            best = costOf(next).Time < costOf(best).Time ? next : best;
        }

        return best;
    }

    /// <summary>The operations of one solve, with the times of the quickest.</summary>
    public static SolveCost CountedAndTimed(Func<SolverOptions, SolveCost> solve, SolverOptions options)
    {
        SolveCost timed = Quickest(() => solve(options), cost => cost);
        return solve(options with { CountOperations = true }) with { FillTime = timed.FillTime, SolveTime = timed.SolveTime };
    }
}
