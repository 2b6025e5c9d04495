using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static FastMom.Numerics.LogExpPolynomial;

namespace FastMom.Numerics;

/// <summary>Eight doubles. <see cref="Vector{T}"/> stays at four on an AVX-512 processor unless the host opts in.</summary>
internal readonly unsafe struct Vector512Lane(Vector512<double> content) : ILane<Vector512Lane>
{
    private readonly Vector512<double> content = content;

    public static int Count => 8;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Vector512Lane(double value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512Lane operator +(Vector512Lane left, Vector512Lane right) => new(left.content + right.content);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512Lane operator -(Vector512Lane left, Vector512Lane right) => new(left.content - right.content);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512Lane operator *(Vector512Lane left, Vector512Lane right) => new(left.content * right.content);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512Lane operator /(Vector512Lane left, Vector512Lane right) => new(left.content / right.content);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512Lane operator -(Vector512Lane value) => new(-value.content);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512Lane Load(double* source) => new(Vector512.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector512Lane value, double* destination) => value.content.Store(destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512Lane MultiplyAdd(Vector512Lane left, Vector512Lane right, Vector512Lane addend) =>
        new(Vector512.MultiplyAddEstimate(left.content, right.content, addend.content));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512Lane Sqrt(Vector512Lane value) => new(Vector512.Sqrt(value.content));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512Lane ReciprocalSqrt(Vector512Lane value)
    {
        if (!Avx512F.IsSupported)
        {
            return 1.0 / Sqrt(value);
        }

        // With e = 1 − xy² below 2⁻¹³, 1/√x = y(1 + e/2 + 3e²/8 + 5e³/16) leaves 0.27e⁴ < 2⁻⁵³.
        Vector512Lane y = new(Avx512F.ReciprocalSqrt14(value.content));
        Vector512Lane e = MultiplyAdd(-(value * y), y, 1.0);
        return MultiplyAdd(y * e, MultiplyAdd(MultiplyAdd(e, 0.3125, 0.375), e, 0.5), y);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector512Lane Sin, Vector512Lane Cos) SinCos(Vector512Lane angle)
    {
        Vector512Lane halfTurns = SinCosPolynomial.Reduce(angle, out Vector512Lane sin, out Vector512Lane cos);
        Vector512<double> sign = Vector512.AsDouble(Vector512.AsInt64(halfTurns.content) << 63);
        return (new(sin.content ^ sign), new(cos.content ^ sign));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512Lane Log(Vector512Lane value)
    {
        Vector512<long> bits = Vector512.AsInt64(value.content) + Vector512.Create(OneBits - RootHalfBits);
        Vector512<long> exponent = (bits >>> FractionBits) | Vector512.Create(IntegerBits);
        Vector512<long> mantissa = (bits & Vector512.Create(FractionMask)) + Vector512.Create(RootHalfBits);
        return LogExpPolynomial.Log<Vector512Lane>(new(Vector512.AsDouble(exponent)), new(Vector512.AsDouble(mantissa)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512Lane Exp(Vector512Lane value)
    {
        Vector512Lane mantissa = LogExpPolynomial.Exp(value, out Vector512Lane shifted);
        Vector512Lane power = new(Vector512.AsDouble(Vector512.AsInt64(shifted.content) << FractionBits));
        return mantissa * SelectLess(value, LeastExponent, 0.0, power);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512Lane Abs(Vector512Lane value) => new(Vector512.Abs(value.content));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512Lane Min(Vector512Lane left, Vector512Lane right) => new(Vector512.MinNative(left.content, right.content));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512Lane Max(Vector512Lane left, Vector512Lane right) => new(Vector512.MaxNative(left.content, right.content));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512Lane SelectLess(Vector512Lane left, Vector512Lane right, Vector512Lane whenLess, Vector512Lane otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(left.content, right.content), whenLess.content, otherwise.content));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AnyLess(Vector512Lane left, Vector512Lane right) => Vector512.LessThanAny(left.content, right.content);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Vector512Lane value) => Vector512.Sum(value.content);
}
