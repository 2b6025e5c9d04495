using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom.Tests.Dipoles;

[Trait("Kernel", "true")]
public class ToeplitzTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(128)]
    [InlineData(129)]
    [InlineData(500)]
    [InlineData(8192)]
    [InlineData(8193)]
    [InlineData(40_000)]
    public void TheFftProductIsTheMatrixProduct(int size)
    {
        var random = new Random(size);
        Complex[] column = Draw(random, size), x = Draw(random, size);
        double[] split = [.. x.Select(value => value.Real), .. x.Select(value => value.Imaginary)], product = new double[2 * size];
        foreach (LaneKind lanes in (LaneKind[])[LaneKind.Scalar, LaneKind.Vector, LaneKind.Vector512])
        {
            var execution = new Execution(lanes, 2);
            new SymmetricToeplitz(column, execution).Multiply(split, product, execution);
            foreach (int row in (int[])[0, size - 1, random.Next(size), random.Next(size)])
            {
                Assert.InRange((Row(column, x, row) - new Complex(product[row], product[size + row])).Magnitude, 0, 1e-13 * size);
            }
        }
    }

    [Fact]
    public void AProductCostsWhatItsButterfliesDo()
    {
        var matrix = new SymmetricToeplitz(Draw(new(1), 512), Execution.Baseline);
        matrix.Multiply(new double[1024], new double[1024], Execution.Baseline);

        // Three transforms of five radix-4 passes, at 3 complex products and 8 sums a butterfly, and 1,024 more products.
        const int Butterflies = 3 * 5 * 256;
        Assert.Equal(new((22 * Butterflies) + (2 * 1024), (12 * Butterflies) + (4 * 1024), 0, 0, 0, 0), matrix.Count(Execution.Baseline));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(77)]
    [InlineData(600)]
    public void GmresLeavesNoResidual(int size)
    {
        var random = new Random(size);
        Complex[] column = [.. Draw(random, size).Select((value, i) => value / (1 + i))], side = Draw(random, size), x = [.. side];
        ToeplitzSolver.Instance.Factor(new Diagonals(column), Execution.Baseline).Solve(x);
        Assert.All(Enumerable.Range(0, size), row => Assert.InRange((Row(column, x, row) - side[row]).Magnitude, 0, 1e-10));
    }

    [Fact]
    public void AStalledIterationGivesItsResidual()
    {
        // GMRES gains nothing on a cyclic shift before its last step, so any restart defeats it.
        const int Size = 400;
        double[] side = new double[2 * Size];
        side[0] = 1;
        var gmres = new Gmres(Size, 300, _ => 1, Execution.Baseline) { Tolerance = 1e-13, MostCycles = 8 };
        foreach ((int turn, (double[] vector, double[] result)) in gmres.Solve(side, new double[2 * Size]).Index())
        {
            for (int i = 0; i < 2 * Size; i++)
            {
                result[(i / Size * Size) + ((i + (turn % 2)) % Size)] = vector[i];
            }
        }

        Assert.Equal(1, gmres.StalledAt.Value, 12);
    }

    [Fact]
    public void ASingularToeplitzMatrixIsAnErrorThatGivesTheResidual()
    {
        var side = new Complex[400];
        side[0] = 1;
        IFactorization factors = ToeplitzSolver.Instance.Factor(new Diagonals(new Complex[400]), Execution.Baseline);
        Assert.Contains("relative residual of 1.0e0", Assert.Throws<SolverException>(() => factors.Solve(side)).Message, StringComparison.Ordinal);
    }

    private static Complex[] Draw(Random random, int size) =>
        [.. Enumerable.Range(0, size).Select(_ => new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5))];

    private static Complex Row(Complex[] column, Complex[] x, int row) =>
        x.Select((value, i) => column[Math.Abs(row - i)] * value).Aggregate(Complex.Add);

    private sealed record Diagonals(Complex[] Column) : IToeplitzOperator
    {
        public int Size => Column.Length;

        public ReadOnlySpan<Complex> FirstColumn(Execution execution) => Column;

        public IFiller NewFiller<T>()
            where T : unmanaged, ILane<T> => throw new NotSupportedException();
    }
}
