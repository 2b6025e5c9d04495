using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom.Bench;

/// <summary>Our widest fill, written as the peer wants it: by columns, without padding, each real part beside its imaginary part.</summary>
internal sealed unsafe class HmatSampler(IOperator matrix) : IDisposable
{
    private readonly IFiller filler = matrix.NewFiller(Lanes.Widest);
    private NativeBuffer scratch = new(NativeBuffer.CacheLine);

    /// <summary>A request is never cut, since the filler keeps its work on a list of columns only while that list is repeated.</summary>
    public void Fill(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, Complex* entries)
    {
        long bytes = 16L * rows.Length * columns.Length;
        if (bytes > scratch.Bytes)
        {
            scratch.Dispose();
            scratch = new(2 * bytes);
        }

        var block = new MatrixBlock<double>((double*)scratch.Pointer, rows.Length, rows.Length, columns.Length);
        filler.Fill(rows, columns, block);
        for (int column = 0; column < columns.Length; column++)
        {
            double* real = block.At(0, column), imaginary = real + block.Stride;
            for (int row = 0; row < rows.Length; row++)
            {
                *entries++ = new(real[row], imaginary[row]);
            }
        }
    }

    public void Dispose()
    {
        filler.Dispose();
        scratch.Dispose();
    }
}
