using System.Runtime.InteropServices;
using FastMom.Formats.Reading;

namespace FastMom.Cli.FrontEnds;

/// <summary>What the bytes of a file's name may mean.</summary>
internal static partial class CodePages
{
    private const uint OfSystem = 0;
    private const uint OfBatchFiles = 1;

    /// <summary>The likeliest first. 4nec2 writes in the system's code page, and a batch file or a keyboard in another.</summary>
    public static Func<byte[], string>[] Decoders => OperatingSystem.IsWindows()
        ? [AsDeck, bytes => Decode(bytes, OfSystem), bytes => Decode(bytes, OfBatchFiles), bytes => Decode(bytes, GetConsoleCP())]
        : [AsDeck];

    private static string AsDeck(byte[] bytes) => DeckText.Decode(bytes);

    private static string Decode(byte[] bytes, uint page)
    {
        char[] letters = new char[bytes.Length];
        return new(letters, 0, MultiByteToWideChar(page, 0, bytes, bytes.Length, letters, letters.Length));
    }

    [LibraryImport("kernel32.dll")]
    private static partial uint GetConsoleCP();

    [LibraryImport("kernel32.dll", StringMarshalling = StringMarshalling.Utf16)]
    private static partial int MultiByteToWideChar(uint page, uint flags, ReadOnlySpan<byte> bytes, int count, Span<char> letters, int room);
}
