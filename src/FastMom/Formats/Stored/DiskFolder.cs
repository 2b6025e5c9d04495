using FastMom.Formats.Reading;

namespace FastMom.Formats.Stored;

/// <summary>The folder of a deck's file. A deck is other people's text, so it follows no link and replaces only stored structures.</summary>
/// <param name="folder">Its full path.</param>
/// <param name="replace">Puts content at a path, whole or not at all.</param>
internal sealed class DiskFolder(string folder, Action<string, byte[]> replace) : IStructureFolder
{
    /// <summary>Null for a deck that has no folder of its own, as /dev/stdin and a shell's pipe have none.</summary>
    public static DiskFolder? Beside(string deck, Action<string, byte[]> replace)
    {
        string? folder = Path.GetDirectoryName(Path.GetFullPath(deck));
        return folder is null or "/dev" or "/dev/fd" || folder.StartsWith("/proc/", StringComparison.Ordinal) ? null : new(folder, replace);
    }

    public byte[]? Read(string name)
    {
        if (Find(name) is not { } file)
        {
            return null;
        }

        using Stream stream = Open(file);
        if (!HasSignature(stream))
        {
            return [];
        }

        byte[] content = stream.Length <= DeckLimits.StoredBytes
            ? new byte[stream.Length]
            : throw new InvalidDataException(FormattableString.Invariant(
                $"is larger than the limit of {DeckLimits.StoredBytes >> 20} MiB; run the deck with its WG card again"));
        stream.Position = 0;
        stream.ReadExactly(content);
        return content;
    }

    public void Write(string name, byte[] content)
    {
        FileInfo? earlier = Find(name);
        if (earlier is not null)
        {
            using Stream stream = Open(earlier);
            if (!HasSignature(stream))
            {
                throw new InvalidDataException("is no structure of FastMom's, and would be lost; remove it, or give another name");
            }
        }

        replace(earlier?.FullName ?? Path.Combine(folder, name), content);
    }

    /// <summary>Devices and pipes report no length. They are not opened, which could wait for ever.</summary>
    private static Stream Open(FileInfo file) => file.Length == 0
        ? Stream.Null
        : new FileStream(file.FullName, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    private static bool HasSignature(Stream stream)
    {
        Span<byte> opening = stackalloc byte[StructureFile.Signature.Length];
        return opening[..stream.ReadAtLeast(opening, opening.Length, throwOnEndOfStream: false)].SequenceEqual(StructureFile.Signature);
    }

    /// <summary>The file of exactly that name, or else the only one that differs in case.</summary>
    private FileInfo? Find(string name)
    {
        FileSystemInfo[] alike =
            [.. new DirectoryInfo(folder).EnumerateFileSystemInfos().Where(entry => entry.Name.Equals(name, StringComparison.OrdinalIgnoreCase))];
        return (Array.Find(alike, entry => entry.Name == name) ?? (alike.Length == 1 ? alike[0] : null)) switch
        {
            null when alike.Length == 0 => null,
            null => throw new InvalidDataException("matches several files that differ only in case; spell it as one of them is spelt"),
            { LinkTarget: not null } => throw new InvalidDataException("is a link, and a deck follows none; put the file itself there, or give another name"),
            FileInfo file => file,
            _ => throw new InvalidDataException("is a folder; give another name"),
        };
    }
}
