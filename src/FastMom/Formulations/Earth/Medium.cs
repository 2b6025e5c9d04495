using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.Formulations.Earth;

/// <summary>The air or the soil as if it had no bounds, in units where k = 1.</summary>
internal readonly struct Medium(Complex permittivity)
{
    public Complex Permittivity { get; } = permittivity;

    public Complex InversePermittivity { get; } = 1 / permittivity;

    /// <summary>n = √ε.</summary>
    public Complex Index { get; } = Complex.Sqrt(permittivity);

    /// <summary>G = e^{−jnR}/R.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLane<T> Wave<T>(in Separation<T> apart)
        where T : unmanaged, ILane<T> =>
        ComplexLane<T>.Delay(apart.Distance * Index.Real) * (T.Exp(apart.Distance * Index.Imaginary) * apart.Inverse);

    /// <summary>DG = (1/R) dG/dR = −(1/R + jn) G/R.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLane<T> Gradient<T>(in ComplexLane<T> wave, in Separation<T> apart)
        where T : unmanaged, ILane<T> =>
        wave * new ComplexLane<T>(Index.Imaginary - apart.Inverse, -Index.Real) * apart.Inverse;
}
