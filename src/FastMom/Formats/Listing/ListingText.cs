using System.Buffers;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text;
using FastMom.Numerics;

namespace FastMom.Formats.Listing;

/// <summary>Lines of right-aligned columns. A number always has a blank before it, so one that outgrows its column never fuses.</summary>
/// <param name="stream">Receives the text; or null for a draft, which holds it until another text appends it.</param>
internal sealed class ListingText(Stream? stream = null)
{
    /// <summary>A table of more rows than this is worth a second thread, and is too long to wait in memory.</summary>
    public const int LongTable = 4 * BlockRows;

    /// <summary>So many rows are a quarter of a megabyte, which is still in the cache when it is written.</summary>
    private const int BlockRows = 2048;

    private const int BufferSize = 1 << 16;
    private const int WidestColumn = 32;

    private byte[] buffer = [];
    private int length;

    public ListingText Text(string text)
    {
        int count = Encoding.UTF8.GetBytes(text, Room(3 * text.Length));
        return Advance(count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ListingText Text(ReadOnlySpan<byte> text)
    {
        text.CopyTo(Room(text.Length));
        return Advance(text.Length);
    }

    public ListingText Blank(int count)
    {
        Room(count).Fill((byte)' ');
        return Advance(count);
    }

    public ListingText At(int column, string text) => Blank(column).Text(text);

    public ListingText Line(int column, string text) => At(column, text).End();

    /// <summary>Two empty lines, and the title of a table.</summary>
    public ListingText Title(int column, string text) => End().End().Line(column, text);

    public ListingText End() => Text("\n"u8);

    public ListingText Integer(double value, int width) => Advance(NumberText.Fixed(value, 0, Column(width), width, margin: 1));

    public ListingText Fixed(double value, int width, int decimals) => Advance(NumberText.Fixed(value, decimals, Column(width), width, margin: 1));

    public ListingText Scientific(double value, int width = 12, int decimals = 4) =>
        Advance(NumberText.Scientific(value, decimals, Column(width), width, margin: 1));

    public ListingText Parts(Complex value) => Scientific(value.Real).Scientific(value.Imaginary);

    /// <summary>The magnitude, and the phase in degrees.</summary>
    public ListingText Polar(Complex value, int width, int phaseWidth, int phaseDecimals = 2)
    {
        double phase = double.RadiansToDegrees(PolarForm.Angle(value.Imaginary, value.Real));
        return Scientific(PolarForm.Length(value.Real, value.Imaginary), width).Fixed(phase, phaseWidth, phaseDecimals);
    }

    public ListingText Point(Point3 point, int width, int decimals) =>
        Fixed(point.X, width, decimals).Fixed(point.Y, width, decimals).Fixed(point.Z, width, decimals);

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
            Text(text);
        }

        draft.length = 0;
        draft.Replace([]);
    }

    public void Flush()
    {
        if (stream is not null)
        {
            stream.Write(buffer, 0, length);
            length = 0;
        }
    }

    /// <summary>Room for a number, which starts with blanks. Their count is constant, so that they are one store.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Column(int width)
    {
        Debug.Assert(width <= WidestColumn, "The blanks would not reach the number.");
        Span<byte> room = Room(WidestColumn + NumberText.MaxLength);
        room[..WidestColumn].Fill((byte)' ');
        return room;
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ListingText Advance(int count)
    {
        length += count;
        return this;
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
