using FastMom.Formats;
using static FastMom.Tests.Formats.Decks;

namespace FastMom.Tests.Formats;

/// <summary>What executes, resets and adds up. The rules are those of the NEC-2 manual, Part III, and as nec2c 1.3 behaves.</summary>
public class DeckRunTests
{
    // Each run is its frequency, with a letter for each table: R for a pattern, N for a near field.
    [Theory]
    [InlineData("", "299.8")]
    [InlineData("XQ|XQ|RP 0 1 1|XQ", "299.8R")]
    [InlineData("FR 0 3 0 0 14 0.05|XQ", "14 14.05 14.1")]
    [InlineData("FR 1 3 0 0 10 2|XQ 3", "10R 20R 40R")]
    [InlineData("FR 0 2 0 0 10 5|RP 0 1 1|RP 0 2 1", "10R 15RR")]
    [InlineData("FR 0 2 0 0 10 5|NH 0 0 0 0|NE 0 1 1 1|RP 0 1 1", "10NR 15NR")]
    [InlineData("FR 0 2 0 0 10 5|NE 0 1 1 1|NH 0 1 1 1", "10NN 15NN")]
    [InlineData("FR 0 2 0 0 10 5|RP 0 1 1|LD 4 1 1 1 5|XQ|NE 0 1 1 1", "10R 15R 15N")]
    [InlineData("FR 0 1 0 0 10|NE 0 1 1 1|FR 0 1 0 0 20|XQ", "10N 20")]
    [InlineData("FR 0 1 0 0 10|RP 0 1 1|FR 0 1 0 0 20", "10R 20")]
    [InlineData("RP 0 1 1|FR 0 2 0 0 10 5", "10R 15R")]
    [InlineData("FR 0 2 0 0 10 5|EX 1 2 1 0 0 0 0 5|RP 0 1 1", "10R 10R 15R 15R")]
    [InlineData("FR 0 1 0 0 10|XQ|NX|CM second|" + Fed + "XQ|NX", "10 299.8")]
    [InlineData("NX|" + Pair + "NH 0 0 0 0|NE 0 1 1 1|EX 0 1 3|FR 0 2 0 0 10 5|RP 0 1 1", "299.8 10NR 15NR")]
    public void CardsExecuteAsInNec2(string cards, string runs) => Assert.Equal(runs, string.Join(' ', Read(Fed + cards).Runs.Select(run =>
        FormattableString.Invariant($"{run.Frequency.Megahertz}")
        + string.Concat(run.Requests.Select(request => request is FastMom.Formats.Reading.PatternCard ? 'R' : 'N')))));

    [Theory]
    [InlineData("EX 0 2 3", 2, 0, 0)]
    [InlineData("PT -1|SY a=1|CM remark|EX 6 2 3", 2, 0, 0)]
    [InlineData("FR 0 1 0 0 200|EX 0 2 3", 1, 0, 0)]
    [InlineData("LD 4 1 1 1 5|LD 5 0 0 0 5e7|XQ|EX 0 2 3|XQ", 1, 2, 0)]
    [InlineData("LD 4 1 1 1 5|LD 5 0 0 0 5e7|XQ|LD 4 2 1 1 5|XQ", 1, 1, 0)]
    [InlineData("LD 4 1 1 1 5|XQ|LD -1|XQ", 1, 0, 0)]
    [InlineData("TL 1 1 2 1 50|NT 1 2 2 2 1|XQ|FR 0 1 0 0 9|XQ", 1, 0, 2)]
    [InlineData("TL 1 1 2 1 50|XQ|NT 1 2 2 2 1|XQ", 1, 0, 1)]
    [InlineData("TL 1 1 2 1 50|XQ|NT 0 -1|XQ", 1, 0, 0)]
    [InlineData("TL 1 1 2 1 50|EX 0 1 3|LD 4 1 1 1 5|XQ|NX|" + Fed, 1, 0, 0)]
    public void CardsAddUpOnlyWhileTheyFollowOneAnother(string cards, int sources, int loads, int networks)
    {
        Antenna last = Model(Fed + cards);
        Assert.Equal((sources, loads, networks), (last.Sources.Length, last.Loads.Length, last.Networks.Length));
    }

