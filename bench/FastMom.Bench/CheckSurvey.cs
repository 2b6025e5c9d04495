using System.Numerics;
using System.Text.Json;
using static FastMom.Bench.Timing;

namespace FastMom.Bench;

/// <summary>What the checks of an installed program cost on a folder of decks, and how many wrong impedances they let pass.</summary>
internal sealed class CheckSurvey(string program, string decks) : IDisposable
{
    private const int Pairs = 5;

    /// <summary>The seconds that the study of one deck may take.</summary>
    private const double Patience = 120;

    private readonly string path = Path.GetFullPath(program);
    private readonly DeckFolder folder = new();

    public void Dispose() => folder.Dispose();

    /// <summary>The listing, beside that of another build.</summary>
    public void TimeListings(string peer)
    {
        List<(double Ours, double Theirs)> times = Race(Pairs, DeckFolder.Listing, Path.GetFullPath(peer), DeckFolder.Listing);
        (double ours, double theirs) = (times.Sum(pair => pair.Ours), times.Sum(pair => pair.Theirs));
        Console.WriteLine($"listings of {times.Count} decks: {ours:F2} s, and {theirs:F2} s by the peer: {(ours / theirs) - 1:+0.0%;-0.0%}");
    }

    public void TimeSummaries()
    {
        double[] added = [.. Race(1, "run race.nec", path, "run race.nec --no-converged").Select(pair => pair.Ours - pair.Theirs).Order()];
        Console.WriteLine(
            $"summaries of {added.Length} decks: the converged value adds a median of {Median(added):F3} s, "
            + $"under {added[added.Length * 9 / 10]:F2} s on nine in ten, and at most {added[^1]:F2} s");
    }

    /// <summary>Judges the first source of each deck's first run by a study that has no bound on its work.</summary>
    public void CountSilence()
    {
        var verdicts = new List<string>();
        foreach (string deck in EachDeck())
        {
            if (folder.Output(path, "run race.nec") is not string summary)
            {
                continue;
            }

            string verdict = Distance(folder.Output(path, "converge race.nec --tolerance 0.01 --json", Patience)) switch
            {
                null => "no study converges",
                <= 0.1 => "within 10 %",
                _ when summary.Contains("impedance is far from", StringComparison.Ordinal) => "over 10 % off, and said to be far",
                _ when summary.Contains("No converged value", StringComparison.Ordinal) => "over 10 % off, and said to be unchecked",
                _ => $"over 10 % off, in silence: {deck}",
            };
            verdicts.Add(verdict);
        }

        foreach ((string verdict, int count) in verdicts.CountBy(verdict => verdict).OrderByDescending(entry => entry.Value))
        {
            Console.WriteLine($"{count,4} of {verdicts.Count}: {verdict}");
        }
    }

    /// <summary>How far NEC-2's impedance is from a study's, over the magnitude of the latter.</summary>
    private static double? Distance(string? study)
    {
        using JsonDocument json = JsonDocument.Parse(study ?? "{}");
        return (Ohms("nec2Impedance") / Ohms("impedance")) - 1 is Complex share ? share.Magnitude : null;

        Complex? Ohms(string name) => json.RootElement.TryGetProperty(name, out JsonElement value) && value.ValueKind == JsonValueKind.Object
            ? new(value.GetProperty("re").GetDouble(), value.GetProperty("im").GetDouble())
            : null;
    }

    /// <summary>The median times of each deck that both commands solve.</summary>
    private List<(double Ours, double Theirs)> Race(int pairs, string arguments, string peer, string peerArguments)
    {
        var times = new List<(double Ours, double Theirs)>();
        foreach (string deck in EachDeck())
        {
            (double? Ours, double? Theirs)[] runs =
                [.. Enumerable.Range(0, pairs).Select(_ => (folder.Time(path, arguments), folder.Time(peer, peerArguments)))];
            if (Array.TrueForAll(runs, pair => pair is (not null, not null)))
            {
                times.Add((Median(runs.Select(pair => pair.Ours!.Value)), Median(runs.Select(pair => pair.Theirs!.Value))));
            }
        }

        return times.Count > 0 ? times : throw new InvalidOperationException($"no deck under {decks} is solved by both commands");
    }

    /// <summary>Puts each deck in the folder in turn, and gives its name.</summary>
    private IEnumerable<string> EachDeck()
    {
        foreach (string deck in DeckFolder.DecksUnder(decks))
        {
            File.Copy(deck, folder.DeckPath, overwrite: true);
            yield return Path.GetRelativePath(decks, deck);
        }
    }
}
