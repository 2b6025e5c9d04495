using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.Formulations.Refined;

/// <summary>
/// Means over φ of functions of R, with R² = d² + a² + b² − 2ab cos φ for points d apart on the axes of wires of radii a and b. They are given
/// by what they add to the value at R̄, the root of the mean of R².
/// </summary>
internal readonly struct Rings<T>
    where T : unmanaged, ILane<T>
{
    /// <summary>What the least R² has beyond d².</summary>
    public readonly T Floor;

    /// <summary>2ab, which R̄² has beyond the least R².</summary>
    public readonly T Twice;

    /// <summary>Beyond this R̄²/ab, the series for the mean of 1/R leaves 1.7·(ab/R²)⁴ &lt; 2·10⁻⁸ of it.</summary>
    private const double SeriesRange = 100;

    /// <summary>Above this ratio of the two means ε is under 0.04, and the series in it leave about 0.08·ε⁸ &lt; 10⁻¹².</summary>
    private const double SeriesRatio = 0.924;

    private readonly T range, variance;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Rings(T first, T second)
    {
        T product = first * second, step = first - second;
        Floor = T.MultiplyAdd(step, step, product * 1e-28);
        Twice = product + product;
        range = product * SeriesRange;
        variance = product * product;
    }

    /// <summary>The mean of p/R − qR/2, less its value at R̄. With p = 1 and q = k², that is the singular part of e^{−jkR}/R.</summary>
    /// <param name="least">The least R².</param>
    /// <param name="square">R̄².</param>
    /// <param name="inverse">1/R̄.</param>
    /// <param name="weights">p and q.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Spread(T least, T square, T inverse, (double P, double Q) weights)
    {
        T inverseSquare = inverse * inverse;
        T spread = variance * T.MultiplyAdd(inverseSquare, 0.75 * weights.P, weights.Q / 8) * inverseSquare * inverse;
        if (!T.AnyLess(square, range))
        {
            return spread;
        }

        // Gauss's arithmetic-geometric mean M of the least and greatest R gives both means: ⟨1/R⟩ = 1/M, and
        // ⟨R⟩ = (⟨R²⟩ − Σ 2ⁿ⁻¹cₙ²)/M, where cₙ is half the difference before step n.
        T high = T.Sqrt(square + Twice), low = T.Sqrt(least), sum = square;
        double weight = 1;
        for (; T.AnyLess(low, high * SeriesRatio); weight *= 2)
        {
            T difference = (high - low) * 0.5, geometric = T.Sqrt(high * low);
            sum = T.MultiplyAdd(difference * -weight, difference, sum);
            high -= difference;
            low = geometric;
        }

        // The steps that are left are series in ε = (high − low)/(high + low): those of the elliptic integrals K and E.
        T overMean = 2.0 / (high + low), last = (high - low) * 0.5, last2 = last * last, e2 = last2 * (overMean * overMean);
        T meanInverse = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(e2, 25.0 / 256, 9.0 / 64), e2, 0.25), e2 * overMean, overMean);
        sum = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(e2, 1.0 / 16, 1.0 / 8), e2, 1.0), last2 * -weight, sum);
        T exact = T.MultiplyAdd(T.MultiplyAdd(sum, meanInverse, -(square * inverse)), -weights.Q / 2, (meanInverse - inverse) * weights.P);
        return T.SelectLess(square, range, exact, spread);
    }
}
