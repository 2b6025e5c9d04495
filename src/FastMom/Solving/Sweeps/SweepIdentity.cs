namespace FastMom;

/// <summary>
/// Every number that the results of a sweep depend on, in a fixed order. A checkpoint keeps them rather than a hash, since a
/// coordinate that came out of a sine may differ in its last bit on another machine.
/// </summary>
internal sealed class SweepIdentity
{
    private const double Tolerance = 1e-12;

    private readonly List<double> values = [];
    private readonly List<double> scales = [];

    /// <summary>The indices of the values that the release which wrote format 1 read otherwise from the same deck.</summary>
    private readonly HashSet<int> misread = [];

    public SweepIdentity(IReadOnlyList<SolveJob> jobs)
    {
        Add(jobs.Count);
        Antenna? previous = null;
        foreach (SolveJob job in jobs)
        {
            (Antenna antenna, Method method) = (job.Antenna, job.Method);
            Add(job.Frequency.Megahertz, (int)method.Formulation, Flag(method.ExtendedKernel), method.InteractionRange, method.Refinement ?? -1);
            Add(Flag(antenna.EndsAreGrounded));
            Mark(antenna.Ground.Origin, () => Add(antenna.Ground));
            AddParts(antenna.Wires, previous?.Wires, wire => Mark(wire.Origin, () => Add(wire)));
            AddParts(antenna.Sources, previous?.Sources, Add);
            AddParts(antenna.Loads, previous?.Loads, load => Mark(load.Origin, () => Add(load)));
            AddParts(antenna.Networks, previous?.Networks, Add);
            AddParts(job.PortSets, null, set => Add(
                [Flag(set.WithNetworks), set.Segments.Length, .. set.Segments.Select(segment => (double)segment)]));

            // Without these the values are those of format 1.
            if (method.Tolerance is not null || method.TrueCurves)
            {
                Add(method.Tolerance ?? 0, Flag(method.TrueCurves));
                AddParts(method.TrueCurves ? antenna.Wires : [], previous?.Wires, wire => Add(wire.IsChord ? wire.Curve.Length : 0));
            }

            previous = antenna;
        }
    }

    public IReadOnlyList<double> Values => values;

    public bool Matches(int index, double stored) => stored == values[index] || Math.Abs(stored - values[index]) <= Tolerance * scales[index];

    public bool WasMisread(int index) => misread.Contains(index);

    private static double Flag(bool value) => value ? 1 : 0;

    private void Mark(Origin origin, Action add)
    {
        int first = values.Count;
        add();
        if (origin.WasMisread)
        {
            misread.UnionWith(Enumerable.Range(first, values.Count - first));
        }
    }

    /// <summary>A count and the parts, or −1 for the same parts as in the job before.</summary>
    private void AddParts<TPart>(ImmutableArray<TPart> parts, ImmutableArray<TPart>? previous, Action<TPart> add)
    {
        bool repeated = previous is { } before && (parts == before || parts.SequenceEqual(before));
        Add(repeated ? -1 : parts.Length);
        foreach (TPart part in repeated ? [] : parts)
        {
            add(part);
        }
    }

    private void Add(Wire wire)
    {
        Add(wire.Tag, wire.Segments, wire.Radius, wire.EndRadius ?? wire.Radius, wire.LengthRatio);
        AddAgainst(wire.Start.Length + wire.End.Length, wire.Start.X, wire.Start.Y, wire.Start.Z, wire.End.X, wire.End.Y, wire.End.Z);
    }

    private void Add(Ground ground) => Add(
        (int)ground.Kind, ground.Soil.Permittivity, ground.Soil.Conductivity, ground.Screen?.Count ?? 0, ground.Screen?.Length ?? 0,
        ground.Screen?.WireRadius ?? 0);

    private void Add(Source source)
    {
        switch (source)
        {
            case VoltageSource voltage:
                Add(0, voltage.Segment);
                Add(voltage.Voltage);
                break;
            case CurrentSource current:
                Add(1, current.Segment);
                Add(current.Current);
                break;
            case SlopeSource slope:
                Add(2, slope.Segment);
                Add(slope.Voltage);
                break;
            case PlaneWave wave:
                Add(3);
                AddAgainst(360, wave.Theta, wave.Phi, wave.Polarization, wave.AxialRatio);
                break;
            case ElementaryDipole { Position: var at, Moment: var moment }:
                Add(4, at.X, at.Y, at.Z);
                AddAgainst(moment.Length, moment.X, moment.Y, moment.Z);
                break;
        }
    }

    private void Add(Load load)
    {
        Add(load.FirstSegment, load.LastSegment);
        Add(load switch
        {
            SeriesLoad series => [series.PerMetre ? 2 : 0, series.Resistance, series.Inductance, series.Capacitance],
            ParallelLoad parallel => [parallel.PerMetre ? 3 : 1, parallel.Resistance, parallel.Inductance, parallel.Capacitance],
            ImpedanceLoad constant => [4, constant.Impedance.Real, constant.Impedance.Imaginary],
            ConductorLoad conductor => [5, conductor.Conductivity],
            InsulationLoad sleeve => [7, sleeve.Permittivity, sleeve.OuterRadius],
            SheathLoad sheath => [8, sheath.Permittivity, sheath.Conductivity, sheath.OuterRadius],
            _ => (double[])[],
        });
    }

    private void Add(Network network)
    {
        Add(network.Segment1, network.Segment2);
        if (network is TransmissionLine line)
        {
            Add(line.Crossed ? 2 : 1, line.Impedance, line.Length);
            Add(line.Shunt1);
            Add(line.Shunt2);
        }
        else if (network is TwoPort twoPort)
        {
            Add(0);
            Array.ForEach([twoPort.Y11, twoPort.Y12, twoPort.Y22], Add);
        }
    }

    private void Add(Complex value) => AddAgainst(value.Magnitude, value.Real, value.Imaginary);

    private void Add(double number) => AddAgainst(double.IsFinite(number) ? Math.Abs(number) : 0, number);

    private void Add(params ReadOnlySpan<double> numbers)
    {
        foreach (double number in numbers)
        {
            Add(number);
        }
    }

    private void AddAgainst(double scale, params ReadOnlySpan<double> numbers)
    {
        foreach (double number in numbers)
        {
            values.Add(number);
            scales.Add(scale);
        }
    }
}
