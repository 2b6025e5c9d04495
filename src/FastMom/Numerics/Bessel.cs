using System.Runtime.CompilerServices;

namespace FastMom.Numerics;

/// <summary>Cylinder functions of orders 0 and 1 for a complex argument, to 10⁻⁷.</summary>
internal static class Bessel
{
    /// <summary>The |z| below which the power series serves, and above which Hankel's expansion does.</summary>
    public const double Crossover = 8;

    private const int SeriesTerms = 18;
    private const int AsymptoticTerms = 12;

    private static readonly double[] Series0 = SeriesOf(0), Series1 = SeriesOf(1);
    private static readonly double[] Asymptotic0 = AsymptoticOf(0), Asymptotic1 = AsymptoticOf(1);

    /// <summary>J₀(z) and J₁(z)/z, for |z| up to the crossover.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (ComplexLane<T> Order0, ComplexLane<T> Order1OverZ) FirstKind<T>(ComplexLane<T> z)
        where T : unmanaged, ILane<T> => Polynomials(Series0, Series1, z * z);

    /// <summary>
    /// H₀(z) and H₁(z)/z without their factor e^{±jz}, for |z| beyond the crossover. The sign is +1 for the first kind and
    /// −1 for the second.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (ComplexLane<T> Order0, ComplexLane<T> Order1OverZ) ScaledHankel<T>(ComplexLane<T> z, double sign)
        where T : unmanaged, ILane<T>
    {
        ComplexLane<T> inverse = ComplexLanes.Reciprocal(z), w = inverse.TimesJ() * (T)sign, root = ComplexLanes.Sqrt(inverse);
        (ComplexLane<T> order0, ComplexLane<T> order1) = Polynomials(Asymptotic0, Asymptotic1, w);

        // √(2/πz)·e^{∓jπ/4}; order 1 turns by a further ∓j, and ∓j/z is −w.
        const double InverseRootPi = 0.5641895835477563;
        ComplexLane<T> amplitude = root * new ComplexLane<T>(InverseRootPi, -sign * InverseRootPi);
        return (order0 * amplitude, -(order1 * (amplitude * w)));
    }

    /// <summary>
    /// Two real polynomials with the same number of terms at a complex point. Each is divided by x² − 2x·Re w + |w|², which vanishes
    /// there, and leaves a·x + b. That takes half the operations of Horner's rule in complex numbers, and half the wait.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (ComplexLane<T> First, ComplexLane<T> Second) Polynomials<T>(double[] first, double[] second, ComplexLane<T> w)
        where T : unmanaged, ILane<T>
    {
        T trace = w.Re + w.Re, minusNorm = -w.Norm();
        T firstA = first[^1], firstB = first[^2], secondA = second[^1], secondB = second[^2];
        for (int m = first.Length - 3; m >= 0; m--)
        {
            T nextFirst = T.MultiplyAdd(firstA, minusNorm, first[m]), nextSecond = T.MultiplyAdd(secondA, minusNorm, second[m]);
            firstA = T.MultiplyAdd(firstA, trace, firstB);
            secondA = T.MultiplyAdd(secondA, trace, secondB);
            firstB = nextFirst;
            secondB = nextSecond;
        }

        return (new(T.MultiplyAdd(firstA, w.Re, firstB), firstA * w.Im), new(T.MultiplyAdd(secondA, w.Re, secondB), secondA * w.Im));
    }

    /// <summary>The coefficients of Jₙ(z)/zⁿ in powers of z².</summary>
    private static double[] SeriesOf(int order)
    {
        double[] terms = new double[SeriesTerms];
        terms[0] = order == 0 ? 1 : 0.5;
        for (int m = 1; m < terms.Length; m++)
        {
            terms[m] = terms[m - 1] / (-4.0 * m * (m + order));
        }

        return terms;
    }

    /// <summary>The coefficients of Hankel's expansion in powers of ±j/z.</summary>
    private static double[] AsymptoticOf(int order)
    {
        double[] terms = new double[AsymptoticTerms];
        terms[0] = 1;
        for (int m = 1; m < terms.Length; m++)
        {
            terms[m] = terms[m - 1] * ((4 * order * order) - (((2 * m) - 1) * ((2 * m) - 1))) / (8.0 * m);
        }

        return terms;
    }
}
