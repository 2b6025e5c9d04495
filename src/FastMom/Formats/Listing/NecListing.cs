using FastMom.Formats.Reading;

namespace FastMom.Formats.Listing;

/// <summary>NEC-2's listing: each card is echoed, followed by what it caused.</summary>
/// <param name="stream">Receives all that follows the <see cref="WriteHeading">heading</see>.</param>
/// <param name="deck">The deck.</param>
/// <param name="layout">How it is printed.</param>
internal sealed class NecListing(Stream stream, Deck deck, ListingLayout layout) : IRunWriter
{
    /// <summary>A note is broken into lines of a comment card's length.</summary>
    private const int NoteWidth = 76;

    private readonly ListingText text = new(stream);
    private readonly HashSet<int> lastRuns = LastRunsOf(deck);

    // The tables that follow several runs: the received current over directions, and the last source over a sweep.
    private readonly List<(PlaneWave From, double Amperes)> directions = [];
    private readonly List<(double Megahertz, PortResult Source)> sweep = [];

    private int structureIndex = -1;
    private int cardsEchoed;
    private int frequenciesOfCard;

    /// <summary>What parts the next card from the results above it.</summary>
    private Form gap = Form.None;
    private double milliseconds;

    private Structure Structure => deck.Structures[structureIndex];

    /// <summary>All up to the first structure's last comment. It is apart because its notes are known only after the last run.</summary>
    public static void WriteHeading(Stream stream, Deck deck, ListingLayout layout, IEnumerable<string> notes)
    {
        var text = new ListingText(stream);
        text.Print(layout.Opening);
        WriteComments(text, layout, deck.Structures[0]);
        foreach (string line in notes.SelectMany(note => LinesOf(layout.FreeText(note))))
        {
            text.Print(layout.Comment, line);
        }

        text.Close();
    }

    /// <summary>What takes the listing's place where a deck is not solved.</summary>
    public static void WriteError(Stream stream, ListingLayout layout, string message)
    {
        var text = new ListingText(stream);
        text.Print(layout.Error, layout.FreeText(DeckText.Printable(message)));
        text.Close();
    }

    public void Add(RunResult result) => Prepare(result)();

    public Action Prepare(RunResult result)
    {
        long coupled = result.Run.CoupledSegments.Length;
        if (result.Run.Size + (coupled * coupled) > ListingText.LongTable)
        {
            return () => Add(result, () => WriteTables(text, result));
        }

        var draft = new ListingText();
        WriteTables(draft, result);
        return () => Add(result, () => text.Append(draft));
    }

    public void End()
    {
        ListStoredOnly();
        text.Print(layout.RunTime, milliseconds, milliseconds / 1000);
        text.Close();
    }

    /// <summary>The number of each structure's last run.</summary>
    private static HashSet<int> LastRunsOf(Deck deck)
    {
        var numbers = new HashSet<int>();
        int runs = 0;
        foreach (Structure structure in deck.Structures)
        {
            runs += structure.RunCount;
            numbers.Add(runs);
        }

        return numbers;
    }

    private static void WriteComments(ListingText text, ListingLayout layout, Structure structure)
    {
        text.Print(layout.Banner);
        foreach (string comment in structure.Comments.DefaultIfEmpty(""))
        {
            text.Print(layout.Comment, layout.FreeText(comment));
        }
    }

    /// <summary>Breaks at blanks. Every line starts with one, as a comment card's text does, and those after the first with three.</summary>
    private static IEnumerable<string> LinesOf(string note)
    {
        string line = "";
        foreach (string word in DeckText.Printable(note).Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.Length > 0 && line.Length + 1 + word.Length > NoteWidth)
            {
                yield return line;
                line = "  ";
            }

            line += " " + word;
        }

        yield return line;
    }

    private void Add(RunResult result, Action writeTables)
    {
        if (result.Number == 1 || lastRuns.Contains(result.Number - 1))
        {
            ListStoredOnly();
            StartStructure(result.Solution.Mesh);
        }

        DeckRun? next = NextOfStructure(result);
        int card = result.Run.Setting.PrintedAt;
        while (cardsEchoed <= card)
        {
            EchoCard();
        }

        writeTables();
        frequenciesOfCard += result.Run.Change == Change.Frequency ? 1 : 0;
        bool hasImpedances = WriteSeries(result, next?.Change ?? Change.Frequency, isLastOfCard: next?.Setting.PrintedAt != card);
        gap = frequenciesOfCard > 1 && !hasImpedances ? layout.AfterSweep : layout.AfterResults;
        milliseconds += result.Solution.Cost.Time.TotalMilliseconds;

        // Cards that start no run may ask this one for more fields.
        while (cardsEchoed < (next?.Setting.PrintedAt ?? Structure.Cards.Length))
        {
            EchoCard();
            gap = new FieldListing(text, layout, result).Write(cardsEchoed - 1) ? layout.AfterResults : Form.None;
        }
    }

    private void StartStructure(Mesh mesh)
    {
        if (++structureIndex > 0)
        {
            WriteComments(text, layout, Structure);
        }

        new GeometryListing(text, layout, Structure, mesh).Write();
        cardsEchoed = 0;
        gap = layout.AfterResults;
    }

    /// <summary>The structures that come next and have no run.</summary>
    private void ListStoredOnly()
    {
        while (deck.Structures.ElementAtOrDefault(structureIndex + 1) is { RunCount: 0 } next)
        {
            StartStructure(new(next.Geometry.Wires, endsAreGrounded: next.GroundFlag > 0));
            while (cardsEchoed < next.Cards.Length)
            {
                EchoCard();
            }
        }
    }

    private DeckRun? NextOfStructure(RunResult result) => lastRuns.Contains(result.Number) ? null : deck.Runs[result.Number];

    /// <summary>The tables that need no other run.</summary>
    private void WriteTables(ListingText target, RunResult result)
    {
        new ModelListing(target, layout, result).Write();
        var currents = new CurrentListing(target, layout, result);
        if (result.Run.Change > Change.Fields)
        {
            currents.Write();
        }

        // NEC-2 gathers couplings from one excitation after another, and prints them after the last.
        if (NextOfStructure(result) is not { Change: < Change.Matrix })
        {
            currents.WriteCoupling();
        }

        new FieldListing(target, layout, result).Write(result.Run.Setting.PrintedAt);
    }

    /// <summary>Returns whether it wrote the impedances of a sweep.</summary>
    private bool WriteSeries(RunResult result, Change after, bool isLastOfCard)
    {
        var currents = new CurrentListing(text, layout, result);
        currents.AddToReceivingPattern(directions, isLast: after != Change.Direction);
        bool written = currents.AddToImpedances(sweep, isLastOfCard);
        if (isLastOfCard)
        {
            sweep.Clear();
        }

        return written;
    }

    private void EchoCard()
    {
        text.Print(gap);
        (gap, frequenciesOfCard) = (Form.None, 0);
        Card card = Structure.Cards[cardsEchoed++];
        Card shown = card.IsImplied && layout.RepeatsLastFields && cardsEchoed > 1 ? Structure.Cards[cardsEchoed - 2] : card;
        Span<double> values = stackalloc double[11];
        values[0] = cardsEchoed;
        for (int field = 0; field < 10; field++)
        {
            values[field + 1] = shown.ValueOrZero(field);
        }

        text.Print(layout.Card, card.Name, values);
        if (card.Name == "WG" && deck.Stored.FirstOrDefault(file => file.Line == card.Line) is { } stored)
        {
            text.Print(layout.Stored, layout.FreeText(stored.Name), stored.Segments, stored.Frequency.Megahertz);
        }
    }
}
