using FastMom.Cli.Terminal;

namespace FastMom.Cli;

/// <summary>
/// An output file that is written whole or not at all. Creating it proves that the path can be written, so do that before the
/// work starts; nothing stays on disk until there is something to write.
/// </summary>
internal sealed class AtomicFile
{
    /// <summary>The full path that will be replaced, with links followed.</summary>
    private readonly string target;

    /// <summary>A device, a pipe or a stream that is open is written to, and never replaced by renaming.</summary>
    private readonly bool isStream;

    /// <summary>The descriptor that the path names, such as 1 for /dev/stdout, or null.</summary>
    private readonly int? descriptor;

    /// <exception cref="InputException">The path cannot be written.</exception>
    public AtomicFile(string path)
    {
        try
        {
            var file = new FileInfo(path);
            if (Directory.Exists(path) || file.Name.Length == 0)
            {
                throw new IOException("It is a folder.");
            }

            descriptor = OpenDescriptor.NamedBy(file.FullName);
            isStream = descriptor is not null || IsWindowsDevice(file.FullName) || (file.Exists && HasNoLength(file));
            target = isStream || file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
            if (!isStream)
            {
                using var probe = new TemporaryFile(Path.GetDirectoryName(target)!);
            }
            else if (descriptor is int number && !OpenDescriptor.IsWritable(number))
            {
                throw new IOException("It is not open for writing.");
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string reason = failure switch
            {
                DirectoryNotFoundException or FileNotFoundException => "Its folder does not exist, or takes no new files.",
                UnauthorizedAccessException => "Permission is denied.",
                _ => failure.Message,
            };
            throw new InputException($"cannot write '{path}'. {reason} Give another path.");
        }
    }

    /// <summary>What writing would replace now, or null.</summary>
    public EarlierFile? Earlier() => !isStream && new FileInfo(target) is { Exists: true } file ? new(file) : null;

    public PendingOutput Open() => !isStream ? new(target) : target is "/dev/null" or @"\\.\NUL" ? PendingOutput.Discarded() : new(whole =>
    {
        // Opening a redirected file again would start at its beginning. The descriptor knows where the shell left off.
        using Stream stream = descriptor is int number
            ? new StandardStream(number)
            : new FileStream(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        whole.CopyTo(stream);
    });

    public void Write(Action<Stream> write)
    {
        using PendingOutput output = Open();
        write(output);
        output.Commit();
    }

    /// <summary>NUL, CON and named pipes have such full paths.</summary>
    private static bool IsWindowsDevice(string path) => OperatingSystem.IsWindows() && path.StartsWith(@"\\.\", StringComparison.Ordinal);

    /// <summary>Devices and pipes report no length. An empty regular file does too, and has as little to lose.</summary>
    private static bool HasNoLength(FileInfo file)
    {
        FileSystemInfo final = file.ResolveLinkTarget(returnFinalTarget: true) ?? file;
        return final.Exists ? ((FileInfo)final).Length == 0 : file.FullName.StartsWith("/dev/", StringComparison.Ordinal);
    }
}
