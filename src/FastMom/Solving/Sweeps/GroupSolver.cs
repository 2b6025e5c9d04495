using System.Runtime.InteropServices;
using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom;

/// <summary>
/// Solves groups of a plan's jobs: several matrices at a time where they are small, shared with a team, and kept in a checkpoint. Its
/// threads also work off the queue. The leader of a team says which groups are next, and the others follow.
/// </summary>
internal sealed class GroupSolver(SweepPlan plan, SolverOptions options, RunQueue queue, Checkpoint? checkpoint) : IDisposable
{
    /// <summary>Up to this order a matrix is solved sooner by one thread among several than by all threads in turn.</summary>
    public const int LargestMatrixForOneThread = 1500;

    /// <summary>A larger matrix takes seconds, so a sweep reports its stages too.</summary>
    private const int LargestQuietMatrix = 8000;

    /// <summary>Parts the groups in a message.</summary>
    private const int EndOfGroup = -1;

    private readonly Execution execution = options.ToExecution();
    private readonly Workspace workspace = new();
    private int? order;
    private bool? splits;

    /// <summary>What each of the threads that are now at work may use.</summary>
    public Execution Means { get; private set; } = options.ToExecution();

    /// <summary>How many processes each take whole frequencies.</summary>
    public int SharingRanks => Splits ? options.Team!.Size : 1;

    private int Order => order ??= plan.Groups.Count > 1 ? plan.DiscretisationOf(plan.LargestJob, execution).Size : 0;

    private bool Splits => splits ??= options.Team is not null && plan.Groups.Count > 1
        && SplitsByFrequency(plan.Groups.Count, plan.OperatorOf(plan.LargestJob, execution).Outline, options);

    /// <summary>Whether a team gives each member whole matrices, rather than a part of every matrix.</summary>
    public static bool SplitsByFrequency(int matrices, MatrixOutline largest, SolverOptions options) =>
        matrices > 1 && BytesAlone(largest with { FindSymmetry = null }, options) <= options.ToExecution().AvailableMemory;

    /// <summary>How many of some matrices of one order are best solved at once.</summary>
    public static int WorkersFor(int order, int tasks, SolverOptions options)
    {
        Execution execution = options.ToExecution();
        return order > LargestMatrixForOneThread
            ? 1
            : (int)Math.Clamp(execution.AvailableMemory / (4 * BytesAlone(new(order), options)), 1, Math.Min(execution.Threads, tasks));
    }

    /// <param name="groups">Jobs that share a matrix, in the order of their first jobs.</param>
    /// <param name="tasks">How many groups there is work for, with those that wait in the queue.</param>
    /// <param name="deliverUpTo">How many results the queue must have delivered before this returns.</param>
    /// <param name="receive">Gets each job and a way to its solution, on any thread.</param>
    public void Solve(List<List<int>> groups, int tasks, int deliverUpTo, Action<int, Func<Execution, Solution>> receive)
    {
        if (groups.Count > 0)
        {
            options.Team?.Broadcast(MemoryMarshal.AsBytes<int>([.. groups.SelectMany(group => group.Append(EndOfGroup))]).ToArray());
        }

        if (groups.Count == 0 || !Splits)
        {
            Work(groups, tasks, deliverUpTo, groups.Count == 0 ? options.Alone : options, Keep);
            return;
        }

        // A sender waits until its message is taken, so this thread only listens, and another solves the leader's share.
        List<List<int>> mine = ShareOf(groups);
        Task own = Task.Factory.StartNew(
            () => Work(mine, tasks - groups.Count + mine.Count, deliverUpTo, options.Alone, Keep), TaskCreationOptions.LongRunning);
        for (int awaited = groups.Sum(group => group.Count) - mine.Sum(group => group.Count); awaited > 0 && !own.IsFaulted;)
        {
            Guarded(() =>
            {
                execution.Cancellation.ThrowIfCancellationRequested();
                if (options.Team!.Receive() is { } record)
                {
                    checkpoint?.Append(record);
                    receive(SolutionRecord.JobOf(record), means => Read(record, means));
                    queue.WorkUntil(0);
                    awaited--;
                }
            });
        }

        own.GetAwaiter().GetResult();

        void Keep(int job, Solution solution)
        {
            checkpoint?.Append(SolutionRecord.Write(job, solution));
            receive(job, solution.With);
        }
    }

    /// <summary>Takes part in whatever the leader solves, until it is dismissed.</summary>
    public void Follow()
    {
        ITeam team = options.Team!;
        while (team.Broadcast(null) is [_, ..] message)
        {
            ReadOnlySpan<int> jobs = MemoryMarshal.Cast<byte, int>(message)[..^1];
            var groups = new List<List<int>>();
            foreach (Range group in jobs.Split(EndOfGroup))
            {
                groups.Add([.. jobs[group]]);
            }

            if (Splits)
            {
                List<List<int>> mine = ShareOf(groups);
                Work(mine, mine.Count, 0, options.Alone, (job, solution) => team.SendToLeader(SolutionRecord.Write(job, solution)));
            }
            else
            {
                Work(groups, groups.Count, 0, options, (_, _) => { });
            }
        }
    }

    public void Dismiss() => options.Team?.Broadcast([]);

    public Solution Read(byte[] record, Execution means)
    {
        int job = SolutionRecord.JobOf(record);
        return SolutionRecord.Read(record, plan.Jobs[job], plan.Meshes[job], means with { Progress = null });
    }

    public void Dispose() => workspace.Dispose();

    private static double BytesAlone(MatrixOutline matrix, SolverOptions options) =>
        options.Alone.SolverFor(matrix, options.ToExecution()).DemandOf(matrix.Size).Bytes;

    private List<List<int>> ShareOf(List<List<int>> groups) => [.. groups.Where((_, index) => index % options.Team!.Size == options.Team.Rank)];

    private void Work(List<List<int>> groups, int tasks, int deliverUpTo, SolverOptions how, Action<int, Solution> deliver)
    {
        int workers = tasks <= 1 || how.SharedSolver is not null ? 1 : WorkersFor(Order, tasks, how);
        Execution means = Means = execution with
        {
            Threads = Math.Max(1, execution.Threads / workers),
            MemoryLimit = workers == 1 ? execution.MemoryLimit : execution.AvailableMemory / workers,
            Workspace = execution.Workspace ?? workspace,
            Progress = plan.Jobs.Count == 1 || Math.Max(Order, plan.Meshes[0].Segments.Length) > LargestQuietMatrix ? execution.Progress : null,
        };
        int next = -1;

        // A host that keeps a workspace solves in a loop, where ended threads would pile up until a rare full collection.
        (execution with { Threads = workers, Cancellation = default }).For(workers, _ => Guarded(TakeGroups), ownThreads: options.Workspace is null);

        void TakeGroups()
        {
            for (int index; (index = Interlocked.Increment(ref next)) < groups.Count;)
            {
                // Solving runs ahead of the results by the queue's window, or by a group for each worker if that is more.
                int awaited = index < workers ? 0 : Math.Min(groups[index][0] - queue.Window, groups[index - workers][0]);
                if (!queue.WorkUntil(Math.Min(awaited, deliverUpTo)))
                {
                    return;
                }

                SolveGroup(groups[index], how, means, deliver);
            }

            queue.WorkUntil(deliverUpTo);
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
