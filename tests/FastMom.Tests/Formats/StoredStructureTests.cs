using System.Text.Json;
using FastMom.Formats;
using FastMom.Tests.Exports;
using static FastMom.Tests.Formats.Decks;

namespace FastMom.Tests.Formats;

/// <summary>A structure in two parts is held to the same cards written as one.</summary>
public sealed class StoredStructureTests : IDisposable
{
    private const string Radials = "GW 1 5 0 0 1 5 0 1 .001|GR 1 3|";
    private const string Setting = "GN 2 0 0 0 13 .005|LD 4 1 2 2 20 0|FR 0 1 0 0 14.1|";
    private const string Storing = Radials + "GE 1|" + Setting;
    private const string Mast = "GW 5 7 0 0 1 0 0 6.2 .002|";
    private const string Completing = Mast + "GE 1|EX 0 5 1|";

    /// <summary>The cards that format-1.ngf was stored from.</summary>
    private const string FormatOne = "GW 1 4 0 0 1 2 0 1 0|GC 0 0 1.25 .001 .002|GA 2 3 .5 0 180 .001|GM 0 0 0 0 0 0 1 2 2|GE -1|"
        + "GN 0 8 0 0 13 .005 3 .001|GD 0 0 0 0 81 5 20 2|EK|KH 0 0 0 0 2|LD 0 1 1 1 1 2e-6 3e-9|LD 1 1 2 2 4e3 5e-6 6e-12|LD 2 1 3 3 1|"
        + "LD 3 1 4 4 1e5|LD 4 2 1 1 7 -8|LD 5 0 0 0 5.8e7|LD 7 2 2 3 2.5 .002|FR 0 1 0 0 28.5|";

