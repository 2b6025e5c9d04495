using System.Diagnostics;
using System.Runtime.InteropServices;
using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom.Cluster;

/// <summary>
/// A matrix of which each rank fills and keeps only its own tiles. Every rank makes the same calls with the same right-hand
/// sides, and gets the same solutions.
/// </summary>
internal sealed unsafe class DistributedFactorization : IFactorization
{
    private const int Block = GridSide.Block;

    private readonly Mpi mpi;
    private readonly ScaLapack scaLapack;
    private readonly int order;
    private readonly int heldRows;
    private readonly int heldColumns;
    private readonly NativeBuffer tiles;
    private readonly int[] pivots;
    private readonly double[] rowScales;

    public DistributedFactorization(IOperator fill, Mpi mpi, ScaLapack scaLapack, Execution execution)
    {
        this.mpi = mpi;
        this.scaLapack = scaLapack;
        order = fill.Size;
        (heldRows, heldColumns) = ((int)Grid.Rows.Held(order), (int)Grid.Columns.Held(order));
        pivots = new int[heldRows + Block];
        rowScales = new double[order];
        tiles = new(16L * Math.Max(1L, (long)heldRows * heldColumns));
        try
        {
            long start = Stopwatch.GetTimestamp();
            FillTiles(fill, execution);
            ScaleRows();
            FillTime = Stopwatch.GetElapsedTime(start);
            scaLapack.UseThreads(execution.Threads);
            Condition = Conditioning.Require(scaLapack.Factor(order, (Complex*)tiles.Pointer, pivots)
                ? Conditioning.EstimateInverseNorm(order, (vector, transposed) => SolveScaled(vector, transposed))
                : double.PositiveInfinity);
            FactorTime = Stopwatch.GetElapsedTime(start) - FillTime;
        }
        catch
        {
            tiles.Dispose();
            throw;
        }
    }

    public TimeSpan FillTime { get; }

    public TimeSpan FactorTime { get; }

    public double Condition { get; }

    private ProcessGrid Grid => scaLapack.Grid;

    public void Solve(Span<Complex> vectors)
    {
        for (int i = 0; i < vectors.Length; i++)
        {
            vectors[i] *= rowScales[i % order];
        }

        SolveScaled(vectors, transposed: false);
    }

    public void Dispose() => tiles.Dispose();

    private Span<Complex> Column(int local) => new((Complex*)tiles.Pointer + ((long)local * heldRows), heldRows);

    private void FillTiles(IOperator fill, Execution execution)
    {
        int strips = (heldColumns + Block - 1) / Block;
        execution.For(strips, () => fill.NewFiller(execution.Lanes), (filler, strip) =>
        {
            using var scratch = new ComplexMatrix<double>(Block, Block);
            int left = strip * Block;
            int columns = Math.Min(Block, heldColumns - left);
            for (int top = 0; top < heldRows; top += Block)
            {
                execution.Cancellation.ThrowIfCancellationRequested();
                int rows = Math.Min(Block, heldRows - top);
                (int row, int column) = (Grid.Rows.Global(top), Grid.Columns.Global(left));

                // As in one process, the upper triangle defines a symmetric matrix.
                bool mirrored = fill.IsSymmetric && row > column;
                MatrixBlock<double> block = mirrored ? scratch.Entries.Slice(0, 0, columns, rows) : scratch.Entries.Slice(0, 0, rows, columns);
                filler.Fill(
                    MatrixFiller.Indices(mirrored ? column : row, block.Rows), MatrixFiller.Indices(mirrored ? row : column, block.Columns), block);
                for (int j = 0; j < columns; j++)
                {
                    Span<Complex> target = Column(left + j).Slice(top, rows);
                    int direct = fill.IsSymmetric ? Math.Clamp(column + j - row + 1, 0, rows) : rows;
                    if (direct > 0)
                    {
                        block.GetColumn(j, target[..direct]);
                    }

                    for (int i = direct; i < rows; i++)
                    {
                        target[i] = block[j, i];
                    }
                }
            }

            execution.Report("fill", (strip + 1.0) / strips);
        });
    }

    private void ScaleRows()
    {
        double[] held = new double[heldRows];
        for (int column = 0; column < heldColumns; column++)
        {
            Span<Complex> entries = Column(column);
            for (int row = 0; row < entries.Length; row++)
            {
                held[row] += Math.Abs(entries[row].Real) + Math.Abs(entries[row].Imaginary);
            }
        }

        for (int row = 0; row < heldRows; row++)
        {
            rowScales[Grid.Rows.Global(row)] = held[row];
        }

        mpi.Sum(rowScales);
        for (int row = 0; row < order; row++)
        {
            rowScales[row] = Conditioning.RowScale(rowScales[row], row);
        }

        held = [.. Enumerable.Range(0, heldRows).Select(row => rowScales[Grid.Rows.Global(row)])];
        for (int column = 0; column < heldColumns; column++)
        {
            Span<Complex> entries = Column(column);
            for (int row = 0; row < entries.Length; row++)
            {
                entries[row] *= held[row];
            }
        }
    }

    private void SolveScaled(Span<Complex> vectors, bool transposed)
    {
        int count = vectors.Length / order, columns = (int)Grid.Columns.Held(count);
        var held = new Complex[Math.Max(1, heldRows * columns)];
        for (int at = 0; at < heldRows * columns; at++)
        {
            held[at] = vectors[PlaceOf(at)];
        }

        scaLapack.Solve(order, (Complex*)tiles.Pointer, pivots, held, count, transposed);

        // Each entry is held by one rank, so a sum with zeros from the others gathers it exactly.
        vectors.Clear();
        for (int at = 0; at < heldRows * columns; at++)
        {
            vectors[PlaceOf(at)] = held[at];
        }

        for (int column = 0; column < count; column++)
        {
            mpi.Sum(MemoryMarshal.Cast<Complex, double>(vectors.Slice(column * order, order)));
        }

        int PlaceOf(int at) => (Grid.Columns.Global(at / heldRows) * order) + Grid.Rows.Global(at % heldRows);
    }
}
