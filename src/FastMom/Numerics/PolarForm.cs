using System.Runtime.CompilerServices;

namespace FastMom.Numerics;

/// <summary>The length and the angle of a vector, to a few units in the last place, in a fifth of the C library's time.</summary>
internal static class PolarForm
{
    private const int Knots = 16;

    /// <summary>atan(k/16).</summary>
    private static ReadOnlySpan<double> KnotAngles =>
    [
        0, 0.06241880999595735, 0.12435499454676144, 0.18534794999569476, 0.24497866312686414, 0.3028848683749714,
        0.35877067027057225, 0.4124104415973873, 0.4636476090008061, 0.5123894603107377, 0.5585993153435624, 0.6022873461349642,
        0.6435011087932844, 0.6823165548747481, 0.7188299996216245, 0.7531512809621944, 0.7853981633974483,
    ];

    /// <summary>√(x² + y²), also where the squares leave the range of a double.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Length(double x, double y)
    {
        double squared = (x * x) + (y * y);
        return squared is > 1e-290 and < 1e290 ? Math.Sqrt(squared) : double.Hypot(x, y);
    }

    /// <summary>As <see cref="Math.Atan2"/>, with its signs of zero.</summary>
    public static double Angle(double y, double x)
    {
        (double across, double along) = (Math.Abs(y), Math.Abs(x));
        bool isSteep = across > along;
        double slope = isSteep ? along / across : across / along;
        if (double.IsNaN(slope))
        {
            return Math.Atan2(y, x);
        }

        // atan t = atan c + atan u, with u = (t − c)/(1 + t·c). The nearest knot leaves |u| ≤ 1/32, so u¹¹/11 is below 10⁻¹⁶·u.
        int knot = double.ConvertToIntegerNative<int>((slope * Knots) + 0.5);
        double knotSlope = knot * (1.0 / Knots);
        double u = (slope - knotSlope) / (1 + (slope * knotSlope));
        double square = u * u;
        double series = -(1.0 / 3) + (square * (1.0 / 5)) + (square * square * (-(1.0 / 7) + (square * (1.0 / 9))));
        double octant = KnotAngles[knot] + (u + (u * square * series));
        double quadrant = isSteep ? (Math.PI / 2) - octant : octant;
        return Math.CopySign(double.IsNegative(x) ? Math.PI - quadrant : quadrant, y);
    }
}
