using System.Runtime.InteropServices;
using System.Text;
using FastMom.Formats;
using FastMom.Formats.Reading;
using static FastMom.Native.Boundary;

namespace FastMom.Native.Exports;

/// <summary>Reading, solving and writing decks.</summary>
internal static unsafe class DeckExports
{
    private const int TagRanges = 1;

    [UnmanagedCallersOnly(EntryPoint = "fastmom_deck_parse")]
    public static Status Parse(nint text, nuint length, int formulation, nint symbols, nint deck) =>
        Read(text, length, formulation, symbols, flags: 0, deck);

    [UnmanagedCallersOnly(EntryPoint = "fastmom_deck_parse_with")]
    public static Status ParseWith(nint text, nuint length, int formulation, nint symbols, int flags, nint deck) =>
        Read(text, length, formulation, symbols, flags, deck);

    [UnmanagedCallersOnly(EntryPoint = "fastmom_deck_model")]
    public static Status ModelOf(nint deck, nuint run, nint model) =>
        Guard((deck, run, model), static call => Handles.Create(call.model, () => DeckHandle.Of(call.deck).ModelOf(call.run)));

    [UnmanagedCallersOnly(EntryPoint = "fastmom_deck_solve")]
    public static Status Solve(nint deck, nint options, nint result) =>
        Guard((deck, options, result), static call => Handles.Create(call.result, () =>
        {
            Deck cards = DeckHandle.Of(call.deck).Deck;
            return OptionsHandle.Run(call.options, means => ResultHandle.Solve(cards, means));
        }).RequireConverged());

    [UnmanagedCallersOnly(EntryPoint = "fastmom_write")]
    public static Status Write(nint subject, nint megahertz, nuint count, nint text, nuint capacity, nint needed) =>
        Guard((subject, megahertz, count, output: new Output<byte>(text, capacity, needed)), static call =>
        {
            Deck deck = ISubject.Of(call.subject).At(Frequencies(call.megahertz, call.count));
            call.output.Write(Encoding.UTF8.GetBytes(DeckWriter.Write(deck, DeckWriter.Nec2cWidth) + "\0"));
        });

    private static Status Read(nint text, nuint length, int formulation, nint symbols, int flags, nint deck) =>
        Guard((text, length, formulation, symbols, flags, deck), static call => Handles.Create(call.deck, () =>
        {
            int size = Input<byte>(call.text != 0 ? call.text : throw Null("text"), call.length, int.MaxValue, "the text").Length;
            using var stream = new UnmanagedMemoryStream((byte*)call.text, size);
            var options = new DeckOptions
            {
                Formulation = ModelHandle.FormulationOf(call.formulation),
                Symbols = Symbols((nint*)call.symbols),
                TagRanges = call.flags is 0 or TagRanges ? call.flags == TagRanges : throw Unknown("flags", call.flags),
            };
            return new DeckHandle(DeckText.Read(stream), options);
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
}
