using FastMom.Formats.Reading;

namespace FastMom.Formats.Listing;

/// <summary>What a run was given: frequency, loads, ground, incident field and networks, from the first of them that changed.</summary>
internal sealed class ModelListing(ListingText text, RunResult result)
{
    private readonly DeckRun run = result.Run;
    private readonly Solution solution = result.Solution;

    public static string PolarizationName(Card source) => source.Integer(0) switch { 1 => "LINEAR", 2 => "RIGHT", _ => "LEFT" };

    public void Write()
    {
        if (run.Change >= Change.Frequency)
        {
            WriteFrequency();
        }

        if (run.Change >= Change.Matrix)
        {
            WriteLoads();
            WriteGround(run.Antenna.Ground);
            text.Title(29, "---------- MATRIX TIMING ----------")
                .At(31, "FILL:").Integer(solution.Cost.FillTime.TotalMilliseconds, 0)
                .Text(" msec  FACTOR:").Integer(solution.Cost.SolveTime.TotalMilliseconds, 0).Line(1, "msec");
        }

        if (run.Change >= Change.Direction)
        {
            WriteIncidentField();
        }

        if (run.Change >= Change.Excitation && run.Antenna.Networks is [Network first, ..])
        {
            text.Title(44, "---------- NETWORK DATA ----------");
            (Action one, Action other) = first is TransmissionLine
                ? ((Action)WriteLines, (Action)WriteTwoPorts)
                : (WriteTwoPorts, WriteLines);
            one();
            other();
        }
    }

    private void WriteFrequency()
    {
        text.Title(31, "--------- FREQUENCY --------")
            .At(32, "FREQUENCY :").Scientific(run.Frequency.Megahertz, 11).Line(1, "MHz")
            .At(32, "WAVELENGTH:").Scientific(2 * Math.PI / solution.Current.Wavenumber, 11).Line(1, "Mtr").End();
        if (run.Method.Formulation != Formulation.Nec2)
        {
            text.At(24, run.Method.Formulation == Formulation.Hallen ? "HALLEN'S" : "POCKLINGTON'S").Text(" EQUATION WITH")
                .Integer(solution.Cost.Unknowns, 0).Line(1, "UNKNOWNS WILL BE USED");
            return;
        }

        text.Line(24, "APPROXIMATE INTEGRATION EMPLOYED FOR SEGMENTS ")
            .At(24, "THAT ARE MORE THAN").Fixed(run.Method.InteractionRange, 0, 3).Line(1, "WAVELENGTHS APART");
        if (run.Method.ExtendedKernel)
        {
            text.Line(24, "THE EXTENDED THIN WIRE KERNEL WILL BE USED");
        }
    }

    private void WriteLoads()
    {
        text.Title(26, "------ STRUCTURE IMPEDANCE LOADING ------");
        if (run.Setting.Loads.IsEmpty)
        {
            text.Line(33, "THIS STRUCTURE IS NOT LOADED");
            return;
        }

        text.Line(2, "LOCATION        RESISTANCE  INDUCTANCE  CAPACITANCE     IMPEDANCE (OHMS)   CONDUCTIVITY  CIRCUIT")
            .Line(2, "ITAG FROM THRU     OHMS       HENRYS      FARADS       REAL     IMAGINARY   MHOS/METER      TYPE");
        foreach (LoadCard load in run.Setting.Loads)
        {
            WriteLoad(load);
        }

        int reached = 0;
        foreach (Load load in run.Antenna.Loads.OrderBy(load => load.FirstSegment))
        {
            if (load.FirstSegment <= reached)
            {
                text.Line(2, "NOTE, SOME OF THE ABOVE SEGMENTS HAVE BEEN LOADED TWICE - IMPEDANCES ADDED");
                return;
            }

            reached = load.LastSegment;
        }
    }

    private void WriteLoad(LoadCard load)
    {
        Card card = load.Card;
        double[] place = [card.Integer(1), card.Integer(2), card.Integer(card.Integer(3) == 0 ? 2 : 3)];
        text.Text(place is [0, 0, 0] ? "  ALL" : " ");
        for (int i = place is [0, 0, 0] ? 1 : 0; i < 3; i++)
        {
            _ = place[i] == 0 ? text.Blank(5) : text.Integer(place[i], 5);
        }

        (double[] values, string kind) = load.Load switch
        {
            SeriesLoad s => ([s.Resistance, s.Inductance, s.Capacitance, 0, 0, 0], s.PerMetre ? "   SERIES (PER METER)" : "    SERIES "),
            ParallelLoad p =>
                ([p.Resistance, p.Inductance, p.Capacitance, 0, 0, 0], p.PerMetre ? "   PARALLEL (PER METER)" : "   PARALLEL"),
            ImpedanceLoad z => ([0, 0, 0, z.Impedance.Real, z.Impedance.Imaginary, 0], "   FIXED IMPEDANCE "),
            ConductorLoad c => ([0, 0, 0, 0, 0, c.Conductivity], "     WIRE  "),
            _ => (new double[6], "   INSULATION"),
        };
        foreach (double value in values)
        {
            _ = value == 0 ? text.Blank(12) : text.Scientific(value);
        }

        text.Line(0, kind);
    }

