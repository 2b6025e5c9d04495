using System.Runtime.CompilerServices;

namespace FastMom.Numerics;

/// <summary>
/// The logarithm and the exponential as polynomials that inline into a kernel, to two units in the last place. A lane type moves the
/// exponent's bits. The terms are paired by Estrin's scheme, since Horner's would make each wait for the last.
/// </summary>
internal static class LogExpPolynomial
{
    /// <summary>The bits of √½. Taking them from those of x leaves the e of x = 2ᵉm with √½ ≤ m &lt; √2 in the exponent's place.</summary>
    public const long RootHalfBits = 0x3FE6A09E667F3BCD;
    public const long OneBits = 0x3FF0000000000000;
    public const int FractionBits = 52;
    public const long FractionMask = (1L << FractionBits) - 1;

    /// <summary>The bits of 2⁵², whose fraction holds an integer as it is.</summary>
    public const long IntegerBits = 0x4330000000000000;

    /// <summary>Below this an exponential counts as 0, and above its negative it grows no more.</summary>
    public const double LeastExponent = -708;

    private const double Bias = 1023;

    /// <summary>The first 32 bits of ln 2, so that n·Ln2High is exact.</summary>
    private const double Ln2High = 0.6931471803691238;
    private const double Ln2Low = 1.9082149292705877e-10;

    /// <summary>ln(2ᵉm), from 2⁵² + 1023 + e and from m.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Log<T>(T shiftedExponent, T mantissa)
        where T : unmanaged, ILane<T>
    {
        // ln m = 2 artanh s, with a Chebyshev fit in z = s² of (ln m − 2s)/s³.
        T s = (mantissa - 1.0) / (mantissa + 1.0);
        T z = s * s;
        T z2 = z * z;
        T low = T.MultiplyAdd(T.MultiplyAdd(z, 0.22222211130259878, 0.2857142862600327), z2, T.MultiplyAdd(z, 0.39999999999899444, 2.0 / 3));
        T high = T.MultiplyAdd(z2, 0.14616585424888623, T.MultiplyAdd(z, 0.15331710618210773, 0.18182889455674947));
        T leading = T.MultiplyAdd(shiftedExponent - ((1L << FractionBits) + Bias), Ln2High + Ln2Low, s + s);
        return T.MultiplyAdd(T.MultiplyAdd(high, z2 * z2, low), s * z, leading);
    }

    /// <summary>Writes x as n ln 2 + r with |r| ≤ ½ ln 2, and gives eʳ. The lowest bits of <paramref name="shifted"/> hold n + 1023.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Exp<T>(T x, out T shifted)
        where T : unmanaged, ILane<T>
    {
        const double Shift = SinCosPolynomial.RoundingShift + Bias;
        T bounded = T.Min(-LeastExponent, T.Max(LeastExponent, x));
        shifted = T.MultiplyAdd(bounded, 1 / (Ln2High + Ln2Low), Shift);
        T n = shifted - Shift;
        T r = T.MultiplyAdd(n, -Ln2Low, T.MultiplyAdd(n, -Ln2High, bounded));
        T r2 = r * r;
        T r4 = r2 * r2;

        // A Chebyshev fit of (eʳ − 1 − r)/r².
        T low = T.MultiplyAdd(T.MultiplyAdd(r, 0.008333333333330063, 0.041666666666624136), r2, T.MultiplyAdd(r, 0.16666666666666669, 0.5));
        T middle = T.MultiplyAdd(
            T.MultiplyAdd(r, 2.7557268464831627e-06, 2.4801521302241082e-05), r2, T.MultiplyAdd(r, 0.00019841269863050506, 0.001388888891720967));
        T high = T.MultiplyAdd(r, 2.510038319586702e-08, 2.7620085455018414e-07);
        return T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(high, r4, middle), r4, low), r2, r) + 1.0;
    }
}