    [Theory]
    [InlineData("LD 4 1 1 1 5|EK|LD 4 2 1 1 5", "cards-replaced", 5)]
    [InlineData("EX 0 1 3 0 2", "cards-replaced", 4)]
    [InlineData("EX 1 1 1", "cards-replaced", 4)]
    [InlineData("FR 0 1 0 0 10|FR 0 1 0 0 20", "cards-replaced", 5)]
    [InlineData("EX 0 2 3 0 0 0", "zero-source", 5)]
    [InlineData("FR 0 2 0 0 10 5|XQ|RP 0 1 1", "sweep-spent", 7)]
    [InlineData("RP 0 1 1|GN 1", "late-card", 6)]
    [InlineData("GN 1|GN 2 0 0 0 13 .005", "ground-card-no-effect", 5)]
    [InlineData("GN 1 0 0 0 13 .005", "ground-card-no-effect", 5)]
    [InlineData("GN 0 0 0 0 13 .005|GD 0 0 0 0 5 .001 9 1|RP 0 1 1", "ground-card-no-effect", 6)]
    [InlineData("GD 0 0 0 0 5 .001 9 1|GN 0 0 0 0 13 .005|RP 2 1 1", "ground-card-no-effect", 5)]
    [InlineData("NX|GW 1 3 0 0 0 0 0 1 .001|GE 1|EX 0 1 1", "ground-card-no-effect", 7)]
    [InlineData("LD 4 1 2 9 5", "range-clipped", 5)]
    [InlineData("LD 4 1 6 6 5", "range-clipped", 5)]
    [InlineData("PT 0 9 1 2", "card-ignored", 5)]
    [InlineData("NX|GW 1 3 0 0 0 0 0 1 .001|GS 2|GE|EX 0 1 1", "blank-field", 7)]
    [InlineData("NX|" + Pair + "RP 0 1 1|EX 0 1 3|XQ", "late-card", 9)]
    [InlineData("LD 5 0 0 0 1e7 100", "field-ignored", 5)]
    [InlineData("LD 6 1 2 2 50 1uH 9pF band", "field-ignored", 5)]
    [InlineData("NX|GW 1 3 0 0 0 0 0 1 .001|GM 0 0 0 0 0 1 0 0 1 1 last 2|GE|EX 0 1 1", "extra-field", 7)]
    [InlineData("PT 8 1 1 2", "field-ignored", 5)]
    [InlineData("PQ 0 2", "field-ignored", 5)]
    [InlineData("PL 3 1", "card-ignored", 5)]
    public void ACardThatDoesNotDoWhatItSeemsToDrawsAWarning(string cards, string code, int line)
    {
        Warning warning = Assert.Single(Read(Fed + cards).Warnings);
        Assert.Equal((code, line), (warning.Code, warning.Line));
    }

    [Theory]
    [InlineData("EX 0 1 40%", "segments 2 and 3, and is put on 2")]
    [InlineData("EX 0 1 40.1%", "segments 2 and 3, and is put on 3")]
    [InlineData("LD 4 2 60% 60% 5", "segments 3 and 4")]
    [InlineData("TL 1 50% 2 20% 50", "segments 1 and 2")]
    [InlineData("EX 0 1 41%|EX 0 1 0%|EX 0 1 100%|LD 4 2 0% 60% 5|PT 0 1 40%", null)]
    public void APercentageBetweenTwoSegmentsDrawsAWarningWhereTheChoiceMatters(string cards, string words)
    {
        Warning[] warnings = [.. Read(Fed + cards).Warnings.Where(warning => warning.Code == "percent-boundary")];
        Assert.Equal(words is null ? [] : [5], warnings.Select(warning => warning.Line));
        Assert.All(warnings, warning => Assert.Contains(words, warning.Message, StringComparison.Ordinal));
    }

    [Fact]
    public void PositionsCountThroughEveryWireOfATag()
    {
        Antenna model = Model(
            "GW 7 2 0 0 0 0 0 1 .001|GW 1 3 1 0 0 1 0 1 .001|GW 7 4 2 0 0 2 0 1 .001|GW 3 3 3 0 0 3 0 7 0|GC 0 0 2 .001 .001|GE|"
            + "LD 4 7 2 4 1|LD 4 1 0 0 1|LD 4 0 4 0 1|EX 0 7 3|EX 0 7 0%|EX 0 7 70%|EX 0 7 100%|EX 0 3 50%");
        Assert.Equal([(2, 2), (6, 7), (3, 5), (4, 4)], model.Loads.Select(load => (load.FirstSegment, load.LastSegment)));
        Assert.Equal([6, 1, 7, 9, 12], model.Sources.Cast<PortSource>().Select(source => source.Segment));
    }

    [Fact]
    public void FrequenciesFromTheOptionsHoldForEveryCard()
    {
        Deck deck = Read(
            Fed + "FR 0 1 0 0 14|RP 0 1 1|RP 0 2 1 0 0 0 9|NE 0 1 1 1 9 9 9|LD 4 1 2 2 50|RP 0 3 1 0 0 0 9",
            new() { Frequencies = [Frequency.FromMegahertz(7), Frequency.FromMegahertz(21)] });
        Assert.Empty(deck.Warnings);
        Assert.Equal(
            [(7, 0, 2, 1), (21, 0, 2, 1), (7, 1, 1, 0), (21, 1, 1, 0)],
            deck.Solve().Select(result =>
                (result.Run.Frequency.Megahertz, result.Run.Antenna.Loads.Length, result.Patterns.Length, result.NearFields.Length)));
    }

