using FastMom.Formats;
using static System.FormattableString;
using static FastMom.Tests.Formats.Decks;

namespace FastMom.Tests.Formats;

/// <summary>NEC-4's geometry cards against closed forms, and the choice between its readings and NEC-2's.</summary>
public class Nec4GeometryTests
{
    private const string Ground = "GN 3 0 0 0 13 .005";

    /// <summary>1 + 2 + 4 + 8 + 16 = 31.</summary>
    [Theory]
    [InlineData(5, "1 0 0 .01 .16 1", 5, 2)]
    [InlineData(5, "1 0 9 .01 .16 16", 5, 0.5)]
    [InlineData(0, "2 0 0 .01 .16 1 16", 5, 2)]
    [InlineData(99, "2 0 0 .01 .16 1 15.5", 5, 2)]
    [InlineData(1, "2 0 0 .01 .16 16 1", 5, 0.5)]
    [InlineData(1, "2 0 0 .01 .16 3.1 3.1", 10, 1)]
    public void ATaperIsAGeometricSeries(int written, string taper, int count, double ratio)
    {
        Wire wire = Assert.Single(Wires($"GW 1 {written} 0 0 0 0 0 31 0|GC {taper}"));
        Assert.Equal((count, 0.01, 0.16), (wire.Segments, wire.Radius, wire.EndRadius));
        Assert.Equal(ratio, wire.LengthRatio, 1e-14);
    }

    [Theory]
    [InlineData("5 .5 .1 .1 .001 .001 0", ".1 .5 .1 .1 .1 .1 .001", 1)]
    [InlineData("5 .5 .1 0 .001 0", ".1 .5 .1 .1 .1 .1 .001", 1)]
    [InlineData("-5 .5 .1 .3 .001 .001 1", ".1 .5 .1 .1 .3 .3 .001", -1)]
    [InlineData("4 0 .1 .3 .001 .001 1", "10 0 .1 .1 .3 .3 .001", 1)]
    public void AHelixIsNec2sWithOtherFields(string nec4, string nec2, int hand)
    {
        (ImmutableArray<Wire> ours, ImmutableArray<Wire> theirs) = (Wires("GH 1 40 " + nec4), Wires("GH 1 40 " + nec2));
        Assert.Equal(40, ours.Length);
        Assert.All(ours.Zip(theirs), pair =>
        {
            Assert.Equal(0, (pair.First.End - pair.Second.End with { Y = hand * pair.Second.End.Y }).Length, 1e-14);
            Assert.Equal(0.001, pair.First.Radius);
        });
    }

    [Fact]
    public void ALogarithmicSpiralDoublesEachTurnOnACone()
    {
        ImmutableArray<Wire> wires = Wires("GH 1 24 3 7 1 8 .01 .04 0");
        Assert.All([1, 2, 3], turn => Assert.Equal(0, (wires[(8 * turn) - 1].End - new Point3(1 << turn, 0, (1 << turn) - 1)).Length, 1e-13));
        Assert.Equal((0.01, 0.04), (wires[0].Radius, wires[^1].Radius));
        Assert.Equal(Math.Pow(4, 1.0 / 23), wires[9].Radius / wires[8].Radius, 1e-14);
    }

    /// <summary>The curve z = 10 cosh(u/10) from u = −5 to 15, along the level direction (0.6, 0.8).</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void ACatenaryIsAHyperbolicCosineInEqualLengths(int kind)
    {
        double length = 10 * (Math.Sinh(1.5) + Math.Sinh(0.5)), sag = double.Lerp(Height(-5), Height(15), 0.2) - Height(-1);
        string measure = kind switch { 1 => Invariant($"4 {Height(-1)}"), 2 => Invariant($"4 {sag}"), _ => Invariant($"{length}") };
        ImmutableArray<Wire> wires = Wires(Invariant($"CW 7 20 -3 -4 {Height(-5)} 9 12 {Height(15)} .001 {kind} {measure}"));
        Assert.Equal(20, wires.Length);
        Assert.All(wires, (wire, index) =>
        {
            double u = 10 * Math.Asinh(Math.Sinh(-0.5) + ((index + 1) * length / 200));
            Assert.Equal(0, (wire.End - new Point3(0.6 * u, 0.8 * u, Height(u))).Length, 1e-11);
            Assert.Equal(length / 20, wire.Curve.Length, 1e-8);
        });

        static double Height(double u) => 10 * Math.Cosh(u / 10);
    }

    [Theory]
    [InlineData("2 1 0")]
    [InlineData("3 5")]
    public void ATautCatenaryIsStraight(string measure) => Assert.All(
        Wires("CW 1 5 0 0 0 4 0 3 .001 " + measure), (wire, index) => Assert.Equal(0, (wire.Start - (new Point3(0.8, 0, 0.6) * index)).Length, 1e-6));

