using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.Arm;

namespace FastMom.LinearAlgebra;

/// <summary>The platform's own vector register.</summary>
internal unsafe struct VectorRegister<TReal>(Vector<TReal> content) : IRegister<VectorRegister<TReal>, TReal>
    where TReal : unmanaged, IFloatingPointIeee754<TReal>
{
    private Vector<TReal> content = content;

    public static int Count => Vector<TReal>.Count;

    public static bool IsPlentiful => AdvSimd.Arm64.IsSupported;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorRegister<TReal> operator +(VectorRegister<TReal> left, VectorRegister<TReal> right) =>
        new(left.content + right.content);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorRegister<TReal> operator -(VectorRegister<TReal> left, VectorRegister<TReal> right) =>
        new(left.content - right.content);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorRegister<TReal> operator *(VectorRegister<TReal> left, VectorRegister<TReal> right) =>
        new(left.content * right.content);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorRegister<TReal> Load(TReal* source) => new(Vector.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorRegister<TReal> Broadcast(TReal value) => new(Vector.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(VectorRegister<TReal> value, TReal* destination) => value.content.Store(destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddProduct(VectorRegister<TReal> left, VectorRegister<TReal> right)
    {
        if (typeof(TReal) == typeof(float))
        {
            content = Vector.MultiplyAddEstimate(left.content.As<TReal, float>(), right.content.As<TReal, float>(), content.As<TReal, float>())
                .As<float, TReal>();
        }
        else
        {
            content = Vector.MultiplyAddEstimate(left.content.As<TReal, double>(), right.content.As<TReal, double>(), content.As<TReal, double>())
                .As<double, TReal>();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorRegister<TReal> Abs(VectorRegister<TReal> value) => new(Vector.Abs(value.content));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorRegister<TReal> Max(VectorRegister<TReal> left, VectorRegister<TReal> right) =>
        new(Vector.MaxNative(left.content, right.content));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AnyEqual(VectorRegister<TReal> left, VectorRegister<TReal> right) => Vector.EqualsAny(left.content, right.content);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TReal Sum(VectorRegister<TReal> value) => Vector.Sum(value.content);
}
