using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>Approximate factors of a hierarchical matrix, in some precision.</summary>
internal interface IHierarchicalLu
{
    bool IsSingle { get; }

    /// <summary>Replaces each row x by (LU)⁻¹x, or by (LU)⁻ᵀx.</summary>
    void Solve(Worker worker, MatrixBlock<double> rows, bool transposed = false);
}

/// <summary>
/// The block LU of a hierarchical matrix. U has identities on its diagonal, and L has leaves there, which are kept as inverses and are
/// the only place of pivoting. Each other block is rounded before it is divided by the triangle beside it, so LU differs from the
/// matrix by just those roundings, whatever the triangles' condition.
/// </summary>
internal sealed class HierarchicalLu<TReal> : IHierarchicalLu
    where TReal : unmanaged, IFloatingPointIeee754<TReal>
{
    /// <summary>At a coarse tolerance, blocks may be closer than the matrix's far ones, and may span a jump of its kernel.</summary>
    private const double LeastSeparation = 0.2;

    /// <summary>At a higher share of its side, a block's rank saves less than its rounding costs.</summary>
    private const double MostRankShare = 0.3;

    private readonly Store store;
    private readonly double tolerance;
    private readonly int size;
    private readonly Block factors;

    /// <param name="worker">Does the work, with its crew.</param>
    /// <param name="matrix">The matrix, which the factors do not need afterwards.</param>
    /// <param name="tolerance">The Frobenius error of each rounding.</param>
    /// <param name="store">Keeps the factors.</param>
    /// <exception cref="SolverException">A leaf on the diagonal is singular.</exception>
    public HierarchicalLu(Worker worker, Block matrix, double tolerance, Store store)
    {
        (this.store, this.tolerance, size) = (store, tolerance, matrix.Rows.Count);
        factors = Factor(worker, new(matrix.Rows, matrix.Columns) { Original = matrix });
    }

    public bool IsSingle => typeof(TReal) == typeof(float);

    public void Solve(Worker worker, MatrixBlock<double> rows, bool transposed = false)
    {
        // As a row, (LU)⁻¹x is x·L⁻ᵀ·U⁻ᵀ.
        using Scratch.Frame frame = worker.Scratch.Open();
        MatrixBlock<TReal> x = worker.Zeros<TReal>(rows.Rows, rows.Columns);
        Panels.Copy(rows, x);
        Block both = transposed ? factors : factors.Transposed;
        Divide(worker, x, new(both, IsUpper: true, IsUnit: transposed));
        Divide(worker, x, new(both, IsUpper: false, IsUnit: !transposed));
        Panels.Copy(x, rows);
    }

    /// <summary>Replaces x by x·T⁻¹.</summary>
    private static void Divide(Worker worker, MatrixBlock<TReal> x, Triangle triangle)
    {
        Block block = triangle.Block;
        if (block.IsSplit)
        {
            (int first, int second) = triangle.IsUpper ? (0, 1) : (1, 0);
            Divide(worker, block.Rows.Half(first, x), triangle[first]);
            block[first, second].Apply(worker, block.Rows.Half(first, x), block.Rows.Half(second, x), Effect.Subtract);
            Divide(worker, block.Rows.Half(second, x), triangle[second]);
        }
        else if (!triangle.IsUnit)
        {
            using Scratch.Frame frame = worker.Scratch.Open();
            Panels.Copy(worker.Product(x, block.Entries<TReal>(worker)), x);
        }
    }

    private Block Factor(Worker worker, BlockSum<TReal> sum)
    {
        using Scratch.Frame frame = worker.Scratch.Open();
        Cluster cluster = sum.Rows;
        sum.Settle(worker);
        if (cluster.IsLeaf)
        {
            worker.Crew.Execution.Report("factor", (double)(cluster.Start + cluster.Count) / size);
            return Block.Dense(cluster, cluster, Invert(worker, sum.Evaluate(worker)));
        }

        sum.Merge(worker, tolerance);
        var quarters = new Block[4];
        quarters[0] = Factor(worker, sum.Quarter(0, 0));

        // L₁₀ = A₁₀·U₀₀⁻¹, and U₀₁ᵀ = A₀₁ᵀ·L₀₀⁻ᵀ is the same problem transposed.
        worker.For(2, double.PositiveInfinity, (own, side) => quarters[1 + side] = side == 0
            ? Quotient(own, sum.Quarter(0, 1).Transposed, new(quarters[0].Transposed, IsUpper: true, IsUnit: false)).Transposed
            : Quotient(own, sum.Quarter(1, 0), new(quarters[0], IsUpper: true, IsUnit: true)));
        quarters[3] = Factor(worker, sum.Quarter(1, 1).Minus(quarters[2], quarters[1]));
        return Block.Split(cluster, cluster, quarters);
    }

    /// <summary>A sum times the inverse of an upper triangle.</summary>
    private Block Quotient(Worker worker, BlockSum<TReal> sum, Triangle upper)
    {
        using Scratch.Frame frame = worker.Scratch.Open();
        (Cluster rows, Cluster columns) = (sum.Rows, sum.Columns);
        bool isFar = sum.Original is not { IsSplit: true } || rows.SeparationFrom(columns) > LeastSeparation;
        sum.Settle(worker);
        MatrixBlock<TReal> entries = default;
        if (rows.IsLeaf)
        {
            entries = sum.Evaluate(worker);
            sum = new(rows, columns) { Entries = entries };
        }

        int mostRank = (int)(MostRankShare * Math.Min(rows.Count, columns.Count));
        if ((rows.IsLeaf || isFar) && RangeFinder<TReal>.Compress(worker, sum, tolerance, mostRank) is { } product)
        {
            Divide(worker, product.V, upper);
            return Block.Of(rows, columns, product, store);
        }

        if (rows.IsLeaf)
        {
            Divide(worker, entries, upper);
            return Block.Dense(rows, columns, store.Keep(entries));
        }

        sum.Merge(worker, tolerance);
        var quarters = new Block[4];
        worker.For(2, double.PositiveInfinity, (own, row) =>
        {
            Block left = quarters[2 * row] = Quotient(own, sum.Quarter(row, 0), upper[0]);
            quarters[(2 * row) + 1] = Quotient(own, sum.Quarter(row, 1).Minus(left, upper.Block[0, 1]), upper[1]);
        });
        return Block.Split(rows, columns, quarters);
    }

    private Stored Invert(Worker worker, MatrixBlock<TReal> leaf)
    {
        Execution alone = new(worker.Crew.Execution.Lanes, 1);
        using ComplexMatrix<TReal> copy = new(leaf.Rows, leaf.Rows), inverse = new(leaf.Rows, leaf.Rows);
        leaf.CopyTo(copy.Entries);
        var lu = Lu<TReal>.Blocked(copy, alone.Lanes);
        if (!lu.Factor(alone))
        {
            throw Conditioning.SingularMatrix();
        }

        inverse.Padded.Clear();
        for (int row = 0; row < leaf.Rows; row++)
        {
            inverse.Entries.Real(row)[row] = TReal.One;
        }

        // Every other thread waits for this.
        const int Columns = 16;
        worker.For((leaf.Rows + Columns - 1) / Columns, Math.Pow(leaf.Rows, 3), (_, part) =>
            lu.Solve(inverse.Padded.Slice(0, part * Columns, inverse.Padded.Rows, Math.Min(Columns, leaf.Rows - (part * Columns))), alone));
        return store.Keep(inverse.Entries);
    }

    /// <summary>One half of a diagonal block of the factors. Unless it is a unit triangle, it has the leaves on the diagonal.</summary>
    private readonly record struct Triangle(Block Block, bool IsUpper, bool IsUnit)
    {
        public Triangle this[int half] => this with { Block = Block[half, half] };
    }
}
