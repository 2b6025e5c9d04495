using System.Buffers.Binary;

namespace FastMom.Formats.Stored;

/// <summary>The frame of a stored structure's file, as docs/stored.md gives it: signature, format, length, content and checksum.</summary>
internal static class StructureFile
{
    public const int Version = 1;

    private const int ChecksumBytes = sizeof(uint);

    public static ReadOnlySpan<byte> Signature => "FastMom structure\n"u8;

    private static int LengthAt => Signature.Length + sizeof(int);

    private static int ContentAt => LengthAt + sizeof(int);

    /// <summary>Null where the file would be longer than it may be.</summary>
    public static byte[]? Write(StoredStructure structure, long mostBytes)
    {
        long length = ContentAt + StructureWriter.SizeOf(structure) + ChecksumBytes;
        if (length > mostBytes)
        {
            return null;
        }

        byte[] file = new byte[length];
        using var writer = new StructureWriter(new MemoryStream(file));
        writer.Write(Signature);
        writer.Write(Version);
        writer.Write(file.Length);
        writer.Write(structure);
        writer.Write(Checksum(file.AsSpan(..^ChecksumBytes)));
        return file;
    }

    /// <param name="file">The bytes.</param>
    /// <param name="origin">What every part gets as its own.</param>
    /// <exception cref="InvalidDataException">The message says what the file is, and the cure.</exception>
    public static StoredStructure Read(byte[] file, Origin origin)
    {
        if (!file.AsSpan().StartsWith(Signature))
        {
            throw new InvalidDataException(
                "is no structure of FastMom's, and NEC's own files cannot be read; remove it, and run the deck with its WG card here");
        }

        if (LengthOfFirst(file) != file.Length
            || Checksum(file.AsSpan(..^ChecksumBytes)) != BinaryPrimitives.ReadUInt32LittleEndian(file.AsSpan(^ChecksumBytes)))
        {
            throw Damaged();
        }

        int version = BinaryPrimitives.ReadInt32LittleEndian(file.AsSpan(Signature.Length));
        if (version != Version)
        {
            throw new InvalidDataException(FormattableString.Invariant(
                $"has format {version}, and this program reads format {Version}; use a newer FastMom, or run the deck with its WG card again"));
        }

        try
        {
            using var reader = new StructureReader(new MemoryStream(file, ContentAt, file.Length - ContentAt - ChecksumBytes), origin);
            return reader.ReadStructure();
        }
        catch (Exception fault) when (fault is EndOfStreamException or InvalidDataException or InputException)
        {
            throw Damaged();
        }
    }

    /// <summary>The length of the first of some files that stand end to end, or 0 where they do not start with a whole one.</summary>
    public static int LengthOfFirst(ReadOnlySpan<byte> files)
    {
        int length = files.Length < ContentAt ? 0 : BinaryPrimitives.ReadInt32LittleEndian(files[LengthAt..]);
        return length >= ContentAt + ChecksumBytes && length <= files.Length ? length : 0;
    }

    /// <summary>CRC-32C.</summary>
    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        uint sum = uint.MaxValue;
        foreach (byte next in bytes)
        {
            sum = BitOperations.Crc32C(sum, next);
        }

        return ~sum;
    }

    private static InvalidDataException Damaged() => new("is damaged or cut short; run the deck with its WG card again");
}
