using System.Runtime.InteropServices;

namespace FastMom.Cli.Terminal;

/// <summary>
/// Standard output or error on Unix, written directly. The runtime's console stream first sends a keypad-mode sequence to any
/// terminal, and mpirun gives its ranks a terminal, so that sequence would end up in the JSON.
/// </summary>
internal sealed partial class StandardStream(int descriptor) : WriteOnlyStream
{
    private const int Interrupted = 4;
    private const int BrokenPipe = 32;

    public static Stream Output => OperatingSystem.IsWindows() ? WindowsConsole.Output : new StandardStream(1);

    public static Stream Error => OperatingSystem.IsWindows() ? WindowsConsole.Error : new StandardStream(2);

    private static int WouldBlock => OperatingSystem.IsLinux() ? 11 : 35;

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            nint written = Write(descriptor, buffer, (nuint)buffer.Length);
            int failure = written < 0 ? Marshal.GetLastPInvokeError() : 0;
            if (failure == BrokenPipe)
            {
                // The reader has seen all that it wants, as "head" does.
                return;
            }

            if (failure == WouldBlock)
            {
                Thread.Sleep(1);
            }
            else if (failure is not (0 or Interrupted))
            {
                throw new IOException($"cannot write the output: {Marshal.GetPInvokeErrorMessage(failure)}");
            }

            buffer = buffer[(int)Math.Max(written, 0)..];
        }
    }

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    private static partial nint Write(int descriptor, ReadOnlySpan<byte> buffer, nuint count);
}
