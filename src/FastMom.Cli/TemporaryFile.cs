using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace FastMom.Cli;

/// <summary>A new file that either takes another's place or goes, also where a signal ends the process.</summary>
internal sealed partial class TemporaryFile : IDisposable
{
    private static readonly Lock Gate = new();
    private static readonly HashSet<string> Live = [];

    private static bool isEnding;

    private readonly string path;
    private long sent;

    public TemporaryFile(string folder)
    {
        Signals.Listen();
        path = Path.Combine(folder, $".fastmom-{Random.Shared.NextInt64():x}.tmp");
        lock (Gate)
        {
            StopIfEnding();
            Stream = new(path, FileMode.CreateNew, FileAccess.Write, FileShare.Delete, bufferSize: 0);
            Live.Add(path);
        }
    }

    public FileStream Stream { get; }

    /// <summary>For a process that is about to end. No file is made or put in place after it.</summary>
    public static void DeleteAll()
    {
        lock (Gate)
        {
            isEnding = true;
            foreach (string file in Live)
            {
                File.Delete(file);
            }
        }
    }

    /// <summary>
    /// Renaming over a file makes ext4 send all of the new one to the disk, and wait behind it to free the old. That takes a tenth of a
    /// run with a long listing, unless each megabyte sets out as it is written.
    /// </summary>
    public void SendAheadOfReplacing(string target)
    {
        const int Step = 1 << 20, StartWriting = 2;
        long whole = Stream.Position / Step * Step;
        if (whole > sent && OperatingSystem.IsLinux() && File.Exists(target))
        {
            _ = SyncRange(Stream.SafeFileHandle, sent, whole - sent, StartWriting);
        }

        sent = whole;
    }

    /// <summary>Takes the place and the permissions of a file, if it exists.</summary>
    public void Replace(string target)
    {
        Stream.Dispose();
        lock (Gate)
        {
            StopIfEnding();
            if (!OperatingSystem.IsWindows() && File.Exists(target))
            {
                File.SetUnixFileMode(path, File.GetUnixFileMode(target));
            }

            if (OperatingSystem.IsWindows())
            {
                HeldFile.Replace(target, path);
            }
            else
            {
                File.Move(path, target, overwrite: true);
            }

            Live.Remove(path);
        }
    }

    public void Dispose()
    {
        lock (Gate)
        {
            if (Live.Remove(path))
            {
                File.Delete(path);
            }
        }

        Stream.Dispose();
    }

    [LibraryImport("libc", EntryPoint = "sync_file_range")]
    private static partial int SyncRange(SafeFileHandle file, long start, long bytes, uint flags);

    private static void StopIfEnding()
    {
        if (isEnding)
        {
            throw new OperationCanceledException();
        }
    }
}
