using FastMom.Formats;

namespace FastMom.Cli.Terminal;

/// <summary>A dipole and its solution as text.</summary>
internal static class DipoleText
{
    public static string Describe(Dipole dipole)
    {
        string feed = dipole.Feed switch
        {
            DipoleFeed.Gap => Text.Of($"a gap of {dipole.FeedWidth:G6} λ"),
            DipoleFeed.Delta => "a delta gap",
            _ => "a magnetic frill",
        };
        string place = dipole.FeedOffset == 0 ? "at the centre" : Text.Of($"{dipole.FeedOffset} λ from the centre");
        return Text.Of($"length {dipole.Length} λ, radius {dipole.Radius} λ, {feed} {place}");
    }

    public static string Heading(Dipole dipole, DipoleScheme scheme) =>
        $"Dipole          {Describe(dipole)}\n"
        + $"Scheme          {ConvergenceText.Name(scheme.Equation)}, {scheme.Basis.Word()}s, "
        + $"{(scheme.IsGalerkin ? "Galerkin testing" : "point matching")}, "
        + $"{scheme.Kernel.Word()} kernel, {scheme.Spacing?.Word()} mesh";

    public static void Write(TextWriter writer, DipoleSolution solution, int points)
    {
        SolveCost cost = solution.Cost;
        string solver = solution.Scheme.Matrix switch
        {
            DipoleMatrix.Toeplitz => Text.Of($"Toeplitz, {solution.Iterations} iterations of GMRES"),
            DipoleMatrix.Compressed => SolverText.Of(cost.Solver!),
            _ => "dense LU",
        };
        writer.WriteLine(Heading(solution.Dipole, solution.Scheme));
        writer.WriteLine(Text.Of($"Matrix          {solution.Segments} segments, {cost.Unknowns} unknowns, {solver}"));
        writer.WriteLine($"Time            {Text.Time(cost.FillTime)} to fill, {Text.Time(cost.SolveTime)} to solve\n");
        writer.WriteLine($"Impedance       {Text.Complex(solution.Impedance)} Ω on this mesh; 'fastmom converge' estimates the error");
        writer.WriteLine($"Input current   {Text.Complex(1000 * solution.InputCurrent)} mA for 1 V");

        if (cost is { FillOperations: { } fill, SolveOperations: { } solve })
        {
            double entries = solution.Scheme.Matrix != DipoleMatrix.Toeplitz ? (double)cost.Unknowns * cost.Unknowns : cost.Unknowns;
            var counts = new TextTable(["operations", .. OperationText.Headings]) { TextColumns = 1 };
            counts.Add(["per entry", .. OperationText.Cells(fill * (1 / entries))]);
            counts.Add(["fill", .. OperationText.Cells(fill)]);
            counts.Add(["solve", .. OperationText.Cells(solve)]);
            counts.Add(["total", .. OperationText.Cells(fill + solve)]);
            writer.WriteLine();
            counts.WriteTo(writer);
            writer.WriteLine(OperationText.Rule);
        }

        if (points > 0)
        {
            var table = new TextTable("z (λ)", "real (mA)", "imaginary (mA)", "magnitude (mA)", "phase (°)");
            foreach ((double position, Complex current) in solution.Samples(points))
            {
                table.Add(
                    Text.Number(position, "G7"), Text.Number(1000 * current.Real), Text.Number(1000 * current.Imaginary),
                    Text.Number(1000 * current.Magnitude), Text.Number(current == 0 ? null : double.RadiansToDegrees(current.Phase), "F2"));
            }

            writer.WriteLine();
            table.WriteTo(writer);
        }
    }
}
