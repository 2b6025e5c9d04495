using FastMom.LinearAlgebra;
using FastMom.Numerics;
using static FastMom.Tests.Compression.Kernels;

namespace FastMom.Tests.Compression;

public class HierarchicalTests
{
    public static TheoryData<int, int, bool> Shapes => new()
    {
        { 1, 1, false }, { 90, 2, true }, { 91, 3, false }, { 255, 1, true }, { 513, 3, false }, { 900, 2, true }, { 1100, 1, false },
    };

    [Theory]
    [MemberData(nameof(Shapes))]
    public void TheTreeOrdersEveryUnknownAndTheTilesCoverTheMatrixOnce(int size, int dimensions, bool symmetric)
    {
        Layout layout = KernelMatrix.Waves(size, dimensions, 30, symmetric, size).FindLayout();
        var partition = new Partition(layout);
        Assert.Equal(Enumerable.Range(0, size), partition.Tree.Order.Order());
        Assert.Equal(size * size, partition.Tiles.Sum(tile =>
            tile.Rows.Count * tile.Columns.Count * (partition.IsMirrored(tile.Columns, tile.Rows) ? 2 : 1)));
        Assert.All(partition.Tiles, tile => Assert.All(
            partition.Tree.Order.Skip(tile.Rows.Start).Take(tile.Rows.Count),
            unknown => Assert.Equal(0, tile.Rows.Extent.Gap(layout.Extents[unknown]))));
    }