    [Theory]
    [InlineData("0 2uH 60pF", 100, 14)]
    [InlineData("5 2uH 60pF 0", 5, 14)]
    [InlineData("5 2uH 60pF the inner trap", 5, 14)]
    [InlineData("5 2uH 60pF 3.5", 5, 3.5)]
    public void ATrapsCoilHasItsQAtTheCardsFrequencyOrTheDecksOwnFirst(string fields, double quality, double megahertz)
    {
        Deck deck = Read(Fed + $"LD 6 1 2 2 {fields}|FR 0 2 0 0 14 7", new() { Frequencies = [Frequency.FromMegahertz(28)] });
        var trap = (ParallelLoad)Assert.Single(deck.Runs).Antenna.Loads[0];
        double omega = 2 * Math.PI * megahertz * 1e6;
        Complex coil = 1 / new Complex(1 / trap.Resistance, -1 / (omega * trap.Inductance));
        Assert.Equal(omega * 2e-6 / quality, coil.Real, 1e-10);
        Assert.Equal(omega * 2e-6, coil.Imaginary, 1e-10);
        Assert.Equal(60e-12, trap.Capacitance, 1e-24);
        Assert.True(trap.Origin.WasMisread);
        Assert.Empty(deck.Warnings);
    }

    [Fact]
    public void GroundCardsGiveTheScreenAndTheCliffToThePatternThatAsks()
    {
        Deck deck = Read(
            Fed + "GN 0 16 0 0 13 .005 10 .001|GD 0 0 0 0 81 5 30 2|RP 6 1 1 1010|GN 3 0 0 0 5 .001|RP 0 1 1|GN -1|XQ",
            new() { Dialect = DeckDialect.Nec2 });
        Assert.Equal(
            [
                new(GroundKind.ReflectionCoefficients, Soil.Average) { Screen = new(16, 10, 0.001),
                    SecondMedium = new(Soil.SeaWater, 30, 2) },
                new(GroundKind.PerfectForCurrents, Soil.Poor),
                Ground.FreeSpace,
            ],
            deck.Runs.Select(run => run.Antenna.Ground));
        Assert.Equal(new(new(0), new(0)) { Cliff = Cliff.Circular, Gain = GainKind.Directive }, deck.Runs[0].Patterns[0]);
        Assert.Empty(deck.Warnings);
    }

