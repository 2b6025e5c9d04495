using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.Formulations;

/// <summary>
/// The exact kernel of a tube: a filament's kernel averaged over φ, with ρ = 2a·sin(φ/2). It is defined for u ≠ 0. Far away
/// the midpoint rule in φ converges geometrically. Nearby, e^{−jkR}/R is a power series in R, and the mean of each power
/// follows by recurrence from two elliptic integrals.
/// </summary>
internal readonly struct TubeKernel : IAxialKernel
{
    private const double K = FilamentPotential.K;

    private readonly bool isField;
    private readonly double radiusSquared;

    /// <summary>The series serves below this distance.</summary>
    private readonly double seriesReach;

    /// <summary>Element n − 1 holds the distance from which n points in φ suffice, and ρ² at those points.</summary>
    private readonly (double From, double[] RhoSquared)[] rings;

    /// <summary>Element m + 1 belongs to the mean of Rᵐ.</summary>
    private readonly Term[] terms;

    /// <summary>Prepares Hallén's kernel G, or with <paramref name="isField"/> Pocklington's, to a relative tolerance.</summary>
    public TubeKernel(double radius, bool isField, double tolerance)
    {
        this.isField = isField;
        radiusSquared = radius * radius;
        seriesReach = Math.Clamp(0.5 / K, 2 * radius, 16 * radius);

        var found = new List<(double From, double[] RhoSquared)>();
        for (int n = 1; n == 1 || found[^1].From > seriesReach; n++)
        {
            // The rule misses harmonic 2n of φ, whose size is below (a²/u² + eka²/4nu)²ⁿ. Two derivatives raise it by (4n + 2)².
            double root = Math.Pow(tolerance / (isField ? 2 * Math.Pow((4 * n) + 2, 2) : 2), 0.5 / n);
            double phase = Math.E * K * radiusSquared / (4 * n);
            double[] rhoSquared = new double[n];
            for (int i = 0; i < n; i++)
            {
                rhoSquared[i] = Math.Pow(2 * radius * Math.Sin(Math.PI * (i + 0.5) / (2 * n)), 2);
            }

            found.Add(((phase + Math.Sqrt((phase * phase) + (4 * radiusSquared * root))) / (2 * root), rhoSquared));
        }

        rings = [.. found];

        // The imaginary part, which carries the radiation, is smaller than the real one by up to (kR)³: hence the spare terms.
        int count = 0;
        for (double size = 1; size > tolerance; size *= K * double.Hypot(seriesReach, 2 * radius) / ++count)
        {
        }

        terms = new Term[2 * ((count / 2) + (isField ? 3 : 1))];
        for (int m = -1; m < terms.Length - 1; m++)
        {
            // ∂²Rᵐ/∂u² = mRᵐ⁻² + m(m − 2)u²Rᵐ⁻⁴.
            terms[m + 1] = new(
                isField ? (K * K * Coefficient(m)) + ((m + 2) * Coefficient(m + 2)) : Coefficient(m),
                (m + 4) * (m + 2) * Coefficient(m + 4),
                ((2.0 * m) + 2) / (m + 2),
                -m / (m + 2.0));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLane<T> At<T>(T u)
        where T : unmanaged, ILane<T>
    {
        T distance = T.Abs(u);
        return T.AnyLess(distance, seriesReach) ? Nearby(distance) : Ring(distance);
    }

    /// <summary>The factor of Rᵐ in e^{−jkR}/R, which is real for odd m; for even m, its imaginary part.</summary>
    private static double Coefficient(int m)
    {
        double value = (m + 2) / 2 % 2 == 0 ? 1 : -1;
        for (int n = 1; n <= m + 1; n++)
        {
            value *= K / n;
        }

        return value;
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private ComplexLane<T> Nearby<T>(T distance)
        where T : unmanaged, ILane<T>
    {
        ComplexLane<T> near = Series(T.Min(distance, seriesReach));
        if (!T.AnyLess(seriesReach, distance))
        {
            return near;
        }

        ComplexLane<T> far = Ring(T.Max(distance, seriesReach));
        return new(T.SelectLess(distance, seriesReach, near.Re, far.Re), T.SelectLess(distance, seriesReach, near.Im, far.Im));
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private ComplexLane<T> Ring<T>(T distance)
        where T : unmanaged, ILane<T>
    {
        int choice = 0;
        while (T.AnyLess(distance, rings[choice].From))
        {
            choice++;
        }

        ComplexLane<T> sum = default;
        T weight = 1.0 / (choice + 1);
        foreach (double rhoSquared in rings[choice].RhoSquared)
        {
            sum = isField
                ? sum.AddScaled(new FilamentField(rhoSquared).At(distance), weight)
                : sum.AddScaled(new FilamentPotential(rhoSquared).At(distance), weight);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private ComplexLane<T> Series<T>(T u)
        where T : unmanaged, ILane<T>
    {
        // R² = A − 2a²cos φ. The arithmetic-geometric mean of the extremes of R is 1/⟨1/R⟩, and its steps give ⟨R⟩.
        T uSquared = u * u, centre = uSquared + (2 * radiusSquared), widest = uSquared + (4 * radiusSquared);
        T upper = T.Sqrt(widest), lower = u, remainder = centre, step;
        double power = 1;
        do
        {
            step = (upper - lower) * 0.5;
            remainder = T.MultiplyAdd(step * step, -power, remainder);
            (upper, lower) = (upper - step, T.Sqrt(upper * lower));
            power *= 2;
        }
        while (T.AnyLess(upper * 1e-8, step));

        // Legendre's recurrence, which is stable upward: (m + 2)⟨Rᵐ⁺²⟩ = (2m + 2)A⟨Rᵐ⟩ − mD⟨Rᵐ⁻²⟩, with D = u²(u² + 4a²).
        T product = uSquared * widest;
        T odd = 1.0 / upper, nextOdd = remainder * odd, even = 1.0, nextEven = centre, real = default, imaginary = default;
        if (isField)
        {
            // ⟨R⁻³⟩ = ⟨R⟩/D and ⟨R⁻⁵⟩ = ⟨R³⟩/D².
            T inverse = 1.0 / product, cube = Advance(terms[2], centre, product, nextOdd, odd);
            real = T.MultiplyAdd(T.MultiplyAdd(uSquared, K * K / 2, -1.0), nextOdd, uSquared * inverse * cube * 3.0) * inverse;
        }

        for (int i = 0; ; i += 2)
        {
            real = T.MultiplyAdd(Factor(terms[i], uSquared), odd, real);
            imaginary = T.MultiplyAdd(Factor(terms[i + 1], uSquared), even, imaginary);
            if (i + 2 == terms.Length)
            {
                return new(real, imaginary);
            }

            (odd, nextOdd) = (nextOdd, Advance(terms[i + 2], centre, product, nextOdd, odd));
            (even, nextEven) = (nextEven, Advance(terms[i + 3], centre, product, nextEven, even));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Factor<T>(in Term term, T uSquared)
        where T : unmanaged, ILane<T> => isField ? T.MultiplyAdd(uSquared, term.PerSquare, term.Constant) : term.Constant;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Advance<T>(in Term term, T centre, T product, T current, T previous)
        where T : unmanaged, ILane<T> => T.MultiplyAdd(centre * term.OfCurrent, current, product * term.OfPrevious * previous);

    private readonly record struct Term(double Constant, double PerSquare, double OfCurrent, double OfPrevious);
}
