using System.Text.Json;
using System.Text.RegularExpressions;
using FastMom.Tests.Exports;
using FastMom.Tests.Formats;
using static FastMom.Tests.Solving.InterpolationTests;

namespace FastMom.Tests.Solving;

public sealed class SweepCommandTests : IDisposable
{
    private static readonly string Deck = Decks.Text(Beam + Feed + "EX 0 2 11 0 0 1|" + Frequencies + "RP 0 2 2 1000 10 0 30 30");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void TheJsonTheCsvAndTheSummarySayWhichRunsAreInterpolated()
    {
        JsonElement[] marks = MarksOf(Scratch.Solve(Deck, "--sweep-csv", scratch["sweep.csv"]));
        JsonElement[] interpolated = [.. marks.Where(mark => mark.ValueKind == JsonValueKind.Object)];
        Assert.InRange(interpolated.Length, 30, 54);
        Assert.All(interpolated, mark =>
        {
            Assert.InRange(mark.GetProperty("errorEstimate").GetDouble(), mark.GetProperty("checkedError").GetDouble(), 1e-4);
            Assert.InRange(mark.GetProperty("samples").GetInt32(), 5, marks.Length - interpolated.Length - 2);
        });
        Assert.All(scratch.Csv("sweep.csv"), (row, index) =>
            Assert.Equal(marks[index / 2].ValueKind == JsonValueKind.Null, row["interpolation_error"].Length == 0));
        Assert.Contains($"{interpolated.Length} of 61 runs are interpolated", Cli.RunWith(Deck, "run", "-", "--no-converged").Output);
    }

    [Fact]
    public void ADirectSweepInterpolatesNothingAndAnotherWordIsRefused()
    {
        Assert.All(MarksOf(Scratch.Solve(Deck, "--sweep", "direct")), mark => Assert.Equal(JsonValueKind.Null, mark.ValueKind));
        Cli refused = Cli.RunWith(Deck, "run", "-", "--sweep", "quick");
        Assert.Equal(2, refused.Status);
        Assert.Contains("quick", refused.Error);
    }

    [Fact]
    public void PortMatricesAreThoseOfTheDirectSweep()
    {
        Scratch.Solve(Deck, "--touchstone", scratch["quick.s2p"]);
        Scratch.Solve(Deck, "--touchstone", scratch["direct.s2p"], "--sweep", "direct");
        (double[] quick, double[] direct) = (Numbers("quick.s2p"), Numbers("direct.s2p"));
        Assert.Equal(61 * 9, direct.Length);
        Assert.NotEqual(direct, quick);
        Assert.Equal(direct, quick, (first, second) => Math.Abs(first - second) < 1e-4);

        double[] Numbers(string name) =>
        [
            .. File.ReadLines(scratch[name]).Where(line => line is not ['!' or '#', ..])
                .SelectMany(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)).Select(Scratch.Number),
        ];
    }

    [Fact]
    public void ThreadsChangeNoBit() =>
        Assert.Equal(WithoutTimes(Scratch.Solve(Deck, "--threads", "1")), WithoutTimes(Scratch.Solve(Deck, "--threads", "5")));

    [Fact]
    public void ACheckpointHoldsTheSamplesAndResumesToTheSameBitsFromAnyCut()
    {
        string kept = scratch["kept"], whole = WithoutTimes(Scratch.Solve(Deck));
        Assert.Equal(whole, WithoutTimes(Scratch.Solve(Deck, "--checkpoint", kept)));
        byte[] bytes = File.ReadAllBytes(kept);
        foreach (double share in new[] { 0.5, 0.7, 0.9, 1 })
        {
            File.WriteAllBytes(kept, bytes[..(int)(share * bytes.Length)]);
            Assert.Equal(whole, WithoutTimes(Scratch.Solve(Deck, "--checkpoint", kept)));
            Assert.Equal(bytes.Length, new FileInfo(kept).Length);
        }

        // No interpolated run was stored as if it were solved, and once all are solved none is interpolated.
        string direct = WithoutTimes(Scratch.Solve(Deck, "--sweep", "direct"));
        Assert.Equal(direct, WithoutTimes(Scratch.Solve(Deck, "--checkpoint", kept, "--sweep", "direct")));
        Assert.Equal(direct, WithoutTimes(Scratch.Solve(Deck, "--checkpoint", kept)));
    }

    [Fact]
    public void SamplingReportsItsProgressAndCanBeCancelled()
    {
        using var source = new CancellationTokenSource();
        var stages = new StageLog(source);
        Assert.ThrowsAny<OperationCanceledException>(() => Decks.Read(Deck).Solve(new() { Progress = stages, CancellationToken = source.Token }));
        Assert.Equal(["sample"], stages.Distinct());
    }

    private static JsonElement[] MarksOf(Cli run) => [.. run.Json.GetProperty("runs").EnumerateArray().Select(each => each.GetProperty("interpolation"))];

    private static string WithoutTimes(Cli run) => Regex.Replace(run.Output, "Seconds\": [^,\n]+", "");

    private sealed class StageLog(CancellationTokenSource source) : System.Collections.Concurrent.ConcurrentQueue<string>, IProgress<SolverProgress>
    {
        public void Report(SolverProgress value)
        {
            Enqueue(value.Stage);
            source.Cancel();
        }
    }
}
