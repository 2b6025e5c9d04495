namespace FastMom.Formats.Reading;

/// <summary>Decides for one structure which of its cards are in NEC-4's form.</summary>
/// <param name="asked">The user's choice.</param>
/// <param name="cards">All its cards.</param>
/// <param name="warnings">Receives a warning where a reading is a guess.</param>
internal sealed class Dialect(DeckDialect asked, List<Card> cards, List<Warning> warnings)
{
    public const string Code = "dialect";
    public const string EznecSignature = "Written by EZNEC";

    private readonly DeckDialect declared = Declared(asked, cards);
    private bool hasNec4Shapes;
    private bool? hasExpressions;

    /// <summary>The card, marked if it is in NEC-4's form. It must see the geometry cards before it is asked about a ground.</summary>
    public Card Marked(Card shape)
    {
        bool isNec4 = shape.Name switch { "CW" => true, "GC" => shape.ValueOrZero(0) != 0, "GH" => IsNec4Helix(shape), _ => false };
        hasNec4Shapes |= isNec4;
        return isNec4 ? shape with { IsNec4 = true } : shape;
    }

    /// <summary>Buried wires under GE −1 are NEC-4's way, which no other reading of GN 3 could solve.</summary>
    public void See(ImmutableArray<Wire> wires, int groundFlag) => hasNec4Shapes |= groundFlag < 0 && wires.Any(wire => wire.ReachesBelowGround);

    /// <summary>What GN 3 means. Arithmetic in a field is 4nec2's, and settles it. IS is no sign, since SimNEC sends it to NEC-2.</summary>
    public GroundKind GroundThree(Card card)
    {
        bool isNec4 = declared == DeckDialect.Nec4 || (declared == DeckDialect.Auto && hasNec4Shapes);
        if (declared == DeckDialect.Auto && (isNec4 || !HasExpressions))
        {
            string sommerfeld = "NEC-4's Sommerfeld ground", perfect = "4nec2's ground that is perfect for the currents";
            Doubt(card, isNec4, isNec4 ? $"3 is read as {sommerfeld}, not as {perfect}" : $"3 is read as {perfect}, not as {sommerfeld}");
        }

        return isNec4 ? GroundKind.Sommerfeld : GroundKind.PerfectForCurrents;
    }

    private bool HasExpressions => hasExpressions ??= cards.Exists(card => Array.Exists(
        card.Fields, part => part is { Fault: null, Text.Length: > 0 } && !Expression.TryNumber(part.Text, out _)));

    /// <summary>EZNEC signs its exports, as in "Written by EZNEC/Pro+ v. 7.0 in NEC-4.2 format."</summary>
    private static DeckDialect Declared(DeckDialect asked, List<Card> cards)
    {
        DeckDialect signed = DeckDialect.Auto;
        foreach (Card card in cards.FindAll(card => card.Comment.Contains(EznecSignature, StringComparison.Ordinal)))
        {
            signed = card.Comment.Contains("in NEC-5 format", StringComparison.Ordinal)
                ? throw card.Refuse($"marks a NEC-5 deck, whose sources, loads and grounds have other meanings; save it in NEC-2 format")
                : card.Comment.Contains("in NEC-4", StringComparison.Ordinal) ? DeckDialect.Nec4
                : signed;
        }

        return asked is < DeckDialect.Auto or > DeckDialect.Nec4 ? throw new InputException("the dialect is of no known kind; use a DeckDialect")
            : asked == DeckDialect.Auto ? signed
            : asked;
    }

    /// <summary>NEC-4 has two helix radii, two wire radii, and then 0 or 1 for the kind of spiral where NEC-2 has the wire's radius.</summary>
    private bool IsNec4Helix(Card card)
    {
        double last = card.ValueOrZero(8);
        if (last != 1 || declared != DeckDialect.Auto)
        {
            return last == 0 || (last == 1 && declared == DeckDialect.Nec4);
        }

        (double first, double second) = (card.ValueOrZero(4), card.ValueOrZero(5));
        double wire = card.ValueOrZero(6) > 0 ? Math.Max(card.ValueOrZero(6), card.ValueOrZero(7)) : double.PositiveInfinity;
        if (wire >= Math.Max(first, second))
        {
            return false;
        }

        // In NEC-2's form this is a cone. One that ends within its own wire, or is elliptical and nearly pointed, is unlikely.
        double narrowest = Math.Min(first, second);
        bool isNec4 = (2 * wire < narrowest && card.ValueOrZero(6) < 1) || (5 * wire < narrowest && first != second);
        Doubt(card, isNec4, isNec4 ? "ends in 1, which is read as NEC-4's Archimedean spiral" : "ends in 1, which is read as NEC-2's wire radius");
        return isNec4;
    }

    private void Doubt(Card card, bool isNec4, string reading)
    {
        (string taken, string other) = isNec4 ? ("nec4", "nec2") : ("nec2", "nec4");
        warnings.Add(card.Warn(Code, $"{reading}; --dialect {taken} confirms that, and --dialect {other} reads it the other way"));
    }
}
