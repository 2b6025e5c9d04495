namespace FastMom.Cli.FrontEnds;

/// <summary>The lines of a stream whose writer waits for an answer, so nothing is read that a line does not need.</summary>
internal sealed class InputLines(Stream stream)
{
    /// <summary>The rest of a longer line is dropped. What is kept is still too long for a deck, and so is refused.</summary>
    private const int LongestLine = 1 << 20;

    private readonly byte[] block = new byte[1 << 14];
    private int start;
    private int end;
    private bool followsReturn;

    /// <summary>The next line without its ending, or null at the end of the stream.</summary>
    public byte[]? Next()
    {
        byte[]? line = null;
        while (start < end || Fill())
        {
            ReadOnlySpan<byte> rest = block.AsSpan(start, end - start);
            if (followsReturn && rest[0] == '\n')
            {
                (start, followsReturn) = (start + 1, false);
                continue;
            }

            int length = rest.IndexOfAny("\r\n"u8);
            line = line?.Length > LongestLine ? line : [.. line ?? [], .. length < 0 ? rest : rest[..length]];
            followsReturn = length >= 0 && rest[length] == '\r';
            start += length < 0 ? rest.Length : length + 1;
            if (length >= 0)
            {
                break;
            }
        }

        return line;
    }

    public byte[]? NextWithText()
    {
        byte[]? line;
        do
        {
            line = Next();
        }
        while (line is not null && !line.AsSpan().ContainsAnyExcept(" \t\x1a"u8));
        return line;
    }

    private bool Fill()
    {
        (start, end) = (0, stream.Read(block));
        return end > 0;
    }
}
