using System.Runtime.InteropServices;

namespace FastMom.Native;

/// <summary>The quantities of <c>fastmom_get</c>.</summary>
internal enum Quantity
{
    Count = 1,

    Frequency = 10,
    Impedance,
    SourceVoltages,
    SourceCurrents,
    SourceSegments,
    Currents,
    Charges,
    SegmentEnds,
    Power,
    Condition,
    PatternCount,
    Unknowns,
    Seconds,
    FillOperations,
    SolveOperations,
    PowerBalance,
    Solver,
    SolverBytes,
    SolverResidual,
    Interpolation,
    ErrorEstimate = 40,
    StudyStatus,
    ObservedOrder,
    PeakGain,
    PeakGainError,
    Nec2Impedance,
    LevelSegments,
    LevelUnknowns,
    LevelImpedances,
    SourceErrorEstimates,
    SourceImpedances,

    ZMatrix = 60,
    YMatrix,
    SMatrix,

    Directions = 80,
    Gains,
    PolarizedGains,
    FarFields,
    Ellipses,
    PeakDirection,
    FrontToBack,
    AverageGain,
    FrontToRear,
}

/// <summary>An immutable object that numbers and warnings can be read from.</summary>
internal abstract class Readable : IHandled
{
    public abstract string Kind { get; }

    /// <summary>What FASTMOM_COUNT gives.</summary>
    protected abstract int Count { get; }

    protected virtual int Runs => 1;

    public static Readable Of(nint handle) => Handles.Find<Readable>(handle, "deck, result, study, ports or pattern");

    public int RunIndex(nuint run) => Boundary.Index(run, Runs, "run");

    public double[] Get(int run, Quantity quantity) => quantity == Quantity.Count
        ? [Count]
        : Read(run, quantity) ?? throw new CallException(Status.NoValue, $"this {Kind} has no value of {quantity}{Remedy(quantity)}");

    public abstract IEnumerable<Warning> Warnings(int run);

    protected static double[] Flatten(IEnumerable<Complex> values) =>
        MemoryMarshal.Cast<Complex, double>(values.ToArray().AsSpan()).ToArray();

    protected static void RequireToleranceMet(IEnumerable<Warning> warnings)
    {
        if (warnings.FirstOrDefault(warning => warning.Code == StructureStudy.ToleranceNotMet) is { } missed)
        {
            throw new CallException(Status.NotConverged, $"{missed.Message}");
        }
    }

    /// <summary>A source without an estimate may be wrong by any amount.</summary>
    protected static double[] Estimates(ImmutableArray<PortResult> sources) =>
        [.. sources.Select(source => source.ErrorEstimate ?? double.PositiveInfinity)];

    protected static double StatusCode(ConvergenceStatus status) => status switch
    {
        ConvergenceStatus.Converged => 0,
        ConvergenceStatus.Diverges => 1,
        ConvergenceStatus.Cancelled => 3,
        _ => 2,
    };

    protected static double[]? Optional(double? value) => value is double known ? [known] : null;

    /// <summary>The values, or null where this kind of object may have them and this one does not.</summary>
    protected abstract double[]? Read(int run, Quantity quantity);

    protected double[]? ReadCost(SolveCost cost, Quantity quantity) => quantity switch
    {
        Quantity.Unknowns => [cost.Unknowns],
        Quantity.Seconds => [cost.FillTime.TotalSeconds, cost.SolveTime.TotalSeconds],
        Quantity.FillOperations => Flatten(cost.FillOperations),
        Quantity.SolveOperations => Flatten(cost.SolveOperations),
        Quantity.Solver => cost.Solver is { } solver ? [Array.IndexOf(["dense", "symmetric", "toeplitz", "compressed"], solver.Name)] : null,
        Quantity.SolverBytes => Optional(cost.Solver?.Bytes),
        Quantity.SolverResidual => cost.Solver is { Residual: double residual, ErrorEstimate: double error } ? [residual, error] : null,
        _ => throw NotHere(quantity),
    };

    protected CallException NotHere(Quantity quantity) => new(Status.BadArgument, $"this {Kind} has no quantity {quantity}");

    private static double[]? Flatten(OperationCounts? counts) =>
        counts is { } c ? [c.Additions, c.Multiplications, c.Divisions, c.Roots, c.Sines, c.Logarithms] : null;

    private static string Remedy(Quantity quantity) =>
        quantity is Quantity.FillOperations or Quantity.SolveOperations ? "; solve with FASTMOM_SET_COUNT_OPERATIONS" : "";
}
