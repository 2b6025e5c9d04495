using FastMom.Cli.Commands;
using FastMom.Formats;
using FastMom.Formats.Stored;

namespace FastMom.Cli.Terminal;

/// <summary>What an antenna person looks for first: a table for each model of a deck, with a row for each frequency and source.</summary>
internal sealed class RunSummary(Deck deck, double referenceImpedance) : IRunWriter
{
    private readonly List<Model> models = [];
    private SolveCost? cost;
    private SolverReport? leastAccurate;
    private int interpolated;
    private double interpolationError;

    public void Add(RunResult result)
    {
        Solution solution = result.Solution;
        if (result.Number == 1 || !ReferenceEquals(result.Run.Setting, deck.Runs[result.Number - 2].Setting))
        {
            models.Add(new(
                Text.Of($"{solution.Mesh.Segments.Length} segments, {Name(solution)}. Ground: {solution.Antenna.Ground.Description}"),
                solution.Sources.IsEmpty ? ReceptionTable(solution) : SourceTable(solution.Antenna.IsBuried),
                new("Pattern", "MHz", "Directions", "Largest, dB", "Theta", "Phi", "F/B, dB", "Average gain") { TextColumns = 1 },
                new("Result", "MHz", "Largest") { TextColumns = 1 }));
        }

        if (solution.Sources.IsEmpty)
        {
            AddReception(models[^1].Ports, result);
        }

        AddSources(models[^1].Ports, result);
        AddPatterns(models[^1].Patterns, result);
        AddOtherFields(models[^1].Others, result);
        cost = cost?.Then(solution.Cost) ?? solution.Cost;
        leastAccurate = SolverText.Worst([leastAccurate, solution.Cost.Solver]);
        if (solution.Interpolation is { } fit)
        {
            interpolated++;
            interpolationError = Math.Max(interpolationError, fit.ErrorEstimate);
        }
    }

    public void WriteTo(TextWriter output)
    {
        if (deck.Comments is [string title, ..])
        {
            output.WriteLine(Text.Printable(title));
        }

        foreach (StoredFile file in deck.Stored)
        {
            output.WriteLine(Text.Printable(Text.Of($"Stored {file.Segments} segments at {file.Frequency.Megahertz:G9} MHz in {file.Name}, beside the deck.")));
        }

        foreach ((int index, Model model) in models.Index())
        {
            output.WriteLine(index > 0 ? "\n" + model.Heading : model.Heading);
            Array.ForEach([model.Ports, model.Patterns, model.Others], table => table.WriteAsParagraph(output));
        }

        output.Write(leastAccurate is null ? "" : $"\nSolver: {SolverText.Of(leastAccurate)}\n");
        output.Write(interpolated == 0 ? "" : Text.Of(
            $"\nSweep: {interpolated} of {deck.Runs.Length} runs are interpolated, to about {interpolationError:0e0} of |Z|; --sweep direct solves each.\n"));
        var table = new TextTable("Operations", "Additions", "Multiplications", "Divisions", "Roots", "Sines", "Logarithms") { TextColumns = 1 };
        if (cost is { FillOperations: { } fill, SolveOperations: { } solve })
        {
            table.Add(["fill", .. Cells(fill)]);
            table.Add(["solve", .. Cells(solve)]);
        }

        table.WriteAsParagraph(output);

        static string[] Cells(OperationCounts sum) => Array.ConvertAll(
            [sum.Additions, sum.Multiplications, sum.Divisions, sum.Roots, sum.Sines, sum.Logarithms], count => Text.Number(count, "N0"));
    }

    public static void Write(TextWriter output, SecondOpinion opinion)
    {
        var table = new TextTable("MHz", "Tag", "Segment", "Converged impedance, ohms", "Result above is off by", "Peak, dBi", "Off by, dB");
        foreach (SecondOpinion.Comparison row in opinion.Rows)
        {
            table.Add(row.Cells);
        }

        table.WriteAsParagraph(output);

        if (opinion.Remarks().ToArray() is [_, ..] remarks)
        {
            output.WriteLine();
            output.WriteLine(Text.Printable(string.Join('\n', remarks)));
        }
    }

    private static string Megahertz(RunResult result) => Text.Number(result.Run.Frequency.Megahertz, "G9");

    private static string Angle(double? degrees) => Text.Number(degrees is double value ? Math.Round(value, 1) + 0.0 : null, "0.#");

    public static string Name(Solution solution)
    {
        Method method = solution.Method;
        string equation = method.Formulation switch
        {
            Formulation.Nec2 => method.ExtendedKernel ? "NEC-2's method with the extended kernel" : "NEC-2's method",
            Formulation.Pocklington => "Pocklington's equation",
            _ => "Hallén's equation",
        };
        string refined = method.Tolerance is double tolerance ? Text.Of($", refined to {tolerance} of |Z|") : "";
        bool tellsCurves = method.Formulation != Formulation.Nec2 && solution.Antenna.HasCurves;
        return equation + refined + (!tellsCurves ? "" : method.TrueCurves ? ", on the true curves" : ", with curves as polygons");
    }

