using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FastMom.Native;

/// <summary>The values of FASTMOM_FIELD_KIND.</summary>
internal enum FieldKind
{
    Gain,
    CrossSection,
    NearField,
    GroundWave,
}

/// <summary>A <c>fastmom_pattern</c>.</summary>
internal sealed class PatternHandle(Pattern pattern) : Readable
{
    /// <summary>They are computed at once, because they need the means of the call, which may be cancelled later.</summary>
    private readonly double? frontToBack = pattern.FrontToBackDb, frontToRear = pattern.FrontToRearDb;

    public override string Kind => "fastmom_pattern";

    protected override int Count => pattern.Count;

    private double? WholeAverage { get; init; }

    private ImmutableArray<Warning> Doubts { get; init; } = pattern.Warnings;

    /// <summary>The strongest direction alone, with the doubts on the search and on what its gain refers to.</summary>
    public static PatternHandle OfPeak(Solution solution, Cliff cliff, bool withAverage)
    {
        Pattern peak = solution.Peak(cliff);
        return new(peak)
        {
            WholeAverage = withAverage ? solution.AverageGain(cliff) : null,
            Doubts = peak.Warnings.AddRange(solution.Pattern(peak.Request).Warnings),
        };
    }

    public override IEnumerable<Warning> Warnings(int run) => Doubts;

    protected override double[]? Read(int run, Quantity quantity) => quantity switch
    {
        Quantity.Directions => Table(point => new Pair<double>(point.Theta, point.Phi)),
        Quantity.Gains => pattern.GainsDb(),
        Quantity.PolarizedGains => Table(point => new Pair<double>(point.VerticalDb, point.HorizontalDb)),
        Quantity.FarFields => Table(point => new Pair<Complex>(point.ETheta, point.EPhi)),
        Quantity.Ellipses => Table(point => new Pair<double>(point.Sense == PolarizationSense.Left ? -point.AxialRatio : point.AxialRatio, point.Tilt)),
        Quantity.PeakGain => [pattern.MaxGainDbi],
        Quantity.PeakDirection => [pattern.Peak.Theta, pattern.Peak.Phi],
        Quantity.FrontToBack => Optional(frontToBack),
        Quantity.FrontToRear => Optional(frontToRear),
        Quantity.AverageGain => Optional(WholeAverage ?? pattern.AverageGain),
        Quantity.Grid => pattern.Request is var (theta, phi) ? [theta.Start, theta.Step, theta.Count, phi.Start, phi.Step, phi.Count] : null,
        Quantity.FieldKind => [(double)(pattern.IsCrossSection ? FieldKind.CrossSection : FieldKind.Gain)],
        _ => throw NotHere(quantity),
    };

    private double[] Table<TRow>(Func<PatternPoint, TRow> rowOf)
        where TRow : unmanaged
    {
        double[] table = new double[Count * (Unsafe.SizeOf<TRow>() / sizeof(double))];
        Span<TRow> rows = MemoryMarshal.Cast<double, TRow>(table.AsSpan());
        for (int index = 0; index < rows.Length; index++)
        {
            rows[index] = rowOf(pattern[index]);
        }

        return table;
    }

    private readonly record struct Pair<T>(T First, T Second);
}

/// <summary>A <c>fastmom_field</c> of E and H at some points.</summary>
internal sealed class NearFieldHandle(ImmutableArray<NearFieldPoint> points, ImmutableArray<Warning> warnings) : Readable
{
    public override string Kind => "fastmom_field";

    protected override int Count => points.Length;

    public override IEnumerable<Warning> Warnings(int run) => warnings;

    protected override double[] Read(int run, Quantity quantity) => quantity switch
    {
        Quantity.Points => Flatten(points.Select(point => point.Position)),
        Quantity.Electric => Flatten(points.Select(point => point.Electric)),
        Quantity.Magnetic => Flatten(points.Select(point => point.Magnetic)),
        Quantity.FieldKind => [(double)FieldKind.NearField],
        _ => throw NotHere(quantity),
    };
}

/// <summary>A <c>fastmom_field</c> of the ground wave.</summary>
internal sealed class GroundWaveHandle(ImmutableArray<GroundWavePoint> points) : Readable
{
    public override string Kind => "fastmom_field";

    protected override int Count => points.Length;

    protected override double[] Read(int run, Quantity quantity) => quantity switch
    {
        Quantity.Points => Flatten(points.Select(point => new CylinderPoint(point.Distance, point.Phi, point.Height))),
        Quantity.Electric => Flatten(points.Select(point => new FieldVector(point.ETheta, point.EPhi, point.ERadial))),
        Quantity.FieldKind => [(double)FieldKind.GroundWave],
        _ => throw NotHere(quantity),
    };
}