    [Theory]
    [InlineData("GW 1 5 0 0 0 0 0 1 0|GC 3 0 0 .01 .01 .1", 2, "field 1")]
    [InlineData("GW 1 5 0 0 0 0 0 1 0|GC 1 0 0 .01 .01 2", 2, "below the wire's 1")]
    [InlineData("GW 1 5 0 0 0 0 0 1 0|GC 2 0 0 .01 .01 .1", 2, "field 7")]
    [InlineData("GW 1 5 0 0 0 0 0 1 0|GC 2 0 0 .01 .01 1e-9 2e-9", 2, "limit")]
    [InlineData("GW 1 1 0 0 0 0 0 1 0|GC 1", 2, "radius")]
    [InlineData("GH 1 40 .1 .5 .1 .1 .1 .1", 1, "the wire's radius")]
    [InlineData("GH 1 40 0 .5 .1 .1 .001 .001 0", 1, "turns")]
    [InlineData("GH 1 40 3 .5 0 .1 .001 .001 0", 1, "above 0")]
    [InlineData("CW 1 5 0 0 0 4 0 3 .001 3 4.9", 1, "more than the 5")]
    [InlineData("CW 1 5 0 0 0 4 0 3 .001 1 2 1.6", 1, "below the 1.5")]
    [InlineData("CW 1 5 0 0 0 4 0 3 .001 2 2 1e9", 1, "cannot sag")]
    [InlineData("CW 1 5 0 0 0 4 0 3 .001 2 4 1", 1, "span of 4")]
    [InlineData("CW 1 5 0 0 0 0 0 3 .001 3 4", 1, "use GW")]
    public void AShapeThatCannotBeIsRefused(string cards, int line, string cause)
    {
        InputException refusal = Assert.Throws<InputException>(() => Wires(cards));
        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
        Assert.Equal(line, refusal.Line);
    }

    [Theory]
    [InlineData("5 .5 .1 .2 .001 .001", DeckDialect.Auto, 0.001, true)]
    [InlineData("5 0 20 90 2 2", DeckDialect.Auto, 2, true)]
    [InlineData("5 150 40 40 10 10", DeckDialect.Auto, 1, true)]
    [InlineData("5 150 40 40 10 10", DeckDialect.Nec4, 10, false)]
    [InlineData("5 0 20 90 2 2", DeckDialect.Nec2, 1, false)]
    [InlineData("30 150 20 20 20 20", DeckDialect.Auto, 1, false)]
    public void AHelixThatEndsInOneHasTwoReadings(string fields, DeckDialect dialect, double radius, bool warns)
    {
        Deck deck = Read($"GH 1 40 {fields} 1|EX 0 1 1", new() { Dialect = dialect });
        Assert.Equal(radius, deck.Runs[0].Antenna.Wires[0].Radius);
        Assert.Equal(warns, deck.Warnings.Any(warning => warning.Code == "dialect" && warning.Message.Contains("--dialect nec4")));
    }

    [Theory]
    [InlineData("", DeckDialect.Auto, GroundKind.PerfectForCurrents, true)]
    [InlineData("", DeckDialect.Nec2, GroundKind.PerfectForCurrents, false)]
    [InlineData("", DeckDialect.Nec4, GroundKind.Sommerfeld, false)]
    [InlineData("GW 3 5 1 0 1 1 0 2 #12|", DeckDialect.Auto, GroundKind.PerfectForCurrents, false)]
    [InlineData("CW 3 5 1 0 2 2 0 2 .001 3 1.1|", DeckDialect.Auto, GroundKind.Sommerfeld, true)]
    [InlineData("CW 3 5 1 0 2 2 0 2 .001 3 1.1|", DeckDialect.Nec2, GroundKind.PerfectForCurrents, false)]
    public void GroundThreeHasTwoReadings(string before, DeckDialect dialect, GroundKind kind, bool warns)
    {
        Deck deck = Read(before + Fed + Ground, new() { Dialect = dialect });
        Assert.Equal(kind, deck.Runs[0].Antenna.Ground.Kind);
        Assert.Equal(warns ? ["dialect"] : [], deck.Warnings.Select(warning => warning.Code));
    }

    [Theory]
    [InlineData("", "sommerfeld", "--dialect", "nec4")]
    [InlineData("CM FASTMOM dialect=nec4|", "sommerfeld")]
    [InlineData("CM FASTMOM dialect=nec4|", "perfectForCurrents", "--dialect", "nec2")]
    public void AFlagOrASettingDecides(string comment, string kind, params string[] flags) => Assert.Equal(
        kind,
        Cli.RunWith(Text(comment + Fed + Ground), ["run", "-", "--json", .. flags]).Json.GetProperty("runs")[0].GetProperty("ground").GetProperty("kind").GetString());

    [Theory]
    [InlineData(" SOMEX10.NEC")]
    [InlineData(",NOFILE")]
    [InlineData(" 0 0 0 0 40m.som")]
    [InlineData(" /tables/average.som")]
    [InlineData(@" C:\nec4\average.som")]
    public void AFileOnGNAndTheSecondFieldOfGEChangeNothing(string name)
    {
        const string Wire = "GW 1 5 0 0 1 0 0 2 .001|EX 0 1 3|GN 2 0 0 0 13 .005";
        Deck deck = Read(Wire + name + "|GE -1 2");
        Assert.Equal(Model(Wire + "|GE -1"), deck.Runs[0].Antenna);
        Assert.Empty(deck.Warnings);
    }

    [Theory]
    [InlineData("nec2c")]
    [InlineData("fortran")]
    public void TheListingShowsEachShapeWithItsSegments(string layout)
    {
        const string Cards = "GW 1 0 0 0 0 0 0 .31 0|GC 2 0 0 .001 .001 .01 .16|GH 2 9 1 .1 .1 .2 .001 .002 0|CW 3 4 1 0 0 1.2 0 0 .001 3 .3|EX 0 1 3";
        Assert.Matches(
            @"(?s) 5 +1 +5 +1\s+ABOVE WIRE IS TAPERED.*2\.00000.*SPIRAL.* 9 +6 +14 +2\s.*0\.00200,? +LOGARITHMIC.* 4 +15 +18 +3\s+ABOVE WIRE IS A CATENARY.*0\.30000",
            Cli.RunWith(Text(Cards), "-i", "-", "-o", "-", "--layout", layout).Output);
    }
}
