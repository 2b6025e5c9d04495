using System.Diagnostics;
using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom;

/// <summary>An operator as the chosen solver has factored it, with the account of what that and its solves have cost.</summary>
internal sealed class LinearSystem : IDisposable
{
    private const string SolvedDense = "solved-dense", AccuracyNotMet = "accuracy-not-met";

    private readonly ILinearSolver solver;
    private readonly SolverOptions options;
    private readonly int size;

    /// <summary>The cost of the matrix, until a solution has been charged with it.</summary>
    private SolveCost unpaid;
    private OperationCounts paid;
    private int solved;

    /// <param name="matrix">The operator.</param>
    /// <param name="setUp">The time that it took to build, which counts as filling.</param>
    /// <param name="options">What is asked of the solver.</param>
    /// <param name="execution">The means.</param>
    public LinearSystem(IOperator matrix, TimeSpan setUp, SolverOptions options, Execution execution)
    {
        (this.options, size) = (options, matrix.Size);
        solver = options.SolverFor(matrix.Outline, execution);
        solver.RequireRoom(size, execution);
        OperationCounts? fill = options.CountOperations ? solver.CountFill(matrix, execution) : null;
        Factors = solver.Factor(matrix, execution);
        unpaid = new(size, setUp + Factors.FillTime, Factors.FactorTime, fill);
    }

    public static Warning HallenIsDense =>
        new(SolvedDense, "Hallén's equation cannot be compressed, so it was solved as a dense matrix; use Pocklington's for large models");

    public IFactorization Factors { get; }

    public SolverReport Report => Factors.Report ?? new(solver.Name, (long)solver.DemandOf(size).Bytes);

    /// <summary>The solver's warnings on some solutions, one of each kind.</summary>
    public static IEnumerable<Warning> WarningsAmong(Solution[] solutions) => solutions.SelectMany(solution => solution.Warnings)
        .Where(warning => warning.Code is SolvedDense or AccuracyNotMet).DistinctBy(warning => warning.Code);

    /// <summary>The cost of a solution that began at a timestamp and took some right-hand sides. The first pays for the matrix too.</summary>
    public SolveCost Charge(long start, int rightHandSides)
    {
        SolveCost cost = unpaid with
        {
            SolveTime = unpaid.SolveTime + Stopwatch.GetElapsedTime(start),
            Solver = Report,
        };
        unpaid = new(size, TimeSpan.Zero, TimeSpan.Zero, cost.FillOperations * 0);
        solved += rightHandSides;
        if (cost.FillOperations is null)
        {
            return cost;
        }

        OperationCounts before = paid;
        paid = Factors.CountOperations() ?? solver.DemandOf(size, solved).Operations();
        return cost with { SolveOperations = paid + (before * -1) };
    }

    /// <summary>Where the solver of a solution was not the one asked for, or missed its accuracy.</summary>
    public IEnumerable<Warning> WarningsOn(SolveCost cost)
    {
        if (options.Solver == MatrixSolver.Compressed && cost.Solver!.Name != CompressedSolver.Word)
        {
            yield return solver.Name == CompressedSolver.Word
                ? HallenIsDense with { Message = "the compressed solver could not reach its accuracy on this model, so the dense one solved it" }
                : HallenIsDense;
        }

        if (cost.Solver!.ErrorEstimate > options.SettledAccuracy * (1 + 1e-9))
        {
            yield return Warning.Of(
                AccuracyNotMet,
                $"the compressed solver's error may be {cost.Solver.ErrorEstimate:0.0e0} where {options.SettledAccuracy:0.#e0} was asked for, and a dense matrix does not fit in memory; look for wires that overlap, or loops far smaller than the wavelength");
        }
    }

    public void Dispose() => Factors.Dispose();
}
