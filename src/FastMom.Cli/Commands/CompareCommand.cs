using System.CommandLine;
using FastMom.Cli.Reports;
using FastMom.Cli.Terminal;
using FastMom.Formats;

namespace FastMom.Cli.Commands;

/// <summary><c>fastmom compare</c>: both equations and both engines, side by side.</summary>
internal static class CompareCommand
{
    public static Command Create(Session session)
    {
        var command = new Command(
            "compare", "Compare Pocklington's and Hallén's equations, and both engines: impedances, operations and times.");
        Option<double?> tolerance = CommonOptions.Number(
            "--tolerance", "T", "For a deck: the accuracy to compare at, relative to |Z|. [default: 1e-3]");
        var subject = new DeckSubject(command, session) { AlsoDeckOnly = tolerance };
        command.Add(tolerance);
        var dipoleOptions = new DipoleOptions(command, takesScheme: false);
        Option<int?> segments = CommonOptions.Integer(
            "--segments", "N", "The size of the dense solve that both engines run. [default: 470]");
        command.Add(segments);
        var files = new OutputFiles(command, session);
        var common = new CommonOptions(
            command,
            session,
            ["fastmom compare", "fastmom compare --length 1.5 --radius 1e-4 --segments 1000 --json", "fastmom compare examples/yagi.nec"],
            takesEngine: false, takesCluster: false);
        command.SetAction(parsed =>
        {
            files.Check(parsed);
            ChosenRun? chosen = subject.Load(parsed, dipoleOptions.Given(parsed).Concat(parsed.GetValue(segments) is null ? [] : [segments.Name]));
            SolverOptions options = common.SolverOptions(parsed);
            ConvergenceStudy? unfinished = chosen is null ? OnDipole(parsed, options) : OnDeck(parsed, chosen, options);
            return unfinished is null
                ? App.Solved
                : session.Fail(App.Failed, $"without a converged impedance there is no comparison at equal accuracy: {unfinished.Reason}");
        });
        return command;

        ConvergenceStudy? OnDipole(ParseResult parsed, SolverOptions options)
        {
            var comparison = DipoleComparison.Run(dipoleOptions.Dipole(parsed), parsed.GetValue(segments) ?? 470, options);
            session.Show(common.WantsJson(parsed), json => json.WriteComparison(comparison), text => DipoleComparisonText.Write(text, comparison));
            files.WriteReport(() => StudyReport.Of(comparison));
            ConvergenceStudy[] studies = [comparison.Studies.Pocklington, comparison.Studies.Hallen];
            session.Warn(studies.SelectMany(study => study.Warnings).Concat(comparison.Races[^1].Hallen.Simd.Warnings).Distinct());
            return Array.Find(studies, study => study.Reason is not null);
        }

        ConvergenceStudy? OnDeck(ParseResult parsed, ChosenRun chosen, SolverOptions options)
        {
            DeckRun run = chosen.Run;
            var comparison = StructureComparison.Run(run.Antenna, run.Frequency, parsed.GetValue(tolerance) ?? 1e-3, run.Method, options, run.Cliff);
            session.Show(
                common.WantsJson(parsed),
                json => chosen.WriteTo(json).WriteComparison(comparison),
                text => StructureComparisonText.Write(text, chosen.Heading, comparison));
            files.WriteReport(() => StudyReport.Of(comparison, chosen.Heading, run, options));
            session.Warn(comparison.Studies.SelectMany(study => study.Warnings).Distinct());
            return comparison.AtEqualAccuracy.IsEmpty ? comparison.Studies.First(study => study.Reason is not null) : null;
        }
    }
}
