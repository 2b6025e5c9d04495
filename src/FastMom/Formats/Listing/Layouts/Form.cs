using System.Globalization;
using System.Text;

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
/// <remarks>
/// <code>
/// {>12}      twelve blanks
/// {6}        a whole number in six columns
/// {10.4f}    with four decimals; {12.4e} with an exponent too; {.4f} without a column or a blank
/// {12.4e?}   blank where the value is 0
/// {A|B|C}    the word that the value counts to, from 0
/// {text}     a user's text; {76text} cuts it or fills it to 76 characters
/// {3*10.4f}  the same place three times
/// {5:10.4f}  takes value 5, where a place otherwise takes the one after the last
/// </code>
/// </remarks>
internal sealed class Form(string picture, FormStyle style)
{
    /// <summary>The most columns of a number with the blanks before it.</summary>
    public const int WidestPlace = 32;

    private Place[]? places;

    public enum Kind : byte
    {
        End,
        Fixed,
        Scientific,
        Word,
        Text,
    }

    /// <summary>Prints nothing, not even the end of a line.</summary>
    public static Form None { get; } = new("", FormStyle.Spaced) { places = [] };

    public FormStyle Style => style;

    /// <summary>The picture is read when it is first printed, since a short run needs few of a layout's forms.</summary>
    public Place[] Places => places ??= Read();

    private Place[] Read()
    {
        var found = new List<Place>();
        var before = new StringBuilder();
        int next = 0;
        for (ReadOnlySpan<char> rest = picture; ;)
        {
            int open = rest.IndexOf('{');
            before.Append(open < 0 ? rest : rest[..open]);
            if (open < 0)
            {
                found.Add(new(Bytes(before.Append('\n')), Kind.End, Value: -1));
                return [.. found];
            }

            int close = rest.IndexOf('}');
            ReadOnlySpan<char> place = rest[(open + 1)..close];
            rest = rest[(close + 1)..];
            if (place is ['>', .. var blanks])
            {
                before.Append(' ', Whole(blanks));
                continue;
            }

            next = TakePrefix(ref place, ':') ?? next;
            for (int times = TakePrefix(ref place, '*') ?? 1; times > 0; times--)
            {
                found.Add(PlaceOf(place, before, ref next));
                before.Clear();
            }
        }
    }

    private Place PlaceOf(ReadOnlySpan<char> place, StringBuilder before, ref int next)
    {
        if (place.EndsWith("text"))
        {
            return new(Bytes(before), Kind.Text, Value: -1) { Width = Whole(place[..^4]) };
        }

        if (place.Contains('|'))
        {
            return new(Bytes(before), Kind.Word, next++) { Words = Array.ConvertAll(place.ToString().Split('|'), Encoding.ASCII.GetBytes) };
        }

        ReadOnlySpan<char> shape = place.TrimEnd('?');
        int point = shape.IndexOf('.');
        int width = Whole(point < 0 ? shape : shape[..point]);

        // Blanks before a number join its column, which spares a row all copying.
        int blanks = 0;
        for (; before.Length > 0 && before[^1] == ' ' && width + blanks < WidestPlace - 1; before.Length--)
        {
            blanks++;
        }

        return new(Bytes(before), shape[^1] == 'e' ? Kind.Scientific : Kind.Fixed, next++)
        {
            Width = width + blanks,
            Margin = blanks + (style == FormStyle.Spaced && point != 0 ? 1 : 0),
            Decimals = point < 0 ? 0 : Whole(shape[(point + 1)..^1]),
            IsBlankAtZero = shape.Length < place.Length,
        };
    }

    private byte[] Bytes(StringBuilder text) => Encoding.ASCII.GetBytes((style == FormStyle.Rigid ? text.Replace("\n", "\r\n") : text).ToString());

    private static int? TakePrefix(ref ReadOnlySpan<char> place, char mark)
    {
        int end = place.IndexOfAnyExceptInRange('0', '9');
        if (end <= 0 || place[end] != mark)
        {
            return null;
        }

        int number = Whole(place[..end]);
        place = place[(end + 1)..];
        return number;
    }

    private static int Whole(ReadOnlySpan<char> digits) => digits.IsEmpty ? 0 : int.Parse(digits, NumberStyles.None, CultureInfo.InvariantCulture);

    /// <param name="Before">The text that precedes it.</param>
    /// <param name="Kind">What it holds.</param>
    /// <param name="Value">The index of its value, or −1 where it takes none.</param>
    public readonly record struct Place(byte[] Before, Kind Kind, int Value)
    {
        public int Width { get; init; }

        /// <summary>The columns at its start that stay blank.</summary>
        public int Margin { get; init; }

        public int Decimals { get; init; }

        public bool IsBlankAtZero { get; init; }

        public byte[][]? Words { get; init; }
    }
}
