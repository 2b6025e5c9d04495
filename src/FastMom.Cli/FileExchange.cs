using System.Runtime.InteropServices;

namespace FastMom.Cli;

/// <summary>Swaps the names of two files in one step, with Linux's renameat2.</summary>
internal static partial class FileExchange
{
    // From fcntl.h and linux/fs.h.
    private const int WorkingFolder = -100;
    private const int Exchange = 2;

    /// <summary>The call's number, since not every C library has a function for it.</summary>
    private static int? Number => RuntimeInformation.ProcessArchitecture switch
    {
        Architecture.X64 => 316,
        Architecture.Arm64 => 276,
        _ => null,
    };

    /// <summary>False, with nothing changed, where either file is missing or the system cannot do it.</summary>
    public static bool TrySwap(string one, string other) =>
        OperatingSystem.IsLinux() && Number is int number && Call(number, WorkingFolder, one, WorkingFolder, other, Exchange) == 0;

    [LibraryImport("libc", EntryPoint = "syscall", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint Call(nint number, nint oneFolder, string one, nint otherFolder, string other, nint flags);
}
