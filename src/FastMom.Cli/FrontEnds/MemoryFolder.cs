using FastMom.Formats.Reading;
using FastMom.Formats.Stored;

namespace FastMom.Cli.FrontEnds;

/// <summary>What the resident engine's decks have stored. NX ends each of them, so a GF card always comes in a later one.</summary>
internal sealed class MemoryFolder : IStructureFolder
{
    private readonly Dictionary<string, byte[]> files = new(StringComparer.OrdinalIgnoreCase);
    private long bytes;

    public byte[] Read(string name) => files.GetValueOrDefault(name)
        ?? throw new InvalidDataException("no earlier deck of this input has stored; send the one with its WG card first, or give the deck as a file");

    public void Write(string name, byte[] content)
    {
        long total = bytes + content.Length - (files.GetValueOrDefault(name)?.Length ?? 0);
        if (total > DeckLimits.StoredBytes)
        {
            throw new InvalidDataException(FormattableString.Invariant(
                $"takes this input's stored structures past the limit of {DeckLimits.StoredBytes >> 20} MiB; use a name again"));
        }

        files[name] = content;
        bytes = total;
    }
}
