namespace FastMom.LinearAlgebra;

/// <summary>A block that is sampled as one: by crosses where it is far, and otherwise whole.</summary>
internal readonly record struct Tile(Cluster Rows, Cluster Columns, bool IsFar);

/// <summary>Divides a matrix into tiles by the geometry alone. Of a symmetric matrix it takes only those on and above the diagonal.</summary>
internal sealed class Partition
{
    /// <summary>The most unknowns in a leaf on average. Times are flat from half of this to half as much again.</summary>
    public const int LeafSize = 90;

    /// <summary>Up to this side, the lone rows and columns of crosses cost as much as all the entries.</summary>
    private const int LargestWhole = 190;

    /// <summary>Closer blocks take fewer samples and less rounding as four.</summary>
    private const double LeastSeparation = 0.3;

    /// <summary>A rank is five to ten times the modes, and crosses pay up to a rank of a quarter of the side.</summary>
    private const double LeastRowsPerMode = 40;

    public Partition(Layout layout)
    {
        Layout = layout;
        Tree = new(layout.Extents, LeafSize);
        Collect(Tree.Root, Tree.Root, Tiles);
    }

    public Layout Layout { get; }

    public ClusterTree Tree { get; }

    public List<Tile> Tiles { get; } = [];

    /// <summary>The tile of two clusters, or null where their block is split.</summary>
    public Tile? TileOf(Cluster rows, Cluster columns) =>
        rows.IsLeaf || (long)rows.Count * columns.Count <= LargestWhole * LargestWhole ? new(rows, columns, IsFar: false)
        : rows.SeparationFrom(columns) > LeastSeparation && rows.ModesWith(columns) * LeastRowsPerMode < rows.Count
            && !Layout.JumpsBetween(rows.Extent, columns.Extent) ? new(rows, columns, IsFar: true)
        : null;

    /// <summary>Whether a block is the transpose of one above the diagonal.</summary>
    public bool IsMirrored(Cluster rows, Cluster columns) => Layout.IsSymmetric && rows.Start > columns.Start;

    /// <summary>A block from its quarters, of which those that are mirrored are not asked for.</summary>
    public Block Split(Cluster rows, Cluster columns, Func<Cluster, Cluster, Block> quarter)
    {
        var quarters = new Block[4];
        for (int at = 0; at < 4; at++)
        {
            quarters[at] = IsMirrored(rows[at / 2], columns[at % 2]) ? quarters[1].Transposed : quarter(rows[at / 2], columns[at % 2]);
        }

        return Block.Split(rows, columns, quarters);
    }

    /// <summary>The whole matrix from the blocks of its tiles.</summary>
    public Block Join(Block[] blocks)
    {
        int next = 0;
        return Link(Tree.Root, Tree.Root);

        Block Link(Cluster rows, Cluster columns) =>
            Tiles[next].Rows == rows && Tiles[next].Columns == columns ? blocks[next++] : Split(rows, columns, Link);
    }

    /// <summary>The tiles of the quarters of a block.</summary>
    public List<Tile> TilesWithin(Cluster rows, Cluster columns, List<Tile>? tiles = null)
    {
        tiles ??= [];
        for (int at = 0; at < 4; at++)
        {
            Collect(rows[at / 2], columns[at % 2], tiles);
        }

        return tiles;
    }

    private void Collect(Cluster rows, Cluster columns, List<Tile> tiles)
    {
        if (IsMirrored(rows, columns))
        {
            return;
        }

        if (TileOf(rows, columns) is Tile tile)
        {
            tiles.Add(tile);
        }
        else
        {
            TilesWithin(rows, columns, tiles);
        }
    }
}
