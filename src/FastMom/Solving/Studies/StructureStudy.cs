using FastMom.Fields;
using FastMom.Formulations.Refined;

namespace FastMom;

/// <summary>
/// The results of one job on finer and finer meshes. It ends when all that it follows is within the job's tolerance: the impedance of
/// every source, the port matrices that are asked for, and where there is no source, the currents.
/// </summary>
internal sealed class StructureStudy
{
    public const string ToleranceNotMet = "tolerance-not-met";

    /// <summary>
    /// Times the condition number, the share of Pocklington's impedance that rounding may change: on a small loop the charge terms
    /// must cancel. Hallén's condition number grows with the grading instead, which costs no digits.
    /// </summary>
    private const double Rounding = 2e-16;

    private readonly double tolerance;
    private readonly List<ConvergenceLevel> levels = [];
    private readonly List<double> gainChanges = [];

    /// <summary>One for each source, in their order, and then the others.</summary>
    private Trend[] trends = [];

    private Solution last = null!;
    private bool wasWithinTolerance;

    public StructureStudy(SolveJob job)
    {
        (Job, tolerance) = (job, job.Method.Tolerance!.Value);
        RefinedMesh.RequireLevel(job.Method.Refinement ?? 0);
    }

    public SolveJob Job { get; }

    /// <summary>The cliff with which to follow the peak gain too, or null to leave the gain alone.</summary>
    public Cliff? FollowsGain { get; init; }

    /// <summary>Null until it has ended.</summary>
    public ConvergenceStatus? Status { get; private set; }

    /// <summary>Why it ended short of the tolerance, or null.</summary>
    public string? Reason { get; private set; }

    /// <summary>The refinement of each finished level.</summary>
    public List<int> Refinements { get; } = [];

    public bool HasFirstImpedance => last.Sources[0].HasImpedance;

    private bool IsWithinTolerance => Array.TrueForAll(trends, trend => trend.IsWithin(tolerance));

    private double? GainEstimate => Trend.EstimateFrom(gainChanges, PeakSearch.Resolution);

    private ImmutableArray<PortResult> Sources =>
        [.. last.Sources.Select((source, index) => source with { ErrorEstimate = source.HasImpedance ? trends[index].FinalEstimate : null })];

    /// <summary>A solution's own warnings, and those on what a method's tolerance leaves out.</summary>
    public static ImmutableArray<Warning> WarningsOn(Solution solution, Method method) =>
        !method.TrueCurves && PolygonCheck.Find(solution.Antenna, method.Tolerance!.Value, Magnification(solution)) is { } polygon
            ? solution.Warnings.Add(polygon)
            : solution.Warnings;

    public Method At(int level) => Job.Method with { Refinement = level, Tolerance = null };

    public void Record(Solution solution, int elements)
    {
        int level = solution.Method.Refinement!.Value;
        double noise = solution.Method.Formulation == Formulation.Hallen
            ? Method.FinestTolerance
            : Math.Max(Method.FinestTolerance, solution.Cost.Solver?.ErrorEstimate ?? (Rounding * solution.Condition));
        double? gain = FollowGain(solution);
        Complex[][] followed = [.. Followed(solution)];
        trends = levels.Count == 0 ? Array.ConvertAll(followed, _ => new Trend()) : trends;

        // Several levels may share a coarse element that is within their allowance, and then no change shows its error.
        double unseen = Grading.Allowance(level - 1) * Math.Max(1, Magnification(solution));
        for (int index = 0; index < trends.Length; index++)
        {
            trends[index].Add(followed[index], noise, unseen);
        }

        last = solution;
        Refinements.Add(level);
        levels.Add(new(elements, followed[0][0], trends[0].Change, solution.Cost) { PeakGain = gain, ErrorEstimate = trends[0].Estimate });

        // The gain may settle later than the impedance. It gets one more level in which to earn an estimate.
        if (IsWithinTolerance && (gain is null || GainEstimate is not null || wasWithinTolerance))
        {
            Status = ConvergenceStatus.Converged;
        }

        wasWithinTolerance = IsWithinTolerance;
    }

    public void FallShort(string why) =>
        (Status, Reason) = IsWithinTolerance ? (ConvergenceStatus.Converged, null) : (ConvergenceStatus.LimitReached, Laggard() + why);

    public void Cancel() =>
        (Status, Reason) = (ConvergenceStatus.Cancelled, FormattableString.Invariant($"it was stopped after level {Refinements[^1]}"));

