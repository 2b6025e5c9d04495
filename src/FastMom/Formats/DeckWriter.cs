using System.Globalization;
using System.Text;
using FastMom.Formats.Reading;

namespace FastMom.Formats;

/// <summary>Writes runs as cards. Numbers have the fewest digits that read back to the same bits, where their card has room.</summary>
internal sealed class DeckWriter(int width)
{
    /// <summary>nec2c reads 132 characters of a line, and takes a number that is cut there for a shorter one.</summary>
    public const int Nec2cWidth = 130;

    private const int FewestDigits = 7;

    private readonly StringBuilder text = new();

    /// <summary>A deck with the same runs and fields. Each change of the model starts a new structure.</summary>
    /// <param name="deck">The runs.</param>
    /// <param name="width">A card that would be longer loses digits, and a comment goes on in the next line.</param>
    public static string Write(Deck deck, int width = int.MaxValue)
    {
        var writer = new DeckWriter(width);

        // EZNEC's signature names the dialect of the cards, and these are not in it.
        IEnumerable<string> comments = deck.Comments.Select(comment => comment.Replace(Dialect.EznecSignature, "From EZNEC", StringComparison.Ordinal));
        writer.text.AppendJoin("", comments.SelectMany(comment => comment.Chunk(width - 3)).Select(line => $"CM {new string(line)}\n"));
        foreach (DeckRun[] runs in Stretches(deck.Runs, (one, next) => one.Antenna.Equals(next.Antenna) && one.Method == next.Method))
        {
            writer.text.Append(runs[0] == deck.Runs[0] ? "CE\n" : "NX\nCE\n");
            writer.Add(runs[0].Antenna, runs[0].Method);
            if (deck.ReferenceImpedance is double ohms)
            {
                writer.Card("Z0", ohms);
            }

            // Only an RP card says what shape a cliff has.
            bool lacksShape = runs[0].Cliff != Cliff.None && runs.All(run => run.Patterns.All(pattern => pattern.Cliff == Cliff.None));
            FieldRequest[] shape = lacksShape ? [new PatternCard(new(new(0), new(0)) { UsesScreen = false }, 0, 0, 0).Beyond(runs[0].Cliff)] : [];
            foreach (DeckRun[] sweep in Stretches(runs, (one, next) => one.Requests.SequenceEqual(next.Requests)))
            {
                writer.Add(Array.ConvertAll(sweep, run => Frequency.FromMegahertz(run.Frequency.Megahertz).Megahertz), [.. sweep[0].Requests, .. shape]);
            }
        }

        return writer.text.Append("EN\n").ToString();
    }

    private static IEnumerable<DeckRun[]> Stretches(IReadOnlyList<DeckRun> runs, Func<DeckRun, DeckRun, bool> areAlike)
    {
        for (int first = 0, end = 1; first < runs.Count; first = end++)
        {
            while (end < runs.Count && areAlike(runs[first], runs[end]))
            {
                end++;
            }

            yield return [.. runs.Skip(first).Take(end - first)];
        }
    }

    private void Add(Antenna antenna, Method method)
    {
        ModelCheck.Wires(antenna);
        ModelCheck.Attachments(antenna, (int)antenna.SegmentCount);
        Excitation.RequireSource(antenna);
        if ((antenna.Sources.Length > 1 && antenna.HasIncidentField)
            || antenna.Sources.OfType<PortSource>().CountBy(source => source.Segment).Any(segment => segment.Value > 1))
        {
            throw new InputException("a deck has one incident field, or sources on different segments; give the model either");
        }

        foreach (Wire wire in antenna.Wires)
        {
            Add(wire);
        }

        Card("GE", antenna.EndsAreGrounded ? 1 : antenna.Ground.Kind == GroundKind.FreeSpace ? 0 : -1);
        Add(antenna.Ground);
        Add(method);
        foreach (Load load in antenna.Loads)
        {
            Add(load);
        }

        foreach (Network network in antenna.Networks)
        {
            Add(network);
        }

        foreach (Source source in antenna.Sources)
        {
            Add(source);
        }
    }

    /// <summary>NEC-2 sweeps only the first card that executes, so one FR card serves even steps with at most one RP card.</summary>
    private void Add(double[] megahertz, ImmutableArray<FieldRequest> requests)
    {
        double step = megahertz.Length > 1 ? (megahertz[^1] - megahertz[0]) / (megahertz.Length - 1) : 0;
        step = Fits(Math.Round(step, 9)) ? Math.Round(step, 9) : step;
        bool isOneSweep = requests is [] or [not NearFieldCard] && megahertz.Length <= DeckLimits.Frequencies && Fits(step);
        foreach (double first in isOneSweep ? megahertz[..1] : megahertz)
        {
            Card("FR", 0, isOneSweep ? megahertz.Length : 1, 0, 0, first, isOneSweep ? step : 0);
            text.Append(requests.IsEmpty ? "XQ\n" : "");
            foreach (FieldRequest request in requests)
            {
                Add(request);
            }
        }

        bool Fits(double by) => megahertz.Index().All(at => Math.Abs(megahertz[0] + (at.Index * by) - at.Item) <= 1e-14 * at.Item);
    }

