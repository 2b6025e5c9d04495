namespace FastMom.Formats.Reading;

/// <summary>Replaces 4nec2's positions in percent by segments, so that the model and the listing's echo name the same ones.</summary>
internal static class PercentPositions
{
    /// <summary>The share of a segment within which a position is on its end, so that 33.3% counts as a third.</summary>
    private const double OnBoundary = 0.01;

    /// <summary>
    /// A percentage names the segment that holds that share of the tag's length; on a boundary, the one before it. One that names
    /// no segment stays, to be refused where the field is used.
    /// </summary>
    public static Card Resolve(Card card, SegmentIndex index, List<Warning> warnings)
    {
        if (!Array.Exists(card.Fields, field => field.IsPercent))
        {
            return card;
        }

        Field[] fields = [.. card.Fields];
        foreach ((int tagField, int field) in PositionFields(card))
        {
            int tag = (int)Math.Round(card.ValueOrZero(tagField));
            int count = index.CountOf(tag);
            if (count == 0 || !card.IsPercent(field) || fields[field] is not { Fault: null, Value: >= 0 and <= 100 and double percent })
            {
                continue;
            }

            double segments = index.SegmentsIn(tag, percent / 100 * (1 - 1e-12));
            int position = Math.Clamp((int)Math.Ceiling(segments), 1, count);
            fields[field] = new(FormattableString.Invariant($"{position}"), position);

            int before = (int)Math.Round(segments);
            if (Math.Abs(segments - before) < OnBoundary && before > 0 && before < count && ChoiceMatters(card, field))
            {
                string mend = "name the segment, or change their number so that one is centred there";
                warnings.Add(card.Warn(
                    "percent-boundary",
                    $"at {percent}% of tag {tag} lies between segments {before} and {before + 1}, and is put on {position}; {mend}"));
            }
        }

        return card with { Fields = fields };
    }

    private static (int Tag, int Position)[] PositionFields(Card card) => card.Name switch
    {
        "EX" when card.ValueOrZero(0) is 0 or 5 or 6 => [(1, 2)],
        "LD" or "IS" or "PT" or "PQ" => [(1, 2), (1, 3)],
        "TL" or "NT" or "CP" => [(0, 1), (2, 3)],
        "GM" => [(8, 9), (10, 11)],
        _ => [],
    };

    /// <summary>A range that ends on a boundary ends exactly there, and no result depends on what is printed.</summary>
    private static bool ChoiceMatters(Card card, int field) => (card.Name, field) is not (("LD" or "IS", 3) or ("GM", 11) or ("PT" or "PQ", _));
}
