using System.Text.Json;
using FastMom.Cli.Terminal;
using FastMom.Formats;
using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom.Cli.Scaling;

/// <summary>The measurements as tables, JSON and CSV.</summary>
internal static class ScalingFormats
{
    private static readonly (string Json, string Csv, Func<ScalingRow, string> Of)[] Words =
    [
        ("scaling", "scaling", row => row.Kind.Word()), ("equation", "equation", row => row.Equation.Word()),
        ("stage", "stage", row => row.Stage.Word()), ("engine", "engine", row => row.Engine.Word()),
        ("precisionAsked", "precision_asked", row => row.ForcesDouble ? "double" : "auto"),
        ("precision", "precision", row => row.Precision),
    ];

    private static readonly (string Json, string Csv, Func<ScalingRow, double?> Of)[] Numbers =
    [
        ("unknowns", "unknowns", row => row.Unknowns), ("threads", "threads", row => row.Threads),
        ("seconds", "seconds", row => row.Time.Median), ("leastSeconds", "least_seconds", row => row.Time.Least),
        ("mostSeconds", "most_seconds", row => row.Time.Most), ("spread", "spread", row => row.Time.Spread),
        ("overBaseline", "over_baseline", row => row.OverBaseline), ("speedUp", "speed_up", row => row.SpeedUp),
        ("efficiency", "efficiency", row => row.Efficiency), ("serialFraction", "serial_fraction", row => row.SerialFraction),
        ("gflops", "gflops", row => row.Gigaflops), ("nominalGflops", "nominal_gflops", row => row.NominalGigaflops),
        ("peakShare", "peak_share", row => row.PeakShare),
    ];

    private static int RegisterBits =>
        Lanes.Widest == LaneKind.Vector512 ? 512 : Lanes.Widest == LaneKind.Vector ? 8 * Vector<byte>.Count : 64;

    public static string Machine(ScalingResult result) =>
        Text.Of($"{Environment.ProcessorCount} processors, {RegisterBits}-bit registers")
        + (result.Processes > 1 ? Text.Of($", {result.Processes} ranks with these threads each") : "")
        + Text.Of($"; medians of {result.Plan.Repeats} repeat{(result.Plan.Repeats == 1 ? "" : "s")}");

    public static string Name(Stage stage) => stage == Stage.Lu ? "LU" : stage.Word();

    public static void WriteText(TextWriter writer, ScalingResult result)
    {
        writer.WriteLine(Machine(result) + "\n");
        var peaks = new TextTable("threads", "FMA peak in double (GFlop/s)", "in single");
        Array.ForEach(result.Peaks,
            peak => peaks.Add(Text.Of($"{peak.Threads}"), Text.Number(peak.Double / 1e9, "F1"), Text.Number(peak.Single / 1e9, "F1")));
        peaks.WriteTo(writer);
        foreach (var part in result.Rows.GroupBy(row => (row.Kind, row.Equation, Size: row.Kind == ScalingKind.Strong ? row.Unknowns : 0)))
        {
            writer.WriteLine($"\n{part.Key.Kind} scaling, {ConvergenceText.Name(part.Key.Equation)}'s equation");
            var table = new TextTable(
                "stage", "precision", "unknowns", "threads", "time", "spread", "over baseline", "speed-up", "efficiency", "serial part",
                "GFlop/s", "of peak", "nominal")
            {
                TextColumns = 2,
            };
            foreach (ScalingRow row in part)
            {
                table.Add(
                    Name(row.Stage) + (row.Solver == CompressedSolver.Word ? $", {row.Solver}" : ""), row.Precision, Text.Of($"{row.Unknowns}"),
                    row.Engine == Engine.Serial ? "baseline" : Text.Of($"{row.Threads}"),
                    Text.Time(TimeSpan.FromSeconds(row.Time.Median)), Percent(result.Plan.Repeats > 1 ? row.Time.Spread : null),
                    Text.Number(row.OverBaseline, "F1"), Text.Number(row.SpeedUp, "F2"), Percent(row.Efficiency),
                    Text.Number(row.SerialFraction, "F3"),
                    Text.Number(row.Gigaflops, "F1"), Percent(row.PeakShare), Text.Number(row.NominalGigaflops, "F1"));
            }

            table.WriteTo(writer);
        }

        writer.WriteLine("\nSpeed-up is over the tuned engine on one thread; the baseline is scalar code with an unblocked LU.");
        writer.WriteLine(
            "GFlop/s counts the operations done, and is set against the peak in their precision. Nominal credits an LU with 8n³/3.");
        if (result.Disagreement is double disagreement)
        {
            writer.WriteLine(Text.Of($"The solutions of each dipole agree to {disagreement:0.0e0} of |Z|."));
        }

        static string Percent(double? share) => share is null ? "-" : Text.Of($"{100 * share:0} %");
    }

    public static void WriteJson(Utf8JsonWriter writer, ScalingResult result)
    {
        writer.WriteNumber("processors", Environment.ProcessorCount);
        writer.WriteNumber("registerBits", RegisterBits);
        writer.WriteNumber("ranks", result.Processes);
        writer.WriteNumber("repeats", result.Plan.Repeats);
        writer.WriteReal("disagreement", result.Disagreement);
        writer.WriteObjects("peaks", result.Peaks, peak =>
        {
            writer.WriteNumber("threads", peak.Threads);
            writer.WriteReal("doubleGflops", peak.Double / 1e9);
            writer.WriteReal("singleGflops", peak.Single / 1e9);
        });
        writer.WriteObjects("rows", result.Rows, row =>
        {
            Array.ForEach(Words, column => writer.WriteString(column.Json, column.Of(row)));
            Array.ForEach(Numbers, column => writer.WriteReal(column.Json, column.Of(row)));
            writer.WriteString("solver", row.Solver);
        });
    }

    public static void WriteCsv(Stream stream, ScalingResult result)
    {
        using var csv = new CsvWriter(
            stream, string.Join(',', ["ranks", .. Words.Select(column => column.Csv), .. Numbers.Select(column => column.Csv), "solver"]));
        foreach (ScalingRow row in result.Rows)
        {
            csv.Add(result.Processes);
            Array.ForEach(Words, column => csv.AddText(column.Of(row)));
            csv.Add(Array.ConvertAll(Numbers, column => column.Of(row)));
            csv.AddText(row.Solver);
            csv.EndRow();
        }
    }
}
