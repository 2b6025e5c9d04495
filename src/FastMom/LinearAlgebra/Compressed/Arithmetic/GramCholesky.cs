using System.Runtime.CompilerServices;

namespace FastMom.LinearAlgebra;

/// <summary>
/// A rank-revealing Y ≈ L·Q with orthonormal rows in Q, from the pivoted Cholesky factor of YYᴴ. It is Gram–Schmidt on the longest
/// remaining row, with all the long sums in two products. Squaring loses half the digits of each row, relative to that row.
/// </summary>
internal ref struct GramCholesky<TReal>
    where TReal : unmanaged, IFloatingPointIeee754<TReal>
{
    private readonly Worker worker;
    private readonly MatrixBlock<TReal> gram;

    /// <summary>L, row by row.</summary>
    private readonly Span<Complex> factor;

    /// <summary>The squared norm of what is left of each row, which is 0 once it is taken.</summary>
    private readonly Span<double> remainders;
    private readonly Span<int> pivots;

    /// <param name="worker">Lends the memory.</param>
    /// <param name="y">The rows.</param>
    /// <param name="ridge">A share of each row's squared norm that always counts as left, so that rounding cannot hide a remainder.</param>
    public GramCholesky(Worker worker, MatrixBlock<TReal> y, double ridge = 0)
    {
        this.worker = worker;
        gram = worker.Product(y, Operand<TReal>.Adjoint(y));
        factor = worker.Array<Complex>(y.Rows * y.Rows);
        remainders = worker.Array<double>(y.Rows);
        pivots = worker.Array<int>(y.Rows);
        for (int row = 0; row < y.Rows; row++)
        {
            remainders[row] = gram[row, row].Real * (1 + ridge);
        }

        Survey();
    }

    /// <summary>The share of a row's squared norm below which its remainder is mostly rounding.</summary>
    public static double Noise => 200 * Panels.Roundoff<TReal>();

    public int Rank { get; private set; }

    /// <summary>The squared norm of the longest remainder.</summary>
    public double Longest { get; private set; }

    /// <summary>The squared norm of Y − LQ.</summary>
    public double Remainder { get; private set; }

    /// <summary>Takes the longest remainder into Q. It must not be 0.</summary>
    public void Step() => Step(remainders.IndexOf(Longest));

    /// <summary>Takes every row, without pivoting. Returns false where one is too near the span of those before it.</summary>
    public bool TryTakeInOrder()
    {
        while (Rank < gram.Rows && remainders[Rank] > 100 * Noise * gram[Rank, Rank].Real)
        {
            Step(Rank);
        }

        return Rank == gram.Rows;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(int pivot)
    {
        int size = gram.Rows;
        pivots[Rank] = pivot;
        double length = Math.Sqrt(remainders[pivot]), inverse = 1 / length;
        ReadOnlySpan<Complex> taken = factor.Slice(pivot * size, Rank);
        remainders[pivot] = 0;
        for (int row = 0; row < size; row++)
        {
            Complex entry = 0;
            if (remainders[row] > 0)
            {
                entry = gram[row, pivot];
                ReadOnlySpan<Complex> own = factor.Slice(row * size, Rank);
                for (int at = 0; at < taken.Length; at++)
                {
                    entry -= own[at] * Complex.Conjugate(taken[at]);
                }

                entry = new(entry.Real * inverse, entry.Imaginary * inverse);
                remainders[row] = Math.Max(0, remainders[row] - (entry.Real * entry.Real) - (entry.Imaginary * entry.Imaginary));
            }

            factor[(row * size) + Rank] = row == pivot ? length : entry;
        }

        Rank++;
        Survey();
    }

    /// <summary>Lᵀ.</summary>
    public readonly MatrixBlock<TReal> Coefficients()
    {
        MatrixBlock<TReal> block = worker.Zeros<TReal>(Rank, gram.Rows);
        for (int row = 0; row < gram.Rows; row++)
        {
            block.SetColumn(row, factor.Slice(row * gram.Rows, Rank));
        }

        return block;
    }

    /// <summary>The W of Q = W·Y: the inverse of L's pivot rows, in the columns of the pivots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly MatrixBlock<TReal> Combination()
    {
        MatrixBlock<TReal> block = worker.Zeros<TReal>(Rank, gram.Rows);
        Span<Complex> column = worker.Array<Complex>(Rank);
        for (int unit = 0; unit < Rank; unit++)
        {
            column[..unit].Clear();
            for (int row = unit; row < Rank; row++)
            {
                ReadOnlySpan<Complex> own = factor.Slice(pivots[row] * gram.Rows, row + 1);
                Complex sum = row == unit ? 1 : 0;
                for (int at = unit; at < row; at++)
                {
                    sum -= own[at] * column[at];
                }

                double inverse = 1 / own[row].Real;
                column[row] = new(sum.Real * inverse, sum.Imaginary * inverse);
            }

            block.SetColumn(pivots[unit], column);
        }

        return block;
    }

    private void Survey()
    {
        (Longest, Remainder) = (0, 0);
        foreach (double remainder in remainders)
        {
            Longest = remainder > Longest ? remainder : Longest;
            Remainder += remainder;
        }
    }
}
