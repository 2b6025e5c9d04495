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
}

/// <summary>A function of a point on each of two elements, which is smooth except where the points meet.</summary>
internal interface IPairKernel
{
    /// <summary>Whether the value stays the same when observer and source change places.</summary>
    bool IsSymmetric { get; }

    void Evaluate<T>(in ElementLanes<T> observer, in Element source, PairPoints<T> points)
        where T : unmanaged, ILane<T>;
}
