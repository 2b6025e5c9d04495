namespace FastMom;

/// <summary>How the half-space below z = 0 acts on the currents.</summary>
public enum GroundKind
{
    /// <summary>There is no ground.</summary>
    FreeSpace,

    /// <summary>A perfect conductor.</summary>
    Perfect,

    /// <summary>Images weighted by plane-wave reflection coefficients. It is unsound below about 0.1 wavelengths.</summary>
    ReflectionCoefficients,

    /// <summary>Sommerfeld's exact solution for a lossy half-space.</summary>
    Sommerfeld,

    /// <summary>Currents as over a perfect conductor, and far fields over the real soil, as MININEC has it.</summary>
    PerfectForCurrents,
}

/// <summary>The electrical constants of the earth.</summary>
/// <param name="Permittivity">The relative permittivity, at least 1.</param>
/// <param name="Conductivity">In siemens per metre. As in NEC-2, a negative value is the imaginary part of the relative permittivity.</param>
public readonly record struct Soil(double Permittivity, double Conductivity)
{
    /// <summary>Sea water: 81, and 5 S/m.</summary>
    public static Soil SeaWater => new(81, 5);

    /// <summary>Rich farmland: 20, and 0.03 S/m.</summary>
    public static Soil Good => new(20, 0.03);

    /// <summary>Heavy clay and low hills: 13, and 0.005 S/m.</summary>
    public static Soil Average => new(13, 0.005);

    /// <summary>Sandy or built-up land: 5, and 0.001 S/m.</summary>
    public static Soil Poor => new(5, 0.001);

    internal string Description => Conductivity < 0
        ? FormattableString.Invariant($"permittivity {Permittivity:G6} - j{-Conductivity:G6}")
        : FormattableString.Invariant($"permittivity {Permittivity:G6}, {Conductivity:G6} S/m");

    /// <summary>εᵣ − jσ/(ωε₀), written with ωε₀ = k/η.</summary>
    internal Complex ComplexPermittivity(double wavenumber) =>
        new(Permittivity, Conductivity < 0 ? Conductivity : -Conductivity * FreeSpace.Impedance / wavenumber);

    /// <summary>|√ε|, by which the soil's wave turns and fades faster than that of the air turns.</summary>
    internal double Index(double wavenumber) => Math.Sqrt(ComplexPermittivity(wavenumber).Magnitude);

    /// <summary>σ = ωε₀ε″.</summary>
    internal Soil InSiemens(Frequency frequency) =>
        Conductivity < 0 ? this with { Conductivity = -Conductivity * frequency.Angular * FreeSpace.Permittivity } : this;
}

/// <summary>Radial wires on the ground, centred on the origin.</summary>
/// <param name="Count">How many there are.</param>
/// <param name="Length">The length of each, in metres.</param>
/// <param name="WireRadius">Their radius, in metres.</param>
public sealed record RadialScreen(int Count, double Length, double WireRadius);

/// <summary>Other soil beyond a cliff. It acts on far fields only, where a pattern asks for a cliff.</summary>
/// <param name="Soil">The soil beyond the edge.</param>
/// <param name="Distance">From the origin to the edge, in metres: along x for a linear cliff, or the radius of a circular one.</param>
/// <param name="Drop">How far its surface lies below z = 0, in metres.</param>
public sealed record SecondMedium(Soil Soil, double Distance, double Drop)
{
    internal Origin Origin { get; init; }
}

/// <summary>What lies below z = 0.</summary>
/// <param name="Kind">How it acts on the currents.</param>
/// <param name="Soil">Its soil, where it is neither free space nor a perfect conductor.</param>
public sealed record Ground(GroundKind Kind, Soil Soil = default)
{
    /// <summary>No ground.</summary>
    public static Ground FreeSpace { get; } = new(GroundKind.FreeSpace);

    /// <summary>A perfectly conducting plane.</summary>
    public static Ground Perfect { get; } = new(GroundKind.Perfect);

    /// <summary>A screen of radial wires, or null.</summary>
    public RadialScreen? Screen { get; init; }

    /// <summary>The soil beyond a cliff, or null.</summary>
    public SecondMedium? SecondMedium { get; init; }

    /// <summary>One line that says which ground this is, for a result.</summary>
    public string Description => Kind switch
    {
        GroundKind.FreeSpace => "free space",
        GroundKind.Perfect => "perfect ground" + Beyond,
        GroundKind.Sommerfeld => $"real ground by Sommerfeld's solution ({Soil.Description}){Beyond}",
        GroundKind.ReflectionCoefficients => $"real ground by reflection coefficients ({Soil.Description}){Radials}{Beyond}",
        _ => $"perfect ground for currents, real ground for far fields ({Soil.Description}){Radials}{Beyond}",
    };

    internal Origin Origin { get; init; }

    internal bool HasSoil => Kind is not (GroundKind.FreeSpace or GroundKind.Perfect);

    /// <summary>Whether a soil has the imaginary part of its permittivity in place of a conductivity.</summary>
    internal bool HasFixedLoss => Soil.Conductivity < 0 || SecondMedium?.Soil.Conductivity < 0;

    private string Radials => Screen is null
        ? ""
        : FormattableString.Invariant($", with {Screen.Count} radials {Screen.Length:G6} m long and {Screen.WireRadius:G6} m in radius");

    private string Beyond => SecondMedium is not SecondMedium second
        ? ""
        : FormattableString.Invariant(
            $", and a second medium ({second.Soil.Description}) {second.Distance:G6} m away and {second.Drop:G6} m lower");

    /// <summary>Real ground, by Sommerfeld's solution.</summary>
    public static Ground Real(Soil soil) => new(GroundKind.Sommerfeld, soil);

    /// <summary>The same ground at one frequency, with conductivities that hold at the others.</summary>
    internal Ground InSiemens(Frequency frequency) => this with
    {
        Soil = Soil.InSiemens(frequency),
        SecondMedium = SecondMedium is null ? null : SecondMedium with { Soil = SecondMedium.Soil.InSiemens(frequency) },
    };
}
