using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>
/// A block of a Schur complement that is not yet formed: a block of the matrix, less products of blocks of its factors. It is handed
/// down to the quarters as it is, and each block of the factors is then rounded once, and not after every product.
/// </summary>
internal sealed class BlockSum<TReal>(Cluster rows, Cluster columns)
    where TReal : unmanaged, IFloatingPointIeee754<TReal>
{
    private readonly List<(LowRank<TReal> Product, Effect Effect)> thin = [];
    private readonly List<(Block Left, Block Right)> pairs = [];

    /// <summary>A block of the matrix that is added, or null.</summary>
    public Block? Original { get; set; }

    /// <summary>Entries that are added, or null. A sum that has them has no quarters.</summary>
    public Operand<TReal>? Entries { get; init; }

    public Cluster Rows => rows;

    public Cluster Columns => columns;

    public BlockSum<TReal> Transposed
    {
        get
        {
            var sum = new BlockSum<TReal>(columns, rows) { Original = Original?.Transposed, Entries = Entries?.Transposed };
            thin.ForEach(term => sum.thin.Add((term.Product.Transposed, term.Effect)));
            pairs.ForEach(pair => sum.pairs.Add((pair.Right.Transposed, pair.Left.Transposed)));
            return sum;
        }
    }

    public BlockSum<TReal> Plus(LowRank<TReal> product)
    {
        thin.Add((product, Effect.Add));
        return this;
    }

    public BlockSum<TReal> Minus(Block left, Block right)
    {
        if (left.Rank > 0 && right.Rank > 0)
        {
            pairs.Add((left, right));
        }

        return this;
    }

    /// <summary>A quarter, once <see cref="Settle"/> has left only blocks that have quarters.</summary>
    public BlockSum<TReal> Quarter(int row, int column)
    {
        var sum = new BlockSum<TReal>(rows[row], columns[column]) { Original = Original?[row, column] };
        foreach ((LowRank<TReal> product, Effect effect) in thin)
        {
            sum.thin.Add((new(rows.Half(row, product.U), columns.Half(column, product.V)), effect));
        }

        foreach ((Block left, Block right) in pairs)
        {
            sum.Minus(left[row, 0], right[0, column]).Minus(left[row, 1], right[1, column]);
        }

        return sum;
    }

    /// <summary>Multiplies out every term that has a low-rank factor, into the worker's scratch memory.</summary>
    public void Settle(Worker worker)
    {
        if (Original is { IsLowRank: true } original)
        {
            Original = null;
            Plus(original.Factors<TReal>(worker));
        }

        var products = new List<(MatrixBlock<TReal> Inner, Block Other, MatrixBlock<TReal> Result)>();
        double work = 0;
        foreach ((Block left, Block right) in pairs.Where(HasLowRank))
        {
            // UᵀV·B = Uᵀ(V·B), on the side that has the lower rank.
            bool onLeft = left.Rank <= right.Rank;
            LowRank<TReal> factors = (onLeft ? left : right.Transposed).Factors<TReal>(worker);
            Block other = onLeft ? right : left.Transposed;
            LowRank<TReal> product = factors with { V = worker.Zeros<TReal>(factors.Rank, other.Columns.Count) };
            products.Add((factors.V, other, product.V));
            thin.Add((onLeft ? product : product.Transposed, Effect.Subtract));
            work += (double)factors.Rank * other.Count;
        }

        pairs.RemoveAll(HasLowRank);
        worker.For(products.Count, work, (own, at) => products[at].Other.Apply(own, products[at].Inner, products[at].Result, Effect.Add));

        static bool HasLowRank((Block Left, Block Right) pair) => pair.Left.IsLowRank || pair.Right.IsLowRank;
    }

    /// <summary>Rounds the low-rank terms into one, so that their ranks do not pile up on the way down.</summary>
    public void Merge(Worker worker, double tolerance)
    {
        if (thin.Count > 2)
        {
            var sum = new BlockSum<TReal>(rows, columns);
            sum.thin.AddRange(thin);
            thin.Clear();
            Plus(RangeFinder<TReal>.Compress(worker, sum, tolerance)!.Value);
        }
    }

    /// <summary>x·this, in the worker's scratch memory.</summary>
    public MatrixBlock<TReal> Times(Worker worker, MatrixBlock<TReal> x)
    {
        MatrixBlock<TReal> y = worker.Zeros<TReal>(x.Rows, columns.Count);
        Original?.Apply(worker, x, y, Effect.Add);
        if (Entries is { } entries)
        {
            worker.Multiply(x, entries, y, Effect.Add);
        }

        foreach ((LowRank<TReal> product, Effect effect) in thin)
        {
            product.Apply(worker, x, y, effect);
        }

        foreach ((Block left, Block right) in pairs)
        {
            using Scratch.Frame frame = worker.Scratch.Open();
            MatrixBlock<TReal> between = worker.Zeros<TReal>(x.Rows, left.Columns.Count);
            left.Apply(worker, x, between, Effect.Add);
            right.Apply(worker, between, y, Effect.Subtract);
        }

        return y;
    }

    /// <summary>The entries of a settled sum between two leaves, in the worker's scratch memory.</summary>
    public MatrixBlock<TReal> Evaluate(Worker worker)
    {
        MatrixBlock<TReal> sum =
            Original is { } original ? worker.Copy(original.Entries<TReal>(worker)) : worker.Zeros<TReal>(rows.Count, columns.Count);
        foreach ((LowRank<TReal> product, Effect effect) in thin)
        {
            using Scratch.Frame frame = worker.Scratch.Open();
            worker.Multiply<TReal>(worker.Copy(new Operand<TReal>(product.U, IsTransposed: true)), product.V, sum, effect);
        }

        foreach ((Block left, Block right) in pairs)
        {
            using Scratch.Frame frame = worker.Scratch.Open();
            Operand<TReal> entries = left.Entries<TReal>(worker);
            worker.Multiply(entries.IsTransposed ? worker.Copy(entries) : entries.Block, right.Entries<TReal>(worker), sum, Effect.Subtract);
        }

        return sum;
    }
}
