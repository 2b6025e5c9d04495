using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>A block in a <see cref="Store"/>, without padding and in either precision.</summary>
internal readonly unsafe struct Stored(void* origin, int rows, int columns, bool isSingle)
{
    public int Rows => rows;

    public long Count => (long)rows * columns;

    /// <summary>The block to read, which is a copy in scratch memory where it has the other precision.</summary>
    public MatrixBlock<TReal> As<TReal>(Worker worker)
        where TReal : unmanaged, IFloatingPointIeee754<TReal> => isSingle
            ? worker.Convert<float, TReal>(new((float*)origin, rows, rows, columns))
            : worker.Convert<double, TReal>(new((double*)origin, rows, rows, columns));

    /// <summary>The column B·xᵀ for a row x, padded with zeros, in the worker's scratch memory.</summary>
    public MatrixBlock<TReal> TimesRow<TReal>(Worker worker, MatrixBlock<TReal> x)
        where TReal : unmanaged, IFloatingPointIeee754<TReal>
    {
        MatrixBlock<TReal> sum = worker.Zeros<TReal>(rows, 1);
        if (isSingle)
        {
            VectorProduct<float, TReal>.AddToColumn(As<float>(worker), x, sum);
        }
        else
        {
            VectorProduct<TReal, TReal>.AddToColumn(As<TReal>(worker), x, sum);
        }

        new MatrixBlock<TReal>(sum.At(rows, 0), sum.Stride, (int)sum.Stride - rows, 1).Clear();
        return sum;
    }

    /// <summary>Adds xᵀ·B to a row or subtracts it, for a column x that is padded with zeros.</summary>
    public void AddToRow<TReal>(Worker worker, MatrixBlock<TReal> x, MatrixBlock<TReal> y, Effect effect)
        where TReal : unmanaged, IFloatingPointIeee754<TReal>
    {
        TReal sign = TReal.CreateTruncating((int)effect);
        if (isSingle)
        {
            VectorProduct<float, TReal>.AddToRow(x, As<float>(worker), y, sign);
        }
        else
        {
            VectorProduct<TReal, TReal>.AddToRow(x, As<TReal>(worker), y, sign);
        }
    }
}

/// <summary>Owns the blocks of one hierarchical matrix. They are cut from large chunks, which get huge pages, and are freed together.</summary>
/// <param name="chunkBytes">The size of a chunk.</param>
/// <param name="requireRoom">Is asked before each allocation with the bytes held after it, and throws to refuse.</param>
/// <param name="workspace">Lends the chunks, or null.</param>
internal sealed unsafe class Store(long chunkBytes, Action<long> requireRoom, Workspace? workspace) : IDisposable
{
    private readonly List<Loan> loans = [];
    private byte* next;
    private long left;

    /// <summary>The bytes that it has allocated.</summary>
    public long Held { get; private set; }

    /// <summary>The bytes of its blocks, which do not depend on the order in which they came.</summary>
    public long Bytes { get; private set; }

    public Stored Keep<TReal>(MatrixBlock<TReal> block)
        where TReal : unmanaged, IFloatingPointIeee754<TReal>
    {
        // Kernels read on to a whole register, and find zeros there.
        long count = 2L * block.Rows * block.Columns;
        var origin = (TReal*)Take((count + Vector<TReal>.Count) * sizeof(TReal));
        default(Vector<TReal>).Store(origin + count);
        Panels.Copy(block, new MatrixBlock<TReal>(origin, block.Rows, block.Rows, block.Columns));
        return new(origin, block.Rows, block.Columns, typeof(TReal) == typeof(float));
    }

    public void Dispose()
    {
        loans.ForEach(loan => loan.Dispose());
        loans.Clear();
        (Held, Bytes, left) = (0, 0, 0);
    }

    private byte* Take(long bytes)
    {
        bytes += -bytes & (NativeBuffer.CacheLine - 1);
        lock (loans)
        {
            Bytes += bytes;
            if (bytes > left && bytes > chunkBytes / 8)
            {
                return Allocate(bytes, lender: null);
            }

            if (bytes > left)
            {
                next = Allocate(chunkBytes, workspace);
                left = chunkBytes;
            }

            left -= bytes;
            next += bytes;
            return next - bytes;
        }
    }

    private byte* Allocate(long bytes, Workspace? lender)
    {
        requireRoom(Held + bytes);
        loans.Add(new(bytes, lender));
        Held += bytes;
        return (byte*)loans[^1].Pointer;
    }
}
