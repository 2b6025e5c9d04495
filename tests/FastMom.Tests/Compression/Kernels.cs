using System.Runtime.Intrinsics;
using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom.Tests.Compression;

/// <summary>A matrix given entry by entry, on points.</summary>
internal sealed record KernelMatrix(Point3[] Points, Func<int, int, Complex> Entry) : ICompressibleOperator, IFiller
{
    public int Size => Points.Length;

    public bool IsSymmetric { get; init; }

    public MatrixOutline Outline => new(Size) { Compressible = this };

    /// <summary>Scalar waves between random points of a line, a square or a cube, in radians, with a strong diagonal.</summary>
    public static KernelMatrix Waves(int size, int dimensions, double side, bool symmetric, int seed)
    {
        var random = new Random(seed);
        double Draw(int axis) => axis < dimensions ? side * random.NextDouble() : 0;
        Point3[] points = [.. Enumerable.Range(0, size).Select(_ => new Point3(Draw(0), Draw(1), Draw(2)))];
        double[] weights = [.. points.Select(_ => symmetric ? 1 : 0.5 + random.NextDouble())];
        return new(points, (row, column) => double.Hypot((points[row] - points[column]).Length, 0.5) is var distance && row == column
            ? new(3, 1)
            : Complex.FromPolarCoordinates(0.1 * weights[row] / distance, -distance))
        {
            IsSymmetric = symmetric,
        };
    }

    public Layout FindLayout()
    {
        double[] ones = [.. Points.Select(_ => 1.0)];
        return new([.. Points.Select(point => Vector256.Create(point.X, point.Y, point.Z, 0)).Select(at => new Extent(at, at))], ones, ones)
        {
            IsSymmetric = IsSymmetric,
        };
    }

    public IFiller NewFiller<T>()
        where T : unmanaged, ILane<T> => this;

    public void Fill(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, MatrixBlock<double> block)
    {
        for (int column = 0; column < columns.Length; column++)
        {
            for (int row = 0; row < rows.Length; row++)
            {
                block[row, column] = Entry(rows[row], columns[column]);
            }
        }
    }
}

internal static class Kernels
{
    public static void Work(Action<Worker> work, int threads = 1, LaneKind? lanes = null)
    {
        using var crew = new Crew(new(lanes ?? Lanes.Widest, threads), 1 << 20);
        crew.Run(work);
    }

    public static Complex Draw(this Random random) => new(random.NextDouble() - 0.5, random.NextDouble() - 0.5);

    public static MatrixBlock<TReal> Build<TReal>(Worker worker, int rows, int columns, Func<int, int, Complex> entry)
        where TReal : unmanaged, IFloatingPointIeee754<TReal>
    {
        MatrixBlock<TReal> block = worker.Zeros<TReal>(rows, columns);
        for (int at = 0; at < rows * columns; at++)
        {
            block[at % rows, at / rows] = entry(at % rows, at / rows);
        }

        return block;
    }

    public static Complex Sum(int count, Func<int, Complex> term)
    {
        Complex sum = 0;
        for (int at = 0; at < count; at++)
        {
            sum += term(at);
        }

        return sum;
    }

    public static double Norm(int rows, int columns, Func<int, int, Complex> entry) =>
        Math.Sqrt(Sum(rows * columns, at => Math.Pow(entry(at % rows, at / rows).Magnitude, 2)).Real);

    public static double Error<TReal>(LowRank<TReal> product, Func<int, int, Complex> entry)
        where TReal : unmanaged, IFloatingPointIeee754<TReal> =>
        Norm(product.U.Columns, product.V.Columns, (i, j) => entry(i, j) - Sum(product.Rank, k => product.U[k, i] * product.V[k, j]));
}
