namespace FastMom.Formulations.Dipoles;

/// <summary>
/// Chooses the Gauss–Legendre order for a kernel times a polynomial on one panel. A panel's clearance is the sum of the
/// distances from its ends to the kernel's singularity, over its length. With clearance cosh(ln ρ), the kernel's Chebyshev
/// coefficients fall as ρ⁻ᵐ, and those of its oscillation as (kh/4)ᵐ/m! on a panel of length h.
/// </summary>
internal sealed class GaussOrders
{
    public const int Highest = 32;

    private readonly double[] leastClearance = new double[Highest + 1];
    private readonly double[] longest = new double[Highest + 1];

    /// <param name="degree">Of the polynomial.</param>
    /// <param name="isField">Whether the kernel is Pocklington's, whose stronger pole raises coefficient m by m²/2.</param>
    /// <param name="tolerance">Relative to the integral of the magnitude.</param>
    public GaussOrders(int degree, bool isField, double tolerance)
    {
        for (int order = 1; order <= Highest; order++)
        {
            int missed = (2 * order) - degree;
            if (missed < 1)
            {
                leastClearance[order] = double.MaxValue;
                continue;
            }

            double root = Math.Pow(tolerance / (isField ? (missed + 1) * (missed + 2) : 2), 1.0 / missed);
            leastClearance[order] = (root + (1 / root)) / 2;

            // (m!)^(1/m) > m/e + 1/2.
            longest[order] = 4 * root * ((missed / Math.E) + 0.5) / FilamentPotential.K;
        }
    }

    /// <summary>The clearance of [from, to] where the singularity lies at ±j·core.</summary>
    public static double Clearance(double from, double to, double core) =>
        (Math.Sqrt((from * from) + (core * core)) + Math.Sqrt((to * to) + (core * core))) / (to - from);

    public double LeastClearance(int order) => leastClearance[order];

    public int For(double clearance, double length)
    {
        int order = 1;
        while (order < Highest && (clearance < leastClearance[order] || length > longest[order]))
        {
            order++;
        }

        return order;
    }
}
