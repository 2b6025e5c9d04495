using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.Formulations.Refined;

/// <summary>An observing element in each lane.</summary>
internal readonly struct ElementLanes<T>(in Element element)
    where T : unmanaged, ILane<T>
{
    public readonly WideVector<T> Centre = element.Centre;
    public readonly WideVector<T> Direction = element.Direction;
    public readonly T Length = element.Length;
    public readonly T Radius = element.Radius;
}

/// <summary>Points on pairs of elements, by their coordinates from −1 to 1, and the place for a kernel's value at each.</summary>
internal readonly unsafe struct PairPoints<T>(T* onObserver, T* onSource, ComplexLane<T>* values, int count)
    where T : unmanaged, ILane<T>
{
    public readonly T* OnObserver = onObserver;
    public readonly T* OnSource = onSource;
    public readonly ComplexLane<T>* Values = values;
    public readonly int Count = count;

    /// <summary>The values of one part of a kernel. The first part's are <see cref="Values"/>.</summary>
    public ComplexLane<T>* Part(int part) => Values + (part * Count);
}

/// <summary>A function of a point on each of two elements, which is smooth except where the points meet.</summary>
internal interface IPairKernel
{
    const int MostParts = 3;

    /// <summary>How many functions it gives at once.</summary>
    int Parts { get; }

    /// <summary>Whether the value stays the same when both points move alike.</summary>
    bool DependsOnOffsetAlone { get; }

    /// <summary>Whether the value stays the same when observer and source change places.</summary>
    bool IsSymmetric { get; }

    void Evaluate<T>(in ElementLanes<T> observer, in Element source, PairPoints<T> points)
        where T : unmanaged, ILane<T>;
}

/// <summary>The ring kernel, or where all elements lie on one tube, that tube's kernel, which holds to rounding at any radius.</summary>
internal readonly unsafe struct WireKernel(Complex wavenumber, TubeKernel? tube) : IPairKernel
{
    public int Parts => 1;

    public bool DependsOnOffsetAlone => true;

    public bool IsSymmetric => true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Evaluate<T>(in ElementLanes<T> observer, in Element source, PairPoints<T> points)
        where T : unmanaged, ILane<T>
    {
        if (tube is not { } exact)
        {
            new RingKernel(wavenumber).Evaluate(observer, source, points);
            return;
        }

        T apart = (observer.Centre - source.Centre).Dot(source.Direction), half = observer.Length * 0.5;
        for (int i = 0; i < points.Count; i++)
        {
            // Two points of a cell may coincide by rounding, where the kernel is infinite and their weight nothing.
            T u = T.MultiplyAdd(points.OnSource[i], -source.Length / 2, T.MultiplyAdd(points.OnObserver[i], half, apart));
            points.Values[i] = exact.At(T.Max(T.Abs(u), 1e-14 * source.Radius));
        }
    }
}
