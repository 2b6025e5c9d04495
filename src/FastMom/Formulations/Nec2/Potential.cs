using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.Formulations.Nec2;

/// <summary>
/// Ψ = ∫G dt over a segment, the one integral without a closed form. The rule is Simpson's with end slopes, of degree 5: the
/// fields need G and DG at the ends anyway, so it costs one more wave. Its relative error is h⁶/9450 + 0.08(h/R)⁶.
/// </summary>
[SkipLocalsInit]
internal static class Potential<T>
    where T : unmanaged, ILane<T>
{
    /// <summary>The longest half-length of one panel, which keeps h⁶/9450 under 2·10⁻⁷.</summary>
    private const double LongestHalf = 0.35;

    /// <summary>Beyond this many half-lengths, 0.08(h/R)⁶ is under 3·10⁻⁸. No evenly cut wire has a match point on the boundary.</summary>
    public const double CloseRange = 11.93;

    private const double EndWeight = 7.0 / 15, CentreWeight = 16.0 / 15, SlopeWeight = 1.0 / 15;

    /// <summary>The cap bounds the work on segments of over a hundred wavelengths, for which the method means nothing.</summary>
    public static int PanelsOf(double half) => half <= LongestHalf ? 1 : (int)Math.Min(Math.Ceiling(half / LongestHalf), 1000);

    /// <summary>The rule alone, for an observer at the axial position z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLane<T> Smooth(T half, T z, in Wave<T> start, in Wave<T> centre, in Wave<T> end)
    {
        T slopeWeight = -SlopeWeight * half * half;
        return ((start.G + end.G) * (EndWeight * half)).AddScaled(centre.G, CentreWeight * half)
            .AddScaled(start.DG, (z + half) * slopeWeight).AddScaled(end.DG, (half - z) * slopeWeight);
    }

    /// <summary>∫dt/R = ln((u + R) at the far end / (u + R) at the near end). Beside the segment the latter is ρ²/(R − u).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Static(T half, T z, T rho2, in Wave<T> start, in Wave<T> end)
    {
        T past = T.Abs(z) - half;
        T near = T.Abs(past) + T.Min(start.Distance, end.Distance), far = T.Abs(z) + half + T.Max(start.Distance, end.Distance);
        return T.Log(T.SelectLess(past, 0.0, far * near, far) / T.SelectLess(past, 0.0, rho2, near));
    }

    /// <summary>
    /// What the rule misses close to the segment. The terms of G that are not smooth on the axis begin 1/R − R/2 + R³/24; this is
    /// their exact integral less the rule's, given the <see cref="Static"/> one. The next term, R⁵/720, leaves at most 10⁻⁴h⁶.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Peak(T half, T z, T rho2, T inverse, in Wave<T> start, in Wave<T> centre, in Wave<T> end)
    {
        T toEnd = half - z, toStart = half + z;
        T r0 = centre.Distance, r1 = start.Distance, r2 = end.Distance;
        T moment1 = toStart * r1, moment2 = toEnd * r2;
        T linear = T.MultiplyAdd(rho2, inverse, moment1 + moment2) * 0.5;
        T cubic = T.MultiplyAdd(rho2 * linear, 3.0, T.MultiplyAdd(moment1 * r1, r1, moment2 * r2 * r2)) * 0.25;
        T exact = T.MultiplyAdd(cubic, 1.0 / 24, T.MultiplyAdd(linear, -0.5, inverse));

        T rule = T.MultiplyAdd(Rough(start) + Rough(end), EndWeight * half, Rough(centre) * (CentreWeight * half));
        rule = T.MultiplyAdd(T.MultiplyAdd(RoughSlope(start), toStart, RoughSlope(end) * toEnd), -SlopeWeight * half * half, rule);
        return T.SelectLess(r0, CloseRange * half, exact - rule, 0.0);
    }

    /// <summary>Ψ for a segment of any length at any distance, on as many panels as it needs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLane<T> Of(T half, int panels, T z, T rho2, in Wave<T> start, in Wave<T> centre, in Wave<T> end) =>
        panels == 1 ? Panel(half, z, rho2, start, centre, end) : Panels(half, panels, z, rho2, start, end);

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static Wave<T> WaveAt(T axial, T rho2) => new(T.MultiplyAdd(axial, axial, rho2));

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static ComplexLane<T> Panels(T half, int panels, T z, T rho2, in Wave<T> start, in Wave<T> end)
    {
        T panelHalf = half / (double)panels;
        ComplexLane<T> sum = default;
        Wave<T> from = start;
        for (int panel = 0; panel < panels; panel++)
        {
            T offset = z + (half - (((2.0 * panel) + 1) * panelHalf));
            Wave<T> to = panel == panels - 1 ? end : WaveAt(offset - panelHalf, rho2);
            sum += Panel(panelHalf, offset, rho2, from, WaveAt(offset, rho2), to);
            from = to;
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static ComplexLane<T> Panel(T half, T z, T rho2, in Wave<T> start, in Wave<T> centre, in Wave<T> end)
    {
        ComplexLane<T> sum = Smooth(half, z, start, centre, end);
        return T.AnyLess(centre.Distance, CloseRange * half) ? new(sum.Re + PanelPeak(half, z, rho2, start, centre, end), sum.Im) : sum;
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static T PanelPeak(T half, T z, T rho2, in Wave<T> start, in Wave<T> centre, in Wave<T> end) =>
        Peak(half, z, rho2, Static(half, z, rho2, start, end), start, centre, end);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Rough(in Wave<T> at) =>
        T.MultiplyAdd(T.MultiplyAdd(at.Distance * at.Distance, 1.0 / 24, -0.5), at.Distance, at.Inverse);

    /// <summary>D of <see cref="Rough"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T RoughSlope(in Wave<T> at) =>
        T.MultiplyAdd(at.Distance, 0.125, -(T.MultiplyAdd(at.Inverse, at.Inverse, 0.5) * at.Inverse));
}
