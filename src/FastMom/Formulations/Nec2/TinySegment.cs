using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.Formulations.Nec2;

/// <summary>
/// The closed forms give the radiating part of a segment's field only to 10⁻¹⁶/h⁴, and far away they lose (R/h)³ in the rest.
/// Both are smooth, so on a tiny segment they are summed from three current elements instead, in which nothing cancels.
/// </summary>
internal static class TinySegment<T>
    where T : unmanaged, ILane<T>
{
    /// <summary>The half-length below which this is needed: the closed forms still hold six digits here.</summary>
    public const double LongestHalf = 0.004;

    /// <summary>Beyond this many half-lengths the three elements give the whole field to 10⁻¹⁴.</summary>
    private const double SmoothRange = 293.7;

    /// <summary>Below this distance the series hold to 10⁻¹⁴, and above it the closed forms do to 10⁻¹³.</summary>
    private const double SeriesRange = 0.5;

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static void Mend(in WideFilament<T> source, in Observer<T> observer, T distance, bool extended, ref TermFields<T> fields)
    {
        GaussLegendre rule = GaussLegendre.Of(3);
        WideVector<T> axis = source.Direction, fromCentre = observer.Position - source.Centre;
        T parallel = axis.Dot(observer.Direction);
        TermFields<T> sum = default;
        for (int node = 0; node < rule.Order; node++)
        {
            T t = rule.Nodes[node] * source.Half, weight = rule.Weights[node] * source.Half;
            WideVector<T> offset = fromCentre.AddScaled(axis, -t);
            ComplexLane<T> element = Element(
                offset.NormPlus(observer.RadiusSquared), parallel, offset.Dot(axis) * offset.Dot(observer.Direction));
            T t2 = t * t;
            T sin = t * T.MultiplyAdd(T.MultiplyAdd(t2, 1.0 / 120, -1.0 / 6), t2, 1.0);
            T versine = t2 * T.MultiplyAdd(T.MultiplyAdd(t2, 1.0 / 720, -1.0 / 24), t2, 0.5);
            sum.AddNode(element, weight, weight * sin, weight * versine);
        }

        // Elements know nothing of a tube, and the charges at a joint cancel only if both segments use one kernel.
        T range = extended ? double.PositiveInfinity : SmoothRange * source.Half;
        fields.Value = new(T.SelectLess(distance, range, fields.Value.Re, sum.Value.Re), sum.Value.Im);
        fields.Slope = new(T.SelectLess(distance, range, fields.Slope.Re, sum.Slope.Re), sum.Slope.Im);
        fields.Curvature = new(T.SelectLess(distance, range, fields.Curvature.Re, sum.Curvature.Re), sum.Curvature.Im);
    }

    /// <summary>The imaginary parts of G, DG and D²G are the spherical Bessel functions −j₀, j₁/R and −j₂/R².</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static ComplexLane<T> Element(T r2, T parallel, T radial)
    {
        var wave = new Wave<T>(r2);
        ComplexLane<T> element = wave.Element(parallel, radial);
        T first = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(r2, -1.0 / 518918400, 1.0 / 3991680), r2, -1.0 / 45360), r2, 1.0 / 840);
        first = T.MultiplyAdd(T.MultiplyAdd(first, r2, -1.0 / 30), r2, 1.0 / 3);
        T second = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(r2, 1.0 / 7783776000, -1.0 / 51891840), r2, 1.0 / 498960), r2, -1.0 / 7560);
        second = T.MultiplyAdd(T.MultiplyAdd(second, r2, 1.0 / 210), r2, -1.0 / 15);
        T series = T.MultiplyAdd(wave.G.Im + first, parallel, second * radial);
        return new(element.Re, T.SelectLess(wave.Distance, SeriesRange, series, element.Im));
    }
}
