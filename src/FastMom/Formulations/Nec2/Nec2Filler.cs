using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom.Formulations.Nec2;

/// <summary>
/// Computes each segment's field once, and adds it to the column of every function that has a piece on it. The lanes run over rows,
/// or over segments where the rows are too few. The sums have a fixed order, so an entry has the same bits in any block.
/// </summary>
internal sealed unsafe class Nec2Filler<T> : IFiller
    where T : unmanaged, ILane<T>
{
    /// <summary>The real and imaginary parts of the three fields of <see cref="TermFields{T}"/>.</summary>
    private const int Parts = 6;

    private readonly Nec2Matrix matrix;
    private readonly Scratch scratch;
    private readonly GroundedField<T> field;
    private readonly IndexList rowList;

    // Cross approximation asks for a row and a column in turn, so each way of filling keeps its own last columns.
    private readonly ColumnPieces ofStrips;
    private readonly List<SourceGroup> groups = [];
    private ColumnPieces? ofRows;

    public Nec2Filler(Nec2Matrix matrix)
    {
        this.matrix = matrix;
        scratch = new(matrix.Workspace);
        field = new(matrix.Ground, matrix.Method, scratch);
        rowList = new(matrix.Size);
        ofStrips = new(matrix);
    }

    public void Fill(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, MatrixBlock<double> block)
    {
        Debug.Assert(block.Rows == rows.Length && block.Columns == columns.Length, "The kernels write the block unchecked.");
        if (2 * rows.Length <= T.Count)
        {
            ofRows ??= new(matrix);
            if (ofRows.Select(columns))
            {
                Group(ofRows.Pieces);
            }

            FillRows(rows, ofRows.Pieces, block);
            AddLoads(rows, ofRows.Pieces, block);
            return;
        }

        ofStrips.Select(columns);
        for (int top = 0; top < rows.Length; top += StripField<T>.Rows)
        {
            int count = Math.Min(StripField<T>.Rows, rows.Length - top);
            FillStrip(rows.Slice(top, count), ofStrips.Pieces, block.Slice(top, 0, count, block.Columns));
        }

        AddLoads(rows, ofStrips.Pieces, block);
    }

    public void Dispose()
    {
        scratch.Dispose();
        rowList.Dispose();
        ofStrips.Dispose();
        ofRows?.Dispose();
    }

    /// <summary>Adds j times the field of a piece to some rows. The parts of a field lie a whole lane apart, and the fields step apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddPiece<TRows>(in BasisPiece piece, double* terms, int step, double* real, nint stride, int rows, bool begun)
        where TRows : unmanaged, ILane<TRows>
    {
        TRows value = piece.Value, slope = piece.Slope, curvature = piece.Curvature;
        TRows minusValue = -piece.Value, minusSlope = -piece.Slope, minusCurvature = -piece.Curvature;
        double* imaginary = real + stride;
        for (int row = 0; row < rows; row += TRows.Count, terms += step)
        {
            TRows re = begun ? TRows.Load(real + row) : default, im = begun ? TRows.Load(imaginary + row) : default;
            im = TRows.MultiplyAdd(TRows.Load(terms), value, im);
            re = TRows.MultiplyAdd(TRows.Load(terms + T.Count), minusValue, re);
            im = TRows.MultiplyAdd(TRows.Load(terms + (2 * T.Count)), slope, im);
            re = TRows.MultiplyAdd(TRows.Load(terms + (3 * T.Count)), minusSlope, re);
            TRows.Store(TRows.MultiplyAdd(TRows.Load(terms + (4 * T.Count)), curvature, im), imaginary + row);
            TRows.Store(TRows.MultiplyAdd(TRows.Load(terms + (5 * T.Count)), minusCurvature, re), real + row);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillStrip(ReadOnlySpan<int> rows, ReadOnlySpan<BasisPiece> pieces, MatrixBlock<double> strip)
    {
        Filament[] filaments = matrix.Filaments;
        int groupCount = (rows.Length + T.Count - 1) / T.Count, whole = rows.Length - (rows.Length % T.Count);
        for (int slot = 0; slot < groupCount * T.Count; slot++)
        {
            // The lanes past the end repeat the last row, so that they compute nothing wild.
            Observer<ScalarLane> point = filaments[rows[Math.Min(slot, rows.Length - 1)]].MatchPoint<ScalarLane>();
            Lanes.SetLane<T, Observer<ScalarLane>>(field.Observers + (slot / T.Count), slot % T.Count, point);
        }

        field.Begin(groupCount);
        Span<bool> begun = strip.Columns <= 1024 ? stackalloc bool[strip.Columns] : new bool[strip.Columns];
        double* terms = null;
        int last = -1;
        foreach (ref readonly BasisPiece piece in pieces)
        {
            if (piece.Segment != last)
            {
                ref readonly Filament source = ref filaments[piece.Segment];
                terms = (double*)field.Compute(new(source), source.Rule, continues: last >= 0 && source.Start == filaments[last].End);
                last = piece.Segment;
            }

            double* column = strip.At(0, piece.Function);
            AddPiece<T>(piece, terms, Parts * T.Count, column, strip.Stride, whole, begun[piece.Function]);
            AddPiece<ScalarLane>(piece, terms + (Parts * whole), 1, column + whole, strip.Stride, rows.Length - whole, begun[piece.Function]);
            begun[piece.Function] = true;
        }

        Debug.Assert(!begun.Contains(false), "Nothing but a column's first piece overwrites it.");
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillRows(ReadOnlySpan<int> rows, ReadOnlySpan<BasisPiece> pieces, MatrixBlock<double> block)
    {
        for (int row = 0; row < rows.Length; row++)
        {
            field.Observers[row] = matrix.Filaments[rows[row]].MatchPoint<T>();
        }

        field.Begin(rows.Length);
        block.Clear();
        int at = 0;
        foreach (ref readonly SourceGroup group in CollectionsMarshal.AsSpan(groups))
        {
            double* terms = (double*)field.Compute(group.Sources, group.Rule, continues: false);
            for (int first = at, lane = 0; at < group.PiecesEnd; at++)
            {
                lane += at > first && pieces[at].Segment != pieces[at - 1].Segment ? 1 : 0;
                AddPiece<ScalarLane>(pieces[at], terms + lane, Parts * T.Count, block.At(0, pieces[at].Function), block.Stride, rows.Length, true);
            }
        }
    }

    /// <summary>Puts the segments of some pieces into lanes, in order. Lanes that are left over repeat a group's first.</summary>
    private void Group(ReadOnlySpan<BasisPiece> pieces)
    {
        groups.Clear();
        for (int at = 0; at < pieces.Length;)
        {
            ref readonly Filament first = ref matrix.Filaments[pieces[at].Segment];
            var sources = new WideFilament<T>(first);
            for (int lane = 0; lane < T.Count && at < pieces.Length && matrix.Filaments[pieces[at].Segment].Rule == first.Rule; lane++)
            {
                int segment = pieces[at].Segment;
                Lanes.SetLane<T, WideFilament<ScalarLane>>(&sources, lane, new(matrix.Filaments[segment]));
                while (at < pieces.Length && pieces[at].Segment == segment)
                {
                    at++;
                }
            }

            groups.Add(new(sources, first.Rule, at));
        }
    }

    /// <summary>A segment's load acts on its own row alone.</summary>
    private void AddLoads(ReadOnlySpan<int> rows, ReadOnlySpan<BasisPiece> pieces, MatrixBlock<double> block)
    {
        rowList.Set(rows);
        foreach (ref readonly BasisPiece piece in matrix.Loads.Length == 0 ? [] : pieces)
        {
            if (rowList.PlaceOf(piece.Segment) is >= 0 and int row)
            {
                block[row, piece.Function] += matrix.Loads[piece.Segment] * piece.Value;
            }
        }
    }

    private readonly struct SourceGroup(in WideFilament<T> sources, FieldRule rule, int piecesEnd)
    {
        public readonly WideFilament<T> Sources = sources;
        public readonly FieldRule Rule = rule;
        public readonly int PiecesEnd = piecesEnd;
    }
}
