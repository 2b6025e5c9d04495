using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>The block UᵀV. Both factors have a row for each unit of rank; U has a column for each row of the block.</summary>
internal readonly record struct LowRank<TReal>(MatrixBlock<TReal> U, MatrixBlock<TReal> V)
    where TReal : unmanaged, IFloatingPointIeee754<TReal>
{
    public int Rank => U.Rows;

    public LowRank<TReal> Transposed => new(V, U);

    /// <summary>y ± x·UᵀV.</summary>
    public void Apply(Worker worker, MatrixBlock<TReal> x, MatrixBlock<TReal> y, Effect effect)
    {
        using Scratch.Frame frame = worker.Scratch.Open();
        worker.Multiply(worker.Product(x, new Operand<TReal>(U, IsTransposed: true)), V, y, effect);
    }
}

/// <summary>A low-rank factor in scratch memory that gains rows.</summary>
internal sealed class GrowingFactor<TReal>(Worker worker, int columns)
    where TReal : unmanaged, IFloatingPointIeee754<TReal>
{
    private MatrixBlock<TReal> room = worker.Take<TReal>(0, columns);

    public int Rank { get; private set; }

    public MatrixBlock<TReal> Rows => room.Slice(0, 0, Rank, columns);

    /// <summary>Makes room for more rows. Call it outside any frame that is younger than the factor.</summary>
    public void Reserve(int more)
    {
        // A product into the last rows writes on to a whole register.
        int needed = Rank + more + Vector<TReal>.Count;
        if (needed > room.Rows)
        {
            MatrixBlock<TReal> larger = worker.Zeros<TReal>(Math.Max(needed + 8, 2 * room.Rows), columns);
            Panels.Copy(Rows, larger.Slice(0, 0, Rank, columns));
            room = larger;
        }
    }

    /// <summary>Adds reserved rows with any content.</summary>
    public MatrixBlock<TReal> Append(int count)
    {
        Rank += count;
        return room.Slice(Rank - count, 0, count, columns);
    }
}
