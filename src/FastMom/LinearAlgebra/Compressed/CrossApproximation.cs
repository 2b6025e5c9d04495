using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>
/// Builds a low-rank form of a smooth block from a few of its rows and columns, a batch of rows at a time so that the fill's lanes are full.
/// It ends only when rows and columns that it did not choose as pivots agree. Among those are the ones that it holds to be weakest:
/// wires at right angles give exact zeros, behind which a whole part of the block can hide from every pivot.
/// </summary>
internal sealed unsafe class CrossApproximation(Worker worker, Sampler sampler, Cluster rows, Cluster columns, double tolerance)
{
    private const int Batch = 16, TestRows = 4, TestColumns = 3;

    /// <summary>The estimate from so few columns may pass the tolerance by this factor, or its scatter alone would fail it.</summary>
    private const double Scatter = 2;

    /// <summary>A column whose largest square is this many times its mean one lies in too few rows for random ones to find.</summary>
    private const double Narrow = 24;

    private readonly GrowingFactor<double> u = new(worker, rows.Count), v = new(worker, columns.Count);
    private readonly bool[] isRowSeen = new bool[rows.Count], isColumnSeen = new bool[columns.Count];

    /// <summary>The squared norms of the columns of U and V.</summary>
    private readonly double[] rowWeights = new double[rows.Count], columnWeights = new double[columns.Count];
    private Draws draws = new(((long)rows.Start << 32) + columns.Start);

    /// <summary>The block in the worker's scratch memory, or null where its rank would be too high.</summary>
    public LowRank<double>? Run()
    {
        int mostRank = Math.Min(rows.Count, columns.Count) / 3;
        List<int> suspects = [];
        while (u.Rank <= mostRank && isRowSeen.AsSpan().Count(false) >= Batch)
        {
            u.Reserve(Batch);
            v.Reserve(Batch);
            using Scratch.Frame frame = worker.Scratch.Open();
            int[] batch = Choose(suspects, Batch, isRowSeen, rowWeights);
            MatrixBlock<double> residual = ResidualRows(batch);
            List<(int Row, int Column)> pivots = Eliminate(residual);
            suspects.Clear();
            bool isNarrow = pivots.Count > 0 && Extend(residual, pivots, suspects);

            // Rows that gave no pivot are witnesses for the other rows, and fresh columns for a row that stands alone.
            if (!isNarrow && pivots.Count <= Batch - TestRows && Passes(suspects))
            {
                return new(u.Rows, v.Rows);
            }
        }

        return null;
    }

    /// <summary>Subtracts multiples of the pivot's row from the others, so that they vanish in its column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ClearColumn(MatrixBlock<double> block, int pivot, MatrixBlock<double> multiples)
    {
        for (int row = 0; row < block.Rows; row += Vector<double>.Count)
        {
            Vector<double> timesRe = Vector.Load(multiples.At(row, 0)), timesIm = Vector.Load(multiples.At(row, 0) + multiples.Stride);
            for (double* real = block.At(0, 0), end = block.At(0, block.Columns); real < end; real += 2 * block.Stride)
            {
                double* imaginary = real + block.Stride;
                Vector<double> re = new(real[pivot]), im = new(imaginary[pivot]);
                (Vector.Load(real + row) - ((timesRe * re) - (timesIm * im))).Store(real + row);
                (Vector.Load(imaginary + row) - ((timesRe * im) + (timesIm * re))).Store(imaginary + row);
            }
        }
    }

