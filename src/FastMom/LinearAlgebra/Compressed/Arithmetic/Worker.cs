using System.Runtime.InteropServices;
using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>One thread of a <see cref="Crew"/>, with a stack of scratch blocks. Others may use its blocks while it waits for them.</summary>
internal sealed unsafe class Worker(Crew crew, int number, Scratch scratch)
{
    public Crew Crew => crew;

    public int Number => number;

    public Scratch Scratch => scratch;

    /// <summary>The complex multiply-adds of its products so far.</summary>
    public double Products { get; set; }

    /// <summary>A block with any content, whose columns are padded to whole registers. It lasts until the open frame is disposed.</summary>
    public MatrixBlock<TReal> Take<TReal>(int rows, int columns)
        where TReal : unmanaged, IFloatingPointIeee754<TReal>
    {
        // A stride with many factors of two would put a whole row into a few sets of the cache.
        int registers = (rows + Vector<TReal>.Count - 1) / Vector<TReal>.Count;
        int stride = (registers % 4 == 0 ? registers + 1 : registers) * Vector<TReal>.Count;
        return new(scratch.Take<TReal>((2L * stride * columns) + Vector<TReal>.Count), stride, rows, columns);
    }

    public MatrixBlock<TReal> Zeros<TReal>(int rows, int columns)
        where TReal : unmanaged, IFloatingPointIeee754<TReal>
    {
        MatrixBlock<TReal> block = Take<TReal>(rows, columns);
        NativeMemory.Clear(block.At(0, 0), (nuint)(2 * block.Stride * columns * sizeof(TReal)));
        return block;
    }

    public Span<TItem> Array<TItem>(int length)
        where TItem : unmanaged => new(scratch.Take<TItem>(length), length);

    /// <summary>A copy that may be written.</summary>
    public MatrixBlock<TReal> Copy<TReal>(Operand<TReal> source)
        where TReal : unmanaged, IFloatingPointIeee754<TReal>
    {
        MatrixBlock<TReal> copy = Zeros<TReal>(source.Rows, source.Columns);
        if (source.IsTransposed)
        {
            Panels.Transpose(source.Block, copy);
        }
        else
        {
            Panels.Copy(source.Block, copy);
        }

        return copy;
    }

    /// <summary>The block itself if it has the precision wanted, and otherwise a copy to read.</summary>
    public MatrixBlock<TTo> Convert<TFrom, TTo>(MatrixBlock<TFrom> block)
        where TFrom : unmanaged, IFloatingPointIeee754<TFrom>
        where TTo : unmanaged, IFloatingPointIeee754<TTo>
    {
        if (typeof(TFrom) == typeof(TTo))
        {
            return new((TTo*)block.At(0, 0), block.Stride, block.Rows, block.Columns);
        }

        TTo* entries = scratch.Take<TTo>((2L * block.Rows * block.Columns) + Vector<TTo>.Count);
        var copy = new MatrixBlock<TTo>(entries, block.Rows, block.Rows, block.Columns);
        Panels.Copy(block, copy);

        // As after a stored block, kernels find zeros past its end.
        default(Vector<TTo>).Store(copy.At(0, copy.Columns));
        return copy;
    }

    public void Multiply<TReal>(MatrixBlock<TReal> a, Operand<TReal> b, MatrixBlock<TReal> c, Effect effect)
        where TReal : unmanaged, IFloatingPointIeee754<TReal>
    {
        Products += (double)a.Rows * a.Columns * c.Columns;
        ThinProduct<TReal>.Run(crew.Execution.Lanes, a, b, c, effect);
    }

    public MatrixBlock<TReal> Product<TReal>(MatrixBlock<TReal> a, Operand<TReal> b)
        where TReal : unmanaged, IFloatingPointIeee754<TReal>
    {
        MatrixBlock<TReal> product = Take<TReal>(a.Rows, b.Columns);
        Multiply(a, b, product, Effect.Overwrite);
        return product;
    }

    /// <summary>Runs tasks that write apart, on other threads too where they come to so many multiply-adds that this pays.</summary>
    public void For(int count, double products, Action<Worker, int> task) => crew.For(this, count, products, task);
}
