using System.Text.Json;
using FastMom.Formats;

namespace FastMom.Tests.Formats;

public sealed class RunCommandTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void EveryExampleIsSoundAndSurvivesBeingWritten()
    {
        Assert.True(Decks.Examples().Length >= 8);
        Assert.All(Decks.Examples(), path =>
        {
            Cli run = Cli.Run("run", path);
            Assert.Equal(0, run.Status);

            // The warnings left are of NEC-2's method itself: it is weak at the ground plane's junction, and gives way on buried wires.
            int warnings = Path.GetFileName(path) switch { "ground-plane.nec" => 2, "buried-radials.nec" => 1, _ => 0 };
            Assert.Equal(warnings, run.Error.Count(letter => letter == '\n'));
            DeckRun first = Deck.Load(path).Runs[0];
            Assert.Equal(first.Antenna, Deck.Parse(Deck.Write(first.Antenna, first.Frequency)).Runs[0].Antenna);
        });
    }

    [Fact]
    public void TheSummaryOfAShortDipoleHasItsKnownGainAlthoughTheDeckAsksForNoPattern()
    {
        Cli run = Cli.RunWith("GW 1 41 0 0 -0.01 0 0 0.01 1e-6\nEX 0 1 21", "run", "-", "--no-converged");
        string[] row = run.Output.TrimEnd().Split('\n')[^1].Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal(["1.76", "90", "0", "0.00", "100.0", "%", "1.000"], row[^7..]);
        Assert.Contains("free space", run.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void ThePeakIsFoundBetweenThePointsOfItsGrid()
    {
        // The Yagi beams along x. Turned by 13° about y and 37° about z, it beams at θ = 103°, φ = 37°.
        string turned = File.ReadAllText(Cli.Example("yagi.nec")).Replace("GE 0", "GM 0 0 0 13 37\nGE 0", StringComparison.Ordinal);
        JsonElement peak = FirstRun(Cli.RunWith(turned, "run", "-", "--json", "--include", "peak")).GetProperty("peak");
        JsonElement cut = FirstRun(Cli.Run("run", Cli.Example("yagi.nec"), "--json")).GetProperty("patterns")[0];
        Assert.Equal(103, peak.GetProperty("theta").GetDouble(), 0.11);
        Assert.Equal(37, peak.GetProperty("phi").GetDouble(), 0.11);
        Assert.Equal(cut.GetProperty("maxGainDbi").GetDouble(), peak.GetProperty("gainDbi").GetDouble(), 1e-3);
        Assert.Equal(
            cut.GetProperty("maxGainDbi").GetDouble(), cut.GetProperty("totalDb").EnumerateArray().Max(gain => gain.GetDouble()), 1e-4);
    }

    [Fact]
    public void FlagsReplaceSymbolsFrequenciesAndTheReferenceImpedance()
    {
        Cli run =
            Cli.Run("run", Cli.Example("dipole.nec"), "--json", "--set", "LENGTH=5.15", "--frequency", "28:28.2:0.1,50", "--z0", "75");
        JsonElement[] runs = [.. run.Json.GetProperty("runs").EnumerateArray()];
        Assert.Equal([28, 28.1, 28.2, 50], runs.Select(each => each.GetProperty("frequencyMHz").GetDouble()));

        // Half the length at twice the frequency is nearly the same antenna.
        JsonElement source = runs[2].GetProperty("sources")[0];
        Complex ohms = Cli.ComplexOf(source.GetProperty("impedance"));
        Assert.InRange((ohms - 72).Magnitude, 0, 5);
        double reflection = ((ohms - 75) / (ohms + 75)).Magnitude;
        Assert.Equal((1 + reflection) / (1 - reflection), source.GetProperty("swr").GetDouble(), 1e-12);
    }

    [Fact]
    public void BulkyPartsAreWrittenOnRequestAndAgreeWithTheRest()
    {
        string deck = Decks.Text(Decks.Fed
            + "EX 6 2 3 0 0 0.01|Z0 75|GN 0 0 0 0 13 .005|CP 1 3 2 3|"
            + "RP 0 2 2 1000 20 25 30 40|RP 1 1 1 0 1 0 0 0 999|NE 0 1 1 2 1 1 -1 0 0 2");
        JsonElement brief = FirstRun(Cli.RunWith(deck, "run", "-", "--json"));
        Cli run = Cli.RunWith(deck, "run", "-", "--json", "--include", "all", "--count");
        JsonElement full = FirstRun(run);
        Assert.All(["currents", "ports", "peak"],
            part => Assert.Equal((false, true), (brief.TryGetProperty(part, out _), full.TryGetProperty(part, out _))));
        Assert.Equal((1, 75), (run.Json.GetProperty("schemaVersion").GetInt32(), run.Json.GetProperty("referenceImpedance").GetInt32()));
        Assert.Equal("reflectionCoefficients", full.GetProperty("ground").GetProperty("kind").GetString());
        Assert.Equal(1, full.GetProperty("nearFields")[0].GetProperty("z").EnumerateArray().Single().GetDouble());
        Assert.Contains("<stdin>:11: warning: 1 near-field points", run.Error, StringComparison.Ordinal);

        Complex Source(int index, string name) => Cli.ComplexOf(full.GetProperty("sources")[index].GetProperty(name));
        JsonElement row = full.GetProperty("ports").GetProperty("z")[0];
        Complex voltage = (Cli.ComplexOf(row[0]) * Source(0, "current")) + (Cli.ComplexOf(row[1]) * Source(1, "current"));
        Assert.InRange((voltage - 1).Magnitude, 0, 1e-10);
        Assert.InRange((Cli.ComplexOf(full.GetProperty("currents")[7].GetProperty("current")) - new Complex(0, 0.01)).Magnitude, 0, 1e-12);

        JsonElement pattern = full.GetProperty("patterns")[0];
        double Ratio(string name) => Math.Pow(10, pattern.GetProperty(name)[3].GetDouble() / 10);
        Assert.Equal(Ratio("totalDb"), Ratio("verticalDb") + Ratio("horizontalDb"), 1e-4 * Ratio("totalDb"));
    }

    [Theory]
    [InlineData("--set cannot", "--set", "length")]
    [InlineData("twice", "--set", "length=10", "--set", "LENGTH=11")]
    [InlineData("no symbol 'width'", "--set", "width=1")]
    [InlineData("dipole.nec:4: SY length cannot be set", "--set", "length=1,5")]
    [InlineData("--frequency cannot", "--frequency", "0")]
    [InlineData("--frequency cannot", "--frequency", "15:14:1")]
    [InlineData("limit", "--frequency", "1:1e9:1")]
    [InlineData("reference impedance", "--z0", "-50")]
    [InlineData("add --json", "--include", "ports")]
    [InlineData("--include cannot", "--include", "everything", "--json")]
    [InlineData("--equation", "--refinement", "2")]
    [InlineData("share standard output", "--listing", "-", "--json")]
    public void ABadFlagIsRefused(string cause, params string[] flags)
    {
        Cli run = Cli.Run(["run", Cli.Example("dipole.nec"), .. flags]);
        Assert.Equal((2, ""), (run.Status, run.Output));
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--count has no effect", "--count", "--quiet")]
    [InlineData("--z0 has no effect", "--z0", "75", "--listing", "-")]
    [InlineData("writes nothing for --listing", "--dry-run", "--listing", "-")]
    public void AFlagThatNoOutputShowsIsWarnedOf(string warning, params string[] flags)
    {
        Cli run = Cli.Run(["run", Cli.Example("dipole.nec"), .. flags]);
        Assert.Equal(0, run.Status);
        Assert.Contains(warning, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void ARefusalKeepsItsStatusWhereStandardErrorIsClosed()
    {
        using Stream closed = new FastMom.Cli.Terminal.StandardStream(-1);
        Assert.Equal(2, FastMom.Cli.App.Run(["run", "missing.nec"], new(() => Stream.Null, Stream.Null, closed)));
    }

    [Fact]
    public void TheEquationFlagChoosesTheMethod()
    {
        string deck = Decks.Text(Decks.Fed + "EK");
        int Unknowns(string level) =>
            FirstRun(Cli.RunWith(deck, "run", "-", "--json", "--equation", "hallen", "--refinement", level)).GetProperty("cost")
                .GetProperty("unknowns").GetInt32();
        Assert.InRange(Unknowns("0"), 11, Unknowns("1") - 1);
    }

    [Fact]
    public void ASweepTellsEachWarningOnce()
    {
        Cli run = Cli.RunWith(Decks.Text(Decks.Fed + "FR 0 9 0 0 400 10"), "run", "-", "--json");
        Assert.StartsWith("<stdin>:1: warning: at 480 MHz", Assert.Single(run.Error.TrimEnd().Split('\n')), StringComparison.Ordinal);
        Assert.All(run.Json.GetProperty("runs").EnumerateArray(), each => Assert.Equal(1, each.GetProperty("warnings").GetArrayLength()));
    }

    [Fact]
    public void TheFlagsOfNec2cWorkAndARefusalReplacesTheListingWithItsError()
    {
        (string deck, string listing) = (Path.Combine(folder.FullName, "a.nec"), Path.Combine(folder.FullName, "a.out"));
        File.Copy(Cli.Example("yagi.nec"), deck);
        Assert.Equal(new Cli(0, "", ""), Cli.Run("-i" + deck));
        string written = File.ReadAllText(listing);
        Assert.Contains("ANTENNA INPUT PARAMETERS", written, StringComparison.Ordinal);
        Assert.Equal(2, Cli.Run("-i", deck, "-o", deck).Status);
        Assert.Equal(File.ReadAllText(Cli.Example("yagi.nec")), File.ReadAllText(deck));

        File.WriteAllText(deck, "CE\nGW 1 0");
        Cli refused = Cli.Run("-o", listing, "-i", deck);
        Assert.Equal(2, refused.Status);
        Assert.StartsWith(deck + ":2: ", refused.Error, StringComparison.Ordinal);
        Assert.StartsWith("ERROR: line 2: GW ", File.ReadAllText(listing).Trim(), StringComparison.Ordinal);
        Assert.DoesNotContain("ANTENNA INPUT", File.ReadAllText(listing), StringComparison.Ordinal);
        Assert.Equal(2, folder.GetFiles().Length);
        Assert.Contains("no such file", Cli.Run("-i", deck + "x").Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("-i @missing.nec -o @a.out", "no such file")]
    [InlineData("-i @a.nec -o @a.out --set height=3", "height")]
    [InlineData("-i @a.nec -o @a.out --memory 1e-9", "memory")]
    public void NoFailureLeavesTheLastModelsListing(string line, string cause)
    {
        File.Copy(Cli.Example("yagi.nec"), In("@a.nec"));
        Assert.Equal(0, Cli.Run("-i", In("@a.nec")).Status);
        Assert.NotEqual(0, Cli.Run(Array.ConvertAll(line.Split(' '), In)).Status);
        Assert.Matches($"^\\s*ERROR: .*{cause}.*\\s*$", File.ReadAllText(In("@a.out")));
    }

    [Fact]
    public void SwappedFlagsDoNotCostTheDeck()
    {
        File.Copy(Cli.Example("yagi.nec"), In("@a.nec"));
        Assert.Equal(0, Cli.Run("-i", In("@a.nec")).Status);
        Assert.Equal(2, Cli.Run("-i", In("@a.out"), "-o", In("@a.nec")).Status);
        Assert.Equal(File.ReadAllText(Cli.Example("yagi.nec")), File.ReadAllText(In("@a.nec")));
    }

    [Fact]
    public void UnderAPlaneWaveALossyNetworkReceivesWhatTheSameLoadDoes()
    {
        string Received(string card) =>
            Cli.RunWith(Decks.Text($"GW 1 11 0 0 -0.24 0 0 0.24 0.001|{card}|EX 1 1 1 0 90 0 0"), "run", "-", "--no-converged").Output.TrimEnd().Split(' ')[^1];
        Assert.Equal(Received("LD 4 1 6 6 80"), Received("NT 1 6 1 2 0.0125 0 0 0 1e10 0"));

        // A matched half-wave dipole has an aperture of 0.13 square wavelengths, and the wave brings 1/2η watts to each.
        Assert.Equal(0.1305 / (2 * 376.73), double.Parse(Received("LD 4 1 6 6 80"), System.Globalization.CultureInfo.InvariantCulture), 5e-6);
    }

    private static JsonElement FirstRun(Cli run) => run.Json.GetProperty("runs")[0];

    private string In(string word) => word[0] == '@' ? Path.Combine(folder.FullName, word[1..]) : word;
}
