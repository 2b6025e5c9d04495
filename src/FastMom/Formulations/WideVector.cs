using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FastMom.Numerics;

namespace FastMom.Formulations;

/// <summary>A point or a direction in each lane.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct WideVector<T>(T x, T y, T z)
    where T : unmanaged, ILane<T>
{
    public readonly T X = x;
    public readonly T Y = y;
    public readonly T Z = z;

    /// <summary>The reflection in the ground plane.</summary>
    public WideVector<T> Image
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(X, Y, -Z);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator WideVector<T>(Point3 point) => new(point.X, point.Y, point.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideVector<T> operator -(in WideVector<T> a, in WideVector<T> b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideVector<T> operator *(in WideVector<T> a, T scale) => new(a.X * scale, a.Y * scale, a.Z * scale);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Dot(in WideVector<T> other) => T.MultiplyAdd(X, other.X, T.MultiplyAdd(Y, other.Y, Z * other.Z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WideVector<T> Cross(in WideVector<T> other) => new(
        T.MultiplyAdd(Y, other.Z, -(Z * other.Y)),
        T.MultiplyAdd(Z, other.X, -(X * other.Z)),
        T.MultiplyAdd(X, other.Y, -(Y * other.X)));

    /// <summary>The squared length, plus <paramref name="addend"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T NormPlus(T addend) => T.MultiplyAdd(X, X, T.MultiplyAdd(Y, Y, T.MultiplyAdd(Z, Z, addend)));

    /// <summary>Whether it is shorter than <paramref name="length"/> in any lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AnyWithin(double length) => T.AnyLess(NormPlus(0.0), length * length);

    /// <summary>this + other · scale.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WideVector<T> AddScaled(in WideVector<T> other, T scale) =>
        new(T.MultiplyAdd(other.X, scale, X), T.MultiplyAdd(other.Y, scale, Y), T.MultiplyAdd(other.Z, scale, Z));
}

/// <summary>A complex vector in each lane.</summary>
internal unsafe struct WideField<T>(ComplexLane<T> x, ComplexLane<T> y, ComplexLane<T> z)
    where T : unmanaged, ILane<T>
{
    private ComplexLane<T> x = x;
    private ComplexLane<T> y = y;
    private ComplexLane<T> z = z;

    public readonly ComplexLane<T> X => x;

    public readonly ComplexLane<T> Y => y;

    public readonly ComplexLane<T> Z => z;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator WideField<T>(in FieldVector vector) => new(vector.X, vector.Y, vector.Z);

    /// <summary>Reads a vector into each lane. Lanes past the end are 0.</summary>
    public static WideField<T> Load(ReadOnlySpan<FieldVector> vectors)
    {
        WideField<T> wide = default;
        for (int lane = 0; lane < Math.Min(T.Count, vectors.Length); lane++)
        {
            Lanes.SetLane<T, FieldVector>(&wide, lane, vectors[lane]);
        }

        return wide;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddScaled(in WideField<T> other, T scale)
    {
        x = x.AddScaled(other.x, scale);
        y = y.AddScaled(other.y, scale);
        z = z.AddScaled(other.z, scale);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in WideVector<T> direction, ComplexLane<T> amplitude)
    {
        x = x.AddScaled(amplitude, direction.X);
        y = y.AddScaled(amplitude, direction.Y);
        z = z.AddScaled(amplitude, direction.Z);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in WideVector<T> first, ComplexLane<T> ofFirst, in WideVector<T> second, ComplexLane<T> ofSecond)
    {
        x = x.AddScaled(ofFirst, first.X).AddScaled(ofSecond, second.X);
        y = y.AddScaled(ofFirst, first.Y).AddScaled(ofSecond, second.Y);
        z = z.AddScaled(ofFirst, first.Z).AddScaled(ofSecond, second.Z);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in WideField<T> other, ComplexLane<T> weight)
    {
        x = x.AddProduct(other.x, weight);
        y = y.AddProduct(other.y, weight);
        z = z.AddProduct(other.z, weight);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ComplexLane<T> Dot(in WideVector<T> direction) =>
        (x * direction.X).AddScaled(y, direction.Y).AddScaled(z, direction.Z);

    /// <summary>The vector in one lane.</summary>
    public readonly FieldVector At(int lane) => new(At(x, lane), At(y, lane), At(z, lane));

    /// <summary>The vector in one lane, times the unit that it is counted in.</summary>
    public readonly FieldVector At(int lane, Complex unit) => At(lane).Times(unit);

    /// <summary>Adds each lane to its own vector, and drops the lanes past the end.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public readonly void AddTo(Span<FieldVector> vectors)
    {
        WideField<T> copy = this;
        double* numbers = (double*)&copy;
        for (int lane = 0; lane < Math.Min(T.Count, vectors.Length); lane++)
        {
            Span<double> sums = MemoryMarshal.Cast<FieldVector, double>(vectors.Slice(lane, 1));
            for (int part = 0; part < sums.Length; part++)
            {
                sums[part] += numbers[(part * T.Count) + lane];
            }
        }
    }

    private static Complex At(ComplexLane<T> value, int lane) => new(((double*)&value)[lane], ((double*)&value)[T.Count + lane]);
}
