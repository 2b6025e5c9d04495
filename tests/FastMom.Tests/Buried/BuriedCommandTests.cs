using System.Text.Json;
using FastMom.Tests.Exports;
using static FastMom.Tests.Buried.BuriedModels;
using static FastMom.Tests.Structures.Models;

namespace FastMom.Tests.Buried;

public sealed class BuriedCommandTests : IDisposable
{
    private const string Deck = Stake + "GE -1\n" + Controls;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void EveryOutputHasTheSoilsShareAndACheckpointKeepsIt()
    {
        string[] flags = ["--sweep-csv", scratch["sweep.csv"], "--report", scratch["page.html"], "--checkpoint", scratch["kept"]];
        JsonElement power = RunOf(Scratch.Solve(Deck, flags)).GetProperty("power");
        double soil = power.GetProperty("soilLoss").GetDouble();
        Assert.Equal(0.84, soil / power.GetProperty("input").GetDouble(), 0.005);
        Assert.Equal(soil, Scratch.Number(scratch.Csv("sweep.csv")[0]["soil_loss_w"]), 1e-9);
        Assert.Contains("soil takes", File.ReadAllText(scratch["page.html"]), StringComparison.Ordinal);
        Assert.Equal(soil, RunOf(Scratch.Solve(Deck, flags)).GetProperty("power").GetProperty("soilLoss").GetDouble());
        Assert.Matches(@"refined to 0\.01(?s:.*)Soil takes(?s:.*) 8[34]\.\d %", Cli.RunWith(Deck, "run", "-").Output);
    }

    [Theory]
    [InlineData("nec2c")]
    [InlineData("fortran")]
    public void TheListingNamesTheMethodAndTheSoilsShare(string layout) => Assert.Matches(
        @"(?i)POCKLINGTON(?s:.*) 9\.69\d*E\+01 +3\.93\d*E\+01(?s:.*)EFFICIENCY[^\n]*\n *SOIL LOSS[^\n]* 8[34]\.\d\d PERCENT",
        Cli.RunWith(Deck, "run", "-", "--listing", "-", "--layout", layout).Output);

    [Fact]
    public void TheResidentEngineTakesIt() =>
        Assert.Matches(@"(?i)lies in the soil(?s:.*) 9\.69\d*E\+01 +3\.93\d*E\+01", Cli.RunAs("nec2c", "CE\n" + Deck + "XQ\nNX\n").Output);

    [Fact]
    public void NearFieldsReachIntoTheSoil()
    {
        Cli run = Scratch.Solve(Deck + "NE 0 1 1 5 1 0 -2 0 0 1\n", "--include", "all");
        Assert.Equal(5, RunOf(run).GetProperty("nearFields")[0].GetProperty("z").GetArrayLength());
        Assert.DoesNotContain("left out", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void NecTwosMethodIsNotReplacedWhereItWasNamed()
    {
        Cli run = Cli.RunWith(Deck, "run", "-", "--equation", "nec2");
        Assert.Equal((2, true), (run.Status, run.Error.Contains("cannot model buried wires", StringComparison.Ordinal)));
    }

    [Fact]
    public void GroundThreeIsNecFoursUnderBuriedWires()
    {
        string deck = Deck.Replace("GN 2", "GN 3", StringComparison.Ordinal);
        AssertClose(StakeOhms, ImpedanceOf(Scratch.Solve(deck)), 0.01);
        Assert.Contains("use GN 2", Cli.RunWith(deck, "run", "-", "--dialect", "nec2").Error, StringComparison.Ordinal);
    }

    [Fact]
    public void AStoredStakeIsCompletedByItsMast() => AssertClose(
        StakeOhms,
        ImpedanceOf(Scratch.Solve(
            "GW 1 8 0 0 -2 0 0 0 0.01\nGE -1\nGN 2 0 0 0 10 0.01\nFR 0 1 0 0 5\nWG\nNX\nGF\nGW 2 10 0 0 0 0 0 15 0.01\nGE -1\nEX 0 2 1 0 1\n")),
        0.01);

    private static JsonElement RunOf(Cli run) => run.Json.GetProperty("runs")[0];

    private static Complex ImpedanceOf(Cli run) => Cli.ComplexOf(RunOf(run).GetProperty("sources")[0].GetProperty("impedance"));
}
