using System.Text.Json;
using CsCheck;
using FastMom.Cluster;

namespace FastMom.Tests.Cluster;

public class ForecastTests
{
    [Fact]
    public void TheRanksOfAGridHoldEveryIndexOnceAndTheFirstHoldsTheMost() => Gen.Select(Gen.Int[1, 3000], Gen.Int[1, 30]).Sample(
        (size, ranks) =>
        {
            ProcessGrid[] grids = [.. Enumerable.Range(0, ranks).Select(rank => ProcessGrid.Of(ranks, rank))];
            Assert.Equal((long)size * size, grids.Sum(grid => grid.Rows.Held(size) * grid.Columns.Held(size)));
            Assert.Equal(grids[0].Bytes(size), grids.Max(grid => grid.Bytes(size)));
            Assert.Equal(
                Enumerable.Range(0, size),
                grids.Select(grid => grid.Columns).Distinct()
                    .SelectMany(side => Enumerable.Range(0, (int)side.Held(size)).Select(side.Global)).Order());
        },
        seed: "0000000000aa",
        threads: 1);

    [Fact]
    public void ADryRunPlansAModelThatIsRefusedForOneMachine()
    {
        const string Deck = "GW 1 100000 0 0 0 0 0 1000 0.001\nGE 0\nEX 0 1 5 0 1 0\nFR 0 1 0 0 300\n";
        Cli refused = Cli.RunWith(Deck, "run", "-", "--memory", "64", "--solver", "dense");
        Assert.Equal(2, refused.Status);
        Assert.Matches("160.1 GB.*--cluster", refused.Error);

        JsonElement plan = Cli.RunWith(Deck, "run", "-", "--dry-run", "--ranks", "16", "--json").Json;
        Assert.InRange(plan.GetProperty("bytesPerRank").GetDouble(), 10e9, 10.5e9);
        Assert.Equal(4e15 / 3, plan.GetProperty("solveOperations").GetProperty("multiplications").GetDouble(), 1e12);
    }

    [Fact]
    public void TheSampledFillIsCloseToTheCountedOne()
    {
        string[] dipole = ["dipole", "--paper", "--length", "5", "--radius", "0.001", "--segments", "601", "--solver", "dense", "--json"];
        double sampled = Cli.Run([.. dipole, "--dry-run"]).Json.GetProperty("fillOperations").GetProperty("additions").GetDouble();
        double counted =
            Cli.Run([.. dipole, "--count"]).Json.GetProperty("cost").GetProperty("fillOperations").GetProperty("additions").GetDouble();
        Assert.InRange(sampled / counted, 0.85, 1.15);
    }
}
