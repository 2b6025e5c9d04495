using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.Formulations;

/// <summary>
/// R and 1/R. A wave waits long for them, so a kernel finds those of many points in one loop and their waves in the next, and the
/// processor overlaps the turns of each.
/// </summary>
internal readonly struct Separation<T>
    where T : unmanaged, ILane<T>
{
    public readonly T Distance;
    public readonly T Inverse;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Separation(T distanceSquared)
    {
        T inverse = T.ReciprocalSqrt(distanceSquared);
        Distance = distanceSquared * inverse;
        Inverse = inverse;
    }
}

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
        : this(new Separation<T>(distanceSquared))
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Wave(in Separation<T> separation)
    {
        T distance = separation.Distance, inverse = separation.Inverse;
        (T sin, T cos) = T.SinCos(distance);
        T minusInverse = -inverse;
        T re = cos * inverse, im = sin * minusInverse;
        Distance = distance;
        Inverse = inverse;
        G = new(re, im);
        DG = new(T.MultiplyAdd(re, minusInverse, im) * inverse, T.MultiplyAdd(im, inverse, re) * minusInverse);
    }

    /// <summary>D²G, from Helmholtz's equation R²D²G + 3DG + G = 0.</summary>
    public ComplexLane<T> D2G
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => G.AddScaled(DG, 3.0) * -(Inverse * Inverse);
    }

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
