using FastMom.Formats;
using FastMom.Formats.Reading;

namespace FastMom.Native;

/// <summary>One run of a result, with the fields that a deck asked of it.</summary>
internal sealed record SolvedRun(Solution Solution, DeckRun Asked)
{
    public ImmutableArray<Warning> Warnings { get; private init; } = Solution.Warnings;

    public ImmutableArray<(FieldRequest Request, Readable Field)> Fields { get; private init; } = [];

    public ImmutableArray<PatternHandle> Patterns => [.. Fields.Select(asked => asked.Field).OfType<PatternHandle>()];

    public static SolvedRun Of(RunResult result)
    {
        ImmutableArray<FieldRequest> requests = result.Run.Requests;
        return new(result.Solution, result.Run)
        {
            Warnings = result.Warnings,
            Fields = requests.IsEmpty ? [] :
            [
                .. Pair<PatternCard>(result.Patterns.Select(pattern => new PatternHandle(pattern))),
                .. Pair<NearFieldCard>(result.NearFields.Select(table => new NearFieldHandle(table.Points, []))),
                .. Pair<GroundWaveCard>(result.GroundWaves.Select(points => new GroundWaveHandle(points))),
            ],
        };

        IEnumerable<(FieldRequest, Readable)> Pair<TCard>(IEnumerable<Readable> fields) => requests.Where(card => card is TCard).Zip(fields);
    }

    /// <summary>The cliff of the deck or the model, unless another is asked for.</summary>
    public Cliff CliffOr(Cliff asked) => asked == Cliff.None ? Asked.Cliff : asked;
}

/// <summary>A <c>fastmom_result</c> of a model or a deck.</summary>
internal sealed class ResultHandle : Readable, ISubject
{
    private readonly SolvedRun[] runs;
    private readonly ImmutableArray<Warning> ofCards;

    public ResultHandle(IEnumerable<SolvedRun> solved, ImmutableArray<Warning> ofCards)
    {
        (runs, this.ofCards) = ([.. solved], ofCards);
        foreach (SolvedRun run in runs)
        {
            // Fields are computed later, when the options may be gone.
            run.Solution.Execution = run.Solution.Execution with { Progress = null, Cancellation = default, Workspace = null };
        }
    }

    public override string Kind => "fastmom_result";

    public IReadOnlyList<SolvedRun> Solved => runs;

    /// <summary>Each different field that the cards asked for, over the runs that have it.</summary>
    public Series[] DeckFields => field ??=
    [
        .. from run in runs
           from asked in run.Fields.DistinctBy(asked => asked.Request with { PrintedAt = 0 })
           group (run.Solution, asked.Field) by (asked.Request with { PrintedAt = 0 }, asked.Field.Get(0, Quantity.Count)[0]) into alike
           select new Series([.. alike], []),
    ];

    protected override int Count => runs.Length;

    protected override int Runs => Count;

    public static new ResultHandle Of(nint handle) => Handles.Find<ResultHandle>(handle, "fastmom_result of a model or a deck");

    public static SolvedRun RunOf(nint handle, nuint run)
    {
        ResultHandle result = Of(handle);
        return result.runs[result.RunIndex(run)];
    }

    public static ResultHandle Solve(Deck deck, SolverOptions options)
    {
        var solved = new List<SolvedRun>(deck.Runs.Length);
        deck.Stream(
            result =>
            {
                var run = SolvedRun.Of(result);
                return () => solved.Add(run);
            },
            options, RunExtras.None);
        return new(solved, deck.Warnings);
    }

    public ResultHandle Select(nuint[] chosen) => new(chosen.Select(run => runs[RunIndex(run)]), ofCards);

    public Deck At(Frequency[] frequencies) => frequencies.Length == 0
        ? Deck.Of([.. runs.Select(run => run.Asked.At(run.Solution.Frequency))], ofCards)
        : throw new CallException(Status.BadArgument, $"a result keeps its own frequencies; give none");

    public override IEnumerable<Warning> Warnings(int run) => ofCards.AddRange(runs[run].Warnings);

    public override IEnumerable<Warning> AllWarnings() => ofCards.Concat(Summarise(run => runs[run].Solution, run => runs[run].Warnings));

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
            Quantity.SegmentEnds or Quantity.SegmentTags => GeometryHandle.Read(solution.Mesh, quantity),
            Quantity.SameWires => [run > 0 && solution.Antenna.HasSameMesh(runs[run - 1].Solution.Antenna) ? 1 : 0],
            Quantity.Power => [solution.Power.Input, solution.Power.Radiated, solution.Power.StructureLoss, solution.Power.NetworkLoss],
            Quantity.PowerBalance => Optional(solution.Power.Balance),
            Quantity.SoilLoss => Optional(solution.Power.SoilLoss),
            Quantity.Interpolation => solution.Interpolation is { } fit ? [fit.ErrorEstimate, fit.CheckedError, fit.Samples] : null,
            Quantity.SourceErrorEstimates => solution.Convergence is null || solution.Sources.IsEmpty ? null : Estimates(solution.Sources),
            Quantity.StudyStatus => solution.Convergence is ConvergenceStatus status ? [StatusCode(status)] : null,
            Quantity.Condition => [solution.Condition],
            Quantity.PatternCount => [runs[run].Patterns.Length],
            Quantity.FieldCount => [DeckFields.Length],
            _ => ReadCost(solution.Cost, quantity),
        };
    }
}
