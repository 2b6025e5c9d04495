using FastMom.Formulations;
using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom.Tests;

internal static class Operators
{
    public static IWireOperator Of(Antenna antenna, Frequency frequency, Method method) =>
        Discretisation.Of(antenna, Mesh.Of(antenna), frequency, method, Execution.Tuned(1)).At(frequency, antenna, Execution.Tuned(1));

    public static void FillBlock(IOperator matrix, MatrixBlock<double> block, int top, int left, LaneKind lanes)
    {
        using IFiller filler = matrix.NewFiller(lanes);
        filler.Fill(MatrixFiller.Indices(top, block.Rows), MatrixFiller.Indices(left, block.Columns), block);
    }

    /// <summary>Holds every lane type to the scalar matrix, by <see cref="AssertAnyListsMatch"/>.</summary>
    public static void AssertAnyLanesMatch(IOperator system)
    {
        int size = system.Size;
        using var whole = new ComplexMatrix<double>(size, size);
        FillBlock(system, whole.Entries, 0, 0, LaneKind.Scalar);
        double largest = Enumerable.Range(0, size * size).Max(i => whole.Entries[i / size, i % size].Magnitude);
        foreach (LaneKind lanes in Enum.GetValues<LaneKind>())
        {
            AssertAnyListsMatch(system, whole.Entries, lanes, 1e-11 * largest);
        }
    }

    /// <summary>
    /// One filler writes single rows and columns, repeats of its last lists, and blocks of every shape in a random order. Each entry
    /// must be that of the whole matrix, and nothing outside the block may change.
    /// </summary>
    public static void AssertAnyListsMatch(IOperator matrix, MatrixBlock<double> whole, LaneKind lanes, double tolerance)
    {
        var random = new Random(11);
        int[] Draw(int most) => [.. MatrixFiller.Indices(0, matrix.Size).OrderBy(_ => random.Next()).Take(random.Next(1 + (most / 2), most + 1))];
        int[] many = Draw(matrix.Size), others = Draw(20);
        (int[] Rows, int[] Columns)[] cases =
        [
            (Draw(1), many), (many, Draw(1)), (Draw(1), many), (Draw(2), others), (Draw(4), many), (many, others), (Draw(1), Draw(1)),
            (others, others), (others, [.. Enumerable.Reverse(others)]), (Draw(9), Draw(30)), (Draw(3), Draw(3)),
        ];
        using IFiller filler = matrix.NewFiller(lanes);
        foreach ((int[] rows, int[] columns) in cases)
        {
            using var storage = new ComplexMatrix<double>(rows.Length + 1, columns.Length + 1);
            MatrixBlock<double> part = storage.Entries;
            (int Row, int Column)[] all = [.. Enumerable.Range(0, part.Rows * part.Columns).Select(at => Math.DivRem(at, part.Columns))];
            Array.ForEach(all, at => part[at.Row, at.Column] = Complex.NaN);
            filler.Fill(rows, columns, part.Slice(0, 0, rows.Length, columns.Length));
            foreach ((int row, int column) in all)
            {
                bool holds = row == rows.Length || column == columns.Length
                    ? Complex.IsNaN(part[row, column])
                    : (part[row, column] - whole[rows[row], columns[column]]).Magnitude <= tolerance;
                if (!holds)
                {
                    Assert.Fail($"{lanes}, {rows.Length} × {columns.Length}: ({row}, {column}) is {part[row, column]}");
                }
            }
        }
    }
}
