using FastMom.Formats;

namespace FastMom.Tests.Earth;

public class GroundCheckTests
{
    private const string High = "0 0 8 10 0 8", Low = "0 0 1 10 0 1", Upright = "0 0 0 0 0 5", Soil = "GN 2 0 0 0 13 0.005";

    [Theory]
    [InlineData("0 0 -1 0 0 5", "GN 0 0 0 0 13 0.005", 1, "below the ground")]
    [InlineData("0 0 -1 0 0 5", "GN 1", 1, "below the ground")]
    [InlineData("0 0 0 10 0 0", Soil, 1, "lies in the ground plane")]
    [InlineData(High, "GN 2 0 0 0 0.5 0.005", 3, "at least 1")]
    [InlineData(High, "GN 0 0 0 0 0.005 13", 3, "swapped")]
    [InlineData(High, "GN 2 0 0 0 13 1e40", 3, "perfect ground")]
    [InlineData(High, "GN 2 0 0 0 1e9 0", 3, "at most 10000")]
    [InlineData(High, "GN 0 0 0 0 13 0.005 0.5 0.001 10 1", 3, "second medium")]
    [InlineData(Upright, "GN 2 16 0 0 13 0.005 10 0.001", 3, "not defined over Sommerfeld")]
    [InlineData(Upright, "GN 0 16 0 0 13 0.005 10 0", 3, "radius above 0")]
    [InlineData(High, Soil + "\nEX 1 1 1 0 120 0 0\nXQ", 4, "out of the ground")]
    [InlineData(High, "GN 1\nEX 4 0 0 0 1 1 -2 0 0 1\nXQ", 4, "buried")]
    public void AGroundWithoutMeaningIsRefusedAtItsLine(string ends, string cards, int line, string cause)
    {
        InputException refusal = Assert.Throws<InputException>(() => Solve(ends, cards));
        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
        Assert.Equal(line, refusal.Line);
    }

    [Theory]
    [InlineData(High, Soil, "")]
    [InlineData(Low, Soil, "")]
    [InlineData(High, "GN 0 0 0 0 81 5", "")]
    [InlineData(High, "GN 2 0 0 0 1 5.8e7", "")]
    [InlineData(Upright, "GN 1", "")]
    [InlineData(Upright, "GN 3 0 0 0 13 0.005", "")]
    [InlineData(Upright, "GN 0 16 0 0 13 0.005 10 0.001", "")]
    [InlineData(High, "GN 2 0 0 0 5 81", "ground-constants-swapped")]
    [InlineData(Low, "GN 0 0 0 0 13 0.005", "ground-too-close")]
    [InlineData(Low, "GN 3 0 0 0 13 0.005", "ground-too-close")]
    [InlineData(Upright, Soil, "ground-contact")]
    [InlineData("0 0 0.004 10 0 0.004", Soil, "wire-in-ground")]
    public void OnlyDoubtfulGroundsAreWarnedOf(string ends, string cards, string codes) =>
        Assert.Equal(
            codes, string.Join(' ', Solve(ends, cards).Warnings.Select(warning => warning.Code).Where(code => code.Contains("ground"))));

    [Fact]
    public void PartsThatCannotActAreWarnedOf()
    {
        Ground[] idle =
            [Ground.Perfect with { Screen = new(8, 1, 0.001) }, Ground.FreeSpace with { SecondMedium = new(FastMom.Soil.SeaWater, 1, 0) }];
        Assert.All(idle, ground => Assert.Contains(
            Solver.Solve(RealGroundTests.Slanted(1, ground), Frequency.FromMegahertz(300)).Warnings, warning =>
                warning.Code == "ground-no-effect"));
    }

    [Fact]
    public void TheDescriptionNamesEveryPart()
    {
        var ground = new Ground(GroundKind.ReflectionCoefficients, FastMom.Soil.Average)
        {
            Screen = new(16, 12, 0.002),
            SecondMedium = new(new(81, -90), 15, 6)
        };
        Assert.Equal(
            "real ground by reflection coefficients (permittivity 13, 0.005 S/m), with 16 radials 12 m long and 0.002 m in radius, "
            + "and a second medium (permittivity 81 - j90) 15 m away and 6 m lower",
            ground.Description);
    }

    private static Solution Solve(string ends, string cards)
    {
        DeckRun run = Deck.Parse($"GW 1 11 {ends} 0.005\nGE 1\n{cards}\nFR 0 1 0 0 14\nEX 0 1 6 0 1\nXQ\nEN\n").Runs[0];
        return Solver.Solve(run.Antenna, Frequency.FromMegahertz(14));
    }
}
