using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace FastMom.LinearAlgebra;

/// <summary>Sums over spans of complex numbers. A number is one vector of two lanes, so no sum depends on the processor's width.</summary>
internal static class Phasors
{
    /// <summary>The squared magnitude.</summary>
    public static double Square(Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);

    /// <summary>Σ conj(aᵢ)·bᵢ, over the length of the first.</summary>
    public static Complex Dot(ReadOnlySpan<Complex> first, ReadOnlySpan<Complex> second)
    {
        ReadOnlySpan<Vector128<double>> a = Pairs(first), b = Pairs(second)[..a.Length];
        Vector128<double> alike = default, crossed = default;
        for (int i = 0; i < a.Length; i++)
        {
            alike += a[i] * b[i];
            crossed += a[i] * Swapped(b[i]);
        }

        return new(alike[0] + alike[1], crossed[0] - crossed[1]);
    }

    /// <summary>Adds a multiple of some terms to as many of the sums.</summary>
    public static void AddScaled(Span<Complex> sums, Complex factor, ReadOnlySpan<Complex> terms)
    {
        ReadOnlySpan<Vector128<double>> x = Pairs(terms);
        Span<Vector128<double>> y = MemoryMarshal.Cast<Complex, Vector128<double>>(sums)[..x.Length];
        Vector128<double> real = Vector128.Create(factor.Real), imaginary = Vector128.Create(-factor.Imaginary, factor.Imaginary);
        for (int i = 0; i < x.Length; i++)
        {
            y[i] += (real * x[i]) + (imaginary * Swapped(x[i]));
        }
    }

    public static void Scale(Span<Complex> values, double factor)
    {
        foreach (ref Vector128<double> value in MemoryMarshal.Cast<Complex, Vector128<double>>(values))
        {
            value *= factor;
        }
    }

    public static double Norm(ReadOnlySpan<Complex> values) => Math.Sqrt(Dot(values, values).Real);

    /// <summary>The norm of the difference.</summary>
    public static double Distance(ReadOnlySpan<Complex> first, ReadOnlySpan<Complex> second)
    {
        ReadOnlySpan<Vector128<double>> a = Pairs(first), b = Pairs(second)[..a.Length];
        Vector128<double> squares = default;
        for (int i = 0; i < a.Length; i++)
        {
            squares += (a[i] - b[i]) * (a[i] - b[i]);
        }

        return Math.Sqrt(squares[0] + squares[1]);
    }

    private static ReadOnlySpan<Vector128<double>> Pairs(ReadOnlySpan<Complex> values) => MemoryMarshal.Cast<Complex, Vector128<double>>(values);

    private static Vector128<double> Swapped(Vector128<double> pair) => Vector128.Shuffle(pair, Vector128.Create(1L, 0L));
}
