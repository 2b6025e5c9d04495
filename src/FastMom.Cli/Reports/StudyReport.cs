using FastMom.Cli.Terminal;
using FastMom.Formats;

namespace FastMom.Cli.Reports;

/// <summary>The pages of a convergence study, and of the comparisons of two.</summary>
internal static class StudyReport
{
    /// <summary>A study keeps no currents, so its coarsest mesh is solved again to draw them, unless that takes long.</summary>
    private const int MostUnknownsDrawn = 4000;

    private static readonly Axis Unknowns = new("unknowns") { IsLogarithmic = true };

    public static Page Of(ConvergenceStudy study, string heading, DeckRun? run, SolverOptions options)
    {
        var page = new Page("Convergence study", heading.ReplaceLineEndings(" · "));
        AddWarnings(page, [study]);
        bool hasLimit = study.Status != ConvergenceStatus.Diverges;
        page.Facts(
            ("Status", ConvergenceText.Verdict(study.Status)),
            (study.ErrorEstimate is null ? "Impedance, with no error estimate" : "Impedance",
                hasLimit ? ConvergenceText.Impedance(study) : null),
            ("Observed order", hasLimit && study.ObservedOrder is not null ? Text.Number(study.ObservedOrder, "F2") : null),
            ("Peak gain", SolutionFigures.Decibels(study.PeakGain, "dBi")),
            ("Curves", study.TrueCurves is bool areTrue ? ConvergenceText.Curves(areTrue) : null),
            ("NEC-2's method", study.Nec2Impedance is Complex nec2 ? SolutionFigures.Ohms(nec2) + " Ω" : null));
        page.Figures([.. Convergence([("", study)]), .. Structure(run, study, options)]);
        page.Verbatim("Levels", writer => ConvergenceText.Write(writer, null, study));
        return page;
    }

    public static Page Of(DipoleComparison comparison)
    {
        Page page = Comparing(
            DipoleText.Describe(comparison.Dipole), comparison.Studies.Pocklington, comparison.Studies.Hallen, out Figure[] convergence);
        Curve[] paper =
        [
            Table1("the paper", 2, row => row.Paper), Table1("Pocklington", 0, row => row.Ours.Pocklington),
            Table1("Hallén", 1, row => row.Ours.Hallen),
        ];
        page.Figures(
        [
            .. convergence,
            .. comparison.Accuracies.IsEmpty ? [] : new[]
            {
                AtEqualAccuracy(comparison, "Operations at equal accuracy", "adds and multiplies",
                    cost => cost.Operations?.AdditionsAndMultiplications),
                AtEqualAccuracy(comparison, "Time at equal accuracy", "seconds", cost => cost.Time.TotalSeconds),
            },
            Chart.Of("The paper's Table 1", new("resistance (Ω)"), new("reactance (Ω)"), paper,
                "The paper's own dipole and scheme, which drifts as N grows."),
        ]);
        page.Verbatim("Tables", writer => DipoleComparisonText.Write(writer, comparison));
        return page;

        Curve Table1(string name, int colour, Func<PaperRow, Complex> ohms) =>
            new(name, colour, [.. comparison.Table1.Select(row => (ohms(row).Real, ohms(row).Imaginary))]) { HasDots = true };
    }

    public static Page Of(StructureComparison comparison, string heading, DeckRun run, SolverOptions options)
    {
        Page page = Comparing(heading, comparison.Studies[0], comparison.Studies[1], out Figure[] convergence);
        Figure time = Chart.Of(
            "Time of each mesh", Unknowns, new("seconds") { IsLogarithmic = true },
            comparison.Studies.Select(
                (study, index) => Over(study, index == 0 ? "Pocklington" : "Hallén", index, level => level.Cost.Time.TotalSeconds)));
        page.Figures([.. convergence, time, .. Structure(run, comparison.Studies[0], options)]);
        page.Verbatim("Tables", writer => StructureComparisonText.Write(writer, null, comparison));
        return page;
    }

