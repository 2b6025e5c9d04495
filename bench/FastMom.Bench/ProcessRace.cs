using static FastMom.Bench.Timing;

namespace FastMom.Bench;

/// <summary>An installed program, from its start to its exit, beside nec2c and OpenBLAS.</summary>
internal sealed class ProcessRace(string program) : IDisposable
{
    private const string Dense = "--solver dense";

    private readonly string path = Path.GetFullPath(program);
    private readonly DeckFolder folder = new();

    public void Dispose() => folder.Dispose();

    public void RunGenerated()
    {
        Console.WriteLine($"{"work",-46} {"ours, s",8} {"peer, s",8} {"ratio",6}");
        Race("105 segments, 1 frequency / nec2c", Scattered.Cards(5, 1, 0), Nec2c, pairs: 21);
        Race("105 segments, 201 frequencies / nec2c", Scattered.Cards(5, 201, 0.2), Nec2c, pairs: 11);
        Race("105 segments, 21 over soil / nec2c", Scattered.Cards(5, 21, 0.2, overSoil: true), Nec2c, pairs: 11);
        Race("2,100 segments / nec2c", Scattered.Cards(100, 1, 0), Nec2c, pairs: 5, Dense);
        string[] large = Scattered.Cards(200, 1, 0);
        using (var lu = new LuRace(200 * Scattered.SegmentsPerWire, Environment.ProcessorCount))
        {
            Race("4,200 segments / OpenBLAS's LU alone", large, () => lu.PeerFactor(), pairs: 7, Dense);
        }

        Race("4,200 segments / the same on one thread", large, () => folder.Time(path, $"run race.nec --json --threads 1 {Dense}"), pairs: 7, Dense);
    }

    /// <summary>Both write the listing of every deck in a folder. A deck counts where both solve it as it stands.</summary>
    public void RunDecks(string decks)
    {
        var times = new List<(double Ours, double Theirs)>();
        string[] files = DeckFolder.DecksUnder(decks);
        foreach (string file in files)
        {
            File.Copy(file, folder.DeckPath, overwrite: true);
            (double? ours, int ourRuns) = (folder.Time(path, DeckFolder.Listing), TakeRuns());

            // nec2c never ends on some decks that it cannot read.
            (double? theirs, int theirRuns) = (ours is null ? null : folder.Time("nec2c", DeckFolder.Listing, patience: 200 * ours.Value), TakeRuns());
            if (ours is not null && theirs is not null && ourRuns > 0 && ourRuns == theirRuns)
            {
                times.Add((ours.Value, theirs.Value));
            }
        }

        Console.WriteLine($"{times.Count} of {files.Length} decks are solved by both");
        if (times.Count > 0)
        {
            (double ours, double theirs) = (times.Sum(pair => pair.Ours), times.Sum(pair => pair.Theirs));
            Console.WriteLine($"in all: ours {ours:F2} s, nec2c {theirs:F2} s, ratio {theirs / ours:F1}");
            Console.WriteLine($"median ratio {Median(times.Select(pair => pair.Theirs / pair.Ours)):F1}");
            Console.WriteLine($"nec2c is quicker on {times.Count(pair => pair.Theirs < pair.Ours)}");
        }
    }

    private void Race(string work, string[] cards, Func<double?> peer, int pairs, string flags = "")
    {
        File.WriteAllLines(folder.DeckPath, cards);
        (double Ours, double Theirs)[] times =
            [.. Enumerable.Range(0, pairs).Select(_ => (Required(folder.Time(path, $"run race.nec --json {flags}")), Required(peer())))];
        Console.WriteLine(
            $"{work,-46} {Median(times.Select(pair => pair.Ours)),8:F3} {Median(times.Select(pair => pair.Theirs)),8:F3} "
            + $"{Median(times.Select(pair => pair.Theirs / pair.Ours)),6:F2}");

        double Required(double? seconds) => seconds ?? throw new InvalidOperationException($"a program failed on {work}");
    }

    private double? Nec2c() => folder.Time("nec2c", DeckFolder.Listing);

    /// <summary>The number of solutions in the listing, which is then deleted.</summary>
    private int TakeRuns()
    {
        int runs = File.Exists(folder.ListingPath)
            ? File.ReadLines(folder.ListingPath).Count(line => line.Contains("ANTENNA INPUT PARAMETERS", StringComparison.Ordinal))
            : 0;
        File.Delete(folder.ListingPath);
        return runs;
    }
}
