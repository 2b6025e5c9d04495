using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom.Cluster;

/// <summary>What one solver would take for one matrix.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Bytes">Its memory.</param>
/// <param name="Fits">Whether that is allowed.</param>
/// <param name="Operations">Its additions and multiplications, with those of the fill.</param>
internal sealed record SolverForecast(string Name, double Bytes, bool Fits, double Operations)
{
    public static SolverForecast Of(ILinearSolver solver, int size, OperationCounts wholeFill, Execution execution)
    {
        Demand demand = solver.DemandOf(size);
        return new(
            solver.Name, demand.Bytes, demand.Bytes <= execution.AvailableMemory,
            ((wholeFill * demand.FilledShare) + demand.Operations()).AdditionsAndMultiplications);
    }
}

/// <summary>What a solve would take on some number of ranks, found without MPI and without the matrix.</summary>
/// <param name="Unknowns">The order of the largest matrix.</param>
/// <param name="Matrices">How many matrices are factored.</param>
/// <param name="Ranks">The ranks, or null for one process without MPI.</param>
/// <param name="Sharing">What they share: "none", "tiles" or "frequencies".</param>
/// <param name="Solver">The solver that the largest matrix would get.</param>
/// <param name="FillOperations">The operations of filling it, estimated from a sample of its blocks.</param>
internal sealed record Forecast(int Unknowns, int Matrices, int? Ranks, string Sharing, ILinearSolver Solver, OperationCounts FillOperations)
{
    public const int MaxRanks = 1_000_000;

    /// <summary>The dense solver and, where the matrix allows, the compressed one, each in one process.</summary>
    public ImmutableArray<SolverForecast> Solvers { get; private init; } = [];

    public ProcessGrid? Grid => Sharing == "tiles" ? ProcessGrid.Of(Ranks!.Value) : null;

    public Demand Demand => Solver.DemandOf(Unknowns);

    public static Forecast Of(IReadOnlyList<SolveJob> jobs, int? ranks, SolverOptions options)
    {
        var plan = new SweepPlan(jobs, _ => { });
        return Of(plan.OperatorOf(plan.LargestJob, options.ToExecution()), plan.Groups.Count, ranks, options);
    }

    public static Forecast Of(IOperator matrix, int matrices, int? ranks, SolverOptions options)
    {
        Execution execution = options.ToExecution();
        bool splits = ranks is not null && GroupSolver.SplitsByFrequency(matrices, matrix.Outline, options);
        ClusterSolver? shared = ranks is int count && !splits ? new(count, job: null) : null;
        ILinearSolver solver = (options with { SharedSolver = shared }).SolverFor(matrix.Outline, execution);
        string sharing = splits ? "frequencies" : solver == shared ? "tiles" : "none";
        OperationCounts fill = SampleFill(matrix, execution);
        IEnumerable<ILinearSolver> both = new[] { MatrixSolver.Dense, MatrixSolver.Compressed }
            .Select(kind => (options.Alone with { Engine = Engine.Simd, Solver = kind }).SolverFor(matrix.Outline, execution))
            .DistinctBy(other => other.Name);
        return new(matrix.Size, matrices, ranks, sharing, solver, fill * solver.DemandOf(matrix.Size).FilledShare)
        {
            Solvers = [.. both.Select(other => SolverForecast.Of(other, matrix.Size, fill, execution))],
        };
    }

    private static OperationCounts SampleFill(IOperator matrix, Execution execution)
    {
        const int Side = 32, Samples = 144;
        if (matrix.Size <= Side * Math.Sqrt(Samples))
        {
            return MatrixFiller.Count(matrix, execution);
        }

        // Steps by the inverse powers of the plastic number cover the square evenly, and do not favour its diagonal.
        using IFiller filler = matrix.NewFiller<CountingLane>();
        OperationCounts sum = default;
        for (int sample = 1; sample <= Samples; sample++)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            sum += MatrixFiller.Count(filler, SideAt(sample * 0.7548776662), SideAt(sample * 0.5698402910));
        }

        return sum * ((double)matrix.Size * matrix.Size / (Side * Side * Samples) / (matrix.IsSymmetric ? 2 : 1));

        int[] SideAt(double position) => MatrixFiller.Indices((int)(position % 1 * (matrix.Size / Side)) * Side, Side);
    }
}
