using System.Text.Json;
using static FastMom.Bench.Timing;

namespace FastMom.Bench;

/// <summary>An installed program, from its start to its exit, beside nec2c and OpenBLAS.</summary>
internal sealed class ProcessRace(string program) : IDisposable
{
    private const string Json = "run race.nec --json", Dense = $"{Json} --solver dense";

    private static readonly string Heading = $"{"work",-46} {"ours, s",8} {"peer, s",8} {"ratio",6}";

    private readonly string path = Path.GetFullPath(program);
    private readonly DeckFolder folder = new();

    public void Dispose() => folder.Dispose();

    /// <summary>Beside nec2c, both programs write their listing.</summary>
    public void RunGenerated()
    {
        Console.WriteLine(Heading);
        RaceNec2c("105 segments, 1 frequency", Scattered.Cards(5, 1, 0), pairs: 21);
        RaceNec2c("105 segments, 201 frequencies", Scattered.Cards(5, 201, 0.2), pairs: 11);
        RaceNec2c("105 segments, 21 over soil", Scattered.Cards(5, 21, 0.2, overSoil: true), pairs: 11);
        RaceNec2c("2,100 segments", Scattered.Cards(100, 1, 0), pairs: 5);
        string[] large = Scattered.Cards(200, 1, 0);
        using (var lu = new LuRace(200 * Scattered.SegmentsPerWire, Environment.ProcessorCount))
        {
            Race("4,200 segments, dense / OpenBLAS's LU alone", large, Dense, () => lu.PeerFactor(), pairs: 7);
        }

        Race("4,200 segments, dense / the same on one thread", large, Dense, () => folder.Time(path, $"{Dense} --threads 1"), pairs: 7);
    }

    /// <summary>The default sweep beside one that solves every frequency. Both write the same JSON.</summary>
    public void RunSweeps()
    {
        Console.WriteLine($"{Heading} {"solved",6} {"Z off by",8}");
        RaceDirect("630 segments, 401 frequencies", Scattered.Cards(30, 401, 0.1));
        RaceDirect("1,260 segments, 201 frequencies", Scattered.Cards(60, 201, 0.2));
        RaceDirect("210 segments, 201 frequencies, Pocklington", Scattered.Cards(10, 201, 0.2), "--equation pocklington");
        RaceDirect("210 segments, 201 frequencies, over soil", Scattered.Cards(10, 201, 0.2, overSoil: true));
        RaceDirect("105 segments, 201 frequencies", Scattered.Cards(5, 201, 0.2));
        RaceDirect("21 segments, 2,001 frequencies", Scattered.Cards(1, 2001, 0.02));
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

    private static InvalidOperationException Failure(string work) => new($"a program failed on {work}");

    private static Complex ImpedanceOf(JsonElement run)
    {
        JsonElement ohms = run.GetProperty("sources")[0].GetProperty("impedance");
        return new(ohms.GetProperty("re").GetDouble(), ohms.GetProperty("im").GetDouble());
    }

    private void RaceNec2c(string work, string[] cards, int pairs) =>
        Race($"{work} / nec2c", cards, DeckFolder.Listing, () => folder.Time("nec2c", DeckFolder.Listing), pairs);

    private void RaceDirect(string work, string[] cards, string flags = "")
    {
        (string ours, string direct) = ($"{Json} {flags}", $"{Json} {flags} --sweep direct");
        File.WriteAllLines(folder.DeckPath, cards);
        JsonElement[] runs = RunsOf(ours);
        int solved = runs.Count(run => run.GetProperty("interpolation").ValueKind == JsonValueKind.Null);
        double error = runs.Zip(RunsOf(direct), (run, truth) => ((ImpedanceOf(run) / ImpedanceOf(truth)) - 1).Magnitude).Max();
        Race(work, cards, ours, () => folder.Time(path, direct), pairs: 5, $" {solved,6} {error,8:0e0}");

        JsonElement[] RunsOf(string arguments) =>
            [.. JsonElement.Parse(folder.Output(path, arguments) ?? throw Failure(work)).GetProperty("runs").EnumerateArray()];
    }

    private void Race(string work, string[] cards, string arguments, Func<double?> peer, int pairs, string more = "")
    {
        File.WriteAllLines(folder.DeckPath, cards);
        (double Ours, double Theirs)[] times =
            [.. Enumerable.Range(0, pairs).Select(_ => (folder.Time(path, arguments) ?? throw Failure(work), peer() ?? throw Failure(work)))];
        Console.WriteLine(
            $"{work,-46} {Median(times.Select(pair => pair.Ours)),8:F3} {Median(times.Select(pair => pair.Theirs)),8:F3} "
            + $"{Median(times.Select(pair => pair.Theirs / pair.Ours)),6:F2}{more}");
    }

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
