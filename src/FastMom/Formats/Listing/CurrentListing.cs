using FastMom.Formats.Reading;

namespace FastMom.Formats.Listing;

/// <summary>What a run found on the wires: ports, currents, charges, power and coupling.</summary>
internal sealed class CurrentListing(ListingText text, RunResult result)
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
            text.Title(26, "--------- STRUCTURE EXCITATION DATA AT NETWORK CONNECTION POINTS --------")
                .Line(2,
                    "TAG   SEG       VOLTAGE (VOLTS)          CURRENT (AMPS)         IMPEDANCE (OHMS)       ADMITTANCE (MHOS)     POWER")
                .Line(2,
                    "No:   No:     REAL      IMAGINARY     REAL      IMAGINARY     REAL      IMAGINARY     REAL      IMAGINARY   (WATTS)");
            HashSet<int> driven = [.. solution.Sources.Select(source => source.Segment)];
            WritePorts(solution.NetworkPorts.OrderBy(port => driven.Contains(port.Segment)));
        }

        if (!solution.Sources.IsEmpty)
        {
            text.Title(24, "--------- ANTENNA INPUT PARAMETERS ---------")
                .Line(2,
                    "TAG   SEG       VOLTAGE (VOLTS)         CURRENT (AMPS)         IMPEDANCE (OHMS)        ADMITTANCE (MHOS)     POWER")
                .Line(2,
                    "No:   No:     REAL      IMAGINARY     REAL      IMAGINARY     REAL      IMAGINARY    REAL       IMAGINARY   (WATTS)");
            WritePorts(SourcesInOrder(solution));
        }

        if (Received is { } wave)
        {
            WriteReception(wave);
        }
        else if (setting.Currents.Flag != -1)
        {
            text.Title(27, "-------- CURRENTS AND LOCATION --------").Line(34, "DISTANCES IN WAVELENGTHS").End()
                .Line(3, "SEG  TAG    COORDINATES OF SEGM CENTER     SEGM    ------------- CURRENT (AMPS) -------------")
                .Line(3, "No:  No:       X         Y         Z      LENGTH     REAL      IMAGINARY    MAGN        PHASE");
            WriteSegments(setting.Currents, segment => segment.Current);
        }

        if (setting.Charges.Flag != -1)
        {
            text.Title(34, "------ CHARGE DENSITIES ------").Line(37, "DISTANCES IN WAVELENGTHS").End()
                .Line(3, "SEG   TAG    COORDINATES OF SEG CENTER     SEG          CHARGE DENSITY (COULOMBS/METER)")
                .Line(3, "No:   No:     X         Y         Z       LENGTH     REAL      IMAGINARY     MAGN       PHASE");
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

        text.Title(24, "----------- ISOLATION DATA -----------").End()
            .Line(1, "------- COUPLING BETWEEN ------     MAXIMUM     ---------- FOR MAXIMUM COUPLING ----------")
            .Line(12, "SEG              SEG    COUPLING  LOAD IMPEDANCE (2ND SEG)         INPUT IMPEDANCE ")
            .Line(1, "TAG  SEG   No:   TAG  SEG   No:      (DB)        REAL     IMAGINARY         REAL       IMAGINARY");
        for (int first = 0; first < ports.Segments.Length; first++)
        {
            for (int second = first + 1; second < ports.Segments.Length; second++)
            {
                WritePlace(ports.Segments[first], 5);
                WritePlace(ports.Segments[second], 6);
                _ = ports.MaximumCoupling(first, second) is (double decibels, Complex load, Complex input)
                    ? text.Fixed(decibels, 11, 3).Scientific(load.Real, 14, 5).Scientific(load.Imaginary, 13, 5)
                        .Scientific(input.Real, 14, 5).Scientific(input.Imaginary, 13, 5).End()
                    : text.Line(3, "**ERROR** COUPLING IS NOT BETWEEN 0 AND 1");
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
        text.Title(21, "---- NORMALIZED RECEIVING PATTERN ----").At(22, "NORMALIZATION FACTOR:").Scientific(largest).End();
        WritePolarization(22, wave);
        text.At(22, "SEGMENT No:").Integer(segment, 0).End().End()
            .Line(22, "THETA     PHI       ---- PATTERN ----").Line(22, "(DEG)    (DEG)       DB     MAGNITUDE");
        foreach ((PlaneWave from, double amperes) in directions)
        {
            double share = largest > 0 ? amperes / largest : 0;
            text.Fixed(from.Theta, 27, 2).Fixed(from.Phi, 9, 2).Fixed(share < 1e-20 ? -999.99 : 20 * Math.Log10(share), 10, 2)
                .Scientific(share, 13).End();
        }

        directions.Clear();
    }

    /// <summary>The impedance of the last source over a sweep, where the last digit of the EX card's fourth field asks for it.</summary>
    public void AddToImpedances(List<(double Megahertz, PortResult Source)> sweep, bool isLast)
    {
        if (setting.Source is not { } card || card.ValueOrZero(3) % 10 == 0 || solution.Sources.IsEmpty)
        {
            return;
        }

        sweep.Add((solution.Frequency.Megahertz, SourcesInOrder(solution).Last()));
        if (isLast && sweep.Count > 1)
        {
            WriteImpedances(card, sweep);
        }
    }

    /// <summary>NEC-2 lists slope sources after the others.</summary>
    private static IEnumerable<PortResult> SourcesInOrder(Solution solution) => solution.Sources.Length == 1
        ? solution.Sources
        : solution.Sources.Zip(solution.Antenna.Sources).OrderBy(pair => pair.Second is SlopeSource).Select(pair => pair.First);

    private void WriteImpedances(Card card, List<(double Megahertz, PortResult Source)> sweep)
    {
        double unit = card.ValueOrZero(6) > 0 ? card.ValueOrZero(6) : sweep.Max(run => run.Source.Impedance.Magnitude);
        text.Title(29, "-------- INPUT IMPEDANCE DATA --------")
            .At(38, "SOURCE SEGMENT No:").Integer(sweep[0].Source.Segment, 0).End()
            .At(35, "NORMALIZATION FACTOR:").Scientific(unit, 12, 5).End().End()
            .Line(14, "----------- UNNORMALIZED IMPEDANCE ----------    ------------ NORMALIZED IMPEDANCE -----------")
            .Line(6, "FREQ    RESISTANCE    REACTANCE    MAGNITUDE    PHASE    RESISTANCE    REACTANCE    MAGNITUDE    PHASE")
            .Line(7, "MHz       OHMS         OHMS         OHMS     DEGREES       OHMS         OHMS         OHMS     DEGREES");
        foreach ((double megahertz, PortResult source) in sweep)
        {
            text.Fixed(megahertz, 10, 3);
            foreach (Complex ohms in (ReadOnlySpan<Complex>)[source.Impedance, source.Impedance / unit])
            {
                text.Scientific(ohms.Real, 14).Scientific(ohms.Imaginary, 13).Polar(ohms, 13, 9);
            }

            text.End();
        }
    }

    private void WritePlace(int segment, int width)
    {
        int tag = solution.Segments[segment - 1].Tag;
        if (!positions.TryGetValue(segment, out int position))
        {
            position = positions[segment] = tag == 0 ? segment : solution.Segments.Take(segment).Count(part => part.Tag == tag);
        }

        text.Integer(tag, width).Integer(position, 5).Integer(segment, 6);
    }

    private void WritePorts(IEnumerable<PortResult> ports)
    {
        foreach (PortResult port in ports)
        {
            text.Integer(port.Tag, 5).Integer(port.Segment, 6)
                .Parts(port.Voltage).Parts(port.Current).Parts(port.Impedance).Parts(port.Admittance).Scientific(port.Power).End();
        }
    }

    private void WriteSegments(PrintChoice choice, Func<SegmentResult, Complex> quantity)
    {
        double perMetre = solution.Current.Wavenumber / (2 * Math.PI);
        foreach (int number in choice.Segments(solution.Segments.Length))
        {
            (Segment segment, Complex value) = (solution.Mesh.Segments[number - 1], quantity(solution.Segments[number - 1]));
            text.Integer(number, 6).Integer(segment.Wire.Tag, 5).Point(segment.Centre * perMetre, 10, 4)
                .Fixed(segment.Length * perMetre, 10, 5)
                .Parts(value).Polar(value, 12, 9, 3).End();
        }
    }

    private void WritePolarization(int column, PlaneWave wave) => text
        .At(column, "ETA:").Fixed(wave.Polarization, 8, 2).Line(1, "DEGREES")
        .At(column, "TYPE: ").Line(0, ModelListing.PolarizationName(setting.Source!))
        .At(column, "AXIAL RATIO:").Fixed(setting.Source!.ValueOrZero(9), 7, 3).End();

    private void WriteReception(PlaneWave wave)
    {
        if (setting.Currents.Flag == 3)
        {
            return;
        }

        if (result.Run.Change > Change.Direction)
        {
            text.Title(24, "-------- RECEIVING PATTERN PARAMETERS --------");
            WritePolarization(33, wave);
            text.End().Line(24, "THETA     PHI      ----- CURRENT ----    SEG").Line(24, "(DEG)    (DEG)     MAGNITUDE    PHASE    No:");
        }

        foreach (int segment in setting.Currents.Segments(solution.Segments.Length))
        {
            text.Fixed(wave.Theta, 29, 2).Fixed(wave.Phi, 9, 2).Polar(solution.Segments[segment - 1].Current, 14, 9).Integer(segment, 7)
                .End();
        }
    }

    private void WritePower()
    {
        if (!solution.Sources.IsEmpty)
        {
            PowerBudget power = solution.Power;
            text.Title(31, "---------- POWER BUDGET ---------")
                .At(31, "INPUT POWER   =").Scientific(power.Input).Line(1, "Watts")
                .At(31, "RADIATED POWER=").Scientific(power.Radiated).Line(1, "Watts")
                .At(31, "STRUCTURE LOSS=").Scientific(power.StructureLoss).Line(1, "Watts")
                .At(31, "NETWORK LOSS  =").Scientific(power.NetworkLoss).Line(1, "Watts")
                .At(31, "EFFICIENCY    =").Fixed(100 * power.Radiated / power.Input, 8, 2).Line(1, "Percent");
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

        text.Title(3, "MAXIMUM RELATIVE ASYMMETRY OF THE DRIVING POINT ADMITTANCE")
            .At(3, "MATRIX IS").Scientific(largest, 11, 3).Text(" FOR SEGMENTS").Integer(segments[one], 0).Text(" AND")
            .Integer(segments[other], 0).End()
            .At(3, "RMS RELATIVE ASYMMETRY IS").Scientific(Math.Sqrt(2 * squares / (segments.Length * (segments.Length - 1.0))), 11, 3)
            .End();
    }
}
