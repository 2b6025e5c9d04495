using System.Buffers;
using System.Diagnostics;

namespace FastMom.LinearAlgebra;

/// <summary>
/// A list of indices below a size that finds the place of any index at once. A place counts only where the list holds that index
/// there, so the table of places is never cleared, and a short list is cheap however large the matrix.
/// </summary>
internal sealed class IndexList(int size) : IDisposable
{
    private readonly int[] places = ArrayPool<int>.Shared.Rent(size);
    private readonly int[] members = ArrayPool<int>.Shared.Rent(size);

    public int Count { get; private set; }

    public ReadOnlySpan<int> Members => members.AsSpan(0, Count);

    public void Set(ReadOnlySpan<int> indices)
    {
        Count = 0;
        foreach (int index in indices)
        {
            Debug.Assert((uint)index < size && PlaceOf(index) < 0, "A list holds indices of the matrix, and none twice.");
            places[index] = Count;
            members[Count++] = index;
        }
    }

    /// <summary>The place of an index in the list, or −1.</summary>
    public int PlaceOf(int index)
    {
        int place = places[index];
        return (uint)place < (uint)Count && members[place] == index ? place : -1;
    }

    public void Dispose()
    {
        ArrayPool<int>.Shared.Return(places);
        ArrayPool<int>.Shared.Return(members);
    }
}
