using System.CommandLine;
using System.Text.Json;
using FastMom.Cli.Reports;
using FastMom.Cli.Terminal;
using FastMom.Formats;

namespace FastMom.Cli.Commands;

/// <summary><c>fastmom converge</c>: an impedance with an error estimate.</summary>
internal static class ConvergeCommand
{
    public static Command Create(Session session)
    {
        var command = new Command("converge", "Refine the mesh until the impedance is known to a tolerance, and estimate its error.");
        Option<double?> tolerance = CommonOptions.Number(
            "--tolerance", "T", "Relative to |Z|, down to 1e-8, or 1e-7 for a deck. [default: 1e-4, or 1e-3 for a deck]");
        command.Add(tolerance);
        var subject = new DeckSubject(command, session);
        var dipoleOptions = new DipoleOptions(command);
        var noCount = new Option<bool>("--no-count") { Description = "Do not count a dipole's operations. Only compare counts a deck's." };
        command.Add(noCount);
        Option<double?> accuracy = CommonOptions.Accuracy();
        command.Add(accuracy);
        var files = new OutputFiles(command, session);
        var common = new CommonOptions(command, session,
        [
            "fastmom converge examples/yagi.nec --tolerance 1e-4",
            "fastmom converge --length 0.47 --radius 0.005 --gap-width 0.01 --tolerance 1e-6",
            "fastmom converge --length 1.5 --radius 1e-5 --feed-offset 0.5 --equation hallen --json",
            "fastmom converge --paper",
        ]);
        command.SetAction(parsed =>
        {
            files.Check(parsed);
            ChosenRun? chosen = subject.Load(parsed, dipoleOptions.Given(parsed));
            SolverOptions options = common.SolverOptions(parsed, chosen is null ? null : dipoleOptions.Solver(parsed), parsed.GetValue(accuracy));
            (ConvergenceStudy study, string heading, Action<Utf8JsonWriter> writeSubject) =
                chosen is null ? OnDipole(parsed, options) : OnDeck(parsed, chosen, options);
            files.WriteReport(() => StudyReport.Of(study, heading, chosen?.Run, options));
            Action<Utf8JsonWriter> writeJson = writeSubject + (json => json.WriteStudy(study));
            session.Show(common.WantsJson(parsed), writeJson, text => ConvergenceText.Write(text, heading, study));
            session.Warn(study.Warnings);

            // A study that missed its tolerance fails, so that a script cannot take it for an answer.
            return study.Status == ConvergenceStatus.Converged
                ? App.Solved
                : session.Fail(App.Failed, $"{ConvergenceText.Verdict(study.Status)}: {study.Reason}");
        });
        return command;

        (ConvergenceStudy, string, Action<Utf8JsonWriter>) OnDipole(ParseResult parsed, SolverOptions options)
        {
            Dipole dipole = dipoleOptions.Dipole(parsed);
            DipoleScheme scheme = DipoleStudy.Settle(dipole, dipoleOptions.Scheme(parsed));
            ConvergenceStudy study = DipoleSolver.Converge(
                dipole, parsed.GetValue(tolerance) ?? 1e-4, scheme, options with { CountOperations = !parsed.GetValue(noCount) });
            return (study, DipoleText.Heading(dipole, scheme), json => json.WriteDipole(dipole, scheme));
        }

        (ConvergenceStudy, string, Action<Utf8JsonWriter>) OnDeck(ParseResult parsed, ChosenRun chosen, SolverOptions options)
        {
            DeckRun run = chosen.Run;
            Formulation equation = dipoleOptions.Equation(parsed) == DipoleEquation.Hallen ? Formulation.Hallen : Formulation.Pocklington;
            Method method = run.Method with { Formulation = equation };
            ConvergenceStudy study = Solver.Study(run.Antenna, run.Frequency, parsed.GetValue(tolerance) ?? 1e-3, method, options, run.Cliff).Result;
            return (study, $"{chosen.Heading}, by {ConvergenceText.Name(equation)}'s equation", json => chosen.WriteTo(json).WriteEquation(equation));
        }
    }
}
