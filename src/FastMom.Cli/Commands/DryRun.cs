using System.CommandLine;
using FastMom.Cli.Terminal;
using FastMom.Cluster;
using FastMom.Formats;

namespace FastMom.Cli.Commands;

/// <summary>--dry-run: the memory and operations of a solve, instead of the solve.</summary>
internal sealed class DryRun
{
    private readonly Option<bool> asked =
        new("--dry-run") { Description = "Print the memory and operations of the solve, and do not solve." };
    private readonly Option<int?> ranks = CommonOptions.Integer(
        "--ranks", "P", "For --dry-run: the MPI ranks to plan for. [default: those of --cluster, or no MPI]");
    private readonly Session session;

    public DryRun(Command command, Session session)
    {
        this.session = session;
        command.Add(asked);
        command.Add(ranks);
    }

    public bool IsAsked(ParseResult parsed) => parsed.GetValue(asked);

    /// <summary>Prints the forecast and returns true, where a dry run is asked for. A deck that only stores has none.</summary>
    public bool TryPrint(ParseResult parsed, bool json, Func<int?, Forecast?> forecastFor)
    {
        int? count = parsed.GetValue(ranks);
        if (!parsed.GetValue(asked))
        {
            return count is null
                ? false
                : throw new InputException("--ranks belongs to --dry-run; to solve on several ranks, use mpirun -n P and --cluster");
        }

        if (count is < 1 or > Forecast.MaxRanks)
        {
            throw InputException.Of($"--ranks cannot be {count}; give 1 to {Forecast.MaxRanks}");
        }

        if (forecastFor(count ?? session.Cluster?.Size) is not { } forecast)
        {
            const string Verdict = "Dry run: nothing was stored, and there is nothing to solve.";
            session.Show(json, writer => writer.WriteNumber("matrices", 0), text => text.WriteLine(Verdict));
            return true;
        }

        if (forecast.Grid?.CanIndex(forecast.Unknowns) is false)
        {
            session.Warn([new("too-few-ranks", "one rank would hold more than 2³¹ entries, which ScaLAPACK cannot index; use more ranks")]);
        }

        string[] unwritten = [.. parsed.CommandResult.Command.Options
            .Where(option => option.HelpName == "FILE" && parsed.GetResult(option) is not null).Select(option => option.Name)];
        if (unwritten.Length > 0)
        {
            session.Warn([new("flag-unused", $"a dry run writes nothing for {string.Join(", ", unwritten)}")]);
        }

        session.Show(json, writer => WriteJson(writer, forecast), text => WriteText(text, forecast));

        return true;
    }

    private static void WriteJson(System.Text.Json.Utf8JsonWriter writer, Forecast forecast)
    {
        writer.WriteNumber("unknowns", forecast.Unknowns);
        writer.WriteNumber("matrices", forecast.Matrices);
        writer.WriteNumber("ranks", forecast.Ranks ?? 1);
        writer.WriteString("sharing", forecast.Sharing);
        writer.WriteString("solver", forecast.Solver.Name);
        writer.WriteNumber("bytesPerRank", forecast.Demand.Bytes);
        writer.WriteOperations("fillOperations", forecast.FillOperations);
        writer.WriteOperations("solveOperations", forecast.Demand.Operations());
        writer.WriteObjects("solvers", forecast.Solvers, solver =>
        {
            writer.WriteString("name", solver.Name);
            writer.WriteNumber("bytes", solver.Bytes);
            writer.WriteBoolean("fits", solver.Fits);
            writer.WriteNumber("operations", solver.Operations);
        });
    }

    private static void WriteText(TextWriter output, Forecast forecast)
    {
        double fill = forecast.FillOperations.AdditionsAndMultiplications, solve = forecast.Demand.Operations().AdditionsAndMultiplications;
        string sharing = forecast.Grid is { } grid
            ? Text.Of($"{forecast.Ranks}, which share each matrix on a grid of {grid.Rows.Count} × {grid.Columns.Count}")
            : forecast.Sharing == "frequencies" ? Text.Of($"{forecast.Ranks}, which share the frequencies")
            : forecast.Ranks is null ? "1, without MPI"
            : Text.Of($"{forecast.Ranks}, which do not share this solver's work");
        string unlessInterpolated = forecast.Matrices >= Band.FewestFrequencies ? ", or less where a sweep is interpolated" : "";
        output.WriteLine("Dry run: nothing was solved.");
        output.WriteLine(Text.Of($"Unknowns          {forecast.Unknowns:N0}"));
        output.WriteLine(Text.Of($"Matrices          {forecast.Matrices:N0}"));
        output.WriteLine($"Solver            {forecast.Solver.Name}");
        output.WriteLine($"Ranks             {sharing}");
        output.WriteLine(Text.Of($"Memory per rank   {forecast.Demand.Bytes / 1e9:G4} GB for the matrix"));
        output.WriteLine(Text.Of($"Fill              about {fill:0.0e0} additions and multiplications for each matrix"));
        output.WriteLine(Text.Of($"Solve             {solve:0.00e0} for each matrix"));
        output.WriteLine(Text.Of($"In all            about {(fill + solve) * forecast.Matrices:0.0e0}{unlessInterpolated}"));
        var table = new TextTable("In one process", "Memory, GB", "Fits", "Operations for each matrix") { TextColumns = 1 };
        foreach (SolverForecast solver in forecast.Solvers)
        {
            table.Add(solver.Name, Text.Number(solver.Bytes / 1e9, "G3"), solver.Fits ? "yes" : "no", Text.Number(solver.Operations, "0.0e0"));
        }

        table.WriteAsParagraph(output);
    }
}
