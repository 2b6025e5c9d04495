using FastMom.Numerics;

namespace FastMom;

/// <summary>Solves the jobs of a plan: several matrices at a time where they are small, shared with a team, and kept in a checkpoint.</summary>
/// <param name="plan">The jobs.</param>
/// <param name="options">How to solve them.</param>
/// <param name="finish">Gets each job's index and solution once, on any thread, and only in the team's leader.</param>
internal sealed class SweepRun(SweepPlan plan, SolverOptions options, Action<int, Solution> finish)
{
    /// <summary>Up to this order a matrix is solved sooner by one thread among several than by all threads in turn.</summary>
    private const int LargestMatrixForOneThread = 1500;

    private readonly Execution execution = options.ToExecution();
    private Checkpoint? checkpoint;
    private int finished;

    private bool IsLeader => options.Team is not { Rank: > 0 };

    /// <summary>Whether a team gives each member whole matrices, rather than a part of every matrix.</summary>
    public static bool SplitsByFrequency(int matrices, long order, SolverOptions options, long memoryPerRank) =>
        matrices > 1 && BytesAlone(order, options) <= memoryPerRank;

    public void Run()
    {
        using Checkpoint? kept = checkpoint = options.CheckpointPath is { } path && IsLeader ? new(path, plan.Jobs) : null;
        List<List<int>> pending = Resume();
        if (pending.Count == 0)
        {
            return;
        }

        int order = plan.Groups.Count > 1 ? plan.DiscretisationOf(plan.LargestJob, execution).Size : 0;
        if (options.Team is { } team && SplitsByFrequency(plan.Groups.Count, order, options, team.MemoryPerRank))
        {
            Share(pending, order, team);
        }
        else
        {
            Solve(pending, order, options, IsLeader ? Keep : (_, _) => { });
        }
    }

    private static double BytesAlone(long order, SolverOptions options) =>
        options.Alone.SolverFor(new(order), options.ToExecution()).DemandOf(order).Bytes;

    /// <summary>Finishes the jobs that the checkpoint holds, and returns the groups of those that are left.</summary>
    private List<List<int>> Resume()
    {
        if (options.CheckpointPath is null)
        {
            return plan.Groups;
        }

        byte[] done = checkpoint is null ? [] : Array.ConvertAll(checkpoint.Records, record => (byte)(record is null ? 0 : 1));
        done = options.Team?.Broadcast(done) ?? done;
        byte[][] records = [.. checkpoint?.Records.OfType<byte[]>() ?? []];
        execution.For(records.Length, index => Restore(records[index], execution with { Threads = 1, Progress = null }));
        return [.. plan.Groups.Select(group => group.FindAll(job => done[job] == 0)).Where(group => group.Count > 0)];
    }

    private void Share(List<List<int>> groups, int order, ITeam team)
    {
        List<List<int>> mine = [.. groups.Where((_, index) => index % team.Size == team.Rank)];
        SolverOptions alone = options.Alone with {  MemoryLimit = team.MemoryPerRank };
        if (!IsLeader)
        {
            Solve(mine, order, alone, (job, solution) => team.SendToLeader(SolutionRecord.Write(job, solution)));
            return;
        }

        // A sender waits until its message is taken, so this thread only listens, and another solves the leader's share.
        Task own = Task.Factory.StartNew(() => Solve(mine, order, alone, Keep), TaskCreationOptions.LongRunning);
        for (int awaited = groups.Sum(group => group.Count) - mine.Sum(group => group.Count); awaited > 0 && !own.IsFaulted;)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            if (team.Receive() is { } record)
            {
                checkpoint?.Append(record);
                Restore(record, execution with { Progress = null });
                awaited--;
            }
        }

        own.GetAwaiter().GetResult();
    }

    private void Solve(List<List<int>> groups, int order, SolverOptions how, Action<int, Solution> deliver)
    {
        Execution outer = how.ToExecution();
        int workers = groups.Count <= 1 || how.SharedSolver is not null || order > LargestMatrixForOneThread
            ? 1
            : (int)Math.Clamp(outer.AvailableMemory / (4 * BytesAlone(order, how)), 1, Math.Min(outer.Threads, groups.Count));
        using var ownWorkspace = new Workspace();
        Execution inner = outer with
        {
            Threads = Math.Max(1, outer.Threads / workers),
            MemoryLimit = workers == 1 ? outer.MemoryLimit : outer.AvailableMemory / workers,
            Workspace = outer.Workspace ?? ownWorkspace,
            Progress = plan.Jobs.Count == 1 ? outer.Progress : null,
        };
        (outer with { Threads = workers }).For(groups.Count, SolveGroup, ownThreads: true);

        void SolveGroup(int index)
        {
            List<int> group = groups[index];
            SolveJob[] jobs = [.. group.Select(job => plan.Jobs[job])];
            Mesh mesh = plan.Meshes[group[0]];
            Solution[]? refined = jobs[0].Method.Tolerance is null ? null : MeshLadder.SolveEach(jobs, mesh, how, inner);
            using FactoredAntenna? factored = refined is null ? new(jobs[0], mesh, plan.DiscretisationOf(group[0], inner), how, inner) : null;
            for (int at = 0; at < jobs.Length; at++)
            {
                inner.Cancellation.ThrowIfCancellationRequested();
                deliver(group[at], refined?[at] ?? factored!.Solve(jobs[at]));
            }
        }
    }

    private void Keep(int job, Solution solution)
    {
        checkpoint?.Append(SolutionRecord.Write(job, solution));
        Finish(job, solution);
    }

    private void Restore(byte[] record, Execution means)
    {
        int job = SolutionRecord.JobOf(record);
        Finish(job, SolutionRecord.Read(record, plan.Jobs[job], plan.Meshes[job], means));
    }

    private void Finish(int job, Solution solution)
    {
        finish(job, solution);

        // Fields that the caller asks for later may use all the threads again.
        solution.Execution = execution;
        execution.Report("sweep", (double)Interlocked.Increment(ref finished) / plan.Jobs.Count);
    }
}
