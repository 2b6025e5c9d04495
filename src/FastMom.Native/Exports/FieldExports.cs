using System.Runtime.InteropServices;
using FastMom.Fields;
using static FastMom.Native.Boundary;

namespace FastMom.Native.Exports;

/// <summary>Fields of what has been solved.</summary>
internal static class FieldExports
{
    private const int DirectiveGain = 1;
    private const int LinearCliff = 2;
    private const int CircularCliff = 4;
    private const int WithAverageGain = 8;

    [UnmanagedCallersOnly(EntryPoint = "fastmom_far_field")]
    public static Status FarField(
        nint result, nuint run, double theta, double thetaStep, int thetaCount,
        double phi, double phiStep, int phiCount, int flags, nint pattern) =>
        Guard(
            (result, run, theta: new Steps(theta, thetaStep, thetaCount), phi: new Steps(phi, phiStep, phiCount), flags, pattern),
            static call => Handles.Create(call.pattern, () =>
                new PatternHandle(ResultHandle.RunOf(call.result, call.run).Solution.Pattern(RequestOf(call.theta, call.phi, call.flags)))));

    [UnmanagedCallersOnly(EntryPoint = "fastmom_deck_pattern")]
    public static Status DeckPattern(nint result, nuint run, nuint index, nint pattern) =>
        Guard((result, run, index, pattern), static call => Handles.Create(call.pattern, () =>
        {
            ImmutableArray<PatternHandle> patterns = ResultHandle.RunOf(call.result, call.run).Patterns;
            return patterns[Index(call.index, patterns.Length, "pattern")];
        }));

    [UnmanagedCallersOnly(EntryPoint = "fastmom_near_field")]
    public static Status NearFieldOfRun(nint result, nuint run, nint points, nuint count, nint values, nuint capacity, nint needed) =>
        Guard((result, run, points, count, output: new Output<double>(values, capacity, needed)), static call =>
        {
            Solution solution = ResultHandle.RunOf(call.result, call.run).Solution;
            ReadOnlySpan<Point3> places = Input<Point3>(call.points, call.count, NearField.MaxPoints, "points");
            if (call.output.Reserve(12 * places.Length, out Span<double> room))
            {
                FieldVector[] fields =
                    [.. solution.NearField(places.ToArray()).SelectMany(point => new[] { point.Electric, point.Magnetic })];
                MemoryMarshal.Cast<FieldVector, double>(fields.AsSpan()).CopyTo(room);
            }
        });

    [UnmanagedCallersOnly(EntryPoint = "fastmom_dipole_currents")]
    public static Status DipoleCurrents(nint result, nint positions, nuint count, nint values, nuint capacity, nint needed) =>
        Guard((result, positions, count, output: new Output<double>(values, capacity, needed)), static call =>
        {
            DipoleSolution solution = Handles.Find<DipoleResultHandle>(call.result, "fastmom_result of a dipole").Solution;
            ReadOnlySpan<double> places = Input<double>(call.positions, call.count, NearField.MaxPoints, "positions");
            if (call.output.Reserve(2 * places.Length, out Span<double> room))
            {
                MemoryMarshal.Cast<Complex, double>(Array.ConvertAll(places.ToArray(), solution.CurrentAt).AsSpan()).CopyTo(room);
            }
        });

    [UnmanagedCallersOnly(EntryPoint = "fastmom_patterns")]
    public static Status Patterns(
        nint result, double theta, double thetaStep, int thetaCount, double phi, double phiStep, int phiCount, int flags,
        nint options, nint pattern) =>
        Guard(
            (result, theta: new Steps(theta, thetaStep, thetaCount), phi: new Steps(phi, phiStep, phiCount), flags, options, pattern),
            static call => Handles.Create(call.pattern, () =>
            {
                PatternRequest request = RequestOf(call.theta, call.phi, call.flags);
                return Series.Of(call.result, call.options, (long)call.theta.Count * call.phi.Count, run =>
                    new PatternHandle(run.Solution.Pattern(request with { Cliff = run.CliffOr(request.Cliff) })));
            }));

    [UnmanagedCallersOnly(EntryPoint = "fastmom_peaks")]
    public static Status Peaks(nint result, int flags, nint options, nint pattern) =>
        Guard((result, flags, options, pattern), static call => Handles.Create(call.pattern, () =>
        {
            Cliff asked = CliffOf(call.flags & ~WithAverageGain);
            bool withAverage = (call.flags & WithAverageGain) != 0;
            return Series.Of(call.result, call.options, points: 1, run => PatternHandle.OfPeak(run.Solution, run.CliffOr(asked), withAverage));
        }));

    [UnmanagedCallersOnly(EntryPoint = "fastmom_near_fields")]
    public static Status NearFields(nint result, nint points, nuint count, nint options, nint field) =>
        Guard((result, points, count, options, field), static call => Handles.Create(call.field, () =>
        {
            Point3[] places = [.. Input<Point3>(call.points, call.count, NearField.MaxPoints, "points")];
            return Series.Of(call.result, call.options, places.Length, run => new NearFieldHandle(
                run.Solution.NearField(places), RunFields.NearFieldDoubt(run.Solution.Antenna.Ground) is { } doubt ? [doubt] : []));
        }));

    [UnmanagedCallersOnly(EntryPoint = "fastmom_ground_waves")]
    public static Status GroundWaves(nint result, nint points, nuint count, nint options, nint field) =>
        Guard((result, points, count, options, field), static call => Handles.Create(call.field, () =>
        {
            CylinderPoint[] places = [.. Input<CylinderPoint>(call.points, call.count, NearField.MaxPoints, "points")];
            return Series.Of(call.result, call.options, places.Length, run => new GroundWaveHandle(run.Solution.GroundWaveAt(places)));
        }));

    [UnmanagedCallersOnly(EntryPoint = "fastmom_deck_field")]
    public static Status DeckField(nint result, nuint index, nint field) => Guard((result, index, field), static call =>
        Handles.Create(call.field, () =>
        {
            Series[] fields = ResultHandle.Of(call.result).DeckFields;
            return fields[Index(call.index, fields.Length, "field")];
        }));

    private static PatternRequest RequestOf(Steps theta, Steps phi, int flags) =>
        new(theta, phi) { Gain = (flags & DirectiveGain) != 0 ? GainKind.Directive : GainKind.Power, Cliff = CliffOf(flags & ~DirectiveGain) };

    private static Cliff CliffOf(int flags) => flags switch
    {
        0 => Cliff.None,
        LinearCliff => Cliff.Linear,
        CircularCliff => Cliff.Circular,
        _ => throw Unknown("flags", flags),
    };
}