    public void RunOutOfLevels(int lastLevel)
    {
        if (lastLevel < RefinedMesh.MaxLevel || Array.TrueForAll(trends, trend => trend.FinalEstimate is not null))
        {
            FallShort(FormattableString.Invariant($"level {lastLevel} is the last; ask for a looser tolerance"));
            return;
        }

        Status = ConvergenceStatus.Diverges;
        Reason = $"{Laggard()}the {(last.Sources.IsEmpty ? "current" : "impedance")} does not settle; look for wire ends that touch another "
            + "wire or the ground without joining it, or loops far smaller than the wavelength";
    }

    /// <summary>The solution on the last mesh, with its estimates and the cost of all levels.</summary>
    public Solution Solution()
    {
        (last.Sources, last.Convergence) = (Sources, Status);
        last.Method = Job.Method with { Refinement = Refinements[^1], OwnPortsOnly = false };
        last.Cost = levels.Select(level => level.Cost).Aggregate((before, next) => before.Then(next));
        last.Warnings = Warnings();
        if (Status != ConvergenceStatus.Converged)
        {
            last.Warnings = last.Warnings.Add(Warning.Of(ToleranceNotMet, $"the tolerance of {tolerance} was not met: {Reason}"));
        }

        return last;
    }

    public ConvergenceStudy Result(Complex? nec2Impedance) => new()
    {
        Status = Status!.Value,
        Reason = Reason,
        Tolerance = tolerance,
        Levels = [.. levels],
        Impedance = levels[^1].Impedance,
        ErrorEstimate = trends[0].FinalEstimate,
        Sources = Sources,
        ObservedOrder = levels is [.., { Change: > 0 and double before } coarse, { Change: double change } fine]
            && change > Method.FinestTolerance * fine.Impedance.Magnitude
                ? Math.Log(before / change) / Math.Log((double)fine.Cost.Unknowns / coarse.Cost.Unknowns)
                : null,
        PeakGain = levels[^1].PeakGain,
        PeakGainErrorEstimate = GainEstimate,
        Nec2Impedance = nec2Impedance,
        TrueCurves = Job.Antenna.HasCurves ? Job.Method.TrueCurves : null,
        Warnings = Warnings(),
    };

    private static IEnumerable<Complex[]> Followed(Solution solution)
    {
        foreach (PortResult source in solution.Sources)
        {
            yield return [source.HasImpedance ? source.Impedance : 0];
        }

        if (!solution.Sources.Any(source => source.HasImpedance) || solution.Antenna.HasIncidentField)
        {
            yield return [.. solution.Segments.Select(segment => segment.Current)];
        }

        foreach (PortMatrices ports in solution.PortSets.Where(ports => ports.Segments.Length > 1))
        {
            yield return [.. ports.Admittance().Cast<Complex>()];
        }
    }

    /// <summary>
    /// How many times the reactances that cancel within the antenna exceed what its sources see. An element's error is a share of its
    /// own reactance, which is about kη/π a metre, so whatever tunes a loop to resonance magnifies that error by about its Q.
    /// </summary>
    public static double Magnification(Solution solution)
    {
        MeshCurrent current = solution.Current;
        double squares = current.Pieces.Zip(current.Shapes, (piece, shape) => piece.Length * Math.Pow(shape.Value.Magnitude, 2)).Sum();
        double stored = FreeSpace.Impedance / Math.PI * current.Wavenumber * squares;
        double seen = solution.Sources.Sum(source => source.Voltage.Magnitude * source.Current.Magnitude);
        return seen > 0 && !solution.Antenna.HasIncidentField ? stored / seen : 0;
    }

    private double? FollowGain(Solution solution)
    {
        double? gain = FollowsGain is Cliff cliff && !solution.Antenna.HasIncidentField ? solution.ResolvedPeakGain(cliff) : null;
        bool isResolved = !solution.Warnings.Any(warning => warning.Code == ResultCheck.UnresolvedResistance);
        if (isResolved && gain - levels.LastOrDefault()?.PeakGain is double change)
        {
            gainChanges.Add(Math.Abs(change));
        }
        else
        {
            gainChanges.Clear();
        }

        return gain;
    }

    /// <summary>Names what keeps the study from ending, unless that is its first result.</summary>
    private string Laggard()
    {
        int index = Array.FindIndex(trends, trend => !trend.IsWithin(tolerance));
        return index <= 0 ? ""
            : index < last.Sources.Length ? FormattableString.Invariant($"for the source on segment {last.Sources[index].Segment}, ")
            : "for the ports and currents, ";
    }

    private ImmutableArray<Warning> Warnings() => WarningsOn(last, Job.Method);
}
