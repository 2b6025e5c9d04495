using FastMom.Formats;
using FastMom.Tests.Formats;

namespace FastMom.Tests.Solving;

/// <summary>Each sweep is held to the one that solves every frequency.</summary>
public class InterpolationTests
{
    /// <summary>Three unlike wires of 63 segments in all, which resonate near 300 MHz.</summary>
    internal const string Beam =
        "GW 1 21 0 -0.24 0.5 0 0.24 0.52 0.001|GW 2 21 -0.2 -0.26 0.5 -0.21 0.25 0.5 0.001|GW 3 21 0.2 -0.22 0.5 0.22 0.22 0.55 0.001|GE 0|";

    internal const string Frequencies = "FR 0 61 0 0 270 1|";

    internal const string Feed = "EX 0 1 11 0 1 0|";

    private const string DipoleAndProbe = "GW 1 51 0 -5 0 0 5 0 0.001|GW 2 5 3 0 -0.125 3 0 0.125 0.001|GE 0|EX 0 1 26 0 1 0|";

    private const string Cut = "RP 0 4 5 1000 10 0 20 70|";

    private static readonly SolverOptions Direct = new() { Sweep = SweepMode.Direct };

    [Theory]
    [InlineData(Feed)]
    [InlineData(Feed + "LD 5 0 0 0 1e5|LD 0 2 11 11 5 2e-8 3e-11|LD 2 3 0 0 20 1e-8|LD 4 1 4 4 3 -20|")]
    [InlineData(Feed + "TL 1 11 2 11 -300 0.7|NT 3 11 3 4 0.002 0.01 0 -0.004 0.001 0|")]
    [InlineData(Feed + "EX 0 2 11 0 0 1|EX 0 3 5 0 0.3 -0.2|")]
    [InlineData("EX 6 1 11 0 1 0|EX 6 2 11 0 0 -1|")]
    [InlineData("EX 5 1 11 0 1 0|EK|")]
    [InlineData("EX 1 2 1 0 40 10 80 25|")]
    [InlineData("EX 4 0 0 0 0.1 0 0.8 0 90 0.01|")]
    [InlineData(Feed + "GN 1|")]
    [InlineData(Feed + "GN 0 0 0 0 13 0.005|")]
    [InlineData(Feed + "GN 2 0 0 0 13 0.005|")]
    public void EveryResultIsThatOfTheDirectSweep(string cards) => Compare(Beam + cards + Frequencies + "NE 0 2 1 1 0.1 0.1 0.7 0.3|" + Cut, share: 0.5);

    [Theory]
    [InlineData(Formulation.Pocklington, "LD 5 0 0 0 1e5|LD 0 2 11 11 5 2e-8 3e-11|")]
    [InlineData(Formulation.Pocklington, "GN 2 0 0 0 13 0.005|")]
    [InlineData(Formulation.Hallen, "GN 1|")]
    public void SoItIsOnMeshesThatChangeWithTheFrequency(Formulation formulation, string cards) =>
        Compare(Beam + Feed + cards + Frequencies + Cut, share: 0.5, new() { Formulation = formulation });

    [Fact]
    public void UnderAToleranceEachEstimateStillCoversItsError()
    {
        const string Dipole = "GW 1 9 0 0 -0.24 0 0 0.24 0.001|GE 0|EX 0 1 5 0 1 0|FR 0 41 0 0 280 1|XQ";
        RunResult[] rough = Compare(Dipole, share: 0.6, new() { Tolerance = 1e-2 });
        Deck fine = Decks.Read(Dipole.Replace("41 0 0 280 1", "5 0 0 283 9", StringComparison.Ordinal), new() { Tolerance = 1e-4 });
        Assert.All(fine.Solve(Direct), (limit, index) =>
        {
            PortResult source = rough[3 + (9 * index)].Solution.Sources[0];
            Assert.InRange((source.Impedance - limit.Solution.Sources[0].Impedance).Magnitude, 0, source.ErrorEstimate!.Value);
        });
        Assert.All(rough, run => Assert.InRange(run.Solution.Sources[0].ErrorEstimate!.Value / run.Solution.Sources[0].Impedance.Magnitude, 0, 1e-2));
    }

    [Fact]
    public void SoItIsWithTheCompressedSolver() =>
        Compare(Beam + Feed + "FR 0 41 0 0 280 1|" + Cut, share: 0.6, options: new() { Solver = MatrixSolver.Compressed, Accuracy = 1e-5 });

    /// <summary>Its ends pass NEC-2's interaction range of one wavelength, where the direct curve itself jumps.</summary>
    [Fact]
    public void ATrapDipoleIsFollowedThroughItsResonancesAndTheJumpsOfTheMethod() => Compare(
        "GW 1 141 0 -16 10 0 16 10 0.001|GE 0|LD 6 1 28 28 300 8.2e-6 60e-12|LD 6 1 114 114 300 8.2e-6 60e-12|EX 0 1 71 0 1 0|"
            + "FR 0 401 0 0 3 0.05|" + Cut,
        share: 0.3,
        tolerance: 5e-4);