    private void WriteGround(Ground ground)
    {
        text.Title(28, "-------- ANTENNA ENVIRONMENT --------");
        if (ground.Screen is { } screen)
        {
            text.Line(28, "RADIAL WIRE GROUND SCREEN")
                .Blank(27).Integer(screen.Count, 0).Line(1, "WIRES")
                .At(28, "WIRE LENGTH:").Fixed(screen.Length, 9, 2).Line(1, "METERS")
                .At(28, "WIRE RADIUS:").Scientific(screen.WireRadius, 11, 3).Line(1, "METERS")
                .Line(28, "MEDIUM UNDER SCREEN -");
        }

        text.Line(28, ground.Kind switch
        {
            GroundKind.FreeSpace => "FREE SPACE",
            GroundKind.Perfect => "PERFECT GROUND",
            GroundKind.ReflectionCoefficients => "FINITE GROUND - REFLECTION COEFFICIENT APPROXIMATION",
            GroundKind.Sommerfeld => "FINITE GROUND - SOMMERFELD SOLUTION",
            _ => "FINITE GROUND - PERFECT FOR THE CURRENTS",
        });
        if (ground.HasSoil)
        {
            double wavenumber = solution.Current.Wavenumber, loss = -ground.Soil.ComplexPermittivity(wavenumber).Imaginary;
            Span<byte> digits = stackalloc byte[NumberText.MaxLength];
            text.At(28, "RELATIVE DIELECTRIC CONST:").Fixed(ground.Soil.Permittivity, 0, 3).End()
                .At(28, "CONDUCTIVITY:").Scientific(loss * wavenumber / FreeSpace.Impedance, 11, 3).Line(1, "MHOS/METER")
                .At(28, "COMPLEX DIELECTRIC CONSTANT:").Scientific(ground.Soil.Permittivity)
                .Text("-").Text(digits[..NumberText.Scientific(Math.Abs(loss), 4, digits)]).Line(0, "j");
        }
    }

    private void WriteIncidentField()
    {
        const string Title = "---------- EXCITATION ----------";
        if (run.Antenna.Sources[0] is PlaneWave wave && run.Setting.Currents.Flag <= 0)
        {
            text.Title(29, Title).At(2, "PLANE WAVE - THETA:").Fixed(wave.Theta, 8, 2).Text(" deg, PHI:").Fixed(wave.Phi, 8, 2)
                .Text(" deg, ETA=").Fixed(wave.Polarization, 7, 2).Text(" DEG, TYPE - ").Text(PolarizationName(run.Setting.Source!))
                .At(2, "AXIAL RATIO:").Fixed(run.Setting.Source!.ValueOrZero(9), 7, 3).End();
        }
        else if (run.Antenna.Sources[0] is ElementaryDipole dipole)
        {
            Card card = run.Setting.Source!;
            text.Title(29, Title).Line(38, "CURRENT SOURCE")
                .Line(21, "-- POSITION (METERS) --       ORIENTATION (DEG)")
                .Line(21, "X          Y          Z       ALPHA        BETA   DIPOLE MOMENT")
                .Blank(14).Point(dipole.Position, 11, 5).Fixed(card.Real(7), 9, 2).Fixed(card.Real(8), 12, 2).Fixed(card.Real(9), 12, 3)
                .End();
        }
    }

    private void WriteLines()
    {
        if (run.Antenna.Networks.Any(network => network is TransmissionLine))
        {
            text.Line(2, "-- FROM -  --- TO --      TRANSMISSION LINE        --------- SHUNT ADMITTANCES (MHOS) ---------   LINE")
                .Line(2, "TAG   SEG  TAG   SEG    IMPEDANCE      LENGTH     ----- END ONE -----      ----- END TWO -----   TYPE")
                .Line(2, "No:   No:  No:   No:         OHMS      METERS      REAL      IMAGINARY      REAL      IMAGINARY");
        }

        foreach (TransmissionLine line in run.Antenna.Networks.OfType<TransmissionLine>())
        {
            double distance = (solution.Mesh.Segments[line.Segment1 - 1].Centre - solution.Mesh.Segments[line.Segment2 - 1].Centre).Length;
            WriteNetwork(line, new(line.Impedance, line.Length > 0 ? line.Length : distance), line.Shunt1, line.Shunt2);
            text.Line(1, line.Crossed ? " CROSSED" : "STRAIGHT");
        }
    }

    private void WriteTwoPorts()
    {
        if (run.Antenna.Networks.Any(network => network is TwoPort))
        {
            text.Line(2, "-- FROM -  --- TO --            -------- ADMITTANCE MATRIX ELEMENTS (MHOS) ---------")
                .Line(2, "TAG   SEG  TAG   SEG   ----- (ONE,ONE) ------   ----- (ONE,TWO) -----   ----- (TWO,TWO) -------")
                .Line(2, "No:   No:  No:   No:      REAL      IMAGINARY      REAL     IMAGINARY       REAL      IMAGINARY");
        }

        foreach (TwoPort port in run.Antenna.Networks.OfType<TwoPort>())
        {
            WriteNetwork(port, port.Y11, port.Y12, port.Y22);
            text.Line(9, "");
        }
    }

    private void WriteNetwork(Network network, params ReadOnlySpan<Complex> values)
    {
        foreach (int segment in (ReadOnlySpan<int>)[network.Segment1, network.Segment2])
        {
            text.Integer(solution.Mesh.Segments[segment - 1].Wire.Tag, 5).Integer(segment, 6);
        }

        foreach (Complex value in values)
        {
            text.Blank(1).Parts(value);
        }
    }
}
