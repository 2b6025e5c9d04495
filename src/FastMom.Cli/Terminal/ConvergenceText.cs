namespace FastMom.Cli.Terminal;

/// <summary>A convergence study as a table of levels and a conclusion.</summary>
internal static class ConvergenceText
{
    public static string Verdict(ConvergenceStatus status) => status switch
    {
        ConvergenceStatus.Converged => "converged",
        ConvergenceStatus.Diverges => "the scheme diverges",
        ConvergenceStatus.Cancelled => "the study was cancelled",
        _ => "the tolerance was not reached",
    };

    /// <summary>Of the equation of a dipole or of a structure.</summary>
    public static string Name(Enum equation) => equation is DipoleEquation.Hallen or Formulation.Hallen ? "Hallén" : "Pocklington";

    public static string Impedance(ConvergenceStudy study) => $"{Text.Estimated(study.Impedance, study.ErrorEstimate)} Ω";

    public static string Curves(bool areTrue) => areTrue ? "the true arcs and helices" : "the polygons of their segments";

    public static void Write(TextWriter writer, string? heading, ConvergenceStudy study)
    {
        writer.Write(heading is null ? "" : heading + "\n\n");
        bool hasGain = study.Levels.Any(level => level.PeakGain is not null), counted = study.Operations is not null;
        string[] Row(string[] first, string gain, string time, string operations) =>
            [.. first, .. hasGain ? [gain] : Array.Empty<string>(), time, .. counted ? [operations] : Array.Empty<string>()];

        var table = new TextTable(
            Row(["segments", "unknowns", "impedance (Ω)", "change (Ω)", "estimate (Ω)"], "gain (dBi)", "time", "adds + multiplies"));
        string format = study.Tolerance < 1e-6 ? "F8" : "F6";
        foreach (ConvergenceLevel level in study.Levels)
        {
            table.Add(Row(
                [
                    Text.Number(level.Segments, "0"), Text.Number(level.Cost.Unknowns, "0"), Text.Complex(level.Impedance, format),
                    Text.Number(level.Change, "0.0e0"), Text.Number(level.ErrorEstimate, "0.0e0"),
                ],
                Text.Number(level.PeakGain, "F4"), Text.Time(level.Cost.Time),
                OperationText.Count(level.Cost.Operations?.AdditionsAndMultiplications)));
        }

        table.WriteTo(writer);
        writer.WriteLine();
        if (study.Levels[^1].Cost.Solver is { Residual: not null } solver)
        {
            writer.WriteLine($"Solver          {SolverText.Of(solver)}");
        }

        if (study.Status != ConvergenceStatus.Diverges)
        {
            string relative = study.ErrorEstimate is double error
                ? Text.Of($"{error / study.Impedance.Magnitude:0.0e0} of |Z|")
                : "no error estimate";
            writer.WriteLine($"Impedance       {Impedance(study)}  ({relative})");
            foreach (PortResult source in study.Sources.Skip(1))
            {
                writer.WriteLine(Text.Of($"  segment {source.Segment,-5} {Text.Estimated(source.Impedance, source.ErrorEstimate)} Ω"));
            }

            writer.WriteLine($"Observed order  {Text.Number(study.ObservedOrder, "F2")}");
        }

        if (study.PeakGain is not null)
        {
            string spread = study.PeakGainErrorEstimate is null ? "" : $" ± {Text.Number(study.PeakGainErrorEstimate, "G2")}";
            writer.WriteLine($"Peak gain       {Text.Number(study.PeakGain, "F4")}{spread} dBi");
        }

        if (study.Nec2Impedance is Complex nec2)
        {
            writer.WriteLine($"NEC-2's method  {Text.Complex(nec2)} Ω  ({Text.Number((nec2 - study.Impedance).Magnitude, "G3")} Ω away)");
        }

        if (study.TrueCurves is bool areTrue)
        {
            writer.WriteLine($"Curves          {Curves(areTrue)}");
        }

        string cost = counted ? $" and {OperationText.Count(study.Operations?.AdditionsAndMultiplications)} adds and multiplies" : "";
        writer.WriteLine($"Status          {Verdict(study.Status)}, after {Text.Time(study.Time)}{cost}");
    }
}
