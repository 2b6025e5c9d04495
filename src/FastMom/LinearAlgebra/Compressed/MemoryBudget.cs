using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>Holds the memory of one compressed solve, and refuses as soon as it is known that the limit will not do.</summary>
internal sealed class MemoryBudget(int size, Crew crew, Execution execution) : IDisposable
{
    /// <summary>After this share of the tiles, the bytes so far foretell the rest to about a tenth.</summary>
    private const double TellingShare = 0.05;

    private readonly double limit = execution.SafeMemory;
    private Store? matrix, factors;

    /// <summary>The bytes of the matrix and its factors.</summary>
    public long Bytes => (matrix?.Bytes ?? 0) + (factors?.Bytes ?? 0);

    public bool HasRoomToDouble => 2 * (Bytes + Overhead(size)) <= execution.AvailableMemory;

    public bool HoldsDense => DenseSolver.Bytes(size) <= execution.AvailableMemory;

    /// <summary>How many are solved together: enough to fill the lanes, more where their vectors stay small, and no more than fit.</summary>
    public int RightHandSides => (int)Math.Clamp((limit - Bytes) / (2 * Overhead(size)), 1, size <= 40_000 ? 16 : 8);

    /// <summary>The threads' scratch memory may take a quarter of the limit. Each needs up to about 4 kB an unknown.</summary>
    public static int ThreadsFor(long size, Execution execution) =>
        (int)Math.Min(execution.Threads, Math.Max(2, execution.AvailableMemory / 4 / (4000 * Math.Max(size, 2000))));

    public static Crew CrewFor(long size, Execution execution) => new(execution with { Threads = ThreadsFor(size, execution) }, ScratchChunk(size));

    public static long ScratchChunk(long size) => Chunk(size) / 2;

    /// <summary>The vectors of one solve and its check, and the tree with its blocks' records.</summary>
    public static double Overhead(long size) => Gmres.Bytes(size, BatchIteration.CycleLength) + (1000.0 * size);

    public static InputException Refusal(long size, string verb, double bytes, double limit) => InputException.Of(
        $"a compressed matrix of {size} unknowns {verb} {bytes / 1e9:G3} GB of memory, and {limit / 1e9:G3} GB is allowed; use fewer segments or a looser accuracy, or spread a dense matrix over several machines with --cluster");

    /// <summary>An empty store for the matrix. The old one is freed.</summary>
    public Store NewMatrixStore() => matrix = Replace(matrix, () => factors);

    public Store NewFactorStore() => factors = Replace(factors, () => matrix);

    /// <summary>Refuses where the matrix alone, of which some share is assembled, is sure to pass the limit.</summary>
    public void Extrapolate(double share)
    {
        double expected = (matrix!.Bytes / share) + (factors?.Bytes ?? 0) + Overhead(size);
        if (share >= TellingShare && expected * (0.75 + (0.25 * share)) > limit)
        {
            throw Refusal(size, "takes at least about", expected, limit);
        }
    }

    public void Dispose()
    {
        matrix?.Dispose();
        factors?.Dispose();
    }

    private static long Chunk(long size) => Math.Clamp((long)BitOperations.RoundUpToPowerOf2((ulong)(512 * size)), 1 << 17, 1 << 24);

    private Store Replace(Store? old, Func<Store?> other)
    {
        // The stages need scratch memory of other shapes.
        old?.Dispose();
        crew.FreeScratch();
        return new(Chunk(size), held => Require(held + (other()?.Held ?? 0)), execution.Workspace);
    }

    private void Require(long stored)
    {
        double bytes = stored + crew.ScratchBytes + Overhead(size);
        if (bytes > limit)
        {
            throw Refusal(size, "takes more than", bytes, limit);
        }
    }
}
