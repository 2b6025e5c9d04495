using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FastMom.Numerics;

namespace FastMom.Formulations.Earth;

/// <summary>
/// The <see cref="PotentialIntegral"/>s of one pair of sides on a grid in ρ, h and d, to about 10⁻⁵. They are kept times R, and derivatives
/// times R³, with R² = ρ² + (h + d)², which takes out their static singularity. The grid has no extent: a row holds some heights by some
/// depths at one ρ, and is computed by the first thread that needs it. It depends on its nodes alone, so no result depends on that order.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class PotentialTable
{
    private const int Order = TableAxis.Order;

    /// <summary>The heights or depths of a row. Rows overlap, so that the nodes round any point lie in one of them.</summary>
    private const int Side = 16;
    private const int Cells = Side - Order + 1;

    /// <summary>The doubles of one node, and those of the cache line that it has to itself.</summary>
    private const int Parts = 2 * PotentialIntegral.Functions, NodeSize = NativeBuffer.CacheLine / sizeof(double);

    /// <summary>The nodes of some 29,000 wavelengths. The cost of a row grows with its distance, to a twentieth of a second there.</summary>
    private const int MostNodes = 1 << 19;

    /// <summary>Below this many nepers of soil nothing is left of a wave, and the exponentials would soon underflow.</summary>
    private const double Opaque = 250;

    private readonly HalfSpace soil;
    private readonly Sides sides;
    private readonly Derivative derivative;
    private readonly LaneKind lanes;
    private readonly TableAxis outward, upward, downward;
    private readonly double deepest;
    private readonly Sparse<Sparse<Sheet>> sheets = new();

    /// <param name="soil">The soil.</param>
    /// <param name="origin">The x₀ of every axis.</param>
    /// <param name="sides">Which of h and d can be above 0.</param>
    /// <param name="derivative">The derivative.</param>
    /// <param name="lanes">The lanes that compute rows.</param>
    public PotentialTable(HalfSpace soil, double origin, Sides sides, Derivative derivative, LaneKind lanes)
    {
        (this.soil, this.sides, this.derivative, this.lanes) = (soil, sides, derivative, lanes);
        double index = soil.BranchLambda.Magnitude, damping = Math.Abs(soil.BranchLambda.Imaginary);
        outward = new(origin, 1, index - 1, damping);
        upward = new(origin, 1);
        downward = new(origin, index);
        deepest = Opaque / damping;
    }

    /// <summary>The integrals at a point in each lane, times R or R³.</summary>
    /// <exception cref="InputException">A distance is too great.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Look<T>(in T rho, in T height, in T depth, out Integrals<T> values)
        where T : unmanaged, ILane<T>
    {
        // The last axis of a row is that of the depths, or in the air that of the heights. Only pairs across the surface have both.
        T* weights = stackalloc T[3 * Order];
        T* ofRho = weights, ofLast = weights + Order, ofHeight = weights + (2 * Order);
        T firstRho = outward.Weigh(rho, ofRho);
        T firstLast = sides == Sides.InAir ? upward.Weigh(height, ofLast) : downward.Weigh(T.Min(depth, deepest), ofLast);
        T firstHeight = sides == Sides.Across ? upward.Weigh(height, ofHeight) : 0.0;
        if (T.AnyLess(MostNodes, T.Max(firstRho, T.Max(firstLast, firstHeight))))
        {
            throw new InputException(
                "buried wires are solved within 29,000 wavelengths of each other and of field points, counting those of a soil that "
                + "does not damp its own wave; check the units, or use a pattern for distant points");
        }

        // Between level wires every lane has the same h and d, and where they are close in ρ too, one line of nodes serves them all.
        double* firsts = (double*)&firstRho;
        (double lowest, double highest) = (firsts[0], firsts[0]);
        for (int lane = 1; lane < T.Count; lane++)
        {
            (lowest, highest) = (double.MinNative(lowest, firsts[lane]), double.MaxNative(highest, firsts[lane]));
        }

        int most = Order * T.Count;
        bool isShared = highest - lowest + Order <= most && IsUniform(height) && IsUniform(depth);
        double* line = stackalloc double[(most + 1) * NodeSize], node = line + (most * NodeSize);
        Integrals<T> found;
        for (int lane = 0; lane < T.Count; lane++)
        {
            int first = (int)(isShared ? lowest : firsts[lane]), count = Order + (isShared ? (int)(highest - lowest) : 0);
            if (lane == 0 || !isShared)
            {
                Collapse<T>(first, count, (int)((double*)&firstHeight)[lane], (int)((double*)&firstLast)[lane], (double*)ofLast + lane, line);
            }

            for (int part = 0; part < Parts; part += T.Count)
            {
                T.Store(Line<T>(line + (((int)firsts[lane] - first) * NodeSize) + part, (double*)ofRho + lane), node + part);
            }

            for (int part = 0; part < Parts; part++)
            {
                ((double*)&found)[(part * T.Count) + lane] = node[part];
            }
        }

        values = *&found;
        GC.KeepAlive(this);
    }

    /// <summary>Here lanes run over the doubles of a node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Line<T>(double* first, double* weights)
        where T : unmanaged, ILane<T>
    {
        T even = T.Load(first) * weights[0], odd = T.Load(first + NodeSize) * weights[T.Count];
        even = T.MultiplyAdd(T.Load(first + (2 * NodeSize)), weights[2 * T.Count], even);
        odd = T.MultiplyAdd(T.Load(first + (3 * NodeSize)), weights[3 * T.Count], odd);
        even = T.MultiplyAdd(T.Load(first + (4 * NodeSize)), weights[4 * T.Count], even);
        return even + T.MultiplyAdd(T.Load(first + (5 * NodeSize)), weights[5 * T.Count], odd);
    }

    private static double[] NodesOf(TableAxis axis, int block) => [.. Enumerable.Range(block * Cells, Side).Select(axis.NodeAt)];

    /// <summary>The first cache line of a pinned array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double* FirstNodeOf(double[] row) =>
        (double*)(((nint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(row)) + NativeBuffer.CacheLine - 1) & -NativeBuffer.CacheLine);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsUniform<T>(T value)
        where T : unmanaged, ILane<T> => !T.AnyLess(0.0, T.Abs(value - *(double*)&value));

    /// <summary>Interpolates some rows in h and d, which leaves a line of nodes in ρ.</summary>
    /// <param name="firstRow">The first row.</param>
    /// <param name="count">How many.</param>
    /// <param name="firstHeight">The first node of the heights, for a pair across the surface.</param>
    /// <param name="firstLast">That of the last axis.</param>
    /// <param name="ofLast">One lane's weights on that axis, which those of the heights follow.</param>
    /// <param name="line">Gets the nodes.</param>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void Collapse<T>(int firstRow, int count, int firstHeight, int firstLast, double* ofLast, double* line)
        where T : unmanaged, ILane<T>
    {
        (int heightBlock, int heightAt) = Math.DivRem(firstHeight, Cells);
        (int lastBlock, int lastAt) = Math.DivRem(firstLast, Cells);
        Sheet sheet = sheets[heightBlock]?[lastBlock] ?? AddSheet(heightBlock, lastBlock);
        double* ofHeight = ofLast + (Order * T.Count);
        for (int row = firstRow; row < firstRow + count; row++, line += NodeSize)
        {
            double* nodes = FirstNodeOf(sheet.Rows[row] ?? AddRow(sheet, row)) + (((heightAt * Side) + lastAt) * NodeSize);
            for (int part = 0; part < Parts; part += T.Count)
            {
                T value = Line<T>(nodes + part, ofLast);
                if (sides == Sides.Across)
                {
                    value *= ofHeight[0];
                    for (int j = 1; j < Order; j++)
                    {
                        value = T.MultiplyAdd(Line<T>(nodes + part + (j * Side * NodeSize), ofLast), ofHeight[j * T.Count], value);
                    }
                }

                T.Store(value, line + part);
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Sheet AddSheet(int heightBlock, int lastBlock) => sheets.Add(heightBlock, new()).Add(lastBlock, sides switch
    {
        Sides.InAir => new(NodesOf(upward, lastBlock), [0]),
        Sides.InSoil => new([0], NodesOf(downward, lastBlock)),
        _ => new(NodesOf(upward, heightBlock), NodesOf(downward, lastBlock)),
    });

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double[] AddRow(Sheet sheet, int node)
    {
        double rho = outward.NodeAt(node);
        (double[] heights, double[] depths) = sheet;
        var sums = new Complex[heights.Length * depths.Length * PotentialIntegral.Functions];
        lanes.Run(new PotentialIntegral(soil, derivative, rho, heights, depths, sums));
        double[] row = GC.AllocateArray<double>(((heights.Length * depths.Length) + 1) * NodeSize, pinned: true);
        for (int entry = 0; entry < sums.Length; entry++)
        {
            (int place, int function) = Math.DivRem(entry, PotentialIntegral.Functions);
            (int height, int depth) = Math.DivRem(place, depths.Length);
            double rise = heights[height] + depths[depth], square = (rho * rho) + (rise * rise);
            ((Complex*)(FirstNodeOf(row) + (place * NodeSize)))[function] = sums[entry] * (Math.Sqrt(square) * (derivative == Derivative.None ? 1 : square));
        }

        return sheet.Rows.Add(node, row);
    }

    /// <summary>The rows that share their heights and depths.</summary>
    private sealed record Sheet(double[] Heights, double[] Depths)
    {
        public Sparse<double[]> Rows { get; } = new();
    }

    /// <summary>A list with gaps, which threads read without a lock.</summary>
    private sealed class Sparse<TItem>
        where TItem : class
    {
        private readonly Lock adding = new();
        private volatile TItem?[] items = [];

        public TItem? this[int index]
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => items is var all && (uint)index < (uint)all.Length ? all[index] : null;
        }

        /// <summary>Returns the item that is there then, which another thread may have put.</summary>
        public TItem Add(int index, TItem item)
        {
            lock (adding)
            {
                TItem?[] all = items;
                Array.Resize(ref all, Math.Max(all.Length, (int)BitOperations.RoundUpToPowerOf2((uint)index + 1)));
                items = all;
                return Interlocked.CompareExchange(ref all[index], item, null) ?? item;
            }
        }
    }
}
