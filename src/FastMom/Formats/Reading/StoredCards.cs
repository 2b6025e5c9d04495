using FastMom.Formats.Stored;

namespace FastMom.Formats.Reading;

/// <summary>The WG and GF cards of a deck. No file is written before all of the deck has been read.</summary>
/// <param name="folder">The deck's folder, or null where it has none.</param>
/// <param name="warnings">Receives what is doubtful.</param>
internal sealed class StoredCards(IStructureFolder? folder, List<Warning> warnings)
{
    private const string NotStored = "not-stored";
    private const string NoFolder = "a deck that comes as text or from standard input has no folder";

    private readonly List<Pending> pending = [];
    private long bytesLeft = DeckLimits.StoredBytes;
    private int cardsLeft = DeckLimits.StoredCards;

    /// <summary>What an earlier WG card of the deck has stored under the name, or else the file.</summary>
    public StoredStructure Read(Card card)
    {
        string name = NameOn(card);
        try
        {
            Pending? own = Find(name);
            own?.IsUsed = true;
            return StructureFile.Read(own?.Content ?? ReadFile(card, name), card.Origin);
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            throw card.Refuse($"{Fault(name, "read", failure)}");
        }
    }

    public void Write(Card card, StoredStructure structure)
    {
        Antenna antenna = structure.Antenna;
        ModelCheck.Wires(antenna);
        ModelCheck.Attachments(antenna, (int)antenna.SegmentCount);
        if (antenna.Loads.Length > DeckLimits.Loads)
        {
            throw card.Refuse($"passes the limit of {DeckLimits.Loads} loaded ranges; load whole tags, or all segments at once");
        }

        string name = NameOn(card);
        if (Find(name) is { } earlier)
        {
            pending.Remove(earlier);
            if (!earlier.IsUsed)
            {
                warnings.Add(earlier.Card.Warn(
                    "cards-replaced", $"has no effect: the WG card on line {card.Line} stores under the same name; give each its own"));
            }
        }

        byte[] content = Counted(card, StructureFile.Write(structure, bytesLeft));
        pending.Add(new(card, new(name, card.Line, antenna.SegmentCount, structure.Frequency), content));
    }

    /// <summary>Writes the files, and returns them.</summary>
    /// <param name="hasRuns">Whether the deck does anything else.</param>
    public ImmutableArray<StoredFile> Finish(bool hasRuns)
    {
        ImmutableArray<StoredFile> written = [];
        foreach (Pending store in pending)
        {
            if (folder is not null)
            {
                written = TryWrite(folder, store) ? written.Add(store.File) : written;
            }
            else if (!hasRuns)
            {
                throw store.Card.Refuse($"cannot store, since {NoFolder}; give the deck as a file, or go on with NX and GF");
            }
            else if (!store.IsUsed)
            {
                warnings.Add(store.Card.Warn(NotStored, $"writes no file, since {NoFolder}; give the deck as a file"));
            }
        }

        return written;
    }

    private static string Fault(string name, string done, Exception failure) => failure switch
    {
        InvalidDataException => $"names '{name}', which {failure.Message}",
        UnauthorizedAccessException => $"names '{name}', which cannot be {done}: permission is denied; change that, or move the deck",
        _ => $"names '{name}', which cannot be {done}; check the deck's folder ({failure.Message})",
    };

    private Pending? Find(string name) => pending.Find(store => store.File.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private string NameOn(Card card) => cardsLeft-- > 0
        ? StoredName.Of(card, warnings)
        : throw card.Refuse($"passes the limit of {DeckLimits.StoredCards} WG and GF cards; split the deck");

    private byte[] ReadFile(Card card, string name) => folder is null
        ? throw card.Refuse($"cannot read '{name}', since {NoFolder}; give the deck as a file, or put the structure with WG and NX above")
        : Counted(card, folder.Read(name) ?? throw new InvalidDataException("is not beside the deck; run the deck with its WG card there first"));

    private byte[] Counted(Card card, byte[]? content)
    {
        if (content is null || content.Length > bytesLeft)
        {
            throw card.Refuse($"passes the limit of {DeckLimits.StoredBytes >> 20} MiB for a deck's stored structures; use fewer segments");
        }

        bytesLeft -= content.Length;
        return content;
    }

    /// <summary>A deck that completes its own structure needs no file, so it is solved in a folder that cannot be written.</summary>
    private bool TryWrite(IStructureFolder target, Pending store)
    {
        try
        {
            target.Write(store.File.Name, store.Content);
            return true;
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            string fault = Fault(store.File.Name, "written", failure);
            if (!store.IsUsed || failure is InvalidDataException)
            {
                throw store.Card.Refuse($"{fault}");
            }

            warnings.Add(store.Card.Warn(NotStored, $"{fault}"));
            return false;
        }
    }

    private sealed record Pending(Card Card, StoredFile File, byte[] Content)
    {
        /// <summary>Whether a GF card of the same deck has taken it up.</summary>
        public bool IsUsed { get; set; }
    }
}
