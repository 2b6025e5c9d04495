using FastMom.Formats.Files;
using FastMom.Formats.Reading;
using FastMom.Formats.Stored;

namespace FastMom.Formats;

/// <summary>A NEC-2 deck, read into the runs that it asks for. It is immutable.</summary>
public sealed partial class Deck
{
    private Deck(ImmutableArray<DeckRun> runs, ImmutableArray<Structure> structures, double? referenceImpedance, ImmutableArray<Warning> warnings) =>
        (Runs, Structures, ReferenceImpedance, Warnings) = (runs, structures, referenceImpedance, warnings);

    /// <summary>The runs in the deck's order: one for each frequency and excitation of each execution. One that only stores has none.</summary>
    public ImmutableArray<DeckRun> Runs { get; }

    /// <summary>The comment cards that are not blank.</summary>
    public ImmutableArray<string> Comments =>
        [.. Structures.SelectMany(structure => structure.Comments).Select(text => text.Trim()).Where(text => text.Length > 0)];

    /// <summary>The impedance in ohms on xnec2c's Z0 card, or null where there is none.</summary>
    public double? ReferenceImpedance { get; }

    /// <summary>What is doubtful in the cards themselves. Each run's result has its own warnings besides.</summary>
    public ImmutableArray<Warning> Warnings { get; }

    internal ImmutableArray<Structure> Structures { get; }

    /// <summary>The method that each of its models is solved by.</summary>
    internal IEnumerable<Method> Methods => Runs.DistinctBy(run => run.Setting, ReferenceEqualityComparer.Instance).Select(run => run.Method.For(run.Antenna));

    /// <summary>The files that its WG cards have written.</summary>
    internal ImmutableArray<StoredFile> Stored { get; private init; } = [];

    /// <summary>Reads a deck from its text. It touches no file, so GF can only take up what WG has stored in the same text.</summary>
    /// <param name="text">The cards, one on a line.</param>
    /// <param name="options">What to change in it, or null for nothing.</param>
    /// <exception cref="InputException">The deck is refused; <see cref="InputException.Line"/> says where.</exception>
    public static Deck Parse(string text, DeckOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        DeckText.RequireSize(text.Length);
        var plan = new DeckPlan(options ?? new());
        ImmutableArray<StoredFile> stored = plan.Read(text);
        var deck = new Deck(WithCliffs(plan.Runs), [.. plan.Structures], plan.ReferenceImpedance, Summarised(plan.Warnings)) { Stored = stored };
        return deck.Refined(plan.Options.Tolerance, plan.Options.TrueCurves);
    }

    /// <summary>Reads a deck in UTF-8, UTF-16, UTF-32 or Windows-1252 from a stream, which stays open. It touches no file.</summary>
    /// <param name="stream">The deck's bytes.</param>
    /// <param name="options">What to change in it, or null for nothing.</param>
    /// <exception cref="InputException">The deck is refused.</exception>
    public static Deck Load(Stream stream, DeckOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return Parse(DeckText.Read(stream), options);
    }

    /// <summary>Reads a deck in UTF-8, UTF-16, UTF-32 or Windows-1252 from a file. Its GF cards read beside it, and its WG cards write there now.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">What to change in it, or null for nothing.</param>
    /// <exception cref="InputException">The deck is refused.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static Deck Load(string path, DeckOptions? options = null)
    {
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        return Load(stream, (options ?? new()) with { Folder = DiskFolder.Beside(path, Replacement.Write) });
    }

    /// <summary>Writes a model as a deck whose only run has an equal model, frequency and kernel.</summary>
    /// <param name="antenna">The model.</param>
    /// <param name="frequency">The frequency.</param>
    /// <param name="method">Gives the EK and KH cards, or null for neither. No card names a formulation, a refinement or a tolerance.</param>
    /// <exception cref="InputException">The model is unsound, or has something that no card can say.</exception>
    public static string Write(Antenna antenna, Frequency frequency, Method? method = null) =>
        DeckWriter.Write(Of([DeckRun.Of(antenna, method ?? Method.Default).At(frequency)]));

    private Deck Refined(double? tolerance, bool trueCurves) => tolerance is null && !trueCurves ? this : new(
        ImmutableArray.CreateRange(Runs, run => run.With(
            (run.Method with { Tolerance = tolerance, TrueCurves = trueCurves }).Settled with { OwnPortsOnly = false }, run.Cliff)),
        Structures, ReferenceImpedance, Warnings)
    { Stored = Stored };

    /// <summary>
    /// Only an RP card says what shape a second medium has. A run without such a card, as 4nec2 puts before a sweep, takes the first
    /// that the deck gives for the same medium.
    /// </summary>
    private static ImmutableArray<DeckRun> WithCliffs(List<DeckRun> runs)
    {
        if (!runs.Exists(run => run.Antenna.Ground.SecondMedium is not null))
        {
            return [.. runs];
        }

        ILookup<SecondMedium?, Cliff> shapes = runs.Where(run => Own(run) != Cliff.None).ToLookup(run => run.Antenna.Ground.SecondMedium, Own);
        return [.. runs.Select(run => run.With(run.Method, Own(run) != Cliff.None ? Own(run) : shapes[run.Antenna.Ground.SecondMedium].FirstOrDefault()))];

        static Cliff Own(DeckRun run) => run.Antenna.Ground.SecondMedium is null
            ? Cliff.None
            : run.Patterns.Select(pattern => pattern.Cliff).FirstOrDefault(cliff => cliff != Cliff.None);
    }

    /// <summary>In the order of their lines, and at most a few of each kind, so that a generated deck does not bury the others.</summary>
    internal static ImmutableArray<Warning> Summarised(List<Warning> warnings)
    {
        const int Shown = 5;
        if (warnings.Count == 0)
        {
            return [];
        }

        var kept = new List<Warning>();
        foreach (IGrouping<string, Warning> kind in warnings.Distinct().GroupBy(warning => warning.Code))
        {
            kept.AddRange(kind.Take(Shown));
            if (kind.Count() > Shown)
            {
                kept[^1] = Warning.Of(kind.Key, $"{kept[^1].Message} (and {kind.Count() - Shown} more like it)", kept[^1].Line);
            }
        }

        return [.. kept.OrderBy(warning => warning.Line)];
    }
}
