using BenchmarkDotNet.Attributes;
using FastMom.Formats;
using FastMom.Formats.Listing;

namespace FastMom.Bench;

/// <summary>What a sweep of 105 segments and 201 frequencies costs outside the solver: reading it, and writing its results.</summary>
[MemoryDiagnoser]
public class DeckBenchmarks
{
    private const string Cards =
        "GW 1 21 0 -0.25 0 0 0.25 0.02 0.002\nGM 1 4 0 0 7 0.3\nGE 0\nEX 0 2 11 0 1 0\nFR 0 201 0 0 280 0.2\nRP 0 1 73 1000 90 0 0 5\n";

    private readonly Deck deck = Deck.Parse(Cards);
    private ImmutableArray<RunResult> results;

    [GlobalSetup]
    public void Solve() => results = deck.Solve();

    [Benchmark]
    public int Read() => Deck.Parse(Cards).Runs.Length + results.Length;

    [Benchmark]
    public void WriteJson() => Write(new RunJson(Stream.Null, deck, 50, RunDetails.None));

    [Benchmark]
    public void WriteListing() => Write(new NecListing(Stream.Null, deck, Nec2cLayout.Forms));

    [Benchmark]
    public void WriteFortranListing() => Write(new NecListing(Stream.Null, deck, FortranLayout.Forms));

    private void Write(IRunWriter writer)
    {
        foreach (RunResult result in results)
        {
            writer.Add(result);
        }

        writer.End();
    }
}
