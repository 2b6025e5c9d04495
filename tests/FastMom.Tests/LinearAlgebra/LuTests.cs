using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom.Tests.LinearAlgebra;

[Trait("Kernel", "true")]
public class LuTests
{
    private static readonly LaneKind[] LaneKinds = [.. new[] { Lanes.Widest, LaneKind.Vector, LaneKind.Scalar }.Distinct()];

    public static TheoryData<int> BlockEdges =>
        [.. new[] { 2, 4, 8, 16, 24, 32, 48, 64, 96, 128, 160, 256 }.SelectMany(edge => new[] { edge - 1, edge, edge + 1 }).Distinct()];

    [Theory]
    [MemberData(nameof(BlockEdges))]
    public void EveryRegisterLeavesASmallResidual(int order)
    {
        var fill = new TestMatrix(order);
        foreach (Execution execution in LaneKinds.Select(lanes => new Execution(lanes, 2)).Append(Execution.Baseline))
        {
            using IFactorization factors = DenseSolver.Tuned.Factor(fill, execution);
            Assert.InRange(fill.Residual(factors, rightHandSides: 1 + (order % 19)), 0, 2e-15);
        }
    }

    [Theory]
    [InlineData(400)]
    [InlineData(401)]
    [InlineData(449)]
    [InlineData(1400)]
    [InlineData(1409)]
    public void WiderPanelsLeaveASmallResidual(int order)
    {
        var fill = new TestMatrix(order);
        using IFactorization factors = DenseSolver.Tuned.Factor(
            fill, Execution.Tuned(2) with { MemoryLimit = (long)DenseSolver.Bytes(order) });
        Assert.False(((DenseFactorization)factors).IsSingle);
        Assert.InRange(fill.Residual(factors), 0, 2e-15);
    }

    [Theory]
    [InlineData(640)]
    [InlineData(655)]
    [InlineData(673)]
    public void RefinementReachesADoublePrecisionResidual(int order)
    {
        var fill = new TestMatrix(order);
        foreach (LaneKind lanes in LaneKinds)
        {
            using var factors = (DenseFactorization)DenseSolver.Tuned.Factor(fill, new(lanes, 2));
            Assert.InRange(fill.Residual(factors, rightHandSides: 3), 0, 2e-15);
            Assert.True(factors.IsSingle);
        }
    }

    [Fact]
    public void ManyRightHandSidesOrABadConditionFallBackToDoublePrecision()
    {
        var fill = new TestMatrix(650);
        using var busy = (DenseFactorization)DenseSolver.Tuned.Factor(fill, Execution.Tuned(2));
        Assert.InRange(fill.Residual(busy, rightHandSides: 40), 0, 2e-15);
        Assert.False(busy.IsSingle);

        fill.MakeRowsNearlyEqual(1e-9);
        using var bad = (DenseFactorization)DenseSolver.Tuned.Factor(fill, Execution.Tuned(2));
        Assert.InRange(fill.Residual(bad), 0, 2e-15);
        Assert.False(bad.IsSingle);
        Assert.InRange(bad.Condition, 1e9, 1e13);
    }

    [Fact]
    public void FactorsThatBrokeOffGiveNoSolutionLater()
    {
        using var source = new CancellationTokenSource();
        using IFactorization factors =
            DenseSolver.Tuned.Factor(new TestMatrix(650), Execution.Tuned(1) with { Cancellation = source.Token });
        source.Cancel();
        Assert.Throws<OperationCanceledException>(() => factors.Solve(new Complex[40 * 650]));
        Assert.Throws<OperationCanceledException>(() => factors.Solve(new Complex[650]));
    }

