using System.Diagnostics;
using FastMom.Numerics;

namespace FastMom;

/// <summary>
/// Keeps matrix memory between solves, so that a loop of like-sized models allocates it once. Solves on several threads may
/// share one.
/// </summary>
public sealed class Workspace : IDisposable
{
    /// <summary>Up to this size buffers are powers of two, so that keeping every size that was ever asked for costs little.</summary>
    private const long LargestSmall = NativeBuffer.HugePage / 4;

    /// <summary>With more idle arrays than this and none that fits, they are those of models of other sizes.</summary>
    private const int MostArrays = 100;

    private readonly List<NativeBuffer> idle = [];
    private readonly List<Array> spare = [];

    /// <summary>The huge page that small buffers are cut from: one fault brings in what would take hundreds.</summary>
    private NativeBuffer? page;
    private long pageLeft;
    private bool disposed;

    /// <summary>Frees the memory that is kept. Memory still in use is freed when its solve ends.</summary>
    public void Dispose()
    {
        lock (idle)
        {
            disposed = true;
            spare.Clear();
            FreeIdle(above: -1);
            page?.Dispose();
            pageLeft = 0;
        }
    }

    internal NativeBuffer Rent(long bytes)
    {
        bool small = bytes <= LargestSmall;
        bytes = small ? (long)BitOperations.RoundUpToPowerOf2((ulong)Math.Max(bytes, 64)) : bytes;
        lock (idle)
        {
            if (TakeIdle(bytes, small ? bytes : bytes + (bytes / 4)) is { } kept)
            {
                return kept;
            }

            if (!small)
            {
                // The model has changed size: what was kept for the old one would only add to the peak.
                FreeIdle(above: LargestSmall);
            }
            else if (bytes > pageLeft && bytes >= LargestSmall / 4 && !disposed)
            {
                page?.Dispose();
                (page, pageLeft) = (new(NativeBuffer.HugePage), NativeBuffer.HugePage);
            }

            if (small && bytes <= pageLeft)
            {
                pageLeft -= bytes;
                return new(page!, pageLeft, bytes);
            }
        }

        return new(bytes);
    }

    /// <summary>Frees the large buffers unless they are within a limit, with room for <paramref name="more"/> beside the largest.</summary>
    internal void KeepWithin(long limit, long more)
    {
        lock (idle)
        {
            List<long> large = idle.FindAll(buffer => buffer.Bytes > LargestSmall).ConvertAll(buffer => buffer.Bytes);
            if (large.Sum() > limit || large.Exists(bytes => bytes > limit - more))
            {
                FreeIdle(above: LargestSmall);
            }
        }
    }

    internal void Return(NativeBuffer buffer)
    {
        buffer.LastThread = Environment.CurrentManagedThreadId;
        lock (idle)
        {
            Debug.Assert(!idle.Contains(buffer), "A buffer that comes back twice would be lent to two at once.");
            idle.Add(buffer);
            if (disposed)
            {
                FreeIdle(above: -1);
            }
        }
    }

    /// <summary>An array with any content. Fresh managed memory costs a page fault for every 4 KiB, which a small model feels.</summary>
    internal TItem[] RentArray<TItem>(int length)
    {
        lock (idle)
        {
            for (int at = spare.Count - 1; at >= 0; at--)
            {
                if (spare[at].GetType() == typeof(TItem[]) && spare[at].Length == length)
                {
                    var array = (TItem[])spare[at];
                    spare.RemoveAt(at);
                    return array;
                }
            }

            if (spare.Count > MostArrays)
            {
                spare.Clear();
            }
        }

        return new TItem[length];
    }

    internal void Return(Array array)
    {
        lock (idle)
        {
            if (!disposed)
            {
                Debug.Assert(!spare.Contains(array), "An array that comes back twice would be lent to two at once.");
                spare.Add(array);
            }
        }
    }

    private NativeBuffer? TakeIdle(long least, long most)
    {
        int found = -1;
        for (int at = 0; at < idle.Count; at++)
        {
            bool fits = idle[at].Bytes >= least && idle[at].Bytes <= most;
            found = fits && (found < 0 || idle[at].LastThread == Environment.CurrentManagedThreadId) ? at : found;
        }

        if (found < 0)
        {
            return null;
        }

        NativeBuffer taken = idle[found];
        idle.RemoveAt(found);
        return taken;
    }

    private void FreeIdle(long above)
    {
        idle.FindAll(buffer => buffer.Bytes > above).ForEach(buffer => buffer.Dispose());
        idle.RemoveAll(buffer => buffer.Bytes > above);
    }
}