    private static double Magnitude(FieldVector field) =>
        double.Hypot(double.Hypot(field.X.Magnitude, field.Y.Magnitude), field.Z.Magnitude);

    private static TextTable ReceptionTable(Solution solution) => new(
        "MHz", "Incident theta", "Phi", "Largest current, A", "Tag", "Segment",
        solution.Antenna.Networks.IsEmpty ? "Power in loads, W" : "Power in loads and networks, W");

    private static void AddReception(TextTable table, RunResult result)
    {
        var wave = result.Run.Antenna.Sources[0] as PlaneWave;
        SegmentResult largest = result.Solution.Segments.MaxBy(part => part.Current.Magnitude);
        table.Add(
            Megahertz(result), Angle(wave?.Theta), Angle(wave?.Phi), Text.Number(largest.Current.Magnitude, "G5"),
            Text.Of($"{largest.Tag}"), Text.Of($"{largest.Segment}"), Text.Number(result.Solution.Power.Absorbed, "G5"));
    }

    private static void AddPatterns(TextTable table, RunResult result)
    {
        foreach (Pattern pattern in result.Patterns)
        {
            string kind = pattern.IsCrossSection ? "cross-section" : pattern.Request.Gain == GainKind.Power ? "power gain" : "directive gain";
            table.Add(
                Text.Of($"line {pattern.Request.Origin.Line}, {kind}"), Megahertz(result), Text.Of($"{pattern.Count}"),
                Text.Decibels(pattern.MaxGainDbi), Angle(pattern.Peak.Theta), Angle(pattern.Peak.Phi), Text.Decibels(pattern.FrontToBackDb),
                Text.Number(pattern.AverageGain, "G4"));
        }
    }

    private static void AddOtherFields(TextTable table, RunResult result)
    {
        foreach (NearFieldTable near in result.NearFields)
        {
            double largest = near.Points.Select(point => Magnitude(near.FieldAt(point))).Append(0).Max();
            (string field, string unit) = near.IsMagnetic ? ("H", "A/m") : ("E", "V/m");
            table.Add(Text.Of($"near {field} at {near.Points.Length} points"), Megahertz(result), Text.Of($"{largest:G5} {unit}"));
            if (near.PathIntegral is Complex integral)
            {
                table.Add($"integral of {field} to that line's end", Megahertz(result), $"{Text.Complex(integral, "G5")} {unit[0]}");
            }
        }

        foreach (ImmutableArray<GroundWavePoint> wave in result.GroundWaves)
        {
            double largest = wave.Max(point => Magnitude(new(point.ETheta, point.EPhi, point.ERadial)));
            table.Add(Text.Of($"ground wave at {wave[0].Distance:G6} m"), Megahertz(result), Text.Of($"{largest:G5} V/m"));
        }

        for (int one = 0; result.Coupling is { } ports && one < ports.Segments.Length; one++)
        {
            for (int other = one + 1; other < ports.Segments.Length; other++)
            {
                table.Add(
                    Text.Of($"coupling of segments {ports.Segments[one]} and {ports.Segments[other]}"), Megahertz(result),
                    Text.Decibels(ports.MaximumCoupling(one, other)?.Decibels) + " dB");
            }
        }
    }

    private TextTable SourceTable(bool isBuried) => new(
    [
        "MHz", "Tag", "Segment", "Impedance, ohms", Text.Of($"SWR {referenceImpedance:G6}"), "Peak, dBi", "Theta", "Phi", "F/B, dB", "Efficiency",
        .. isBuried ? ["Soil takes"] : Array.Empty<string>(), "Balance",
    ]);

    private void AddSources(TextTable table, RunResult result)
    {
        (Pattern? peak, PowerBudget power) = (result.Fields.Peak, result.Solution.Power);
        string[] radiation =
        [
            Text.Decibels(peak?.MaxGainDbi), Angle(peak?.Peak.Theta),
            Angle(peak is null ? null : PatternPoint.Bearing(Math.Round(peak.Peak.Phi, 1))), Text.Decibels(peak?.FrontToBackDb),
            Percent(power.Efficiency), .. result.Solution.Antenna.IsBuried ? [Percent(power.SoilLoss / power.Input)] : Array.Empty<string>(),
            Text.Number(power.Balance, "0.000"),
        ];
        foreach (PortResult source in result.Solution.Sources)
        {
            double swr = source.Swr(referenceImpedance);
            table.Add([
                Megahertz(result), Text.Of($"{source.Tag}"), Text.Of($"{source.Segment}"),
                source.ErrorEstimate is null
                    ? Text.Complex(source.Impedance, Math.Abs(source.Impedance.Real) < 1 ? "G5" : "0.00")
                    : Text.Estimated(source.Impedance, source.ErrorEstimate),
                Text.Number(swr, swr < 1e4 ? "0.00" : "G3"),
                .. radiation,
            ]);
            radiation = Array.ConvertAll(radiation, _ => "");
        }

        static string Percent(double? share) => share is null ? "-" : Text.Of($"{100 * share:0.0} %");
    }

    private sealed record Model(string Heading, TextTable Ports, TextTable Patterns, TextTable Others);
}
