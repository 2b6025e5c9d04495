using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FastMom.LinearAlgebra;

/// <summary>An AVX-512 register.</summary>
internal unsafe struct Register512<TReal>(Vector512<TReal> content) : IRegister<Register512<TReal>, TReal>
    where TReal : unmanaged, IFloatingPointIeee754<TReal>
{
    private Vector512<TReal> content = content;

    public static int Count => Vector512<TReal>.Count;

    public static bool IsPlentiful => true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Register512<TReal> operator +(Register512<TReal> left, Register512<TReal> right) => new(left.content + right.content);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Register512<TReal> operator -(Register512<TReal> left, Register512<TReal> right) => new(left.content - right.content);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Register512<TReal> operator *(Register512<TReal> left, Register512<TReal> right) => new(left.content * right.content);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Register512<TReal> Load(TReal* source) => new(Vector512.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Register512<TReal> Broadcast(TReal value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Register512<TReal> value, TReal* destination) => value.content.Store(destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddProduct(Register512<TReal> left, Register512<TReal> right)
    {
        if (typeof(TReal) == typeof(float))
        {
            content = Vector512.MultiplyAddEstimate(left.content.As<TReal, float>(), right.content.As<TReal, float>(), content.As<TReal, float>())
                .As<float, TReal>();
        }
        else
        {
            content = Vector512.MultiplyAddEstimate(
                left.content.As<TReal, double>(), right.content.As<TReal, double>(), content.As<TReal, double>())
                .As<double, TReal>();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Register512<TReal> Abs(Register512<TReal> value) => new(Vector512.Abs(value.content));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Register512<TReal> Max(Register512<TReal> left, Register512<TReal> right) =>
        new(Vector512.MaxNative(left.content, right.content));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AnyEqual(Register512<TReal> left, Register512<TReal> right) => Vector512.EqualsAny(left.content, right.content);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TReal Sum(Register512<TReal> value) => Vector512.Sum(value.content);
}
