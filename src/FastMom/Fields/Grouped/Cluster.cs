namespace FastMom.Fields;

/// <summary>Some stretches of wire or points that lie together: a range of their tree's order, and the two halves of that.</summary>
internal sealed class Cluster
{
    private Cluster(Span<Item> items, int first, int leafSize, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        (First, Count) = (first, items.Length);
        Box = OrientedBox.Around(items);
        if (Count > leafSize)
        {
            int lower = Partition(items, Box);
            Halves = [new(items[..lower], first, leafSize, cancellation), new(items[lower..], first + lower, leafSize, cancellation)];
        }
    }

    public int First { get; }

    public int Count { get; }

    public int End => First + Count;

    public OrientedBox Box { get; }

    /// <summary>Two, or none for a leaf.</summary>
    public Cluster[] Halves { get; } = [];

    /// <summary>Builds a tree.</summary>
    /// <param name="count">The number of things, at least 1.</param>
    /// <param name="shapeOf">The centre of each, and the offset from there to one of its ends.</param>
    /// <param name="leafSize">The most things in a leaf.</param>
    /// <param name="cancellation">Stops it.</param>
    /// <returns>The root, and which thing lies at each place of the tree's order.</returns>
    public static (Cluster Root, int[] Order) Of(
        int count, Func<int, (Point3 Centre, Point3 Arm)> shapeOf, int leafSize, CancellationToken cancellation)
    {
        var items = new Item[count];
        for (int index = 0; index < count; index++)
        {
            (Point3 centre, Point3 arm) = shapeOf(index);
            items[index] = new(centre, arm, index);
        }

        var root = new Cluster(items, 0, leafSize, cancellation);
        return (root, Array.ConvertAll(items, item => item.Index));
    }

    /// <summary>The largest clusters within this one that hold at most some number of things, or are leaves.</summary>
    public IEnumerable<Cluster> Parts(int most) => Count <= most || Halves.Length == 0 ? [this] : Halves.SelectMany(half => half.Parts(most));

    /// <summary>Cuts across the middle of the longest side, which keeps the rows of a grid whole. Returns the size of the first part.</summary>
    private static int Partition(Span<Item> items, OrientedBox box)
    {
        Point3 axis = box.Axis(box.LongestSide);
        double middle = box.Centre.Dot(axis);
        int lower = 0;
        for (int at = 0; at < items.Length; at++)
        {
            if (items[at].Centre.Dot(axis) < middle)
            {
                (items[at], items[lower]) = (items[lower], items[at]);
                lower++;
            }
        }

        return lower > 0 && lower < items.Length ? lower : items.Length / 2;
    }

    /// <summary>The line from Centre − Arm to Centre + Arm, and its number among those given.</summary>
    internal readonly record struct Item(Point3 Centre, Point3 Arm, int Index);
}
