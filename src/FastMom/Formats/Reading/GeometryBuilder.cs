namespace FastMom.Formats.Reading;

/// <summary>Carries out the geometry cards of one structure.</summary>
internal sealed class GeometryBuilder
{
    private readonly WireList wires;
    private readonly CurveCards curves;
    private readonly TransformCards transforms;
    private readonly List<Warning> warnings;

    /// <param name="segmentBudget">How many segments the deck may still have.</param>
    /// <param name="tagRanges">Whether GS and GM may be confined to a range of tags, which NEC-2 does not know.</param>
    /// <param name="warnings">Receives what is doubtful.</param>
    public GeometryBuilder(int segmentBudget, bool tagRanges, List<Warning> warnings)
    {
        this.warnings = warnings;
        wires = new(segmentBudget);
        curves = new(wires, warnings);
        transforms = new(wires, tagRanges, warnings);
    }

    public int SegmentCount => wires.StoredSegments + wires.SegmentCount;

    /// <summary>The wires, the cards that made them, and the symmetry that GR or GX left them with.</summary>
    /// <param name="cards">The geometry cards, without GE.</param>
    /// <param name="overGround">Whether GE announces a ground, which spoils a symmetry that does not keep heights.</param>
    /// <param name="stored">What the first card has read, if that is GF.</param>
    public Geometry Build(List<Card> cards, bool overGround, StoredPart? stored)
    {
        var steps = new List<GeometryStep>();
        if (stored is not null)
        {
            wires.StartAfter(cards[0], stored);
            steps.Add(new(cards[0], null, 1, SegmentCount));
        }

        for (int i = steps.Count; i < cards.Count; i++)
        {
            (Card card, int before) = (cards[i], SegmentCount);
            Card? taper = card.Name == "GW" && i + 1 < cards.Count && cards[i + 1].Name == "GC" ? cards[++i] : null;
            if (taper is not null)
            {
                (card, taper) = TaperCards.WithRatio(card, taper);
            }

            Apply(card, taper);
            steps.Add(new(card, taper, before + 1, SegmentCount));
        }

        Symmetry symmetry = stored is null ? wires.Symmetry : default;
        symmetry = !overGround ? symmetry
            : Math.Abs(symmetry.Flag) > 2 ? default
            : symmetry.Flag == 2 ? symmetry with { CellSegments = 2 * symmetry.CellSegments }
            : symmetry;
        IEnumerable<Wire> built = transforms.RangeActed
            ? wires.Select(wire => wire with { Origin = wire.Origin with { WasMisread = true } })
            : wires;
        return new([.. stored?.Wires ?? [], .. built], [.. steps], symmetry);
    }

    private static void RequireValues(Card card, int fields)
    {
        _ = card.Integer(0);
        for (int field = 1; field < fields; field++)
        {
            _ = card.Real(field);
        }
    }

    private void Apply(Card card, Card? taper)
    {
        if (card.Name is "GM" or "GR" or "GX" or "GS" && wires.Count == 0)
        {
            string which = wires.Stored is null ? "wires" : "new wires";
            warnings.Add(card.Warn("card-ignored", $"acts on the {which} above it, and there are none; move it below them"));
            return;
        }

        if (card.MakesWire && card.Integer(1) == 0)
        {
            PassOver(card, taper);
            return;
        }

        switch (card.Name)
        {
            case "GW": AddWire(card, taper); break;
            case "GA": curves.AddArc(card); break;
            case "GH" when card.IsNec4: curves.AddSpiral(card); break;
            case "CW": curves.AddCatenary(card); break;
            case "GH": curves.AddHelix(card); break;
            case "GM": transforms.Move(card); break;
            case "GR": transforms.Revolve(card); break;
            case "GX": transforms.Reflect(card); break;
            case "GS": transforms.Scale(card); break;
            case "GF": throw card.Refuse($"must be the first geometry card, and a structure has only one; move it above the wires");
            default: throw card.Refuse($"must come straight after the GW card that it tapers; move it there");
        }
    }

    /// <summary>Decks switch a wire off by giving it no segments. Where a field is missing, the 0 is likely a coordinate.</summary>
    private void PassOver(Card card, Card? taper)
    {
        int radiusField = card.Name == "GA" ? 5 : 8;
        if (taper is null && card.Fields.Length <= radiusField)
        {
            throw card.Refuse($"has 0 segments and no radius in field {radiusField + 1}; check that no field is missing");
        }

        // The listing echoes the fields, so one without a value is refused here.
        RequireValues(card, radiusField + 1);
        if (taper is not null)
        {
            RequireValues(taper, 5);
        }

        wires.Reserve(card, 0);
        warnings.Add(card.Warn("card-ignored", $"has 0 segments, so as in NEC-2 it makes no wire; give 1 or more, or remove it"));
    }

    private void AddWire(Card card, Card? taper)
    {
        var wire = new Wire(
            card.PointAt(2), card.PointAt(5), card.Real(8), wires.ReserveSegments(card))
        { Tag = card.Integer(0), Origin = card.Origin };
        if (taper is null)
        {
            wires.Add(wire.Radius == 0
                ? throw card.Refuse($"has no radius; give tag, segments, both ends and the radius (9 fields), or add a GC card")
                : WireList.Checked(card, wire with { Radius = card.WireRadius(8) }));
            return;
        }

        if (wire.Radius != 0)
        {
            throw taper.Refuse($"follows a wire that has a radius already; set the radius on the GW card to 0");
        }

        double ratio = taper.Real(2);
        if (ratio <= 0 || Math.Abs(Math.Log10(ratio)) * (wire.Segments - 1) > 12)
        {
            throw taper.Refuse($"has a length ratio of {ratio}, which leaves some segment without length; give one nearer to 1");
        }

        (double first, double last) = (taper.WireRadius(3), taper.WireRadius(4));
        wires.Add(WireList.Checked(card, wire with { LengthRatio = ratio, Radius = first, EndRadius = last == first ? null : last }));
    }
}
