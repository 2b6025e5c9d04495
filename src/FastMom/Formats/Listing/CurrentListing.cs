using FastMom.Formats.Reading;

namespace FastMom.Formats.Listing;

/// <summary>What a run found on the wires: ports, currents, charges, power and coupling.</summary>
internal sealed class CurrentListing(ListingText text, ListingLayout layout, RunResult result)
{
    private readonly RunSetting setting = result.Run.Setting;
    private readonly Solution solution = result.Solution;

    /// <summary>The place of each coupled segment within its tag, which every pair repeats.</summary>
    private readonly Dictionary<int, int> positions = [];

    private PlaneWave? Received => setting.Currents.Flag > 0 ? solution.Antenna.Sources[0] as PlaneWave : null;

    public void Write()
    {
        WriteAsymmetry();
        if (!solution.NetworkPorts.IsEmpty)
        {
            text.Print(layout.NetworkPortTitle);
            HashSet<int> driven = [.. solution.Sources.Select(source => source.Segment)];
            WritePorts(solution.NetworkPorts.OrderBy(port => driven.Contains(port.Segment)));
        }

        if (!solution.Sources.IsEmpty)
        {
            text.Print(layout.SourceTitle);
            WritePorts(SourcesInOrder(solution));
        }

        if (Received is { } wave)
        {
            WriteReception(wave);
        }
        else if (setting.Currents.Flag != -1)
        {
            text.Print(layout.CurrentTitle);
            WriteSegments(setting.Currents, segment => segment.Current);
        }

        if (setting.Charges.Flag != -1)
        {
            text.Print(layout.ChargeTitle);
            WriteSegments(setting.Charges, segment => segment.Charge);
        }

        WritePower();
    }

    public void WriteCoupling()
    {
        if (result.Coupling is not { } ports)
        {
            return;
        }

        text.Print(layout.CouplingTitle);
        for (int first = 0; first < ports.Segments.Length; first++)
        {
            for (int second = first + 1; second < ports.Segments.Length; second++)
            {
                double[] pair = [.. PlaceOf(ports.Segments[first]), .. PlaceOf(ports.Segments[second])];
                if (ports.MaximumCoupling(first, second) is (double decibels, Complex load, Complex input))
                {
                    text.Print(layout.Coupling, [.. pair, decibels, load.Real, load.Imaginary, input.Real, input.Imaginary]);
                }
                else
                {
                    text.Print(layout.NoCoupling, pair);
                }
            }
        }
    }

    /// <summary>The current of the last printed segment over the directions of a plane wave, for PT 2 and PT 3.</summary>
    public void AddToReceivingPattern(List<(PlaneWave From, double Amperes)> directions, bool isLast)
    {
        if (Received is not { } wave || setting.Currents is { Flag: < 2 } or { Ranges: [] })
        {
            return;
        }

        int segment = setting.Currents.Segments(solution.Segments.Length).Last();
        directions.Add((wave, solution.Segments[segment - 1].Current.Magnitude));
        if (!isLast)
        {
            return;
        }

        double largest = directions.Max(direction => direction.Amperes);
        text.Print(layout.ReceivingPatternTitle, [largest, .. PolarizationOf(wave), segment]);
        foreach ((PlaneWave from, double amperes) in directions)
        {
            double share = largest > 0 ? amperes / largest : 0;
            text.Print(layout.ReceivingPattern, from.Theta, from.Phi, share < 1e-20 ? -999.99 : 20 * Math.Log10(share), share);
        }

        directions.Clear();
    }

    /// <summary>The impedance of the last source over a sweep, where the last digit of the EX card's fourth field asks for it.</summary>
    /// <returns>Whether the table was written.</returns>
    public bool AddToImpedances(List<(double Megahertz, PortResult Source)> sweep, bool isLast)
    {
        if (setting.Source is not { } card || card.ValueOrZero(3) % 10 == 0 || solution.Sources.IsEmpty)
        {
            return false;
        }

        sweep.Add((solution.Frequency.Megahertz, SourcesInOrder(solution).Last()));
        if (!isLast || sweep.Count == 1)
        {
            return false;
        }

        WriteImpedances(card, sweep);
        return true;
    }

    /// <summary>NEC-2 lists slope sources after the others.</summary>
    private static IEnumerable<PortResult> SourcesInOrder(Solution solution) => solution.Sources.Length == 1
        ? solution.Sources
        : solution.Sources.Zip(solution.Antenna.Sources).OrderBy(pair => pair.Second is SlopeSource).Select(pair => pair.First);

