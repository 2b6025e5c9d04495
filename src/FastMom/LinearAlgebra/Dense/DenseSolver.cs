using System.Diagnostics;
using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>Fills the whole matrix in this process, and factors it by LU.</summary>
internal sealed class DenseSolver(bool isBlocked) : ILinearSolver
{
    public static DenseSolver Tuned { get; } = new(isBlocked: true);

    public static DenseSolver Baseline { get; } = new(isBlocked: false);

    public string Name => "dense";

    /// <summary>The bytes of one double-precision matrix with its padding.</summary>
    public static double Bytes(long size) => 16.0 * (size + 24) * (size + 16);

    /// <summary>The LU in single precision, and the passes over the matrix: page faults, scaling and refinement.</summary>
    public static double SecondsToFactor(double size) => (8 * size * size * size / 3 / 85e9) + (16e-9 * size * size);

    /// <summary>The blocked LU's kernel spends three real products on a complex one.</summary>
    public Demand DemandOf(long size, int rightHandSides = 1) => new(Bytes(size), () => UnblockedLu.Count(size, rightHandSides))
    {
        Seconds = SecondsToFactor(size),
        FlopsPerProduct = isBlocked ? 6 : 8,
        MayUseSingle = isBlocked && size >= DenseFactorization.SmallestRefined,
    };

    public void RequireRoom(long size, Execution execution)
    {
        long available = execution.AvailableMemory;
        if (Bytes(size) > available)
        {
            string mend = FormattableString.Invariant($"use at most {Math.Max(0, (long)Math.Sqrt(available / 16.0) - 24)} unknowns");
            throw InputException.Of(
                $"a dense matrix of {size} unknowns takes {Bytes(size) / 1e9:G4} GB of memory, and {available / 1e9:G3} GB is allowed; {mend}, or spread it over several machines with --cluster");
        }
    }

    public IFactorization Factor(IOperator source, Execution execution)
    {
        RequireRoom(source.Size, execution);
        bool roomForBoth = DemandOf(source.Size).MayUseSingle && 1.5 * Bytes(source.Size) <= execution.SafeMemory;
        if (execution.MemoryLimit is long limit)
        {
            // What was kept may be from a larger model, or from a solve with a higher limit.
            execution.Workspace?.KeepWithin(limit, more: roomForBoth ? ComplexMatrix<float>.Bytes(source.Size, source.Size) : 0);
        }

        long start = Stopwatch.GetTimestamp();
        var matrix = new ComplexMatrix<double>(source.Size, source.Size, execution.Workspace);
        try
        {
            MatrixFiller.Fill(source, matrix.Entries, execution);
        }
        catch
        {
            matrix.Dispose();
            throw;
        }

        TimeSpan fillTime = Stopwatch.GetElapsedTime(start);
        return new DenseFactorization(matrix, roomForBoth, execution) { FillTime = fillTime };
    }
}