    /// <summary>Factors that are as fine as the matrix are a direct solver, so nothing hides behind the iteration.</summary>
    [Theory]
    [MemberData(nameof(Shapes))]
    public void ProductsAndFineFactorsAgreeWithTheTrueMatrix(int size, int dimensions, bool symmetric)
    {
        KernelMatrix matrix = KernelMatrix.Waves(size, dimensions, 30, symmetric, size);
        Check<float>(matrix, 1e-4);
        Check<double>(matrix, 1e-9);
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void SolutionsAreTheDenseSolversAndHaveTheSameBitsOnAnyThreads(int size, int dimensions, bool symmetric)
    {
        KernelMatrix matrix = KernelMatrix.Waves(size, dimensions, 30, symmetric, size);
        var random = new Random(size);
        Complex[] sides = [.. Enumerable.Range(0, 19 * size).Select(at => at / size == 2 ? 0 : random.Draw() * Math.Pow(1e15, (at / size) - 9))];
        Complex[] dense = Solve(matrix, sides, MatrixSolver.Dense, Execution.Tuned(2)).X;
        (Complex[] compressed, SolverReport report) = Solve(matrix, sides, MatrixSolver.Compressed, Execution.Tuned(1));
        Assert.Equal("compressed", report.Name);
        Assert.InRange(report.ErrorEstimate.Value, 0, 1e-4);
        foreach (int first in Enumerable.Range(0, 19).Select(side => side * size))
        {
            Assert.InRange(Norm(size, 1, (i, _) => compressed[first + i] - dense[first + i]), 0, 1e-4 * Norm(size, 1, (i, _) => dense[first + i]));
        }

        (Complex[] threaded, SolverReport same) = Solve(matrix, sides, MatrixSolver.Compressed, Execution.Tuned(5));
        Assert.Equal(compressed, threaded);
        Assert.Equal(report, same);
    }

    /// <summary>No tolerance helps a matrix that gives its blocks other entries than its rows, so only the true rows can tell.</summary>
    [Fact]
    public void AMatrixThatCannotBeCompressedTrulyGoesToTheDenseSolverOrIsReportedAsInaccurate()
    {
        KernelMatrix waves = KernelMatrix.Waves(1500, 1, 30, symmetric: true, seed: 1);
        var lying = new NotSymmetric(waves with { Entry = (i, j) => waves.Entry(i, j) * (i > j ? 1.01 : 1) });
        Complex[] side = [.. Enumerable.Range(0, 1500).Select(at => (Complex)(at == 700 ? 1 : 0))];
        (Complex[] x, SolverReport report) = Solve(lying, side, MatrixSolver.Compressed, Execution.Tuned(2));
        Assert.Equal("dense", report.Name);
        Assert.Equal(Solve(lying, side, MatrixSolver.Dense, Execution.Tuned(2)).X, x);

        report = Solve(lying, side, MatrixSolver.Compressed, Execution.Tuned(1) with { MemoryLimit = 36_000_000 }).Report;
        Assert.Equal("compressed", report.Name);
        Assert.InRange(report.ErrorEstimate.Value, 2e-4, 1);
    }

    [Fact]
    public void AMatrixWithSingularLeavesIsStillSolved()
    {
        KernelMatrix waves = KernelMatrix.Waves(200, 1, 30, symmetric: true, seed: 1);
        int[] order = new Partition(waves.FindLayout()).Tree.Order;
        KernelMatrix exchange = waves with { Entry = (i, j) => Array.IndexOf(order, i) + Array.IndexOf(order, j) == 199 ? 2 : 0 };
        Complex[] x = Solve(exchange, [.. Enumerable.Repeat(Complex.One, 200)], MatrixSolver.Compressed, Execution.Tuned(2)).X;
        Assert.All(x, entry => Assert.Equal(0.5, entry));
    }

    [Fact]
    public void AnEntryThatIsNotFiniteIsNamedByItsEquation()
    {
        KernelMatrix waves = KernelMatrix.Waves(300, 2, 30, symmetric: false, seed: 1);
        KernelMatrix broken = waves with { Entry = (i, j) => i == 41 && j == 41 ? double.NaN : waves.Entry(i, j) };
        SolverException failure = Assert.Throws<SolverException>(() => Solve(broken, new Complex[300], MatrixSolver.Compressed, Execution.Tuned(2)));
        Assert.StartsWith("equation 42 ", failure.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheBilinearFormIsTheDoubleSum(bool symmetric)
    {
        KernelMatrix matrix = KernelMatrix.Waves(1500, 1, 60, symmetric, seed: 2);
        Complex[] x = [.. matrix.Points.Select(point => Complex.FromPolarCoordinates(1, point.X))],
            y = [.. x.Select((value, i) => value * (1 + (i % 2)))];
        double expected = Sum(1500, i => Complex.Conjugate(y[i]) * Sum(1500, j => matrix.Entry(i, j) * x[j])).Real;
        Assert.Equal(expected, BilinearForm.RealPart(matrix, matrix.FindLayout(), y, x, Execution.Tuned(2)), 1e-4 * Math.Abs(expected));
    }

    private static (Complex[] X, SolverReport Report) Solve(IOperator matrix, Complex[] sides, MatrixSolver kind, Execution execution)
    {
        using IFactorization factors = LinearSolvers.Choose(matrix.Outline, new(Kind: kind, Accuracy: 1e-4), execution).Factor(matrix, execution);
        Complex[] x = [.. sides];
        factors.Solve(x);
        return (x, factors.Report);
    }

    private static void Check<TReal>(KernelMatrix matrix, double tolerance)
        where TReal : unmanaged, IFloatingPointIeee754<TReal>
    {
        var partition = new Partition(matrix.FindLayout());
        (int[] order, int size, var random) = (partition.Tree.Order, matrix.Size, new Random(1));
        using var store = new Store(1 << 20, _ => { }, workspace: null);
        using var sampler = new Sampler(matrix, partition.Layout, order, Lanes.Widest, threads: 2);
        Work(
            worker =>
            {
                Block blocks = new Assembler(partition, sampler, tolerance, store).Assemble(worker, _ => { });
                var factors = new HierarchicalLu<TReal>(worker, blocks, tolerance, store);
                foreach ((int count, bool transposed) in new[] { (1, false), (1, true), (2, false), (2, true) })
                {
                    MatrixBlock<double> x = Build<double>(worker, count, size, (_, _) => random.Draw()), product = worker.Zeros<double>(count, size);
                    MatrixBlock<double> b = Build<double>(worker, count, size, (row, i) =>
                        Sum(size, j => x[row, j] * (transposed ? matrix.Entry(order[j], order[i]) : matrix.Entry(order[i], order[j]))));
                    (transposed ? blocks : blocks.Transposed).Apply(worker, x, product, Effect.Subtract);
                    Assert.InRange(Norm(count, size, (row, i) => product[row, i] + b[row, i]), 0, 2 * tolerance * Panels.Norm(x));
                    factors.Solve(worker, b, transposed);
                    Assert.InRange(Norm(count, size, (row, i) => b[row, i] - x[row, i]), 0, 2 * tolerance * Panels.Norm(x));
                }
            },
            threads: 2);
    }

    /// <summary>Its layout claims a symmetry that its entries lack.</summary>
    private sealed record NotSymmetric(KernelMatrix Inner) : ICompressibleOperator
    {
        public int Size => Inner.Size;

        public MatrixOutline Outline => new(Size) { Compressible = this };

        public Layout FindLayout() => Inner.FindLayout();

        public IFiller NewFiller<T>()
            where T : unmanaged, ILane<T> => Inner;
    }
}
