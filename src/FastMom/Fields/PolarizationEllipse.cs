using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.Fields;

/// <summary>A figure of the far field in one direction, as <see cref="PatternPoint"/> describes it.</summary>
internal enum PatternFigure
{
    TotalDb,
    VerticalDb,
    HorizontalDb,
    MajorDb,
    MinorDb,
    AxialRatio,
    Tilt,

    /// <summary>The number of a <see cref="PolarizationSense"/>.</summary>
    Sense,
}

/// <summary>The ellipse that a far field traces, with a direction in each lane.</summary>
internal static class PolarizationEllipse
{
    /// <summary>−200 dB. A direction with less gain has no field.</summary>
    private const double LeastGain = 1e-20;

    private const double LargestLinearRatio = 1e-5;
    private const double TenOverLnTen = 4.342944819032518;

    /// <param name="figure">What to compute.</param>
    /// <param name="eTheta">The field along θ.</param>
    /// <param name="ePhi">The field along φ.</param>
    /// <param name="scale">The gain of a field of unit magnitude.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Figure<T>(PatternFigure figure, ComplexLane<T> eTheta, ComplexLane<T> ePhi, T scale)
        where T : unmanaged, ILane<T>
    {
        // No product is fused, so that terms which are equal cancel exactly.
        T vertical = (eTheta.Re * eTheta.Re) + (eTheta.Im * eTheta.Im);
        T horizontal = (ePhi.Re * ePhi.Re) + (ePhi.Im * ePhi.Im);
        T total = scale * (vertical + horizontal);
        if (figure <= PatternFigure.HorizontalDb)
        {
            return Decibels(figure == PatternFigure.TotalDb ? total : scale * (figure == PatternFigure.VerticalDb ? vertical : horizontal));
        }

        // Twice the parts of Eθ*·Eφ are the third and fourth Stokes parameters. Its imaginary part is ± major · minor.
        T crossRe = (eTheta.Re * ePhi.Re) + (eTheta.Im * ePhi.Im);
        T crossIm = (eTheta.Re * ePhi.Im) - (eTheta.Im * ePhi.Re);
        if (figure == PatternFigure.Tilt)
        {
            // Adding zero clears the sign of a zero, so that a horizontal field is at 90° and never at −90°.
            return T.SelectLess(total, LeastGain, 0.0, PolarForm.Angle((2.0 * crossRe) + 0.0, vertical - horizontal) * (90 / Math.PI));
        }

        T majorSquared = 0.5 * (vertical + horizontal + PolarForm.Length(vertical - horizontal, 2.0 * crossRe));
        T ratio = T.SelectLess(total, LeastGain, 0.0, T.Min(T.Abs(crossIm) / majorSquared, 1.0));
        if (figure == PatternFigure.Sense)
        {
            T hand = T.SelectLess(0.0, crossIm, (double)PolarizationSense.Left, (double)PolarizationSense.Right);
            T sense = T.SelectLess(LargestLinearRatio, ratio, hand, (double)PolarizationSense.Linear);
            return T.SelectLess(total, LeastGain, (double)PolarizationSense.None, sense);
        }

        T major = scale * majorSquared;
        return figure == PatternFigure.AxialRatio ? ratio : Decibels(figure == PatternFigure.MajorDb ? major : major * ratio * ratio);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Decibels<T>(T gain)
        where T : unmanaged, ILane<T> => T.SelectLess(gain, LeastGain, PatternPoint.NoGainDb, TenOverLnTen * T.Log(T.Max(LeastGain, gain)));
}
