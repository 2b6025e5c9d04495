using FastMom.Formats;

namespace FastMom.Native;

/// <summary>A <c>fastmom_deck</c>.</summary>
internal sealed class DeckHandle(Deck deck) : Readable, ISettable
{
    private readonly Lock gate = new();
    private double? tolerance;
    private bool trueCurves;

    public override string Kind => "fastmom_deck";

    protected override int Count => deck.Runs.Length;

    protected override int Runs => Count;

    /// <summary>The deck with its settings as they are now.</summary>
    public static Deck DeckOf(nint handle) => Handles.Find<DeckHandle>(handle, "fastmom_deck").Snapshot();

    public void Set(SettingValue value)
    {
        lock (gate)
        {
            (tolerance, trueCurves) = value.Setting switch
            {
                Setting.Tolerance => (value.Tolerance, trueCurves),
                Setting.TrueCurves => (tolerance, value.Flag),
                _ => throw value.NotOf(this),
            };
        }
    }

    public override IEnumerable<Warning> Warnings(int run) => deck.Warnings;

    protected override double[] Read(int run, Quantity quantity) =>
        quantity == Quantity.Frequency ? [deck.Runs[run].Frequency.Megahertz] : throw NotHere(quantity);

    private Deck Snapshot()
    {
        lock (gate)
        {
            return deck.Refined(tolerance, trueCurves);
        }
    }
}

/// <summary>One run of a result, with the patterns that a deck asked of it.</summary>
internal sealed record SolvedRun(Solution Solution, ImmutableArray<PatternHandle> Patterns, ImmutableArray<Warning> Warnings)
{
    public SolvedRun(Solution solution)
        : this(solution, [], solution.Warnings)
    {
    }
}

/// <summary>A <c>fastmom_result</c> of a model or a deck.</summary>
internal sealed class ResultHandle : Readable
{
    private readonly SolvedRun[] runs;

    public ResultHandle(IEnumerable<SolvedRun> solved)
    {
        runs = [.. solved];
        foreach (SolvedRun run in runs)
        {
            // Fields are computed later, when the host's callback and its context may be gone.
            run.Solution.Execution = run.Solution.Execution with { Progress = null, Cancellation = default, Workspace = null };
        }
    }

    public override string Kind => "fastmom_result";

    protected override int Count => runs.Length;

    protected override int Runs => Count;

    public static SolvedRun RunOf(nint handle, nuint run)
    {
        ResultHandle result = Handles.Find<ResultHandle>(handle, "fastmom_result of a model or a deck");
        return result.runs[result.RunIndex(run)];
    }

    /// <summary>Fails the call that made the result where a run missed its tolerance, so that a host cannot overlook it.</summary>
    public void RequireConverged() => RequireToleranceMet(runs.SelectMany(run => run.Warnings));

    public override IEnumerable<Warning> Warnings(int run) => runs[run].Warnings;

    protected override double[]? Read(int run, Quantity quantity)
    {
        Solution solution = runs[run].Solution;
        return quantity switch
        {
            Quantity.Frequency => [solution.Frequency.Megahertz],
            >= Quantity.Impedance and <= Quantity.SourceSegments when solution.Sources.IsEmpty => null,
            Quantity.Impedance => Flatten(solution.Sources.Select(source => source.Impedance)),
            Quantity.SourceVoltages => Flatten(solution.Sources.Select(source => source.Voltage)),
            Quantity.SourceCurrents => Flatten(solution.Sources.Select(source => source.Current)),
            Quantity.SourceSegments => [.. solution.Sources.Select(source => (double)source.Segment)],
            Quantity.Currents => Flatten(solution.Segments.Select(segment => segment.Current)),
            Quantity.Charges => Flatten(solution.Segments.Select(segment => segment.Charge)),
            Quantity.SegmentEnds =>
                [.. solution.Segments.SelectMany(s => new[] { s.Start.X, s.Start.Y, s.Start.Z, s.End.X, s.End.Y, s.End.Z })],
            Quantity.Power => [solution.Power.Input, solution.Power.Radiated, solution.Power.StructureLoss, solution.Power.NetworkLoss],
            Quantity.PowerBalance => Optional(solution.Power.Balance),
            Quantity.Interpolation => solution.Interpolation is { } fit ? [fit.ErrorEstimate, fit.CheckedError, fit.Samples] : null,
            Quantity.SourceErrorEstimates => solution.Convergence is null || solution.Sources.IsEmpty ? null : Estimates(solution.Sources),
            Quantity.StudyStatus => solution.Convergence is ConvergenceStatus status ? [StatusCode(status)] : null,
            Quantity.Condition => [solution.Condition],
            Quantity.PatternCount => [runs[run].Patterns.Length],
            _ => ReadCost(solution.Cost, quantity),
        };
    }
}

/// <summary>A <c>fastmom_result</c> of a dipole.</summary>
internal sealed class DipoleResultHandle(DipoleSolution solution) : Readable
{
    public override string Kind => "fastmom_result of a dipole";

    public DipoleSolution Solution => solution;

    protected override int Count => 1;

