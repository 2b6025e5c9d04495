using System.Runtime.InteropServices;
using System.Text;
using FastMom.Formats;
using FastMom.Formats.Files;
using FastMom.Formats.Reading;
using FastMom.Formats.Stored;
using static FastMom.Native.Boundary;

namespace FastMom.Native.Exports;

/// <summary>Reading, solving and writing decks.</summary>
internal static unsafe class DeckExports
{
    private const int TagRanges = 1;
    private const int Nec2 = 2;
    private const int Nec4 = 4;

    [UnmanagedCallersOnly(EntryPoint = "fastmom_deck_parse")]
    public static Status Parse(nint text, nuint length, int formulation, nint symbols, nint deck) =>
        Read(text, length, formulation, symbols, flags: 0, place: default, deck);

    [UnmanagedCallersOnly(EntryPoint = "fastmom_deck_parse_with")]
    public static Status ParseWith(nint text, nuint length, int formulation, nint symbols, int flags, nint deck) =>
        Read(text, length, formulation, symbols, flags, place: default, deck);

    [UnmanagedCallersOnly(EntryPoint = "fastmom_deck_parse_at")]
    public static Status ParseAt(nint text, nuint length, int formulation, nint symbols, int flags, nint path, nint deck) =>
        Read(text, length, formulation, symbols, flags, new(Path: path), deck);

    [UnmanagedCallersOnly(EntryPoint = "fastmom_deck_parse_stored")]
    public static Status ParseStored(nint text, nuint length, int formulation, nint symbols, int flags, nint stored, nuint size, nint deck) =>
        Read(text, length, formulation, symbols, flags, new(Stored: (stored, size)), deck);

    [UnmanagedCallersOnly(EntryPoint = "fastmom_deck_stored")]
    public static Status Stored(nint deck, nint bytes, nuint capacity, nint needed) =>
        Guard((deck, output: new Output<byte>(bytes, capacity, needed)), static call => call.output.Write(DeckHandle.Of(call.deck).Stored));

    [UnmanagedCallersOnly(EntryPoint = "fastmom_deck_model")]
    public static Status ModelOf(nint deck, nuint run, nint model) =>
        Guard((deck, run, model), static call => Handles.Create(call.model, () => DeckHandle.Of(call.deck).ModelOf(call.run)));

    [UnmanagedCallersOnly(EntryPoint = "fastmom_deck_solve")]
    public static Status Solve(nint deck, nint options, nint result) =>
        Guard((deck, options, result), static call => Handles.Create(call.result, () =>
        {
            Deck cards = DeckHandle.Of(call.deck).Deck.RequireRuns();
            return OptionsHandle.Run(call.options, means => ResultHandle.Solve(cards, means));
        }).RequireConverged());

    [UnmanagedCallersOnly(EntryPoint = "fastmom_write")]
    public static Status Write(nint subject, nint megahertz, nuint count, nint text, nuint capacity, nint needed) =>
        Guard((subject, megahertz, count, output: new Output<byte>(text, capacity, needed)), static call =>
        {
            Deck deck = ISubject.Of(call.subject).At(Frequencies(call.megahertz, call.count));
            call.output.Write(Encoding.UTF8.GetBytes(DeckWriter.Write(deck, DeckWriter.Nec2cWidth) + "\0"));
        });

    private static Status Read(nint text, nuint length, int formulation, nint symbols, int flags, Place place, nint deck) =>
        Guard((text, length, formulation, symbols, flags, place, deck), static call => Handles.Create(call.deck, () =>
        {
            int size = Input<byte>(call.text != 0 ? call.text : throw Null("text"), call.length, int.MaxValue, "the text").Length;
            using var stream = new UnmanagedMemoryStream((byte*)call.text, size);
            var options = new DeckOptions
            {
                Formulation = ModelHandle.FormulationOf(call.formulation),
                Symbols = Symbols((nint*)call.symbols),
                TagRanges = (call.flags & TagRanges) != 0,
                Dialect = (call.flags & ~TagRanges) switch
                {
                    0 => DeckDialect.Auto,
                    Nec2 => DeckDialect.Nec2,
                    Nec4 => DeckDialect.Nec4,
                    _ => throw Unknown("flags", call.flags),
                },
            };
            return new DeckHandle(DeckText.Read(stream), options, call.place.Folder());
        }));

    private static Dictionary<string, string> Symbols(nint* list)
    {
        var symbols = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        for (; list is not null && *list != 0; list++)
        {
            string entry = Marshal.PtrToStringUTF8(*list)!;
            if (entry.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, string value]
                || !symbols.TryAdd(name, value))
            {
                throw new CallException(Status.BadArgument, $"the symbol '{entry}' must read NAME=VALUE, with each name once");
            }
        }

        return symbols;
    }

    /// <summary>Where a deck's stored structures are: beside a path, in the caller's bytes, or with neither nowhere.</summary>
    private readonly record struct Place(nint? Path = null, (nint Bytes, nuint Length)? Stored = null)
    {
        public IStructureFolder? Folder() =>
            Stored is var (bytes, length) ? new KeptStructures(Input<byte>(bytes, length, DeckLimits.StoredBytes, "stored").ToArray())
            : Path is not nint path ? null
            : Marshal.PtrToStringUTF8(path) is { Length: > 0 } name ? DiskFolder.Beside(name, Replacement.Write)
            : throw new CallException(Status.BadArgument, $"the path is null or empty; give that of the deck's file");
    }
}
