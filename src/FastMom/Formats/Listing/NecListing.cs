using FastMom.Formats.Reading;

namespace FastMom.Formats.Listing;

/// <summary>The listing of nec2c, with its tables, titles and columns: each card is echoed, followed by what it caused.</summary>
/// <param name="stream">Receives the text, in UTF-8.</param>
/// <param name="deck">The deck.</param>
internal sealed class NecListing(Stream stream, Deck deck) : IRunWriter
{
    private readonly ListingText text = new(stream);
    private readonly HashSet<int> lastRuns = LastRunsOf(deck);

    // The tables that follow several runs: the received current over directions, and the last source over a sweep.
    private readonly List<(PlaneWave From, double Amperes)> directions = [];
    private readonly List<(double Megahertz, PortResult Source)> sweep = [];

    private int structureIndex = -1;
    private int cardsEchoed;
    private bool lastCardPrinted;
    private double milliseconds;

    private Structure Structure => deck.Structures[structureIndex];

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

    public void End() => text.End().At(2, "TOTAL RUN TIME:").Integer(milliseconds, 0).Text(" msec").End().Flush();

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

    private static void WriteHeading(ListingText text, Structure structure, bool isFirst)
    {
        if (isFirst)
        {
            text.End();
        }

        text.Title(31, new string('_', 42))
            .Line(30, "|                                          |")
            .Line(30, "|  NUMERICAL ELECTROMAGNETICS CODE format  |")
            .Line(30, "|            Solved by FastMom             |")
            .Line(30, "|__________________________________________|")
            .End().Title(31, "---------------- COMMENTS ----------------");
        foreach (string comment in structure.Comments.DefaultIfEmpty(""))
        {
            text.Line(30, comment);
        }
    }

    private void Add(RunResult result, Action writeTables)
    {
        if (result.Number == 1 || lastRuns.Contains(result.Number - 1))
        {
            structureIndex++;
            WriteHeading(text, Structure, structureIndex == 0);
            new GeometryListing(text, Structure, result.Solution.Mesh).Write();
            cardsEchoed = 0;
            lastCardPrinted = true;
        }

        DeckRun? next = NextOfStructure(result);
        int card = result.Run.Setting.PrintedAt;
        while (cardsEchoed <= card)
        {
            EchoCard();
        }

        writeTables();
        WriteSeries(result, next?.Change ?? Change.Frequency, isLastOfCard: next?.Setting.PrintedAt != card);
        lastCardPrinted = true;
        milliseconds += result.Solution.Cost.Time.TotalMilliseconds;

        // Cards that start no run may ask this one for more fields.
        while (cardsEchoed < (next?.Setting.PrintedAt ?? Structure.Cards.Length))
        {
            EchoCard();
            lastCardPrinted = new FieldListing(text, result).Write(cardsEchoed - 1);
        }
    }

    private DeckRun? NextOfStructure(RunResult result) => lastRuns.Contains(result.Number) ? null : deck.Runs[result.Number];

    /// <summary>The tables that need no other run.</summary>
    private void WriteTables(ListingText target, RunResult result)
    {
        new ModelListing(target, result).Write();
        var currents = new CurrentListing(target, result);
        if (result.Run.Change > Change.Fields)
        {
            currents.Write();
        }

        // NEC-2 gathers couplings from one excitation after another, and prints them after the last.
        if (NextOfStructure(result) is not { Change: < Change.Matrix })
        {
            currents.WriteCoupling();
        }

        new FieldListing(target, result).Write(result.Run.Setting.PrintedAt);
    }

    private void WriteSeries(RunResult result, Change after, bool isLastOfCard)
    {
        var currents = new CurrentListing(text, result);
        currents.AddToReceivingPattern(directions, isLast: after != Change.Direction);
        currents.AddToImpedances(sweep, isLastOfCard);
        if (isLastOfCard)
        {
            sweep.Clear();
        }
    }

    private void EchoCard()
    {
        if (lastCardPrinted)
        {
            text.End().End().End();
        }

        lastCardPrinted = false;
        Card card = Structure.Cards[cardsEchoed++];
        text.At(2, "DATA CARD No:").Integer(cardsEchoed, 4).At(1, card.Name);
        for (int field = 0; field < 10; field++)
        {
            double value = card.ValueOrZero(field);
            _ = field < 4 ? text.Integer(value, field == 0 ? 4 : 6) : text.Scientific(value, 13, 5);
        }

        text.End();
    }
}
