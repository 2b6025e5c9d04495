using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom.Cli.Scaling;

/// <summary>What to measure.</summary>
/// <param name="Kinds">Strong scaling runs at every size; weak scaling starts from the smallest.</param>
/// <param name="Equations">The equations.</param>
/// <param name="Sizes">Numbers of unknowns, rising.</param>
/// <param name="Threads">Numbers of threads, rising from 1.</param>
/// <param name="ForcesDouble">For each series of LUs, whether it rules single precision out.</param>
/// <param name="Repeats">Timed solves of each case.</param>
/// <param name="BaselineLimit">The largest size at which the serial baseline runs.</param>
internal sealed record ScalingPlan(
    ScalingKind[] Kinds, DipoleEquation[] Equations, int[] Sizes, int[] Threads, bool[] ForcesDouble, int Repeats, int BaselineLimit);

/// <summary>
/// A plan's measurements. <paramref name="Disagreement"/> is the largest relative distance between two solutions of one dipole.
/// </summary>
internal sealed record ScalingResult(ScalingPlan Plan, int Processes, PeakRate[] Peaks, ScalingRow[] Rows, double? Disagreement);

/// <summary>Runs a plan. What runs next never depends on a measured time, so the ranks of an MPI job stay in step.</summary>
internal sealed class ScalingStudy(ScalingPlan plan, SolverOptions options)
{
    private const int PeakRuns = 5;

    private readonly Dictionary<Case, Trial> trials = [];
    private readonly Dictionary<(DipoleEquation, int), double> fillOperations = [];
    private readonly Dictionary<int, PeakRate> peaks = [];

    private int Processes => options.Team?.Size ?? 1;

    /// <summary>The size at which a stage's work on each of some threads is what one thread has at the first size.</summary>
    public static int WeakSize(int first, Stage stage, int threads) => (int)Math.Round(first * Math.Pow(threads, 1.0 / Exponent(stage)));

    public ScalingResult Run()
    {
        Series[] all = [.. AllSeries()];
        Case[] cases = [.. all.SelectMany(series => series.Cases).Distinct()];
        foreach (Case planned in cases)
        {
            OptionsFor(planned).RequireRoom(planned.Unknowns);
        }

        // The pool would otherwise add threads beyond the processors only slowly, and fewer would run than a row says.
        ThreadPool.GetMinThreads(out int workers, out int completionPorts);
        ThreadPool.SetMinThreads(Math.Max(workers, plan.Threads[^1]), completionPorts);
        try
        {
            MeasurePeaks();
            foreach ((int index, Case planned) in cases.Index())
            {
                options.Progress?.Report(new("bench", (double)index / cases.Length));
                trials[planned] = Trial.Run(planned.Equation, planned.Unknowns, plan.Repeats, OptionsFor(planned));
            }

            MeasurePeaks();
        }
        finally
        {
            ThreadPool.SetMinThreads(workers, completionPorts);
        }

        double? disagreement = trials.GroupBy(trial => (trial.Key.Equation, trial.Key.Unknowns), trial => trial.Value.Impedance)
            .SelectMany(alike => alike.Skip(1).Select(ohms => (double?)((ohms - alike.First()).Magnitude / ohms.Magnitude))).Max();
        return new(plan, Processes, [.. peaks.Values],
            [.. all.SelectMany(series => series.Cases.Select(planned => RowOf(series, planned)))], disagreement);
    }

    private static int Exponent(Stage stage) => stage == Stage.Fill ? 2 : 3;

    private IEnumerable<Series> AllSeries() =>
        from kind in plan.Kinds
        from size in kind == ScalingKind.Strong ? plan.Sizes : plan.Sizes[..1]
        from equation in plan.Equations
        from stage in kind == ScalingKind.Strong ? new[] { Stage.Fill, Stage.Lu, Stage.Total } : [Stage.Fill, Stage.Lu]
        from series in SeriesOf(kind, size, equation, stage)
        select series;

