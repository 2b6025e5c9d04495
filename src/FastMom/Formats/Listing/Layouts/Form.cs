using System.Runtime.CompilerServices;
using System.Text;
using FastMom.Formats.Reading;

namespace FastMom.Formats.Listing;

/// <summary>How a form's numbers and lines behave.</summary>
internal enum FormStyle
{
    /// <summary>A number always has a blank before it, and one that outgrows its column moves the rest. Lines end in LF, text is UTF-8.</summary>
    Spaced,

    /// <summary>Numbers may touch, and one that outgrows its column fills it with stars. Lines end in CRLF, text is Windows-1252.</summary>
    Rigid,
}

/// <summary>Some lines of a listing, with places for values. It ends its last line, and stops early where the values run out.</summary>
/// <param name="picture">As <see cref="FormPicture"/> reads it.</param>
/// <param name="style">How its numbers and lines behave.</param>
internal sealed class Form(string picture, FormStyle style)
{
    private FormPicture? read;

    /// <summary>Prints nothing, not even the end of a line.</summary>
    public static Form None { get; } = new("", FormStyle.Spaced) { read = FormPicture.Empty };

    /// <summary>The room that it needs, beside that of a user's text.</summary>
    public int MostBytes => Picture.MostBytes;

    /// <summary>It is read when it is first printed, since a short run needs few of a layout's forms.</summary>
    private FormPicture Picture => read ?? Read();

    /// <summary>Returns how many bytes it has written.</summary>
    public int Write(Span<byte> room, string text, ReadOnlySpan<double> values)
    {
        int length = 0;
        ReadOnlySpan<FormPlace> places = Picture.Places;
        for (int at = 0; ; at++)
        {
            length = WriteNumbers(places, ref at, values, room, length);
            if (at == places.Length)
            {
                return length;
            }

            ref readonly FormPlace place = ref places[at];
            if (place.Value >= values.Length)
            {
                room.Slice(length, place.Blanks).Fill((byte)' ');
                return length + place.Blanks + Copy(places[^1].Bytes, room[(length + place.Blanks)..]);
            }

            length += place.Kind switch
            {
                PlaceKind.Literal => Copy(place.Bytes, room[length..]),
                PlaceKind.Word => Copy(place.Words![(int)values[place.Value]], room[length..]),
                _ => WriteText(text, place.Width, room[length..]),
            };
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Copy(ReadOnlySpan<byte> bytes, Span<byte> room)
    {
        bytes.CopyTo(room);
        return bytes.Length;
    }

    /// <summary>Writes from a place on for as long as places are numbers and have values, which is most of a long table's row.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int WriteNumbers(ReadOnlySpan<FormPlace> places, ref int first, ReadOnlySpan<double> values, Span<byte> line, int length)
    {
        int at = first;
        for (; (uint)at < (uint)places.Length && places[at].IsNumber && (uint)places[at].Value < (uint)values.Length; at++)
        {
            ref readonly FormPlace place = ref places[at];
            double value = values[place.Value];

            // With a constant length the blanks are one store, and the digits need few checks of bounds.
            Span<byte> room = line.Slice(length, FormPlace.MostBytes);
            room[..FormPlace.Widest].Fill((byte)' ');
            int end = Math.Abs(value) < place.Least ? WriteZero(place, room)
                : place.Kind == PlaceKind.Scientific ? NumberText.Scientific(value, place.Decimals, room, place.Width, place.Margin)
                : place.Decimals == 2 ? NumberText.Fixed(value, 2, room, place.Width, place.Margin)
                : NumberText.Fixed(value, place.Decimals, room, place.Width, place.Margin);
            if (end > place.Width && place.IsRigid)
            {
                room[place.Margin..place.Width].Fill((byte)'*');
                end = place.Width;
            }

            length += end;
        }

        first = at;
        return length;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int WriteZero(in FormPlace place, Span<byte> room) =>
        place.IsBlankAtZero ? place.Width : NumberText.Scientific(0, place.Decimals, room, place.Width, place.Margin);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private FormPicture Read() => read = new(picture, style);

    private int WriteText(string text, int width, Span<byte> room)
    {
        text = width == 0 ? text : text.PadRight(width)[..width];
        return style == FormStyle.Rigid ? Copy(DeckText.EncodeForWindows(text), room) : Encoding.UTF8.GetBytes(text, room);
    }
}
