using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom.Cluster;

/// <summary>Spreads a dense matrix over the ranks of a job.</summary>
/// <param name="ranks">How many there are.</param>
/// <param name="job">Their job, or null for a forecast, which factors nothing.</param>
internal sealed class ClusterSolver(int ranks, ClusterJob? job) : ILinearSolver
{
    private readonly ProcessGrid grid = ProcessGrid.Of(ranks);

    public string Name => "cluster";

    public Demand DemandOf(long size, int rightHandSides = 1) => new(grid.Bytes(size), () => UnblockedLu.Count(size, rightHandSides));

    public void RequireRoom(long size, Execution execution)
    {
        if (grid.Bytes(size) > execution.AvailableMemory)
        {
            throw InputException.Of(
                $"{size} unknowns on {ranks} ranks take {grid.Bytes(size) / 1e9:G4} GB of memory on each, which has {execution.AvailableMemory / 1e9:G3} GB; use more machines (--dry-run --ranks gives the figures)");
        }

        if (!grid.CanIndex(size))
        {
            throw InputException.Of(
                $"{size} unknowns on {ranks} ranks put more than 2³¹ entries on one, which ScaLAPACK cannot index; use more ranks");
        }
    }

    public IFactorization Factor(IOperator matrix, Execution execution) => job!.Factor(matrix, execution);
}
