using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using System.Text;

namespace FastMom.Cli.Terminal;

/// <summary>Shows UTF-8 on a Windows console, whatever its code page. Changing that would outlast the program, and affect its caller.</summary>
[SupportedOSPlatform("windows")]
internal sealed partial class WindowsConsole(nint handle) : WriteOnlyStream
{
    private const int StandardOutput = -11;
    private const int StandardError = -12;

    /// <summary>It keeps the start of a character that a write has cut in two.</summary>
    private readonly Decoder decoder = Encoding.UTF8.GetDecoder();

    /// <summary>A file or a pipe gets the bytes as they are.</summary>
    public static Stream Output => At(StandardOutput) ?? Console.OpenStandardOutput();

    public static Stream Error => At(StandardError) ?? Console.OpenStandardError();

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        Span<char> letters = stackalloc char[4096];
        while (!buffer.IsEmpty)
        {
            decoder.Convert(buffer, letters, flush: false, out int read, out int count, out _);
            if (count > 0 && !WriteConsole(handle, letters, count, out _, 0))
            {
                throw new IOException($"cannot write the output: {Marshal.GetLastPInvokeErrorMessage()}");
            }

            buffer = buffer[read..];
        }
    }

    private static WindowsConsole? At(int stream) => GetStdHandle(stream) is var handle && GetConsoleMode(handle, out _) ? new(handle) : null;

    [LibraryImport("kernel32.dll")]
    private static partial nint GetStdHandle(int stream);

    [LibraryImport("kernel32.dll")]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool GetConsoleMode(nint handle, out int mode);

    [LibraryImport("kernel32.dll", EntryPoint = "WriteConsoleW", SetLastError = true, StringMarshalling = StringMarshalling.Utf16)]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool WriteConsole(nint handle, ReadOnlySpan<char> letters, int count, out int written, nint reserved);
}
