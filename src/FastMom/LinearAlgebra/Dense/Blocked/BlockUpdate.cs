using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>
/// Applies a factored panel to columns on its right: the row swaps, U₁₂ = L₁₁⁻¹A₁₂, and A₂₂ −= L₂₁U₁₂. Every edge is a multiple
/// of the tile, because the matrix is padded with zeros.
/// </summary>
/// <param name="a">The padded matrix, cut to the rows that the registers cover.</param>
/// <param name="pivots">The row that was swapped with each.</param>
/// <param name="leafInverses">I − L⁻¹ of each diagonal leaf, side by side.</param>
/// <param name="scratch">This thread's own <see cref="ScratchLength"/> numbers, aligned to a cache line.</param>
internal readonly unsafe struct BlockUpdate<TRegister, TReal>(MatrixBlock<TReal> a, int[] pivots, MatrixBlock<TReal> leafInverses, TReal* scratch)
    where TRegister : struct, IRegister<TRegister, TReal>
    where TReal : unmanaged, IFloatingPointIeee754<TReal>
{
    /// <summary>Below this depth, taking a tile's three products in turn brings no measurable gain.</summary>
    private const int ShallowestInTurn = 32;

    /// <summary>The columns at the bottom of the panel's recursion: whole registers, and whole tiles.</summary>
    public static int Leaf => Math.Max(8, TRegister.Count);

    /// <summary>A strip of A and, where the products are taken in turn, a tile of each behind it.</summary>
    private static int PackedALength => (TRegister.IsPlentiful ? 4 * Blocking.KC : 9 * (Blocking.KC + Blocking.NR)) * TRegister.Count;

    private TReal* Products => scratch + (9 * TRegister.Count * Blocking.KC);

    private TReal* PackedB => scratch + PackedALength;

    public static int ScratchLength(int columns) => PackedALength + (3 * Blocking.PackedRun * columns);

    /// <summary>The panel is the <paramref name="depth"/> columns from <paramref name="first"/>.</summary>
    public void Apply(int first, int depth, int column, int columns)
    {
        Debug.Assert(depth <= Blocking.KC && (first | depth | a.Rows) % Leaf == 0, "Packing takes whole leaves, and at most KC rows.");
        Debug.Assert((nint)scratch % NativeBuffer.CacheLine == 0, "Packed operands must not straddle cache lines.");
        SwapRows(first, depth, column, columns);
        columns = Blocking.RoundUp(columns, Blocking.NR);
        Debug.Assert(column + columns <= a.Columns, "The last tile must end within the padding.");
        for (int done = 0; done < depth; done += Leaf)
        {
            // A leaf of rows first loses the rows above it, and is then multiplied by the inverse of its own triangle.
            TReal* rows = a.At(first + done, column);
            if (done > 0)
            {
                SubtractProduct(a.At(first + done, first), a.Stride, PackedB, done, rows, Leaf, columns);
            }

            Packing<TRegister, TReal>.PackB(rows, a.Stride, Leaf, columns, PackedB + done);
            SubtractProduct(leafInverses.At(0, first + done), leafInverses.Stride, PackedB + done, Leaf, rows, Leaf, columns);
            Packing<TRegister, TReal>.PackB(rows, a.Stride, Leaf, columns, PackedB + done);
        }

        int below = first + depth;
        SubtractProduct(a.At(below, first), a.Stride, PackedB, depth, a.At(below, column), a.Rows - below, columns);
    }

    /// <summary>Repeats the swaps of <paramref name="count"/> pivots in other columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SwapRows(int first, int count, int column, int columns)
    {
        // Impedance matrices are nearly diagonally dominant, so most rows stay where they are.
        (int Row, int Pivot)* moves = stackalloc (int, int)[Blocking.KC];
        int moved = 0;
        for (int row = first; row < first + count; row++)
        {
            if (pivots[row] != row)
            {
                moves[moved++] = (row, pivots[row]);
            }
        }

        nint stride = a.Stride;
        for (TReal* re = a.At(0, column), end = a.At(0, column + columns); re < end && moved > 0; re += 2 * stride)
        {
            TReal* im = re + stride;
            for (int move = 0; move < moved; move++)
            {
                (nint row, nint pivot) = moves[move];
                (re[row], re[pivot], im[row], im[pivot]) = (re[pivot], re[row], im[pivot], im[row]);
            }
        }
    }

    /// <summary>The processor cannot foresee a walk along a row, so the next strip's two cache lines are asked for by name.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(TReal* source, nint stride, int runs)
    {
        for (int run = 0; run < runs && Sse.IsSupported; run++, source += stride)
        {
            Sse.Prefetch1(source);
            Sse.Prefetch1(source + ((TRegister.IsPlentiful ? 1 : 2) * TRegister.Count));
        }
    }

    /// <summary>C −= A·B, a strip of A at a time: the strip stays in the nearest caches while packed B streams past it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SubtractProduct(TReal* left, nint leftStride, TReal* packedB, int depth, TReal* c, int rows, int columns)
    {
        nint stride = a.Stride;
        int runsPerTile = ((2 * depth * Blocking.NR) + columns - 1) / columns;
        bool outgrowsCache = (long)a.Rows * a.Rows * sizeof(TReal) > 1 << 20;
        for (int row = 0, height; row < rows; row += height)
        {
            bool tall = TRegister.IsPlentiful && rows - row >= 2 * TRegister.Count;
            bool inTurn = !TRegister.IsPlentiful && rows - row >= 3 * TRegister.Count && depth >= ShallowestInTurn;
            height = (tall ? 2 : inTurn ? 3 : 1) * TRegister.Count;
            bool prefetch = outgrowsCache && row + height < rows;
            if (inTurn)
            {
                Packing<TRegister, TReal>.PackAByParts(left + row, leftStride, depth, scratch);
            }
            else
            {
                Packing<TRegister, TReal>.PackA(left + row, leftStride, tall, depth, scratch);
            }

            TReal* tile = c + row, b = packedB, nextStrip = left + row + height;
            for (int column = 0; column < columns; column += Blocking.NR)
            {
                if (prefetch)
                {
                    Prefetch(tile + height, stride, 2 * Blocking.NR);
                    Prefetch(nextStrip, leftStride, runsPerTile);
                    nextStrip += runsPerTile * leftStride;
                }

                if (tall)
                {
                    MicroKernel<TRegister, TReal>.Tall(scratch, b, depth, tile, stride);
                }
                else if (inTurn)
                {
                    MicroKernel<TRegister, TReal>.InTurn(scratch, b, depth, tile, stride, Products);
                }
                else
                {
                    MicroKernel<TRegister, TReal>.Short(scratch, b, depth, tile, stride);
                }

                tile += 2 * Blocking.NR * stride;
                b += 3 * Blocking.NR * Blocking.PackedRun;
            }
        }
    }
}