    [Theory]
    [InlineData(8e-5, true)]
    [InlineData(1e-6, false)]
    [InlineData(1e-8, false)]
    public void AHighConditionIsRefinedOnlyWhereAPassCutsTheError(double difference, bool refined)
    {
        var fill = new TestMatrix(700);
        fill.MakeRowsNearlyEqual(difference);
        using var factors = (DenseFactorization)DenseSolver.Tuned.Factor(fill, Execution.Tuned(2));
        using IFactorization plain = DenseSolver.Baseline.Factor(fill, Execution.Baseline);
        Assert.InRange(fill.Residual(factors), 0, 2e-15);
        Assert.InRange(factors.Condition, Math.Max(1e6, 0.8 * plain.Condition), 1.2 * plain.Condition);
        Assert.Equal(refined, factors.IsSingle);
    }

    [Fact]
    public void RefinementThatStallsSaysSoAndLeavesItsInput()
    {
        var fill = new TestMatrix(40);
        fill.MakeRowsNearlyEqual(1e-11);
        Execution execution = Execution.Tuned(1);
        using ComplexMatrix<double> matrix = new(40, 40), b = new(40, 1);
        using var single = new ComplexMatrix<float>(40, 40);
        MatrixFiller.Fill(fill, matrix.Entries, execution);
        var scaling = new RowScaling(matrix.Entries, execution);
        scaling.ScaleInto(matrix.Entries, single.Entries, execution);
        var lu = Lu<float>.Blocked(single, execution.Lanes);
        Assert.True(lu.Factor(execution));
        MatrixBlock<double> column = b.Padded.Slice(0, 0, 48, 1);
        column.Clear();
        column[0, 0] = 1;
        Assert.False(new Refinement(matrix, scaling, lu).TrySolve(column, execution));
        Assert.Equal(1, column[0, 0]);
    }

    [Theory]
    [InlineData(300)]
    [InlineData(700)]
    [InlineData(1931)]
    public void TheBitsDoNotDependOnTheThreads(int order)
    {
        var fill = new TestMatrix(order);
        Complex[] Solve(int threads)
        {
            using IFactorization factors = DenseSolver.Tuned.Factor(fill, Execution.Tuned(threads));
            Complex[] x = [.. Enumerable.Range(0, order).Select(i => new Complex(1, i))];
            factors.Solve(x);
            return [.. x, factors.Condition];
        }

        Complex[] alone = Solve(1);
        Assert.All([2, 3, 64], threads => Assert.Equal(alone, Solve(threads)));
        using IFactorization shared = DenseSolver.Tuned.Factor(fill, Execution.Tuned(3));
        Assert.InRange(fill.Residual(shared, rightHandSides: 2), 0, 2e-15);
    }

    [Theory]
    [InlineData(30)]
    [InlineData(77)]
    [InlineData(150)]
    public void TheConditionEstimateIsACloseLowerBound(int order)
    {
        var fill = new TestMatrix(order);
        foreach (Execution execution in new[] { Execution.Tuned(1), Execution.Baseline })
        {
            using IFactorization factors = DenseSolver.Tuned.Factor(fill, execution);
            Complex[] inverse =
                [.. Enumerable.Range(0, order * order).Select(i => (Complex)(i / order == i % order ? 1 / fill.Scale(i % order) : 0))];
            factors.Solve(inverse);
            double exact = Enumerable.Range(0, order).Max(
                row => Enumerable.Range(0, order).Sum(column => inverse[(column * order) + row].Magnitude));
            Assert.InRange(factors.Condition, exact / 3, exact * (1 + 1e-9));
        }
    }

    [Theory]
    [InlineData(20)]
    [InlineData(700)]
    public void SingularAndNonFiniteMatricesAreErrors(int order)
    {
        var fill = new TestMatrix(order);
        fill.MakeRowsNearlyEqual(0);
        Assert.Contains("singular", Assert.Throws<SolverException>(() => DenseSolver.Tuned.Factor(fill, Execution.Tuned(3))).Message);
        fill.Entries[5, 7] = double.NaN;
        Assert.Contains("equation 6", Assert.Throws<SolverException>(() => DenseSolver.Tuned.Factor(fill, Execution.Tuned(3))).Message);
    }

