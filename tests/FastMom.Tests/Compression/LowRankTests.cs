using FastMom.LinearAlgebra;
using FastMom.Numerics;
using static FastMom.Tests.Compression.Kernels;

namespace FastMom.Tests.Compression;

public class LowRankTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 8)];

    [Theory]
    [Trait("Kernel", "true")]
    [MemberData(nameof(Seeds))]
    public void AThinProductIsTheTripleLoop(int seed)
    {
        foreach (LaneKind lanes in new[] { LaneKind.Scalar, LaneKind.Vector, LaneKind.Vector512 })
        {
            Work(worker => CheckProducts<float>(worker, new(seed), 1e-5), lanes: lanes);
            Work(worker => CheckProducts<double>(worker, new(seed), 1e-13), lanes: lanes);
        }
    }

    /// <summary>Rows of a Fourier matrix are orthogonal, so the singular values are known, and with them the best rank (Eckart and Young).</summary>
    [Theory]
    [Trait("Kernel", "true")]
    [MemberData(nameof(Seeds))]
    public void CompressionMeetsItsToleranceNearTheBestRank(int seed)
    {
        CheckCompression<float>(new(seed), 1e-4);
        CheckCompression<double>(new(seed), 1e-10);
    }

    [Fact]
    public void ABlockOfFullRankIsGivenUpAndAZeroOneHasRankZero() => Work(worker =>
    {
        var random = new Random(3);
        Assert.Null(RangeFinder<float>.Compress(worker, Dense(Build<float>(worker, 80, 70, (_, _) => random.Draw())), 1e-3, mostRank: 25));
        Assert.Equal(70, RangeFinder<float>.Compress(worker, Dense(Build<float>(worker, 80, 70, (_, _) => random.Draw())), 1e-3).Value.Rank);
        Assert.Equal(0, RangeFinder<float>.Compress(worker, Dense(worker.Zeros<float>(80, 70)), 1e-3, mostRank: 25).Value.Rank);
    });

    /// <summary>A few rows and columns couple only to each other, as wires at right angles to the rest do, so no pivot leads to them.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public void CrossesFindAPartThatHidesBehindExactZeros(int seed)
    {
        const int Side = 300;
        var random = new Random(seed);
        KernelMatrix waves = KernelMatrix.Waves(2 * Side, 2, 6, symmetric: false, seed);
        bool[] isCrossed = new bool[2 * Side];
        for (int at = 0; at < Side; at++)
        {
            waves.Points[Side + at] += new Point3(14, 0, 0);
        }

        for (int count = 0; count < 3; count++)
        {
            isCrossed[random.Next(Side)] = isCrossed[Side + random.Next(Side)] = true;
        }

        KernelMatrix matrix = waves with { Entry = (i, j) => isCrossed[i] == isCrossed[j] ? waves.Entry(i, j) : 0 };
        using var sampler = new Sampler(matrix, matrix.FindLayout(), MatrixFiller.Indices(0, 2 * Side), Lanes.Widest, 1);
        Work(worker =>
        {
            LowRank<double> crosses =
                new CrossApproximation(worker, sampler, new(0, Side, default, []), new(Side, Side, default, []), 1e-6).Run().Value;
            Assert.InRange(Error(crosses, (i, j) => matrix.Entry(i, Side + j)), 0, 3e-6);
            Assert.InRange(sampler.Sampled, 0, Side * Side / 3);

            LowRank<double> rounded = RangeFinder<double>.Round(worker, crosses, 1e-4).Value;
            Assert.InRange(Error(rounded, (i, j) => matrix.Entry(i, Side + j)), 0, 1.03e-4);
            Assert.InRange(rounded.Rank, 1, crosses.Rank - 1);
        });
    }

    [Fact]
    public void ACrewRunsEveryNestedTaskOnceAndRethrowsAFailure()
    {
        int[] runs = new int[64];
        Work(root => root.For(8, 1e9, (outer, i) => outer.For(8, 1e9, (_, j) => Interlocked.Increment(ref runs[(8 * i) + j]))), threads: 5);
        Assert.All(runs, count => Assert.Equal(1, count));
        Assert.Throws<ArgumentOutOfRangeException>(() =>
            Work(root => root.For(8, 1e9, (outer, i) => outer.For(8, 1e9, (_, j) => ArgumentOutOfRangeException.ThrowIfEqual(i + j, 9))), threads: 5));
    }

    private static BlockSum<TReal> Dense<TReal>(MatrixBlock<TReal> block)
        where TReal : unmanaged, IFloatingPointIeee754<TReal> =>
        new(new(0, block.Rows, default, []), new(0, block.Columns, default, [])) { Entries = block };

    private static void CheckProducts<TReal>(Worker worker, Random random, double tolerance)
        where TReal : unmanaged, IFloatingPointIeee754<TReal>
    {
        for (int form = 0; form < 12; form++)
        {
            (int rows, int depth, int columns) = (random.Next(1, 35), random.Next(form == 0 ? 140 : 12), random.Next(1, form == 1 ? 110 : 9));
            (bool transposed, bool conjugated, var effect) = ((form & 1) != 0, (form & 2) != 0, (Effect)((form / 4) - 1));
            MatrixBlock<TReal> a = Build<TReal>(worker, rows, depth, (_, _) => random.Draw());
            MatrixBlock<TReal> b = Build<TReal>(worker, transposed ? columns : depth, transposed ? depth : columns, (_, _) => random.Draw());
            MatrixBlock<TReal> c = Build<TReal>(worker, rows, columns + 1, (_, _) => 1);
            worker.Multiply(a, new(b, transposed, conjugated), c.Slice(0, 0, rows, columns), effect);

            Complex Right(int k, int j) => (transposed ? b[j, k] : b[k, j]) is var entry && conjugated ? Complex.Conjugate(entry) : entry;
            Complex Expected(int i, int j) => j == columns ? 1
                : Sum(depth, k => a[i, k] * Right(k, j)) is var sum && effect == Effect.Overwrite ? sum : 1 + ((int)effect * sum);
            Assert.InRange(Norm(rows, columns + 1, (i, j) => c[i, j] - Expected(i, j)), 0, tolerance * Math.Sqrt(rows * columns));
        }
    }

    private static void CheckCompression<TReal>(Random random, double tolerance)
        where TReal : unmanaged, IFloatingPointIeee754<TReal> => Work(worker =>
    {
        (int rows, int columns, double decay) = (random.Next(70, 110), random.Next(70, 110), 0.2 + (0.4 * random.NextDouble()));
        Complex Wave(int k, int at, int count) => Complex.FromPolarCoordinates(1 / Math.Sqrt(count), Math.Tau * k * at / count);
        MatrixBlock<TReal> block =
            Build<TReal>(worker, rows, columns, (i, j) => Sum(60, k => Math.Pow(decay, k) * Wave(k, i, rows) * Wave(k, j, columns)));
        LowRank<TReal> product = RangeFinder<TReal>.Compress(worker, Dense(block), tolerance).Value;
        int best = (int)Math.Ceiling(Math.Log(tolerance * Math.Sqrt(1 - (decay * decay))) / Math.Log(decay));
        Assert.InRange(Error(product, (i, j) => block[i, j]), 0, 3 * tolerance);
        Assert.InRange(product.Rank, best - 2, best + 3);
    });
}
