using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace FastMom.LinearAlgebra;

/// <summary>Operations on whole columns. Row counts are multiples of the register, and imaginary parts lie one stride on.</summary>
internal static unsafe class ColumnKernels<TRegister, TReal>
    where TRegister : struct, IRegister<TRegister, TReal>
    where TReal : unmanaged, IFloatingPointIeee754<TReal>
{
    /// <summary>y −= A·x, for a few columns of A: each is a stream that the processor must follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SubtractProduct(TReal* a, nint aStride, int rows, int columns, TReal* x, TReal* y, nint stride)
    {
        AssertWhole(rows);
        for (nint row = 0; row < rows; row += TRegister.Count)
        {
            TRegister reRe = default, imIm = default, reIm = default, imRe = default;
            TReal* entry = a + row;
            for (nint column = 0; column < columns; column++, entry += 2 * aStride)
            {
                TRegister re = TRegister.Load(entry), im = TRegister.Load(entry + aStride);
                TRegister xRe = TRegister.Broadcast(x[column]), xIm = TRegister.Broadcast(x[stride + column]);
                reRe.AddProduct(re, xRe);
                imIm.AddProduct(im, xIm);
                reIm.AddProduct(re, xIm);
                imRe.AddProduct(im, xRe);
            }

            TRegister.Store(TRegister.Load(y + row) - (reRe - imIm), y + row);
            TRegister.Store(TRegister.Load(y + stride + row) - (reIm + imRe), y + stride + row);
        }
    }

    /// <summary>Σ aᵢxᵢ, without conjugation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Complex Dot(TReal* a, nint aStride, TReal* x, nint stride, int rows)
    {
        AssertWhole(rows);
        TRegister reRe = default, imIm = default, reIm = default, imRe = default;
        for (nint row = 0; row < rows; row += TRegister.Count)
        {
            TRegister re = TRegister.Load(a + row), im = TRegister.Load(a + aStride + row);
            TRegister xRe = TRegister.Load(x + row), xIm = TRegister.Load(x + stride + row);
            reRe.AddProduct(re, xRe);
            imIm.AddProduct(im, xIm);
            reIm.AddProduct(re, xIm);
            imRe.AddProduct(im, xRe);
        }

        return new(double.CreateTruncating(TRegister.Sum(reRe - imIm)), double.CreateTruncating(TRegister.Sum(reIm + imRe)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(TReal* x, nint stride, int rows, Complex factor)
    {
        AssertWhole(rows);
        TRegister factorRe = TRegister.Broadcast(TReal.CreateTruncating(factor.Real));
        TRegister factorIm = TRegister.Broadcast(TReal.CreateTruncating(factor.Imaginary));
        for (nint row = 0; row < rows; row += TRegister.Count)
        {
            TRegister re = TRegister.Load(x + row), im = TRegister.Load(x + stride + row);
            TRegister.Store((re * factorRe) - (im * factorIm), x + row);
            TRegister.Store((re * factorIm) + (im * factorRe), x + stride + row);
        }
    }

    /// <summary>The first row whose |re| + |im| is the largest and exceeds <paramref name="toBeat"/>, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Largest(TReal* x, nint stride, int rows, TReal toBeat)
    {
        AssertWhole(rows);
        TRegister largest = default;
        for (nint at = 0; at < rows; at += TRegister.Count)
        {
            largest = TRegister.Max(largest, Size(x + at, stride));
        }

        TRegister spilled = largest;
        TReal best = toBeat;
        for (int lane = 0; lane < TRegister.Count; lane++)
        {
            best = TReal.MaxNumber(best, Unsafe.Add(ref Unsafe.As<TRegister, TReal>(ref spilled), lane));
        }

        if (best == toBeat)
        {
            return -1;
        }

        int row = 0;
        while (row < rows && !TRegister.AnyEqual(Size(x + row, stride), TRegister.Broadcast(best)))
        {
            row += TRegister.Count;
        }

        while (row < rows && TReal.Abs(x[row]) + TReal.Abs(x[stride + row]) != best)
        {
            row++;
        }

        return row < rows ? row : -1;
    }

    [Conditional("DEBUG")]
    private static void AssertWhole(int rows) => Debug.Assert(rows % TRegister.Count == 0, "A last register would pass the end of the column.");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TRegister Size(TReal* x, nint stride) => TRegister.Abs(TRegister.Load(x)) + TRegister.Abs(TRegister.Load(x + stride));
}
