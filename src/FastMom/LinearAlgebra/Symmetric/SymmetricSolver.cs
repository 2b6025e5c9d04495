using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>With a group of order n, fills 1/n of the matrix and factors up to n blocks of 1/n the order.</summary>
internal sealed class SymmetricSolver(SymmetryGroup group) : ILinearSolver
{
    /// <summary>Below this order, finding the symmetry and handling the blocks costs about what it saves.</summary>
    public const int Smallest = 128;

    public string Name => "symmetric";

    private int Orbits => group.FirstUnknowns.Length;

    /// <summary>A model is refused by its order before any symmetry is known, so this takes only what would fit as a dense matrix.</summary>
    public static ILinearSolver? For(MatrixOutline matrix, Execution execution) =>
        matrix.Size >= Smallest && matrix.FindSymmetry?.Invoke() is { } group && new SymmetricSolver(group) is var solver
        && Math.Max(solver.Bytes(matrix.Size), DenseSolver.Bytes(matrix.Size)) <= execution.AvailableMemory ? solver : null;

    /// <summary>Where every mode is excited.</summary>
    public Demand DemandOf(long size, int rightHandSides = 1) =>
        new(Bytes(size), () => UnblockedLu.Count(Orbits, rightHandSides) * group.Order, OrbitRows.FilledShare(group, size))
        {
            Seconds = DenseSolver.SecondsToFactor(Orbits) * group.Order,
        };

    public void RequireRoom(long size, Execution execution) => DenseSolver.Tuned.RequireRoom(size, execution);

    public IFactorization Factor(IOperator matrix, Execution execution) => new SymmetricFactorization(
        matrix, group, execution with { MemoryLimit = (execution.AvailableMemory - ComplexMatrix<double>.Bytes(Orbits, matrix.Size)) / group.Order });

    private double Bytes(long size) => ComplexMatrix<double>.Bytes(Orbits, (int)size) + (group.Order * DenseSolver.Bytes(Orbits));
}
