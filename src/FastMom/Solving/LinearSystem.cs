using System.Diagnostics;
using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom;

/// <summary>An operator as the chosen solver has factored it, with the account of what that and its solves have cost.</summary>
internal sealed class LinearSystem : IDisposable
{
    private readonly ILinearSolver solver;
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
        size = matrix.Size;
        solver = options.SolverFor(matrix.Outline, execution);
        solver.RequireRoom(size, execution);
        OperationCounts? fill = options.CountOperations ? solver.CountFill(matrix, execution) : null;
        Factors = solver.Factor(matrix, execution);
        unpaid = new(size, setUp + Factors.FillTime, Factors.FactorTime, fill);
    }

    public IFactorization Factors { get; }

    /// <summary>The cost of a solution that began at a timestamp and took some right-hand sides. The first pays for the matrix too.</summary>
    public SolveCost Charge(long start, int rightHandSides)
    {
        SolveCost cost = unpaid with { SolveTime = unpaid.SolveTime + Stopwatch.GetElapsedTime(start) };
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

    public void Dispose() => Factors.Dispose();
}
