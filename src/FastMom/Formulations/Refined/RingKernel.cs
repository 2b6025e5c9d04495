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

        // As one loop the chain of dependent operations is too long for the processor to overlap with the next point's.
        Complex square = wavenumber * wavenumber;
        T k = wavenumber.Real, realSquare = square.Real;
        for (int i = 0; i < points.Count; i++)
        {
            // The kernel at the mean of R², and then what the spread of R adds to its singular part.
            T least = points.Values[i].Re, inverse = points.Values[i].Im, distance = (least + rings.Twice) * inverse;
            (T sin, T cos) = T.SinCos(k * distance);
            T spread = rings.Spread(least, inverse, out T dynamic);
            spread = T.MultiplyAdd(dynamic, realSquare, spread);
            if (wavenumber.Imaginary == 0)
            {
                points.Values[i] = new(T.MultiplyAdd(cos, inverse, spread), -(sin * inverse));
                continue;
            }

            T size = T.Exp(distance * wavenumber.Imaginary) * inverse;
            points.Values[i] = new(T.MultiplyAdd(cos, size, spread), T.MultiplyAdd(dynamic, square.Imaginary, -(sin * size)));
        }
    }
}