    /// <summary>A series for each precision that makes a difference, with the baseline in front of the first.</summary>
    private IEnumerable<Series> SeriesOf(ScalingKind kind, int size, DipoleEquation equation, Stage stage)
    {
        int SizeAt(int threads) => kind == ScalingKind.Strong ? size : WeakSize(size, stage, threads);
        bool MayBeSingle(int threads) => DemandOf(SizeAt(threads), Engine.Simd).MayUseSingle;
        bool[] precisions = stage != Stage.Fill && MayBeSingle(plan.Threads[^1]) ? plan.ForcesDouble : plan.ForcesDouble[..1];
        Case[] baseline = kind == ScalingKind.Strong && size <= plan.BaselineLimit ? [new(equation, size, Engine.Serial, 1, false)] : [];
        return precisions.Select(forcesDouble => new Series(
            kind,
            stage,
            forcesDouble,
            [
                .. forcesDouble == precisions[0] ? baseline : [],
                .. plan.Threads.Select(
                    threads => new Case(equation, SizeAt(threads), Engine.Simd, threads, forcesDouble && MayBeSingle(threads))),
            ]));
    }

    private Demand DemandOf(int unknowns, Engine engine) =>
        options.SolverFor(new(unknowns), (options with { Engine = engine, Solver = MatrixSolver.Dense }).ToExecution()).DemandOf(unknowns);

    /// <summary>With room for one matrix only, the solver makes no single-precision copy.</summary>
    private SolverOptions OptionsFor(Case planned) => options with
    {
        Engine = planned.Engine,
        Solver = planned.Engine == Engine.Serial ? MatrixSolver.Dense : options.Solver,
        Threads = planned.Threads,
        MemoryLimit = planned.ForcesDouble
            ? Math.Min(options.ToExecution().AvailableMemory, (long)(1.4 * DemandOf(planned.Unknowns, planned.Engine).Bytes))
            : options.MemoryLimit,
    };

    /// <summary>
    /// Other work on the machine can only lower a reading, so a peak is the best yet seen on as many threads or fewer. Threads beyond
    /// the processors add nothing. Other processes are taken to be like this one.
    /// </summary>
    private void MeasurePeaks()
    {
        PeakRate best = new(0, 0, 0);
        foreach (int threads in plan.Threads)
        {
            int useful = Math.Min(threads, Environment.ProcessorCount);
            Execution execution = Execution.Tuned(useful) with { Cancellation = options.CancellationToken };
            int runs = best.Threads < useful ? PeakRuns : 0;
            PeakRate before = peaks.GetValueOrDefault(threads, best);
            peaks[threads] = best = new(
                threads,
                Math.Max(Math.Max(best.Double, before.Double), Processes * FmaPeak.Measure<double>(execution, runs)),
                Math.Max(Math.Max(best.Single, before.Single), Processes * FmaPeak.Measure<float>(execution, runs)));
        }
    }

    private ScalingRow RowOf(Series series, Case planned)
    {
        Stage stage = series.Stage;
        Trial trial = trials[planned];
        bool isBaseline = planned.Engine == Engine.Serial;
        Case single = series.Cases.First(other => other.Engine == Engine.Simd);
        double seconds = trial[stage].Median, work = Math.Pow((double)planned.Unknowns / single.Unknowns, Exponent(stage));
        bool isSingle = trial.IsSingle && stage != Stage.Fill;
        PeakRate peak = peaks[planned.Threads];
        return new(series.Kind, planned.Equation, stage, planned.Engine, planned.Unknowns, planned.Threads, trial[stage])
        {
            Solver = trial.Solver,
            IsSingle = isSingle,
            ForcesDouble = series.ForcesDouble,
            SpeedUp = isBaseline ? null : work * trials[single][stage].Median / seconds,
            OverBaseline =
                trials.GetValueOrDefault(new(planned.Equation, planned.Unknowns, Engine.Serial, 1, false))?[stage].Median / seconds,

            // An LU has n³/3 complex multiply-adds.
            Operations = stage switch
            {
                _ when trial.Solver == CompressedSolver.Word => null,
                Stage.Fill => FillOperations(planned),
                Stage.Lu => DemandOf(planned.Unknowns, planned.Engine).FlopsPerProduct * Math.Pow(planned.Unknowns, 3) / 3,
                _ => null,
            },
            Peak = (isSingle ? peak.Single : peak.Double) / (isBaseline ? Processes : 1),
        };
    }

    private double FillOperations(Case planned) => fillOperations.TryGetValue((planned.Equation, planned.Unknowns), out double known)
        ? known
        : fillOperations[(planned.Equation, planned.Unknowns)] =
            Trial.FillOperations(Trial.SystemOf(planned.Equation, planned.Unknowns).Fill);

    private sealed record Case(DipoleEquation Equation, int Unknowns, Engine Engine, int Threads, bool ForcesDouble);

    private sealed record Series(ScalingKind Kind, Stage Stage, bool ForcesDouble, Case[] Cases);
}