    private void Add(FieldRequest request)
    {
        switch (request)
        {
            case PatternCard { Pattern: var (theta, phi) } card:
                Card(
                    "RP", card.Mode, theta.Count, phi.Count, card.Choices, theta.Start, phi.Start, theta.Step, phi.Step,
                    card.Pattern.Range ?? 0, card.NormalGainDb);
                break;
            case GroundWaveCard(double distance, Steps heights, Steps phi, _):
                Card("RP", 1, heights.Count, phi.Count, 0, heights.Start, phi.Start, heights.Step, phi.Step, distance);
                break;
            case GridFieldCard(bool isMagnetic, (bool isSpherical, Steps a, Steps b, Steps c), _):
                Card(isMagnetic ? "NH" : "NE", isSpherical ? 1 : 0, a.Count, b.Count, c.Count, a.Start, b.Start, c.Start, a.Step, b.Step, c.Step);
                break;
            case LineFieldCard(bool isMagnetic, (Point3 start, Point3 end, int count), bool continues, _):
                Card(isMagnetic ? "LH" : "LE", continues ? 0 : -1, count, 0, 0, start.X, start.Y, start.Z, end.X, end.Y, end.Z);
                break;
        }
    }

    private void Card(string name, params ReadOnlySpan<double> fields)
    {
        int start = text.Length;
        for (int digits = 17; digits >= FewestDigits; digits--)
        {
            text.Length = start;
            text.Append(name);
            foreach (double field in fields)
            {
                text.Append(' ').Append((field + 0.0).ToString(digits == 17 ? "R" : FormattableString.Invariant($"G{digits}"), CultureInfo.InvariantCulture));
            }

            if (text.Length - start <= width)
            {
                break;
            }
        }

        text.Append('\n');
    }

    private void Add(Wire wire)
    {
        bool tapers = wire.LengthRatio != 1 || wire.EndRadius is not null;
        Card("GW", wire.Tag, wire.Segments, wire.Start.X, wire.Start.Y, wire.Start.Z, wire.End.X, wire.End.Y, wire.End.Z,
            tapers ? 0 : wire.Radius);
        if (tapers)
        {
            Card("GC", 0, 0, wire.LengthRatio, wire.Radius, wire.EndRadius ?? wire.Radius);
        }
    }

    private void Add(Ground ground)
    {
        if (ground.HasSoil)
        {
            int type = ground.Kind switch { GroundKind.ReflectionCoefficients => 0, GroundKind.Sommerfeld => 2, _ => 3 };
            RadialScreen screen = ground.Screen ?? new(0, 0, 0);
            Card("GN", type, screen.Count, 0, 0, ground.Soil.Permittivity, ground.Soil.Conductivity, screen.Length, screen.WireRadius);
        }
        else if (ground.Kind == GroundKind.Perfect)
        {
            Card("GN", 1);
        }

        if (ground.SecondMedium is { } medium)
        {
            Card("GD", 0, 0, 0, 0, medium.Soil.Permittivity, medium.Soil.Conductivity, medium.Distance, medium.Drop);
        }
    }

    private void Add(Method method)
    {
        if (method.ExtendedKernel)
        {
            Card("EK", 0);
        }

        if (method.InteractionRange != Method.Default.InteractionRange)
        {
            Card("KH", 0, 0, 0, 0, Math.Min(method.InteractionRange, double.MaxValue));
        }
    }

    private void Add(Load load)
    {
        (int type, double first, double second, double third) = LoadValues.Of(load);
        (string name, int flag) = type == LoadValues.Sheath ? ("IS", 0) : ("LD", type);
        Card(name, flag, 0, load.FirstSegment, load.LastSegment, first, second, third);
    }

    private void Add(Network network)
    {
        (string name, Complex first, Complex second, Complex third) = network switch
        {
            TransmissionLine line => ("TL", new(line.Crossed ? -line.Impedance : line.Impedance, line.Length), line.Shunt1, line.Shunt2),
            _ => ("NT", ((TwoPort)network).Y11, ((TwoPort)network).Y12, ((TwoPort)network).Y22),
        };
        Card(name, 0, network.Segment1, 0, network.Segment2, first.Real, first.Imaginary, second.Real, second.Imaginary, third.Real,
            third.Imaginary);
    }

    private void Add(Source source)
    {
        switch (source)
        {
            case VoltageSource voltage: Add(0, voltage, voltage.Voltage); break;
            case SlopeSource slope: Add(5, slope, slope.Voltage); break;
            case CurrentSource current: Add(6, current, current.Current); break;
            case PlaneWave wave:
                int type = wave.AxialRatio == 0 ? 1 : wave.AxialRatio > 0 ? 2 : 3;
                Card("EX", type, 1, 1, 0, wave.Theta, wave.Phi, wave.Polarization, 0, 0, Math.Abs(wave.AxialRatio));
                break;
            case ElementaryDipole { Position: var at, Moment: var moment }:
                double elevation = double.Atan2Pi(moment.Z, double.Hypot(moment.X, moment.Y)) * 180;
                Card("EX", 4, 0, 0, 0, at.X, at.Y, at.Z, elevation, double.Atan2Pi(moment.Y, moment.X) * 180, moment.Length);
                break;
        }
    }

    private void Add(int type, PortSource source, Complex amplitude) => Card(
        "EX", type, 0, source.Segment, 0,
        amplitude.Magnitude >= 1e-20
            ? amplitude.Real
            : throw new InputException("NEC-2 reads an amplitude of 0 as 1; give each source 1e-20 or more"),
        amplitude.Imaginary);
}
