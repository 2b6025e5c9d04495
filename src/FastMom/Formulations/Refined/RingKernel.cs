using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.Formulations.Refined;

/// <summary>
/// The mean of e^{−jkR}/R over two <see cref="Rings{T}"/>. It is the exact kernel of coaxial tubes, and is only logarithmically singular, so
/// the equations keep a solution under refinement.
/// </summary>
/// <param name="wavenumber">k, which in a lossy medium has a negative imaginary part.</param>
internal readonly unsafe struct RingKernel(Complex wavenumber)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate<T>(in ElementLanes<T> observer, in Element source, PairPoints<T> points)
        where T : unmanaged, ILane<T>
    {
        WideVector<T> apart = observer.Centre - source.Centre;
        WideVector<T> forth = observer.Direction * (observer.Length * 0.5), back = source.Direction * (-source.Length / 2);
        var rings = new Rings<T>(observer.Radius, source.Radius);
        for (int i = 0; i < points.Count; i++)
        {
            T least = apart.AddScaled(forth, points.OnObserver[i]).AddScaled(back, points.OnSource[i]).NormPlus(rings.Floor);
            points.Values[i] = new(least, T.ReciprocalSqrt(least + rings.Twice));
        }

        if (wavenumber.Imaginary != 0)
        {
            EvaluateDamped(rings, points);
            return;
        }

        // As one loop the chain of dependent operations is too long for the processor to overlap with the next point's.
        T k = wavenumber.Real;
        (double, double) weights = (1, wavenumber.Real * wavenumber.Real);
        for (int i = 0; i < points.Count; i++)
        {
            // The kernel at the mean of R², and then what the spread of R adds to its singular part.
            T least = points.Values[i].Re, inverse = points.Values[i].Im, square = least + rings.Twice;
            (T sin, T cos) = T.SinCos(k * (square * inverse));
            points.Values[i] = new(T.MultiplyAdd(cos, inverse, rings.Spread(least, square, inverse, weights)), -(sin * inverse));
        }
    }

    /// <summary>The second loop of <see cref="Evaluate"/> in a lossy medium, where k² is complex too.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void EvaluateDamped<T>(Rings<T> rings, PairPoints<T> points)
        where T : unmanaged, ILane<T>
    {
        Complex kSquared = wavenumber * wavenumber;
        for (int i = 0; i < points.Count; i++)
        {
            T least = points.Values[i].Re, inverse = points.Values[i].Im, square = least + rings.Twice, distance = square * inverse;
            var spread = new ComplexLane<T>(
                rings.Spread(least, square, inverse, (1, kSquared.Real)), rings.Spread(least, square, inverse, (0, kSquared.Imaginary)));
            points.Values[i] = spread.AddScaled(ComplexLane<T>.Delay(distance * wavenumber.Real), T.Exp(distance * wavenumber.Imaginary) * inverse);
        }
    }
}
