using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.Formulations.Earth;

/// <summary>
/// The nodes of a distance x ≥ 0 in a <see cref="PotentialTable"/>. Their density is a sum of three: even in ln(x + x₀) for the static
/// field, even in x for a wave, and for a damped wave fading with it. Node i lies at place i + ½, so that none is at x = 0.
/// </summary>
/// <param name="Origin">x₀, within which the functions are as good as linear.</param>
/// <param name="Rate">The radians of the wave in a unit of x.</param>
/// <param name="DampedRate">Those of the damped wave.</param>
/// <param name="Damping">Its nepers.</param>
internal readonly record struct TableAxis(double Origin, double Rate, double DampedRate = 0, double Damping = 0)
{
    /// <summary>The nodes that a value is interpolated from. They leave 0.005·p⁶ of a wave that turns by p from one to the next.</summary>
    public const int Order = 6;

    private const double LogStep = 0.25;
    private const double PhaseStep = 0.35;

    /// <summary>The step may grow as the sixth root of a wave's fall, e^{αx/6}, which is never below (1 + αx/12)².</summary>
    private const double Fading = 1.0 / (2 * Order);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T PlaceOf<T>(T x)
        where T : unmanaged, ILane<T>
    {
        T rate = DampedRate == 0 ? Rate : Rate + (DampedRate / T.MultiplyAdd(x, Damping * Fading, 1.0));
        return T.MultiplyAdd(T.Log(T.MultiplyAdd(x, 1 / Origin, 1.0)), 1 / LogStep, x * rate * (1 / PhaseStep));
    }

    /// <summary>The x of a node, by bisection in ln(1 + x/x₀).</summary>
    public double NodeAt(int node)
    {
        double place = node + 0.5;
        double most = Math.Min(place * LogStep, Math.Log(1 + (place * PhaseStep / (Rate * Origin))));
        return DistanceAt(Bisection.Where(PlaceAt, place, low: 0, high: most));
    }

    /// <summary>Writes Lagrange's weights of <see cref="Order"/> nodes round x, and returns the first node.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public unsafe T Weigh<T>(in T x, T* weights)
        where T : unmanaged, ILane<T>
    {
        // Adding 1.5·2⁵² rounds to a whole number.
        const double Rounding = 6755399441055744;
        T place = PlaceOf(x), first = T.Max(place - 3.0 + Rounding - Rounding, 0.0);
        T t0 = place - first - 0.5, t1 = t0 - 1.0, t2 = t0 - 2.0, t3 = t0 - 3.0, t4 = t0 - 4.0, t5 = t0 - 5.0;
        T low = t0 * t1, middle = t2 * t3, high = t4 * t5;
        T withoutLow = middle * high, withoutMiddle = low * high, withoutHigh = low * middle;
        weights[0] = withoutLow * t1 * (-1.0 / 120);
        weights[1] = withoutLow * t0 * (1.0 / 24);
        weights[2] = withoutMiddle * t3 * (-1.0 / 12);
        weights[3] = withoutMiddle * t2 * (1.0 / 12);
        weights[4] = withoutHigh * t5 * (-1.0 / 24);
        weights[5] = withoutHigh * t4 * (1.0 / 120);
        return first;
    }

    private double DistanceAt(double logarithm) => Origin * (Math.Exp(logarithm) - 1);

    private double PlaceAt(double logarithm) => ScalarLane.Sum(PlaceOf<ScalarLane>(DistanceAt(logarithm)));
}
