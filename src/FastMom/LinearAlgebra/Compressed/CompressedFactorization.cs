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
    private double fine, coarse;

    /// <summary>The relative residual that GMRES aims at.</summary>
    private double residual;
    private int tightenings;
    private bool wasSlow;
    private Verdict worst;

    /// <exception cref="InputException">It does not fit in memory.</exception>
    /// <exception cref="SolverException">The matrix is singular or not finite.</exception>
    public CompressedFactorization(IOperator source, Partition partition, double accuracy, Execution execution)
    {
        (this.source, this.partition, this.accuracy, this.execution) = (source, partition, accuracy, execution);
        (fine, coarse) = Tolerances.For(accuracy);
        residual = fine / 10;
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

    public int Batch => budget.RightHandSides;

    public SolverReport Report => dense?.Report
        ?? new(CompressedSolver.Word, budget.Bytes) { Residual = worst.Residual, ErrorEstimate = Margin * worst.Error };

    private int Size => source.Size;

    private double Goal => accuracy / Margin;

    private bool MayTighten => tightenings < MostTightenings && fine > Tolerances.Finest;

    private bool HasFirstFactors => coarse == Tolerances.For(accuracy).Coarse;

    private bool MayRefineFactors => coarse > 1e-6;

    public OperationCounts? CountOperations() =>
        (new OperationCounts(4, 4, 0, 0, 0, 0) * crew.Products) + (dense is null ? default : UnblockedLu.Count(Size));

    public bool Confirm(Func<Complex[]> side, Complex[] solution, Func<Complex[], Complex[]> changesBy)
    {
        if (dense is not null)
        {
            return true;
        }

        Verdict verdict = default;
        crew.Run(worker =>
        {
            MatrixBlock<double> b = worker.Zeros<double>(1, Size), x = worker.Zeros<double>(1, Size);
            double[] sizes = scaling.Gather(side(), b);
            scaling.GatherSolution(solution, sizes[0], x);
            verdict = Check(new(worker, b, x, partition.Tree.Order)
            {
                ChangesBy = (samples, row) =>
                {
                    var error = new Complex[Size];
                    scaling.Scatter(samples.Slice(row, 0, 1, Size), sizes, error);
                    return changesBy(error);
                },
            });
        });
        return Accept(verdict);
    }

    public void Solve(Span<Complex> vectors)
    {
        for (int first = 0; first < vectors.Length;)
        {
            Span<Complex> sides = vectors.Slice(first, Math.Min(Batch * Size, vectors.Length - first));
            if (dense is not null)
            {
                dense.Solve(vectors[first..]);
                first = vectors.Length;
            }
            else if (!sides.ContainsAnyExcept(0) || TrySolve(sides))
            {
                first += sides.Length;
            }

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
        if (verdict is null)
        {
            RefineFactors();
            return false;
        }

        if (!Accept(verdict.Value))
        {
            return false;
        }

        vectors.CopyTo(sides);
        return true;
    }

    /// <summary>Keeps a verdict for the report; or makes something finer, and returns false.</summary>
    private bool Accept(Verdict verdict)
    {
        // A result that nothing can improve is given with its estimate, of which the caller warns.
        if (verdict.Error <= Goal || (double.IsFinite(verdict.Error) && !MayTighten && !budget.HoldsDense))
        {
            worst = worst.Or(verdict);
            return true;
        }

        // Where the iteration may have left all of the residual, a few more steps cost far less than a finer matrix.
        if (verdict.Residual < 2 * residual && residual > Tolerances.Finest)
        {
            residual /= 300;
        }
        else
        {
            Tighten(verdict.Error);
        }

        return false;
    }

    /// <summary>Replaces right-hand sides by their solutions, and checks those. Null where the iteration does not converge.</summary>
    private Verdict? Iterate(Worker worker, Complex[] vectors)
    {
        int count = vectors.Length / Size;
        MatrixBlock<double> b = worker.Zeros<double>(count, Size), x = worker.Zeros<double>(count, Size);
        double[] sizes = scaling.Gather(vectors, b);
        var iteration = new BatchIteration(matrix!, factors!, residual);
        if (!iteration.TrySolve(worker, b, x))
        {
            return null;
        }

        wasSlow = iteration.Iterations > SlowIterations * count;
        scaling.Scatter(x, sizes, vectors);
        return Check(new(worker, b, x, partition.Tree.Order));
    }

    private Verdict Check(ResidualCheck check)
    {
        int strata = Math.Clamp(Size / 64, 64, 256);
        Verdict verdict = check.Run(sampler, factors!, strata);

        // Much of an estimate is its own scatter, and more rows cost far less than a finer matrix.
        return verdict.Error / Goal is > 1 and < 3 ? check.Run(sampler, factors!, 8 * strata) : verdict;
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
        residual = Math.Min(residual, fine / 10);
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
