using System.Runtime.ExceptionServices;
using FastMom.Formats;
using FastMom.Numerics;

namespace FastMom.Native;

/// <summary>A <c>fastmom_batch</c>: for each of some candidates, its result or why it has none.</summary>
internal sealed class Batch : IHandled
{
    private readonly Deck?[] decks;
    private readonly ResultHandle?[] results;
    private readonly ExceptionDispatchInfo?[] failures;
    private int done;

    /// <param name="candidates">Each gives its runs, or a refusal.</param>
    /// <param name="options">The means for all together.</param>
    public Batch(Func<Deck>[] candidates, SolverOptions options)
    {
        int count = candidates.Length;
        (decks, results, failures) = (new Deck?[count], new ResultHandle?[count], new ExceptionDispatchInfo?[count]);
        for (int index = 0; index < count; index++)
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            Try(index, at => decks[at] = candidates[at]());
        }

        // A large matrix is solved sooner by all threads, and may need all the memory.
        ILookup<bool, int> bySize = Enumerable.Range(0, count).ToLookup(index => SegmentsOf(index) <= GroupSolver.LargestMatrixForOneThread);
        foreach (IGrouping<bool, int> alike in bySize)
        {
            SolveAll([.. alike], options);
        }
    }

    public string Kind => "fastmom_batch";

    /// <summary>A candidate's result, or its failure again.</summary>
    public ResultHandle ResultOf(nuint candidate)
    {
        int index = Boundary.Index(candidate, results.Length, "candidate");
        failures[index]?.Throw();
        return results[index]!;
    }

    private int SegmentsOf(int index) => (int)Math.Clamp(decks[index]?.Runs.Max(run => run.Antenna.SegmentCount) ?? 1, 1, int.MaxValue);

    private void SolveAll(int[] indices, SolverOptions options)
    {
        Execution all = options.ToExecution();
        int workers = GroupSolver.WorkersFor(indices.Max(SegmentsOf), indices.Length, options);
        SolverOptions each = options with
        {
            Threads = all.Threads / workers,
            MemoryLimit = workers == 1 ? all.MemoryLimit : all.AvailableMemory / workers,
            Progress = null,
        };
        (all with { Threads = workers }).For(indices.Length, SolveAndReport);

        void SolveAndReport(int at)
        {
            if (decks[indices[at]] is { } deck)
            {
                Try(indices[at], index => results[index] = ResultHandle.Solve(deck, each));
            }

            lock (results)
            {
                all.Report("batch", (double)++done / results.Length);
            }
        }
    }

    private void Try(int index, Action<int> work)
    {
        try
        {
            work(index);
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            failures[index] = ExceptionDispatchInfo.Capture(failure);
        }
    }
}
