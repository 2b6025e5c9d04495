using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>Turns tiles into blocks that are within a tolerance of the true ones, each in single precision where that is enough.</summary>
internal sealed class Assembler(Partition partition, Sampler sampler, double tolerance, Store store)
{
    /// <summary>The whole matrix. Tiles are taken in a scattered order, so that those that are done are a fair sample of all.</summary>
    /// <param name="worker">Does the work, with its crew.</param>
    /// <param name="watch">Is told the share that is done, and may throw.</param>
    public Block Assemble(Worker worker, Action<double> watch)
    {
        List<Tile> tiles = partition.Tiles;
        int[] turns = [.. Enumerable.Range(0, tiles.Count).OrderBy(tile => tile * 0.6180339887498949 % 1)];
        long all = tiles.Sum(tile => (long)tile.Rows.Count), done = 0;
        var blocks = new Block[tiles.Count];
        worker.For(tiles.Count, double.PositiveInfinity, (own, turn) =>
        {
            blocks[turns[turn]] = Build(own, tiles[turns[turn]]);
            watch((double)Interlocked.Add(ref done, tiles[turns[turn]].Rows.Count) / all);
        });
        return partition.Join(blocks);
    }

    public Block Build(Worker worker, Tile tile)
    {
        (Cluster rows, Cluster columns, bool isFar) = tile;
        using (worker.Scratch.Open())
        {
            if (!isFar)
            {
                return Keep(worker, rows, columns, sampler.Fill(worker, rows, columns));
            }

            if (new CrossApproximation(worker, sampler, rows, columns, rows.Widen(tolerance)).Run() is { } crosses)
            {
                // The entries of V are at most about 1, so U has the block's scale.
                double norm = Panels.Norm(crosses.U) * Math.Sqrt(columns.Count / (crosses.Rank + 1.0));
                return RangeFinder<float>.Resolves(norm, rows.Widen(tolerance))
                    ? Round<float>(worker, tile, crosses)
                    : Round<double>(worker, tile, crosses);
            }
        }

        return Split(worker, rows, columns);
    }

    private Block Split(Worker worker, Cluster rows, Cluster columns) => partition.Split(rows, columns, (some, others) =>
        partition.TileOf(some, others) is Tile tile ? Build(worker, tile) : Split(worker, some, others));

    private Block Round<TReal>(Worker worker, Tile tile, LowRank<double> crosses)
        where TReal : unmanaged, IFloatingPointIeee754<TReal>
    {
        var product = new LowRank<TReal>(worker.Convert<double, TReal>(crosses.U), worker.Convert<double, TReal>(crosses.V));
        LowRank<TReal>? rounded = RangeFinder<TReal>.Round(worker, product, tile.Rows.Widen(tolerance));
        return Block.Of(tile.Rows, tile.Columns, rounded ?? product, store);
    }

    /// <summary>A block whose entries are all known: as a product if that is much smaller, and otherwise by quarters.</summary>
    private Block Keep(Worker worker, Cluster rows, Cluster columns, MatrixBlock<double> entries)
    {
        using Scratch.Frame frame = worker.Scratch.Open();
        double norm = Panels.Norm(entries);
        Block? kept = RangeFinder<float>.Resolves(norm, tolerance) ? TryKeep<float>(worker, rows, columns, entries, norm)
            : TryKeep<double>(worker, rows, columns, entries, norm);
        return kept ?? partition.Split(rows, columns, (some, others) =>
            Keep(worker, some, others, entries.Slice(some.Start - rows.Start, others.Start - columns.Start, some.Count, others.Count)));
    }

    private Block? TryKeep<TReal>(Worker worker, Cluster rows, Cluster columns, MatrixBlock<double> entries, double norm)
        where TReal : unmanaged, IFloatingPointIeee754<TReal>
    {
        bool mayBeThin = rows != columns && RangeFinder<TReal>.Resolves(norm, tolerance) && (rows.IsLeaf || rows.SeparationFrom(columns) > 0);
        if (!mayBeThin && !rows.IsLeaf)
        {
            return null;
        }

        MatrixBlock<TReal> converted = worker.Convert<double, TReal>(entries);

        // A product must save a third of a leaf, and half of a larger block, whose quarters might save as much.
        int mostRank = (int)((rows.IsLeaf ? 0.35 : 0.24) * Math.Min(rows.Count, columns.Count));
        BlockSum<TReal> sum = new(rows, columns) { Entries = converted };
        return mayBeThin && RangeFinder<TReal>.Compress(worker, sum, rows.Widen(tolerance), mostRank) is { } product
            ? Block.Of(rows, columns, product, store)
            : rows.IsLeaf ? Block.Dense(rows, columns, store.Keep(converted)) : null;
    }
}
