using FastMom.Formats.Reading;

namespace FastMom.Cli;

/// <summary>The file that an output would replace, judged by its content, in case its path has slipped into the output's place.</summary>
internal sealed class EarlierFile(FileInfo file)
{
    /// <summary>A larger file is not tried as a deck.</summary>
    private const int LargestDeck = 4 << 20;

    public bool IsDeck()
    {
        if (file.Length > LargestDeck)
        {
            return false;
        }

        using FileStream stream = Open();
        ReadOnlySpan<byte> opening = OpeningOf(stream);
        stream.Position = 0;
        return !OpensListing(opening) && opening is not [(byte)'<', ..]
            && DeckText.Read(stream).Split('\n', '\r').Any(line => IsWireCard(line.TrimStart()));

        static bool IsWireCard(string line) =>
            line is ['G' or 'g', 'W' or 'w' or 'A' or 'a' or 'H' or 'h', ' ' or '\t' or ',' or (>= '0' and <= '9'), ..];
    }

    /// <summary>Whether it is an engine's listing, or the error line that stands for one.</summary>
    public bool IsListing()
    {
        using FileStream stream = Open();
        ReadOnlySpan<byte> opening = OpeningOf(stream), words = opening.TrimStart(" *\r\n"u8);
        return OpensListing(opening) || words.StartsWith("ERROR: "u8) || words.StartsWith("NEC ERROR - "u8);
    }

    private static ReadOnlySpan<byte> OpeningOf(FileStream stream)
    {
        byte[] start = new byte[16 << 10];
        return start.AsSpan(0, stream.Read(start));
    }

    /// <summary>Long comments may push the first table far down. The banner above them is indented, as no deck's first lines are.</summary>
    private static bool OpensListing(ReadOnlySpan<byte> opening) =>
        opening.IndexOf("STRUCTURE SPECIFICATION"u8) >= 0
        || (opening.IndexOf("\n                  "u8) is >= 0 and < 16 && opening.IndexOf("NUMERICAL ELECTROMAGNETICS CODE"u8) >= 0);

    /// <summary>Another program may hold the file open.</summary>
    private FileStream Open() => new(file.FullName, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
}
