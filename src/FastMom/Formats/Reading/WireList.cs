namespace FastMom.Formats.Reading;

/// <summary>The wires that the geometry cards have made so far, without those of a stored structure.</summary>
/// <param name="segmentBudget">How many segments the deck may still have.</param>
internal sealed class WireList(int segmentBudget) : List<Wire>
{
    /// <summary>What GF has put before them, which no card moves or copies; or null.</summary>
    public StoredPart? Stored { get; private set; }

    public int StoredSegments => Stored?.Segments ?? 0;

    public int SegmentCount { get; private set; }

    public Symmetry Symmetry { get; set; }

    public static Wire Checked(Card card, Wire wire)
    {
        double length = (wire.End - wire.Start).Length;
        return !double.IsFinite(length + wire.Start.Length + wire.Radius + (wire.EndRadius ?? 0)) || wire.Radius == 0
            || wire.EndRadius == 0
            ? throw card.Refuse($"gives a wire whose size is out of the range of numbers; check its values")
            : length > 0 ? wire : throw card.Refuse($"gives a wire of zero length; move one of its ends");
    }

    public void StartAfter(Card card, StoredPart stored) => Stored = stored.Segments <= segmentBudget
        ? stored
        : throw card.Refuse($"adds {stored.Segments} segments, which passes the limit of {DeckLimits.Segments} for a deck; use fewer");

    /// <summary>Counts segments before they are made. As in NEC-2, any card that adds wires ends the symmetry.</summary>
    public void Reserve(Card card, long segments)
    {
        SegmentCount += StoredSegments + SegmentCount + segments <= segmentBudget
            ? (int)segments
            : throw card.Refuse($"adds {segments} segments, which passes the limit of {DeckLimits.Segments} for a deck; use fewer");
        Symmetry = default;
    }

    /// <summary>Counts the segments of a card that makes a wire, and gives their number.</summary>
    public int ReserveSegments(Card card)
    {
        int count = card.Integer(1);
        Reserve(card, count >= 0 ? count : throw card.Refuse($"has {count} segments; give 1 or more"));
        return count;
    }
}
