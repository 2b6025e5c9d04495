using System.Diagnostics;
using System.Numerics.Tensors;
using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>
/// The factors of a matrix in this process. A large one is factored in single precision and its solutions are refined; the
/// matrix is factored again in double precision as soon as that stalls or stops paying.
/// </summary>
internal sealed class DenseFactorization : IFactorization
{
    /// <summary>Below this order the passes of refinement cost more than the cheaper factors save.</summary>
    public const int SmallestRefined = 640;

    /// <summary>Each pass gains at least about 7 − log₁₀(condition) digits. From this condition on, the gain is measured.</summary>
    private const double SurelyRefined = 1e6;

    /// <summary>A pass must cut the error this much, or there would be too many.</summary>
    private const double SlowestContraction = 1.0 / 8;

    /// <summary>Right-hand sides that share one pass over the factors.</summary>
    private const int Batch = 16;

    private readonly ComplexMatrix<double> matrix;
    private readonly Execution execution;
    private readonly RowScaling scaling;
    private ComplexMatrix<float>? single;
    private Refinement? refinement;
    private Lu<double>? factors;
    private long solved;
    private bool disposed;

    /// <summary>Takes over the matrix, and disposes it also where the factorisation fails.</summary>
    public DenseFactorization(ComplexMatrix<double> matrix, bool maySaveTimeWithMemory, Execution execution)
    {
        (this.matrix, this.execution) = (matrix, execution);
        long start = Stopwatch.GetTimestamp();
        try
        {
            scaling = new(matrix.Entries, execution);
            if (!(maySaveTimeWithMemory && Order >= SmallestRefined && TryFactorInSingle()))
            {
                FactorInDouble();
            }
        }
        catch
        {
            Dispose();
            throw;
        }

        FactorTime = Stopwatch.GetElapsedTime(start);
    }

    public TimeSpan FillTime { get; init; }

    public TimeSpan FactorTime { get; }

    public double Condition { get; private set; }

    public bool IsSingle => refinement is not null;

    public SolverReport Report => new(DenseSolver.Tuned.Name, (long)(DenseSolver.Bytes(Order) * (IsSingle ? 1.5 : 1)));

    private int Order => matrix.Entries.Rows;

    public void Solve(Span<Complex> vectors)
    {
        if (refinement is null && factors is null)
        {
            // An earlier call broke off the change to double precision, which overwrites the matrix.
            execution.Cancellation.ThrowIfCancellationRequested();
            throw new SolverException("an earlier solve failed and left no factors; factor the model again");
        }

        int count = vectors.Length / Order;
        using var storage = new ComplexMatrix<double>(Order, count, count == 1 ? execution.Workspace : null);
        MatrixBlock<double> x = storage.Padded.Slice(0, 0, storage.Padded.Rows, count);
        x.Clear();
        for (int j = 0; j < count; j++)
        {
            x.SetColumn(j, vectors.Slice(j * Order, Order));
        }

        // A refined solve costs some six plain ones, which eats up the saving after about one for every 64 unknowns.
        solved += count;
        if (refinement is not null && (solved > Order / 64 || !refinement.TrySolve(x, execution)))
        {
            FactorInDouble();
        }

        if (factors is not null)
        {
            Execution each = count <= Batch ? execution : execution with { Threads = 1 };
            execution.For((count + Batch - 1) / Batch, batch =>
                SolveInDouble(x.Slice(0, batch * Batch, x.Rows, Math.Min(Batch, count - (batch * Batch))), each));
        }

        for (int j = 0; j < count; j++)
        {
            x.GetColumn(j, vectors.Slice(j * Order, Order));
        }
    }

    public void Dispose()
    {
        if (!disposed)
        {
            disposed = true;
            single?.Dispose();
            matrix.Dispose();

            // There is none where the constructor failed on a row.
            scaling?.Release(execution);
        }
    }

    private bool TryFactorInSingle()
    {
        single = new(Order, Order, execution.Workspace);
        scaling.ScaleInto(matrix.Entries, single.Entries, execution);
        var lu = Lu<float>.Blocked(single, execution.Lanes);
        if (!lu.Factor(execution))
        {
            return false;
        }

        var weakest = new Complex[Order];
        Condition = lu.EstimateInverseNorm(execution, weakest);
        refinement = new(matrix, scaling, lu);
        return Condition < SurelyRefined || refinement.Contraction(weakest, execution) < SlowestContraction;
    }

    private void FactorInDouble()
    {
        single?.Dispose();
        refinement = null;
        scaling.ScaleInPlace(matrix.Entries, execution);
        Lu<double> lu = execution.IsBaseline ? new BaselineLu(matrix) : Lu<double>.Blocked(matrix, execution.Lanes);
        Condition = Conditioning.Require(lu.Factor(execution) ? lu.EstimateInverseNorm(execution) : double.PositiveInfinity);
        factors = lu;
    }

    private void SolveInDouble(MatrixBlock<double> x, Execution means)
    {
        for (int j = 0; j < x.Columns; j++)
        {
            TensorPrimitives.Multiply(x.Real(j)[..Order], scaling.Scales, x.Real(j));
            TensorPrimitives.Multiply(x.Imaginary(j)[..Order], scaling.Scales, x.Imaginary(j));
        }

        factors!.Solve(x, means);
    }
}