    [Fact]
    public void ATunedSmallLoopKeepsItsNarrowMatch()
    {
        RunResult[] runs = Compare(
            "GA 1 48 0.5 0 360 0.01|GE 0|LD 5 0 0 0 5.8e7|LD 0 1 25 25 0 0 45e-12|EX 0 1 1 0 1 0|FR 0 401 0 0 12 0.01|" + Cut, share: 0.1);
        double[] ohms = [.. runs.Select(run => run.Solution.Sources[0].Impedance.Magnitude)];
        Assert.InRange(ohms.Count(value => value < 1), 1, 15);
        Assert.InRange(ohms.Max(), 30, 1e3);
    }

    /// <summary>The loop's resonance covers a few of the frequencies, and barely shows in the dipole's impedance.</summary>
    [Fact]
    public void AWeaklyCoupledParasiteOfHighQIsFoundWhereverItIsTuned()
    {
        var random = new Random(15);
        for (int trial = 0; trial < 4; trial++)
        {
            (double height, double farads) = (1 + (3 * random.NextDouble()), (42 + (8 * random.NextDouble())) * 1e-12);
            RunResult[] runs = Compare(
                FormattableString.Invariant($"GW 1 21 -5 0 0 5 0 0 0.002|GA 2 24 0.5 0 360 0.008|GM 0 0 0 0 0 0 0 {height} 2|GE 0|LD 5 0 0 0 5.8e7|")
                    + FormattableString.Invariant($"LD 0 2 6 6 0 0 {farads}|EX 0 1 11 0 1 0|FR 0 301 0 0 13 0.01|XQ"),
                share: 0.15);
            double[] amperes = [.. runs.Select(run => run.Solution.Segments[30].Current.Magnitude)];
            Assert.InRange(amperes.Count(value => value > amperes.Max() / 2), 1, 6);
        }
    }

    [Fact]
    public void APatternThatLooksIntoANullOfTheGroundKeepsItsGain()
    {
        RunResult[] runs = Compare("GW 1 41 0 0 2 0 0 26 0.001|GE 0|GN 1|EX 0 1 21 0 1 0|FR 0 401 0 0 14.95 0.01|RP 0 1 1 1000 70 0", share: 0.3);
        Assert.InRange(runs.Min(run => run.Patterns[0].MaxGainDbi), -60, -40);
    }

    [Fact]
    public void ASecondSourceKeepsItsSmallResistance()
    {
        Deck deck = Decks.Read(DipoleAndProbe + "EX 0 2 3 0 1 0|FR 0 201 0 0 10 0.05|XQ");
        ImmutableArray<RunResult> runs = deck.Solve();
        Assert.Contains(runs, run => run.Solution.Interpolation is not null);
        Assert.All(deck.Solve(Direct), (direct, index) =>
            Assert.Equal(1, runs[index].Solution.Sources[1].Impedance.Real / direct.Solution.Sources[1].Impedance.Real, 1e-3));
    }

    /// <summary>The efficiencies run from about 10⁻³ down to 10⁻¹¹, where a solved run has no balance.</summary>
    [Theory]
    [InlineData("1e5")]
    [InlineData("1e7")]
    [InlineData("1e9")]
    [InlineData("1e11")]
    [InlineData("1e13")]
    public void ASourceThatMostlyHeatsAResistorKeepsItsEfficiency(string ohms)
    {
        Deck deck = Decks.Read(Beam + Feed + $"LD 4 1 11 11 {ohms} 0|" + Frequencies + "XQ");
        ImmutableArray<RunResult> runs = deck.Solve();
        Assert.All(deck.Solve(Direct), (direct, index) =>
        {
            Solution quick = runs[index].Solution;
            AssertSameCircuit(direct.Solution, quick, 1e-4);
            Assert.Equal(1, quick.Power.Efficiency!.Value / direct.Solution.Power.Efficiency!.Value, 2.3e-3);
        });
    }

    [Fact]
    public void ASweepOfCouplingsSolvesEveryFrequency() =>
        Assert.All(Decks.Read(DipoleAndProbe + "CP 1 26 2 3|FR 0 201 0 0 10 0.05|XQ").Solve(), run => Assert.Null(run.Solution.Interpolation));

