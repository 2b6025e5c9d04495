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

    /// <summary>
    /// The thin-wire kernel: the current is a filament on the axis. It makes no call, and takes the terms of both ends one kind at a
    /// time, so that it stays in sixteen registers. Ψ is taken <paramref name="potentialShare"/> times.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static void Thin(
        in WideFilament<T> source, in SegmentView<T> view, in Wave<T> start, in Wave<T> centre, in Wave<T> end, in T potentialShare,
        out TermFields<T> fields)
    {
        ComplexLane<T> potential = Potential<T>.Smooth(source.Half, view.Z, start, centre, end) * (view.Along * potentialShare);
        T u1 = -source.Half - view.Z, u2 = source.Half - view.Z;

        ComplexLane<T> firstCurrent = OfCurrent(start, u1, view), lastCurrent = OfCurrent(end, u2, view);
        ComplexLane<T> charges = lastCurrent - firstCurrent, slope = lastCurrent + firstCurrent;
        fields.Value = charges + potential;
        ComplexLane<T> curvature = potential.AddScaled(charges, source.Versine);

        ComplexLane<T> firstSlope = OfSlope(start, u1, view), lastSlope = OfSlope(end, u2, view);
        curvature = curvature.AddScaled(lastSlope + firstSlope, -source.Sin);
        ComplexLane<T> slopes = firstSlope - lastSlope;

        ComplexLane<T> firstCurvature = OfCurvature(start, view), lastCurvature = OfCurvature(end, view);
        fields.Slope = ((slope - (lastCurvature + firstCurvature)) * source.Sin).AddScaled(slopes, source.Cos);
        fields.Curvature = curvature.AddScaled(lastCurvature - firstCurvature, source.Cos);
    }

    /// <summary>Adds the part of Ψ that <see cref="Thin"/> misses on a segment of several panels.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static void RefineLong(
        T half, int panels, in SegmentView<T> view, in Wave<T> start, in Wave<T> centre, in Wave<T> end, in T potentialShare,
        ref TermFields<T> fields)
    {
        ComplexLane<T> missing =
            Potential<T>.Of(half, panels, view.Z, view.Rho2, start, centre, end) - Potential<T>.Smooth(half, view.Z, start, centre, end);
        T weight = view.Along * potentialShare;
        fields.Value = fields.Value.AddScaled(missing, weight);
        fields.Curvature = fields.Curvature.AddScaled(missing, weight);
    }

    /// <summary>Adds the part that it misses close to a segment of one panel, given <see cref="Potential{T}.Static"/>.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static void RefineClose(
        in T half, in T inverse, in SegmentView<T> view, in Wave<T> start, in Wave<T> centre, in Wave<T> end, in T potentialShare,
        ref TermFields<T> fields)
    {
        T missing = Potential<T>.Peak(half, view.Z, view.Rho2, inverse, start, centre, end), weight = view.Along * potentialShare;
        fields.Value = new(T.MultiplyAdd(missing, weight, fields.Value.Re), fields.Value.Im);
        fields.Curvature = new(T.MultiplyAdd(missing, weight, fields.Curvature.Re), fields.Curvature.Im);
    }

    /// <summary>A filament's end adds I·OfCurrent − I′·OfSlope + I″·OfCurvature to the field.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLane<T> OfCurrent(in Wave<T> wave, T u, in SegmentView<T> view) => wave.DG * T.MultiplyAdd(view.Along, u, -view.Across);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLane<T> OfSlope(in Wave<T> wave, T u, in SegmentView<T> view) => wave.G * T.MultiplyAdd(view.Spread, u, view.Along);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLane<T> OfCurvature(in Wave<T> wave, in SegmentView<T> view) => (wave.G * (view.Spread * wave.Distance)).TimesJ();
}

/// <summary>An observer in a segment's cylindrical coordinates.</summary>
internal readonly struct SegmentView<T>
    where T : unmanaged, ILane<T>
{
    public readonly T Z;
    public readonly T Rho2;

    /// <summary>The observer's direction, dotted with the axis.</summary>
    public readonly T Along;

    /// <summary>The observer's direction, dotted with its offset from the axis.</summary>
    public readonly T Across;

    /// <summary><see cref="Across"/> over ρ².</summary>
    public readonly T Spread;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SegmentView(in WideVector<T> centre, in WideVector<T> axis, in Observer<T> observer)
    {
        WideVector<T> offset = observer.Position - centre;
        T z = offset.Dot(axis);
        WideVector<T> radial = offset.AddScaled(axis, -z);
        T rho2 = radial.NormPlus(observer.RadiusSquared), across = radial.Dot(observer.Direction);
        Z = z;
        Rho2 = rho2;
        Along = axis.Dot(observer.Direction);
        Across = across;
        Spread = across / rho2;
    }
}
