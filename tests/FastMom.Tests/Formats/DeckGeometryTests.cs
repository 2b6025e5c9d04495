using FastMom.Formats;
using FastMom.Formulations;

namespace FastMom.Tests.Formats;

public class DeckGeometryTests
{
    // The centres are those in the listing of nec2c 1.3, which has four decimals.
    [Theory]
    [InlineData("GA 3 2 0.505 20 70 0.001", 2, 0.2649, 0, 0.4158)]
    [InlineData("GH 1 4 1 -1 0.1 0.2 0.3 0.4 .001", 3, -0.175, -0.1, 0.625)]
    [InlineData("GH 1 4 1 1 0.1 0 0.3 0 .001", 3, -0.1, -0.1125, 0.625)]
    [InlineData("GH 1 4 1 1 0.1 0 0.1 0.3 .001", 3, -0.05, -0.05, 0.625)]
    [InlineData("GH 1 4 -1 1 0.1 0.1 0.1 0.1 .001", 1, 0.05, -0.05, 0.125)]
    [InlineData("GH 4 2 0.3 0.1 0.1 0.1 0.1 0.1 0.001|GM 1 0 0 0 10 2 1 0.1 4|GS 0 0 1.01", 2, 2.0048, 1.0961, 0.1768)]
    [InlineData("GW 2 3 0.2 -0.22 1 0.25 0.2 1.15 0|GC 0 0 1.1 0.001 0.002|GS 0 0 1.01", 2, 0.2256, -0.0236, 1.0809)]
    [InlineData("GW 1 1 1 1 1 2 2 2 .001|GX 10 111", 3, 1.5, -1.5, 1.5)]
    [InlineData("GW 1 1 0 0 0 1 0 0 .001|GR 10 3", 3, -0.25, -0.433, 0)]
    public void GeometryCardsPutSegmentsWhereNec2Does(string cards, int segment, double x, double y, double z)
    {
        Point3 centre = new Mesh(Decks.Wires(cards), endsAreGrounded: false).Segments[segment - 1].Centre;
        Assert.InRange((centre - new Point3(x, y, z)).Length, 0, 1e-4);
    }

    [Fact]
    public void AHelixOfNoLengthIsAFlatSpiral()
    {
        Deck deck = Decks.Read("GH 1 30 12 0 .1 .1 .3 .3 .001|GE|EX 0 1 15 0 1|FR 0 1 0 0 40");
        ImmutableArray<Wire> wires = deck.Runs[0].Antenna.Wires;
        Assert.InRange((wires[2].End - new Point3(0, 0.12, 0)).Length, 0, 1e-15);
        Assert.InRange((wires[^1].End - new Point3(-0.3, 0, 0)).Length, 0, 1e-15);
        Assert.Equal(-0.12, Decks.Wires("GH 1 30 -12 0 .1 .1 .3 .3 .001")[2].End.Y, 1e-15);

        // nec2c 1.3, on a GW card for each segment.
        Assert.InRange((deck.Solve()[0].Solution.Sources[0].Impedance - new Complex(0.54465, -70.591)).Magnitude, 0, 0.14);
    }

    [Fact]
    public void AMoveTurnsAboutXThenYThenZAndCopiesEachCopy()
    {
        ImmutableArray<Wire> wires = Decks.Wires("GW 9 1 5 5 5 6 5 5 .001|GW 1 1 0 0 0 1 2 3 .001|GM 10 2 90 90 90 0 0 1 1");
        Assert.Equal([9, 1, 11, 21], wires.Select(wire => wire.Tag));
        Assert.Equal([new(6, 5, 5), new(1, 2, 3), new(3, 2, 0), new Point3(0, 2, -2)], wires.Select(wire => wire.End));
    }