    [Theory]
    [InlineData(1_000_000_000, true)]
    [InlineData(10_000_000, false)]
    public void SamplesOnARefinedMeshKeepToTheirShareOfTheMemory(long bytes, bool interpolates)
    {
        Deck deck = Decks.Read(
            "GW 1 3 0 0 -0.24 0 0 0.24 0.001|GE 0|EX 1 40 1 0 10 0 0 4|FR 0 36 0 0 280 0.2|XQ",
            new() { Formulation = Formulation.Pocklington, Refinement = 4 });
        Assert.Equal(interpolates, deck.Solve(new() { MemoryLimit = bytes }).Any(run => run.Solution.Interpolation is not null));
    }

    [Theory]
    [InlineData("FR 0 61 0 0 330 -1|")]
    [InlineData("FR 1 61 0 0 270 1.003|")]
    public void FrequenciesMayFallOrGrowByAFactor(string band) => Compare(Beam + Feed + band + Cut, share: 0.5);

    [Fact]
    public void EachModelOfADeckHasItsOwnFit() =>
        Compare(Beam + Feed + Frequencies + "XQ|LD 4 2 11 11 0 80|" + Frequencies + "XQ|EX 0 3 11 0 1 0|" + Frequencies + "XQ", share: 0.5);

    [Theory]
    [InlineData("FR 0 8 0 0 270 1|", false)]
    [InlineData(Frequencies, true)]
    public void AShortOrCountedSweepSolvesEveryFrequency(string band, bool counts) =>
        Assert.All(Decks.Read(Beam + Feed + band + "XQ").Solve(new() { CountOperations = counts }), run => Assert.Null(run.Solution.Interpolation));

    [Fact]
    public void ABandTooCoarseForAFitIsSolved()
    {
        string cards = "GW 1 151 0 0 0 0.3 0.2 6 0.001|GE 0|EX 0 1 40 0 1 0|FR 0 16 0 0 50 37|XQ";
        Assert.All(Compare(cards, share: 1), run => Assert.Null(run.Solution.Interpolation));
    }

    /// <summary>Returns the runs of the default sweep, of which at most a share may be solved.</summary>
    private static RunResult[] Compare(string cards, double share, DeckOptions reading = null, SolverOptions options = null, double tolerance = 1e-4)
    {
        Deck deck = Decks.Read(cards, reading);
        options ??= new();
        RunResult[] runs = [.. deck.Solve(options)];
        Assert.InRange(runs.Count(run => run.Solution.Interpolation is null), 1, share * runs.Length);
        Assert.All(deck.Solve(options with { Sweep = SweepMode.Direct }), (direct, index) =>
        {
            Assert.Null(direct.Solution.Interpolation);
            AssertSameCircuit(direct.Solution, runs[index].Solution, runs[index].Solution.Interpolation is null ? 0 : tolerance);
            AssertSameFields(direct, runs[index]);
        });
        return runs;
    }

    private static void AssertSameCircuit(Solution direct, Solution quick, double tolerance)
    {
        Assert.Equal(direct.Frequency, quick.Frequency);
        Assert.Equal(direct.Warnings.Select(warning => warning.Code), quick.Warnings.Select(warning => warning.Code));
        Assert.All(direct.Sources, (source, at) =>
            Assert.InRange((quick.Sources[at].Impedance - source.Impedance).Magnitude, 0, tolerance * source.Impedance.Magnitude));
        AssertClose(direct.NetworkPorts.Select(port => port.Current), quick.NetworkPorts.Select(port => port.Current));
        AssertClose(direct.Segments.Select(segment => segment.Current), quick.Segments.Select(segment => segment.Current));
        AssertClose(Watts(direct.Power), Watts(quick.Power));
        Assert.Equal(direct.Power.Balance ?? -1, quick.Power.Balance ?? -1, 2e-3);
        Assert.InRange(quick.Interpolation?.ErrorEstimate ?? 0, quick.Interpolation?.CheckedError ?? 0, 1e-4);

        static Complex[] Watts(PowerBudget power) => [power.Input, power.StructureLoss, power.NetworkLoss];
    }

    private static void AssertSameFields(RunResult direct, RunResult quick)
    {
        Assert.All(direct.Patterns, (pattern, at) => Assert.Equal(pattern.MaxGainDbi, quick.Patterns[at].MaxGainDbi, 0.01));
        AssertClose(Electric(direct), Electric(quick));

        static IEnumerable<Complex> Electric(RunResult run) =>
            run.NearFields.SelectMany(table => table.Points).SelectMany(point => new[] { point.Electric.X, point.Electric.Y, point.Electric.Z });
    }

    /// <summary>Within 0.01 dB of the largest.</summary>
    private static void AssertClose(IEnumerable<Complex> direct, IEnumerable<Complex> quick)
    {
        Assert.Equal(direct.Count(), quick.Count());
        double largest = direct.Select(value => value.Magnitude).DefaultIfEmpty().Max();
        Assert.InRange(direct.Zip(quick, (first, second) => (first - second).Magnitude).DefaultIfEmpty().Max(), 0, 1.15e-3 * largest);
    }
}
