using System.Buffers;
using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.Formats.Listing;

/// <summary>Fills in forms, and gathers their bytes.</summary>
/// <param name="stream">Receives the text; or null for a draft, which holds it until another text appends it.</param>
internal sealed class ListingText(Stream? stream = null)
{
    /// <summary>A table of more rows than this is worth a second thread, and is too long to wait in memory.</summary>
    public const int LongTable = 4 * BlockRows;

    /// <summary>So many rows are a quarter of a megabyte, which is still in the cache when it is written.</summary>
    private const int BlockRows = 2048;

    private const int BufferSize = 1 << 16;

    private byte[] buffer = [];
    private int length;

    /// <summary>The magnitude, and the phase in degrees.</summary>
    public static (double Size, double Phase) Polar(Complex value) =>
        (PolarForm.Length(value.Real, value.Imaginary), double.RadiansToDegrees(PolarForm.Angle(value.Imaginary, value.Real)));

    public void Print(Form form, params ReadOnlySpan<double> values) => Print(form, "", values);

    public void Print(Form form, string text, params ReadOnlySpan<double> values)
    {
        // Making room may send what is gathered, and so change the length.
        Span<byte> room = Room(form.MostBytes + (3 * text.Length));
        length += form.Write(room, text, values);
    }

    /// <summary>The rows of a table. Those of a long one are drafted in blocks, on several threads at once.</summary>
    /// <param name="count">The number of rows.</param>
    /// <param name="execution">Lends the threads.</param>
    /// <param name="write">Writes as many rows as it takes at a time, or as are left, from the one that it is given.</param>
    /// <param name="atATime">A power of two, up to a block's rows.</param>
    public void Rows(int count, Execution execution, Action<ListingText, int> write, int atATime = 1)
    {
        if (count <= LongTable)
        {
            WriteRows(this, 0, count);
            return;
        }

        execution.ForInOrder(
            (count + BlockRows - 1) / BlockRows, block => WriteRows(new(), block * BlockRows, Math.Min(count, (block + 1) * BlockRows)), Append);

        ListingText WriteRows(ListingText text, int first, int end)
        {
            for (int row = first; row < end; row += atATime)
            {
                write(text, row);
            }

            return text;
        }
    }

    /// <summary>Takes the text of a draft, and leaves that empty.</summary>
    public void Append(ListingText draft)
    {
        ReadOnlySpan<byte> text = draft.buffer.AsSpan(0, draft.length);
        if (stream is not null && length + text.Length > BufferSize)
        {
            Flush();
            stream.Write(text);
        }
        else
        {
            text.CopyTo(Room(text.Length));
            length += text.Length;
        }

        draft.length = 0;
        draft.Replace([]);
    }

    /// <summary>Sends the rest, and gives the buffer back.</summary>
    public void Close()
    {
        Flush();
        Replace([]);
    }

    private void Flush()
    {
        if (stream is not null)
        {
            stream.Write(buffer, 0, length);
            length = 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Room(int count)
    {
        if (length + count > buffer.Length)
        {
            MakeRoom(count);
        }

        return buffer.AsSpan(length, count);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void MakeRoom(int count)
    {
        Flush();
        if (length + count > buffer.Length)
        {
            Replace(ArrayPool<byte>.Shared.Rent(Math.Max(length + count, Math.Max(BufferSize, 4 * length))));
        }
    }

    /// <summary>Buffers are pooled because fresh memory costs more in page faults than filling it does.</summary>
    private void Replace(byte[] other)
    {
        buffer.AsSpan(0, length).CopyTo(other);
        ArrayPool<byte>.Shared.Return(buffer);
        buffer = other;
    }
}
