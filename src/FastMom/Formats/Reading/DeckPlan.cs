using FastMom.Formats.Stored;

namespace FastMom.Formats.Reading;

/// <summary>Sorts the cards of a deck into structures, and gathers their runs within the deck's limits.</summary>
internal sealed class DeckPlan(DeckOptions options)
{
    private int segments;
    private double parts;
    private double points;

    public DeckOptions Options => options;

    public List<Warning> Warnings { get; } = [];

    public List<DeckRun> Runs { get; } = [];

    public List<Structure> Structures { get; } = [];

    public StoredCards Stores => field ??= new(options.Folder, Warnings);

    public double? ReferenceImpedance { get; set; }

    /// <summary>Whether a structure without a source gets runs all the same, for looking at and not for solving.</summary>
    public bool NeedsNoSource { get; init; }

    /// <summary>The wires of the structure whose control cards are being read, or null.</summary>
    public Antenna? Unfinished { get; private set; }

    /// <summary>Returns the files that the deck has stored.</summary>
    public ImmutableArray<StoredFile> Read(string text)
    {
        List<Card> cards = CardReader.Read(text, options.Symbols, Warnings);
        if (cards is not [.., { Name: "EN" }])
        {
            cards.Add(new("EN", cards.Count > 0 ? cards[^1].Line : 1, []) { IsImplied = true });
        }

        for (int first = 0, last = 0; last < cards.Count; last++)
        {
            // An NX card with nothing but comments after it ends the deck.
            if (cards[last].Name is "NX" or "EN"
                && (first == 0 || cards.FindIndex(first, last - first, card => card.Kind != CardKind.Comment) >= 0))
            {
                AddStructure(cards[first..(last + 1)]);
                first = last + 1;
            }
        }

        return Stores.Finish(hasRuns: Runs.Count > 0);
    }

    public void Reserve(Card card, double runs, long partsEach, long pointsEach)
    {
        (parts, points) = (parts + (runs * partsEach), points + (runs * pointsEach));
        string? limit = Runs.Count + runs > DeckLimits.Runs ? $"{DeckLimits.Runs} runs"
            : parts > DeckLimits.RunParts ? $"{DeckLimits.RunParts} for its runs times their segments"
            : points > DeckLimits.Points ? $"{DeckLimits.Points} directions and points over all runs"
            : null;
        if (limit is not null)
        {
            throw card.Refuse($"takes the deck past the limit of {limit}; use fewer frequencies or angles, or split the deck");
        }
    }

    public void AddToRun(Index run, Card card, FieldRequest request)
    {
        Reserve(card, 1, Runs[run].Requests.Length, request.PointCount);
        Runs[run] = Runs[run].With(request);
    }

    private void AddStructure(List<Card> cards)
    {
        (List<string> comments, List<Card> shapes, List<Card> controls) = ([], [], []);
        Card? end = null;
        bool executed = false;
        var dialect = new Dialect(options.Dialect, cards, Warnings);
        foreach (Card card in cards)
        {
            if (card.Kind == CardKind.Comment)
            {
                comments.Add(card.Comment);
            }
            else if (card.Name == "GP")
            {
                Warnings.Add(card.Warn("card-ignored", $"asks to hide the table of segments, which the listing always has; remove it"));
            }
            else if (card.Kind == CardKind.Control)
            {
                controls.Add(card);
                executed |= card.Executes && shapes.Count > 0;
            }
            else if (end is not null || (executed && card.Name != "GE"))
            {
                throw card.Refuse(
                    $"comes after the end of the geometry; move it above the first GE card, or start a new structure with NX");
            }
            else if (card.Name == "GE")
            {
                end = card;
            }
            else
            {
                shapes.Add(dialect.Marked(card));
            }
        }

        // What follows GE's first field is a remark, or NEC-4's choice of which faults in the geometry stop it.
        int flag = Math.Sign(end?.ValueOrZero(0) ?? 0), before = Runs.Count;
        StoredPart? stored = shapes is [{ Name: "GF" } reading, ..] ? new(reading, Stores.Read(reading), Warnings) : null;
        var builder = new GeometryBuilder(DeckLimits.Segments - segments, options.TagRanges, Warnings);
        Geometry geometry = builder.Build(shapes, overGround: flag != 0, stored);
        if (geometry.Wires.IsEmpty)
        {
            throw shapes.Find(card => card.MakesWire) is Card empty
                ? empty.Refuse($"has 0 segments, and the deck has no wire with any; give 1 or more")
                : InputException.Of($"the deck has no wires; add a GW card", (end ?? cards[^1]).Line);
        }

        segments += builder.SegmentCount;

        // 4nec2 makes a current source from a wire that it adds, and that ends NEC-2's symmetry.
        int cell = controls.Exists(card => card.Name == "EX" && card.ValueOrZero(0) == 6) ? 0 : geometry.Symmetry.CellSegments;
        bool? connects = stored is not null ? stored.ConnectsToGround(end, geometry.Wires) : end is null ? null : flag > 0;
        var structure = new Antenna { Wires = geometry.Wires, ConnectsToGround = connects };
        Unfinished = structure;
        dialect.See(geometry.Wires, flag);
        ImmutableArray<Card> ordered = new RunPlanner(structure, stored, cell, dialect, this).Plan(WithLateSettingsFirst(controls));
        bool hasGround = controls.Exists(card => card.Name == "GN") || stored?.Structure.Antenna.Ground.Kind > GroundKind.FreeSpace;
        if (flag != 0 && !hasGround)
        {
            Warnings.Add(
                end!.Warn("ground-card-no-effect", $"{flag} does not make a ground, so the antenna is in free space; add a GN card"));
        }

        Structures.Add(new([.. comments], geometry, flag, ordered, Runs.Count - before));
        Unfinished = null;
    }

    /// <summary>
    /// xnec2c saves cards in any order, and NEC-2 ignores those after the last that executes. Where they hold the only frequency,
    /// ground or source they were plainly meant for the runs above, and are moved there. Any others get a run of their own.
    /// </summary>
    private ImmutableArray<Card> WithLateSettingsFirst(List<Card> cards)
    {
        (int first, int last) = (cards.FindIndex(card => card.Executes), cards.FindLastIndex(card => card.Executes));
        if (first < 0)
        {
            return [.. cards];
        }

        HashSet<string> earlier = [.. cards[..last].Select(card => card.Name == "TL" ? "NT" : card.Name)];
        List<Card> late = cards[(last + 1)..^1].FindAll(card => card.Name is not ("Z0" or "ZO" or "PL" or "MP" or "PS") && !card.IsBlankRange);
        if (!late.Exists(card => card.Name is "FR" or "GN" or "GD" or "EX")
            || late.Exists(card => earlier.Contains(card.Name == "TL" ? "NT" : card.Name)))
        {
            return [.. cards];
        }

        Warnings.Add(late[0].Warn(
            "late-card",
            $"comes after the last card that executes, where NEC-2 ignores it; it is taken to stand above line {cards[first].Line}"));
        return [.. cards[..first], .. cards[(last + 1)..^1], .. cards[first..(last + 1)], cards[^1]];
    }
}
