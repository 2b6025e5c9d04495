using System.Text.Json;
using FastMom.Formats;
using FastMom.Tests.Exports;
using FastMom.Tests.Formats;

namespace FastMom.Tests.Fields;

public class DerivedFigureTests
{
    private const string Monopole = "GW 1 9 0 0 0 0 0 10.2 0.005|GE 1|EX 0 1 1 0 1|FR 0 1 0 0 7.1|";

    /// <summary>Its image adds 6.02 dB to a half-wave dipole's 2.16, in lobes of which the lowest is λ/4h above the horizon.</summary>
    [Theory]
    [InlineData(12.25)]
    [InlineData(45)]
    [InlineData(310)]
    public void ADipoleOnAMastPeaksInItsLowestLobe(double height)
    {
        JsonElement peak = Run(FormattableString.Invariant($"GW 1 21 0 -0.24 {height} 0 0.24 {height} 1e-4|GE 0|GN 2 0 0 0 13 0.005|EX 0 1 11 0 1"))
            .GetProperty("peak");
        double elevation = Math.Asin(0.25 / height), reflection = 1 - (2 * Math.Sin(elevation) / Math.Sqrt(12));
        Assert.Equal(2.15 + (20 * Math.Log10(1 + reflection)), peak.GetProperty("gainDbi").GetDouble(), 0.03);
        Assert.Equal(1, double.DegreesToRadians(90 - peak.GetProperty("theta").GetDouble()) / elevation, 0.02);
    }

    /// <summary>N short dipoles in phase, too far apart to couple, have N times the gain of one.</summary>
    [Fact]
    public void AThinnedArrayPeaksWhereAllItsElementsAgree()
    {
        var random = new Random(5);
        Point3 beam = new(Math.Cos(0.7), Math.Sin(0.7), 0);
        Point3[] places = [.. Enumerable.Range(0, 9).Select(_ => new Point3(90 * random.NextDouble(), 90 * random.NextDouble(), 9 * random.NextDouble()))];
        var array = new Antenna
        {
            Wires = [.. places.Select(place => new Wire(place with { Z = place.Z - 0.02 }, place with { Z = place.Z + 0.02 }, 1e-5, 11))],
            Sources = [.. places.Select((place, i) => new CurrentSource((11 * i) + 6, Complex.FromPolarCoordinates(1, -2 * Math.PI * place.Dot(beam))))],
        };
        Pattern peak = Solver.Solve(array, Frequency.FromMegahertz(299.8)).Peak();
        Assert.Equal(10 * Math.Log10(1.5 * 9), peak.MaxGainDbi, 0.1);
        Assert.Equal(double.RadiansToDegrees(0.7), peak.Peak.Phi, 0.01);
        Assert.Empty(peak.Warnings);
    }

    [Fact]
    public void LobesThatCannotAllBeSearchedAreOwnedUpTo()
    {
        JsonElement run = Run("GW 1 5 0 0 -0.2 0 0 0.2 1e-3|GW 2 5 3e4 0 -0.2 3e4 0 0.2 1e-3|GE 0|EX 0 1 3 0 1|EX 0 2 3 0 1");
        Assert.Contains(run.GetProperty("warnings").EnumerateArray(), warning => warning.GetProperty("code").GetString() == "peak-unresolved");
    }

    /// <summary>A cliff at the origin puts soil under every ray, as GN 3 does.</summary>
    [Fact]
    public void ThePeakRespectsTheDecksCliff()
    {
        double Peak(string cards) => Run(Monopole + cards).GetProperty("peak").GetProperty("gainDbi").GetDouble();
        Assert.Equal(5.15, Peak("GN 1"), 0.05);
        Assert.Equal(Peak("GN 3 0 0 0 13 0.005"), Peak("GN 1|GD 0 0 0 0 13 0.005 0 0|RP 3 3 1 1000 0 0 30"), 1e-3);
        Assert.InRange(Peak("GN 3 0 0 0 13 0.005"), -1, 1);
    }

    [Fact]
    public void NoDirectionOfAFineGridBeatsThePeakAtTheEdgeOfACliff()
    {
        var random = new Random(8);
        for (int trial = 0; trial < 12; trial++)
        {
            Point3 start = new(4 * random.NextDouble(), 3 * random.NextDouble(), 0.3 + random.NextDouble());
            var ground = new Ground(GroundKind.ReflectionCoefficients, Soil.Average)
            {
                SecondMedium = new(Soil.SeaWater, 5 + (6 * random.NextDouble()), 2 * random.NextDouble()),
            };
            Antenna antenna = Structures.Models.Fed(3, new Wire(start, start + new Point3(-0.23, 0.4, 0.2 * random.NextDouble()), 1e-3, 5));
            Solution solution = Solver.Solve(antenna with { Ground = ground }, Structures.Models.OneMetre);
            Cliff cliff = trial % 2 == 0 ? Cliff.Linear : Cliff.Circular;
            double onGrid = solution.Pattern(new(new(0, 0.1, 901), new(0, 2, 180)) { Cliff = cliff }).MaxGainDbi;
            Assert.InRange(solution.Peak(cliff).MaxGainDbi - onGrid, -0.01, 0.3);
        }
    }

