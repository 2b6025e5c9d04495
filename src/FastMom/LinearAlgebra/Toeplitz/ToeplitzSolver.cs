using System.Diagnostics;
using System.Numerics.Tensors;
using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>A symmetric matrix that has one value along each diagonal.</summary>
internal interface IToeplitzOperator : IOperator
{
    /// <summary>Integrates the first column.</summary>
    ReadOnlySpan<Complex> FirstColumn(Execution execution);
}

/// <summary>Fills one column of a Toeplitz matrix, and iterates with products by the FFT.</summary>
internal sealed class ToeplitzSolver : ILinearSolver
{
    /// <summary>Below this order the iteration costs more than a dense matrix.</summary>
    private const int Smallest = 128;

    /// <summary>Up to this order a dense matrix is left to serve where it is the safer or the expected one.</summary>
    private const int LargestLeftDense = 4096;

    /// <summary>For a forecast. A half-wave dipole takes about this many for each right-hand side, at any size.</summary>
    private const int UsualIterations = 10;

    public static ToeplitzSolver Instance { get; } = new();

    public string Name => "toeplitz";

    public static ILinearSolver? For(MatrixOutline matrix, Execution execution) =>
        matrix.IsToeplitz && (matrix.MayStall || execution.IsBaseline ? matrix.Size > LargestLeftDense : matrix.Size >= Smallest) ? Instance : null;

    public Demand DemandOf(long size, int rightHandSides = 1)
    {
        // Eight more vectors hold the caller's mesh, column, right-hand sides and result.
        long bytes = SymmetricToeplitz.Bytes((int)size) + Gmres.Bytes(size, CycleLength((int)size)) + (8 * 16 * size);

        // An iteration takes two products, each of two transforms with 3 additions and 2 multiplications a point and level.
        double length = BitOperations.RoundUpToPowerOf2((ulong)((2 * size) - 1));
        double transforms = 4 * (UsualIterations + 1) * rightHandSides;
        return new(bytes, () => new OperationCounts(3, 2, 0, 0, 0, 0) * (transforms * length * Math.Log2(length)), FilledShare: 1.0 / size);
    }

    public void RequireRoom(long size, Execution execution)
    {
        long bytes = (long)DemandOf(size).Bytes;
        if (bytes > execution.AvailableMemory)
        {
            throw InputException.Of(
                $"GMRES may take {bytes >> 20} MiB of memory, and {execution.AvailableMemory >> 20} MiB is allowed; use fewer segments");
        }
    }

    public OperationCounts CountFill(IOperator matrix, Execution execution) =>
        CountingLane.Measure(() => ((IToeplitzOperator)matrix).FirstColumn(execution with { Lanes = LaneKind.Counting }));

    public IFactorization Factor(IOperator matrix, Execution execution) => new Iteration((IToeplitzOperator)matrix, execution);

    /// <summary>As many vectors as fit in 768 MiB, within limits. It depends on the size alone, and so do the result's bits.</summary>
    private static int CycleLength(int size) => Math.Min(size, Math.Clamp((48 << 20) / size, 40, 300));

    private sealed class Iteration : IFactorization
    {
        private readonly Execution execution;
        private readonly SymmetricToeplitz matrix;
        private readonly Gmres gmres;

        public Iteration(IToeplitzOperator source, Execution execution)
        {
            this.execution = execution;
            long start = Stopwatch.GetTimestamp();
            ReadOnlySpan<Complex> column = source.FirstColumn(execution);
            FillTime = Stopwatch.GetElapsedTime(start);
            matrix = new(column, execution);
            gmres = new(matrix.Size, CycleLength(matrix.Size), x => matrix.Norm * TensorPrimitives.Norm<double>(x), execution)
            {
                Tolerance = 1e-13,
                MostCycles = 8,
            };
            FactorTime = Stopwatch.GetElapsedTime(start) - FillTime;
        }

        public TimeSpan FillTime { get; }

        public TimeSpan FactorTime { get; }

        public double Condition => matrix.Condition;

        public int? Iterations => gmres.Iterations;

        public OperationCounts? CountOperations() => gmres.Operations + matrix.Count(execution);

        public void Solve(Span<Complex> vectors)
        {
            for (int first = 0; first < vectors.Length; first += matrix.Size)
            {
                SolveOne(vectors.Slice(first, matrix.Size));
            }
        }

        public void Dispose()
        {
        }

        private void SolveOne(Span<Complex> vector)
        {
            int size = matrix.Size;
            double[] side = new double[2 * size], solution = new double[2 * size];
            for (int i = 0; i < size; i++)
            {
                (side[i], side[size + i]) = (vector[i].Real, vector[i].Imaginary);
            }

            foreach ((int turn, Product product) in gmres.Solve(side, solution).Index())
            {
                matrix.Multiply(product.Vector, product.Result, execution, inverse: turn % 2 == 0);
            }

            if (gmres.StalledAt is double residual)
            {
                throw new SolverException(FormattableString.Invariant(
                    $"GMRES stalled after {gmres.Iterations} iterations at a relative residual of {residual:0.0e0}; use the dense solver"));
            }

            for (int i = 0; i < size; i++)
            {
                vector[i] = new(solution[i], solution[size + i]);
            }
        }
    }
}
