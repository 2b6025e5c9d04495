using System.Text.Json;

namespace FastMom.Formats;

/// <summary>A dipole's results as JSON. Each method writes members into the object that is open.</summary>
internal static class DipoleJson
{
    /// <summary>Equally spaced places from end to end, or the centre alone.</summary>
    public static IEnumerable<(double Position, Complex Current)> Samples(this DipoleSolution solution, int count) =>
        Enumerable.Range(0, count)
        .Select(i => count == 1 ? 0 : solution.Dipole.Length * ((i - ((count - 1) / 2.0)) / (count - 1)))
        .Select(position => (position, solution.CurrentAt(position)));

    public static void WriteDipole(this Utf8JsonWriter writer, Dipole dipole, DipoleScheme? scheme)
    {
        writer.WriteNumber("length", dipole.Length);
        writer.WriteNumber("radius", dipole.Radius);
        writer.WriteString("feed", dipole.Feed.Word());
        writer.WriteReal("gapWidth", dipole.Feed == DipoleFeed.Gap ? dipole.FeedWidth : null);
        writer.WriteNumber("feedOffset", dipole.FeedOffset);
        if (scheme is not null)
        {
            writer.WriteEquation(scheme.Equation);
            writer.WriteString("basis", scheme.Basis.Word());
            writer.WriteString("testing", scheme.Testing?.Word());
            writer.WriteString("kernel", scheme.Kernel.Word());
            writer.WriteString("mesh", scheme.Spacing?.Word());
            writer.WriteString("solver", scheme.Matrix.Word());
        }
    }

    public static void WriteSolution(this Utf8JsonWriter writer, DipoleSolution solution, int points)
    {
        writer.WriteDipole(solution.Dipole, solution.Scheme);
        writer.WriteNumber("segments", solution.Segments);
        writer.WriteComplex("impedance", solution.Impedance);
        writer.WriteComplex("inputCurrent", solution.InputCurrent);
        writer.WriteReal("iterations", solution.Iterations);
        writer.WriteCost("cost", solution.Cost);
        writer.WriteObjects("currents", solution.Samples(points), sample =>
        {
            writer.WriteNumber("position", sample.Position);
            writer.WriteComplex("current", sample.Current);
        });
        writer.WriteWarnings(solution.Warnings);
    }

    public static void WriteComparison(this Utf8JsonWriter writer, DipoleComparison comparison)
    {
        writer.WriteDipole(comparison.Dipole, null);
        writer.WriteNumber("threads", comparison.Threads);
        writer.WriteObjects("table1", comparison.Table1, row =>
        {
            writer.WriteNumber("segments", row.Segments);
            writer.WriteComplex("paper", row.Paper);
            writer.WriteComplex("pocklington", row.Ours.Pocklington);
            writer.WriteComplex("hallen", row.Ours.Hallen);
        });
        writer.WriteObjects("operations", comparison.Counts.Both, pair =>
        {
            writer.WriteEquation(pair.Equation);
            writer.WriteOperations("paper", pair.Value.Paper);
            writer.WriteOperations("perKernelEvaluation", pair.Value.PerKernel);
            writer.WriteOperations("perEntry", pair.Value.PerEntry);
            writer.WriteOperations("perSolve", pair.Value.Solve.Operations);
        });
        writer.WriteObjects("engines", comparison.Races.SelectMany(race => race.Both.Select(pair => pair.Value)), race =>
        {
            writer.WriteDipole(race.Simd.Dipole, race.Simd.Scheme);
            writer.WriteNumber("segments", race.Simd.Segments);
            writer.WriteComplex("impedance", race.Simd.Impedance);
            writer.WriteCost("serial", race.Serial.Cost);
            writer.WriteCost("simd", race.Simd.Cost);
            writer.WriteReal("speedUp", race.SpeedUp);
            writer.WriteReal("relativeDifference", race.Difference);
        });
        writer.WriteStudies(comparison.Studies.Pocklington, comparison.Studies.Hallen);
        writer.WriteObjects("equalAccuracy", comparison.Accuracies.SelectMany(row => row.Meshes.Both, (row, pair) => (row, pair)), item =>
        {
            writer.WriteNumber("target", item.row.Target);
            writer.WriteString("mesh", item.row.Spacing.Word());
            writer.WriteEquation(item.pair.Equation);
            writer.WriteReal("segments", item.pair.Value?.Segments);
            writer.WriteReal("relativeError", item.pair.Value?.Error);
            if (item.pair.Value is { } mesh)
            {
                writer.WriteCost("cost", mesh.Cost);
            }
        });
    }
}
