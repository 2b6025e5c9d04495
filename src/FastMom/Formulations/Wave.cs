using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.Formulations;

/// <summary>G = e^{−jR}/R about one point, and its derivatives under D = (1/R) d/dR, so that ∇G = r·DG.</summary>
internal readonly struct Wave<T>
    where T : unmanaged, ILane<T>
{
    public readonly T Distance;
    public readonly T Inverse;
    public readonly ComplexLane<T> G;
    public readonly ComplexLane<T> DG;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Wave(T distanceSquared)
    {
        T inverse = T.ReciprocalSqrt(distanceSquared);
        T distance = distanceSquared * inverse;
        (T sin, T cos) = T.SinCos(distance);
        T minusInverse = -inverse;
        T re = cos * inverse, im = sin * minusInverse;
        Distance = distance;
        Inverse = inverse;
        G = new(re, im);
        DG = new(T.MultiplyAdd(re, minusInverse, im) * inverse, T.MultiplyAdd(im, inverse, re) * minusInverse);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Wave(T distance, T inverse, ComplexLane<T> g, ComplexLane<T> dg) => (Distance, Inverse, G, DG) = (distance, inverse, g, dg);

    /// <summary>D²G, from Helmholtz's equation R²D²G + 3DG + G = 0.</summary>
    public ComplexLane<T> D2G
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => G.AddScaled(DG, 3.0) * -(Inverse * Inverse);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wave<T> Select(T left, T right, in Wave<T> whenLess, in Wave<T> otherwise) => new(
        T.SelectLess(left, right, whenLess.Distance, otherwise.Distance),
        T.SelectLess(left, right, whenLess.Inverse, otherwise.Inverse),
        ComplexLanes.SelectLess(left, right, whenLess.G, otherwise.G),
        ComplexLanes.SelectLess(left, right, whenLess.DG, otherwise.DG));

    /// <summary>The field (1 + ∇∇)G of a current element along ŝ, seen along ô from the offset r.</summary>
    /// <param name="parallel">ŝ·ô.</param>
    /// <param name="radial">(r·ŝ)(r·ô).</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLane<T> Element(T parallel, T radial) => ((G + DG) * parallel).AddScaled(D2G, radial);

    /// <summary>The same, from r, ŝ and ô themselves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLane<T> Element(in WideVector<T> offset, in WideVector<T> moment, in WideVector<T> direction) =>
        Element(moment.Dot(direction), offset.Dot(moment) * offset.Dot(direction));
}
