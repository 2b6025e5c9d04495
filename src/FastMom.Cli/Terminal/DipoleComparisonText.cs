using FastMom.Formats;

namespace FastMom.Cli.Terminal;

/// <summary>The comparison of both equations and engines on a dipole, as five tables.</summary>
internal static class DipoleComparisonText
{
    public static void Write(TextWriter writer, DipoleComparison comparison)
    {
        WriteTable1(writer, comparison.Table1);
        WriteCounts(writer, comparison.Counts);
        WriteStudies(writer, comparison);
        WriteRaces(writer, comparison);
        if (!comparison.Accuracies.IsEmpty)
        {
            WriteAccuracies(writer, comparison.Accuracies);
        }
    }

    private static void WriteTable1(TextWriter writer, ImmutableArray<PaperRow> rows)
    {
        writer.WriteLine("1. The paper's impedances (Witenberg and Walkowiak, Table 1)");
        writer.WriteLine($"The dipole: {DipoleText.Describe(DipoleComparison.PaperDipole with { Feed = DipoleFeed.Frill })}.");
        writer.WriteLine("The scheme: pulses, point matching and the reduced kernel. It drifts with N and has no limit.\n");
        var table = new TextTable("N", "paper (Ω)", "Pocklington (Ω)", "off the paper", "Hallén (Ω)");
        foreach (PaperRow row in rows)
        {
            table.Add(
                Text.Number(row.Segments), Text.Complex(row.Paper, "F1"), Text.Complex(row.Ours.Pocklington, "F2"),
                Text.Of($"{100 * (row.Ours.Pocklington / row.Paper - 1).Magnitude:F2} %"), Text.Complex(row.Ours.Hallen, "F2"));
        }

        table.WriteTo(writer);
    }

    private static void WriteCounts(TextWriter writer, ByEquation<SchemeCounts> counts)
    {
        writer.WriteLine(Text.Of($"\n2. Operations of that scheme at N = {counts.Hallen.Solve.Unknowns}, beside the paper's Table 2"));
        writer.WriteLine(OperationText.Rule);
        writer.WriteLine("The paper states no rule, so its figures cannot be matched exactly.\n");
        var table = new TextTable(["per", "equation", .. OperationText.Headings, "Pocklington / Hallén"]) { TextColumns = 2 };
        Add("segment, in the paper", counts.Select(count => count.Paper), known: 3);
        Add("kernel evaluation", counts.Select(count => count.PerKernel));
        Add("matrix entry", counts.Select(count => count.PerEntry));
        Add("solve: fill and LU", counts.Select(count => count.Solve.Operations!.Value));
        table.WriteTo(writer);

        void Add(string unit, ByEquation<OperationCounts> row, int known = int.MaxValue)
        {
            ByEquation<string[]> cells =
                row.Select(value => OperationText.Cells(value).Select((cell, i) => i < known ? cell : "-").ToArray());
            double ratio = row.Pocklington.AdditionsAndMultiplications / row.Hallen.AdditionsAndMultiplications;
            table.Add([unit, "Pocklington", .. cells.Pocklington, Text.Number(ratio, "F2")]);
            table.Add(["", "Hallén", .. cells.Hallen, ""]);
        }
    }

    private static void WriteStudies(TextWriter writer, DipoleComparison comparison)
    {
        writer.WriteLine("\n3. The converged impedance");
        writer.WriteLine($"The dipole: {DipoleText.Describe(comparison.Dipole)}.");
        writer.WriteLine("The scheme: triangles and the exact kernel; Galerkin testing for Pocklington, point matching for Hallén.\n");
        var table = new TextTable("equation", "impedance", "finest graded N", "observed order") { TextColumns = 1 };
        foreach ((DipoleEquation equation, ConvergenceStudy study) in comparison.Studies.Both)
        {
            table.Add(
                ConvergenceText.Name(equation), ConvergenceText.Impedance(study), Text.Number(study.Levels[^1].Segments),
                Text.Number(study.ObservedOrder, "F2"));
        }

        table.WriteTo(writer);
        double difference = (comparison.Studies.Pocklington.Impedance - comparison.Studies.Hallen.Impedance).Magnitude;
        writer.WriteLine(Text.Of($"\nThe two equations differ by {difference:0.0e0} Ω."));
    }

