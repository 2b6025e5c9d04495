namespace FastMom.Numerics;

/// <summary>
/// A fixed number of doubles that are computed on together. A kernel is written once over this interface, and runs as the
/// scalar baseline, in SIMD registers, or on the operation counter.
/// </summary>
internal unsafe interface ILane<T>
    where T : unmanaged, ILane<T>
{
    /// <summary>How many doubles one value holds. It divides <see cref="Lanes.Padding"/>.</summary>
    static abstract int Count { get; }

    static abstract implicit operator T(double value);

    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator *(T left, T right);

    static abstract T operator /(T left, T right);

    static abstract T operator -(T value);

    /// <summary>Reads without a bounds check; <see cref="Lanes.Load"/> is the checked form.</summary>
    static abstract T Load(double* source);

    static abstract void Store(T value, double* destination);

    /// <summary>left · right + addend, fused where the processor can.</summary>
    static abstract T MultiplyAdd(T left, T right, T addend);

    static abstract T Sqrt(T value);

    /// <summary>1/√x for a finite x &gt; 0, to two units in the last place.</summary>
    static abstract T ReciprocalSqrt(T value);

    static abstract (T Sin, T Cos) SinCos(T angle);

    /// <summary>ln x for a finite x above 10⁻³⁰⁷.</summary>
    static abstract T Log(T value);

    /// <summary>eˣ for x up to 708. Below −708 it may be 0.</summary>
    static abstract T Exp(T value);

    static abstract T Abs(T value);

    static abstract T Min(T left, T right);

    static abstract T Max(T left, T right);

    /// <summary>Lane by lane, <c>left &lt; right ? whenLess : otherwise</c>.</summary>
    static abstract T SelectLess(T left, T right, T whenLess, T otherwise);

    /// <summary>Whether <c>left &lt; right</c> in at least one lane.</summary>
    static abstract bool AnyLess(T left, T right);

    static abstract double Sum(T value);
}
