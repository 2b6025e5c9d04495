using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.Formulations.Nec2;

/// <summary>
/// The field of one segment's three currents at one group of observers. In cylindrical coordinates about the segment, with
/// u = t − z and brackets for the difference between its ends, integration by parts gives
///   E_z = [I·u·DG − I′G] + (I + I″)Ψ   and   ρE_ρ = [−I·ρ²DG − I′·u·G + I″·jRG],
/// where I + I″ is constant. An observer on a wire of radius a sees ρ² = d² + a², and takes d/ρ of E_ρ.
/// </summary>
[SkipLocalsInit]
internal static class SegmentKernel<T>
    where T : unmanaged, ILane<T>
{
    /// <summary>NEC-2's far form: one current element at the centre, whose moment is the integral of the current.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Point(
        in WideFilament<T> source, in Observer<T> observer, in WideVector<T> offset, in Wave<T> centre, out TermFields<T> fields)
    {
        ComplexLane<T> element = centre.Element(offset, source.Direction, observer.Direction);
        fields.Value = element * source.Length;
        fields.Slope = default;
        fields.Curvature = element * source.VersineMoment;
    }

    /// <summary>The thin-wire kernel: the current is a filament on the axis. It makes no call, so that it stays in registers.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static void Thin(
        in WideFilament<T> source, in Observer<T> observer, in Wave<T> start, in Wave<T> centre, in Wave<T> end, out TermFields<T> fields)
    {
        var view = new View(source, observer);
        T spread = view.Across / view.Rho2;
        Combine(
            source,
            FilamentEnd(start, -source.Half - view.Z, view.Along, view.Across, spread),
            FilamentEnd(end, source.Half - view.Z, view.Along, view.Across, spread),
            Potential<T>.Smooth(source.Half, view.Z, start, centre, end) * view.Along,
            out fields);
    }

    /// <summary>Adds the part of Ψ that <see cref="Thin"/> misses on a long segment or close to any.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static void RefineThin(
        in WideFilament<T> source, int panels, in Observer<T> observer, in Wave<T> start, in Wave<T> centre, in Wave<T> end, ref TermFields<T> fields)
    {
        var view = new View(source, observer);
        T half = source.Half;
        ComplexLane<T> missing = panels > 1
            ? Potential<T>.Of(half, panels, view.Z, view.Rho2, start, centre, end) - Potential<T>.Smooth(half, view.Z, start, centre, end)
            : new(Potential<T>.Peak(half, view.Z, view.Rho2, start, centre, end), 0.0);
        fields.Value = fields.Value.AddScaled(missing, view.Along);
        fields.Curvature = fields.Curvature.AddScaled(missing, view.Along);
    }

    /// <summary>
    /// The extended kernel: G averaged over a tube of radius b to second order, Ḡ = G + (b²/4)∇ₜ²G. The exact average is symmetric in
    /// ρ and b, so inside the tube the two change places.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static void Extended(
        in WideFilament<T> source, in FieldRule rule, in Observer<T> observer, in Wave<T> start, in Wave<T> centre, in Wave<T> end,
        out TermFields<T> fields)
    {
        var view = new View(source, observer);
        T tube2 = source.RadiusSquared;
        if (!T.AnyLess(view.Rho2, tube2))
        {
            Tube(source, rule, view, start, end, start, centre, end, out fields);
            return;
        }

        Wave<T> tubeStart = Swap(start, view.Z + source.Half, view.Rho2, tube2);
        Wave<T> tubeEnd = Swap(end, view.Z - source.Half, view.Rho2, tube2);
        Tube(source, rule, view, start, end, tubeStart, Swap(centre, view.Z, view.Rho2, tube2), tubeEnd, out fields);
    }

    /// <summary>The wave at the tube's radius in the lanes that lie inside it, and the wave given in the others.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static Wave<T> Swap(in Wave<T> wave, T axial, T rho2, T tube2) =>
        Wave<T>.Select(rho2, tube2, Potential<T>.WaveAt(axial, tube2), wave);

    /// <summary>An end that is no part of a tube stays a filament's, so that its charge cancels that of the next segment.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void Tube(
        in WideFilament<T> source, in FieldRule rule, in View view, in Wave<T> thinStart, in Wave<T> thinEnd, in Wave<T> start,
        in Wave<T> centre, in Wave<T> end, out TermFields<T> fields)
    {
        T tube2 = source.RadiusSquared;
        T outer2 = T.Max(view.Rho2, tube2), quarter = T.Min(view.Rho2, tube2) * 0.25;
        T u1 = -source.Half - view.Z, u2 = source.Half - view.Z;

        // ∇ₜ²G = −(∂²/∂t² + 1)G, so the tube's potential is Ψ less a multiple of itself and of the slope of G at the ends.
        ComplexLane<T> potential = Potential<T>.Of(source.Half, rule.Panels, view.Z, outer2, start, centre, end) * (1.0 - quarter);
        EndTerms first, last;
        if (rule.StartIsTube)
        {
            potential = potential.AddScaled(start.DG, quarter * u1);
            TubeEnd(start, u1, view, tube2, out first);
        }
        else
        {
            first = FilamentEnd(thinStart, u1, view.Along, view.Across, view.Across / view.Rho2);
        }

        if (rule.EndIsTube)
        {
            potential = potential.AddScaled(end.DG, -(quarter * u2));
            TubeEnd(end, u2, view, tube2, out last);
        }
        else
        {
            last = FilamentEnd(thinEnd, u2, view.Along, view.Across, view.Across / view.Rho2);
        }

        Combine(source, first, last, potential * view.Along, out fields);
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void TubeEnd(in Wave<T> wave, T u, in View view, T tube2, out EndTerms terms)
    {
        T outer2 = T.Max(view.Rho2, tube2), quarter = T.Min(view.Rho2, tube2) * 0.25;
        ComplexLane<T> d2 = wave.D2G;
        ComplexLane<T> d3 = wave.DG.AddScaled(d2, 5.0) * -(wave.Inverse * wave.Inverse);
        ComplexLane<T> laplacian = (wave.DG * 2.0).AddScaled(d2, outer2);
        ComplexLane<T> mean = wave.G.AddScaled(laplacian, quarter);
        ComplexLane<T> meanSlope = wave.DG.AddScaled((d2 * 2.0).AddScaled(d3, outer2), quarter);

        // The factors of I, I′ and I″ in E_ρ/ρ: inside, from ∂Ḡ/∂ρ = (ρ/2)∇ₜ²G; outside, as for a filament with Ḡ for G.
        T inverse2 = 1.0 / outer2;
        ComplexLane<T> ofCurrent = ComplexLanes.SelectLess(view.Rho2, tube2, laplacian * 0.5, meanSlope.AddScaled(d2, quarter * 2.0));
        ComplexLane<T> ofSlope = ComplexLanes.SelectLess(view.Rho2, tube2, wave.DG * 0.5, (wave.G * inverse2).AddScaled(d2, quarter));
        ComplexLane<T> ofCurvature = ComplexLanes.SelectLess(
            view.Rho2, tube2, wave.G * 0.5, (wave.G.TimesJ() * (wave.Distance * inverse2)).AddScaled(wave.DG, quarter));
        terms = new(
            (meanSlope * (view.Along * u)).AddScaled(ofCurrent, -view.Across),
            (mean * view.Along).AddScaled(ofSlope, view.Across * u),
            ofCurvature * view.Across);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static EndTerms FilamentEnd(in Wave<T> wave, T u, T along, T across, T spread) => new(
        wave.DG * T.MultiplyAdd(along, u, -across), wave.G * T.MultiplyAdd(spread, u, along), wave.G.TimesJ() * (spread * wave.Distance));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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

    /// <summary>An observer in the segment's cylindrical coordinates.</summary>
    private readonly struct View
    {
        public readonly T Z;
        public readonly T Rho2;

        /// <summary>The observer's direction, dotted with the axis.</summary>
        public readonly T Along;

        /// <summary>The observer's direction, dotted with its offset from the axis.</summary>
        public readonly T Across;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public View(in WideFilament<T> source, in Observer<T> observer)
        {
            WideVector<T> axis = source.Direction, offset = observer.Position - source.Centre;
            Z = offset.Dot(axis);
            WideVector<T> radial = offset.AddScaled(axis, -Z);
            Rho2 = radial.NormPlus(observer.RadiusSquared);
            Along = axis.Dot(observer.Direction);
            Across = radial.Dot(observer.Direction);
        }
    }
}