    private static void WriteRaces(TextWriter writer, DipoleComparison comparison)
    {
        writer.WriteLine(
            Text.Of($"\n4. The serial baseline against SIMD on {comparison.Threads} thread{(comparison.Threads == 1 ? "" : "s")}"));
        writer.WriteLine("Both integrate all N² entries of a uniform mesh and factor them by LU. The quickest of repeated runs counts.\n");
        var table =
            new TextTable("scheme", "equation", "N", "impedance (Ω)", "serial fill", "serial LU", "SIMD fill", "SIMD LU", "speed-up")
            {
                TextColumns = 2,
            };
        EngineRace[] races = [.. comparison.Races.SelectMany(race => race.Both.Select(pair => pair.Value))];
        foreach (EngineRace race in races)
        {
            (SolveCost serial, SolveCost simd, DipoleScheme scheme) = (race.Serial.Cost, race.Simd.Cost, race.Simd.Scheme);
            table.Add(
                scheme.IsHallen ? "" : scheme.IsExact ? "converging" : "paper's", ConvergenceText.Name(scheme.Equation),
                Text.Number(race.Simd.Segments),
                Text.Complex(race.Simd.Impedance, "F2"), Text.Time(serial.FillTime), Text.Time(serial.SolveTime), Text.Time(simd.FillTime),
                Text.Time(simd.SolveTime), Text.Of($"{race.SpeedUp:F1}×"));
        }

        table.WriteTo(writer);
        writer.WriteLine(Text.Of($"\nThe engines differ by at most {races.Max(race => race.Difference):0.0e0} of |Z|."));
    }

    private static void WriteAccuracies(TextWriter writer, ImmutableArray<EqualAccuracy> rows)
    {
        writer.WriteLine("\n5. The cost at equal accuracy");
        writer.WriteLine(
            "One solve on the coarsest mesh whose error stays within a share of the converged |Z|; P is Pocklington, H is Hallén.");
        writer.WriteLine("Operations are adds and multiplies. Graded meshes are dense; large uniform ones use FFTs and GMRES.\n");
        var table = new TextTable("mesh", "error", "N: P", "H", "operations: P", "H", "P / H", "time: P", "H", "P / H") { TextColumns = 2 };
        var ratios = new List<(DipoleSpacing Spacing, double Operations, double Time)>();
        foreach (EqualAccuracy row in rows)
        {
            ByEquation<double?> operations = row.Meshes.Select(mesh => mesh?.Cost.Operations?.AdditionsAndMultiplications);
            ByEquation<string> times = row.Meshes.Select(mesh => mesh is null ? "-" : Text.Time(mesh.Cost.Time));
            double? operationRatio = operations.Pocklington / operations.Hallen, timeRatio =
                row.Meshes.Pocklington?.Cost.Time / row.Meshes.Hallen?.Cost.Time;
            table.Add(
                row.Spacing.Word(), Text.Number(row.Target, "0e0"), Text.Number(row.Meshes.Pocklington?.Segments),
                Text.Number(row.Meshes.Hallen?.Segments),
                OperationText.Count(operations.Pocklington), OperationText.Count(operations.Hallen), Text.Number(operationRatio, "F2"),
                times.Pocklington, times.Hallen, Text.Number(timeRatio, "F2"));
            if (operationRatio is double inOperations && timeRatio is double inTime)
            {
                ratios.Add((row.Spacing, inOperations, inTime));
            }
        }

        table.WriteTo(writer);
        writer.WriteLine(ratios.Count < rows.Length ? "A dash stands for a mesh finer than the comparison tries.\n" : "");
        foreach (var mesh in ratios.GroupBy(ratio => ratio.Spacing))
        {
            writer.WriteLine($"On a {mesh.Key.Word()} mesh, in operations: {Verdict([.. mesh.Select(ratio => ratio.Operations)])}.");
            writer.WriteLine($"On a {mesh.Key.Word()} mesh, in time: {Verdict([.. mesh.Select(ratio => ratio.Time)])}.");
        }
    }

    private static string Verdict(double[] ratios) => (ratios.Min(), ratios.Max()) switch
    {
        ( > 1 and var least, var most) => Text.Of($"Hallén's equation is cheaper, by a factor of {least:F2} to {most:F2}"),
        (var least, < 1 and var most) => Text.Of($"Pocklington's equation is cheaper, by a factor of {1 / most:F2} to {1 / least:F2}"),
        var (least, most) => Text.Of($"neither is always cheaper; Pocklington's equation costs {least:F2} to {most:F2} times Hallén's"),
    };
}
