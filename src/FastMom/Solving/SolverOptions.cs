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

    /// <summary>The linear solver. Hallén's equation is always solved as dense, and so are comparisons of the two equations.</summary>
    public MatrixSolver Solver { get; init; }

    /// <summary>
    /// How far the compressed solver's impedances may be from the dense solver's, relative to their magnitude: from 10⁻⁹ to 10⁻², or null
    /// for 10⁻⁴. A model that is solved to a tolerance takes at most a twentieth of that.
    /// </summary>
    public double? Accuracy { get; init; }

    /// <summary>Whether a sweep may interpolate between a few solved frequencies. It does not where operations are counted.</summary>
    public SweepMode Sweep { get; init; }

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

    /// <summary>The accuracy that is in force.</summary>
    internal double SettledAccuracy => Accuracy ?? CompressedSolver.UsualAccuracy;

    private SolverWishes Wishes => new(NamedSolver, SharedSolver, CountOperations, Solver, SettledAccuracy);

    /// <summary>For a study, whose changes from mesh to mesh must stand clear of the solver's own error.</summary>
    internal SolverOptions Within(double tolerance) =>
        this with { Accuracy = Math.Min(SettledAccuracy, double.MaxNumber(tolerance / 20, CompressedSolver.FinestAccuracy)) };

    internal ILinearSolver SolverFor(MatrixOutline matrix, Execution execution) => LinearSolvers.Choose(matrix, Wishes, execution);

    /// <summary>Refuses a matrix of which only the order is known yet, if it is too large.</summary>
    internal void RequireRoom(long size) => RequireRoom(new MatrixOutline(size));

    internal void RequireRoom(MatrixOutline matrix) => LinearSolvers.RequireRoom(matrix, Wishes, ToExecution());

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

        if (Solver is < MatrixSolver.Auto or > MatrixSolver.Compressed || (Solver == MatrixSolver.Compressed && Engine == Engine.Serial))
        {
            throw InputException.Of($"the {Engine} engine has no solver {Solver}; use Auto or Dense, or Compressed with the Simd engine");
        }

        if (Sweep is not (SweepMode.Auto or SweepMode.Direct))
        {
            throw InputException.Of($"there is no kind of sweep {Sweep}; use Auto or Direct");
        }

        if (SettledAccuracy is not (>= CompressedSolver.FinestAccuracy and <= CompressedSolver.CoarsestAccuracy))
        {
            throw InputException.Of($"the accuracy cannot be {Accuracy}; give 1e-9 to 0.01");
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
