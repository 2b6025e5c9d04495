using System.CommandLine;
using System.Globalization;
using FastMom.Cli.Reports;
using FastMom.Cli.Scaling;
using FastMom.Formulations.Dipoles;
using FastMom.LinearAlgebra;

namespace FastMom.Cli.Commands;

/// <summary><c>fastmom bench</c>: how the fill and the LU scale on this machine.</summary>
internal sealed class BenchCommand
{
    private const int SmallestSize = 16;
    private const int MostRepeats = 1000;
    private const int LongestList = 64;

    private readonly Option<string> sizes =
        new("--sizes") { Description = "Numbers of unknowns, with commas. [default: 1000,2000]", HelpName = "N,…" };
    private readonly Option<string> threadCounts = new("--thread-counts")
    {
        Description = "Numbers of threads, which may exceed the processors; 1 always runs. [default: 1, 2, 4 … up to --threads]",
        HelpName = "P,…",
    };

    private readonly Option<ScalingKind?> kind =
        CommonOptions.Choice<ScalingKind>("--scaling", "Weak scaling starts from the smallest size. [default: both]");
    private readonly Option<DipoleEquation?> equation =
        CommonOptions.Choice<DipoleEquation>("--equation", "The integral equation. [default: both]");
    private readonly Option<Precision?> precision =
        CommonOptions.Choice<Precision>(
            "--precision", "auto factors large matrices in single precision, as the solver does. [default: both]");

    private readonly Option<MatrixSolver?> solver =
        CommonOptions.Solver("The others scale strongly only, and have no rates of operations. [default: dense]");

    private readonly Option<int?> repeats = CommonOptions.Integer("--repeats", "N", "Timed solves of each case. [default: 3]");
    private readonly Option<int?> baselineLimit =
        CommonOptions.Integer("--baseline-limit", "N", "The largest size for the slow serial baseline. [default: 1000]");
    private readonly Option<string> csv;
    private readonly Session session;
    private readonly OutputFiles files;
    private readonly CommonOptions common;

    private BenchCommand(Command command, Session session)
    {
        Array.ForEach<Option>([sizes, threadCounts, kind, equation, precision, solver, repeats, baselineLimit], command.Add);
        (this.session, files) = (session, new(command, session));
        csv = files.Add("--csv", "Write the rows as CSV.");
        string[] examples =
        [
            "fastmom bench --report scaling.html",
            "fastmom bench --sizes 2000,4000,8000 --thread-counts 1,2,4,8,16 --scaling strong --csv scaling.csv",
            "mpirun -n 4 fastmom bench --cluster --sizes 8000 --threads 1 --json",
        ];
        common = new(command, session, examples, takesEngine: false);
    }

    private enum Precision
    {
        Auto,
        Double,
    }

    public static Command Create(Session session)
    {
        var command = new Command("bench", "Measure how the fill and the LU scale over threads and sizes on this machine.");
        command.SetAction(new BenchCommand(command, session).Run);
        return command;
    }

    private static int[]? List(ParseResult parsed, Option<string> option, int least, int most)
    {
        string[]? items = parsed.GetValue(option)?.Split(',');
        return items?.Length > LongestList
            ? throw InputException.Of($"{option.Name} takes at most {LongestList} values")
            : items?.Select(Parse).ToArray();

        int Parse(string item) => int.TryParse(item, CultureInfo.InvariantCulture, out int value) && value >= least && value <= most
            ? value
            : throw InputException.Of($"{option.Name} cannot hold '{item}'; give whole numbers from {least} to {most}, with commas");
    }

    private static int Within(ParseResult parsed, Option<int?> option, int fallback, int least, int most) =>
        (parsed.GetValue(option) ?? fallback) is int value && value >= least && value <= most
            ? value
            : throw InputException.Of($"{option.Name} cannot be {parsed.GetValue(option)}; give {least} to {most}");

    private static IEnumerable<Warning> Doubts(ScalingResult result, MatrixSolver solver)
    {
        if (solver == MatrixSolver.Compressed && result.Plan.Equations.Contains(DipoleEquation.Hallen))
        {
            yield return LinearSystem.HallenIsDense;
        }

        if (result.Plan.Threads[^1] > Environment.ProcessorCount)
        {
            yield return Warning.Of("oversubscribed",
                $"rows with more than {Environment.ProcessorCount} threads share processors, so they show overhead, not scaling");
        }

        if (result.Rows.Count(row => row.Time.Spread > 0.25) > result.Rows.Length / 4 || result.Rows.Any(row => row.PeakShare > 1))
        {
            yield return new(
                "noisy", "the times are unsteady, so the ratios mean little; use a quiet machine, larger sizes or more repeats");
        }

        if (result.Rows.Where(row => row is { Kind: ScalingKind.Weak, Stage: Stage.Lu, ForcesDouble: false })
            .DistinctBy(row => row.IsSingle).Count() > 1)
        {
            yield return Warning.Of(
                "precision-changes",
                $"the weakly scaled LU changes its precision at {DenseFactorization.SmallestRefined} unknowns; start from that size");
        }
    }

    private int Run(ParseResult parsed)
    {
        files.Check(parsed);
        SolverOptions options = common.SolverOptions(parsed, parsed.GetValue(solver) ?? MatrixSolver.Dense);
        bool isDense = options.Solver == MatrixSolver.Dense;
        if (!isDense && (parsed.GetValue(kind) == ScalingKind.Weak || parsed.GetValue(precision) == Precision.Double))
        {
            throw new InputException("weak scaling and --precision double rest on the dense solver's work; leave them out, or give --solver dense");
        }

        var plan = new ScalingPlan(
            parsed.GetValue(kind) is { } chosenKind ? [chosenKind] : !isDense ? [ScalingKind.Strong] : Enum.GetValues<ScalingKind>(),
            parsed.GetValue(equation) is { } chosenEquation ? [chosenEquation]
                : options.Solver == MatrixSolver.Compressed ? [DipoleEquation.Pocklington]
                : Enum.GetValues<DipoleEquation>(),
            [.. (List(parsed, sizes, SmallestSize, DipoleCheck.MostSegments - 1) ?? [1000, 2000]).Distinct().Order()],
            Threads(parsed, options),
            parsed.GetValue(precision) is { } chosenPrecision ? [chosenPrecision == Precision.Double] : isDense ? [false, true] : [false],
            Within(parsed, repeats, 3, 1, MostRepeats),
            Within(parsed, baselineLimit, 1000, 0, DipoleCheck.MostSegments));

        ScalingResult result = new ScalingStudy(plan, options).Run();
        session.Show(common.WantsJson(parsed), writer => ScalingFormats.WriteJson(writer, result), text => ScalingFormats.WriteText(text, result));

        session.Warn(Doubts(result, options.Solver));
        files.Write(csv, stream => ScalingFormats.WriteCsv(stream, result));
        files.WriteReport(() => ScalingReport.Of(result, Doubts(result, options.Solver)));
        return App.Solved;
    }

    private int[] Threads(ParseResult parsed, SolverOptions options)
    {
        // Ranks may have different numbers of processors, and must all run the same cases.
        int most = options.Threads ?? Environment.ProcessorCount;
        most = options.Team is { } team ? BitConverter.ToInt32(team.Broadcast(BitConverter.GetBytes(most))) : most;
        int[] counts = List(parsed, threadCounts, 1, parsed.GetValue<int?>("--threads") ?? SolverOptions.MaxThreads)
            ?? [.. Enumerable.Range(0, BitOperations.Log2((uint)most) + 1).Select(power => 1 << power), most];
        return [.. counts.Append(1).Distinct().Order()];
    }
}
