using System.Text;
using FastMom.Formats.Reading;

namespace FastMom.Formats.Stored;

/// <summary>The file that a WG or GF card names, which is always one beside the deck.</summary>
internal static class StoredName
{
    private const string Default = "fastmom.ngf";
    private const int MostBytes = 200;

    /// <summary>A folder in the name is never looked at: even asking whether it exists can make Windows call another machine.</summary>
    public static string Of(Card card, List<Warning> warnings)
    {
        if (card.FileName.Length == 0)
        {
            return Default;
        }

        string name = card.FileName[(card.FileName.AsSpan().LastIndexOfAny('/', '\\', ':') + 1)..];
        if (!IsPlain(name))
        {
            throw card.Refuse(
                $"names '{DeckText.Printable(card.FileName, 60)}', which is no ordinary file's name on every system; give one such as radials.ngf");
        }

        if (name != card.FileName)
        {
            warnings.Add(card.Warn("field-ignored", $"names a folder, but a deck keeps to its own; the file is '{name}' beside the deck"));
        }

        return name;
    }

    /// <summary>Hidden files steer other programs, and Windows drops a last dot.</summary>
    private static bool IsPlain(string name) =>
        name is not ([] or ['.' or ' ', ..] or [.., '.'])
        && Encoding.UTF8.GetByteCount(name) <= MostBytes
        && !name.Any(letter => char.IsControl(letter) || letter is '<' or '>' or '|' or '?' or '*')
        && !IsDevice(name.Split('.')[0].TrimEnd().ToUpperInvariant());

    private static bool IsDevice(string stem) => stem is "CON" or "PRN" or "AUX" or "NUL" or "CONIN$" or "CONOUT$"
        || (stem.Length == 4 && stem[..3] is "COM" or "LPT" && char.IsNumber(stem[3]));
}
