using System.Runtime.InteropServices;
using FastMom.Formats.Files;
using Microsoft.Win32.SafeHandles;

namespace FastMom.Cli;

/// <summary>A <see cref="Replacement"/> that also goes where a signal ends the process.</summary>
internal sealed partial class TemporaryFile : IDisposable
{
    private static readonly Lock Gate = new();
    private static readonly HashSet<string> Live = [];

    private static bool isEnding;

    private readonly Replacement file;
    private long sent;

    public TemporaryFile(string folder)
    {
        Signals.Listen();
        lock (Gate)
        {
            StopIfEnding();
            file = new(folder);
            Live.Add(file.FullName);
        }
    }

    public FileStream Stream => file.Stream;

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

    public void Replace(string target)
    {
        lock (Gate)
        {
            StopIfEnding();
            file.Replace(target);
            Live.Remove(file.FullName);
        }
    }

    public void Dispose()
    {
        lock (Gate)
        {
            Live.Remove(file.FullName);
            file.Dispose();
        }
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
