using System.Runtime.CompilerServices;

namespace FastMom.LinearAlgebra;

/// <summary>
/// C −= A·B on one tile of <see cref="Blocking.NR"/> columns that stays in registers, with three real products for each complex
/// one: ΣAᵣBᵣ, ΣAᵢBᵢ and Σ(Aᵣ + Aᵢ)(Bᵣ + Bᵢ). The error is that of four products, relative to the magnitudes.
/// A and B are laid out by <see cref="Packing{TRegister, TReal}"/>.
/// </summary>
internal static unsafe class MicroKernel<TRegister, TReal>
    where TRegister : struct, IRegister<TRegister, TReal>
    where TReal : unmanaged
{
    /// <summary>A tile two registers high: 24 accumulators.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static void Tall(TReal* a, TReal* b, int depth, TReal* c, nint stride)
    {
        TRegister reTop0 = default, imTop0 = default, sumTop0 = default, reBottom0 = default, imBottom0 = default, sumBottom0 = default;
        TRegister reTop1 = default, imTop1 = default, sumTop1 = default, reBottom1 = default, imBottom1 = default, sumBottom1 = default;
        TRegister reTop2 = default, imTop2 = default, sumTop2 = default, reBottom2 = default, imBottom2 = default, sumBottom2 = default;
        TRegister reTop3 = default, imTop3 = default, sumTop3 = default, reBottom3 = default, imBottom3 = default, sumBottom3 = default;
        for (TReal* end = b + depth; b < end; a += 4 * TRegister.Count, b++)
        {
            TRegister aReTop = TRegister.Load(a), aReBottom = TRegister.Load(a + TRegister.Count);
            TRegister factor = TRegister.Broadcast(b[0 * Blocking.PackedRun]);
            reTop0.AddProduct(aReTop, factor);
            reBottom0.AddProduct(aReBottom, factor);
            factor = TRegister.Broadcast(b[3 * Blocking.PackedRun]);
            reTop1.AddProduct(aReTop, factor);
            reBottom1.AddProduct(aReBottom, factor);
            factor = TRegister.Broadcast(b[6 * Blocking.PackedRun]);
            reTop2.AddProduct(aReTop, factor);
            reBottom2.AddProduct(aReBottom, factor);
            factor = TRegister.Broadcast(b[9 * Blocking.PackedRun]);
            reTop3.AddProduct(aReTop, factor);
            reBottom3.AddProduct(aReBottom, factor);

            TRegister aImTop = TRegister.Load(a + (2 * TRegister.Count)), aImBottom = TRegister.Load(a + (3 * TRegister.Count));
            factor = TRegister.Broadcast(b[1 * Blocking.PackedRun]);
            imTop0.AddProduct(aImTop, factor);
            imBottom0.AddProduct(aImBottom, factor);
            factor = TRegister.Broadcast(b[4 * Blocking.PackedRun]);
            imTop1.AddProduct(aImTop, factor);
            imBottom1.AddProduct(aImBottom, factor);
            factor = TRegister.Broadcast(b[7 * Blocking.PackedRun]);
            imTop2.AddProduct(aImTop, factor);
            imBottom2.AddProduct(aImBottom, factor);
            factor = TRegister.Broadcast(b[10 * Blocking.PackedRun]);
            imTop3.AddProduct(aImTop, factor);
            imBottom3.AddProduct(aImBottom, factor);

            aReTop += aImTop;
            aReBottom += aImBottom;
            factor = TRegister.Broadcast(b[2 * Blocking.PackedRun]);
            sumTop0.AddProduct(aReTop, factor);
            sumBottom0.AddProduct(aReBottom, factor);
            factor = TRegister.Broadcast(b[5 * Blocking.PackedRun]);
            sumTop1.AddProduct(aReTop, factor);
            sumBottom1.AddProduct(aReBottom, factor);
            factor = TRegister.Broadcast(b[8 * Blocking.PackedRun]);
            sumTop2.AddProduct(aReTop, factor);
            sumBottom2.AddProduct(aReBottom, factor);
            factor = TRegister.Broadcast(b[11 * Blocking.PackedRun]);
            sumTop3.AddProduct(aReTop, factor);
            sumBottom3.AddProduct(aReBottom, factor);
        }

        Subtract(reTop0, imTop0, sumTop0, c, stride);
        Subtract(reBottom0, imBottom0, sumBottom0, c + TRegister.Count, stride);
        c += 2 * stride;
        Subtract(reTop1, imTop1, sumTop1, c, stride);
        Subtract(reBottom1, imBottom1, sumBottom1, c + TRegister.Count, stride);
        c += 2 * stride;
        Subtract(reTop2, imTop2, sumTop2, c, stride);
        Subtract(reBottom2, imBottom2, sumBottom2, c + TRegister.Count, stride);
        c += 2 * stride;
        Subtract(reTop3, imTop3, sumTop3, c, stride);
        Subtract(reBottom3, imBottom3, sumBottom3, c + TRegister.Count, stride);
    }

    /// <summary>A tile one register high: 12 accumulators.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static void Short(TReal* a, TReal* b, int depth, TReal* c, nint stride)
    {
        TRegister re0 = default, im0 = default, sum0 = default;
        TRegister re1 = default, im1 = default, sum1 = default;
        TRegister re2 = default, im2 = default, sum2 = default;
        TRegister re3 = default, im3 = default, sum3 = default;
        for (TReal* end = b + depth; b < end; a += 2 * TRegister.Count, b++)
        {
            TRegister aRe = TRegister.Load(a);
            TRegister factor = TRegister.Broadcast(b[0 * Blocking.PackedRun]);
            re0.AddProduct(aRe, factor);
            factor = TRegister.Broadcast(b[3 * Blocking.PackedRun]);
            re1.AddProduct(aRe, factor);
            factor = TRegister.Broadcast(b[6 * Blocking.PackedRun]);
            re2.AddProduct(aRe, factor);
            factor = TRegister.Broadcast(b[9 * Blocking.PackedRun]);
            re3.AddProduct(aRe, factor);

            TRegister aIm = TRegister.Load(a + TRegister.Count);
            factor = TRegister.Broadcast(b[1 * Blocking.PackedRun]);
            im0.AddProduct(aIm, factor);
            factor = TRegister.Broadcast(b[4 * Blocking.PackedRun]);
            im1.AddProduct(aIm, factor);
            factor = TRegister.Broadcast(b[7 * Blocking.PackedRun]);
            im2.AddProduct(aIm, factor);
            factor = TRegister.Broadcast(b[10 * Blocking.PackedRun]);
            im3.AddProduct(aIm, factor);

            aRe += aIm;
            factor = TRegister.Broadcast(b[2 * Blocking.PackedRun]);
            sum0.AddProduct(aRe, factor);
            factor = TRegister.Broadcast(b[5 * Blocking.PackedRun]);
            sum1.AddProduct(aRe, factor);
            factor = TRegister.Broadcast(b[8 * Blocking.PackedRun]);
            sum2.AddProduct(aRe, factor);
            factor = TRegister.Broadcast(b[11 * Blocking.PackedRun]);
            sum3.AddProduct(aRe, factor);
        }

        Subtract(re0, im0, sum0, c, stride);
        c += 2 * stride;
        Subtract(re1, im1, sum1, c, stride);
        c += 2 * stride;
        Subtract(re2, im2, sum2, c, stride);
        c += 2 * stride;
        Subtract(re3, im3, sum3, c, stride);
    }

    /// <summary>
    /// A tile three registers high, for processors with 16. <see cref="Short"/> has 14 loads for 12 multiply-adds, and waits for them;
    /// taking the real products one after another needs 7. The bits are the same.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static void InTurn(TReal* a, TReal* b, int depth, TReal* c, nint stride, TReal* products)
    {
        int tile = 3 * Blocking.NR * TRegister.Count;
        for (int part = 0; part < 3; part++)
        {
            RealProduct(a + (part * 3 * TRegister.Count * depth), b + (part * Blocking.PackedRun), depth, products + (part * tile));
        }

        for (int column = 0; column < Blocking.NR; column++, c += 2 * stride)
        {
            for (nint row = 0; row < 3 * TRegister.Count; row += TRegister.Count, products += TRegister.Count)
            {
                Subtract(TRegister.Load(products), TRegister.Load(products + tile), TRegister.Load(products + (2 * tile)), c + row, stride);
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void RealProduct(TReal* a, TReal* b, int depth, TReal* product)
    {
        TRegister top0 = default, middle0 = default, bottom0 = default;
        TRegister top1 = default, middle1 = default, bottom1 = default;
        TRegister top2 = default, middle2 = default, bottom2 = default;
        TRegister top3 = default, middle3 = default, bottom3 = default;
        for (TReal* end = b + depth; b < end; a += 3 * TRegister.Count, b++)
        {
            TRegister top = TRegister.Load(a), middle = TRegister.Load(a + TRegister.Count), bottom = TRegister.Load(a + (2 * TRegister.Count));
            TRegister factor = TRegister.Broadcast(b[0 * Blocking.PackedRun]);
            top0.AddProduct(top, factor);
            middle0.AddProduct(middle, factor);
            bottom0.AddProduct(bottom, factor);
            factor = TRegister.Broadcast(b[3 * Blocking.PackedRun]);
            top1.AddProduct(top, factor);
            middle1.AddProduct(middle, factor);
            bottom1.AddProduct(bottom, factor);
            factor = TRegister.Broadcast(b[6 * Blocking.PackedRun]);
            top2.AddProduct(top, factor);
            middle2.AddProduct(middle, factor);
            bottom2.AddProduct(bottom, factor);
            factor = TRegister.Broadcast(b[9 * Blocking.PackedRun]);
            top3.AddProduct(top, factor);
            middle3.AddProduct(middle, factor);
            bottom3.AddProduct(bottom, factor);
        }

        StoreColumn(top0, middle0, bottom0, product + (0 * TRegister.Count));
        StoreColumn(top1, middle1, bottom1, product + (3 * TRegister.Count));
        StoreColumn(top2, middle2, bottom2, product + (6 * TRegister.Count));
        StoreColumn(top3, middle3, bottom3, product + (9 * TRegister.Count));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreColumn(TRegister top, TRegister middle, TRegister bottom, TReal* column)
    {
        TRegister.Store(top, column);
        TRegister.Store(middle, column + TRegister.Count);
        TRegister.Store(bottom, column + (2 * TRegister.Count));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Subtract(TRegister re, TRegister im, TRegister sum, TReal* c, nint stride)
    {
        TRegister.Store(TRegister.Load(c) - (re - im), c);
        TRegister.Store(TRegister.Load(c + stride) - (sum - re - im), c + stride);
    }
}
