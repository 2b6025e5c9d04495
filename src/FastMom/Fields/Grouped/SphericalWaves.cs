using System.Runtime.CompilerServices;
using FastMom.Formulations;
using FastMom.Numerics;

namespace FastMom.Fields;

/// <summary>
/// The factors of spherical waves: Bessel functions, and the harmonics Cₙᵐ = √((n − m)!/(n + m)!) Pₙᵐ(cos θ) e^{jmφ} with Condon and
/// Shortley's sign. Real harmonics are listed by degree: Cₙ⁰ at n², then the real and the imaginary part of each Cₙᵐ with m > 0.
/// </summary>
internal static class SphericalWaves
{
    public const int MaxDegree = 48;

    /// <summary>The factors of z·Cₙ₋₁ᵐ and of Cₙ₋₂ᵐ in Cₙᵐ; for m = n, that of (x + jy)·Cₙ₋₁ⁿ⁻¹.</summary>
    private static readonly (double Last, double BeforeLast)[] Recurrence =
        [.. Enumerable.Range(0, MaxDegree + 1).SelectMany(n => Enumerable.Range(0, (2 * n) + 1).Select(at => Factors(n, (at + 1) / 2)))];

    /// <summary>How many real harmonics there are up to a degree.</summary>
    public static int Count(int degree) => (degree + 1) * (degree + 1);

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static void Harmonics<T>(in WideVector<T> unit, int degree, Span<T> harmonics)
        where T : unmanaged, ILane<T>
    {
        (ComplexLane<T> across, T z) = (new(unit.X, unit.Y), unit.Z);
        ComplexLane<T> diagonal = Complex.One;
        harmonics[0] = 1.0;
        for (int n = 1; n <= degree; n++)
        {
            // Where m = n − 1 the second factor is 0, so it does not matter what lies there.
            int inner = (2 * n) - 1, before = Math.Max(n - 2, 0);
            ReadOnlySpan<(double Last, double BeforeLast)> factors = Recurrence.AsSpan(n * n, inner);
            ReadOnlySpan<T> last = harmonics.Slice((n - 1) * (n - 1), inner), beforeLast = harmonics.Slice(before * before, inner);
            Span<T> row = harmonics.Slice(n * n, inner);
            for (int at = 0; at < row.Length; at++)
            {
                row[at] = T.MultiplyAdd(last[at] * z, factors[at].Last, beforeLast[at] * factors[at].BeforeLast);
            }

            diagonal = diagonal * across * (T)Recurrence[(n * n) + inner].Last;
            harmonics[(n * n) + inner] = diagonal.Re;
            harmonics[(n * n) + inner + 1] = diagonal.Im;
        }
    }

    /// <summary>
    /// jₙ(r) from n = 0 to a degree at which it is negligible. The recurrence runs down over jₙ·(2n + 1)!!/rⁿ, which cannot overflow,
    /// and Σ(2n + 1)jₙ² = 1 gives the scale.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static void Bessels<T>(T r, Span<T> bessels)
        where T : unmanaged, ILane<T>
    {
        const int RunUp = 6;
        T above = 1.0, here = 1.0, square = r * r;
        for (int n = bessels.Length + RunUp; n > 0; n--)
        {
            (above, here) = (here, T.MultiplyAdd(square * (-1.0 / (((2 * n) + 1) * ((2 * n) + 3))), above, here));
            bessels[Math.Min(n, bessels.Length) - 1] = here;
        }

        T power = 1.0, norm = 0.0;
        for (int n = 0; n < bessels.Length; n++)
        {
            bessels[n] *= power;
            norm = T.MultiplyAdd(bessels[n] * bessels[n], (2.0 * n) + 1, norm);
            power *= r * (1.0 / ((2 * n) + 3));
        }

        T scale = T.ReciprocalSqrt(norm);
        foreach (ref T bessel in bessels)
        {
            bessel *= scale;
        }
    }

    private static (double, double) Factors(int n, int m) => m == n
        ? (-Math.Sqrt(1 - (0.5 / Math.Max(n, 1))), 0)
        : (((2 * n) - 1) / Math.Sqrt((n * n) - (m * m)), -Math.Sqrt((((n - 1.0) * (n - 1)) - (m * m)) / ((n * n) - (m * m))));
}
