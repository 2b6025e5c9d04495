using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.Formulations.Earth;

/// <summary>
/// The four functions that make up the remainder field of a current element. With ρ̂ from the element toward the observer and
/// φ̂ = ẑ × ρ̂, each is one component of the field of one component of the element:
/// <code>
///            First        Second       Third         Fourth
/// electric   Eρ from z    Ez from z    Eρ from ρ     Eφ from φ      (Ez from ρ is −First)
/// magnetic   Hφ from z    Hz from φ    Hφ from ρ     Hρ from φ
/// </code>
/// </summary>
internal struct Remainder<T>
    where T : unmanaged, ILane<T>
{
    public ComplexLane<T> First, Second, Third, Fourth;
}

/// <summary>
/// The plane-wave spectrum of the field that a half-space reflects, less its quasi-static image, in units where k = 1. A wave
/// has the radial wavenumber λ, and decays with height as γ = √(λ² − 1) in the air and γ₁ = √(λ² − ε) in the soil.
/// </summary>
internal sealed class HalfSpace(Complex permittivity, bool isMagnetic)
{
    private readonly Complex verticalScale = 2 * permittivity * (permittivity - 1) / (permittivity + 1);

    public Complex Permittivity { get; } = permittivity;

    /// <summary>Whether the functions are those of the magnetic field.</summary>
    public bool IsMagnetic { get; } = isMagnetic;

    /// <summary>(ε − 1)/(ε + 1), which the vertical reflection coefficient tends to at large λ.</summary>
    public Complex QuasiStaticReflection { get; } = (permittivity - 1) / (permittivity + 1);

    /// <summary>λ at the soil's branch point: the refractive index √ε.</summary>
    public Complex BranchLambda { get; } = Complex.Sqrt(permittivity);

    /// <summary>γ at the soil's branch point.</summary>
    public Complex BranchGamma { get; } = Complex.Sqrt(permittivity - 1);

    /// <summary>λ at Zenneck's pole, where εγ + γ₁ = 0.</summary>
    public Complex PoleLambda { get; } = Complex.Sqrt(permittivity / (permittivity + 1));

    /// <summary>γ at Zenneck's pole.</summary>
    public Complex PoleGamma { get; } = -Complex.ImaginaryOne / Complex.Sqrt(permittivity + 1);

    /// <summary>The τ with which a wave goes as e^{−jRτ} along a ray at an angle from the vertical.</summary>
    public static Complex Slowness(Complex lambda, Complex gamma, double sin, double cos) =>
        (lambda * sin) - (Complex.ImaginaryOne * gamma * cos);

    /// <summary>
    /// γ₁ with a positive real part, except where Re λ is below <paramref name="cut"/>: there its imaginary part is positive.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLane<T> SoilDecay<T>(ComplexLane<T> lambda, double cut)
        where T : unmanaged, ILane<T>
    {
        ComplexLane<T> root = ComplexLanes.Sqrt((lambda * lambda) - Permittivity);
        return root * T.SelectLess(lambda.Re, cut, T.SelectLess(root.Im, 0.0, -1.0, 1.0), 1.0);
    }

    /// <summary>Adds one node of the integrals over γ to a sum.</summary>
    /// <param name="sum">The sum.</param>
    /// <param name="wave">The node.</param>
    /// <param name="rho">The horizontal distance ρ.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add<T>(ref Remainder<T> sum, in CylindricalWave<T> wave, double rho)
        where T : unmanaged, ILane<T>
    {
        // Fresnel's coefficients less the image's weight, in forms that do not cancel at large λ.
        ComplexLane<T> gamma = wave.Gamma, soilDecay = wave.SoilDecay, inverseSum = ComplexLanes.Reciprocal(gamma + soilDecay);
        ComplexLane<T> vertical = inverseSum * verticalScale / soilDecay.AddProduct(gamma, Permittivity);
        ComplexLane<T> horizontal = (inverseSum * inverseSum * (1 - Permittivity)) - QuasiStaticReflection;

        // Averages over the azimuth α of the plane waves: of cos²α, of sin²α, and of jλ·cos α.
        ComplexLane<T> lambdaSquared = wave.Lambda * wave.Lambda;
        ComplexLane<T> along = wave.Order0 - wave.Order1OverZ, across = wave.Order1OverZ, radial = lambdaSquared * across * (T)rho;
        if (IsMagnetic)
        {
            sum.First = sum.First.AddProduct(vertical, radial);
            sum.Second = sum.Second.AddProduct(horizontal, radial);
            sum.Third = sum.Third.AddProduct(gamma, (vertical * along).AddProduct(horizontal, across));
            sum.Fourth = sum.Fourth.AddProduct(-gamma, (vertical * across).AddProduct(horizontal, along));
        }
        else
        {
            ComplexLane<T> once = vertical * gamma, twice = once * gamma;
            sum.First = sum.First.AddProduct(once, radial);
            sum.Second = sum.Second.AddProduct(vertical * lambdaSquared, wave.Order0);
            sum.Third = sum.Third.AddProduct(twice, along).AddProduct(-horizontal, across);
            sum.Fourth = sum.Fourth.AddProduct(twice, across).AddProduct(-horizontal, along);
        }
    }
}

/// <summary>A node of a Sommerfeld integral.</summary>
internal struct CylindricalWave<T>
    where T : unmanaged, ILane<T>
{
    public ComplexLane<T> Lambda, Gamma;

    /// <summary>γ₁, on the sheet that the path lies on.</summary>
    public ComplexLane<T> SoilDecay;

    /// <summary>The cylinder functions C₀(λρ) and C₁(λρ)/λρ, times e^{−γZ} dγ.</summary>
    public ComplexLane<T> Order0, Order1OverZ;
}
