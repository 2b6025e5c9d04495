using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.Formulations.Earth;

/// <summary>Where a source and an observer lie.</summary>
internal enum Sides
{
    InAir,
    InSoil,

    /// <summary>One in each, either way round.</summary>
    Across,
}

/// <summary>What is taken of a function of the level distance ρ, the summed heights h and the summed depths d of two points.</summary>
internal enum Derivative
{
    None,

    /// <summary>(1/ρ) ∂/∂ρ, which times the level offset is the level gradient.</summary>
    Outward,

    /// <summary>∂/∂h.</summary>
    Upward,

    /// <summary>∂/∂d.</summary>
    Downward,
}

/// <summary>
/// The four kernels that hold on both sides of the surface, in units where k = 1. Currents f and f′ with slopes q and q′ react by
/// (jη/4π) ∫∫ [(f_x f′_x + f_y f′_y) A + f_z f′_z B − (f_z q′ + q f′_z) W − q q′ Φ]. All four are continuous at z = 0, so a current that
/// crosses it needs no term of its own. In free space A = B = Φ = e^{−jR}/R and W = 0.
/// </summary>
internal struct Potentials<T>
    where T : unmanaged, ILane<T>
{
    /// <summary>A.</summary>
    public ComplexLane<T> Level;

    /// <summary>B.</summary>
    public ComplexLane<T> Upright;

    /// <summary>W.</summary>
    public ComplexLane<T> Coupling;

    /// <summary>Φ.</summary>
    public ComplexLane<T> Scalar;

    public readonly Potentials<T> Negated => new() { Level = -Level, Upright = -Upright, Coupling = -Coupling, Scalar = -Scalar };

    /// <summary>Adds a wave of an unbounded medium, or a derivative of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddWave(in ComplexLane<T> wave, in Medium medium)
    {
        Level += wave;
        Upright += wave;
        Scalar = Scalar.AddProduct(wave, medium.InversePermittivity);
    }
}
