namespace FastMom.Cli.Terminal;

/// <summary>A comparison of the two equations on a structure, as tables.</summary>
internal static class StructureComparisonText
{
    public static void Write(TextWriter writer, string? heading, StructureComparison comparison)
    {
        writer.Write(heading is null ? "" : heading + "\n\n");
        foreach ((ConvergenceStudy study, EquationCost entry) in comparison.Studies.Zip(comparison.AtEqualSize))
        {
            string remark = study.ErrorEstimate is null ? "  (no error estimate)" : "";
            writer.WriteLine($"{ConvergenceText.Name(entry.Formulation),-16}{ConvergenceText.Impedance(study)}{remark}");
        }

        if (comparison.Studies[0].Nec2Impedance is Complex nec2)
        {
            writer.WriteLine($"NEC-2's method  {Text.Complex(nec2)} Ω");
        }

        WriteTable(writer, "At equal N: one mesh, on which Hallén has two more unknowns for each straight run", comparison.AtEqualSize);
        if (!comparison.AtEqualAccuracy.IsEmpty)
        {
            WriteTable(writer, Text.Of($"At equal accuracy: the coarsest mesh within {comparison.Tolerance:0.##e0} of |Z|"),
                comparison.AtEqualAccuracy);
        }

        writer.WriteLine($"\nOperations are adds and multiplies.\n{OperationText.Rule}");
    }

    private static void WriteTable(TextWriter writer, string heading, ImmutableArray<EquationCost> pair)
    {
        writer.WriteLine($"\n{heading}\n");
        string[] names = [.. pair.Select(entry => ConvergenceText.Name(entry.Formulation))];
        var table = new TextTable("", names[0], names[1], "ratio") { TextColumns = 1 };
        table.Add("impedance (Ω)", Text.Complex(pair[0].Impedance), Text.Complex(pair[1].Impedance), "");
        Row("error / |Z|", entry => entry.Error, error => Text.Number(error, "0.0e0"));
        Row("unknowns", entry => entry.Cost.Unknowns, unknowns => Text.Number(unknowns, "0"));
        Row("operations of the fill", entry => entry.Cost.FillOperations?.AdditionsAndMultiplications, OperationText.Count);
        Row("operations of the solve", entry => entry.Cost.SolveOperations?.AdditionsAndMultiplications, OperationText.Count);
        Row("operations in all", entry => entry.Cost.Operations?.AdditionsAndMultiplications, OperationText.Count);
        Row("sines and cosines", entry => entry.Cost.Operations?.Sines, OperationText.Count);
        Row("time, simd", entry => entry.Cost.Time.TotalSeconds, Seconds);
        Row("time, serial", entry => entry.SerialCost?.Time.TotalSeconds, Seconds);
        table.WriteTo(writer);

        void Row(string name, Func<EquationCost, double?> value, Func<double?, string> show) =>
            table.Add(name, show(value(pair[0])), show(value(pair[1])), Text.Number(value(pair[0]) / value(pair[1]), "F2"));

        static string Seconds(double? seconds) => seconds is double known ? Text.Time(TimeSpan.FromSeconds(known)) : "-";
    }
}