    [Fact]
    public void CancellingStopsEveryThreadOfAFactorisation()
    {
        using var cancellation = new CancellationTokenSource();
        var execution = Execution.Tuned(4) with { Cancellation = cancellation.Token, Progress = new CancelWhenFactoring(cancellation) };
        Assert.ThrowsAny<OperationCanceledException>(() => DenseSolver.Tuned.Factor(new TestMatrix(500), execution));
    }

    [Fact]
    public void AMatrixLargerThanMemoryIsRefusedWithItsSize() => Assert.Contains(
        "160.1 GB",
        Assert.Throws<InputException>(() => DenseSolver.Tuned.RequireRoom(100_000, Execution.Tuned(1) with { MemoryLimit = 1L << 34 })).Message);

    [Fact]
    public unsafe void OffsetsPassTwoToThe32()
    {
        var block = new MatrixBlock<double>(null, 100_008, 100_000, 100_000);
        Assert.Equal(8 * ((2L * 100_008 * 99_999) + 5), (long)block.Slice(5, 99_999, 1, 1).At(0, 0));
    }

    [Fact]
    public void TheCubicCountEqualsARealRunAndTheTextbookLeadingTerm()
    {
        Assert.Equal(UnblockedLu.CountByRunning(37, 3), UnblockedLu.Count(37, 3));
        Assert.Equal(8.0 / 3, UnblockedLu.Count(10_000).AdditionsAndMultiplications / 1e12, 1e-3);
    }

    private sealed class CancelWhenFactoring(CancellationTokenSource cancellation) : IProgress<SolverProgress>
    {
        public void Report(SolverProgress value)
        {
            if (value.Stage == "factor")
            {
                cancellation.Cancel();
            }
        }
    }

    /// <summary>Random, with rows of very different sizes and zeros on the diagonal, so that it cannot be factored without pivoting.</summary>
    private sealed class TestMatrix : IOperator, IFiller
    {
        private readonly Random random;

        public TestMatrix(int order)
        {
            random = new(order);
            Entries = SmallSystem.Build(order, order, (row, column) => row == column && order > 1 ? 0 : Draw() * (1L << (row % 5 * 10)));
        }

        public Complex[,] Entries { get; }

        public int Size => Entries.GetLength(0);

        public void MakeRowsNearlyEqual(double difference)
        {
            for (int column = 0; column < Size; column++)
            {
                Entries[0, column] = Entries[10, column] + (difference * Draw());
            }
        }

        public double Scale(int row) => Conditioning.RowScale(RowSum(row), row);

        public IFiller NewFiller<T>()
            where T : unmanaged, ILane<T> => this;

        public void Fill(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, MatrixBlock<double> block)
        {
            for (int column = 0; column < block.Columns; column++)
            {
                for (int row = 0; row < block.Rows; row++)
                {
                    block[row, column] = Entries[rows[row], columns[column]];
                }
            }
        }

        /// <summary>The largest |b − Ax| over ‖row‖·‖x‖.</summary>
        public double Residual(IFactorization factors, int rightHandSides = 1)
        {
            Complex[] b = [.. Enumerable.Range(0, Size * rightHandSides).Select(_ => Draw())], x = [.. b];
            factors.Solve(x);
            double[] sums = [.. Enumerable.Range(0, Size).Select(RowSum)];
            double worst = 0;
            for (int start = 0; start < b.Length; start += Size)
            {
                double size = x.Skip(start).Take(Size).Max(value => value.Magnitude);
                for (int row = 0; row < Size; row++)
                {
                    Complex residual = b[start + row];
                    for (int column = 0; column < Size; column++)
                    {
                        residual -= Entries[row, column] * x[start + column];
                    }

                    worst = Math.Max(worst, residual.Magnitude / (sums[row] * size));
                }
            }

            return worst;
        }

        private double RowSum(int row) =>
            Enumerable.Range(0, Size).Sum(column => Math.Abs(Entries[row, column].Real) + Math.Abs(Entries[row, column].Imaginary));

        private Complex Draw() => new(random.NextDouble() - 0.5, random.NextDouble() - 0.5);
    }
}
