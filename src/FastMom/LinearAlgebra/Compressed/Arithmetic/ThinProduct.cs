using System.Diagnostics;
using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>What a product does to the block that receives it. The value is its sign.</summary>
internal enum Effect
{
    Subtract = -1,
    Overwrite = 0,
    Add = 1,
}

/// <summary>The right factor of a product. Its entries are broadcast one by one, so transposing or conjugating it costs nothing.</summary>
internal readonly record struct Operand<TReal>(MatrixBlock<TReal> Block, bool IsTransposed = false, bool IsConjugated = false)
    where TReal : unmanaged, IFloatingPointIeee754<TReal>
{
    public int Rows => IsTransposed ? Block.Columns : Block.Rows;

    public int Columns => IsTransposed ? Block.Rows : Block.Columns;

    public Operand<TReal> Transposed => this with { IsTransposed = !IsTransposed };

    public static implicit operator Operand<TReal>(MatrixBlock<TReal> block) => new(block);

    public static Operand<TReal> Adjoint(MatrixBlock<TReal> block) => new(block, true, true);
}

/// <summary>
/// C ± A·B for a few rows, which is the only product that the compressed solver has: vectors and low-rank factors are rows, with
/// a column for each unknown. Nothing is packed, since most operands are too small to repay it. The lanes run down A and C and
/// never mix, so A may be read past its last row, and C must own the rows up to a whole register.
/// </summary>
internal static unsafe class ThinProduct<TReal>
    where TReal : unmanaged, IFloatingPointIeee754<TReal>
{
    /// <summary>A strip of A this deep stays in the first-level cache, and a panel of B this wide in the second.</summary>
    private const int Depth = 128, Width = 96;

    public static void Run(LaneKind lanes, MatrixBlock<TReal> a, Operand<TReal> b, MatrixBlock<TReal> c, Effect effect)
    {
        Debug.Assert(a.Rows == c.Rows && a.Columns == b.Rows && b.Columns == c.Columns, "The kernel reads and writes unchecked.");
        if (a.Columns == 0 && effect == Effect.Overwrite)
        {
            c.Clear();
        }

        for (int first = 0; first < a.Columns; first += Depth, effect = effect == Effect.Overwrite ? Effect.Add : effect)
        {
            for (int column = 0; column < c.Columns; column += Width)
            {
                var panel = new Panel(b, first, column, Math.Min(Depth, a.Columns - first), Math.Min(Width, c.Columns - column), effect);
                for (int row = 0; row < c.Rows;)
                {
                    TReal* left = a.At(row, first), target = c.At(row, column);
                    row += lanes == LaneKind.Vector512 && c.Rows - row > Register512<TReal>.Count - Vector<TReal>.Count
                        ? Strip<Register512<TReal>>(left, a.Stride, panel, target, c.Stride)
                        : lanes is LaneKind.Vector512 or LaneKind.Vector ? Strip<VectorRegister<TReal>>(left, a.Stride, panel, target, c.Stride)
                        : Strip<ScalarRegister<TReal>>(left, a.Stride, panel, target, c.Stride);
                }
            }
        }
    }

    /// <summary>One register of rows, three columns at a time: 12 independent multiply-adds for 8 loads. Returns the rows done.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static int Strip<TRegister>(TReal* a, nint aStride, in Panel b, TReal* c, nint cStride)
        where TRegister : struct, IRegister<TRegister, TReal>
    {
        (nint down, nint imaginary) = (b.Down, b.Imaginary);
        TReal* end = a + (2 * aStride * b.Depth);
        for (int column = 0; column < b.Columns; column += 3, c += 6 * cStride)
        {
            // Past the edge a tile repeats the last column, and drops it.
            TReal* b0 = b.Origin + (column * b.Across);
            TReal* b1 = column + 1 < b.Columns ? b0 + b.Across : b0;
            TReal* b2 = column + 2 < b.Columns ? b1 + b.Across : b1;
            TRegister reRe0 = default, imRe0 = default, reIm0 = default, imIm0 = default;
            TRegister reRe1 = default, imRe1 = default, reIm1 = default, imIm1 = default;
            TRegister reRe2 = default, imRe2 = default, reIm2 = default, imIm2 = default;
            for (TReal* left = a; left < end; left += 2 * aStride, b0 += down, b1 += down, b2 += down)
            {
                TRegister re = TRegister.Load(left), im = TRegister.Load(left + aStride);
                TRegister factor = TRegister.Broadcast(*b0);
                reRe0.AddProduct(re, factor);
                imRe0.AddProduct(im, factor);
                factor = TRegister.Broadcast(b0[imaginary]);
                reIm0.AddProduct(re, factor);
                imIm0.AddProduct(im, factor);
                factor = TRegister.Broadcast(*b1);
                reRe1.AddProduct(re, factor);
                imRe1.AddProduct(im, factor);
                factor = TRegister.Broadcast(b1[imaginary]);
                reIm1.AddProduct(re, factor);
                imIm1.AddProduct(im, factor);
                factor = TRegister.Broadcast(*b2);
                reRe2.AddProduct(re, factor);
                imRe2.AddProduct(im, factor);
                factor = TRegister.Broadcast(b2[imaginary]);
                reIm2.AddProduct(re, factor);
                imIm2.AddProduct(im, factor);
            }

            Store(b, reRe0, imRe0, reIm0, imIm0, c, cStride);
            if (column + 1 < b.Columns)
            {
                Store(b, reRe1, imRe1, reIm1, imIm1, c + (2 * cStride), cStride);
            }

            if (column + 2 < b.Columns)
            {
                Store(b, reRe2, imRe2, reIm2, imIm2, c + (4 * cStride), cStride);
            }
        }

        return TRegister.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<TRegister>(in Panel b, TRegister reRe, TRegister imRe, TRegister reIm, TRegister imIm, TReal* c, nint stride)
        where TRegister : struct, IRegister<TRegister, TReal>
    {
        TRegister re = b.IsConjugated ? reRe + imIm : reRe - imIm;
        TRegister im = b.IsConjugated ? imRe - reIm : imRe + reIm;
        if (b.Effect != Effect.Overwrite)
        {
            re = b.Effect == Effect.Add ? TRegister.Load(c) + re : TRegister.Load(c) - re;
            im = b.Effect == Effect.Add ? TRegister.Load(c + stride) + im : TRegister.Load(c + stride) - im;
        }

        TRegister.Store(re, c);
        TRegister.Store(im, c + stride);
    }

    /// <summary>A part of B, with the steps to its next row, next column and imaginary part.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Panel(Operand<TReal> b, int row, int column, int depth, int columns, Effect effect)
    {
        public readonly TReal* Origin = b.IsTransposed ? b.Block.At(column, row) : b.Block.At(row, column);
        public readonly nint Down = b.IsTransposed ? 2 * b.Block.Stride : 1;
        public readonly nint Across = b.IsTransposed ? 1 : 2 * b.Block.Stride;
        public readonly nint Imaginary = b.Block.Stride;
        public readonly int Depth = depth;
        public readonly int Columns = columns;
        public readonly bool IsConjugated = b.IsConjugated;
        public readonly Effect Effect = effect;
    }
}