    private static Page Comparing(string subject, ConvergenceStudy pocklington, ConvergenceStudy hallen, out Figure[] convergence)
    {
        var page = new Page("Pocklington's and Hallén's equations", subject);
        AddWarnings(page, [pocklington, hallen]);
        page.Facts(
            ($"Pocklington: {ConvergenceText.Verdict(pocklington.Status)}", ConvergenceText.Impedance(pocklington)),
            ($"Hallén: {ConvergenceText.Verdict(hallen.Status)}", ConvergenceText.Impedance(hallen)),
            ("Difference", Text.Of($"{(pocklington.Impedance - hallen.Impedance).Magnitude:0.0e0} Ω")));
        convergence = Convergence([("Pocklington ", pocklington), ("Hallén ", hallen)]);
        return page;
    }

    private static void AddWarnings(Page page, ConvergenceStudy[] studies) => page.Warnings(studies.SelectMany(study =>
        study.Reason is null
            ? study.Warnings
            : study.Warnings.Insert(0, new("unfinished", $"{ConvergenceText.Verdict(study.Status)}: {study.Reason}"))));

    private static Figure[] Convergence((string Prefix, ConvergenceStudy Study)[] studies)
    {
        ConvergenceStudy first = studies[0].Study;
        int[] sizes = [.. studies.SelectMany(named => named.Study.Levels).Select(level => level.Cost.Unknowns).Order()];
        Curve[] errors =
        [
            .. studies.SelectMany((named, index) => new[]
            {
                Over(named.Study, named.Prefix + "change", index, level => level.Change),
                Over(named.Study, named.Prefix + "error estimate", studies.Length == 1 ? 1 : index,
                    level => level.ErrorEstimate) with { IsDashed = true },
            }),
            Chart.Level("tolerance", sizes[0], sizes[^1], first.Tolerance * first.Impedance.Magnitude),
        ];
        return
        [
            Chart.Of("Convergence", Unknowns, new("ohms") { IsLogarithmic = true }, errors,
                "The change is the distance from the impedance on the mesh before."),
            Part("Resistance", ohms => ohms.Real), Part("Reactance", ohms => ohms.Imaginary),
        ];

        Figure Part(string title, Func<Complex, double> part) => Chart.Of(title, Unknowns, new("ohms"),
        [
            .. studies.Select((named, index) => Over(named.Study, named.Prefix + "on each mesh", index, level => part(level.Impedance))),
            Chart.Level("best value", sizes[0], sizes[^1], first.ErrorEstimate is null ? double.NaN : part(first.Impedance)),
        ]);
    }

    private static Figure AtEqualAccuracy(DipoleComparison comparison, string title, string unit, Func<SolveCost, double?> cost) =>
        Chart.Of(
        title,
        new("error allowed, as a share of |Z|") { IsLogarithmic = true },
        new(unit) { IsLogarithmic = true },
        comparison.Accuracies.GroupBy(row => row.Spacing).SelectMany(rows => Enum.GetValues<DipoleEquation>().Select(equation => new Curve(
            $"{ConvergenceText.Name(equation)}, {rows.Key.Word()}",
            (int)equation,
            [
                .. rows.Select(row =>
                    (row.Target, (equation == DipoleEquation.Hallen ? row.Meshes.Hallen : row.Meshes.Pocklington) is { } mesh
                        ? cost(mesh.Cost) ?? double.NaN
                        : double.NaN)),
            ])
        {
            HasDots = true,
            IsDashed = rows.Key == DipoleSpacing.Uniform,
        })));

    private static Figure[] Structure(DeckRun? run, ConvergenceStudy study, SolverOptions options)
    {
        if (run is null || options.CancellationToken.IsCancellationRequested || study.Levels[0].Cost.Unknowns > MostUnknownsDrawn)
        {
            return [];
        }

        // Only the process that writes the page gets here, so it must solve alone.
        Method coarsest = run.Method with { Formulation = Formulation.Pocklington, Refinement = 0, OwnPortsOnly = true };
        options = options.Alone with { CountOperations = false };
        var figures = new SolutionFigures(Solver.Solve(run.Antenna, run.Frequency, coarsest, options));
        Figure[] drawn = [figures.Geometry(), .. figures.Currents()];
        return [.. drawn.Select(figure => figure with { Note = "By Pocklington's equation on the coarsest mesh. " + figure.Note })];
    }

    private static Curve Over(ConvergenceStudy study, string name, int colour, Func<ConvergenceLevel, double?> value) =>
        new(name, colour, [.. study.Levels.Select(level => ((double)level.Cost.Unknowns, value(level) ?? double.NaN))]) { HasDots = true };
}
