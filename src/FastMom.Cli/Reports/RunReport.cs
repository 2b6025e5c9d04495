using FastMom.Cli.Commands;
using FastMom.Cli.Terminal;
using FastMom.Formats;

namespace FastMom.Cli.Reports;

/// <summary>
/// The page of a solved deck: a section for each model, whose runs differ only in frequency or in a plane wave's direction.
/// </summary>
internal sealed class RunReport(Deck deck, double referenceImpedance) : IRunWriter
{
    private const int MostModels = 12;
    private const int MostRows = 500;
    private const int LongestTitle = 120;

    /// <summary>Those that are shown, and then the last of the others.</summary>
    private List<Model> models = [];
    private readonly List<SolveCost> costs = [];
    private int modelCount;

    public void Add(RunResult result)
    {
        Antenna antenna = result.Run.Antenna;
        antenna = antenna.Sources is [PlaneWave wave] ? antenna with { Sources = [wave with { Theta = 0, Phi = 0 }] } : antenna;
        Model? model = models.Find(known => known.Method == result.Run.Method && known.Undirected.Equals(antenna));
        if (model is null)
        {
            models = [.. models.Take(MostModels)];
            models.Add(model = new(antenna, result.Run.Method));
            modelCount++;
        }

        // Only the run that is drawn keeps its currents: the best match, at the lowest such frequency, or the strongest response.
        var point = new RunPoint(result);
        (double, double) rank = point.Sources.IsEmpty ? (-point.LargestCurrent, 0) : (point.Sources[0].Swr(referenceImpedance), point.Megahertz);
        if (model.Best is null || rank.CompareTo(model.Best.Rank) < 0)
        {
            model.Best = new(rank, point, result.Solution, result.Run.Cliff, result.Fields.Peak);
        }

        model.Points.Add(point);
        model.Numbers.Add(result.Number);
        costs.Add(result.Solution.Cost);
    }

    public Page Draw(string deckName, IEnumerable<Warning> warnings, SecondOpinion? opinion)
    {
        string? title = deck.Comments.FirstOrDefault(comment => comment.Any(char.IsLetter));
        string about = modelCount == 1 ? Describe(models[0]) : Text.Of($"{modelCount} models, {costs.Count} runs");
        Page page = title is null
            ? new(deckName, about)
            : new(title.Length > LongestTitle ? title[..LongestTitle] + "…" : title, $"{deckName} · {about}");
        page.Warnings(deck.Warnings.Concat(warnings).Concat((opinion?.Remarks() ?? []).Select(remark => new Warning("converged", remark))));
        if (modelCount > MostModels)
        {
            page.Paragraph(Text.Of($"Only the first {MostModels} models are shown. The CSV files and the JSON hold them all."));
        }

        foreach ((int index, Model model) in models.Take(MostModels).Index())
        {
            if (modelCount > 1)
            {
                page.Heading(Text.Of($"Model {index + 1}, from run {model.Numbers[0]}"));
                page.Paragraph(Describe(model));
            }

            if (model.Points[0].Sources.IsEmpty)
            {
                AddReceiver(page, model);
            }
            else
            {
                AddTransmitter(page, model, [.. (opinion?.Rows ?? []).Where(row => model.Numbers.Contains(row.Result.Number))]);
            }
        }

        AddCost(page);
        if (!deck.Comments.IsEmpty)
        {
            page.Verbatim("The deck's comments", writer => writer.Write(string.Join('\n', deck.Comments)), deck.Comments.Length <= 25);
        }

        return page;
    }

    private void AddCost(Page page) => page.Table(
        "Cost",
        ["solutions", "most unknowns", "fill, summed over solutions", "solve, likewise", "adds and multiplies"],
        [[
            Text.Of($"{costs.Count}"), Text.Of($"{costs.Max(cost => cost.Unknowns)}"),
            Text.Time(new(costs.Sum(cost => cost.FillTime.Ticks))), Text.Time(new(costs.Sum(cost => cost.SolveTime.Ticks))),
            costs[0].Operations is null
                ? "not counted"
                : OperationText.Count(costs.Sum(cost => cost.Operations?.AdditionsAndMultiplications)),
        ]]);

    private static string Describe(Model model)
    {
        Solution first = model.Best!.Solution;
        double[] frequencies = [.. model.Points.Select(run => run.Megahertz).Distinct().Order()];
        string band = frequencies is [double only]
            ? Text.Of($"{only:G9} MHz")
            : Text.Of($"{frequencies.Length} frequencies from {frequencies[0]:G9} to {frequencies[^1]:G9} MHz");
        return Text.Of($"{first.Mesh.Segments.Length} segments · {band} · {first.Antenna.Ground.Description} · {RunSummary.Name(first)}");
    }

