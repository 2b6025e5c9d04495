using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>Takes vectors between a caller's unknowns and those of the compressed matrix, which are scaled and in the tree's order.</summary>
internal sealed class ScaledOrder(Layout layout, int[] order)
{
    private int Size => order.Length;

    /// <summary>Copies right-hand sides into rows of zeros, each at unit size so that its squares stay in range. Returns their sizes.</summary>
    public double[] Gather(ReadOnlySpan<Complex> vectors, MatrixBlock<double> rows)
    {
        (double[] scales, double[] sizes) = (layout.RowScales, new double[rows.Rows]);
        for (int row = 0; row < rows.Rows; row++)
        {
            ReadOnlySpan<Complex> vector = vectors.Slice(row * Size, Size);
            for (int i = 0; i < Size; i++)
            {
                sizes[row] = Math.Max(sizes[row], (Math.Abs(vector[i].Real) + Math.Abs(vector[i].Imaginary)) * scales[i]);
            }

            // A right-hand side that is not finite is solved as 0, and its size makes the solution NaN.
            for (int place = 0; place < Size && sizes[row] is > 0 and < double.PositiveInfinity; place++)
            {
                rows[row, place] = vector[order[place]] * scales[order[place]] / sizes[row];
            }
        }

        return sizes;
    }

    /// <summary>Copies the solutions of gathered right-hand sides back.</summary>
    public void Scatter(MatrixBlock<double> rows, double[] sizes, Span<Complex> vectors)
    {
        for (int row = 0; row < rows.Rows; row++)
        {
            for (int place = 0; place < Size; place++)
            {
                vectors[(row * Size) + order[place]] = rows[row, place] * (layout.ColumnScales[order[place]] * sizes[row]);
            }
        }
    }

    /// <summary>The inverse of <see cref="Scatter"/> for one solution.</summary>
    public void GatherSolution(ReadOnlySpan<Complex> vector, double size, MatrixBlock<double> row)
    {
        for (int place = 0; place < Size && size > 0; place++)
        {
            row[0, place] = vector[order[place]] / (layout.ColumnScales[order[place]] * size);
        }
    }

    /// <summary>The condition number of the factors, for the caller's unknowns and rows of unit size, as <see cref="Conditioning"/> has it.</summary>
    public double ConditionOf(Worker worker, CompressedMatrix matrix, IHierarchicalLu factors)
    {
        using Scratch.Frame frame = worker.Scratch.Open();
        MatrixBlock<double> row = worker.Zeros<double>(1, Size);
        return Conditioning.EstimateInverseNorm(Size, (vector, transposed) =>
        {
            for (int place = 0; place < Size; place++)
            {
                row[0, place] = vector[place] * Scale(place, ofEquation: !transposed);
            }

            factors.Solve(worker, row, transposed);
            for (int place = 0; place < Size; place++)
            {
                vector[place] = row[0, place] * Scale(place, ofEquation: transposed);
            }
        });

        double Scale(int place, bool ofEquation) =>
            ofEquation ? matrix.NearSums[place] / layout.ColumnScales[order[place]] : layout.ColumnScales[order[place]];
    }
}
