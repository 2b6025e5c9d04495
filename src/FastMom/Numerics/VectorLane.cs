using System.Runtime.CompilerServices;
using static FastMom.Numerics.LogExpPolynomial;

namespace FastMom.Numerics;

/// <summary>The platform's own vector: four doubles with AVX2, two with SSE or NEON.</summary>
internal readonly unsafe struct VectorLane(Vector<double> content) : ILane<VectorLane>
{
    private readonly Vector<double> content = content;

    public static int Count => Vector<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator VectorLane(double value) => new(Vector.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorLane operator +(VectorLane left, VectorLane right) => new(left.content + right.content);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorLane operator -(VectorLane left, VectorLane right) => new(left.content - right.content);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorLane operator *(VectorLane left, VectorLane right) => new(left.content * right.content);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorLane operator /(VectorLane left, VectorLane right) => new(left.content / right.content);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorLane operator -(VectorLane value) => new(-value.content);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorLane Load(double* source) => new(Vector.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(VectorLane value, double* destination) => value.content.Store(destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorLane MultiplyAdd(VectorLane left, VectorLane right, VectorLane addend) =>
        new(Vector.MultiplyAddEstimate(left.content, right.content, addend.content));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorLane Sqrt(VectorLane value) => new(Vector.SquareRoot(value.content));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorLane ReciprocalSqrt(VectorLane value) => 1.0 / Sqrt(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (VectorLane Sin, VectorLane Cos) SinCos(VectorLane angle)
    {
        VectorLane halfTurns = SinCosPolynomial.Reduce(angle, out VectorLane sin, out VectorLane cos);
        Vector<double> sign = Vector.AsVectorDouble(Vector.AsVectorInt64(halfTurns.content) << 63);
        return (new(sin.content ^ sign), new(cos.content ^ sign));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorLane Log(VectorLane value)
    {
        Vector<long> bits = Vector.AsVectorInt64(value.content) + Vector.Create(OneBits - RootHalfBits);
        Vector<long> exponent = (bits >>> FractionBits) | Vector.Create(IntegerBits);
        Vector<long> mantissa = (bits & Vector.Create(FractionMask)) + Vector.Create(RootHalfBits);
        return LogExpPolynomial.Log<VectorLane>(new(Vector.AsVectorDouble(exponent)), new(Vector.AsVectorDouble(mantissa)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorLane Exp(VectorLane value)
    {
        VectorLane mantissa = LogExpPolynomial.Exp(value, out VectorLane shifted);
        VectorLane power = new(Vector.AsVectorDouble(Vector.AsVectorInt64(shifted.content) << FractionBits));
        return mantissa * SelectLess(value, LeastExponent, 0.0, power);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorLane Abs(VectorLane value) => new(Vector.Abs(value.content));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorLane Min(VectorLane left, VectorLane right) => new(Vector.MinNative(left.content, right.content));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorLane Max(VectorLane left, VectorLane right) => new(Vector.MaxNative(left.content, right.content));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorLane SelectLess(VectorLane left, VectorLane right, VectorLane whenLess, VectorLane otherwise) =>
        new(Vector.ConditionalSelect(Vector.LessThan<double>(left.content, right.content), whenLess.content, otherwise.content));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AnyLess(VectorLane left, VectorLane right) => Vector.LessThanAny(left.content, right.content);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(VectorLane value) => Vector.Sum(value.content);
}
