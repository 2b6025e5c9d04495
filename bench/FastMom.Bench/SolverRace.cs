using System.Globalization;
using System.Text.Json;
using static FastMom.Bench.Timing;

namespace FastMom.Bench;

/// <summary>An installed program's solvers beside each other on large models, from start to exit. It needs GNU time.</summary>
internal sealed class SolverRace(string program) : IDisposable
{
    /// <summary>Larger models take the dense solver minutes.</summary>
    private const int LargestDense = 18_000;

    private readonly string path = Path.GetFullPath(program);
    private readonly DeckFolder folder = new();

    public void Dispose() => folder.Dispose();

    /// <param name="kinds">Names of <see cref="LargeModels.Kinds"/> with commas, or "all".</param>
    /// <param name="sizes">About how many unknowns.</param>
    /// <param name="rival">Flags that take the place of --solver dense.</param>
    public void Run(string kinds, int[] sizes, string? rival)
    {
        Console.WriteLine(
            $"The rival is {rival ?? "--solver dense"}. Ratios are medians of pairs: to the compressed solver, and auto's to the quicker.");
        Console.WriteLine("model    unknowns  seconds    GiB   rival, s  ratio   Z off by  estimate  auto takes  ratio");
        foreach (string kind in kinds == "all" ? [.. LargeModels.Kinds.Keys] : kinds.Split(','))
        {
            Outcome[] outcomes = Array.ConvertAll(sizes, size => Race(kind, size, rival));
            if (sizes.Length > 2)
            {
                (double time, double memory) = (Exponent(outcomes, run => run.Seconds), Exponent(outcomes, run => run.Gibibytes));
                Console.WriteLine($"{kind}: time grows as N^{time:F2}, and memory as N^{memory:F2}");
            }
        }
    }

    /// <summary>The slope of the least-squares line through the logarithms.</summary>
    private static double Exponent(Outcome[] outcomes, Func<Outcome, double> value)
    {
        double mean = outcomes.Average(run => Math.Log(run.Unknowns));
        return outcomes.Sum(run => (Math.Log(run.Unknowns) - mean) * Math.Log(value(run)))
            / outcomes.Sum(run => Math.Pow(Math.Log(run.Unknowns) - mean, 2));
    }

    private Outcome Race(string kind, int size, string? rival)
    {
        File.WriteAllLines(folder.DeckPath, LargeModels.Cards(kind, size));
        string[] flags = rival is not null ? ["--solver compressed", rival]
            : size <= LargestDense ? ["--solver compressed", "--solver dense", "--solver auto"]
            : ["--solver auto"];
        int repeats = size < 3500 || rival is not null ? 11 : size < 7000 ? 3 : 1;
        Outcome[][] rounds = [.. Enumerable.Range(0, repeats).Select(_ => Array.ConvertAll(flags, Solve))];
        Outcome[] runs = [.. flags.Select((_, at) => rounds[0][at] with { Seconds = Median(rounds.Select(round => round[at].Seconds)) })];
        (Outcome ours, Outcome? other, Outcome? auto) = (runs[0], runs.ElementAtOrDefault(1), runs.ElementAtOrDefault(2));
        double? Ratio(int at, int over) => at < flags.Length ? Median(rounds.Select(round => round[at].Seconds / round[over].Seconds)) : null;
        double? error = other?.Impedances.Zip(ours.Impedances, (exact, near) => (near - exact).Magnitude / exact.Magnitude).Max();
        Console.WriteLine(
            $"{kind,-8} {ours.Unknowns,8} {ours.Seconds,8:F2} {ours.Gibibytes,6:F2} {other?.Seconds,10:F2} {Ratio(1, 0),6:F2} "
            + $"{error,10:0.0e0} {ours.Estimate,9:0.0e0}  {auto?.Solver,-10} {Ratio(2, Ratio(1, 0) < 1 ? 1 : 0),6:F2}");
        return ours;
    }

    private Outcome Solve(string flags)
    {
        using var output = new MemoryStream();
        double seconds = folder.Time("time", $"-f %M -o race.out \"{path}\" run race.nec --json {flags}", patience: 3600, output)
            ?? throw new InvalidOperationException($"the program failed with {flags}");
        JsonElement run = JsonDocument.Parse(output.ToArray()).RootElement.GetProperty("runs")[0], cost = run.GetProperty("cost");
        return new(
            cost.GetProperty("unknowns").GetInt32(), seconds,
            double.Parse(File.ReadAllText(folder.ListingPath), CultureInfo.InvariantCulture) / (1 << 20),
            cost.GetProperty("solver").GetString()!, cost.GetProperty("errorEstimate").Deserialize<double?>(),
            [
                .. run.GetProperty("sources").EnumerateArray().Select(source => source.GetProperty("impedance"))
                    .Select(ohms => new Complex(ohms.GetProperty("re").GetDouble(), ohms.GetProperty("im").GetDouble())),
            ]);
    }

    private sealed record Outcome(int Unknowns, double Seconds, double Gibibytes, string Solver, double? Estimate, Complex[] Impedances);
}
