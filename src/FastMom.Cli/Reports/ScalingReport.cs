using FastMom.Cli.Scaling;
using FastMom.Cli.Terminal;

namespace FastMom.Cli.Reports;

/// <summary>The page of "fastmom bench".</summary>
internal static class ScalingReport
{
    public static Page Of(ScalingResult result, IEnumerable<Warning> warnings)
    {
        var page = new Page("Parallel scaling", ScalingFormats.Machine(result));
        page.Warnings(warnings);
        ScalingRow quickest = result.Rows.MaxBy(row => row.NominalGigaflops)!;
        double? overBaseline = result.Rows.Where(row => row.Stage == Stage.Total).Max(row => row.OverBaseline);
        page.Facts(
            ("FMA peak: double, single", Text.Of($"{result.Peaks[^1].Double / 1e9:0}, {result.Peaks[^1].Single / 1e9:0} GFlop/s")),
            ($"Quickest LU, in {quickest.Precision} precision",
                Text.Of($"{quickest.Gigaflops:0.0} GFlop/s, {100 * quickest.PeakShare:0} % of its peak")),
            ("Best whole solve over the baseline", overBaseline is null ? null : Text.Of($"{overBaseline:0.0}×")));

        int[] counts = result.Plan.Threads;
        var threads = new Axis("threads") { IsLogarithmic = counts[^1] > 8, Ticks = [.. counts.Select(count => (double)count)] };
        foreach (var part in result.Rows.Where(row => row.Engine == Engine.Simd)
            .GroupBy(row => (row.Kind, Size: row.Kind == ScalingKind.Strong ? row.Unknowns : 0)))
        {
            bool isStrong = part.Key.Kind == ScalingKind.Strong;
            page.Heading(isStrong
                ? Text.Of($"Strong scaling at {part.Key.Size} unknowns")
                : Text.Of($"Weak scaling from {result.Plan.Sizes[0]} unknowns"));
            Curve ideal = new("ideal", Curve.Guide, [.. counts.Select(count => ((double)count, (double)count))]) { IsDashed = true };
            Axis speedUp = threads.IsLogarithmic ? new("over one thread") { IsLogarithmic = true } : new("over one thread") { Low = 0 };
            page.Figures(new[]
            {
                Chart.Of(isStrong ? "Speed-up" : "Scaled speed-up", threads, speedUp, [.. Curves(part, row => row.SpeedUp), ideal]),
                Chart.Of("Efficiency", threads, new("%") { Low = 0 }, Curves(part, row => 100 * row.Efficiency)),
                Chart.Of("Share of the FMA peak", threads, new("%") { Low = 0 }, Curves(part, row => 100 * row.PeakShare),
                    "Operations done, against the peak in their precision."),
                Chart.Of("Time", threads, new("seconds") { IsLogarithmic = true },
                    [.. Curves(part, row => row.Time.Median), .. Spreads(part)], "Bars span the repeats."),
                counts.Length > 1
                    ? Chart.Of("Serial fraction", threads, new("share of the work"), Curves(part, row => row.SerialFraction))
                    : null,
                isStrong && part.First().OverBaseline is not null
                    ? Chart.Of(
                        "Speed-up over the serial baseline", threads, new("times") { Low = 0 }, Curves(part, row => row.OverBaseline))
                    : null,
            }.OfType<Figure>());
        }

        page.Verbatim("Tables", writer => ScalingFormats.WriteText(writer, result));
        return page;
    }

    private static IEnumerable<Curve> Curves(IEnumerable<ScalingRow> rows, Func<ScalingRow, double?> value) =>
        from series in Stages(rows)
        let precision = series.Any(row => row.IsSingle) ? " in single" : ""
        let name = $"{ConvergenceText.Name(series[0].Equation)} {ScalingFormats.Name(series[0].Stage)}{precision}"
        select new Curve(name, Colour(series), [.. series.Select(row => ((double)row.Threads, value(row) ?? double.NaN))])
        {
            HasDots = true,
            IsDashed = series[0].Equation == DipoleEquation.Hallen,
        };

    private static IEnumerable<Curve> Spreads(IEnumerable<ScalingRow> rows) => Stages(rows).Select(series => new Curve(
        "", Colour(series), [.. series.SelectMany(
            row => new (double, double)[] { (row.Threads, row.Time.Least), (row.Threads, row.Time.Most), (row.Threads, double.NaN) })]));

    private static IEnumerable<ScalingRow[]> Stages(IEnumerable<ScalingRow> rows) =>
        rows.Where(row => row.Stage != Stage.Total).GroupBy(row => (row.Equation, row.Stage, row.ForcesDouble))
            .Select(series => series.ToArray());

    private static int Colour(ScalingRow[] series) => series[0].Stage == Stage.Fill ? 0 : series.Any(row => row.IsSingle) ? 2 : 1;
}