    public override IEnumerable<Warning> Warnings(int run) => solution.Warnings;

    protected override double[]? Read(int run, Quantity quantity) => quantity switch
    {
        Quantity.Impedance => Flatten([solution.Impedance]),
        Quantity.SourceCurrents => Flatten([solution.InputCurrent]),
        _ => ReadCost(solution.Cost, quantity),
    };
}

/// <summary>A <c>fastmom_study</c>.</summary>
internal sealed class StudyHandle(ConvergenceStudy study) : Readable
{
    public override string Kind => "fastmom_study";

    protected override int Count => study.Levels.Length;

    /// <summary>Fails the call that made the study unless it converged, so that a host cannot overlook it.</summary>
    public void RequireConverged()
    {
        if (study.Status != ConvergenceStatus.Converged)
        {
            throw new CallException(Status.NotConverged, $"{study.Reason}");
        }
    }

    public override IEnumerable<Warning> Warnings(int run) => study.Warnings;

    protected override double[]? Read(int run, Quantity quantity) => quantity switch
    {
        Quantity.Impedance => Flatten([study.Impedance]),
        Quantity.ErrorEstimate => Optional(study.ErrorEstimate),
        Quantity.StudyStatus => [StatusCode(study.Status)],
        Quantity.SourceErrorEstimates => study.Sources.IsEmpty ? null : Estimates(study.Sources),
        Quantity.SourceImpedances => study.Sources.IsEmpty ? null : Flatten(study.Sources.Select(source => source.Impedance)),
        Quantity.ObservedOrder => Optional(study.ObservedOrder),
        Quantity.PeakGain => Optional(study.PeakGain),
        Quantity.PeakGainError => Optional(study.PeakGainErrorEstimate),
        Quantity.Nec2Impedance => study.Nec2Impedance is Complex impedance ? Flatten([impedance]) : null,
        Quantity.LevelSegments => [.. study.Levels.Select(level => (double)level.Segments)],
        Quantity.LevelUnknowns => [.. study.Levels.Select(level => (double)level.Cost.Unknowns)],
        Quantity.LevelImpedances => Flatten(study.Levels.Select(level => level.Impedance)),
        Quantity.Unknowns => throw NotHere(quantity),
        _ => ReadCost(study.Levels.Select(level => level.Cost).Aggregate((before, next) => before.Then(next)), quantity),
    };
}

/// <summary>A <c>fastmom_ports</c>.</summary>
internal sealed class PortsHandle(PortMatrices ports, double referenceImpedance, ImmutableArray<Warning> warnings) : Readable
{
    public override string Kind => "fastmom_ports";

    protected override int Count => ports.Segments.Length;

    public void RequireConverged() => RequireToleranceMet(warnings);

    public override IEnumerable<Warning> Warnings(int run) => warnings;

    protected override double[] Read(int run, Quantity quantity)
    {
        Complex[,] matrix = quantity switch
        {
            Quantity.ZMatrix => ports.Impedance(),
            Quantity.YMatrix => ports.Admittance(),
            Quantity.SMatrix => ports.Scattering(referenceImpedance),
            _ => throw NotHere(quantity),
        };
        return Flatten(Enumerable.Range(0, matrix.Length).Select(index => matrix[index / Count, index % Count]));
    }
}

/// <summary>A <c>fastmom_pattern</c>.</summary>
internal sealed class PatternHandle(Pattern pattern) : Readable
{
    /// <summary>They are computed at once, because they need the means of the solve, which may be cancelled later.</summary>
    private readonly double? frontToBack = pattern.FrontToBackDb, frontToRear = pattern.FrontToRearDb;

    public override string Kind => "fastmom_pattern";

    protected override int Count => pattern.Count;

    public override IEnumerable<Warning> Warnings(int run) => pattern.Warnings;

    protected override double[]? Read(int run, Quantity quantity) => quantity switch
    {
        Quantity.Directions => Pairs(point => (point.Theta, point.Phi)),
        Quantity.Gains => [.. pattern.Select(point => point.TotalDb)],
        Quantity.PolarizedGains => Pairs(point => (point.VerticalDb, point.HorizontalDb)),
        Quantity.FarFields => Flatten(pattern.SelectMany(point => new[] { point.ETheta, point.EPhi })),
        Quantity.Ellipses => Pairs(point => (point.Sense == PolarizationSense.Left ? -point.AxialRatio : point.AxialRatio, point.Tilt)),
        Quantity.PeakGain => [pattern.MaxGainDbi],
        Quantity.PeakDirection => [pattern.Peak.Theta, pattern.Peak.Phi],
        Quantity.FrontToBack => Optional(frontToBack),
        Quantity.FrontToRear => Optional(frontToRear),
        Quantity.AverageGain => Optional(pattern.AverageGain),
        _ => throw NotHere(quantity),
    };

    private double[] Pairs(Func<PatternPoint, (double, double)> pair)
    {
        double[] values = new double[2 * Count];
        for (int i = 0; i < Count; i++)
        {
            (values[2 * i], values[(2 * i) + 1]) = pair(pattern[i]);
        }

        return values;
    }
}
