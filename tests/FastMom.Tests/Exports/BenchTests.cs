using System.Text.Json;
using FastMom.Cli.Scaling;
using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom.Tests.Exports;

/// <summary>These check what is run and how the measures follow from the times, never the times themselves.</summary>
public sealed class BenchTests
{
    [Fact]
    public void TheRowsFollowFromTheirTimesInEveryFormat()
    {
        using var files = new Scratch();
        Cli run = Cli.Run("bench", "--sizes", "40", "--thread-counts", "27,4", "--repeats", "2", "--json", "--csv", files["a.csv"],
            "--report", files["a.html"]);
        Assert.True(run.Status == 0, run.Error);
        Assert.InRange(run.Json.GetProperty("disagreement").GetDouble(), 0, 1e-9);
        JsonElement[] rows = [.. run.Json.GetProperty("rows").EnumerateArray()];
        var csv = files.Csv("a.csv");
        Assert.Equal(2 * ((3 * 4) + (2 * 3)), csv.Count);
        Assert.Equal(rows.Select(row => row.GetProperty("seconds").GetDouble()), csv.Select(row => Scratch.Number(row["seconds"])));
        foreach (var series in csv.GroupBy(row => (Weak: row["scaling"] == "weak", Equation: row["equation"], Stage: row["stage"])))
        {
            var tuned = series.Where(row => row["engine"] == "simd").ToList();
            string[] sizes =
                !series.Key.Weak ? ["40", "40", "40"] : series.Key.Stage == "fill" ? ["40", "80", "208"] : ["40", "63", "120"];
            Assert.Equal(sizes.Zip(["1", "4", "27"]), tuned.Select(row => (row["unknowns"], row["threads"])));
            foreach (var row in tuned)
            {
                double seconds = Scratch.Number(row["seconds"]),
                work = Math.Pow(Scratch.Number(row["unknowns"]) / 40, series.Key.Stage == "fill" ? 2 : 3);
                Assert.InRange(seconds, Scratch.Number(row["least_seconds"]), Scratch.Number(row["most_seconds"]));
                Assert.Equal(1, Scratch.Number(row["speed_up"]) * seconds / work / Scratch.Number(tuned[0]["seconds"]), 1e-12);
                if (!series.Key.Weak)
                {
                    Assert.Equal(1, Scratch.Number(row["over_baseline"]) * seconds / Scratch.Number(series.First()["seconds"]), 1e-12);
                }
            }
        }

        Assert.Contains("Weak scaling from 40 unknowns", File.ReadAllText(files["a.html"]), StringComparison.Ordinal);
    }

    [Fact]
    public void TheSerialFractionInvertsAmdahlsAndGustafsonsLaws()
    {
        var row = new ScalingRow(ScalingKind.Strong, default, Stage.Lu, Engine.Simd, 1000, 8, new(2, 1, 4));
        Assert.Equal(0.1, (row with { SpeedUp = 1 / (0.1 + (0.9 / 8)) }).SerialFraction!.Value, 1e-12);
        Assert.Equal(0.1, (row with { Kind = ScalingKind.Weak, SpeedUp = 0.1 + (0.9 * 8) }).SerialFraction!.Value, 1e-12);
        Assert.Equal(new(2.5, 1, 9), Timing.Of(new[] { 9.0, 1, 3, 2 }.Select(TimeSpan.FromSeconds)));
    }

    [Fact]
    public void EachPrecisionIsSetAgainstItsOwnPeak()
    {
        var plan =
            new ScalingPlan([ScalingKind.Strong], [DipoleEquation.Hallen], [DenseFactorization.SmallestRefined], [1], [false, true], 1, 0);
        ScalingResult result = new ScalingStudy(plan, new()).Run();
        ScalingRow[] rows = [.. result.Rows.Where(row => row.Stage == Stage.Lu)];
        Assert.Equal([("single", result.Peaks[0].Single), ("double", result.Peaks[0].Double)],
            rows.Select(row => (row.Precision, row.Peak!.Value)));
        Assert.All(rows, row => Assert.Equal(0.75, row.Gigaflops!.Value / row.NominalGigaflops!.Value, 1e-12));
        Assert.InRange(result.Disagreement!.Value, 0, 1e-9);
    }

    [Fact]
    public void AnotherDenseSolverGetsAFixedSequenceOfMatrices()
    {
        var solver = new RecordingSolver();
        var plan = new ScalingPlan([ScalingKind.Strong], [DipoleEquation.Pocklington], [20, 30], [1, 3], [false, true], 1, 20);
        _ = new ScalingStudy(plan, new() { SharedSolver = solver }).Run();
        Assert.Equal([(20, 1), (20, 1), (20, 3), (20, 3), (30, 1), (30, 1), (30, 3), (30, 3)], solver.Calls);
    }

    [Theory]
    [InlineData(DipoleEquation.Pocklington)]
    [InlineData(DipoleEquation.Hallen)]
    public void TheSampledOperationsAreThoseOfTheWholeFill(DipoleEquation equation)
    {
        IOperator fill = Trial.SystemOf(equation, 300).Fill;
        Assert.Equal(1, Trial.FillOperations(fill) / MatrixFiller.Count(fill, Execution.Tuned(1)).AdditionsAndMultiplications, 0.02);
    }

    [Theory]
    [InlineData("--sizes 10", "--sizes cannot hold '10'")]
    [InlineData("--sizes 100,,200", "--sizes cannot hold ''")]
    [InlineData("--thread-counts 0", "from 1 to 4096")]
    [InlineData("--threads 2 --thread-counts 4", "from 1 to 2")]
    [InlineData("--repeats 0", "--repeats cannot be 0")]
    [InlineData("--sizes 1000,3000000", "GB of memory")]
    public void BadPlansAreRefusedAtOnce(string flags, string reason)
    {
        Cli run = Cli.RunWith("", new CancellationToken(true), ["bench", .. flags.Split(' ')]);
        Assert.Equal(2, run.Status);
        Assert.Contains(reason, run.Error, StringComparison.Ordinal);
    }

    private sealed class RecordingSolver : ILinearSolver
    {
        public List<(int Size, int Threads)> Calls { get; } = [];

        public string Name => "recording";

        public Demand DemandOf(long size, int rightHandSides = 1) => DenseSolver.Tuned.DemandOf(size, rightHandSides);

        public void RequireRoom(long size, Execution execution) => DenseSolver.Tuned.RequireRoom(size, execution);

        public IFactorization Factor(IOperator fill, Execution execution)
        {
            Calls.Add((fill.Size, execution.Threads));
            return DenseSolver.Tuned.Factor(fill, execution);
        }
    }
}
