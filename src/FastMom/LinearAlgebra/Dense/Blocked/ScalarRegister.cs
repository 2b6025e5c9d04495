using System.Runtime.CompilerServices;

namespace FastMom.LinearAlgebra;

/// <summary>One number, for processors without vectors.</summary>
internal unsafe struct ScalarRegister<TReal>(TReal content) : IRegister<ScalarRegister<TReal>, TReal>
    where TReal : unmanaged, IFloatingPointIeee754<TReal>
{
    private TReal content = content;

    public static int Count => 1;

    public static bool IsPlentiful => false;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ScalarRegister<TReal> operator +(ScalarRegister<TReal> left, ScalarRegister<TReal> right) =>
        new(left.content + right.content);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ScalarRegister<TReal> operator -(ScalarRegister<TReal> left, ScalarRegister<TReal> right) =>
        new(left.content - right.content);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ScalarRegister<TReal> operator *(ScalarRegister<TReal> left, ScalarRegister<TReal> right) =>
        new(left.content * right.content);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ScalarRegister<TReal> Load(TReal* source) => new(*source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ScalarRegister<TReal> Broadcast(TReal value) => new(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(ScalarRegister<TReal> value, TReal* destination) => *destination = value.content;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddProduct(ScalarRegister<TReal> left, ScalarRegister<TReal> right) =>
        content = TReal.MultiplyAddEstimate(left.content, right.content, content);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ScalarRegister<TReal> Abs(ScalarRegister<TReal> value) => new(TReal.Abs(value.content));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ScalarRegister<TReal> Max(ScalarRegister<TReal> left, ScalarRegister<TReal> right) =>
        left.content > right.content ? left : right;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AnyEqual(ScalarRegister<TReal> left, ScalarRegister<TReal> right) => left.content == right.content;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TReal Sum(ScalarRegister<TReal> value) => value.content;
}
