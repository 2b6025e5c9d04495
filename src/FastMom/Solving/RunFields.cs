using FastMom.Fields;

namespace FastMom;

/// <summary>Results that no card asks for, and that cost time.</summary>
[Flags]
internal enum RunExtras
{
    None = 0,

    /// <summary>The port matrices of the segments that have sources.</summary>
    Ports = 1,

    /// <summary>The strongest direction of the whole sphere.</summary>
    Peak = 2,

    /// <summary>The power gain averaged over the whole sphere or sky.</summary>
    AverageGain = 4,

    /// <summary>The two cuts through the strongest direction.</summary>
    Cuts = 8,
}

/// <summary>Computes the fields that are asked of one solution, and holds them with their warnings in the order of asking.</summary>
internal sealed class RunFields(Solution solution)
{
    /// <summary>The grid or the line of each near field.</summary>
    private readonly List<object> places = [];

    public ImmutableArray<Pattern> Patterns { get; private set; } = [];

    public ImmutableArray<ImmutableArray<GroundWavePoint>> GroundWaves { get; private set; } = [];

    public ImmutableArray<ImmutableArray<NearFieldPoint>> NearFields { get; private set; } = [];

    public ImmutableArray<Warning> Warnings { get; private set; } = solution.Warnings;

    /// <summary>The pattern of the strongest direction alone.</summary>
    public Pattern? Peak { get; private set; }

    /// <summary>The power gain averaged over the sphere, or over the sky above a ground.</summary>
    public double? AverageGain { get; private set; }

    public PatternCuts? Cuts { get; private set; }

    public void Add(PatternRequest request)
    {
        Patterns = Patterns.Add(solution.Pattern(request));
        Warnings = Warnings.AddRange(Patterns[^1].Warnings);
    }

    public void Add(GroundWaveRequest request) => GroundWaves = GroundWaves.Add(AtLine(request.Origin.Line, () => solution.GroundWave(request)));

    public void Add(PointGrid grid, int line) => AddNearField(grid, grid.Points, line);

    public void Add(FieldLine path, int line) => AddNearField(path, path.Points, line);

    public void Add(RunExtras extras, Cliff cliff)
    {
        Peak = extras.HasFlag(RunExtras.Peak) && solution.Power.Input > 0 ? solution.Peak(cliff) : null;
        AverageGain = extras.HasFlag(RunExtras.AverageGain) ? solution.AverageGain(cliff) : null;
        Cuts = extras.HasFlag(RunExtras.Cuts) ? PatternCuts.Through(solution, Peak ?? solution.Peak(cliff), pointsPerDegree: 1) : null;
        Warnings = Warnings.AddRange(Peak?.Warnings ?? []);
    }

    /// <summary>Why near fields over a ground that is perfect for the currents and real for the pattern deserve doubt, or null.</summary>
    public static Warning? NearFieldDoubt(Ground ground, int line = 0) => ground switch
    {
        { Kind: GroundKind.PerfectForCurrents } =>
            "the near field is that over the real soil, but of currents solved over perfect ground (GN 3), so it is rough close to low wires; "
                + "use Sommerfeld ground (GN 2) for both",
        { Kind: GroundKind.Perfect, SecondMedium: not null } =>
            "the near field is that over perfect ground, since a second medium acts on patterns only, and far out it is too strong; "
                + "give the soil on GN 2 or GN 3",
        _ => null,
    } is string doubt ? new("near-field-ground", doubt, line) : null;

    /// <summary>Gives a refusal the line of the card that asked for a field.</summary>
    private static TField AtLine<TField>(int line, Func<TField> compute)
    {
        try
        {
            return compute();
        }
        catch (InputException refusal) when (refusal.Line == 0)
        {
            throw new InputException(refusal.Message, line);
        }
    }

    private void AddNearField(object place, Func<ImmutableArray<Point3>> points, int line)
    {
        // Decks often ask for E and H on the same points, and one evaluation gives both.
        int twin = places.IndexOf(place);
        NearFields = NearFields.Add(twin >= 0 ? NearFields[twin] : NearField(points(), line));
        places.Add(place);
    }

    private ImmutableArray<NearFieldPoint> NearField(ImmutableArray<Point3> all, int line)
    {
        if (NearFields.IsEmpty && NearFieldDoubt(solution.Antenna.Ground, line) is { } doubt)
        {
            Warnings = Warnings.Add(doubt);
        }

        ImmutableArray<Point3> points = solution.Antenna is { Ground.HasSoil: true, IsBuried: false } ? all.RemoveAll(point => point.Z < 0) : all;
        if (points.Length < all.Length)
        {
            Warnings = Warnings.Add(Warning.Of(
                "points-in-ground", $"{all.Length - points.Length} near-field points lie in the ground and are left out; start at z = 0", line));
        }

        return AtLine(line, () => solution.NearField(points));
    }
}
