using FastMom.Formats;
using FastMom.Formats.Stored;

namespace FastMom.Native;

/// <summary>A <c>fastmom_deck</c>. It keeps its text and its stored structures, and reads them again when a setting changes.</summary>
internal sealed class DeckHandle : Readable, ISettable, ISubject
{
    private readonly Lock gate = new();
    private readonly string text;
    private volatile Reading current;

    public DeckHandle(string text, DeckOptions options, IStructureFolder? folder)
    {
        this.text = text;
        (Deck deck, Stored) = folder is null ? (Deck.Parse(text, options), null) : KeptStructures.Gather(text, options, folder);
        current = new(deck, options);
    }

    /// <summary>The files that its GF cards have read, end to end; or null where it has no folder.</summary>
    public byte[]? Stored { get; }

    public override string Kind => "fastmom_deck";

    public Deck Deck => current.Deck;

    protected override int Count => Deck.Runs.Length;

    protected override int Runs => Count;

    public static new DeckHandle Of(nint handle) => Handles.Find<DeckHandle>(handle, "fastmom_deck");

    public void Set(SettingValue value)
    {
        lock (gate)
        {
            DeckOptions changed = value.Setting switch
            {
                Setting.Refinement => current.Options with { Refinement = value.Level },
                Setting.Tolerance => current.Options with { Tolerance = value.Tolerance },
                Setting.TrueCurves => current.Options with { TrueCurves = value.Flag },
                _ => throw value.NotOf(this),
            };
            current = new(Parse(changed), changed);
        }
    }

    public Deck At(Frequency[] frequencies)
    {
        Reading reading = current;
        reading.Deck.RequireRuns();
        if (frequencies.Length == 0)
        {
            return reading.Deck;
        }

        if (reading.Deck.CardWithoutFrequency is not null)
        {
            reading = new(Parse(reading.Options with { Frequencies = [frequencies[0]] }), reading.Options);
        }

        return reading.Deck.With(reading.Found.Models, frequencies);
    }

    public ModelHandle ModelOf(nuint run)
    {
        Reading reading = current;
        int index = Boundary.Index(run, reading.Deck.RequireRuns().Runs.Length, "run");
        return new(reading.Deck, reading.Found.Models[reading.Found.OfRun[index]]);
    }

    public override IEnumerable<Warning> Warnings(int run) => Deck.Warnings;

    public override IEnumerable<Warning> AllWarnings() => Deck.Warnings;

    protected override double[]? Read(int run, Quantity quantity) => quantity switch
    {
        Quantity.Frequency => [Deck.Runs[run].Frequency.Megahertz],
        Quantity.ModelIndex => [current.Found.OfRun[run]],
        Quantity.Size => [Deck.Runs[run].Antenna.SegmentCount, Deck.Runs[run].Requests.Sum(request => request.PointCount)],
        Quantity.ReferenceImpedance => Optional(Deck.ReferenceImpedance),
        _ => throw NotHere(quantity),
    };

    private Deck Parse(DeckOptions options) => Deck.Parse(text, options with { Folder = Stored is null ? null : new KeptStructures(Stored) });

    private sealed record Reading(Deck Deck, DeckOptions Options)
    {
        private readonly Lazy<(DeckRun[], int[])> found = new(Deck.FindModels);

        public (DeckRun[] Models, int[] OfRun) Found => found.Value;
    }
}
