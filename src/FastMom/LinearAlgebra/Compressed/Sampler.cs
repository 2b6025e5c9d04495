using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>The true entries of a matrix, scaled by its layout, with rows and columns named by their places in a cluster tree.</summary>
internal sealed unsafe class Sampler(IOperator matrix, Layout layout, int[] order, LaneKind lanes, int threads) : IDisposable
{
    private readonly IFiller?[] fillers = new IFiller?[threads];
    private long sampled;

    /// <summary>The entries that it has filled.</summary>
    public long Sampled => sampled;

    public static Span<int> PlacesOf(Worker worker, int start, int count)
    {
        Span<int> places = worker.Array<int>(count);
        for (int at = 0; at < count; at++)
        {
            places[at] = start + at;
        }

        return places;
    }

    /// <summary>Some rows by some columns, in the worker's scratch memory.</summary>
    /// <exception cref="SolverException">An entry is not finite.</exception>
    public MatrixBlock<double> Fill(Worker worker, ReadOnlySpan<int> rows, ReadOnlySpan<int> columns)
    {
        worker.Crew.Execution.Cancellation.ThrowIfCancellationRequested();
        MatrixBlock<double> block = worker.Take<double>(rows.Length, columns.Length);
        using Scratch.Frame frame = worker.Scratch.Open();
        IFiller filler = fillers[worker.Number] ??= matrix.NewFiller(lanes);
        filler.Fill(
            UnknownsAt(worker, rows, layout.RowScales, out double* rowScales),
            UnknownsAt(worker, columns, layout.ColumnScales, out double* columnScales),
            block);
        Panels.Scale(block, rowScales, columnScales);
        Span<double> squares = worker.Array<double>(rows.Length);
        Panels.RowSquares(block, squares);
        for (int row = 0; row < rows.Length; row++)
        {
            if (!double.IsFinite(squares[row]))
            {
                throw Conditioning.NotFinite(order[rows[row]]);
            }
        }

        Interlocked.Add(ref sampled, (long)rows.Length * columns.Length);
        return block;
    }

    public MatrixBlock<double> Fill(Worker worker, Cluster rows, Cluster columns) =>
        Fill(worker, PlacesOf(worker, rows.Start, rows.Count), PlacesOf(worker, columns.Start, columns.Count));

    public void Dispose()
    {
        Array.ForEach(fillers, filler => filler?.Dispose());
        Array.Clear(fillers);
    }

    private Span<int> UnknownsAt(Worker worker, ReadOnlySpan<int> places, double[] allScales, out double* scales)
    {
        Span<int> unknowns = worker.Array<int>(places.Length);
        scales = worker.Scratch.Take<double>(places.Length + Vector<double>.Count);
        default(Vector<double>).Store(scales + places.Length);
        for (int at = 0; at < places.Length; at++)
        {
            unknowns[at] = order[places[at]];
            scales[at] = allScales[unknowns[at]];
        }

        return unknowns;
    }
}
