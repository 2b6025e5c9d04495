using System.CommandLine;
using FastMom.Cli.Reports;
using FastMom.Cli.Terminal;
using FastMom.Cluster;
using FastMom.Formats;
using FastMom.Formulations.Dipoles;

namespace FastMom.Cli.Commands;

/// <summary><c>fastmom dipole</c>: one straight dipole on one mesh.</summary>
internal static class DipoleCommand
{
    public static Command Create(Session session)
    {
        var command = new Command("dipole", "Solve a straight dipole on one mesh. Lengths are in wavelengths.");
        Option<int?> segments =
            CommonOptions.Integer("--segments", "N", "Up to 4,000,000, or 16,384 if graded. [default: suits the scheme]");
        command.Add(segments);
        var dipoleOptions = new DipoleOptions(command);
        Option<int?> points =
            CommonOptions.Integer("--points", "N", "How many equally spaced values of the current to give. [default: 11]");
        var count = new Option<bool>("--count") { Description = "Count operations too, which is far slower than solving." };
        command.Add(points);
        command.Add(count);
        var dryRun = new DryRun(command, session);
        var files = new OutputFiles(command, session);
        var common = new CommonOptions(command, session,
        [
            "fastmom dipole --length 0.5 --radius 0.001",
            "fastmom dipole --paper --segments 41 --count",
            "fastmom dipole --equation hallen --segments 1000000",
            "fastmom dipole --length 1.5 --feed-offset 0.5 --mesh graded --points 101 --json",
        ]);
        command.SetAction(parsed =>
        {
            (Dipole dipole, DipoleScheme scheme) = (dipoleOptions.Dipole(parsed), dipoleOptions.Scheme(parsed));
            int pointCount = parsed.GetValue(points) ?? 11;
            if (pointCount is < 0 or > DipoleCheck.MostSegments + 1)
            {
                throw InputException.Of($"--points cannot be {pointCount}; give 0 to {DipoleCheck.MostSegments + 1:N0}");
            }

            DipoleCheck.Require(dipole, scheme);
            files.Check(parsed);
            SolverOptions options = common.SolverOptions(parsed) with { CountOperations = parsed.GetValue(count) };
            int segmentCount = parsed.GetValue(segments) ?? DefaultSegments(dipole, scheme, options);
            DipoleCheck.RequireSegments(dipole, scheme, segmentCount);
            if (dryRun.TryPrint(parsed, common.WantsJson(parsed), ranks => Forecast.Of(
                new DipoleSystem(dipole, scheme, segmentCount, 1, options.ToExecution()).Fill, 1, ranks, DipoleSolver.WithSolverOf(scheme, options))))
            {
                return App.Solved;
            }

            DipoleSolution solution = DipoleSolver.Solve(dipole, segmentCount, scheme, options);
            session.Show(
                common.WantsJson(parsed), writer => writer.WriteSolution(solution, pointCount), text => DipoleText.Write(text, solution, pointCount));

            session.Warn(solution.Warnings);
            files.WriteReport(() => DipoleReport.Of(solution, options));
            return App.Solved;
        });
        return command;
    }

    /// <summary>The reduced kernel does best on segments of about two radii. The exact one gains from as many as are still quick.</summary>
    private static int DefaultSegments(Dipole dipole, DipoleScheme scheme, SolverOptions options)
    {
        bool dense = scheme.Matrix == DipoleMatrix.Dense || options.Engine == Engine.Serial;
        double wanted = scheme.IsGraded ? Math.Min(16 * DipoleMesh.CoarsestGraded(dipole), 4000)
            : Math.Min(scheme.IsExact ? 4000 * Math.Max(1, dipole.Length) : dipole.Length / (2 * dipole.Radius), dense ? 500 : 100_000);
        int least = (int)Math.Round(Math.Max(wanted, Math.Max(10, 10 * dipole.Length)));
        return Enumerable.Range(least, 1000).FirstOrDefault(count => DipoleCheck.Fits(dipole, scheme, count), least);
    }
}
