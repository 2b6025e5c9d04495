namespace FastMom.Formats.Reading;

/// <summary>A geometry card, with its GC card if it has one, and the segments that it added.</summary>
internal sealed record GeometryStep(Card Card, Card? Taper, int FirstSegment, int LastSegment);

/// <summary>
/// The symmetry that the cards declare: −1 is rotation, 2 reflection along z, and 1 other reflections. A tilt triples the flag.
/// </summary>
internal readonly record struct Symmetry(int CellSegments, int Flag);

internal sealed record Geometry(ImmutableArray<Wire> Wires, ImmutableArray<GeometryStep> Steps, Symmetry Symmetry);

/// <summary>One structure of a deck, from its comments to its NX or EN card: what the listing echoes.</summary>
/// <param name="Comments">The text of its comment cards.</param>
/// <param name="Geometry">Its wires.</param>
/// <param name="GroundFlag">The first field of its GE card.</param>
/// <param name="Cards">Its control cards, in the order in which they act.</param>
/// <param name="RunCount">How many of the deck's runs are its own. One that is only stored has none.</param>
internal sealed record Structure(
    ImmutableArray<string> Comments, Geometry Geometry, int GroundFlag, ImmutableArray<Card> Cards, int RunCount)
{
    /// <summary>Whether an FR card or a stored structure gives it one.</summary>
    public bool HasFrequency => Cards.Any(card => card.Name == "FR") || Geometry.Steps[0].Card.Name == "GF";
}
