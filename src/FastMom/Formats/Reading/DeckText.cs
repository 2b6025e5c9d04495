using System.Text;
using System.Text.Unicode;

namespace FastMom.Formats.Reading;

/// <summary>Turns the bytes that editors save into plain text.</summary>
internal static class DeckText
{
    // Windows-1252 differs from Latin-1 only at 0x80 to 0x9F.
    private const string WindowsPunctuation = "€ ‚ƒ„…†‡ˆ‰Š‹Œ Ž  ‘’“”•–—˜™š›œ žŸ";

    public static string Read(Stream stream)
    {
        using var bytes = new MemoryStream();
        Span<byte> block = stackalloc byte[4 << 10];
        for (int count; (count = stream.Read(block)) > 0;)
        {
            RequireSize(bytes.Length + count);
            bytes.Write(block[..count]);
        }

        return Decode(bytes.GetBuffer().AsSpan(0, (int)bytes.Length));
    }

    public static void RequireSize(long size)
    {
        if (size > DeckLimits.FileBytes)
        {
            throw InputException.Of(
                $"the deck is larger than the limit of {DeckLimits.FileBytes >> 20} MiB; check that it is the right file");
        }
    }

    /// <summary>
    /// A mark decides the encoding. Without one, the zero bytes of the first character do, since a deck starts in ASCII. A legacy
    /// code page can only be guessed, but the guess affects comments and the spelling of symbols, and never a number.
    /// </summary>
    public static string Decode(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] or [> 0, 0, 0, 0, ..] => Encoding.UTF32.GetString(bytes),
        [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, > 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false).GetString(bytes),
        [0xFF, 0xFE, ..] or [> 0, 0, ..] => Encoding.Unicode.GetString(bytes),
        [0xFE, 0xFF, ..] or [0, > 0, ..] => Encoding.BigEndianUnicode.GetString(bytes),
        _ => DecodeMixed(bytes),
    };

    /// <summary>In Windows-1252, so that a comment in any single-byte code page gets back the bytes that it was read from.</summary>
    public static byte[] EncodeForWindows(string text) => Array.ConvertAll(text.ToCharArray(), letter => (byte)(
        letter <= 0xFF ? letter : WindowsPunctuation.IndexOf(letter, StringComparison.Ordinal) is >= 0 and int place ? 0x80 + place : '?'));

    /// <summary>The lines up to the end of the text or an MS-DOS end mark, under any line ending.</summary>
    public static IEnumerable<string> Lines(string text)
    {
        int end = text.IndexOf('\x1a', StringComparison.Ordinal) is >= 0 and int mark ? mark : text.Length;
        for (int start = 0, line = 1; start < end; line++)
        {
            int length = text.AsSpan(start, end - start).IndexOfAny("\r\n\u0085\u2028\u2029") is >= 0 and int found ? found : end - start;
            if (length > DeckLimits.LineLength)
            {
                throw InputException.Of(
                    $"the line is longer than the limit of {DeckLimits.LineLength} characters; put one card on each line", line);
            }

            yield return text.Substring(start, length);
            start += length;

            // Converting line endings twice gives CR CR LF, which editors show as one break.
            start += text.AsSpan(start) switch { ['\r', '\r', '\n', ..] => 3, ['\r', '\n', ..] => 2, _ => 1 };
        }
    }

    /// <summary>Undoes what word processors, web pages and spreadsheets do to the characters of a card.</summary>
    public static string Plain(string line)
    {
        if (Ascii.IsValid(line) && line.AsSpan().IndexOfAny('"', '\0') < 0)
        {
            return line;
        }

        var plain = new StringBuilder(line.Length);
        foreach (char letter in line)
        {
            if (!IsInvisible(letter) && letter is not ('"' or '“' or '”'))
            {
                plain.Append(letter switch
                {
                    '\u2212' or (>= '\u2010' and <= '\u2015') => '-',
                    '‘' or '’' or '´' => '\'',
                    'µ' or 'μ' => 'u',
                    '×' => '*',
                    >= '！' and <= '～' => (char)(letter - '！' + '!'),
                    > '\x7f' when char.IsWhiteSpace(letter) => ' ',
                    _ => letter,
                });
            }
        }

        return plain.ToString();
    }

    /// <summary>Users' text made safe for one line of a message or a listing.</summary>
    public static string Printable(ReadOnlySpan<char> text, int most = int.MaxValue)
    {
        var shown = new StringBuilder();
        foreach (char letter in text[..Math.Min(text.Length, most)])
        {
            if (letter is not ('\0' or '\uFEFF'))
            {
                shown.Append(letter == '\t' || !(char.IsControl(letter) || letter is '\u2028' or '\u2029') ? letter : ' ');
            }
        }

        return text.Length > most ? shown.Append('…').ToString() : shown.ToString();
    }

    private static bool IsInvisible(char letter) => letter is '\0' or '\u00AD' or '\uFEFF' or '\u2060' or (>= '\u200B' and <= '\u200F');

    /// <summary>Takes what is UTF-8 as such, since a file that two editors have saved can hold both encodings.</summary>
    private static string DecodeMixed(ReadOnlySpan<byte> bytes)
    {
        (char[] letters, int count) = (new char[bytes.Length], 0);
        while (true)
        {
            Utf8.ToUtf16(bytes, letters.AsSpan(count), out int read, out int written, replaceInvalidSequences: false);
            count += written;
            if (bytes[read..] is not [byte single, .. var rest])
            {
                return new string(letters, 0, count);
            }

            letters[count++] = single is >= 0x80 and < 0xA0 ? WindowsPunctuation[single - 0x80] : (char)single;
            bytes = rest;
        }
    }
}
