namespace FastMom.Formats.Files;

/// <summary>A new file that either takes another's place whole, or goes.</summary>
internal sealed class Replacement : IDisposable
{
    private bool isInPlace;

    /// <param name="folder">That of the file which it will replace.</param>
    public Replacement(string folder)
    {
        FullName = Path.Combine(folder, $".fastmom-{Random.Shared.NextInt64():x}.tmp");
        Stream = new(FullName, FileMode.CreateNew, FileAccess.Write, FileShare.Delete, bufferSize: 0);
    }

    public string FullName { get; }

    public FileStream Stream { get; }

    public static void Write(string target, byte[] content)
    {
        using var file = new Replacement(Path.GetDirectoryName(target)!);
        file.Stream.Write(content);
        file.Replace(target);
    }

    /// <summary>Takes the place and the permissions of a file, if it exists.</summary>
    public void Replace(string target)
    {
        Stream.Dispose();
        if (OperatingSystem.IsWindows())
        {
            HeldFile.Replace(target, FullName);
        }
        else
        {
            if (File.Exists(target))
            {
                File.SetUnixFileMode(FullName, File.GetUnixFileMode(target));
            }

            File.Move(FullName, target, overwrite: true);
        }

        isInPlace = true;
    }

    public void Dispose()
    {
        if (!isInPlace)
        {
            File.Delete(FullName);
        }

        Stream.Dispose();
    }
}
