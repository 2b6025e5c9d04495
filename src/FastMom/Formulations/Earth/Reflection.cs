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
        Permittivity = soil.ComplexPermittivity(wavenumber);
        impedance = 1 / Complex.Sqrt(Permittivity);
        if (screen is not null)
        {
            ScreenLength = screen.Length;
            reactancePerMetre = wavenumber / screen.Count;
            solidRadius = screen.Count * screen.WireRadius;
        }
    }

    /// <summary>That of the soil.</summary>
    public Complex Permittivity { get; }

    public bool HasScreen => ScreenLength > 0;

    public double ScreenLength { get; }

    /// <summary>The coefficients of the bare soil, for an angle of incidence measured from the vertical.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (ComplexLane<T> Vertical, ComplexLane<T> Horizontal) At<T>(T cosIncidence)
        where T : unmanaged, ILane<T>
    {
        Incidence<T> ray = default;
        (ray.Cos, ray.Impedance) = (cosIncidence, impedance);
        Fresnel(new Span<Incidence<T>>(ref ray));
        return (ray.Vertical, ray.Horizontal);
    }

    /// <summary>Gives their coefficients to rays between two wires.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Between<T>(Span<Incidence<T>> rays)
        where T : unmanaged, ILane<T>
    {
        if (HasScreen)
        {
            // NEC-2 keeps the radius out of the disc in which the radials overlap: by a root of squares here, by a sum in far fields.
            foreach (ref Incidence<T> ray in rays)
            {
                ray.Radius = T.Sqrt(T.MultiplyAdd(ray.Radius, ray.Radius, solidRadius * solidRadius));
            }

            Screen(rays);
        }

        ComplexLane<T> soil = impedance;
        foreach (ref Incidence<T> ray in rays)
        {
            ray.Impedance = HasScreen ? ComplexLanes.SelectLess(ScreenLength, ray.Radius, soil, ray.Impedance) : soil;
        }

        Fresnel(rays);
    }

    /// <summary>Gives their coefficients to rays to the far field that meet the ground within the screen.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void OnScreen<T>(Span<Incidence<T>> rays)
        where T : unmanaged, ILane<T>
    {
        foreach (ref Incidence<T> ray in rays)
        {
            ray.Radius += solidRadius;
        }

        Screen(rays);
        Fresnel(rays);
    }

    /// <summary>Roots and divisions wait long for each other, so each step is a loop of its own, whose turns the processor overlaps.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void Fresnel<T>(Span<Incidence<T>> rays)
        where T : unmanaged, ILane<T>
    {
        foreach (ref Incidence<T> ray in rays)
        {
            T cos = T.Max(ray.Cos, SmallestCosine);
            ComplexLane<T> square = ray.Impedance * ray.Impedance;
            ray.CosRefraction = ComplexLanes.Sqrt(new ComplexLane<T>(1.0 - square.Re, -square.Im).AddScaled(square, cos * cos));
        }

        foreach (ref Incidence<T> ray in rays)
        {
            T cos = T.Max(ray.Cos, SmallestCosine);
            ComplexLane<T> refracted = ray.Impedance * ray.CosRefraction, across = ray.Impedance * cos;
            ray.Vertical = new ComplexLane<T>(refracted.Re - cos, refracted.Im) / new ComplexLane<T>(refracted.Re + cos, refracted.Im);
            ray.Horizontal = (across - ray.CosRefraction) / (across + ray.CosRefraction);
        }
    }

    /// <summary>The soil in parallel with N radials of radius a, whose surface impedance is jη(kρ/N) ln(ρ/Na).</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void Screen<T>(Span<Incidence<T>> rays)
        where T : unmanaged, ILane<T>
    {
        T solid = solidRadius, perMetre = reactancePerMetre;
        foreach (ref Incidence<T> ray in rays)
        {
            ray.Impedance = new(0.0, perMetre * ray.Radius * T.Log(ray.Radius / solid));
        }

        ComplexLane<T> soil = impedance;
        foreach (ref Incidence<T> ray in rays)
        {
            T reactance = ray.Impedance.Im;
            ray.Impedance = soil.TimesJ() * reactance / new ComplexLane<T>(soil.Re, soil.Im + reactance);
        }
    }
}

/// <summary>A ray on the ground. The caller gives its cosine and radius, and a <see cref="Reflection"/> finds the rest.</summary>
internal struct Incidence<T>
    where T : unmanaged, ILane<T>
{
    /// <summary>The cosine of its angle from the vertical.</summary>
    public T Cos;

    /// <summary>How many metres from the origin it meets the ground. Only a screen needs this.</summary>
    public T Radius;

    /// <summary>The wave impedance there, over that of free space.</summary>
    public ComplexLane<T> Impedance;
    public ComplexLane<T> CosRefraction;
    public ComplexLane<T> Vertical;
    public ComplexLane<T> Horizontal;
}
