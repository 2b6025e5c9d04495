using System.Diagnostics;
using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>The rate of fused multiply-adds on the LU's own registers with no memory traffic, which no factorisation can pass.</summary>
internal static class FmaPeak
{
    private const int Steps = 1 << 21;

    /// <summary>Operations a second on all threads together, in the quickest of some runs. A multiply-add counts as two.</summary>
    public static double Measure<TReal>(Execution execution, int runs)
        where TReal : unmanaged, IFloatingPointIeee754<TReal> => execution.Lanes switch
        {
            LaneKind.Vector512 => Measure<Register512<TReal>, TReal>(execution, runs),
            LaneKind.Vector => Measure<VectorRegister<TReal>, TReal>(execution, runs),
            _ => Measure<ScalarRegister<TReal>, TReal>(execution, runs),
        };

    private static double Measure<TRegister, TReal>(Execution execution, int runs)
        where TRegister : struct, IRegister<TRegister, TReal>
        where TReal : unmanaged, IFloatingPointIeee754<TReal>
    {
        double[] done = new double[execution.Threads];
        double best = 0;
        for (int run = 0; run < runs; run++)
        {
            long start = Stopwatch.GetTimestamp();
            execution.For(done.Length, thread => done[thread] = Accumulate<TRegister, TReal>(TReal.One));
            best = Math.Max(best, 2 * done.Sum() / Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        return best;
    }

    /// <summary>
    /// Sixteen independent sums hide the latency of four pipes; twelve are what sixteen registers can hold. They start apart, so the
    /// compiler cannot merge them, and each step adds exactly 1, so their total counts the multiply-adds that ran, to 10⁻⁵.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static double Accumulate<TRegister, TReal>(TReal unit)
        where TRegister : struct, IRegister<TRegister, TReal>
        where TReal : unmanaged, IFloatingPointIeee754<TReal>
    {
        TRegister one = TRegister.Broadcast(unit);
        TRegister s0 = one, s1 = s0 + one, s2 = s1 + one, s3 = s2 + one, s4 = s3 + one, s5 = s4 + one, s6 = s5 + one, s7 = s6 + one;
        TRegister s8 = s7 + one, s9 = s8 + one, s10 = s9 + one, s11 = s10 + one, s12 = s11 + one, s13 = s12 + one, s14 = s13 + one,
        s15 = s14 + one;
        for (int step = 0; step < Steps; step++)
        {
            s0.AddProduct(one, one);
            s1.AddProduct(one, one);
            s2.AddProduct(one, one);
            s3.AddProduct(one, one);
            s4.AddProduct(one, one);
            s5.AddProduct(one, one);
            s6.AddProduct(one, one);
            s7.AddProduct(one, one);
            s8.AddProduct(one, one);
            s9.AddProduct(one, one);
            s10.AddProduct(one, one);
            s11.AddProduct(one, one);
            if (TRegister.IsPlentiful)
            {
                s12.AddProduct(one, one);
                s13.AddProduct(one, one);
                s14.AddProduct(one, one);
                s15.AddProduct(one, one);
            }
        }

        TRegister total = s0 + s1 + s2 + s3 + s4 + s5 + s6 + s7 + s8 + s9 + s10 + s11;
        return double.CreateTruncating(TRegister.Sum(TRegister.IsPlentiful ? total + s12 + s13 + s14 + s15 : total));
    }
}