    // Three wires of three segments, tagged 1, 2 and 1. Each segment is shown by its tag, and a prime for each metre that it rose.
    [Theory]
    [InlineData("0 0", "2 1 2 3", "1 1 1 2' 2' 2' 1 1 1", true)]
    [InlineData("0 0", "2 0 2 0", "1 1 1 2' 2' 2' 1 1 1", true)]
    [InlineData("5 0", "1 3 2 1", "1 1 6' 7' 2 2 1 1 1", true)]
    [InlineData("0 0", "1 5 1 5", "1 1 1 2 2 2 1 1' 1", true)]
    [InlineData("0 0", "2 50% 2 100%", "1 1 1 2 2' 2' 1 1 1", true)]
    [InlineData("0 0", "0 2 0 4", "1 1' 1' 2' 2 2 1 1 1", true)]
    [InlineData("0 0", "2 3", "1 1 1 2 2 2' 1' 1' 1'", true)]
    [InlineData("5 2", "1 3 2 1", "1 1 1 2 2 2 1 1 1 6' 7' 11'' 12''", true)]
    [InlineData("0 0", "2 1 0 0", "1 1 1 2' 2' 2' 1' 1' 1'", false)]
    [InlineData("0 0", "2 raise 2 wires", "1 1 1 2' 2' 2' 1' 1' 1'", false)]
    public void Nec4sRangeConfinesAMoveOrItsCopies(string copies, string range, string expected, bool differsFromNec2)
    {
        ImmutableArray<Wire> wires = Decks.Wires(
            $"GW 1 3 0 0 0 3 0 0 .001|GW 2 3 0 1 0 3 1 0 .001|GW 1 3 0 2 0 3 2 0 .001|GM {copies} 0 0 0 0 0 1 {range}");
        ImmutableArray<Segment> segments = new Mesh(wires, endsAreGrounded: false).Segments;
        Assert.Equal(expected, string.Join(' ', segments.Select(part => $"{part.Wire.Tag}{new string('\'', (int)part.Centre.Z)}")));
        Assert.All(segments, segment => Assert.Equal(1, segment.Length, 1e-14));
        Assert.All(wires, wire => Assert.Equal(differsFromNec2, wire.Origin.WasMisread));
    }

    [Fact]
    public void ARangeWithinATaperKeepsTheLengthAndRadiusOfEachSegment()
    {
        const string Taper = "GW 1 7 0 0 0 2 1 0 0|GC 0 0 1.3 .001 .004";
        ImmutableArray<Segment> whole = new Mesh(Decks.Wires(Taper), endsAreGrounded: false).Segments;
        ImmutableArray<Segment> cut = new Mesh(Decks.Wires(Taper + "|GM 0 0 0 0 0 0 0 1 1 2 1 4"), endsAreGrounded: false).Segments;
        Assert.Equal(whole.Length, cut.Length);
        for (int i = 0; i < whole.Length; i++)
        {
            var shift = new Point3(0, 0, i is >= 1 and <= 3 ? 1 : 0);
            Assert.InRange((cut[i].Start - whole[i].Start - shift).Length + (cut[i].End - whole[i].End - shift).Length, 0, 1e-14);
            Assert.Equal(whole[i].Radius, cut[i].Radius, 1e-16);
        }
    }

    [Theory]
    [InlineData("GW 3 0 1 0 0 1 0 1 .001")]
    [InlineData("GW 3 0 0 0 0 0 0 0 0")]
    [InlineData("GW 3 0 1 0 0 1 0 1 0|GC 0 0 1 .001 .002")]
    [InlineData("GA 3 0 1 0 90 .001")]
    [InlineData("GH 3 0 .1 1 .1 .1 .1 .1 .001")]
    public void AWireOfNoSegmentsIsPassedOverWithAWarning(string cards)
    {
        Deck deck = Decks.Read(cards + "|" + Decks.Fed);
        Assert.Equal(Decks.Model(Decks.Fed), deck.Runs[0].Antenna);
        Assert.Equal([("card-ignored", 1)], deck.Warnings.Select(warning => (warning.Code, warning.Line)));
        string listing = Cli.RunWith(Decks.Text(cards + "|" + Decks.Fed), "-i", "-").Output;
        Assert.Contains("TOTAL SEGMENTS USED: 10", listing, StringComparison.Ordinal);
    }

    [Fact]
    public void EachReflectionDoublesTheTagIncrementAndLeavesTagZeroAlone() => Assert.Equal(
        [1, 0, 11, 0, 21, 0, 31, 0], Decks.Wires("GW 1 1 1 1 1 2 2 2 .001|GW 0 1 1 1 3 2 2 4 .001|GX 10 110").Select(wire => wire.Tag));

    [Theory]
    [InlineData("GS 2 2 3", 3, 6, 9, 1, 6, 3)]
    [InlineData("GM 0 0 0 0 0 0 0 10 2.002", 1, 12, 13, 1, 12, 3)]
    public void ARangeOfTagsIsIgnoredWithAWarningUnlessAskedFor(string card, params int[] heights)
    {
        string cards = "GW 1 1 0 0 1 1 0 1 .001|GW 2 1 0 0 2 1 0 2 .001|GW 3 1 0 0 3 1 0 3 .001|" + card;
        Assert.Equal(heights[..3], Decks.Wires(cards).Select(wire => (int)wire.End.Z));
        Assert.Equal(heights[3..], Decks.Wires(cards, new() { TagRanges = true }).Select(wire => (int)wire.End.Z));
        Assert.Equal("tag-range", Assert.Single(Decks.Read(cards + "|EX 0 1 1").Warnings).Code);
    }

