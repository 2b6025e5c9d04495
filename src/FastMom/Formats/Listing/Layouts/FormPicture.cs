using System.Globalization;
using System.Text;

namespace FastMom.Formats.Listing;

internal enum PlaceKind : byte
{
    Fixed,
    Scientific,
    Literal,
    Word,
    Text,
}

/// <summary>A part of a form.</summary>
/// <param name="Kind">What it holds.</param>
/// <param name="Value">The index of its value, or −1 where it takes none.</param>
internal readonly record struct FormPlace(PlaceKind Kind, int Value = -1)
{
    /// <summary>The most columns of a number with the blanks before it.</summary>
    public const int Widest = 32;

    public const int MostBytes = Widest + NumberText.MaxLength;

    public bool IsNumber => Kind <= PlaceKind.Scientific;

    public int Width { get; init; }

    /// <summary>The columns at its start that are the picture's own blanks.</summary>
    public int Blanks { get; init; }

    /// <summary>The columns at its start that no number may take.</summary>
    public int Margin { get; init; }

    public int Decimals { get; init; }

    /// <summary>A smaller value counts as 0.</summary>
    public double Least { get; init; }

    public bool IsBlankAtZero { get; init; }

    public bool IsRigid { get; init; }

    public byte[]? Bytes { get; init; }

    public byte[][]? Words { get; init; }
}

/// <summary>The text of a form, read into its places.</summary>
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
internal sealed class FormPicture
{
    private readonly FormStyle style;

    public FormPicture(ReadOnlySpan<char> picture, FormStyle style)
    {
        this.style = style;
        var places = new List<FormPlace>();
        var before = new StringBuilder();
        int next = 0;
        for (int open; (open = picture.IndexOf('{')) >= 0;)
        {
            int close = picture.IndexOf('}');
            ReadOnlySpan<char> place = picture[(open + 1)..close];
            before.Append(picture[..open]);
            picture = picture[(close + 1)..];
            if (place is ['>', .. var blanks])
            {
                before.Append(' ', Whole(blanks));
                continue;
            }

            next = TakePrefix(ref place, ':') ?? next;
            for (int times = TakePrefix(ref place, '*') ?? 1; times > 0; times--)
            {
                FormPlace taken = PlaceOf(place, before, ref next);
                AddLiteral(places, before);
                places.Add(taken);
            }
        }

        AddLiteral(places, before.Append(picture).Append('\n'));
        Places = [.. places];
        foreach (FormPlace place in Places)
        {
            MostBytes += place.Width + FormPlace.MostBytes;
        }
    }

    private FormPicture() => Places = [];

    public static FormPicture Empty { get; } = new();

    public FormPlace[] Places { get; }

    public int MostBytes { get; }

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

    private FormPlace PlaceOf(ReadOnlySpan<char> place, StringBuilder before, ref int next)
    {
        if (place.EndsWith("text"))
        {
            return new(PlaceKind.Text) { Width = Whole(place[..^4]) };
        }

        if (place.Contains('|'))
        {
            byte[][] words = Array.ConvertAll(place.ToString().Split('|'), Encoding.ASCII.GetBytes);
            return new(PlaceKind.Word, next++) { Words = words, Width = place.Length };
        }

        ReadOnlySpan<char> shape = place.TrimEnd('?');
        int point = shape.IndexOf('.');
        int width = Whole(point < 0 ? shape : shape[..point]);

        // Blanks before a number join its column, which spares a row all copying.
        int blanks = 0;
        for (; before.Length > 0 && before[^1] == ' ' && width + blanks < FormPlace.Widest - 1; before.Length--)
        {
            blanks++;
        }

        (bool hasExponent, bool isRigid, bool isBlankAtZero) = (shape[^1] == 'e', style == FormStyle.Rigid, shape.Length < place.Length);
        return new(hasExponent ? PlaceKind.Scientific : PlaceKind.Fixed, next++)
        {
            Width = width + blanks,
            Blanks = blanks,
            Margin = blanks + (isRigid || point == 0 ? 0 : 1),
            Decimals = point < 0 ? 0 : Whole(shape[(point + 1)..^1]),
            IsBlankAtZero = isBlankAtZero,
            IsRigid = isRigid,

            // A rigid column has no room for an exponent of three digits.
            Least = isRigid && hasExponent ? 1e-99 : isBlankAtZero ? double.Epsilon : 0,
        };
    }

    private void AddLiteral(List<FormPlace> places, StringBuilder text)
    {
        if (text.Length > 0)
        {
            byte[] bytes = Encoding.ASCII.GetBytes(style == FormStyle.Rigid ? text.ToString().Replace("\n", "\r\n") : text.ToString());
            places.Add(new(PlaceKind.Literal) { Bytes = bytes, Width = bytes.Length });
            text.Clear();
        }
    }
}
