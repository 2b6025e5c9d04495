using FastMom.Numerics;

namespace FastMom;

/// <summary>Gets every job of a plan its solution: from the checkpoint, by interpolation, or by solving it.</summary>
/// <param name="plan">The jobs.</param>
/// <param name="options">How to solve them.</param>
/// <param name="queue">Gets each job's solution once.</param>
/// <param name="solver">Solves the groups that are neither stored nor interpolated.</param>
/// <param name="stored">Each job's record from the checkpoint, where it has one that will do.</param>
internal sealed class SweepRun(SweepPlan plan, SolverOptions options, RunQueue queue, GroupSolver solver, byte[]?[] stored)
{
    /// <summary>A fit takes several rounds of few solves each, so ranks that have fewer frequencies each are sooner done with them all.</summary>
    private const int FewestFrequenciesPerRank = 6;

    private readonly Execution execution = options.ToExecution();

    /// <summary>The groups, or parts of them, that are to be solved before the next results are delivered.</summary>
    private readonly List<List<int>> unsolved = [];

    /// <summary>How many groups have been queued, or left to be solved, since results were last delivered.</summary>
    private int due;
    private int groupsDone;
    private int jobsSampled;

    /// <summary>In a team, only the leader's queue gets solutions.</summary>
    public static void Run(SweepPlan plan, SolverOptions options, RunQueue queue)
    {
        bool follows = options.Team is { Rank: > 0 };
        using Checkpoint? checkpoint = !follows && options.CheckpointPath is { } path ? new(path, plan.Jobs) : null;
        using var solver = new GroupSolver(plan, options, queue, checkpoint);
        if (follows)
        {
            solver.Follow();
            return;
        }

        byte[]?[] stored = checkpoint?.Records.Select(record => IsAccurate(record, options) ? record : null).ToArray() ?? new byte[plan.Jobs.Count][];
        new SweepRun(plan, options, queue, solver, stored).Lead();
        solver.Dismiss();
    }

    /// <summary>A stored result that is less accurate than is now asked for is solved again.</summary>
    private static bool IsAccurate(byte[]? record, SolverOptions options)
    {
        double accuracy = options.Solver == MatrixSolver.Dense || options.Engine == Engine.Serial ? -1 : options.SettledAccuracy;
        return record is not null && !(SolutionRecord.ErrorEstimateOf(record) > accuracy);
    }

    private void Lead()
    {
        foreach (Band band in Band.Of(plan))
        {
            if (!Interpolates(band))
            {
                for (int place = 0; place < band.Count; place++)
                {
                    Queue(new(band.Group(place), Solution: null));
                }

                continue;
            }

            Deliver();
            foreach (List<Outcome> stretch in new BandSampler(band, options, places => Sample(band, places)).Cover())
            {
                stretch.ForEach(Queue);
                Deliver();
            }
        }

        Deliver();
    }

    /// <summary>Operation counts are those of the plain method.</summary>
    private bool Interpolates(Band band) =>
        options is { Sweep: SweepMode.Auto, CountOperations: false } && band.IsWorthFitting
            && band.Count >= FewestFrequenciesPerRank * solver.SharingRanks
            && Enumerable.Range(0, band.Count).Any(place => band.Group(place).Exists(job => stored[job] is null));

    /// <summary>The solutions at some places, of which only those are solved that the checkpoint lacks.</summary>
    private Solution[][] Sample(Band band, int[] places)
    {
        var found = new Dictionary<int, Func<Execution, Solution>>();
        List<List<int>> missing = [.. places.Select(place => band.Group(place).FindAll(job => stored[job] is null)).Where(jobs => jobs.Count > 0)];
        solver.Solve(missing, missing.Count, deliverUpTo: 0, (job, solution) =>
        {
            lock (found)
            {
                found[job] = solution;
                execution.Report("sample", (double)++jobsSampled / plan.Jobs.Count);
            }
        });
        return Array.ConvertAll(places, place => band.Group(place)
            .ConvertAll(job => stored[job] is { } record ? solver.Read(record, solver.Means) : found[job](solver.Means)).ToArray());
    }

    private void Queue(Outcome outcome)
    {
        List<int>? missing = null;
        for (int at = 0; at < outcome.Group.Count; at++)
        {
            (int member, int job) = (at, outcome.Group[at]);
            if (stored[job] is { } record)
            {
                Queue(job, means => solver.Read(record, means));
            }
            else if (outcome.Solution is { } solution)
            {
                Queue(job, means => solution(member, means));
            }
            else
            {
                (missing ??= []).Add(job);
            }
        }

        if (missing is not null)
        {
            unsolved.Add(missing);
        }

        due++;
    }

    private void Queue(int job, Func<Execution, Solution> solution) => queue.Add(job, () => solution(solver.Means));

    /// <summary>Solves what is left of the groups so far, and delivers every result before the next group's first.</summary>
    private void Deliver()
    {
        groupsDone += due;
        if (due > 0)
        {
            unsolved.Sort((first, second) => first[0] - second[0]);
            solver.Solve(unsolved, due, groupsDone < plan.Groups.Count ? plan.Groups[groupsDone][0] : plan.Jobs.Count, Queue);
        }

        unsolved.Clear();
        due = 0;
    }
}
