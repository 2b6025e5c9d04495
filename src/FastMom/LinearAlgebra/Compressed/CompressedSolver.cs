using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>Solves with a hierarchical matrix, whose blocks between distant unknowns are low-rank products.</summary>
internal sealed class CompressedSolver : ILinearSolver
{
    public const string Word = "compressed";
    public const double UsualAccuracy = 1e-4, FinestAccuracy = 1e-9, CoarsestAccuracy = 1e-2;

    /// <summary>Below this order the dense solver is the quicker on any model, or takes a few hundredths of a second.</summary>
    private const int Smallest = 1000;

    /// <summary>From this order it outruns a whole LU even where the matrix hardly compresses, since its coarse factors still do.</summary>
    private const int SurelyQuicker = 3000;

    /// <summary>The forecast leaves out any tightening, and at about equal times the solver that is exact to rounding is the better.</summary>
    private const double LeastGain = 1.05;

    private readonly double accuracy;
    private readonly Partition partition;
    private readonly Lazy<CompressionForecast> forecast;

    private CompressedSolver(ICompressibleOperator matrix, double accuracy, Execution execution)
    {
        this.accuracy = accuracy;
        partition = new(matrix.FindLayout());
        forecast = new(() => CompressionForecast.Of(matrix, partition, accuracy, execution));
    }

    public string Name => Word;

    public static bool IsCandidate(long size, SolverWishes wishes) => size >= Smallest || wishes.Kind == MatrixSolver.Compressed;

    /// <summary>Itself where it is asked for, or is predicted to be quicker than the exact solver, or is the smaller of two that do not fit.</summary>
    public static ILinearSolver? For(MatrixOutline matrix, SolverWishes wishes, ILinearSolver exact, Execution execution)
    {
        if (matrix.Compressible is null || !IsCandidate(matrix.Size, wishes))
        {
            return null;
        }

        Demand rival = exact.DemandOf(matrix.Size);
        bool isAsked = wishes.Kind == MatrixSolver.Compressed, rivalFits = rival.Bytes <= execution.AvailableMemory;
        if (!isAsked && rivalFits && (rival.Seconds is null || wishes.IsCounted))
        {
            return null;
        }

        var solver = new CompressedSolver(matrix.Compressible, wishes.Accuracy, execution);
        return isAsked || (rivalFits ? solver.Outruns(rival, execution) : solver.DemandOf(matrix.Size).Bytes < rival.Bytes) ? solver : null;
    }

    /// <summary>Refuses an order that is too large whatever the geometry: each unknown has a row in a leaf of the matrix and of its factors.</summary>
    public static void RequireLeastRoom(long size, Execution execution)
    {
        double least = MemoryBudget.Overhead(size) + (8.0 * size * Math.Min(size, Partition.LeafSize));
        if (least > execution.AvailableMemory)
        {
            throw MemoryBudget.Refusal(size, "takes more than", least, execution.AvailableMemory);
        }
    }

    public Demand DemandOf(long size, int rightHandSides = 1) =>
        new(forecast.Value.Bytes, () => forecast.Value.Operations(rightHandSides), forecast.Value.FilledShare) { Seconds = forecast.Value.Seconds };

    /// <summary>A forecast that is at hand refuses at once. Otherwise the assembly does, after its first few tiles.</summary>
    public void RequireRoom(long size, Execution execution)
    {
        RequireLeastRoom(size, execution);
        if (forecast.IsValueCreated && forecast.Value.Bytes > CompressionForecast.Scatter * execution.AvailableMemory)
        {
            throw MemoryBudget.Refusal(size, "takes about", forecast.Value.Bytes, execution.AvailableMemory);
        }
    }

    public OperationCounts CountFill(IOperator matrix, Execution execution)
    {
        // The counter belongs to one thread.
        using var crew = new Crew(execution with { Threads = 1 }, MemoryBudget.ScratchChunk(matrix.Size));
        using var sampler = new Sampler(matrix, partition.Layout, partition.Tree.Order, LaneKind.Counting, threads: 1);
        using var budget = new MemoryBudget(matrix.Size, crew, execution);
        var assembler = new Assembler(partition, sampler, Tolerances.For(accuracy).Fine, budget.NewMatrixStore());
        return CountingLane.Measure(() => crew.Run(worker => assembler.Assemble(worker, share => execution.Report("count", share))));
    }

    public IFactorization Factor(IOperator matrix, Execution execution) => new CompressedFactorization(matrix, partition, accuracy, execution);

    private bool Outruns(Demand rival, Execution execution)
    {
        if (partition.Tree.Root.Count >= SurelyQuicker && rival.FilledShare == 1 && 2 * rival.Bytes <= execution.AvailableMemory)
        {
            return true;
        }

        double rivalSeconds = (rival.Seconds!.Value + CompressionForecast.FillSeconds(partition, rival.FilledShare)) / LeastGain;
        return CompressionForecast.LeastSeconds(partition) < rivalSeconds
            && forecast.Value.Seconds + CompressionForecast.FillSeconds(partition, forecast.Value.FilledShare) < rivalSeconds
            && forecast.Value.Bytes <= Math.Max(rival.Bytes, execution.AvailableMemory / CompressionForecast.Scatter);
    }
}
