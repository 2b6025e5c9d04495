using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.Fields;

/// <summary>A value for each of some directions of a pattern.</summary>
[InlineArray(Length)]
internal struct PatternColumn
{
    public const int Length = 64;

    private double first;
}

/// <summary>The fields of a few directions, side by side, so that lanes compute their figures. It is meant for the stack.</summary>
/// <param name="scale">The gain of a field of unit magnitude.</param>
internal struct PatternColumns(double scale)
{
    public PatternColumn Theta;
    public PatternColumn Phi;

    private PatternColumn thetaRe;
    private PatternColumn thetaIm;
    private PatternColumn phiRe;
    private PatternColumn phiIm;

    /// <summary>A bit for each row.</summary>
    private ulong mirrored;

    public int Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double theta, double phi, Complex eTheta, Complex ePhi, bool isMirrored)
    {
        int row = Count++;
        mirrored |= (isMirrored ? 1UL : 0) << row;
        (Theta[row], Phi[row]) = (theta, phi);
        (thetaRe[row], thetaIm[row]) = (eTheta.Real, eTheta.Imaginary);
        (phiRe[row], phiIm[row]) = (ePhi.Real, ePhi.Imaginary);
    }

    /// <summary>Whether the direction points into a ground, and has the field of its mirror image in the sky.</summary>
    public readonly bool IsMirrored(int row) => ((mirrored >> row) & 1) != 0;

    public readonly PatternColumn Figures(PatternFigure figure)
    {
        PatternColumn figures = default;
        for (int row = 0; row < Count; row += VectorLane.Count)
        {
            Lanes.Store(PolarizationEllipse.Figure(figure, Load(thetaRe, thetaIm, row), Load(phiRe, phiIm, row), scale), figures, row);
        }

        return figures;
    }

    /// <summary>The magnitudes of Eθ, and its phases in degrees, once it is multiplied by a factor.</summary>
    public readonly void PolarTheta(Complex factor, Span<double> sizes, Span<double> phases) => Polar(thetaRe, thetaIm, factor, sizes, phases);

    /// <summary>The same for Eφ.</summary>
    public readonly void PolarPhi(Complex factor, Span<double> sizes, Span<double> phases) => Polar(phiRe, phiIm, factor, sizes, phases);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ComplexLane<VectorLane> Load(ReadOnlySpan<double> re, ReadOnlySpan<double> im, int row) =>
        new(Lanes.Load<VectorLane>(re, row), Lanes.Load<VectorLane>(im, row));

    private readonly void Polar(ReadOnlySpan<double> re, ReadOnlySpan<double> im, Complex factor, Span<double> sizes, Span<double> phases)
    {
        for (int row = 0; row < Count; row += VectorLane.Count)
        {
            ComplexLane<VectorLane> field = Load(re, im, row) * factor;
            Lanes.Store(PolarForm.Length(field.Re, field.Im), sizes, row);
            Lanes.Store(PolarForm.Angle(field.Im, field.Re) * (180 / Math.PI), phases, row);
        }
    }
}
