using FastMom.Formats;
using FastMom.Formats.Stored;

namespace FastMom.Native;

/// <summary>
/// Stands for a deck's folder once the deck has been read, so that reading it again touches no file. Symbols change no name, so
/// its GF cards ask for the same files in the same order.
/// </summary>
/// <param name="files">Those files, end to end.</param>
internal sealed class KeptStructures(ReadOnlyMemory<byte> files) : IStructureFolder
{
    private ReadOnlyMemory<byte> rest = files;

    /// <summary>Reads a deck in a folder, and returns it with the files that it has read there.</summary>
    public static (Deck Deck, byte[] Files) Gather(string text, DeckOptions options, IStructureFolder folder)
    {
        var watched = new Watched(folder);
        Deck deck = Deck.Parse(text, options with { Folder = watched });
        return (deck, [.. watched.Bytes]);
    }

    public byte[] Read(string name)
    {
        int length = StructureFile.LengthOfFirst(rest.Span);
        byte[] file = length > 0 ? rest[..length].ToArray() : throw new InvalidDataException("is not among the structures given; read the deck by its path");
        rest = rest[length..];
        return file;
    }

    public void Write(string name, byte[] content)
    {
    }

    private sealed class Watched(IStructureFolder folder) : IStructureFolder
    {
        public List<byte> Bytes { get; } = [];

        public byte[]? Read(string name)
        {
            byte[]? file = folder.Read(name);
            Bytes.AddRange(file ?? []);
            return file;
        }

        public void Write(string name, byte[] content) => folder.Write(name, content);
    }
}
