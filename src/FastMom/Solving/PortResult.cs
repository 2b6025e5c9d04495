namespace FastMom;

/// <summary>The voltage across a segment and the current at it, as peak values.</summary>
/// <param name="Tag">The tag of the segment's wire.</param>
/// <param name="Segment">The segment, counted from 1 over the whole structure.</param>
/// <param name="Voltage">In volts.</param>
/// <param name="Current">In amperes.</param>
public sealed record PortResult(int Tag, int Segment, Complex Voltage, Complex Current)
{
    /// <summary>
    /// How far in ohms <see cref="Impedance"/> may lie from its limit under refinement. Null unless the mesh was refined to a
    /// tolerance and its levels support an estimate.
    /// </summary>
    public double? ErrorEstimate { get; internal init; }

    /// <summary>Voltage over current, in ohms. It is infinite where no current flows.</summary>
    public Complex Impedance => Current == 0 ? double.PositiveInfinity : Voltage / Current;

    /// <summary>Current over voltage, in siemens. It is infinite where there is no voltage.</summary>
    public Complex Admittance => Voltage == 0 ? double.PositiveInfinity : Current / Voltage;

    /// <summary>The mean power, in watts.</summary>
    public double Power => 0.5 * (Voltage * Complex.Conjugate(Current)).Real;

    /// <summary>A source that is off, or that carries no current, has none.</summary>
    internal bool HasImpedance => Complex.IsFinite(Impedance) && Impedance != 0;

    /// <summary>The voltage standing-wave ratio on a line. It is infinite where the port takes no power.</summary>
    /// <param name="referenceImpedance">The line's impedance in ohms, above 0.</param>
    public double Swr(double referenceImpedance = 50)
    {
        PortMatrices.RequireReference(referenceImpedance);
        double forward = (Voltage + (referenceImpedance * Current)).Magnitude, back = (Voltage - (referenceImpedance * Current)).Magnitude;

        // (f + b)/(f − b) with f² − b² = 8·Z₀·P, which does not cancel when the match is poor.
        return Power > 0 ? (forward + back) * (forward + back) / (8 * referenceImpedance * Power) : double.PositiveInfinity;
    }

    /// <summary>(Z − Z₀)/(Z + Z₀) with all sources acting, written so that it holds for an open port too.</summary>
    internal Complex Reflection(double referenceImpedance) =>
        (Voltage - (referenceImpedance * Current)) / (Voltage + (referenceImpedance * Current));
}

/// <summary>The current and charge at the centre of a segment.</summary>
/// <param name="Tag">The tag of the segment's wire.</param>
/// <param name="Segment">The segment, counted from 1 over the whole structure.</param>
/// <param name="Start">Its first end, in metres.</param>
/// <param name="End">Its second end, in metres.</param>
/// <param name="Current">The peak current from start to end, in amperes.</param>
/// <param name="Charge">The peak charge, in coulombs per metre.</param>
public readonly record struct SegmentResult(int Tag, int Segment, Point3 Start, Point3 End, Complex Current, Complex Charge);
