using FastMom.Cli.Terminal;
using FastMom.Formats;

namespace FastMom.Cli.Commands;

/// <summary>The converged values at a few telling runs of a solved deck, and what there is to say about them.</summary>
/// <param name="deck">The deck.</param>
/// <param name="referenceImpedance">What the best match refers to.</param>
/// <param name="deckWords">The deck and the flags that change it, as they would be typed.</param>
internal sealed class SecondOpinion(Deck deck, double referenceImpedance, string deckWords) : IRunWriter
{
    /// <summary>An impedance that is more than this share of the converged one away from it, beyond the estimate, is far.</summary>
    private const double FarImpedance = 0.05;

    private const double FarDecibels = 0.5;
    private const int MostRemarks = 6;

    /// <summary>For each model, the best match of the first source, and then both ends of the band.</summary>
    private readonly OrderedDictionary<object, (Candidate Best, Candidate First, Candidate Last)> models = new(ReferenceEqualityComparer.Instance);
    private readonly SortedDictionary<int, (Candidate Run, ConvergedValue Value)> values = [];

    /// <summary>In the deck's order.</summary>
    public IEnumerable<(int Number, Solution Solution, ConvergedValue Value)> Values =>
        values.Values.Select(found => (found.Run.Number, found.Run.Solution, found.Value));

    /// <summary>A row for each source that has a converged value, in the deck's order.</summary>
    public IEnumerable<Comparison> Rows =>
        from found in values.Values
        where found.Value.Reason is null
        from pair in found.Run.Solution.Sources.Zip(found.Value.Sources)
        where pair.Second.ErrorEstimate is not null
        select new Comparison(found.Run, pair.First, pair.Second, found.Value.PeakGainDbi);

    public void Add(RunResult result)
    {
        var run = new Candidate(result.Number, result.Run, result.Solution, result.Fields.Peak?.MaxGainDbi);
        models[result.Run.Setting] = !models.TryGetValue(result.Run.Setting, out var model) ? (run, run, run)
            : run.Solution.Sources.IsEmpty ? model
            : (Swr(run) < Swr(model.Best) ? run : model.Best, model.First, run);

        double Swr(Candidate candidate) => candidate.Solution.Sources[0].Swr(referenceImpedance);
    }

    /// <summary>Every model has its turn before any has a second, and one that has no value at one frequency is not tried at the next.</summary>
    public void Study(SolverOptions options)
    {
        var studies = new BoundedStudies(options);
        Candidate[][] telling = [.. models.Values.Select(model => new[] { model.Best, model.First, model.Last }.Distinct().ToArray())];
        for (int turn = 0; turn < 3; turn++)
        {
            foreach (Candidate[] model in telling.Where(model => turn < model.Length))
            {
                if (turn == 0 || values.GetValueOrDefault(model[turn - 1].Number).Value is { Reason: null })
                {
                    values[model[turn].Number] = (model[turn], studies.Of(model[turn].Solution, model[turn].Run.Cliff));
                }
            }
        }
    }

    /// <summary>Sentences on where the run's own result is far from the converged one, and on why there is none.</summary>
    public IEnumerable<string> Remarks()
    {
        Comparison[] rows = [.. Rows];
        string method = deck.Runs is [{ Method.Formulation: Formulation.Nec2 }, ..] ? "NEC-2's" : "This mesh's";
        Comparison? impedance = rows.Where(row => row.IsFar).MaxBy(row => row.Distance);
        Comparison? gain = rows.Where(row => Math.Abs(row.ExcessDb ?? 0) > FarDecibels).MaxBy(row => Math.Abs(row.ExcessDb!.Value));
        if (impedance is not null)
        {
            yield return Text.Of($"{method} impedance is far from the converged one: {Percent(impedance.Distance)} off {At(impedance.Result)}.");
        }

        if (gain is { ExcessDb: double excess })
        {
            yield return Text.Of(
                $"{method} peak gain is far from the converged one: {Math.Abs(excess):0.00} dB too {(excess > 0 ? "high" : "low")} {At(gain.Result)}.");
        }

        if (impedance is not null || gain is not null)
        {
            yield return $"For converged results throughout, use: {RunCommandLine}";
        }

        if (rows.Any(row => row.Result.Run.Antenna.HasCurves && !row.Result.Run.Method.TrueCurves))
        {
            yield return $"Arcs and helices are taken as the polygons of their segments. For the curves, use: {RunCommandLine} --true-curves";
        }

        foreach ((Candidate run, ConvergedValue value) in
            values.Values.Where(found => found.Value.Reason is not null).DistinctBy(found => found.Value.Reason).Take(MostRemarks))
        {
            yield return WhyNone(run, value, method);
        }
    }

    private string RunCommandLine => Text.Of($"fastmom run {deckWords} --tolerance {BoundedStudies.Tolerance}");

    public static string Percent(double share) => Text.Of($"{Text.Number(100 * share, share < 0.0995 ? "0.0" : share < 1e3 ? "0" : "G2")} %");

    private static string At(Candidate result) => Text.Of($"at {result.Run.Frequency.Megahertz:G9} MHz");

    private string WhyNone(Candidate result, ConvergedValue value, string method)
    {
        int others = values.Values.Count(other => other.Value.Reason == value.Reason) - 1;
        string where = deck.Runs.Length == 1 ? "" : $" {At(result)}" + (others > 0 ? Text.Of($" and in {others} more runs") : "");
        string why = (value.Line > 0 ? Text.Of($"line {value.Line}: ") : "") + value.Reason;
        string command = result.Solution.Sources.IsEmpty
            ? RunCommandLine
            : Text.Of($"fastmom converge {deckWords}{(deck.Runs.Length > 1 ? Text.Of($" --run {result.Number}") : "")} --tolerance {BoundedStudies.Tolerance}");

        // Even a mesh or two show whether NEC-2's value is in the right region.
        Comparison? rough = result.Solution.Sources.Zip(value.MetBound ? value.Sources : [])
            .Select(pair => new Comparison(result, pair.First, pair.Second, null)).Where(row => double.IsFinite(row.Distance))
            .MaxBy(row => row.Distance);
        string hint = rough is null
            ? ""
            : $" {method} impedance is {Percent(rough.Distance)} from a coarse mesh's {Text.Complex(rough.Limit.Impedance, "G3")} Ω, which has no estimate.";
        return $"No converged value{where}: {why}.{hint} {(value.MetBound || result.Solution.Sources.IsEmpty ? "Use" : "Then use")}: {command}";
    }

    /// <summary>A run without its fields.</summary>
    public sealed record Candidate(int Number, DeckRun Run, Solution Solution, double? PeakDbi);

    /// <summary>One source of a run, as it was solved and in the limit.</summary>
    public sealed record Comparison(Candidate Result, PortResult Solved, PortResult Limit, double? LimitGainDbi)
    {
        /// <summary>Over the converged impedance's magnitude.</summary>
        public double Distance => (Solved.Impedance - Limit.Impedance).Magnitude / Limit.Impedance.Magnitude;

        public bool IsFar => Distance - (Limit.ErrorEstimate / Limit.Impedance.Magnitude) > FarImpedance;

        public double? ExcessDb => Result.PeakDbi - LimitGainDbi;

        public string[] Cells =>
        [
            Text.Number(Result.Run.Frequency.Megahertz, "G9"), Text.Of($"{Solved.Tag}"), Text.Of($"{Solved.Segment}"),
            Text.Estimated(Limit.Impedance, Limit.ErrorEstimate), Percent(Distance), Text.Decibels(LimitGainDbi),
            Text.Decibels(ExcessDb),
        ];
    }
}
