using System.Diagnostics;
using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>
/// A list of indices below a size that finds the place of any index at once. A place counts only where the list holds that index
/// there, so the table of places is never cleared, and a short list is cheap however large the matrix.
/// </summary>
internal sealed unsafe class IndexList(int size) : IDisposable
{
    // The shared array pool times the processor when it first takes back two arrays of a size, which costs more than a small fill.
    private readonly NativeBuffer memory = new(2L * sizeof(int) * size);

    public int Count { get; private set; }

    public ReadOnlySpan<int> Members => Slots[..Count];

    private Span<int> Places => new(memory.Pointer, size);

    private Span<int> Slots => new((int*)memory.Pointer + size, size);

    public void Set(ReadOnlySpan<int> indices)
    {
        Count = 0;
        foreach (int index in indices)
        {
            Debug.Assert((uint)index < size && PlaceOf(index) < 0, "A list holds indices of the matrix, and none twice.");
            Places[index] = Count;
            Slots[Count++] = index;
        }
    }

    /// <summary>The place of an index in the list, or −1.</summary>
    public int PlaceOf(int index)
    {
        int place = Places[index];
        return (uint)place < (uint)Count && Slots[place] == index ? place : -1;
    }

    public void Dispose() => memory.Dispose();
}
