using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.Formulations.Nec2;

/// <summary>
/// NEC-2's extended kernel: G averaged over a tube of radius b to second order, Ḡ = G + (b²/4)∇ₜ²G. As ∇ₜ²G = −(∂²/∂t² + 1)G, the
/// tube's potential is Ψ less a multiple of itself and of the slope of G at the ends. An end that is no part of a tube stays a
/// filament's, so that its charge cancels that of the next segment.
/// </summary>
[SkipLocalsInit]
internal static class TubeCorrection<T>
    where T : unmanaged, ILane<T>
{
    /// <summary>The share of Ψ that is left outside the tube.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T PotentialShare(in WideFilament<T> source) => T.MultiplyAdd(source.RadiusSquared, -0.25, 1.0);

    /// <summary>Adds to a filament's fields what one end of the tube changes outside it.</summary>
    /// <param name="source">The segment.</param>
    /// <param name="view">The observer.</param>
    /// <param name="wave">The wave from that end.</param>
    /// <param name="side">−1 for the start and 1 for the end.</param>
    /// <param name="fields">The fields.</param>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static void AddEnd(in WideFilament<T> source, in SegmentView<T> view, in Wave<T> wave, T side, ref TermFields<T> fields)
    {
        T quarter = source.RadiusSquared * 0.25;
        T along = view.Along * quarter, across = view.Across * quarter;
        T u = T.MultiplyAdd(source.Half, side, -view.Z), axial = along * u;
        ComplexLane<T> d2 = wave.D2G;

        // With ∇ₜ²G = 2DG + ρ²D²G and R²D³G = −DG − 5D²G, the factors of I, I′ and I″ as in SegmentKernel.
        T charge = axial - across, steep = view.Rho2 * wave.Inverse * wave.Inverse * charge;
        ComplexLane<T> ofCurrent = (d2 * T.MultiplyAdd(steep, -5.0, (charge - across) * 2.0)).AddScaled(wave.DG, -steep);
        ComplexLane<T> ofSlope = (wave.DG * (along + along)).AddScaled(d2, T.MultiplyAdd(view.Rho2, along, across * u));
        ComplexLane<T> ofCurvature = wave.DG * across, potential = wave.DG * -axial;

        fields.Value = fields.Value.AddScaled(ofCurrent + potential, side);
        fields.Slope = fields.Slope.AddScaled(ofCurrent - ofCurvature, source.Sin).AddScaled(ofSlope, -(source.Cos * side));
        ComplexLane<T> odd = potential.AddScaled(ofCurrent, source.Versine).AddScaled(ofCurvature, source.Cos);
        fields.Curvature = fields.Curvature.AddScaled(odd, side).AddScaled(ofSlope, -source.Sin);
    }

    /// <summary>Replaces the lanes that lie inside the tube. The exact average is symmetric in ρ and b, so there the two change places.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static void ReplaceInside(
        in WideFilament<T> source, in FieldRule rule, in SegmentView<T> view, in Wave<T> thinStart, in Wave<T> thinEnd, ref TermFields<T> fields)
    {
        T tube2 = source.RadiusSquared, quarter = view.Rho2 * 0.25;
        T u1 = -source.Half - view.Z, u2 = source.Half - view.Z;
        Wave<T> start = Potential<T>.WaveAt(u1, tube2), centre = Potential<T>.WaveAt(view.Z, tube2), end = Potential<T>.WaveAt(u2, tube2);
        ComplexLane<T> potential = Potential<T>.Of(source.Half, rule.Panels, view.Z, tube2, start, centre, end) * (1.0 - quarter);
        potential = rule.StartIsTube ? potential.AddScaled(start.DG, quarter * u1) : potential;
        potential = rule.EndIsTube ? potential.AddScaled(end.DG, -(quarter * u2)) : potential;
        EndTerms first = rule.StartIsTube ? TubeEnd(start, u1, view, tube2) : FilamentEnd(thinStart, u1, view);
        EndTerms last = rule.EndIsTube ? TubeEnd(end, u2, view, tube2) : FilamentEnd(thinEnd, u2, view);
        Combine(source, first, last, potential * view.Along, out TermFields<T> inside);
        inside.ReplaceUnlessLess(view.Rho2, tube2, fields);
        fields = inside;
    }

    /// <summary>The radial field follows from ∂Ḡ/∂ρ = (ρ/2)∇ₜ²G.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static EndTerms TubeEnd(in Wave<T> wave, T u, in SegmentView<T> view, T tube2)
    {
        T quarter = view.Rho2 * 0.25, across = view.Across * 0.5;
        ComplexLane<T> d2 = wave.D2G;
        ComplexLane<T> d3 = wave.DG.AddScaled(d2, 5.0) * -(wave.Inverse * wave.Inverse);
        ComplexLane<T> laplacian = (wave.DG * 2.0).AddScaled(d2, tube2);
        ComplexLane<T> mean = wave.G.AddScaled(laplacian, quarter);
        ComplexLane<T> meanSlope = wave.DG.AddScaled((d2 * 2.0).AddScaled(d3, tube2), quarter);
        return new((meanSlope * (view.Along * u)).AddScaled(laplacian, -across), (mean * view.Along).AddScaled(wave.DG, across * u), wave.G * across);
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static EndTerms FilamentEnd(in Wave<T> wave, T u, in SegmentView<T> view) =>
        new(SegmentKernel<T>.OfCurrent(wave, u, view), SegmentKernel<T>.OfSlope(wave, u, view), SegmentKernel<T>.OfCurvature(wave, view));

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void Combine(in WideFilament<T> source, in EndTerms start, in EndTerms end, ComplexLane<T> potential, out TermFields<T> fields)
    {
        T sin = source.Sin, cos = source.Cos;
        ComplexLane<T> charges = end.OfCurrent - start.OfCurrent;
        fields.Value = charges + potential;
        fields.Slope = ((end.OfCurrent + start.OfCurrent - (end.OfCurvature + start.OfCurvature)) * sin)
            .AddScaled(start.OfSlope - end.OfSlope, cos);
        fields.Curvature = potential.AddScaled(charges, source.Versine).AddScaled(end.OfSlope + start.OfSlope, -sin)
            .AddScaled(end.OfCurvature - start.OfCurvature, cos);
    }

    /// <summary>One end adds I·OfCurrent − I′·OfSlope + I″·OfCurvature to the field.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct EndTerms(ComplexLane<T> ofCurrent, ComplexLane<T> ofSlope, ComplexLane<T> ofCurvature)
    {
        public readonly ComplexLane<T> OfCurrent = ofCurrent;
        public readonly ComplexLane<T> OfSlope = ofSlope;
        public readonly ComplexLane<T> OfCurvature = ofCurvature;
    }
}
