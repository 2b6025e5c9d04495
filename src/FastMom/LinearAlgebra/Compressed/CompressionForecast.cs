using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>
/// What a compressed solve will take, from a few of its tiles that are really compressed. Ranks depend too much on the wires for the geometry
/// alone to tell. The rates are fitted to the models of the benchmark, on the core of <see cref="Demand.Seconds"/>.
/// </summary>
/// <param name="Size">The order of the matrix.</param>
/// <param name="FilledShare">The entries that it samples, over those of a whole fill.</param>
/// <param name="MatrixBytes">The memory of the matrix.</param>
/// <param name="MatrixCount">The complex numbers in it.</param>
/// <param name="FactorCount">Those in the factors.</param>
/// <param name="Products">The multiply-adds of compressing.</param>
/// <param name="LineSeconds">What single rows and columns take more than as many entries in a block.</param>
internal sealed record CompressionForecast(
    int Size, double FilledShare, double MatrixBytes, double MatrixCount, double FactorCount, double Products, double LineSeconds)
{
    /// <summary>The memory is within this factor of its forecast.</summary>
    public const double Scatter = 1.4;

    private const int UsualIterations = 8;

    /// <summary>The tree, the leaves' inverses, the vectors and the check.</summary>
    private const double SecondsPerUnknown = 25e-6;

    /// <summary>A block of the factors has about the rank of the matrix's at a tolerance that is finer by this factor.</summary>
    private const double FillIn = 1.3;

    /// <summary>An entry of a lone row or column takes as long as this many in a block.</summary>
    private const double LineCost = 2;

    /// <summary>The least scratch memory and the unused ends of chunks, on two threads.</summary>
    private const double FixedBytes = 16e6;

    /// <summary>Whether the factors need double precision.</summary>
    public bool IsStiff { get; private init; }

    public double Bytes => MatrixBytes + ((IsStiff ? 16 : 8) * FactorCount) + (2 * MemoryBudget.Overhead(Size)) + FixedBytes;

    public double Seconds => LineSeconds + (SecondsPerUnknown * Size) + (0.25e-9 * Products) + ((IsStiff ? 0.27e-9 : 0.16e-9) * FactorProducts)
        + (12e-9 * (MatrixCount + FactorCount));

    /// <summary>A dense LU has count²/3n, and roundings add half as much again.</summary>
    private double FactorProducts => 0.5 * FactorCount * FactorCount / Size;

    public static double FillSeconds(Partition partition, double share) => share * WholeFill(partition) * partition.Layout.EntrySeconds;

    /// <summary>A bound from the tiles that are filled whole, which spares small models the probe.</summary>
    public static double LeastSeconds(Partition partition) => (SecondsPerUnknown * partition.Tree.Root.Count)
        + partition.Tiles.Where(tile => !tile.IsFar).Sum(tile => (partition.Layout.EntrySeconds + 30e-9) * tile.Rows.Count * tile.Columns.Count);

    public static CompressionForecast Of(IOperator matrix, Partition partition, double accuracy, Execution execution)
    {
        var tolerances = Tolerances.For(accuracy);
        (Tile Tile, double Times)[] probes = [.. Probes(partition)];
        var parts = new CompressionForecast[probes.Length];
        Execution team = execution with { Threads = MemoryBudget.ThreadsFor(matrix.Size, execution) };
        team.For(probes.Length, at => parts[at] = Probe(matrix, partition, probes[at].Tile, tolerances, execution));
        return new(
            matrix.Size, Sum(part => part.FilledShare), Sum(part => part.MatrixBytes), Sum(part => part.MatrixCount), Sum(part => part.FactorCount),
            Sum(part => part.Products), Sum(part => part.LineSeconds))
        {
            IsStiff = Array.Exists(parts, part => part.IsStiff),
        };

        double Sum(Func<CompressionForecast, double> of) => parts.Select((part, at) => of(part) * probes[at].Times).Sum();
    }

    public OperationCounts Operations(int rightHandSides) => new OperationCounts(4, 4, 0, 0, 0, 0)
        * Math.Round(Products + FactorProducts + ((double)UsualIterations * rightHandSides * (MatrixCount + FactorCount)));

    private static double WholeFill(Partition partition) => Math.Pow(partition.Tree.Root.Count, 2) / (partition.Layout.IsSymmetric ? 2 : 1);

    /// <summary>Tiles at equal steps of their rows, by size and separation, each with the number of tiles that it stands for.</summary>
    private static IEnumerable<(Tile Tile, double Times)> Probes(Partition partition)
    {
        double step = partition.Tiles.Sum(tile => (double)tile.Rows.Count) / Math.Clamp(partition.Tiles.Count / 40, 6, 64), due = step / 2;
        int Level(Tile tile) => (int)Math.Round(Math.Log2((double)partition.Tree.Root.Count / tile.Rows.Count));
        foreach (Tile tile in partition.Tiles.OrderBy(Level).ThenBy(tile => tile.Rows.SeparationFrom(tile.Columns)))
        {
            int hits = 0;
            for (due -= tile.Rows.Count; due < 0; due += step)
            {
                hits++;
            }

            if (hits > 0)
            {
                yield return (tile, hits * step / tile.Rows.Count);
            }
        }
    }

    /// <summary>The share of one tile.</summary>
    private static CompressionForecast Probe(IOperator matrix, Partition partition, Tile tile, Tolerances tolerances, Execution execution)
    {
        // Working alone keeps other tiles out of this one's counts.
        Execution alone = execution with { Threads = 1 };
        using var crew = new Crew(alone, MemoryBudget.ScratchChunk(1000));
        using var sampler = new Sampler(matrix, partition.Layout, partition.Tree.Order, alone.Lanes, threads: 1);
        using var store = new Store(MemoryBudget.ScratchChunk(1000), _ => { }, workspace: null);
        CompressionForecast? share = null;
        crew.Run(own =>
        {
            Block block = new Assembler(partition, sampler, tolerances.Fine, store).Build(own, tile);
            (double products, double sampled, int copies) = (crew.Products, sampler.Sampled, partition.IsMirrored(tile.Columns, tile.Rows) ? 2 : 1);
            LowRank<float>? coarse = RangeFinder<float>
                .Compress(own, new(tile.Rows, tile.Columns) { Original = block }, tolerances.Coarse / FillIn, tile.Rows.Count / 4);
            double factors = Math.Min(block.Count, (coarse?.Rank * (double)(tile.Rows.Count + tile.Columns.Count)) ?? block.Count);
            double lines = tile.IsFar ? (LineCost - 1) * sampled * partition.Layout.EntrySeconds : 0;
            double diagonal = Panels.Norm(sampler.Fill(own, [tile.Rows.Start], [tile.Rows.Start]));
            share = new(matrix.Size, sampled / WholeFill(partition), store.Bytes, copies * block.Count, copies * factors, products, lines)
            {
                IsStiff = !RangeFinder<float>.Resolves(diagonal, tolerances.Coarse),
            };
        });
        return share!;
    }
}
