using System.Globalization;
using System.Runtime.InteropServices;

namespace FastMom.Numerics;

/// <summary>What other processes leave of the machine's memory.</summary>
internal static partial class FreeMemory
{
    /// <summary>Infinite where the system does not say.</summary>
    public static double Bytes => (OperatingSystem.IsLinux() ? OnLinux() : OperatingSystem.IsWindows() ? OnWindows() : null) ?? double.PositiveInfinity;

    private static double? OnLinux()
    {
        const string Path = "/proc/meminfo", Label = "MemAvailable:";
        string? line = File.Exists(Path) ? File.ReadLines(Path).FirstOrDefault(text => text.StartsWith(Label, StringComparison.Ordinal)) : null;
        return line is not null && long.TryParse(line.AsSpan(Label.Length).TrimEnd("kB"), CultureInfo.InvariantCulture, out long kibibytes)
            ? 1024.0 * kibibytes
            : null;
    }

    /// <summary>Windows refuses to commit more than its memory and paging files can hold, even where pages are free.</summary>
    private static double? OnWindows()
    {
        var status = new MemoryStatus { Length = MemoryStatus.Size };
        return GlobalMemoryStatusEx(ref status) ? Math.Min(status.FreePhysical, status.FreeToCommit) : null;
    }

    [LibraryImport("kernel32.dll")]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool GlobalMemoryStatusEx(ref MemoryStatus status);

    /// <summary>The members of MEMORYSTATUSEX that are used.</summary>
    [StructLayout(LayoutKind.Explicit, Size = Size)]
    private struct MemoryStatus
    {
        public const int Size = 64;

        [FieldOffset(0)]
        public uint Length;

        [FieldOffset(16)]
        public ulong FreePhysical;

        [FieldOffset(32)]
        public ulong FreeToCommit;
    }
}
