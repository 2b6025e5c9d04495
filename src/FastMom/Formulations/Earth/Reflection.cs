using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.Formulations.Earth;

/// <summary>
/// Fresnel's coefficients of a ground, as weights of an image. The default is a perfect conductor, where both are −1. Vertical weights
/// the image's electric field in the plane of incidence, and Horizontal its part normal to that plane.
/// </summary>
internal readonly struct Reflection
{
    /// <summary>Keeps 0/0 away from exactly grazing incidence on a perfect conductor or on empty space.</summary>
    private const double SmallestCosine = 1e-30;

    /// <summary>The wave impedance of the soil over that of free space, 1/√ε.</summary>
    private readonly Complex impedance;
    private readonly double reactancePerMetre;
    private readonly double solidRadius;

    public Reflection(Soil soil, RadialScreen? screen, double wavenumber)
    {
        impedance = 1 / Complex.Sqrt(soil.ComplexPermittivity(wavenumber));
        if (screen is not null)
        {
            ScreenLength = screen.Length;
            reactancePerMetre = wavenumber / screen.Count;
            solidRadius = screen.Count * screen.WireRadius;
        }
    }

    public bool HasScreen => ScreenLength > 0;

    public double ScreenLength { get; }

    /// <summary>The coefficients of the bare soil, for an angle of incidence measured from the vertical.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (ComplexLane<T> Vertical, ComplexLane<T> Horizontal) At<T>(T cosIncidence)
        where T : unmanaged, ILane<T> => Fresnel<T>(impedance, cosIncidence);

    /// <summary>The coefficients between two wires, whose ray meets the ground at a distance in metres from the origin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (ComplexLane<T> Vertical, ComplexLane<T> Horizontal) At<T>(T cosIncidence, T specularRadius)
        where T : unmanaged, ILane<T>
    {
        if (!HasScreen)
        {
            return At(cosIncidence);
        }

        // NEC-2 keeps the radius out of the disc in which the radials overlap: by a root of squares here, by a sum in far fields.
        T radius = T.Sqrt(T.MultiplyAdd(specularRadius, specularRadius, solidRadius * solidRadius));
        return Fresnel(ComplexLanes.SelectLess(ScreenLength, radius, impedance, Screened(radius)), cosIncidence);
    }

    /// <summary>The coefficients of a ray to the far field that meets the ground within the screen.</summary>
    public (ComplexLane<T> Vertical, ComplexLane<T> Horizontal) OnScreen<T>(T cosIncidence, T specularRadius)
        where T : unmanaged, ILane<T> => Fresnel(Screened(specularRadius + solidRadius), cosIncidence);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (ComplexLane<T> Vertical, ComplexLane<T> Horizontal) Fresnel<T>(ComplexLane<T> impedance, T cosIncidence)
        where T : unmanaged, ILane<T>
    {
        T cos = T.Max(cosIncidence, SmallestCosine);
        ComplexLane<T> square = impedance * impedance;
        ComplexLane<T> cosRefraction = ComplexLanes.Sqrt(new ComplexLane<T>(1.0 - square.Re, -square.Im).AddScaled(square, cos * cos));
        (ComplexLane<T> incident, ComplexLane<T> refracted) = (new(cos, 0.0), impedance * cosRefraction);
        ComplexLane<T> across = impedance * cos;
        return ((refracted - incident) / (refracted + incident), (across - cosRefraction) / (across + cosRefraction));
    }

    /// <summary>The soil in parallel with N radials of radius a, whose surface impedance is jη(kρ/N) ln(ρ/Na).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ComplexLane<T> Screened<T>(T radius)
        where T : unmanaged, ILane<T>
    {
        var radials = new ComplexLane<T>(0.0, reactancePerMetre * radius * T.Log(radius / solidRadius));
        return radials * impedance / (radials + impedance);
    }
}
