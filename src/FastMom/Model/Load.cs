namespace FastMom;

/// <summary>An impedance in series with each segment of a range. Loads on the same segment add.</summary>
public abstract record Load
{
    private protected Load(int firstSegment, int lastSegment) => (FirstSegment, LastSegment) = (firstSegment, lastSegment);

    /// <summary>The first loaded segment, counted from 1 over the whole structure.</summary>
    public int FirstSegment { get; init; }

    /// <summary>The last loaded segment.</summary>
    public int LastSegment { get; init; }

    internal Origin Origin { get; init; }

    /// <summary>The radius over the dielectric that it puts on the wire, or null where it puts none.</summary>
    internal virtual double? CoveredRadius => null;
}

/// <summary>A resistor, an inductor and a capacitor in series. A capacitance of 0 leaves the capacitor out.</summary>
/// <param name="FirstSegment">The first loaded segment.</param>
/// <param name="LastSegment">The last loaded segment.</param>
/// <param name="Resistance">In ohms.</param>
/// <param name="Inductance">In henries.</param>
/// <param name="Capacitance">In farads.</param>
/// <param name="PerMetre">Whether each of the three values is multiplied by the segment's length, as NEC-2's LD 2 does.</param>
public sealed record SeriesLoad(
    int FirstSegment, int LastSegment, double Resistance, double Inductance = 0, double Capacitance = 0, bool PerMetre = false)
    : Load(FirstSegment, LastSegment);

/// <summary>A resistor, an inductor and a capacitor in parallel. A value of 0 leaves that part out.</summary>
/// <param name="FirstSegment">The first loaded segment.</param>
/// <param name="LastSegment">The last loaded segment.</param>
/// <param name="Resistance">In ohms.</param>
/// <param name="Inductance">In henries.</param>
/// <param name="Capacitance">In farads.</param>
/// <param name="PerMetre">Whether each of the three values is multiplied by the segment's length, as NEC-2's LD 3 does.</param>
public sealed record ParallelLoad(
    int FirstSegment, int LastSegment, double Resistance, double Inductance = 0, double Capacitance = 0, bool PerMetre = false)
    : Load(FirstSegment, LastSegment);

/// <summary>An impedance that does not change with frequency.</summary>
/// <param name="FirstSegment">The first loaded segment.</param>
/// <param name="LastSegment">The last loaded segment.</param>
/// <param name="Impedance">In ohms, on each segment.</param>
public sealed record ImpedanceLoad(int FirstSegment, int LastSegment, Complex Impedance) : Load(FirstSegment, LastSegment);

/// <summary>The internal impedance of solid round wire, from direct current to full skin effect.</summary>
/// <param name="FirstSegment">The first loaded segment.</param>
/// <param name="LastSegment">The last loaded segment.</param>
/// <param name="Conductivity">In siemens per metre.</param>
public sealed record ConductorLoad(int FirstSegment, int LastSegment, double Conductivity) : Load(FirstSegment, LastSegment);

/// <summary>
/// A dielectric sleeve of outer radius b on a wire of radius a. As in 4nec2, it is a series inductance of
/// (μ₀/2π)(εᵣb/a)^(1/12)(1 − 1/εᵣ) ln(b/a) per metre.
/// </summary>
/// <param name="FirstSegment">The first loaded segment.</param>
/// <param name="LastSegment">The last loaded segment.</param>
/// <param name="Permittivity">The sleeve's relative permittivity.</param>
/// <param name="OuterRadius">The sleeve's outer radius, in metres.</param>
public sealed record InsulationLoad(int FirstSegment, int LastSegment, double Permittivity, double OuterRadius)
    : Load(FirstSegment, LastSegment)
{
    internal override double? CoveredRadius => OuterRadius;
}

/// <summary>
/// A thin, lossy sheath of outer radius b on a wire of radius a, as on NEC-4's IS card. It is a series impedance of
/// jω(μ₀/2π)(1 − 1/ε̃) ln(b/a) per metre, with ε̃ = εᵣ − jσ/ωε₀. A segment takes only one.
/// </summary>
/// <param name="FirstSegment">The first loaded segment.</param>
/// <param name="LastSegment">The last loaded segment.</param>
/// <param name="Permittivity">The sheath's relative permittivity.</param>
/// <param name="Conductivity">The sheath's conductivity, in siemens per metre.</param>
/// <param name="OuterRadius">The sheath's outer radius, in metres.</param>
public sealed record SheathLoad(int FirstSegment, int LastSegment, double Permittivity, double Conductivity, double OuterRadius)
    : Load(FirstSegment, LastSegment)
{
    internal override double? CoveredRadius => OuterRadius;
}
