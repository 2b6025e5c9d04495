using FastMom.Numerics;

namespace FastMom.Fields;

/// <summary>
/// Finds the cheapest way to a grid of directions from many radiators. A cluster is summed directly, or half by half, or read from
/// a <see cref="RadiationTable"/>, whose own grid is filled from the halves in the same way. Work counts in directions times radiators.
/// </summary>
internal sealed class RadiationTree
{
    /// <summary>A current of fewer pieces is always summed directly.</summary>
    public const int FewestPieces = 2000;

    private const int LeafSize = 32;

    /// <summary>About a hundred megabytes.</summary>
    private const double LargestTable = 2e6;

    /// <summary>Below this work for each radiator, the direct sum is done before the tree would be.</summary>
    private const double WorthTree = 1000;

    private readonly int count;
    private readonly Execution execution;
    private readonly Lazy<Node> root;

    public RadiationTree(Radiator[] radiators, Execution execution)
    {
        (count, this.execution) = (radiators.Length, execution);
        root = new(
            () =>
            {
                (Cluster all, int[] order) = Cluster.Of(
                    count, index => (radiators[index].Centre, radiators[index].Direction * radiators[index].Reach), LeafSize, execution.Cancellation);
                return new(all, Array.ConvertAll(order, index => radiators[index]));
            },
            LazyThreadSafetyMode.PublicationOnly);
    }

    public double Work(GridSize grid) => grid.Directions < WorthTree ? grid.Directions * count : root.Value.Work(grid);

    /// <summary>Null where the direct sum is as cheap.</summary>
    public RadiationSum? SumFor(GridSize grid) => Work(grid) < 0.9 * grid.Directions * count ? SumOf([root.Value], grid, execution) : null;

    private static RadiationSum SumOf(Node[] nodes, GridSize grid, Execution execution)
    {
        (List<Node> tabulated, List<Radiator> loose) = ([], []);
        Array.ForEach(nodes, node => node.Choose(grid, tabulated, loose));
        var tables = new RadiationTable[tabulated.Count];
        Execution share = execution with { Threads = Math.Max(1, execution.Threads / Math.Max(1, tables.Length)) };
        execution.For(tables.Length, index =>
        {
            Node node = tabulated[index];
            tables[index] = new(node.Shape, SumOf(node.Halves, node.Shape.Size, share), share);
        });
        return new(tables, [.. loose]);
    }

    private sealed class Node
    {
        private readonly ArraySegment<Radiator> radiators;

        /// <summary>The work of filling its table. It is infinite where there can be none.</summary>
        private readonly double filling = double.PositiveInfinity;

        public Node(Cluster cluster, Radiator[] ordered)
        {
            radiators = new(ordered, cluster.First, cluster.Count);
            Halves = Array.ConvertAll(cluster.Halves, half => new Node(half, ordered));
            Shape = RadiationTable.Shape.Of(cluster.Box.Centre, radiators);
            if (Halves.Length > 0 && Shape.Size.Directions <= LargestTable)
            {
                filling = WorkOfHalves(Shape.Size) + (RadiationTable.WorkPerPhase * Shape.Size.Directions);
            }
        }

        public Node[] Halves { get; }

        public RadiationTable.Shape Shape { get; }

        public double Work(GridSize grid) => Math.Min(WorkByTable(grid), WorkOfHalves(grid));

        /// <summary>Lists the clusters to tabulate and the radiators to sum for the least work.</summary>
        public void Choose(GridSize grid, List<Node> tabulated, List<Radiator> loose)
        {
            if (Halves.Length == 0)
            {
                loose.AddRange(radiators);
            }
            else if (WorkByTable(grid) < WorkOfHalves(grid))
            {
                tabulated.Add(this);
            }
            else
            {
                Array.ForEach(Halves, half => half.Choose(grid, tabulated, loose));
            }
        }

        private double WorkOfHalves(GridSize grid) =>
            Halves.Length == 0 ? grid.Padded * radiators.Count : Halves[0].Work(grid) + Halves[1].Work(grid);

        private double WorkByTable(GridSize grid) => filling + Shape.Work(grid);
    }
}