    /// <summary>The column of a row's largest entry, among those not excluded; or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Largest(MatrixBlock<double> block, int row, ReadOnlySpan<bool> excluded)
    {
        (int best, double largest) = (-1, 0);
        double* entry = block.At(row, 0);
        for (int column = 0; column < block.Columns; column++, entry += 2 * block.Stride)
        {
            double size = Math.Abs(*entry) + Math.Abs(entry[block.Stride]);
            if (size > largest && (excluded.IsEmpty || !excluded[column]))
            {
                (best, largest) = (column, size);
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddWeights(MatrixBlock<double> added, double[] weights)
    {
        for (int column = 0; column < added.Columns; column++)
        {
            double sum = 0;
            for (double* entry = added.At(0, column), end = entry + added.Rows; entry < end; entry++)
            {
                sum += (*entry * *entry) + (entry[added.Stride] * entry[added.Stride]);
            }

            weights[column] += sum;
        }
    }

    /// <summary>The suspects, then the weakest and the strongest line, then lines spread at random. None was seen before.</summary>
    private int[] Choose(List<int> suspects, int count, bool[] isSeen, double[] weights)
    {
        (int weakest, int strongest) = (-1, -1);
        for (int line = 0; line < weights.Length; line++)
        {
            weakest = !isSeen[line] && (weakest < 0 || weights[line] < weights[weakest]) ? line : weakest;
            strongest = !isSeen[line] && (strongest < 0 || weights[line] >= weights[strongest]) ? line : strongest;
        }

        int[] lines = new int[count];
        int[] wanted = [.. suspects.Take(count / 2), weakest, strongest];
        double phase = draws.Next();
        for (int at = 0; at < count; at++)
        {
            int line = at < wanted.Length ? wanted[at] : (int)((at - wanted.Length + phase) * isSeen.Length / (count - wanted.Length));
            while (isSeen[line % isSeen.Length])
            {
                line++;
            }

            isSeen[lines[at] = line % isSeen.Length] = true;
        }

        return lines;
    }

    private MatrixBlock<double> ResidualRows(int[] batch)
    {
        int[] places = Array.ConvertAll(batch, row => rows.Start + row);
        MatrixBlock<double> block = sampler.Fill(worker, places, Sampler.PlacesOf(worker, columns.Start, columns.Count));
        worker.Multiply<double>(Gather(u.Rows, batch), v.Rows, block, Effect.Subtract);
        return block;
    }

    /// <summary>Columns of the residual, as rows.</summary>
    private MatrixBlock<double> ResidualColumns(int[] batch, int rank)
    {
        MatrixBlock<double> upright =
            sampler.Fill(worker, Sampler.PlacesOf(worker, rows.Start, rows.Count), Array.ConvertAll(batch, column => columns.Start + column));
        MatrixBlock<double> block = worker.Copy(new Operand<double>(upright, IsTransposed: true));
        worker.Multiply<double>(Gather(v.Rows.Slice(0, 0, rank, columns.Count), batch), u.Rows.Slice(0, 0, rank, rows.Count), block, Effect.Subtract);
        return block;
    }

    /// <summary>Some columns of a factor, as rows.</summary>
    private MatrixBlock<double> Gather(MatrixBlock<double> factor, int[] lines)
    {
        MatrixBlock<double> block = worker.Zeros<double>(lines.Length, factor.Rows);
        for (int at = 0; at < lines.Length; at++)
        {
            Panels.Transpose(factor.Slice(0, lines[at], factor.Rows, 1), block.Slice(at, 0, 1, factor.Rows));
        }

        return block;
    }

    /// <summary>Gauss–Jordan steps on the longest row and its largest entry, until every other row is within its share of the tolerance.</summary>
    private List<(int Row, int Column)> Eliminate(MatrixBlock<double> residual)
    {
        var pivots = new List<(int Row, int Column)>();
        Span<double> squares = worker.Array<double>(residual.Rows);
        MatrixBlock<double> multiples = worker.Zeros<double>(residual.Rows, 1);
        while (true)
        {
            Panels.RowSquares(residual, squares);
            foreach ((int taken, _) in pivots)
            {
                squares[taken] = 0;
            }

            int row = TensorPrimitives.IndexOfMax<double>(squares);
            if (!(squares[row] * rows.Count > tolerance * tolerance))
            {
                return pivots;
            }

            // Only rounding is left in a column that was cleared.
            int column = Largest(residual, row, []);
            if (pivots.Exists(pivot => pivot.Column == column))
            {
                return pivots;
            }

            Complex inverse = 1 / residual[row, column];
            for (int other = 0; other < residual.Rows; other++)
            {
                multiples[other, 0] = other == row ? 0 : residual[other, column] * inverse;
            }

            ClearColumn(residual, row, multiples);
            pivots.Add((row, column));
        }
    }

    /// <summary>
    /// Adds a cross for each pivot. The rows in which the new columns are largest are the next suspects. Returns whether one of them matters
    /// and stands so far above the others that random rows would miss more of its kind.
    /// </summary>
    private bool Extend(MatrixBlock<double> eliminated, List<(int Row, int Column)> pivots, List<int> suspects)
    {
        MatrixBlock<double> added = ResidualColumns([.. pivots.Select(pivot => pivot.Column)], u.Rank);
        Panels.Copy(added, u.Append(pivots.Count));
        AddWeights(added, rowWeights);

        MatrixBlock<double> scaling = worker.Zeros<double>(pivots.Count, eliminated.Rows);
        Span<double> squares = worker.Array<double>(pivots.Count);
        Panels.RowSquares(added, squares);
        bool isNarrow = false;
        for (int at = pivots.Count - 1; at >= 0; at--)
        {
            scaling[at, pivots[at].Row] = 1 / eliminated[pivots[at].Row, pivots[at].Column];
            isColumnSeen[pivots[at].Column] = true;
            isNarrow |= Suspect(added, at, suspects) > Math.Max(tolerance * tolerance, Narrow * squares[at] / rows.Count);
        }

        MatrixBlock<double> unit = v.Append(pivots.Count);
        worker.Multiply<double>(scaling, eliminated, unit, Effect.Overwrite);
        AddWeights(unit, columnWeights);
        return isNarrow;
    }

    private bool Passes(List<int> suspects)
    {
        if (isColumnSeen.AsSpan().Count(false) < TestColumns)
        {
            return false;
        }

        MatrixBlock<double> residual = ResidualColumns(Choose([], TestColumns, isColumnSeen, columnWeights), u.Rank);
        if (Panels.Norm(residual) * Math.Sqrt((double)columns.Count / TestColumns) <= Scatter * tolerance)
        {
            return true;
        }

        suspects.Clear();
        for (int at = 0; at < TestColumns; at++)
        {
            Suspect(residual, at, suspects);
        }

        return false;
    }

    /// <summary>Adds the unseen row in which a column is largest, and returns the square of that entry.</summary>
    private double Suspect(MatrixBlock<double> residualColumns, int column, List<int> suspects)
    {
        int row = Largest(residualColumns, column, isRowSeen);
        if (row >= 0 && !suspects.Contains(row))
        {
            suspects.Add(row);
        }

        return row < 0 ? 0 : Phasors.Square(residualColumns[column, row]);
    }
}
