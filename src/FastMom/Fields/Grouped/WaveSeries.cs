namespace FastMom.Fields;

/// <summary>A scalar field Σ aₙᵐ hₙ(r) Cₙᵐ of outgoing <see cref="SphericalWaves"/>, with Cₙ⁻ᵐ = (−1)ᵐ conj Cₙᵐ.</summary>
internal sealed class WaveSeries
{
    private readonly int degree;
    private readonly Complex[] terms;

    /// <summary>The field Σ q e^{−jR}/R of some point sources. By the addition theorem, aₙᵐ = −j(2n + 1) Σ q jₙ conj Cₙᵐ.</summary>
    /// <param name="degree">The highest degree.</param>
    /// <param name="moments">Σ q jₙ times each real harmonic.</param>
    public WaveSeries(int degree, ReadOnlySpan<Complex> moments)
    {
        this.degree = degree;
        terms = new Complex[moments.Length];
        for (int n = 0; n <= degree; n++)
        {
            var factor = new Complex(0, -((2 * n) + 1));
            terms[(n * n) + n] = factor * moments[n * n];
            for (int m = 1; m <= n; m++)
            {
                (Complex even, Complex odd) = (moments[(n * n) + (2 * m) - 1], Complex.ImaginaryOne * moments[(n * n) + (2 * m)]);
                terms[(n * n) + n + m] = factor * (even - odd);
                terms[(n * n) + n - m] = factor * (even + odd) * (m % 2 == 0 ? 1 : -1);
            }
        }
    }

    public Complex this[int n, int m] => Math.Abs(m) <= n && n <= degree ? terms[(n * n) + n + m] : default;

    /// <summary>One term of the gradient. ∂/∂z keeps m and ∂/∂x ± j∂/∂y moves it by ±1, and each moves n by one either way.</summary>
    public FieldVector Gradient(int n, int m)
    {
        Complex up = Above(m - 1, (n - m + 1) * (n - m + 2)) + Below(m - 1, (n + m - 1) * (n + m));
        Complex down = -(Above(m + 1, (n + m + 1) * (n + m + 2)) + Below(m + 1, (n - m - 1) * (n - m)));
        Complex alongZ = Above(m, (n + 1 - m) * (n + 1 + m)) - Below(m, (n - m) * (n + m));
        return new((up + down) * 0.5, (up - down) * new Complex(0, -0.5), alongZ);

        Complex Above(int order, int square) => this[n + 1, order] * (Math.Sqrt(square) / ((2 * n) + 3));

        Complex Below(int order, int square) => this[n - 1, order] * (Math.Sqrt(square) / ((2 * n) - 1));
    }
}
