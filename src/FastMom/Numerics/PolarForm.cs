using System.Runtime.CompilerServices;

namespace FastMom.Numerics;

/// <summary>The length and the angle of a finite vector, to a few units in the last place.</summary>
internal static class PolarForm
{
    private const double TanPiOver16 = 0.198912367379658;
    private const double TanPiOver8 = 0.41421356237309503;
    private const double Tan3PiOver16 = 0.6681786379192989;
    private const double LeastNormal = 2.2250738585072014e-308;

    public static double Length(double x, double y) => ScalarLane.Sum(Length<ScalarLane>(x, y));

    public static double Angle(double y, double x) => ScalarLane.Sum(Angle<ScalarLane>(y, x));

    /// <summary>√(x² + y²), also where the squares leave the range of a double.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Length<T>(T x, T y)
        where T : unmanaged, ILane<T>
    {
        T longer = T.Max(T.Abs(x), T.Abs(y));
        T slope = T.Min(T.Abs(x), T.Abs(y)) / T.Max(longer, LeastNormal);
        return longer * T.Sqrt(T.MultiplyAdd(slope, slope, 1.0));
    }

    /// <summary>As <see cref="Math.Atan2"/>, where the sign of y = ±0 tells π from −π. The angle of the zero vector is ±0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Angle<T>(T y, T x)
        where T : unmanaged, ILane<T>
    {
        T shorter = T.Min(T.Abs(x), T.Abs(y));
        T longer = T.Max(T.Max(T.Abs(x), T.Abs(y)), LeastNormal);

        // Turning back by the nearest multiple of π/8 leaves a slope of at most tan(π/16).
        T turn = T.SelectLess(shorter, TanPiOver16 * longer, 0.0, T.SelectLess(shorter, Tan3PiOver16 * longer, Math.PI / 8, Math.PI / 4));
        T tangent = T.SelectLess(shorter, TanPiOver16 * longer, 0.0, T.SelectLess(shorter, Tan3PiOver16 * longer, TanPiOver8, 1.0));
        T octant = turn + SmallAtan(T.MultiplyAdd(-tangent, longer, shorter) / T.MultiplyAdd(tangent, shorter, longer));
        T quadrant = T.SelectLess(T.Abs(x), T.Abs(y), (Math.PI / 2) - octant, octant);
        T half = T.SelectLess(x, 0.0, Math.PI - quadrant, quadrant);

        // The reciprocal of −0 is below 0.
        return T.SelectLess(1.0 / y, 0.0, -half, half);
    }

    /// <summary>Taylor's series. For |u| ≤ tan(π/16) the first term left out, u²¹/21, is below 5·10⁻¹⁶·u.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T SmallAtan<T>(T u)
        where T : unmanaged, ILane<T>
    {
        // Groups of three terms are independent, which shortens the chain of dependent operations.
        T square = u * u;
        T sixth = square * square * square;
        T low = T.MultiplyAdd(T.MultiplyAdd(-1.0 / 7, square, 1.0 / 5), square, -1.0 / 3);
        T middle = T.MultiplyAdd(T.MultiplyAdd(1.0 / 13, square, -1.0 / 11), square, 1.0 / 9);
        T high = T.MultiplyAdd(T.MultiplyAdd(-1.0 / 19, square, 1.0 / 17), square, -1.0 / 15);
        return T.MultiplyAdd(u * square, T.MultiplyAdd(T.MultiplyAdd(high, sixth, middle), sixth, low), u);
    }
}
