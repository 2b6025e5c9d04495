using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom;

/// <summary>Solves the jobs of a plan: several matrices at a time where they are small, shared with a team, and kept in a checkpoint.</summary>
/// <param name="plan">The jobs.</param>
/// <param name="options">How to solve them.</param>
/// <param name="queue">Gets each job's solution once, and only in the team's leader.</param>
internal sealed class SweepRun(SweepPlan plan, SolverOptions options, RunQueue queue)
{
    /// <summary>Up to this order a matrix is solved sooner by one thread among several than by all threads in turn.</summary>
    private const int LargestMatrixForOneThread = 1500;

    /// <summary>A larger matrix takes seconds, so a sweep reports its stages too.</summary>
    private const int LargestQuietMatrix = 8000;

    private readonly Execution execution = options.ToExecution();
    private Checkpoint? checkpoint;

    private bool IsLeader => options.Team is not { Rank: > 0 };

    /// <summary>Whether a team gives each member whole matrices, rather than a part of every matrix.</summary>
    public static bool SplitsByFrequency(int matrices, MatrixOutline largest, SolverOptions options) =>
        matrices > 1 && BytesAlone(largest with { FindSymmetry = null }, options) <= options.ToExecution().AvailableMemory;

    public void Run()
    {
        using Checkpoint? kept = checkpoint = options.CheckpointPath is { } path && IsLeader ? new(path, plan.Jobs) : null;
        List<List<int>> pending = options.CheckpointPath is null ? plan.Groups : Resume();
        if (pending.Count == 0)
        {
            return;
        }

        int order = plan.Groups.Count > 1 ? plan.DiscretisationOf(plan.LargestJob, execution).Size : 0;
        if (options.Team is { } team && plan.Groups.Count > 1
            && SplitsByFrequency(plan.Groups.Count, plan.OperatorOf(plan.LargestJob, execution).Outline, options))
        {
            Share(pending, order, team);
        }
        else
        {
            Solve(pending, order, options, IsLeader ? Keep : (_, _) => { });
        }
    }

    private static double BytesAlone(MatrixOutline matrix, SolverOptions options) =>
        options.Alone.SolverFor(matrix, options.ToExecution()).DemandOf(matrix.Size).Bytes;

    /// <summary>Queues the jobs that the checkpoint holds, and returns the groups of those that are left, by their first jobs.</summary>
    private List<List<int>> Resume()
    {
        // A result that is less accurate than is now asked for is solved again.
        double allowed = options.Solver == MatrixSolver.Dense || execution.IsBaseline ? -1 : options.SettledAccuracy;
        byte[]?[] records =
            [.. (checkpoint?.Records ?? []).Select(record => record is null || SolutionRecord.ErrorEstimateOf(record) > allowed ? null : record)];
        byte[] done = Array.ConvertAll(records, record => (byte)(record is null ? 0 : 1));
        done = options.Team?.Broadcast(done) ?? done;
        List<List<int>> pending =
            [.. plan.Groups.Select(group => group.FindAll(job => done[job] == 0)).Where(group => group.Count > 0).OrderBy(group => group[0])];
        if (checkpoint is not null)
        {
            Array.ForEach([.. records.OfType<byte[]>()], Restore);
            int ready = pending.Count > 0 ? pending[0][0] : plan.Jobs.Count;
            execution.For(Math.Min(ready, execution.Threads), _ => Guarded(() => queue.WorkUntil(ready)), ownThreads: true);
        }

        return pending;
    }

    private void Share(List<List<int>> groups, int order, ITeam team)
    {
        List<List<int>> mine = [.. groups.Where((_, index) => index % team.Size == team.Rank)];
        if (!IsLeader)
        {
            Solve(mine, order, options.Alone, (job, solution) => team.SendToLeader(SolutionRecord.Write(job, solution)));
            return;
        }

        // A sender waits until its message is taken, so this thread only listens, and another solves the leader's share.
        Task own = Task.Factory.StartNew(() => Solve(mine, order, options.Alone, Keep), TaskCreationOptions.LongRunning);
        for (int awaited = groups.Sum(group => group.Count) - mine.Sum(group => group.Count); awaited > 0 && !own.IsFaulted;)
        {
            Guarded(() =>
            {
                execution.Cancellation.ThrowIfCancellationRequested();
                if (team.Receive() is { } record)
                {
                    checkpoint?.Append(record);
                    Restore(record);
                    queue.WorkUntil(0);
                    awaited--;
                }
            });
        }

        own.GetAwaiter().GetResult();
    }

    private void Solve(List<List<int>> groups, int order, SolverOptions how, Action<int, Solution> deliver)
    {
        Execution outer = how.ToExecution();
        int workers = groups.Count <= 1 || how.SharedSolver is not null || order > LargestMatrixForOneThread
            ? 1
            : (int)Math.Clamp(outer.AvailableMemory / (4 * BytesAlone(new(order), how)), 1, Math.Min(outer.Threads, groups.Count));
        using var ownWorkspace = new Workspace();
        Execution inner = outer with
        {
            Threads = Math.Max(1, outer.Threads / workers),
            MemoryLimit = workers == 1 ? outer.MemoryLimit : outer.AvailableMemory / workers,
            Workspace = outer.Workspace ?? ownWorkspace,
            Progress = plan.Jobs.Count == 1 || Math.Max(order, plan.Meshes[0].Segments.Length) > LargestQuietMatrix ? outer.Progress : null,
        };
        int next = -1;
        (outer with { Threads = workers, Cancellation = default }).For(workers, _ => Guarded(Work), ownThreads: true);

        void Work()
        {
            for (int index; (index = Interlocked.Increment(ref next)) < groups.Count;)
            {
                // Solving runs ahead of the results by the queue's window, or by a group for each worker if that is more.
                int awaited = index < workers ? 0 : Math.Min(groups[index][0] - queue.Window, groups[index - workers][0]);
                if (!queue.WorkUntil(IsLeader ? awaited : 0))
                {
                    return;
                }

                SolveGroup(groups[index], how, inner, deliver);
            }

            queue.WorkUntil(IsLeader ? plan.Jobs.Count : 0);
        }
    }

    private void SolveGroup(List<int> group, SolverOptions how, Execution means, Action<int, Solution> deliver)
    {
        means.Cancellation.ThrowIfCancellationRequested();
        SolveJob[] jobs = [.. group.Select(job => plan.Jobs[job])];
        Mesh mesh = plan.Meshes[group[0]];
        Solution[]? refined = jobs[0].Method.Tolerance is null ? null : MeshLadder.SolveEach(jobs, mesh, how, means);
        using FactoredAntenna? factored = refined is null ? new(jobs[0], mesh, plan.DiscretisationOf(group[0], means), how, means) : null;
        foreach ((int at, Solution solution) in (refined ?? factored!.SolveEach(jobs)).Index())
        {
            deliver(group[at], solution);
            if (at + 1 < jobs.Length && !queue.WorkUntil(0))
            {
                return;
            }

            means.Cancellation.ThrowIfCancellationRequested();
        }
    }

    private void Keep(int job, Solution solution)
    {
        checkpoint?.Append(SolutionRecord.Write(job, solution));
        queue.Add(job, () => solution);
    }

    private void Restore(byte[] record)
    {
        int job = SolutionRecord.JobOf(record);
        queue.Add(job, () => SolutionRecord.Read(record, plan.Jobs[job], plan.Meshes[job], execution with { Progress = null }));
    }

    private void Guarded(Action work)
    {
        try
        {
            work();
        }
        catch
        {
            queue.Stop();
            throw;
        }
    }
}