    private readonly Scratch files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("WG|NX|GF|")]
    [InlineData("WG Field.NGF|NX|CE|GF 1 field.ngf and a remark|")]
    [InlineData("WG 'my field.ngf'|XQ|NX|GF,0,\"my field.ngf\"|")]
    public void OneDeckGivesTheWholeStructure(string joint)
    {
        DeckRun run = Assert.Single(Read(Storing + joint + Completing).Runs);
        DeckRun whole = Read(Radials + Completing + Setting).Runs[0];
        Assert.Equal((whole.Antenna, whole.Frequency, whole.Method), (run.Antenna, run.Frequency, run.Method));
    }

    [Fact]
    public void LoadsThatNec2WouldRepeatAreStoredAsWrittenWithAWarning() =>
        Assert.Equal([("symmetric-loads", 5)], Read(Storing + "WG|NX|GF|" + Completing).Warnings.Select(warning => (warning.Code, warning.Line)));

    [Fact]
    public void TwoDecksGiveWhatOneGives()
    {
        Deck first = Load("a.nec", Storing + "WG Field.NGF");
        Assert.Empty(first.Solve());
        Assert.Equal(Model(Storing + "WG|NX|GF|" + Completing), Load("b.nec", "GF 0 field.ngf|" + Completing).Runs[0].Antenna);
        Assert.Equal(["a.nec", "b.nec", "Field.NGF"], files.Names);
    }

    [Fact]
    public void AFileOfFormatOneStillOpens()
    {
        File.Copy(Path.Combine(AppContext.BaseDirectory, "Formats", "format-1.ngf"), files["format-1.ngf"]);
        DeckRun run = Load("b.nec", "GF 0 format-1.ngf|EX 0 1 1").Runs[0], whole = Read(FormatOne + "EX 0 1 1").Runs[0];

        // The arc's corners came out of sines, whose last bits belong to the machine.
        Assert.Equal((whole.Antenna with { Wires = [] }, whole.Frequency, whole.Method), (run.Antenna with { Wires = [] }, run.Frequency, run.Method));
        Assert.Equal(whole.Antenna.Wires[0], run.Antenna.Wires[0]);
        Assert.Equal([1, 2, 2, 2], run.Antenna.Wires.Select(wire => wire.Tag));
        Assert.All(run.Antenna.Wires.Skip(1), wire => Assert.Equal(0.5, (wire.Curve.At(0.3) - new Point3(0, 1, 2)).Length, 1e-10));
    }

    [Fact]
    public void EveryPartKeepsItsBitsAndACurveItsShape()
    {
        const string Helix = "GH 3 12 .1 .3 .05 .04 .07 .06 .001|GM 0 0 10 20 30 1 2 3 3|";
        DeckRun run = Read(Helix + FormatOne + "WG|NX|GF|EX 0 1 1").Runs[0], whole = Read(Helix + FormatOne + "EX 0 1 1").Runs[0];
        Assert.Equal((whole.Antenna, whole.Method), (run.Antenna, run.Method));
        Assert.All(
            whole.Antenna.Wires.Zip(run.Antenna.Wires).Take(12),
            pair => Assert.Equal(0, (pair.First.Curve.At(0.37) - pair.Second.Curve.At(0.37)).Length, 1e-9));
    }

    [Theory]
    [InlineData("GS 0 0 2", "GS 0 0 2")]
    [InlineData("GM 1 1 0 0 0 1 0 0", "GM 1 1 0 0 0 1 0 0")]
    [InlineData("GM 0 0 0 0 0 1 0 0 2", "GM 0 0 0 0 0 1 0 0")]
    [InlineData("GM 0 0 0 0 0 1 0 0 0 18 0 19", "GM 0 0 0 0 0 1 0 0 0 3 0 4")]
    [InlineData("GX 1 001", "GX 1 001")]
    public void ATransformationActsOnTheNewWiresAlone(string card, string alone) => Assert.Equal<Wire>(
        [.. Wires(Radials), .. Wires(Mast + alone)], Model(Radials + "WG|NX|GF|" + Mast + card + "|EX 0 1 1").Wires);

    [Theory]
    [InlineData("LD 5 0 0 0 1e7|", "LD 5 0 0 0 2e7", "1-15 16-22", false)]
    [InlineData("", "LD 5 0 0 0 2e7", "16-22", true)]
    [InlineData("LD 5 0 0 0 1e7|", "LD 4 2 0 0 5|LD 4 0 15 16 5", "1-15 6-10 15-16", false)]
    [InlineData("LD 5 0 0 0 1e7|", "LD -1", "1-15", false)]
    public void NewLoadsAddToTheStoredOnes(string before, string after, string loaded, bool warns)
    {
        Deck deck = Read(Radials + before + "WG|NX|GF|" + Mast + "EX 0 5 1|" + after);
        Assert.Equal(loaded, string.Join(' ', deck.Runs[0].Antenna.Loads.Select(load => $"{load.FirstSegment}-{load.LastSegment}")));
        Assert.Equal(warns ? ["stored-differs"] : [], deck.Warnings.Select(warning => warning.Code));
    }

    [Theory]
    [InlineData(0, "GE 1", 1, "GE 0", true, false)]
    [InlineData(1, "GE 0", 0, "GE 1", true, false)]
    [InlineData(0, "GE -1", 0, "", false, false)]
    [InlineData(0, "GE -1", 0, "GE 1", true, true)]
    public void ThePartWithEndsOnTheGroundDecidesWhetherTheyConnect(int foot, string end, int newFoot, string newEnd, bool connects, bool warns)
    {
        Deck deck = Read($"GW 1 5 0 0 {foot} 0 0 2 .001|{end}|GN 1|WG|NX|GF|GW 2 5 1 0 {newFoot} 1 0 2 .001|{newEnd}|EX 0 1 1");
        Assert.Equal(connects, deck.Runs[0].Antenna.EndsAreGrounded);
        Assert.Equal(warns ? ["stored-differs"] : [], deck.Warnings.Select(warning => warning.Code));
    }

    [Fact]
    public void LaterCardsAndOptionsReplaceWhatWasStored()
    {
        const string Both = Storing + "EK|WG|NX|GF|" + Completing;
        Deck deck = Read(Both + "XQ|FR 0 2 0 0 7 1|GN 1|EK -1|XQ");
        Assert.Equal(
            [(14.1, GroundKind.Sommerfeld, true), (7, GroundKind.Perfect, false), (8, GroundKind.Perfect, false)],
            deck.Runs.Select(run => (run.Frequency.Megahertz, run.Antenna.Ground.Kind, run.Method.ExtendedKernel)));
        Assert.Equal([3.5, 21], Read(Both, new() { Frequencies = [Frequency.FromMegahertz(3.5), Frequency.FromMegahertz(21)] })
            .Runs.Select(run => run.Frequency.Megahertz));
    }

    [Fact]
    public void ASoilThatIsDefinedAtTheStoredFrequencyKeepsItsConductivity()
    {
        Soil soil = Model(Radials + "GN 2 0 0 0 13 -6|FR 0 1 0 0 10|WG|NX|GF|EX 0 1 1|FR 0 1 0 0 20").Ground.Soil;
        Assert.Equal(6 * 2 * Math.PI * 10e6 * 8.8541878e-12, soil.Conductivity, 1e-9);
    }

    [Fact]
    public void ADoubtAboutAStoredWireIsToldAtTheLineOfGF()
    {
        RunResult result = Read(Radials + "FR 0 1 0 0 50|WG|NX|GF|EX 0 1 2").Solve()[0];
        Assert.Equal(6, Assert.Single(result.Warnings, warning => warning.Code == "segment-too-long").Line);
    }

    [Theory]
    [InlineData(Storing + "WG", 7, "no folder")]
    [InlineData("GF|" + Completing, 1, "no folder")]
    [InlineData(Storing + "WG a.ngf|NX|GF 0 b.ngf|" + Completing, 9, "no folder")]
    [InlineData(Storing + "WG|NX|" + Mast + "GF|EX 0 1 1", 10, "first geometry card")]
    [InlineData(Storing + "WG|NX|GF|" + Mast + "GM 0 0 0 0 0 1 0 0 1 1 2 0|EX 0 1 1", 11, "only stored segments")]
    [InlineData(Radials + "LD 5 0 0 0 -1|WG|NX|GF|EX 0 1 1", 3, "conductivity")]
    public void AFaultIsRefusedAtItsLine(string cards, int line, string cause)
    {
        InputException refusal = Assert.Throws<InputException>(() => Read(cards));
        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
        Assert.Equal(line, refusal.Line);
    }

    [Theory]
    [InlineData("TL 1 1 1 4 50|WG", 3)]
    [InlineData("WG|NT 1 1 1 4 0 0 0 1", 4)]
    [InlineData("WG|LD 5 0 0 0 5.8e7|FR 0 1 0 0 7", 4)]
    [InlineData("WG|FR 0 1 0 0 7", 4)]
    [InlineData("WG|EK", 4)]
    [InlineData("WG|GN 1", 4)]
    public void ACardThatIsNeitherStoredNorSolvedIsWarnedOf(string cards, int line) =>
        Assert.Equal(line, Assert.Single(Read(Radials + cards + "|NX|GF|EX 0 1 1").Warnings).Line);

    [Theory]
    [InlineData("GW 1 4 0 0 -1 0 0 0 .005|GE 1|", "GW 2 9 0 0 0 0 0 9 .005|GE 1|")]
    [InlineData("GW 2 9 0 0 0 0 0 9 .005|GE 1|", "GW 1 4 0 0 -1 0 0 0 .005|GE -1|")]
    public void GroundFlagsDoNotContendOverAStake(string first, string second) =>
        Assert.Empty(Read(first + "GN 2 0 0 0 13 .005|WG|NX|GF|" + second + "EX 0 2 1").Warnings);

    [Fact]
    public void TextWithoutAFolderSaysThatItWritesNoFile() =>
        Assert.Equal([("not-stored", 5)], Read(Fed + "WG").Warnings.Select(warning => (warning.Code, warning.Line)));

    [Fact]
    public void ADeckThatOnlyStoresHasASummaryJsonAndListing()
    {
        string path = Write("a.nec", Radials + "FR 0 1 0 0 14.1|WG field.ngf");
        Assert.Equal(new(0, "Stored 15 segments at 14.1 MHz in field.ngf, beside the deck.\n", ""), Cli.Run("run", path));

        JsonElement json = Cli.Run("run", path, "--json", "--include", "all").Json;
        Assert.Equal(0, json.GetProperty("runs").GetArrayLength());
        Assert.Equal("field.ngf", json.GetProperty("stored")[0].GetProperty("file").GetString());

        Assert.Equal(0, Cli.Run(path, files["a.out"], "--layout", "fortran").Status);
        Assert.Matches("(?s)SEGMENTATION DATA.* WG .*STORED IN field.ngf.* EN .*RUN TIME =", File.ReadAllText(files["a.out"]));
        Assert.Contains("only stores", Cli.Run("converge", path).Error, StringComparison.Ordinal);
        Assert.Contains("only stores", Cli.Run("run", path, "--touchstone", files["a.s1p"]).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void TheListingHasBothStructuresInTheirOrder() => Assert.Matches(
        "(?s)USED: 15 .* WG .* NX .*SEGMENTS 1 TO 15 ARE.* 16 +22 +5\n.*USED: 22 .* EX .*FIXED IMPEDANCE.*INPUT PARAMETERS",
        Cli.RunWith(Text(Storing + "WG|NX|GF|" + Completing), "-i", "-", "-o", "-").Output);

    [Theory]
    [InlineData("geometry")]
    [InlineData("run", "--dry-run")]
    public void LookingAtADeckWritesNothing(params string[] command)
    {
        Assert.Equal(0, Cli.Run([.. command, Write("a.nec", Storing + "WG")]).Status);
        Assert.Equal(0, Cli.Run([.. command, Write("a.nec", Storing + "WG|NX|GF|" + Completing)]).Status);
        Assert.Equal(["a.nec"], files.Names);
    }

    [Fact]
    public void TheResidentEngineKeepsAStructureForItsLaterDecks()
    {
        string output = Cli.RunAs("nec2c", Text("GF|" + Completing + "NX|" + Storing + "WG|NX|GF|" + Completing + "XQ|NX|")).Output;
        Assert.Matches("(?s)ERROR: line 1: GF.* NX .*USED: 15 .* NX .*USED: 22 .*INPUT PARAMETERS.* NX ", output);
    }

    private string Write(string name, string cards)
    {
        File.WriteAllText(files[name], Text(cards));
        return files[name];
    }

    private Deck Load(string name, string cards) => Deck.Load(Write(name, cards));
}
