using System.Diagnostics;
using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>
/// A fine compressed matrix, and coarse factors of it that precondition GMRES. Each solution is checked against the true matrix. Factors
/// that converge slowly are made finer, and so is a matrix whose solutions fail the check; the dense solver is the last resort.
/// </summary>
internal sealed class CompressedFactorization : IFactorization
{
    /// <summary>The check's estimate is a sample, so it must be this many times below the accuracy.</summary>
    private const double Margin = 3;

    private const int MostTightenings = 3;

    /// <summary>After a solve with more iterations than this, finer factors repay their cost in the next.</summary>
    private const int SlowIterations = 18;

    private readonly IOperator source;
    private readonly Partition partition;
    private readonly double accuracy;
    private readonly Execution execution;
    private readonly Crew crew;
    private readonly Sampler sampler;
    private readonly ScaledOrder scaling;
    private readonly MemoryBudget budget;
    private CompressedMatrix? matrix;
    private IHierarchicalLu? factors;
    private IFactorization? dense;
    private double fine, coarse, magnification = 1;
    private int tightenings;
    private bool wasSlow;
    private Verdict worst;

    /// <exception cref="InputException">It does not fit in memory.</exception>
    /// <exception cref="SolverException">The matrix is singular or not finite.</exception>
    public CompressedFactorization(IOperator source, Partition partition, double accuracy, Execution execution)
    {
        (this.source, this.partition, this.accuracy, this.execution) = (source, partition, accuracy, execution);
        (fine, coarse) = Tolerances.For(accuracy);
        crew = MemoryBudget.CrewFor(Size, execution);
        sampler = new(source, partition.Layout, partition.Tree.Order, execution.Lanes, execution.Threads);
        scaling = new(partition.Layout, partition.Tree.Order);
        budget = new(Size, crew, execution);
        try
        {
            long start = Stopwatch.GetTimestamp();
            Assemble();
            FillTime = Stopwatch.GetElapsedTime(start);
            Factor();
            FactorTime = Stopwatch.GetElapsedTime(start) - FillTime;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public TimeSpan FillTime { get; }

    public TimeSpan FactorTime { get; }

    public double Condition { get; private set; }

    public bool IsSingle => dense?.IsSingle ?? factors is { IsSingle: true };

    public int Batch => MemoryBudget.RightHandSides(Size);

    public SolverReport Report => dense is not null
        ? new(DenseSolver.Tuned.Name, (long)(DenseSolver.Bytes(Size) * (IsSingle ? 1.5 : 1)))
        : new(CompressedSolver.Word, budget.Bytes) { Residual = worst.Residual, ErrorEstimate = Margin * worst.Error(magnification) };

    private int Size => source.Size;

    private double Goal => accuracy / Margin;

    private bool MayTighten => tightenings < MostTightenings && fine > Tolerances.Finest;

    private bool HasFirstFactors => coarse == Tolerances.For(accuracy).Coarse;

    private bool MayRefineFactors => coarse > 1e-6;

    public OperationCounts? CountOperations() =>
        (new OperationCounts(4, 4, 0, 0, 0, 0) * crew.Products) + (dense is null ? default : UnblockedLu.Count(Size));

    public bool IsTooCoarseFor(Func<double> magnification)
    {
        bool wasMet = worst.Error(this.magnification) <= Goal;
        this.magnification = Math.Max(this.magnification, magnification() is var times && double.IsFinite(times) ? times : 1);
        if (dense is not null || !wasMet || worst.Error(this.magnification) <= Goal)
        {
            return false;
        }

        worst = default;
        return true;
    }

    public void Solve(Span<Complex> vectors)
    {
        for (int first = 0; first < vectors.Length;)
        {
            Span<Complex> sides = dense is null ? vectors.Slice(first, Math.Min(Batch * Size, vectors.Length - first)) : vectors[first..];
            dense?.Solve(sides);
            first += dense is not null || !sides.ContainsAnyExcept(0) || TrySolve(sides) ? sides.Length : 0;
            execution.Report("solve", (double)first / vectors.Length);
        }
    }

    public void Dispose()
    {
        ReleaseCompressed();
        dense?.Dispose();
    }

    /// <summary>Solves a batch in place; or leaves it, makes something finer, and returns false.</summary>
    private bool TrySolve(Span<Complex> sides)
    {
        if (matrix is null || factors is null)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            throw new SolverException("an earlier solve failed and left no factors; factor the model again");
        }

        if (wasSlow && HasFirstFactors && budget.HasRoomToDouble)
        {
            RefineFactors();
            return false;
        }

        Complex[] vectors = [.. sides];
        Verdict? verdict = null;
        crew.Run(worker => verdict = Iterate(worker, vectors));
        if (verdict?.Error(magnification) is not double error)
        {
            RefineFactors();
            return false;
        }

        // A result that nothing can improve is given with its estimate, of which the caller warns.
        if (!(error <= Goal) && (MayTighten || budget.HoldsDense || !double.IsFinite(error)))
        {
            Tighten(error);
            return false;
        }

        worst = worst.Or(verdict.Value);
        vectors.CopyTo(sides);
        return true;
    }

    /// <summary>Replaces right-hand sides by their solutions, and checks those. Null where the iteration does not converge.</summary>
    private Verdict? Iterate(Worker worker, Complex[] vectors)
    {
        int count = vectors.Length / Size;
        MatrixBlock<double> b = worker.Zeros<double>(count, Size), x = worker.Zeros<double>(count, Size);
        double[] sizes = scaling.Gather(vectors, b);
        var iteration = new BatchIteration(matrix!, factors!, Math.Min(Goal / magnification, fine) / 10);
        if (!iteration.TrySolve(worker, b, x))
        {
            return null;
        }

        wasSlow = iteration.Iterations > SlowIterations * count;
        scaling.Scatter(x, sizes, vectors);
        var check = new ResidualCheck(worker, b, x, partition.Tree.Order);
        int strata = Math.Clamp(Size / 64, 64, 256);
        Verdict verdict = check.Run(sampler, factors!, strata);

        // Much of an estimate is its own scatter, and more rows cost far less than a finer matrix.
        return verdict.Error(magnification) / Goal is > 1 and < 3 ? check.Run(sampler, factors!, 8 * strata) : verdict;
    }

    private void Tighten(double error)
    {
        if (!MayTighten || !double.IsFinite(error))
        {
            FallBack("its solution does not meet the true equations");
            return;
        }

        tightenings++;
        fine = Math.Max(Tolerances.Finest, fine * Math.Min(0.1, Goal / error / 3));
        try
        {
            Assemble();
        }
        catch (InputException refusal)
        {
            FallBack(FormattableString.Invariant($"its error may be {Margin * error:0.0e0}, and at a finer tolerance {refusal.Message}"));
        }
    }

    private void RefineFactors()
    {
        if (!MayRefineFactors)
        {
            FallBack("its iteration does not converge; look for wires that overlap, or loops far smaller than the wavelength");
            return;
        }

        coarse *= HasFirstFactors ? 0.03 : 1e-3;
        Factor();
    }

    private void FallBack(string why)
    {
        ReleaseCompressed();
        dense = budget.HoldsDense
            ? DenseSolver.Tuned.Factor(source, execution)
            : throw new SolverException($"the compressed solver failed, and a dense matrix does not fit in memory: {why}");
        Condition = dense.Condition;
    }

    private void Assemble()
    {
        matrix = null;
        var assembler = new Assembler(partition, sampler, fine, budget.NewMatrixStore());
        crew.Run(worker => matrix = new(worker, assembler.Assemble(worker, share =>
        {
            budget.Extrapolate(share);
            execution.Report("compress", share);
        })));
    }

    private void Factor()
    {
        factors = null;
        try
        {
            Store store = budget.NewFactorStore();
            crew.Run(worker =>
            {
                factors = RangeFinder<float>.Resolves(matrix!.Stiffness, coarse)
                    ? new HierarchicalLu<float>(worker, matrix.Blocks, coarse, store)
                    : new HierarchicalLu<double>(worker, matrix.Blocks, coarse, store);
                Condition = scaling.ConditionOf(worker, matrix, factors);
            });
        }
        catch (SolverException)
        {
            // A leaf that is singular in single precision may be regular in double, which finer factors come to.
            RefineFactors();
            return;
        }

        if (!IsSingle && Conditioning.IsSingular(Condition))
        {
            FallBack(Conditioning.SingularMatrix().Message);
        }
    }

    private void ReleaseCompressed()
    {
        (matrix, factors) = (null, null);
        budget.Dispose();
        sampler.Dispose();
        crew.Dispose();
    }
}
