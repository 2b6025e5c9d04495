using System.Runtime.CompilerServices;

namespace FastMom.LinearAlgebra;

/// <summary>Pseudo-random numbers that depend on their seed alone, on every machine: Knuth's linear congruence modulo 2⁶⁴.</summary>
internal struct Draws(long seed)
{
    private ulong state = (ulong)(seed + 1) * 0x9E3779B97F4A7C15;

    /// <summary>From 0 to below 1.</summary>
    public double Next()
    {
        state = (state * 6364136223846793005) + 1442695040888963407;
        return (long)(state >> 11) * (1.0 / (1L << 53));
    }

    /// <summary>Complex numbers with mean 0 and a mean square of 1, in the worker's scratch memory. Each is a hash of its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static unsafe MatrixBlock<float> Rows(Worker worker, int rows, int columns, long seed)
    {
        MatrixBlock<float> block = worker.Take<float>(rows, columns);
        uint first = (uint)(new Draws(seed).Next() * uint.MaxValue);
        float* run = block.At(0, 0);
        for (int part = 0; part < 2 * columns; part++, run += block.Stride, first += (uint)rows)
        {
            for (int row = 0; row < rows; row += Vector<float>.Count)
            {
                // Odd multipliers carry each bit upward, and the shifts bring the high bits down again.
                Vector<uint> bits = (Vector<uint>.Indices + new Vector<uint>(first + (uint)row)) * 0x9E3779B1;
                bits = (bits ^ (bits >> 15)) * 0x2C1B3C6D;
                bits = (bits ^ (bits >> 12)) * 0x297A2D39;
                (Vector.ConvertToSingle(Vector.AsVectorInt32(bits)) * (MathF.Sqrt(1.5f) / int.MaxValue)).Store(run + row);
            }
        }

        return block;
    }
}
