using FastMom.Formats.Reading;

namespace FastMom.Formats.Listing;

/// <summary>What a run was given: frequency, loads, ground, incident field and networks, from the first of them that changed.</summary>
internal sealed class ModelListing(ListingText text, ListingLayout layout, RunResult result)
{
    private readonly DeckRun run = result.Run;
    private readonly Solution solution = result.Solution;

    /// <summary>In the order of a layout's words.</summary>
    private enum LoadKind
    {
        Series,
        Parallel,
        SeriesPerMetre,
        ParallelPerMetre,
        Impedance,
        Conductor,
        Insulation,
        Sheath,
    }

    /// <summary>0 for a linear plane wave, 1 for a right-handed one and 2 for a left-handed one.</summary>
    public static int SenseOf(Card source) => source.Integer(0) - 1;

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
            (TimeSpan fill, TimeSpan solve) = (solution.Cost.FillTime, solution.Cost.SolveTime);
            text.Print(layout.Timing, fill.TotalMilliseconds, solve.TotalMilliseconds, fill.TotalSeconds, solve.TotalSeconds);
        }

        if (run.Change >= Change.Direction)
        {
            WriteIncidentField();
        }

        if (run.Change >= Change.Excitation && run.Antenna.Networks is [Network first, ..])
        {
            text.Print(layout.NetworkTitle);
            WriteNetworks(lines: first is TransmissionLine);
            WriteNetworks(lines: first is not TransmissionLine);
        }
    }

    private void WriteFrequency()
    {
        text.Print(layout.Frequency, run.Frequency.Megahertz, 2 * Math.PI / solution.Current.Wavenumber);
        if (solution.Method.Formulation != Formulation.Nec2)
        {
            text.Print(layout.Equation, solution.Method.Formulation == Formulation.Hallen ? 1 : 0, solution.Cost.Unknowns);
            return;
        }

        text.Print(layout.InteractionRange, run.Method.InteractionRange);
        text.Print(run.Method.ExtendedKernel ? layout.ExtendedKernel : Form.None);
    }

    private void WriteLoads()
    {
        if (run.Setting.Loads.IsEmpty)
        {
            text.Print(layout.NoLoads);
            return;
        }

        text.Print(layout.LoadTitle);
        foreach (LoadCard load in run.Setting.Loads)
        {
            WriteLoad(load);
        }

        int reached = 0;
        foreach (Load load in run.Antenna.Loads.OrderBy(load => load.FirstSegment))
        {
            if (load.FirstSegment <= reached)
            {
                text.Print(layout.LoadedTwice);
                return;
            }

            reached = load.LastSegment;
        }
    }

    private void WriteLoad(LoadCard load)
    {
        Card card = load.Card;
        double[] place = [card.Integer(1), card.Integer(2), card.Integer(card.Integer(3) == 0 ? 2 : 3)];
        (double[] values, LoadKind kind) = load.Load switch
        {
            SeriesLoad s => ([s.Resistance, s.Inductance, s.Capacitance, 0, 0, 0], s.PerMetre ? LoadKind.SeriesPerMetre : LoadKind.Series),
            ParallelLoad p => ([p.Resistance, p.Inductance, p.Capacitance, 0, 0, 0], p.PerMetre ? LoadKind.ParallelPerMetre : LoadKind.Parallel),
            ImpedanceLoad z => ([0, 0, 0, z.Impedance.Real, z.Impedance.Imaginary, 0], LoadKind.Impedance),
            ConductorLoad c => ([0, 0, 0, 0, 0, c.Conductivity], LoadKind.Conductor),
            SheathLoad s => ([0, 0, 0, 0, 0, s.Conductivity], LoadKind.Sheath),
            _ => (new double[6], LoadKind.Insulation),
        };
        text.Print(place is [0, 0, 0] ? layout.LoadOnAll : layout.Load, [.. place, .. values, (int)kind]);
    }

    private void WriteGround(Ground ground)
    {
        text.Print(layout.GroundTitle);
        if (ground.Screen is { } screen)
        {
            text.Print(layout.Screen, screen.Count, screen.Length, screen.WireRadius);
        }

        text.Print(layout.Ground, (int)ground.Kind);
        if (ground.HasSoil)
        {
            double wavenumber = solution.Current.Wavenumber, loss = -ground.Soil.ComplexPermittivity(wavenumber).Imaginary;
            text.Print(layout.Soil, ground.Soil.Permittivity, loss * wavenumber / FreeSpace.Impedance, -loss, Math.Abs(loss));
        }
    }

    private void WriteIncidentField()
    {
        Card card = run.Setting.Source!;
        if (run.Antenna.Sources[0] is PlaneWave wave && run.Setting.Currents.Flag <= 0)
        {
            text.Print(layout.PlaneWave, wave.Theta, wave.Phi, wave.Polarization, SenseOf(card), card.ValueOrZero(9));
        }
        else if (run.Antenna.Sources[0] is ElementaryDipole { Position: var at })
        {
            text.Print(layout.ElementaryDipole, at.X, at.Y, at.Z, card.Real(7), card.Real(8), card.Real(9));
        }
    }

    /// <summary>The transmission lines, or else the two-ports.</summary>
    private void WriteNetworks(bool lines)
    {
        Form title = lines ? layout.LineTitle : layout.TwoPortTitle;
        foreach (Network network in run.Antenna.Networks.Where(network => network is TransmissionLine == lines))
        {
            text.Print(title);
            title = Form.None;
            (Segment one, Segment two) = (solution.Mesh.Segments[network.Segment1 - 1], solution.Mesh.Segments[network.Segment2 - 1]);
            (Complex a, Complex b, Complex c) = network switch
            {
                TransmissionLine line =>
                    (new Complex(line.Impedance, line.Length > 0 ? line.Length : (one.Centre - two.Centre).Length), line.Shunt1, line.Shunt2),
                _ => (((TwoPort)network).Y11, ((TwoPort)network).Y12, ((TwoPort)network).Y22),
            };
            text.Print(
                lines ? layout.Line : layout.TwoPort, one.Wire.Tag, network.Segment1, two.Wire.Tag, network.Segment2,
                a.Real, a.Imaginary, b.Real, b.Imaginary, c.Real, c.Imaginary, network is TransmissionLine { Crossed: true } ? 1 : 0);
        }
    }
}
