namespace FastMom.Formats;

/// <summary>A load as its LD card has it: a type and three values, of which those that it does not use are 0.</summary>
internal readonly record struct LoadValues(int Type, double First, double Second = 0, double Third = 0)
{
    /// <summary>No LD card has this type. Its values are those of an IS card.</summary>
    public const int Sheath = 8;

    public static LoadValues Of(Load load) => load switch
    {
        SeriesLoad series => new(series.PerMetre ? 2 : 0, series.Resistance, series.Inductance, series.Capacitance),
        ParallelLoad parallel => new(parallel.PerMetre ? 3 : 1, parallel.Resistance, parallel.Inductance, parallel.Capacitance),
        ImpedanceLoad constant => new(4, constant.Impedance.Real, constant.Impedance.Imaginary),
        ConductorLoad conductor => new(5, conductor.Conductivity),
        SheathLoad sheath => new(Sheath, sheath.Permittivity, sheath.Conductivity, sheath.OuterRadius),
        _ => new(7, ((InsulationLoad)load).Permittivity, ((InsulationLoad)load).OuterRadius),
    };

    /// <summary>The load on a range of segments, or null for a type that none has.</summary>
    public Load? On(int firstSegment, int lastSegment) => Type switch
    {
        0 or 2 => new SeriesLoad(firstSegment, lastSegment, First, Second, Third, PerMetre: Type == 2),
        1 or 3 => new ParallelLoad(firstSegment, lastSegment, First, Second, Third, PerMetre: Type == 3),
        4 => new ImpedanceLoad(firstSegment, lastSegment, new(First, Second)),
        5 => new ConductorLoad(firstSegment, lastSegment, First),
        7 => new InsulationLoad(firstSegment, lastSegment, First, Second),
        Sheath => new SheathLoad(firstSegment, lastSegment, First, Second, Third),
        _ => null,
    };
}