    private void WriteImpedances(Card card, List<(double Megahertz, PortResult Source)> sweep)
    {
        double unit = card.ValueOrZero(6) > 0 ? card.ValueOrZero(6) : sweep.Max(run => run.Source.Impedance.Magnitude);
        text.Print(layout.ImpedanceTitle, sweep[0].Source.Segment, unit);
        foreach ((double megahertz, PortResult source) in sweep)
        {
            (Complex ohms, Complex share) = (source.Impedance, source.Impedance / unit);
            (double size, double phase) = ListingText.Polar(ohms);
            text.Print(layout.Impedance, megahertz, ohms.Real, ohms.Imaginary, size, phase, share.Real, share.Imaginary, size / unit, phase);
        }
    }

    private double[] PlaceOf(int segment)
    {
        int tag = solution.Segments[segment - 1].Tag;
        if (!positions.TryGetValue(segment, out int position))
        {
            position = positions[segment] = tag == 0 ? segment : solution.Segments.Take(segment).Count(part => part.Tag == tag);
        }

        return [tag, position, segment];
    }

    private void WritePorts(IEnumerable<PortResult> ports)
    {
        foreach (PortResult port in ports)
        {
            (Complex volts, Complex amperes, Complex ohms, Complex siemens) = (port.Voltage, port.Current, port.Impedance, port.Admittance);
            text.Print(
                layout.Port, port.Tag, port.Segment, volts.Real, volts.Imaginary, amperes.Real, amperes.Imaginary,
                ohms.Real, ohms.Imaginary, siemens.Real, siemens.Imaginary, port.Power);
        }
    }

    private void WriteSegments(PrintChoice choice, Func<SegmentResult, Complex> quantity)
    {
        double perMetre = solution.Current.Wavenumber / (2 * Math.PI);
        foreach (int number in choice.Segments(solution.Segments.Length))
        {
            (Segment segment, Complex value) = (solution.Mesh.Segments[number - 1], quantity(solution.Segments[number - 1]));
            Point3 centre = segment.Centre * perMetre;
            (double size, double phase) = ListingText.Polar(value);
            text.Print(
                layout.OnSegment, number, segment.Wire.Tag, centre.X, centre.Y, centre.Z, segment.Length * perMetre,
                value.Real, value.Imaginary, size, phase);
        }
    }

    private double[] PolarizationOf(PlaneWave wave) => [wave.Polarization, ModelListing.SenseOf(setting.Source!), setting.Source!.ValueOrZero(9)];

    private void WriteReception(PlaneWave wave)
    {
        if (setting.Currents.Flag == 3)
        {
            return;
        }

        if (result.Run.Change > Change.Direction)
        {
            text.Print(layout.ReceptionTitle, PolarizationOf(wave));
        }

        foreach (int segment in setting.Currents.Segments(solution.Segments.Length))
        {
            (double size, double phase) = ListingText.Polar(solution.Segments[segment - 1].Current);
            text.Print(layout.Reception, wave.Theta, wave.Phi, size, phase, segment);
        }
    }

    private void WritePower()
    {
        if (!solution.Sources.IsEmpty)
        {
            PowerBudget power = solution.Power;
            text.Print(layout.Power, power.Input, power.Radiated, power.StructureLoss, power.NetworkLoss, 100 * power.Radiated / power.Input);
            if (power.SoilLoss is double soil)
            {
                text.Print(layout.SoilLoss, soil, 100 * soil / power.Input);
            }
        }
    }

    /// <summary>Point matching is not quite reciprocal, and how far it is from that hints at its error.</summary>
    private void WriteAsymmetry()
    {
        if (result.BareWires is not { Segments: { Length: > 1 } segments } ports)
        {
            return;
        }

        Complex[,] admittance = ports.Admittance();
        (double largest, double squares, int one, int other) = (-1, 0, 0, 0);
        for (int i = 1; i < segments.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                double share = ((admittance[i, j] - admittance[j, i]) / admittance[i, j]).Magnitude;
                squares += share * share;
                (largest, one, other) = share >= largest ? (share, i, j) : (largest, one, other);
            }
        }

        text.Print(layout.Asymmetry, largest, segments[one], segments[other], Math.Sqrt(2 * squares / (segments.Length * (segments.Length - 1.0))));
    }
}
