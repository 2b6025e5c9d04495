using System.Runtime.CompilerServices;

namespace FastMom.Numerics;

/// <summary>Sine and cosine from one range reduction and two polynomials that inline into a kernel.</summary>
internal static class SinCosPolynomial
{
    /// <summary>Adding 1.5·2⁵² rounds to an integer, and leaves that integer in the lowest bits.</summary>
    public const double RoundingShift = 6755399441055744.0;

    /// <summary>The first 26 bits of π, so that n·PiHigh is exact for n &lt; 2²⁷ even without a fused multiply.</summary>
    private const double PiHigh = 3.1415926218032837;
    private const double PiLow = 3.178650954705639e-08;

    /// <summary>
    /// Writes the angle as nπ + r with |r| ≤ π/2, and gives sin r and cos r to 5·10⁻¹⁶ for angles up to 10⁷. The lowest bit
    /// of the result is that of n: where it is set, both change sign.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Reduce<T>(T angle, out T sin, out T cos)
        where T : unmanaged, ILane<T>
    {
        T shifted = T.MultiplyAdd(angle, 1 / Math.PI, RoundingShift);
        T n = shifted - RoundingShift;
        T r = T.MultiplyAdd(n, -PiLow, T.MultiplyAdd(n, -PiHigh, angle));
        T u = r * r;
        T u2 = u * u;
        T u4 = u2 * u2;

        // Chebyshev fits in u = r² of (sin r − r)/r³ and (cos r − 1)/r², paired by Estrin's scheme, which halves the wait for them.
        T sinLow = T.MultiplyAdd(
            T.MultiplyAdd(u, 2.7557319219160833e-06, -0.00019841269841254966), u2, T.MultiplyAdd(u, 0.008333333333333316, -1.0 / 6));
        T sinHigh = T.MultiplyAdd(
            T.MultiplyAdd(u, 2.731436876937957e-15, -7.643969663988072e-13), u2, T.MultiplyAdd(u, 1.6058977292642743e-10, -2.505210761669045e-08));
        T s = T.MultiplyAdd(sinHigh, u4, sinLow);
        T cosLow = T.MultiplyAdd(
            T.MultiplyAdd(u, 2.4801587292441663e-05, -0.0013888888888860694), u2, T.MultiplyAdd(u, 0.04166666666666634, -0.5));
        T cosHigh = T.MultiplyAdd(
            T.MultiplyAdd(u, 4.627661038005109e-14, -1.1464688686901007e-11), u2, T.MultiplyAdd(u, 2.08766308298722e-09, -2.755731776674132e-07));
        T c = T.MultiplyAdd(cosHigh, u4, cosLow);
        sin = T.MultiplyAdd(s, u * r, r);
        cos = T.MultiplyAdd(c, u, 1.0);
        return shifted;
    }
}
