using System.Diagnostics;
using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.Formulations.Earth;

/// <summary>
/// A ground at one frequency, for every fill and every field. It adds to a current its image times <see cref="ImageWeight"/>, and
/// over soil a smooth <see cref="Remainder"/>. An image is the mirrored geometry with the same current, so every weight is −1 over
/// a perfect conductor. Lengths are in radians, E in units of −jηk/4π, and H in units of k/4π.
/// </summary>
/// <remarks>Image and remainder take the true places of a source and an observer in the air. <see cref="OfSurface"/> holds on both sides.</remarks>
internal sealed partial class GroundModel
{
    private readonly SommerfeldTable? table;

    private GroundModel(Ground ground, GroundKind actsAs, double wavenumber, LaneKind lanes)
    {
        Wavenumber = wavenumber;
        HasImage = actsAs != GroundKind.FreeSpace;
        UsesRays = actsAs == GroundKind.ReflectionCoefficients;
        table = actsAs == GroundKind.Sommerfeld ? SommerfeldTable.For(ground, wavenumber, lanes) : null;
        below = table is null ? Air : new(table.Soil.Permittivity);
        Surface = HasSoil ? new(ground.Soil, ground.Screen, wavenumber) : default;
        Beyond = ground.SecondMedium is { } second ? new(second.Soil, null, wavenumber) : default;

        // With rays any constant would do. That of normal incidence leaves no remainder where a wire is closest to its image.
        ImageWeight = UsesRays ? Surface.At<ScalarLane>(1.0).Vertical.Sum() : -(table?.QuasiStaticReflection ?? 1);
    }

    public double Wavenumber { get; }

    public bool HasImage { get; }

    /// <summary>Whether there is a remainder.</summary>
    public bool HasSoil => UsesRays || table is not null;

    /// <summary>Whether the soil acts through <see cref="Reflect"/>, which a caller may use in place of image and remainder.</summary>
    public bool UsesRays { get; }

    public Complex ImageWeight { get; }

    /// <summary>The waves of Sommerfeld's solution. Only a ground that uses it has them.</summary>
    public HalfSpace Soil => table!.Soil;

    /// <summary>What the ground does to a plane wave.</summary>
    public Reflection Surface { get; }

    /// <summary>The same beyond a cliff.</summary>
    public Reflection Beyond { get; }

    /// <summary>The ground that the currents are solved over. An incident field must see it too, to vanish where theirs does.</summary>
    public static GroundModel ForCurrents(Ground ground, double wavenumber, LaneKind lanes) =>
        new(ground, ground.Kind == GroundKind.PerfectForCurrents ? GroundKind.Perfect : ground.Kind, wavenumber, lanes);

    /// <summary>Where only the currents see a perfect ground, their field falls off over the real soil, as the pattern does.</summary>
    public static GroundModel ForNearFields(Ground ground, double wavenumber, LaneKind lanes) =>
        new(ground, ground.Kind == GroundKind.PerfectForCurrents ? GroundKind.Sommerfeld : ground.Kind, wavenumber, lanes);

    /// <summary>Far away, rays are exact over any soil.</summary>
    public static GroundModel ForFarFields(Ground ground, double wavenumber) =>
        new(ground, ground.HasSoil ? GroundKind.ReflectionCoefficients : ground.Kind, wavenumber, default);

    /// <summary>The weights of the ray from each source, by way of the ground, to each observer.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public void Reflect<T>(in WideVector<T> source, in WideVector<T> observer, out ReflectedRay<T> ray)
        where T : unmanaged, ILane<T>
    {
        Unsafe.SkipInit(out Incidence<T> incidence);
        Aim(source, observer, ref incidence, out ray.Normal);
        Surface.Between(new Span<Incidence<T>>(ref incidence));
        (ray.Vertical, ray.Horizontal) = (incidence.Vertical, incidence.Horizontal);
    }

    /// <summary>The first half of <see cref="Reflect"/>, for a caller that takes many rays to <see cref="Reflection.Between"/> at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Aim<T>(in WideVector<T> source, in WideVector<T> observer, ref Incidence<T> ray, out WideVector<T> normal)
        where T : unmanaged, ILane<T>
    {
        // At normal incidence the two coefficients agree, so the normal may vanish there.
        const double Tiny = 1e-60;
        WideVector<T> offset = observer - source.Image;
        T inverseSpan = T.ReciprocalSqrt(T.MultiplyAdd(offset.X, offset.X, T.MultiplyAdd(offset.Y, offset.Y, Tiny)));
        normal = new(-(offset.Y * inverseSpan), offset.X * inverseSpan, 0.0);
        ray.Cos = offset.Z * T.ReciprocalSqrt(offset.NormPlus(Tiny));
        if (Surface.HasScreen)
        {
            WideVector<T> spot = source.AddScaled(offset, source.Z / T.Max(offset.Z, Tiny));
            ray.Radius = T.Sqrt(T.MultiplyAdd(spot.X, spot.X, spot.Y * spot.Y)) * (1 / Wavenumber);
        }
    }

    /// <summary>The electric field that the soil reflects from a current element, less that of the weighted image.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLane<T> Remainder<T>(in WideVector<T> source, in WideVector<T> moment, in Observer<T> observer)
        where T : unmanaged, ILane<T> => table is null
        ? RemainderOfRay(source, moment, observer)
        : table.Along(FromImage(source, observer.Position, observer.RadiusSquared), moment, observer.Direction);

    /// <summary>Adds both whole fields of Sommerfeld's remainder, for a current element along an axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddRemainder<T>(
        in WideVector<T> source, in WideVector<T> axis, in ComplexLane<T> moment, in WideVector<T> point, T radiusSquared,
        ref WideField<T> electric, ref WideField<T> magnetic)
        where T : unmanaged, ILane<T> => table!.AddFields(FromImage(source, point, radiusSquared), axis, moment, ref electric, ref magnetic);

    /// <summary>A wire's radius goes into the height, which gives the distance that the image has and favours no bearing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static WideVector<T> FromImage<T>(in WideVector<T> source, in WideVector<T> point, T radiusSquared)
        where T : unmanaged, ILane<T>
    {
        WideVector<T> offset = point - source.Image;
        return new(offset.X, offset.Y, T.Sqrt(T.MultiplyAdd(offset.Z, offset.Z, radiusSquared)));
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private ComplexLane<T> RemainderOfRay<T>(in WideVector<T> source, in WideVector<T> moment, in Observer<T> observer)
        where T : unmanaged, ILane<T>
    {
        Debug.Assert(UsesRays, "A ground without soil has no remainder.");
        Reflect(source, observer.Position, out ReflectedRay<T> ray);
        WideVector<T> offset = observer.Position - source.Image, image = moment.Image;
        var wave = new Wave<T>(offset.NormPlus(observer.RadiusSquared));
        ComplexLane<T> whole = wave.Element(offset, image, observer.Direction);
        ComplexLane<T> normal = (wave.G + wave.DG) * (image.Dot(ray.Normal) * ray.Normal.Dot(observer.Direction));
        return (whole * (ray.Vertical - ImageWeight)).AddProduct(normal, ray.Horizontal - ray.Vertical);
    }
}

/// <summary>The weights of an image's electric field: Horizontal for its part along Normal, and Vertical for the rest.</summary>
internal struct ReflectedRay<T>
    where T : unmanaged, ILane<T>
{
    public ComplexLane<T> Vertical;
    public ComplexLane<T> Horizontal;

    /// <summary>The unit normal of the plane of incidence.</summary>
    public WideVector<T> Normal;
}
