namespace FastMom;

/// <summary>How a sweep gets its frequencies.</summary>
public enum SweepMode
{
    /// <summary>
    /// Solves a few, and interpolates the currents at the others where that is quicker and passes its check. Impedances stay within 10⁻⁴
    /// of their magnitude, or 5·10⁻⁴ where NEC-2's own curve jumps, and the largest gain of each pattern within 0.01 dB.
    /// </summary>
    Auto,

    /// <summary>Solves every one.</summary>
    Direct,
}

/// <summary>
/// How well a solution of a sweep was interpolated. Errors are those of the worst impedance, over its magnitude, or of the currents where
/// there is none.
/// </summary>
/// <param name="ErrorEstimate">How far it may lie from the solved one: the checks' error, plus the distance to other fits at this frequency.</param>
/// <param name="CheckedError">The largest error at the frequencies that were solved to check the fit, and took no part in it.</param>
/// <param name="Samples">How many solved frequencies the fit rests on.</param>
public sealed record Interpolation(double ErrorEstimate, double CheckedError, int Samples);
