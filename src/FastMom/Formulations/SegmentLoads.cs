namespace FastMom.Formulations;

/// <summary>Turns a model's loads into the impedance of each segment at one frequency.</summary>
internal static class SegmentLoads
{
    /// <param name="antenna">The model.</param>
    /// <param name="mesh">Its mesh.</param>
    /// <param name="angularFrequency">ω, in radians per second.</param>
    /// <param name="loads">An array to write into, or null for a new one.</param>
    public static SegmentLoad[] Of(Antenna antenna, Mesh mesh, double angularFrequency, SegmentLoad[]? loads = null)
    {
        loads ??= new SegmentLoad[mesh.Segments.Length];
        Array.Clear(loads);
        foreach (Load load in antenna.Loads)
        {
            (double lastRadius, Complex internalImpedance) = (0, 0);
            for (int index = load.FirstSegment - 1; index < load.LastSegment; index++)
            {
                (double length, double radius) = (mesh.Segments[index].Length, mesh.Segments[index].Radius);
                if (load is ConductorLoad conductor && radius != lastRadius)
                {
                    (lastRadius, internalImpedance) = (radius, InternalImpedance(radius, conductor.Conductivity, angularFrequency));
                }

                SegmentLoad added = load switch
                {
                    SeriesLoad { PerMetre: true } series => new(0, Series(series, length, angularFrequency) / length),
                    SeriesLoad series => new(Series(series, 1, angularFrequency), 0),
                    ParallelLoad { PerMetre: true } parallel => new(0, Parallel(parallel, length, angularFrequency) / length),
                    ParallelLoad parallel => new(Parallel(parallel, 1, angularFrequency), 0),
                    ImpedanceLoad fixedLoad => new(fixedLoad.Impedance, 0),
                    InsulationLoad sleeve => new(0, new Complex(0, angularFrequency * SleeveInductance(sleeve, radius))),
                    SheathLoad sheath => new(0, SheathImpedance(sheath, radius, angularFrequency)),
                    _ => new(0, internalImpedance),
                };
                loads[index] = new(loads[index].Lumped + added.Lumped, loads[index].Distributed + added.Distributed);
            }
        }

        return loads;
    }

    /// <summary>Decks often put one sleeve on every segment, masts included, so one that is too thin is left off rather than refused.</summary>
    public static void Check(Antenna antenna, Mesh mesh, List<Warning> warnings)
    {
        foreach (Load load in antenna.Loads)
        {
            if (load.CoveredRadius is double outer
                && mesh.Segments[(load.FirstSegment - 1)..load.LastSegment].Count(segment => segment.Radius > outer) is > 0 and int bare)
            {
                warnings.Add(Warning.Of(
                    "insulation-too-thin",
                    $"{bare} segments are thicker than the insulation's outer radius of {outer} m, and are left bare; give the radius over the insulation, in metres",
                    load.Origin.Line));
            }
        }
    }

    /// <summary>
    /// The impedance per metre of a solid round wire: R₀·(x/2)·I₀(x)/I₁(x), with R₀ = 1/(πa²σ) and x = a√(jωμσ).
    /// </summary>
    public static Complex InternalImpedance(double radius, double conductivity, double angularFrequency)
    {
        double size = radius * Math.Sqrt(angularFrequency * FreeSpace.Permeability * conductivity);
        Complex x = Complex.FromPolarCoordinates(size, Math.PI / 4), ratio;
        if (size > 200)
        {
            // I₀/I₁ ~ 1 + 1/(2x) + 3/(8x²) + 3/(8x³) + 63/(128x⁴), which leaves less than 3·10⁻¹² here.
            Complex u = 1 / x;
            ratio = x * (1 + (u * (0.5 + (u * (0.375 + (u * (0.375 + (u * (63.0 / 128)))))))));
        }
        else
        {
            // rₙ = x·Iₙ₋₁/Iₙ obeys rₙ = 2n + x²/rₙ₊₁, which is stable downwards and forgets its start as e^{−n²/(√2·|x|)}.
            int start = 12 + (int)(8 * Math.Sqrt(size));
            ratio = start + x;
            for (int n = start; n >= 1; n--)
            {
                ratio = (2 * n) + (new Complex(0, size * size) / ratio);
            }
        }

        return ratio / (2 * Math.PI * radius * radius * conductivity);
    }

    /// <summary>
    /// Ohms per metre. The sheath changes the elastance per metre by (1/ε̃ − 1) ln(b/a)/2πε₀. On a current that runs as e^{±jkz},
    /// that acts as this series impedance.
    /// </summary>
    private static Complex SheathImpedance(SheathLoad sheath, double radius, double omega)
    {
        var permittivity = new Complex(sheath.Permittivity, -sheath.Conductivity / (omega * FreeSpace.Permittivity));
        double inductance = FreeSpace.Permeability / (2 * Math.PI) * Math.Log(Math.Max(1, sheath.OuterRadius / radius));
        return new Complex(0, omega * inductance) * (1 - (1 / permittivity));
    }

    private static Complex Series(SeriesLoad load, double scale, double omega) =>
        new(load.Resistance * scale, (omega * load.Inductance * scale) - Reciprocal(omega * load.Capacitance * scale));

    private static Complex Parallel(ParallelLoad load, double scale, double omega)
    {
        var admittance = new Complex(
            Reciprocal(load.Resistance * scale), (omega * load.Capacitance * scale) - Reciprocal(omega * load.Inductance * scale));

        // A lossless trap is open at resonance.
        return admittance.Magnitude * SegmentLoad.OpenCircuit < 1 ? new Complex(0, SegmentLoad.OpenCircuit) : 1 / admittance;
    }

    /// <summary>A part whose value is 0 is left out.</summary>
    private static double Reciprocal(double value) => value == 0 ? 0 : 1 / value;

    /// <summary>
    /// Henries per metre: (μ₀/2π)(1 − 1/εᵣ) ln(b/a) from the sleeve's capacitance, times 4nec2's empirical (εᵣb/a)^(1/12).
    /// </summary>
    private static double SleeveInductance(InsulationLoad sleeve, double radius)
    {
        double ratio = Math.Max(1, sleeve.OuterRadius / radius);
        double firstOrder = FreeSpace.Permeability / (2 * Math.PI) * (1 - (1 / sleeve.Permittivity)) * Math.Log(ratio);
        return firstOrder * Math.Pow(sleeve.Permittivity * ratio, 1.0 / 12);
    }
}
