using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.Formulations.Refined;

/// <summary>
/// The mean of e^{−jkR}/R over φ, with R² = d² + a² + b² − 2ab cos φ for points d apart on the axes of wires of radii a and b. It is
/// the exact kernel of coaxial tubes, and is only logarithmically singular, so the equations keep a solution under refinement.
/// </summary>
internal readonly unsafe struct RingKernel(double wavenumber) : IPairKernel
{
    /// <summary>Beyond this mean R²/ab, the series for the mean of 1/R leaves 1.7·(ab/R²)⁴ &lt; 2·10⁻⁸ of it.</summary>
    private const double SeriesRange = 100;

    /// <summary>Above this ratio of the two means ε is under 0.04, and the series in it leave about 0.08·ε⁸ &lt; 10⁻¹².</summary>
    private const double SeriesRatio = 0.924;

    public bool IsSymmetric => true;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate<T>(in ElementLanes<T> observer, in Element source, PairPoints<T> points)
        where T : unmanaged, ILane<T>
    {
        WideVector<T> apart = observer.Centre - source.Centre;
        T half = observer.Length * 0.5, k = wavenumber;
        WideVector<T> forth = observer.Direction * half, back = source.Direction * (-source.Length / 2);
        T product = observer.Radius * source.Radius, step = observer.Radius - source.Radius;
        T floor = T.MultiplyAdd(step, step, product * 1e-28), twice = product + product, range = product * SeriesRange;
        T variance = product * product, dynamic = wavenumber * wavenumber / 8;
        for (int i = 0; i < points.Count; i++)
        {
            T least = apart.AddScaled(forth, points.OnObserver[i]).AddScaled(back, points.OnSource[i]).NormPlus(floor);
            points.Values[i] = new(least, T.ReciprocalSqrt(least + twice));
        }

        // As one loop the chain of dependent operations is too long for the processor to overlap with the next point's.
        for (int i = 0; i < points.Count; i++)
        {
            // The kernel at the mean of R², and then what the spread of R adds to its singular part.
            T least = points.Values[i].Re, inverse = points.Values[i].Im;
            T square = least + twice, distance = square * inverse, inverseSquare = inverse * inverse;
            (T sin, T cos) = T.SinCos(k * distance);
            T spread = variance * T.MultiplyAdd(inverseSquare, 0.75, dynamic) * inverseSquare * inverse;
            if (T.AnyLess(square, range))
            {
                // Gauss's arithmetic-geometric mean M of the least and greatest R gives both means: ⟨1/R⟩ = 1/M, and
                // ⟨R⟩ = (⟨R²⟩ − Σ 2ⁿ⁻¹cₙ²)/M, where cₙ is half the difference before step n.
                T high = T.Sqrt(square + twice), low = T.Sqrt(least), sum = square;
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
                T exact = T.MultiplyAdd(T.MultiplyAdd(sum, meanInverse, -distance), -wavenumber * wavenumber / 2, meanInverse - inverse);
                spread = T.SelectLess(square, range, exact, spread);
            }

            points.Values[i] = new(T.MultiplyAdd(cos, inverse, spread), -(sin * inverse));
        }
    }
}
