using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom;

/// <summary>Which code does the arithmetic. Both give the same numbers, to rounding.</summary>
public enum Engine
{
    /// <summary>SIMD lanes, threads and the blocked LU.</summary>
    Simd,

    /// <summary>The baseline: a scalar fill and an unblocked LU, on one thread.</summary>
    Serial,
}

/// <summary>What a solve may use, and how its host stops and follows it. None of it changes the model or the method.</summary>
public sealed record SolverOptions
{
    /// <summary>The most threads that may be asked for.</summary>
    internal const int MaxThreads = 4096;

    internal static SolverOptions Default { get; } = new();

    /// <summary>The tuned engine, or the serial baseline.</summary>
    public Engine Engine { get; init; }

    /// <summary>The most threads to use, or null for one on each processor. Results have the same bits for any number.</summary>
    public int? Threads { get; init; }

    /// <summary>The most bytes that matrices may take, or null for the machine's memory. A model that needs more is refused.</summary>
    public long? MemoryLimit { get; init; }

    /// <summary>Keeps matrix memory from one solve to the next, or null to free it each time.</summary>
    public Workspace? Workspace { get; init; }

    /// <summary>Whether to count operations, which runs the fill a second time on a counting number type.</summary>
    public bool CountOperations { get; init; }

    /// <summary>Receives progress, from any thread.</summary>
    public IProgress<SolverProgress>? Progress { get; init; }

    /// <summary>Stops the work with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>The solver that the user named, or null to leave the choice open.</summary>
    internal ILinearSolver? NamedSolver { get; init; }

    /// <summary>The solver of the processes that hold each matrix together, or null where this one works alone.</summary>
    internal ILinearSolver? SharedSolver { get; init; }

    /// <summary>The other processes that share a sweep, or null.</summary>
    internal ITeam? Team { get; init; }

    /// <summary>A file that keeps each finished solution of a sweep and is resumed from, or null.</summary>
    internal string? CheckpointPath { get; init; }

    /// <summary>For work that this process does by itself, and keeps no record of.</summary>
    internal SolverOptions Alone => this with { SharedSolver = null, Team = null, CheckpointPath = null };

    internal ILinearSolver SolverFor(MatrixOutline matrix, Execution execution) =>
        LinearSolvers.Choose(matrix, new(NamedSolver, SharedSolver, CountOperations), execution);

    /// <summary>Refuses a matrix of which only the order is known yet, if it is too large.</summary>
    internal void RequireRoom(long size)
    {
        Execution execution = ToExecution();
        SolverFor(new(size), execution).RequireRoom(size, execution);
    }

    internal Execution ToExecution()
    {
        if (Threads is < 1 or > MaxThreads)
        {
            throw InputException.Of($"{Threads} threads cannot be used; ask for 1 to {MaxThreads}");
        }

        if (MemoryLimit <= 0)
        {
            throw InputException.Of($"the memory limit is {MemoryLimit} bytes; give one above 0");
        }

        Execution execution = Engine switch
        {
            Engine.Simd => Execution.Tuned(Threads ?? Environment.ProcessorCount),
            Engine.Serial => Execution.Baseline,
            _ => throw InputException.Of($"there is no engine {Engine}; use Simd or Serial"),
        };
        return execution with { MemoryLimit = MemoryLimit, Workspace = Workspace, Progress = Progress, Cancellation = CancellationToken };
    }
}
