using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FastMom.Numerics;

/// <summary>Names a lane type at run time.</summary>
internal enum LaneKind
{
    Scalar,
    Vector,
    Vector512,
    Counting,
}

/// <summary>Work that is written once and can run on any lane type.</summary>
internal interface ILaneWork
{
    void Run<T>()
        where T : unmanaged, ILane<T>;
}

/// <summary>Chooses a lane type, and moves lanes to and from spans.</summary>
internal static unsafe class Lanes
{
    /// <summary>A length that is a multiple of this holds a whole number of lanes of every type.</summary>
    public const int Padding = 16;

    /// <summary>The widest lane type that this processor runs in hardware.</summary>
    public static LaneKind Widest =>
        Vector512.IsHardwareAccelerated ? LaneKind.Vector512 : Vector.IsHardwareAccelerated ? LaneKind.Vector : LaneKind.Scalar;

    public static int Pad(int length) => (length + Padding - 1) / Padding * Padding;

    public static void Run<TWork>(this LaneKind kind, TWork work)
        where TWork : struct, ILaneWork
    {
        switch (kind)
        {
            case LaneKind.Vector512:
                work.Run<Vector512Lane>();
                break;
            case LaneKind.Vector:
                work.Run<VectorLane>();
                break;
            case LaneKind.Counting:
                work.Run<CountingLane>();
                break;
            default:
                work.Run<ScalarLane>();
                break;
        }
    }

    /// <summary>Reads at <paramref name="index"/>. Lanes past the end repeat the last value, so a tail computes nothing wild.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Load<T>(ReadOnlySpan<double> source, int index)
        where T : unmanaged, ILane<T> =>
        index + T.Count <= source.Length
            ? Unsafe.ReadUnaligned<T>(in Unsafe.As<double, byte>(ref Unsafe.AsRef(in source[index])))
            : LoadTail<T>(source[index..]);

    /// <summary>Writes at <paramref name="index"/>, and drops the lanes past the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store<T>(T value, Span<double> destination, int index)
        where T : unmanaged, ILane<T>
    {
        if (index + T.Count <= destination.Length)
        {
            Unsafe.WriteUnaligned(ref Unsafe.As<double, byte>(ref destination[index]), value);
        }
        else
        {
            StoreTail(value, destination[index..]);
        }
    }

    /// <summary>Writes one lane of a struct of lanes, from the same struct of <see cref="ScalarLane"/>s.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SetLane<T, TScalars>(void* wide, int lane, TScalars scalars)
        where T : unmanaged, ILane<T>
        where TScalars : unmanaged
    {
        Debug.Assert((uint)lane < T.Count, "There is no such lane.");
        for (int member = 0; member < sizeof(TScalars) / sizeof(double); member++)
        {
            ((double*)wide)[(member * T.Count) + lane] = ((double*)&scalars)[member];
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static T LoadTail<T>(ReadOnlySpan<double> tail)
        where T : unmanaged, ILane<T>
    {
        T value = tail[^1];
        tail.CopyTo(new Span<double>(&value, T.Count));
        return value;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void StoreTail<T>(T value, Span<double> tail)
        where T : unmanaged, ILane<T> => new ReadOnlySpan<double>(&value, tail.Length).CopyTo(tail);
}
