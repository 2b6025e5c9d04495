using System.Diagnostics;

namespace FastMom.Numerics;

/// <summary>One thread's native scratch memory, handed out as aligned arrays with any content.</summary>
internal sealed unsafe class Scratch(Workspace? workspace) : IDisposable
{
    private const int SmallestChunk = 32 << 10;

    private readonly List<(Loan Memory, long Bytes)> chunks = [];
    private int current;
    private long used;

    /// <summary>An array that lasts until <see cref="Reset"/>.</summary>
    public TItem* Take<TItem>(long count)
        where TItem : unmanaged
    {
        long bytes = (count * sizeof(TItem)) + (-count * sizeof(TItem) & (NativeBuffer.CacheLine - 1));
        for (; current < chunks.Count && used + bytes > chunks[current].Bytes; current++)
        {
            used = 0;
        }

        if (current == chunks.Count)
        {
            long size = Math.Max(SmallestChunk, (long)BitOperations.RoundUpToPowerOf2((ulong)bytes));
            chunks.Add((new(size, workspace), size));
        }

        byte* first = (byte*)chunks[current].Memory.Pointer + used;
        Debug.Assert((nint)first % NativeBuffer.CacheLine == 0, "Lanes are stored whole, so they must not straddle cache lines.");
        used += bytes;
        return (TItem*)first;
    }

    /// <summary>Takes back every array, and keeps the memory.</summary>
    public void Reset() => (current, used) = (0, 0);

    public void Dispose() => chunks.ForEach(chunk => chunk.Memory.Dispose());
}
