using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>
/// A hierarchical matrix, or its transpose: four quarters, or a low-rank product, or between two leaves its entries. It never changes.
/// </summary>
internal readonly struct Block
{
    private readonly Node node;
    private readonly bool isTransposed;

    private Block(Node node, bool isTransposed = false) => (this.node, this.isTransposed) = (node, isTransposed);

    public Cluster Rows => isTransposed ? node.Columns : node.Rows;

    public Cluster Columns => isTransposed ? node.Rows : node.Columns;

    public bool IsSplit => node.Quarters is not null;

    public bool IsLowRank => node.V is not null;

    /// <summary>That of a low-rank block, and otherwise higher than any.</summary>
    public int Rank => node.V?.Rows ?? int.MaxValue;

    /// <summary>The complex numbers that it holds, which are also the multiply-adds of its product with a vector.</summary>
    public long Count => node.Count;

    public Block Transposed => new(node, !isTransposed);

    public Block this[int row, int column] => isTransposed ? node.Quarters![(2 * column) + row].Transposed : node.Quarters![(2 * row) + column];

    /// <param name="rows">Its rows.</param>
    /// <param name="columns">Its columns.</param>
    /// <param name="quarters">Row by row.</param>
    public static Block Split(Cluster rows, Cluster columns, Block[] quarters) =>
        new(new Node(rows, columns, quarters.Sum(quarter => quarter.Count), quarters, default, null));

    public static Block Dense(Cluster rows, Cluster columns, Stored entries) => new(new Node(rows, columns, entries.Count, null, entries, null));

    public static Block Of<TReal>(Cluster rows, Cluster columns, LowRank<TReal> product, Store store)
        where TReal : unmanaged, IFloatingPointIeee754<TReal> =>
        new(new Node(rows, columns, (long)product.Rank * (rows.Count + columns.Count), null, store.Keep(product.U), store.Keep(product.V)));

    /// <summary>The entries of a dense block.</summary>
    public Operand<TReal> Entries<TReal>(Worker worker)
        where TReal : unmanaged, IFloatingPointIeee754<TReal> => new(node.First.As<TReal>(worker), isTransposed);

    /// <summary>The factors of a low-rank block.</summary>
    public LowRank<TReal> Factors<TReal>(Worker worker)
        where TReal : unmanaged, IFloatingPointIeee754<TReal>
    {
        var product = new LowRank<TReal>(node.First.As<TReal>(worker), node.V!.Value.As<TReal>(worker));
        return isTransposed ? product.Transposed : product;
    }

    /// <summary>Adds x·this to y, or subtracts it.</summary>
    public void Apply<TReal>(Worker worker, MatrixBlock<TReal> x, MatrixBlock<TReal> y, Effect effect)
        where TReal : unmanaged, IFloatingPointIeee754<TReal>
    {
        using Scratch.Frame frame = worker.Scratch.Open();
        if (IsSplit)
        {
            ApplyQuarters(worker, x, y, effect);
        }
        else if (x.Rows == 1 && Rank > 0)
        {
            ApplyToVector(worker, x, y, effect);
        }
        else if (!IsLowRank)
        {
            worker.Multiply(x, Entries<TReal>(worker), y, effect);
        }
        else if (Rank > 0)
        {
            Factors<TReal>(worker).Apply(worker, x, y, effect);
        }
    }

    private void ApplyToVector<TReal>(Worker worker, MatrixBlock<TReal> x, MatrixBlock<TReal> y, Effect effect)
        where TReal : unmanaged, IFloatingPointIeee754<TReal>
    {
        worker.Products += Count;
        if (node.V is Stored v)
        {
            (isTransposed ? node.First : v).AddToRow(worker, (isTransposed ? v : node.First).TimesRow(worker, x), y, effect);
        }
        else if (isTransposed)
        {
            MatrixBlock<TReal> column = node.First.TimesRow(worker, x);
            for (int at = 0; at < y.Columns; at++)
            {
                y[0, at] += column[at, 0] * (int)effect;
            }
        }
        else
        {
            node.First.AddToRow(worker, worker.Copy(new Operand<TReal>(x, IsTransposed: true)), y, effect);
        }
    }

    private void ApplyQuarters<TReal>(Worker worker, MatrixBlock<TReal> x, MatrixBlock<TReal> y, Effect effect)
        where TReal : unmanaged, IFloatingPointIeee754<TReal>
    {
        Block whole = this;
        worker.For(2, (double)Count * Math.Max(x.Rows, 4), (own, half) =>
        {
            whole[0, half].Apply(own, whole.Rows.Half(0, x), whole.Columns.Half(half, y), effect);
            whole[1, half].Apply(own, whole.Rows.Half(1, x), whole.Columns.Half(half, y), effect);
        });
    }

    /// <param name="Rows">Its rows.</param>
    /// <param name="Columns">Its columns.</param>
    /// <param name="Count">The numbers that it holds.</param>
    /// <param name="Quarters">Its quarters, or null.</param>
    /// <param name="First">Its entries, or its U.</param>
    /// <param name="V">Its V, or null.</param>
    private sealed record Node(Cluster Rows, Cluster Columns, long Count, Block[]? Quarters, Stored First, Stored? V);
}
