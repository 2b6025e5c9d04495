using System.Diagnostics;
using FastMom.Formulations.Dipoles;
using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom.Cli.Scaling;

/// <summary>The repeated solve of one dipole, with its stages timed apart.</summary>
internal sealed record Trial(Timing Fill, Timing Lu, Timing Total, bool IsSingle, string Solver, Complex Impedance)
{
    public Timing this[Stage stage] => stage == Stage.Fill ? Fill : stage == Stage.Lu ? Lu : Total;

    /// <summary>The wire grows with the matrix, so that the work of an entry is alike at every size.</summary>
    public static DipoleSystem SystemOf(DipoleEquation equation, int unknowns)
    {
        const double SegmentLength = 0.02, Radius = 0.001, LongestWire = 1000;
        var dipole = new Dipole(Math.Min(SegmentLength * (unknowns + 1), LongestWire), Radius);
        return new(dipole, new() { Equation = equation, Matrix = DipoleMatrix.Dense }, unknowns + 1, 1, Execution.Baseline);
    }

    /// <summary>The adds and multiplies of a fill, from columns spread over it. Counting all would outlast the whole benchmark.</summary>
    public static double FillOperations(IOperator fill)
    {
        int columns = Math.Min(16, fill.Size);
        using IFiller filler = fill.NewFiller<CountingLane>();
        ArraySegment<int> rows = MatrixFiller.Indices(0, fill.Size);
        return (double)fill.Size / columns * Enumerable.Range(0, columns).Sum(sample =>
            MatrixFiller.Count(filler, rows, MatrixFiller.Indices((int)((sample + 0.5) * fill.Size / columns), 1)).AdditionsAndMultiplications);
    }

    /// <summary>One untimed solve goes first, to compile the code and touch the memory; for the slow baseline, a small one.</summary>
    public static Trial Run(DipoleEquation equation, int unknowns, int repeats, SolverOptions options)
    {
        using var workspace = new Workspace();
        Execution execution = options.ToExecution() with { Workspace = workspace, Progress = null };
        DipoleSystem system = SystemOf(equation, unknowns);
        _ = Solve(execution.IsBaseline ? SystemOf(equation, Math.Min(unknowns, 32)) : system);
        var runs = Enumerable.Range(0, repeats).Select(_ => Solve(system)).ToArray();
        Complex current = system.InputCurrent(system.Combine(runs[^1].Solutions, system.EndRows(execution)));
        return new(
            Timing.Of(runs.Select(run => run.Fill)), Timing.Of(runs.Select(run => run.Lu)),
            Timing.Of(runs.Select(run => run.Fill + run.Lu + run.Solve)),
            runs[^1].IsSingle, runs[^1].Solver, 1 / current);

        (TimeSpan Fill, TimeSpan Lu, TimeSpan Solve, bool IsSingle, string Solver, Complex[] Solutions) Solve(DipoleSystem equations)
        {
            Complex[] vectors = equations.RightHandSides();
            ILinearSolver solver = options.SolverFor(equations.Fill.Outline, execution);
            using IFactorization factors = solver.Factor(equations.Fill, execution);
            bool isSingle = factors.IsSingle;
            long start = Stopwatch.GetTimestamp();
            factors.Solve(vectors);
            return (factors.FillTime, factors.FactorTime, Stopwatch.GetElapsedTime(start), isSingle, factors.Report?.Name ?? solver.Name, vectors);
        }
    }
}