    private void AddTransmitter(Page page, Model model, SecondOpinion.Comparison[] converged)
    {
        RunPoint[] sweep = [.. model.Points.DistinctBy(run => run.Megahertz).OrderBy(run => run.Megahertz)];
        Drawn best = model.Best!;
        (Solution solution, PortResult source) = (best.Solution, best.Solution.Sources[0]);
        Pattern peak = best.Peak ?? solution.Peak(best.Cliff);
        SecondOpinion.Comparison? limit = Array.Find(converged, row => row.Solved == source);
        page.Facts(
        [
            (sweep.Length > 1 ? "Best match, shown below" : "Frequency", Text.Of($"{solution.Frequency.Megahertz:G7} MHz")),
            (solution.Sources.Length > 1 ? Text.Of($"Impedance at segment {source.Segment}") : "Impedance",
                Ohms(source) + " Ω"),
            ("Converged impedance", limit is null ? null : Ohms(limit.Limit) + " Ω"),
            (Text.Of($"SWR on {referenceImpedance:G6} Ω"), SolutionFigures.Swr(source.Swr(referenceImpedance))),
            .. SolutionFigures.RadiationFacts(peak),
            ("Converged peak gain", SolutionFigures.Decibels(limit?.LimitGainDbi, "dBi")),
            (solution.Antenna.Ground.HasSoil ? "Efficiency before ground loss" : "Efficiency", Percent(solution.Power.Efficiency)),
            ("Share of the input that the soil takes", Percent(solution.Power.SoilLoss / solution.Power.Input)),
            ("Power balance", solution.Power.Balance is double balance ? Text.Of($"{balance:0.000}") : null),
        ]);
        var figures = new SolutionFigures(solution);
        page.Figures(
        [
            figures.Geometry(), .. Patterns(figures, peak, best), .. SweepFigures.OfSources(sweep, referenceImpedance),
            .. sweep.Length > 1 ? [SweepFigures.Gain(sweep)] : Array.Empty<Figure>(), .. figures.Currents(),
        ]);
        if (converged.Length > 0)
        {
            string[] columns = ["MHz", "tag", "segment", "impedance (Ω)", "the result is off by", "peak gain (dBi)", "off by (dB)"];
            AddTable(page, "Converged values", columns, [.. converged], row => row.Cells);
        }

        AddTable(
            page,
            "Sources",
            ["MHz", "tag", "segment", "impedance (Ω)", "SWR", "power (W)", "peak gain (dBi)", "front to back (dB)", "front to rear (dB)",
                "efficiency", "power balance"],
            [.. sweep.SelectMany(run => run.Sources.Select(port => (Run: run, Port: port)))],
            row =>
            [
                Text.Of($"{row.Run.Megahertz:G9}"), Text.Of($"{row.Port.Tag}"), Text.Of($"{row.Port.Segment}"),
                Ohms(row.Port), SolutionFigures.Swr(row.Port.Swr(referenceImpedance)),
                Text.Number(row.Port.Power, "G4"),
                SolutionFigures.Decibels(row.Run.PeakDbi, "") ?? "-",
                SolutionFigures.Decibels(row.Run.FrontToBackDb, "") ?? "-",
                SolutionFigures.Decibels(row.Run.FrontToRearDb, "") ?? "-",
                Percent(row.Run.Power.Efficiency) ?? "-", Text.Number(row.Run.Power.Balance, "0.000"),
            ]);
    }

    private static void AddReceiver(Page page, Model model)
    {
        Drawn drawn = model.Best!;
        RunPoint best = drawn.Point;
        Pattern peak = drawn.Solution.Peak(drawn.Cliff);
        (string unit, double amperes) = GeometryView.UnitFor(best.LargestCurrent);
        page.Facts(
        [
            (model.Points.Count > 1 ? "Strongest response, shown below" : "Frequency", Text.Of($"{best.Megahertz:G7} MHz")),
            ("Wave from θ, φ", best.Wave is not { } wave ? null : Text.Of($"{wave.Theta:G6}°, {wave.Phi:G6}°")),
            ("Largest current", Text.Of($"{best.LargestCurrent / amperes:G4} {unit}")),
            ("Backscatter", SolutionFigures.Decibels(best.Backscatter, "dB λ²")),
            .. SolutionFigures.RadiationFacts(peak),
        ]);
        var figures = new SolutionFigures(drawn.Solution);
        page.Figures([figures.Geometry(), .. Patterns(figures, peak, drawn), .. SweepFigures.OfReception(model.Points, best),
            .. figures.Currents()]);
        string[] columns = ["MHz", "incident θ (°)", "φ (°)", "largest current (A)", "power in loads and networks (W)", "backscatter (dB λ²)"];
        AddTable(page, "Reception", columns, model.Points, run =>
        [
            Text.Of($"{run.Megahertz:G9}"), Text.Number(run.Wave?.Theta),
            Text.Number(run.Wave?.Phi),
            Text.Number(run.LargestCurrent, "G5"), Text.Number(run.Power.Absorbed, "G5"),
            SolutionFigures.Decibels(run.Backscatter, "") ?? "-",
        ]);
    }

    /// <summary>A cliff belongs to an RP card and not to the model, so the cuts are shown without it too.</summary>
    private static Figure[] Patterns(SolutionFigures figures, Pattern peak, Drawn shown) => shown.Cliff == Cliff.None
        ? figures.Patterns(peak)
        : [.. figures.Patterns(peak, "With the cliff."), .. figures.Patterns(shown.Solution.Peak(), "Without the cliff.")];

    private static string Ohms(PortResult source) =>
        source.ErrorEstimate is null ? SolutionFigures.Ohms(source.Impedance) : Text.Estimated(source.Impedance, source.ErrorEstimate);

    private static void AddTable<TRow>(Page page, string heading, string[] columns, List<TRow> rows, Func<TRow, string[]> cells)
    {
        int shown = Math.Min(rows.Count, MostRows);
        page.Table(
            shown < rows.Count ? Text.Of($"{heading}: {shown} rows spread over all {rows.Count}") : heading,
            columns,
            [.. Enumerable.Range(0, shown).Select(row => cells(rows[(int)((long)row * (rows.Count - 1) / Math.Max(1, shown - 1))]))]);
    }

    private static string? Percent(double? share) => share is null ? null : Text.Of($"{100 * share:0.0} %");

    private sealed record Drawn((double, double) Rank, RunPoint Point, Solution Solution, Cliff Cliff, Pattern? Peak);

    private sealed record Model(Antenna Undirected, Method Method)
    {
        public List<RunPoint> Points { get; } = [];

        public List<int> Numbers { get; } = [];

        public Drawn? Best { get; set; }
    }
}
