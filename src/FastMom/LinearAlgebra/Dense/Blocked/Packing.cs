using System.Runtime.CompilerServices;

namespace FastMom.LinearAlgebra;

/// <summary>Copies the operands of a product into the order in which the micro-kernel reads them.</summary>
internal static unsafe class Packing<TRegister, TReal>
    where TRegister : struct, IRegister<TRegister, TReal>
    where TReal : unmanaged
{
    /// <summary>A strip of A, one or two registers high: for each column its real parts, then its imaginary parts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void PackA(TReal* source, nint stride, bool tall, int depth, TReal* packed)
    {
        for (int run = 0; run < 2 * depth; run++, source += stride, packed += TRegister.Count)
        {
            TRegister.Store(TRegister.Load(source), packed);
            if (tall)
            {
                packed += TRegister.Count;
                TRegister.Store(TRegister.Load(source + TRegister.Count), packed);
            }
        }
    }

    /// <summary>A strip of A three registers high: the real parts of all its columns, then the imaginary parts, then their sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void PackAByParts(TReal* source, nint stride, int depth, TReal* packed)
    {
        nint part = 3 * TRegister.Count * depth;
        for (int column = 0; column < depth; column++, source += 2 * stride)
        {
            for (nint row = 0; row < 3 * TRegister.Count; row += TRegister.Count, packed += TRegister.Count)
            {
                TRegister re = TRegister.Load(source + row), im = TRegister.Load(source + stride + row);
                TRegister.Store(re, packed);
                TRegister.Store(im, packed + part);
                TRegister.Store(re + im, packed + (2 * part));
            }
        }
    }

    /// <summary>Rows of B: for each column a run of real parts, one of imaginary parts, and one of their sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void PackB(TReal* source, nint stride, int rows, int columns, TReal* packed)
    {
        for (int column = 0; column < columns; column++, source += 2 * stride, packed += 3 * Blocking.PackedRun)
        {
            for (nint row = 0; row < rows; row += TRegister.Count)
            {
                TRegister re = TRegister.Load(source + row), im = TRegister.Load(source + stride + row);
                TRegister.Store(re, packed + row);
                TRegister.Store(im, packed + Blocking.PackedRun + row);
                TRegister.Store(re + im, packed + (2 * Blocking.PackedRun) + row);
            }
        }
    }
}