    [Theory]
    [InlineData("GW 2 3 .2 0 1 .2 0 1.5 .001|GE", "segment-too-long", 2)]
    [InlineData("GW 2 21 .2 0 1 .2 0 1.5 .015|GE", "segment-too-thick", 2)]
    [InlineData("GW 2 5 .5 0 1 .5 0 1.45 .04|GE", "wire-too-thick", 2)]
    [InlineData("GW 2 7 -.2 0.001 1.1 .25 0.001 1.1 .001|GE", "wires-cross", 2)]
    [InlineData("GW 2 7 0 0 1.1 .4 0 1.1 .001|GE", "wires-cross", 2)]
    [InlineData("GW 2 7 0.001 0 1.5 .4 0 1.5 .001|GE", "ends-nearly-meet", 2)]
    [InlineData("GW 2 3 0 0 1.4 0 0 1.6 .001|GE", "coincident-wires", 2)]
    [InlineData("GW 2 7 0 0 1.5 0 0 1 .001|GE", "coincident-wires", 2)]
    [InlineData("GW 2 7 1 0 0 1 0 .25 .001|GE 0|GN 1", "ground-not-connected", 2)]
    [InlineData("GE|EX 0 1 1", "source-on-free-end", 3)]
    public void DoubtfulGeometryDrawsOneWarningOnItsLine(string cards, string code, int line)
    {
        Warning warning = Assert.Single(GeometryWarnings($"GW 1 7 0 0 1 0 0 1.5 .001|{cards}|EX 0 1 4"));
        Assert.Equal((code, line), (warning.Code, warning.Line));
    }

    [Fact]
    public void ALargeSoundGridDrawsNoWarningAndItsDoubleDrawsOne()
    {
        const string Grid = "GW 1 60 0 0 0 3 0 0 .002|GM 0 60 0 0 0 0 .05 0|GW 2 60 0 0 0 0 3 0 .002|GM 0 60 0 0 0 .05 0 0 2|";
        Assert.Empty(GeometryWarnings(Grid + "GE|EX 0 1 5"));
        Assert.Contains("7319 more", Assert.Single(GeometryWarnings(Grid + "GM 0 1|GE|EX 0 1 5")).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void TheTreeFindsEveryClosePairOnceAndDistancesAgreeWithSampling()
    {
        var random = new Random(2);
        Point3 Draw(double size) => new Point3(random.NextDouble() - 0.5, random.NextDouble() - 0.5, random.NextDouble() - 0.5) * size;
        ImmutableArray<Segment> segments =
            new Mesh([.. Enumerable.Range(0, 301).Select(_ => Draw(2)).Select(at => new Wire(at, at + Draw(1), 0.02, 1))], false).Segments;
        var visited = new HashSet<(int, int)>();
        SegmentTree.ForEachClosePair(segments, segment => segment.Radius, (i, j) => Assert.True(visited.Add((i, j))));
        var close = (from j in Enumerable.Range(0, segments.Length)
                     from i in Enumerable.Range(0, j)
                     where GeometrySurvey.Distance(segments[i], segments[j]) < 0.04
                     select (i, j)).ToHashSet();
        Assert.NotEmpty(close);
        Assert.Subset(visited, close);
        for (int i = 0; i < 30; i++)
        {
            (Segment a, Segment b) = (segments[i], segments[i + 1]);
            double sampled = Enumerable.Range(0, 101 * 101).Min(n =>
                (a.Start + ((a.End - a.Start) * (n % 101 / 100.0)) - b.Start - ((b.End - b.Start) * (n / 101 / 100.0))).Length);
            Assert.InRange(sampled - GeometrySurvey.Distance(a, b), -1e-12, 1e-3);
        }
    }

    private static List<Warning> GeometryWarnings(string cards)
    {
        DeckRun run = Decks.Read(cards).Runs[0];
        return Discretisation.Check(run.Antenna, Mesh.Of(run.Antenna), run.Frequency, run.Method)
            .FindAll(warning => warning.Code != "nec2-weak-spot");
    }
}
