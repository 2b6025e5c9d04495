using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.Formulations;

/// <summary>A kernel on a straight wire, as a function of the distance u along it in wavelengths. The factor 1/4π is left out.</summary>
internal interface IAxialKernel
{
    ComplexLane<T> At<T>(T u)
        where T : unmanaged, ILane<T>;
}

/// <summary>Hallén's kernel G = e^{−jkR}/R of a filament seen from a distance ρ, with R² = u² + ρ².</summary>
internal readonly struct FilamentPotential(double rhoSquared) : IAxialKernel
{
    public const double K = 2 * Math.PI;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLane<T> At<T>(T u)
        where T : unmanaged, ILane<T>
    {
        T squared = T.MultiplyAdd(u, u, rhoSquared), inverse = T.ReciprocalSqrt(squared);
        return ComplexLane<T>.Delay(squared * inverse * K) * inverse;
    }
}

/// <summary>Pocklington's kernel (k² + ∂²/∂u²)G = G·[(1 + jkR)(2R² − 3ρ²) + (kρR)²]/R⁴.</summary>
internal readonly struct FilamentField(double rhoSquared) : IAxialKernel
{
    private const double K = FilamentPotential.K;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLane<T> At<T>(T u)
        where T : unmanaged, ILane<T>
    {
        T squared = T.MultiplyAdd(u, u, rhoSquared), inverse = T.ReciprocalSqrt(squared), inverseSquared = inverse * inverse;
        T sineSquared = inverseSquared * rhoSquared;
        T near = T.MultiplyAdd(sineSquared, -3.0, 2.0) * inverseSquared;
        var factor = new ComplexLane<T>(T.MultiplyAdd(sineSquared, K * K, near) * inverse, near * K);
        return ComplexLane<T>.Delay(squared * inverse * K) * factor;
    }
}

/// <summary>∂G/∂u = −u(1 + jkR)G/R², which is the field of the charge at the edge of a pulse.</summary>
internal readonly struct FilamentSlope(double rhoSquared) : IAxialKernel
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLane<T> At<T>(T u)
        where T : unmanaged, ILane<T>
    {
        T squared = T.MultiplyAdd(u, u, rhoSquared), inverse = T.ReciprocalSqrt(squared);
        return ComplexLane<T>.Delay(squared * inverse * FilamentPotential.K)
            * new ComplexLane<T>(inverse, FilamentPotential.K) * (-u * inverse * inverse);
    }
}