    /// <summary>Somewhere at the top of the lobe the two fields are in phase, so their amplitudes add.</summary>
    [Theory]
    [InlineData(1e-3)]
    [InlineData(0.03)]
    public void AWeakAndDistantWireAddsTheCrestOfItsRipple(double share)
    {
        var pair = new Antenna
        {
            Wires = [new(new(0, 0, -0.02), new(0, 0, 0.02), 1e-5, 11), new(new(3e3, 2e3, 999.98), new(3e3, 2e3, 1000.02), 1e-5, 11)],
            Sources = [new CurrentSource(6, 1), new CurrentSource(17, share)],
        };
        Pattern peak = Solver.Solve(pair, Structures.Models.OneMetre).Peak();
        double alone = Solver.Solve(pair with { Sources = [pair.Sources[0]] }, Structures.Models.OneMetre).Peak().MaxGainDbi;
        Assert.Equal(10 * Math.Log10((1 + share) * (1 + share) / (1 + (share * share))), peak.MaxGainDbi - alone, 2e-3);
        Assert.Empty(peak.Warnings);
    }

    /// <summary>NEC-2 mirrors the sky into negative θ below the horizon, so the average stays 2.</summary>
    [Theory]
    [InlineData("91 73 1001 0 0 1 5")]
    [InlineData("181 37 1001 -90 0 1 5")]
    [InlineData("181 73 1001 -180 0 1 5")]
    public void AMonopolesAverageGainIsTwoHoweverThetaRuns(string grid) =>
        Assert.Equal(2, Run($"{Monopole}GN 1|RP 0 {grid}").GetProperty("patterns")[0].GetProperty("averageGain").GetDouble(), 0.01);

    [Theory]
    [InlineData("GN -1", 181)]
    [InlineData("GN 1", 91)]
    [InlineData("GN 2 0 0 0 13 0.005", 91)]
    public void TheAverageGainNeedsNoPatternCard(string ground, int thetas)
    {
        JsonElement run = Run($"{Decks.Fed}LD 4 2 3 3 50|{ground}|RP 0 {(4 * thetas) - 3} 73 1001 0 0 0.25 5");
        Assert.Equal(run.GetProperty("patterns")[0].GetProperty("averageGain").GetDouble(), run.GetProperty("peak").GetProperty("averageGain").GetDouble(), 1e-3);
    }

    /// <summary>
    /// Equal currents a quarter wave apart and in quadrature make cos(π(1 − cos φ)/4): nothing behind, and half the power at the
    /// sides, where the rear half begins.
    /// </summary>
    [Fact]
    public void ACardioidHasAFrontToRearRatioOfThreeDecibels()
    {
        using var files = new Scratch();
        string deck = Decks.Text("GW 1 11 0 0 -0.01 0 0 0.01 1e-5|GW 2 11 0.25 0 -0.01 0.25 0 0.01 1e-5|GE 0|EX 6 1 6 0 1 0|EX 6 2 6 0 0 -1|RP 0 1 4 1000 90 0 0 90");
        JsonElement run = Scratch.Solve(deck, "--include", "peak", "--sweep-csv", files["a.csv"]).Json.GetProperty("runs")[0];
        Assert.Equal(3.01, run.GetProperty("peak").GetProperty("frontToRearDb").GetDouble(), 0.01);
        Assert.Equal(3.01, run.GetProperty("patterns")[0].GetProperty("frontToRearDb").GetDouble(), 0.01);
        Assert.InRange(run.GetProperty("peak").GetProperty("frontToBackDb").GetDouble(), 50, 1e3);

        Dictionary<string, string> row = files.Csv("a.csv")[0];
        Assert.Equal(3.01, Scratch.Number(row["front_to_rear_db"]), 0.01);
        Assert.Equal(1, Scratch.Number(row["average_gain"]), 0.01);
        Assert.EndsWith(
            "front_to_back_db,deck,title,front_to_rear_db,average_gain,power_balance,error_estimate_ohm,interpolation_error,soil_loss_w",
            File.ReadLines(files["a.csv"]).First(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("")]
    [InlineData("GM 0 0 0 0 0 0 0 3\nGN 2 0 0 0 13 0.005\n")]
    public void TheFrontToRearRatioIsThatOfTheWorstLobeOfAFineCut(string ground)
    {
        string yagi = File.ReadAllText(Cli.Example("yagi.nec")).Replace("GE 0\n", ground + "GE 0\n", StringComparison.Ordinal);
        foreach (RunResult run in Deck.Parse(yagi, new() { Frequencies = [Frequency.FromMegahertz(144.5), Frequency.FromMegahertz(280)] }).Solve())
        {
            Pattern peak = run.Solution.Pattern(new(new(ground == "" ? 90 : 80), new(0)));
            double worst = run.Solution.Pattern(new(new(peak.Peak.Theta), new(90, 0.1, 1801))).MaxGainDbi;
            Assert.Equal(peak.MaxGainDbi - worst, peak.FrontToRearDb.Value, 2e-3);
        }
    }

    /// <summary>Norton's attenuation factor tends to 1/2p, where p = (kρ/2)(ε − 1)/ε² is the numerical distance.</summary>
    [Fact]
    public void UnderGn3TheNearFieldFallsOffOverTheSoil()
    {
        RunResult Solved(string ground) => Decks.Read($"{Monopole}{ground}|NE 0 1 1 1 20000 0 0").Solve()[0];
        double Field(RunResult run) => run.Solution.NearField([new Point3(20000, 0, 0)])[0].Electric.Z.Magnitude;
        RunResult soil = Solved("GN 3 0 0 0 13 0.05");
        var permittivity = new Complex(13, -0.05 / (2 * Math.PI * 7.1e6 * 8.8541878e-12));
        double distance = Math.PI * 7.1 / 299.8 * 20000 * ((permittivity - 1) / (permittivity * permittivity)).Magnitude;
        Assert.Equal(1, Field(soil) / Field(Solved("GN 1")) * 2 * distance, 0.2);
        Assert.Contains(soil.Warnings, warning => warning.Code == "near-field-ground");
    }

    private static JsonElement Run(string cards) => Scratch.Solve(Decks.Text(cards), "--include", "peak").Json.GetProperty("runs")[0];
}
