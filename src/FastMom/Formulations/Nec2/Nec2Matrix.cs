using CommunityToolkit.HighPerformance;
using CommunityToolkit.HighPerformance.Buffers;
using FastMom.Formulations.Earth;
using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom.Formulations.Nec2;

/// <summary>The voltage across each segment, in a row, from each function of a basis, in a column.</summary>
internal sealed record Nec2Matrix(
    Filament[] Filaments, ThreeTermBasis Basis, Complex[] Loads, GroundModel Ground, Method Method, Workspace? Workspace) : IOperator
{
    public int Size => Filaments.Length;

    /// <summary>Currents that take the place of the basis, with the pieces of each segment together.</summary>
    public ArraySegment<BasisPiece>? Given { get; init; }

    public IFiller NewFiller<T>()
        where T : unmanaged, ILane<T> => new Nec2Filler<T>(this);

    public Layout LayoutOn(Nec2Discretisation unknowns)
    {
        double[] rowScales = new double[Size], squares = new double[Size];
        for (int i = 0; i < Size; i++)
        {
            // A load that swamps the segment's own reactance would make its row's errors count for more than they do.
            ref readonly Filament own = ref Filaments[i];
            double radians = 2 * own.Half, reactance = FreeSpace.Impedance * (radians + (1 / radians));
            rowScales[i] = WireLayout.ScaleOf(radians) / Math.Max(1, Loads.Length == 0 ? 0 : Loads[i].Magnitude / reactance);
            foreach (BasisPiece piece in Basis.On(i))
            {
                // Simpson's rule.
                double even = piece.Value + (piece.Curvature * own.Versine), odd = piece.Slope * own.Sin;
                squares[piece.Function] += radians * ((2 * piece.Value * piece.Value) + (even * even) + (odd * odd)) / 3;
            }
        }

        // Beyond this range a segment, or its image, becomes a point. An observer's radius adds to its distance.
        double range = 2 * Math.PI * Method.InteractionRange, thickest = Filaments.Max(filament => filament.Radius);
        Extent[] extents = WireLayout.ExtentsOf(unknowns, Ground.Wavenumber);
        double shareInRange =
            Enumerable.Range(0, 64).Average(at => extents[at * Size / 64].Gap(extents[(int)(at * 0.618034 % 1 * Size)]) < range ? 1 : 0);
        return new(extents, rowScales, Array.ConvertAll(squares, WireLayout.ScaleOf))
        {
            EntrySeconds = double.Lerp(12e-9, 42e-9, shareInRange * shareInRange) * WireLayout.WorkOver(Ground),
            JumpsBetween = (first, second) => Straddle(first, second) || (Ground.HasImage && Straddle(first, WireLayout.ImageOf(second))),
        };

        bool Straddle(Extent first, Extent second) => first.Gap(second) < range && double.Hypot(first.Span(second), thickest) > range;
    }
}

/// <summary>The pieces of some columns of a matrix in the order of their segments, each with its place among them for its function.</summary>
internal sealed class ColumnPieces(Nec2Matrix matrix) : IDisposable
{
    private readonly IndexList columns = new(matrix.Size);
    private readonly ArrayPoolBufferWriter<int> segments = new();
    private readonly ArrayPoolBufferWriter<BasisPiece> pieces = new();

    public ReadOnlySpan<BasisPiece> Pieces => matrix.Given is { } given ? given : pieces.WrittenSpan;

    /// <summary>Says whether the pieces may differ from the last.</summary>
    public bool Select(ReadOnlySpan<int> functions)
    {
        if (matrix.Given is not null || functions.SequenceEqual(columns.Members))
        {
            return matrix.Given is not null;
        }

        columns.Set(functions);
        segments.Clear();
        pieces.Clear();
        foreach (int function in functions)
        {
            // Touching is mutual, so the functions on a segment are also the segments under its own function.
            foreach (ref readonly BasisPiece neighbour in matrix.Basis.On(function))
            {
                if (neighbour.Function == function || columns.PlaceOf(neighbour.Function) < 0)
                {
                    segments.Write(neighbour.Function);
                }
            }
        }

        Span<int> sorted = segments.DangerousGetArray();
        sorted.Sort();
        for (int at = 0; at < sorted.Length; at++)
        {
            foreach (ref readonly BasisPiece piece in at > 0 && sorted[at] == sorted[at - 1] ? [] : matrix.Basis.On(sorted[at]))
            {
                if (columns.PlaceOf(piece.Function) is >= 0 and int column)
                {
                    pieces.GetSpan(1)[0] = piece with { Function = column };
                    pieces.Advance(1);
                }
            }
        }

        return true;
    }

    public void Dispose()
    {
        columns.Dispose();
        segments.Dispose();
        pieces.Dispose();
    }
}
