using System.Diagnostics;

namespace FastMom.Numerics;

/// <summary>One thread's native scratch memory, handed out as aligned arrays with any content.</summary>
/// <param name="workspace">Lends the memory, or null.</param>
/// <param name="smallestChunk">The least bytes that it allocates at a time.</param>
internal sealed unsafe class Scratch(Workspace? workspace, long smallestChunk = 32 << 10) : IDisposable
{
    private readonly List<(Loan Memory, long Bytes)> chunks = [];
    private int current;
    private long used;

    /// <summary>The memory that it holds. Other threads may read this.</summary>
    public long Bytes { get; private set; }

    /// <summary>An array that lasts until <see cref="Reset"/>, or until the newest frame is disposed.</summary>
    public TItem* Take<TItem>(long count)
        where TItem : unmanaged
    {
        long bytes = (count * sizeof(TItem)) + (-count * sizeof(TItem) & (NativeBuffer.CacheLine - 1));
        if (used > 0 && used + bytes > chunks[current].Bytes)
        {
            (current, used) = (current + 1, 0);
        }

        if (current == chunks.Count || bytes > chunks[current].Bytes)
        {
            // The chunks from here on are idle. Keeping those that are too small would let the memory grow far past what is ever in use.
            FreeFrom(current);
            long size = Math.Max(smallestChunk, (long)BitOperations.RoundUpToPowerOf2((ulong)bytes));
            chunks.Add((new(size, workspace), size));
            Bytes += size;
        }

        byte* first = (byte*)chunks[current].Memory.Pointer + used;
        Debug.Assert((nint)first % NativeBuffer.CacheLine == 0, "Lanes are stored whole, so they must not straddle cache lines.");
        used += bytes;
        return (TItem*)first;
    }

    /// <summary>Takes back every array, and keeps the memory.</summary>
    public void Reset() => (current, used) = (0, 0);

    public Frame Open() => new(this, current, used);

    /// <summary>Frees all the memory. It may be used again afterwards.</summary>
    public void Dispose()
    {
        FreeFrom(0);
        Reset();
    }

    private void FreeFrom(int first)
    {
        foreach ((Loan memory, long bytes) in chunks.Skip(first))
        {
            memory.Dispose();
            Bytes -= bytes;
        }

        chunks.RemoveRange(first, chunks.Count - first);
    }

    /// <summary>Disposing it takes back the arrays that came after it.</summary>
    public readonly struct Frame(Scratch scratch, int chunk, long used) : IDisposable
    {
        public void Dispose() => (scratch.current, scratch.used) = (chunk, used);
    }
}
