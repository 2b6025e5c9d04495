using System.Text.RegularExpressions;
using FastMom.Formats;
using FastMom.Tests.Exports;
using FastMom.Tests.Formats;

namespace FastMom.Tests.Solving;

public class StreamTests
{
    /// <summary>Two sweeps that share their matrices, so that the runs of one matrix lie far apart. Each result fills the window.</summary>
    private const string Interleaved = Decks.Fed + "FR 0 9 0 0 280 1|RP 0 181 601 1000 0 0 1 0.6|EX 0 2 3 0 1|FR 0 9 0 0 280 1|RP 0 1 1 1000 90 0";

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(7)]
    public void ResultsComeInOrderOneAtATimeAndEqualThoseOfSingleRuns(int threads)
    {
        Deck deck = Decks.Read(Interleaved);
        var seen = new List<RunResult>();
        int inside = 0;
        deck.SolveEach(
            result =>
            {
                Assert.Equal(1, Interlocked.Increment(ref inside));
                Thread.Yield();
                seen.Add(result);
                Interlocked.Decrement(ref inside);
            },
            new() { Threads = threads });
        Assert.Equal(deck.Runs, seen.Select(result => result.Run));
        Assert.Equal(deck.Runs.Select(run => Solver.Solve(run.Antenna, run.Frequency).Sources[0]), seen.Select(result => result.Solution.Sources[0]));
    }

    [Fact]
    public void DeliveredResultsAreDropped()
    {
        var patterns = new List<WeakReference>();
        int alive = -1;
        Decks.Read(Decks.Fed + "FR 0 40 0 0 280 1|RP 0 9 9 1000 0 0 10 10").SolveEach(
            result =>
            {
                patterns.Add(new(result.Patterns[0]));
                if (patterns.Count == 39)
                {
                    GC.Collect();
                    alive = patterns.Count(pattern => pattern.IsAlive);
                }
            },
            new() { Threads = 2 });
        Assert.InRange(alive, 1, 4);
    }

    [Fact]
    public void AStalledReceiverHoldsBackTheFields()
    {
        int finished = 0, mostAhead = 0, received = 0;
        SolveJob[] jobs = Decks.Read(Decks.Fed + "FR 0 200 0 0 280 0.1").Jobs(RunExtras.None);
        Solver.SolveEach(jobs, new() { Threads = 3 }, ahead: 2, (_, _) => Interlocked.Increment(ref finished), _ =>
        {
            Thread.Sleep(received++ == 0 ? 100 : 0);
            mostAhead = Math.Max(mostAhead, Volatile.Read(ref finished) - received);
        });
        Assert.Equal(200, received);
        Assert.InRange(mostAhead, 0, 4);
    }

    [Fact]
    public void WhatTheReceiverThrowsEndsTheSolve()
    {
        int received = 0;
        Assert.Throws<InvalidDataException>(() => Decks.Read(Interleaved).SolveEach(
            _ => received += received < 2 ? 1 : throw new InvalidDataException(), new() { Threads = 4 }));
        Assert.Equal(2, received);
    }

    [Fact]
    public void ASweepThatFailsAfterMuchOutputLeavesNoneOfIt()
    {
        using var scratch = new Scratch();
        File.WriteAllText(scratch["p.csv"], "earlier");
        string deck = Decks.Text(Decks.Fed + "FR 0 4 0 0 280 1|RP 0 91 91 1000 0 0 1 1|FR 0 1 0 0 300|NE 0 1 1 1 1e30 0 0");
        Cli run = Cli.RunWith(
            deck, "run", "-", "--json", "--pattern-csv", scratch["p.csv"], "--currents-csv", scratch["c.csv"], "--listing", scratch["a.out"]);
        Assert.Equal((2, ""), (run.Status, run.Output));
        Assert.Equal(["a.out", "p.csv"], scratch.Names);
        Assert.Equal("earlier", File.ReadAllText(scratch["p.csv"]));
        Assert.Matches(@"^\s*ERROR: line 8[^\n]*\n$", File.ReadAllText(scratch["a.out"]));
    }

    [Fact]
    public void OutputTooLargeForMemoryReachesAStreamAsItDoesAFile()
    {
        using var scratch = new Scratch();
        string deck = Decks.Text(Decks.Fed + "FR 0 3 0 0 280 1|RP 0 91 181 1000 0 0 2 2");
        string piped = Cli.RunWith(deck, "run", "-", "--listing", "-").Output;
        Cli.RunWith(deck, "run", "-", "--quiet", "--listing", scratch["a.out"]);
        Assert.InRange(piped.Length, 5 << 20, int.MaxValue);
        Assert.Equal(Regex.Replace(File.ReadAllText(scratch["a.out"]), @": +\d+ msec", ""), Regex.Replace(piped, @": +\d+ msec", ""));
    }

    /// <summary>With the first run stored and its twin not, the first matrix that is left serves only a late run.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void ASweepResumesFromARecordWhoseTwinIsFarAhead(int threads)
    {
        using var scratch = new Scratch();
        Deck deck = Decks.Read(Interleaved);
        SolveJob[] jobs = deck.Jobs(RunExtras.None);
        using (var checkpoint = new Checkpoint(scratch["kept"], jobs))
        {
            checkpoint.Append(SolutionRecord.Write(0, Solver.Solve(jobs[0].Antenna, jobs[0].Frequency)));
        }

        Assert.Equal(deck.Runs, deck.Solve(new() { Threads = threads, CheckpointPath = scratch["kept"] }).Select(result => result.Run));
    }
}