    [Fact]
    public void ASymbolIsSetAtItsFirstDefinitionAndWhatFollowsBuildsOnIt()
    {
        const string Cards = "SY a=1, b=2*a|SY a=a+1|GW 1 1 0 0 0 a b 0 .001";
        Assert.Equal(new(6, 10, 0), Wires(Cards, new() { Symbols = new Dictionary<string, string> { ["A"] = "2+3" } })[0].End);
        InputException refusal =
            Assert.Throws<InputException>(() => Wires(Cards, new() { Symbols = new Dictionary<string, string> { ["c"] = "1" } }));
        Assert.EndsWith("a, b", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void EachRunGivesWhatItsModelGivesAloneAndEqualMatricesAreFactoredOnce()
    {
        Deck deck = Read(Fed + "XQ|EX 0 2 3|TL 1 1 2 1 50|XQ|LD 4 1 1 1 5|XQ|GN 1|EK|XQ|LD -1|GN -1|EK -1|TL 0 -1|EX 1 1 1 0 30|XQ");
        ImmutableArray<RunResult> results = deck.Solve(new() { CountOperations = true });
        Assert.All(results, result =>
            Assert.Equal<SegmentResult>(
                Solver.Solve(result.Run.Antenna, result.Run.Frequency, result.Run.Method).Segments, result.Solution.Segments));
        Assert.Equal([true, false, true, true, false], results.Select(result => result.Solution.Cost.FillOperations!.Value.Additions > 0));
    }

    [Fact]
    public void AWrittenModelReadsBackEqual()
    {
        var random = new Random(3);
        double Real() => Math.Pow(10, random.Next(-9, 3)) * (0.1 + random.NextDouble());
        Point3 Point() => new(Real(), -Real(), Real());
        Complex Phasor() => new(Real(), -Real());
        TPart[] Some<TPart>(params TPart[] parts) => [.. parts.Where(_ => random.Next(2) == 0)];
        for (int trial = 0; trial < 200; trial++)
        {
            var kind = (GroundKind)random.Next(5);
            var antenna = new Antenna
            {
                Wires = [new(Point(), Point(), Real(), 4) { Tag = random.Next(3) },
                    new(Point(), Point(), Real(), 3) { LengthRatio = 1.1, EndRadius = Real() }],
                Sources = trial % 5 == 0
                    ? [new PlaneWave(Real(), Real(), Real(), (random.Next(3) - 1) * random.NextDouble())]
                    : [new VoltageSource(1, Phasor()), .. Some<Source>(new CurrentSource(3, Phasor()), new SlopeSource(2, Phasor()))],
                Loads =
                [
                    .. Some<Load>(
                        new SeriesLoad(1, 7, Real(), Real(), Real(), trial % 2 == 0),
                        new ParallelLoad(2, 2, Real(), 0, Real(), trial % 3 == 0),
                        new ImpedanceLoad(3, 5, Phasor()), new ConductorLoad(1, 7, Real()), new InsulationLoad(1, 2, 1 + Real(), Real())),
                ],
                Networks =
                [
                    .. Some<Network>(
                        new TwoPort(1, 7, Phasor(), Phasor(), Phasor()),
                        new TransmissionLine(2, 6, Real(), Real()) { Crossed = trial % 2 == 0, Shunt2 = Phasor() }),
                ],
                Ground = kind is GroundKind.FreeSpace or GroundKind.Perfect ? new(kind) : new(kind, new(1 + Real(), Real()))
                {
                    Screen = trial % 3 == 0 ? new(8, Real(), Real()) : null,
                    SecondMedium = trial % 2 == 0 ? new(Soil.Poor, Real(), Real()) : null,
                },
                ConnectsToGround = random.Next(3) switch { 0 => null, int choice => choice == 1 },
            };
            (var frequency, var method) =
                (Frequency.FromMegahertz(Real()), new Method { ExtendedKernel = trial % 2 == 0, InteractionRange = Real() });
            DeckRun run = Assert.Single(Deck.Parse(Deck.Write(antenna, frequency, method)).Runs);
            Assert.Equal((antenna, frequency, method), (run.Antenna, run.Frequency, run.Method));
        }
    }

    [Fact]
    public void AWholeDeckIsWrittenWithItsRunsAndFields()
    {
        Deck deck = Read(
            Fed + "FR 0 3 0 0 280 0.1|RP 0 2 3 1010 10 20 30 40 100|FR 1 2 0 0 100 1.5|NE 0 2 1 1 1 2 3 0.5|RP 1 2 1 0 1 30 2 0 500|"
            + "LD 4 2 1 1 50|FR 0 1 0 0 300|NH 1 1 2 1 2 0 40 0 90");
        string text = DeckWriter.Write(deck);
        Assert.Equal(deck.Runs, Deck.Parse(text).Runs, (one, other) => one.Antenna.Equals(other.Antenna) && one.Frequency == other.Frequency
            && one.Requests.SequenceEqual(other.Requests, (first, second) => first.AsksTheSameAs(second)));
        Assert.Contains("FR 0 3 0 0 280 0.1\n", text, StringComparison.Ordinal);
    }

    [Fact]
    public void EachModelOfADeckIsFoundOnceWithAllItsFields()
    {
        Deck deck = Read(Fed + "FR 0 2 0 0 280 1|XQ|EX 0 2 3 0 1|XQ|EX 0 1 3 0 1|RP 0 1 1 1000 90|FR 0 1 0 0 300|RP 0 1 1 1000 90");
        (DeckRun[] models, int[] ofRun) = deck.FindModels();
        Assert.Equal([0, 0, 1, 0, 0], ofRun);
        Assert.Equal([1, 0], models.Select(model => model.Patterns.Length));
        Assert.Equal(
            [(10, 3), (10, 8), (20, 3), (20, 8)],
            deck.With(models, [Frequency.FromMegahertz(10), Frequency.FromMegahertz(20)]).Runs
                .Select(run => ((int)run.Frequency.Megahertz, ((PortSource)run.Antenna.Sources[0]).Segment)));
    }

    [Fact]
    public void AnElementaryDipoleIsWrittenAsAnglesAndReadsBackToRounding()
    {
        var dipole = new ElementaryDipole(new(1, 2, 3), new(-0.3, 0.4, -1.2));
        var back = (ElementaryDipole)Deck.Parse(Deck.Write(Model(Fed) with { Sources = [dipole] }, Frequency.FromMegahertz(1)))
            .Runs[0].Antenna.Sources[0];
        Assert.Equal(dipole.Position, back.Position);
        Assert.InRange((back.Moment - dipole.Moment).Length, 0, 1e-15);
    }

    [Fact]
    public void AModelThatNoDeckCanSayIsNotWritten()
    {
        Source[][] drives = [[], [new VoltageSource(1, 0)], [new VoltageSource(1, 1), new PlaneWave(0, 0)],
            [new VoltageSource(1, 1), new CurrentSource(1, 1)]];
        Assert.All(drives, drive =>
            Assert.Throws<InputException>(() => Deck.Write(Model(Fed) with { Sources = [.. drive] }, Frequency.FromMegahertz(1))));
    }
}
