using System.CommandLine;
using FastMom.Cli.Reports;
using FastMom.Formats;

namespace FastMom.Cli.Commands;

/// <summary>The report, the Touchstone file and the CSV files of "fastmom run".</summary>
internal sealed class RunExports
{
    private readonly Session session;
    private readonly OutputFiles files;
    private readonly Option<string> touchstone, sweep, currents, patterns;
    private bool asVersion2;

    public RunExports(Command command, Session session)
    {
        (this.session, files) = (session, new(command, session));
        touchstone = files.Add("--touchstone", "Write S-parameters with a port for each source: version 1 if named *.sNp, otherwise 2.0.");
        sweep = files.Add("--sweep-csv", "Write each source's impedance and SWR, and the peak gain, at each frequency.");
        currents = files.Add("--currents-csv", "Write the current and charge on each segment.");
        patterns = files.Add("--pattern-csv", "Write the patterns of the RP cards, or two cuts through the peak if there are none.");
    }

    private string DeckFileName => Path.GetFileName(session.DeckName) ?? "";

    /// <summary>Refuses paths that cannot be written, or that would replace the deck or one another.</summary>
    public void CheckPaths(ParseResult parsed, params Option<string>[] otherFiles) => files.Check(parsed, otherFiles);

    /// <summary>Refuses a deck that does not suit a file, and returns what the solve must compute for the rest.</summary>
    public RunExtras Check(ParseResult parsed, Deck deck)
    {
        if (Array.Exists([files.Report, touchstone, sweep, currents, patterns], Wants))
        {
            deck.RequireRuns();
        }

        if (Wants(sweep) && !deck.Runs.Any(run => run.Antenna.Sources.Any(source => source is PortSource)))
        {
            throw new InputException(
                "--sweep-csv lists voltage and current sources, and the deck has none; use --currents-csv or --pattern-csv");
        }

        if (parsed.GetValue(touchstone) is string path)
        {
            (int ports, int? promised) = (Touchstone.RequireOneSweep(deck.Runs).Length, Touchstone.PortsByName(path));
            asVersion2 = promised is null;
            if (!asVersion2 && promised != ports)
            {
                throw InputException.Of(
                    $"readers would take '{path}' for a {promised}-port, and the deck's sources make a {ports}-port; name it *.s{ports}p");
            }

            session.Warn(deck.Runs[0].Antenna.Sources.OfType<SlopeSource>().Select(source => new Warning(
                "slope-source-port",
                "a Touchstone port is an ordinary gap, whose impedance differs from this slope source's; use EX 0 to make them agree",
                source.Origin.Line)));
        }

        return (Wants(touchstone) ? RunExtras.Ports : 0) | (Wants(files.Report) ? RunExtras.Peak : 0)
            | (Wants(sweep) ? RunExtras.Peak | RunExtras.AverageGain : 0)
            | (Wants(patterns) && deck.Runs.All(run => run.Patterns.IsEmpty) ? RunExtras.Cuts : 0);

        bool Wants(Option<string> option) => parsed.GetValue(option) is not null;
    }

    public bool HasReport(ParseResult parsed) => parsed.GetValue(files.Report) is not null;

    public bool UseReference(ParseResult parsed) =>
        (parsed.GetValue(files.Report) ?? parsed.GetValue(touchstone) ?? parsed.GetValue(sweep)) is not null;

    public void AddWriters(RunWriters writers, Deck deck, double referenceImpedance)
    {
        writers.Add(files.Open(touchstone), stream => new Touchstone(stream, referenceImpedance, asVersion2, deck.Comments.Prepend(DeckFileName)));
        writers.Add(files.Open(sweep), stream => RunCsv.Sweep(stream, referenceImpedance, DeckFileName, deck.Comments.FirstOrDefault() ?? ""));
        writers.Add(files.Open(currents), RunCsv.Currents);
        writers.Add(files.Open(patterns), RunCsv.Patterns);
    }

    public void WriteReport(RunReport report, IEnumerable<Warning> warnings, SecondOpinion? opinion) =>
        files.WriteReport(() => report.Draw(DeckFileName, warnings, opinion));
}
