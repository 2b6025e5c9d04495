namespace FastMom;

/// <summary>Finds segments that lie close together, by a tree of bounding boxes that is split at medians: about N log² N steps.</summary>
internal sealed class SegmentTree
{
    private readonly Box[] leaves;
    private readonly int[] order;
    private readonly double[] keys;

    /// <summary>Node n has the children 2n and 2n + 1, and the root is 1.</summary>
    private readonly Box[] nodes;

    /// <param name="count">The number of lines.</param>
    /// <param name="lineOf">The ends of each, and a margin round it.</param>
    public SegmentTree(int count, Func<int, (Point3 Start, Point3 End, double Margin)> lineOf)
    {
        (order, keys) = ([.. Enumerable.Range(0, count)], new double[count]);
        leaves = Array.ConvertAll(order, index => Box.Around(lineOf(index)));
        nodes = new Box[2 * BitOperations.RoundUpToPowerOf2((uint)count)];
        if (count > 0)
        {
            Build(Root);
        }
    }

    private Branch Root => new(1, 0, leaves.Length);

    /// <summary>Visits, lower index first, every pair that is nearer than the sum of its two margins, and some that are not.</summary>
    public static void ForEachClosePair(ImmutableArray<Segment> segments, Func<Segment, double> margin, Action<int, int> visit) =>
        new SegmentTree(segments.Length, index => (segments[index].Start, segments[index].End, margin(segments[index]))).ForEachClosePair(visit);

    /// <summary>The same for this tree's lines.</summary>
    public void ForEachClosePair(Action<int, int> visit) => MeetWithin(Root, visit);

    /// <summary>Lists, in any order, every line that is nearer to a given one than the sum of their margins, and some that are not.</summary>
    public void FindNear(Point3 start, Point3 end, double margin, List<int> found) => Find(Root, Box.Around((start, end, margin)), found);

    /// <summary>Sorts a branch along its longest side, and builds its halves.</summary>
    private void Build(Branch branch)
    {
        Box box = leaves[order[branch.First]];
        for (int at = branch.First + 1; at < branch.First + branch.Count; at++)
        {
            box = box.With(leaves[order[at]]);
        }

        nodes[branch.Node] = box;
        if (branch.Count == 1)
        {
            return;
        }

        Point3 size = box.High - box.Low;
        Point3 axis = size.X >= size.Y && size.X >= size.Z ? new(1, 0, 0) : size.Y >= size.Z ? new(0, 1, 0) : new(0, 0, 1);
        for (int at = branch.First; at < branch.First + branch.Count; at++)
        {
            keys[at] = (leaves[order[at]].Low + leaves[order[at]].High).Dot(axis);
        }

        Array.Sort(keys, order, branch.First, branch.Count);
        Build(branch.Left);
        Build(branch.Right);
    }

    private void Find(Branch branch, in Box box, List<int> found)
    {
        if (branch.Count == 0 || !nodes[branch.Node].Meets(box))
        {
            return;
        }

        if (branch.Count == 1)
        {
            found.Add(order[branch.First]);
            return;
        }

        Find(branch.Left, box, found);
        Find(branch.Right, box, found);
    }

    private void MeetWithin(Branch branch, Action<int, int> visit)
    {
        if (branch.Count > 1)
        {
            MeetWithin(branch.Left, visit);
            MeetWithin(branch.Right, visit);
            Meet(branch.Left, branch.Right, visit);
        }
    }

    private void Meet(Branch one, Branch other, Action<int, int> visit)
    {
        if (!nodes[one.Node].Meets(nodes[other.Node]))
        {
            return;
        }

        (Branch larger, Branch smaller) = one.Count >= other.Count ? (one, other) : (other, one);
        if (larger.Count == 1)
        {
            visit(Math.Min(order[one.First], order[other.First]), Math.Max(order[one.First], order[other.First]));
            return;
        }

        Meet(larger.Left, smaller, visit);
        Meet(larger.Right, smaller, visit);
    }

    private readonly record struct Branch(int Node, int First, int Count)
    {
        public Branch Left => new(2 * Node, First, Count / 2);

        public Branch Right => new((2 * Node) + 1, First + (Count / 2), Count - (Count / 2));
    }

    private readonly record struct Box(Point3 Low, Point3 High)
    {
        public static Box Around((Point3 Start, Point3 End, double Margin) line)
        {
            Point3 pad = new Point3(1, 1, 1) * line.Margin;
            return new Box(line.Start - pad, line.Start + pad).With(new(line.End - pad, line.End + pad));
        }

        public Box With(in Box other) => new(
            new(Math.Min(Low.X, other.Low.X), Math.Min(Low.Y, other.Low.Y), Math.Min(Low.Z, other.Low.Z)),
            new(Math.Max(High.X, other.High.X), Math.Max(High.Y, other.High.Y), Math.Max(High.Z, other.High.Z)));

        public bool Meets(in Box other) =>
            Low.X <= other.High.X && Low.Y <= other.High.Y && Low.Z <= other.High.Z
            && other.Low.X <= High.X && other.Low.Y <= High.Y && other.Low.Z <= High.Z;
    }
}
