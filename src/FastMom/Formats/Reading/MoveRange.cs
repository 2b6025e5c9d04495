namespace FastMom.Formats.Reading;

/// <summary>The segments, counted over all but a stored structure, that NEC-4's GM names by tag, segment, tag and segment.</summary>
internal readonly record struct MoveRange(int First, int Last)
{
    private const int FirstTag = 8;
    private const int LastTag = 10;

    /// <summary>The card's range, or null where it has NEC-2's one tag. A blank start or end is that of its tag.</summary>
    public static MoveRange? Of(Card written, WireList wires, List<Warning> warnings)
    {
        Field[] added = [.. written.Fields.Skip(FirstTag + 1)];
        if (Array.Exists(added, field => field.Fault is not null))
        {
            if (added is [{ Value: not 0 }, ..] or [_, { Fault: null }, { Fault: null }])
            {
                warnings.Add(written.Warn(
                    "extra-field", $"has numbers and words after its tag, which are ignored; for a range give segment, tag and segment"));
            }

            return null;
        }

        if (Array.TrueForAll(added, field => field.Value == 0 && !field.IsPercent))
        {
            return null;
        }

        var index = new SegmentIndex([.. wires.Stored?.Wires ?? [], .. wires]);
        Card card = PercentPositions.Resolve(written, index, warnings);
        int first = index.Find(card, FirstTag, blank: 1);
        int last = index.Find(card, LastTag, blank: index.CountOf(card.Integer(LastTag)));
        if (last <= wires.StoredSegments)
        {
            throw card.Refuse($"names only stored segments, which cannot be moved or copied; do that above their WG card");
        }

        return first <= last
            ? new(first - wires.StoredSegments, last - wires.StoredSegments)
            : throw card.Refuse($"runs from segment {first} of the whole structure back to {last}; give the earlier end first");
    }

    /// <summary>The wires, cut at both ends of the range, and whether each piece lies in it.</summary>
    public IEnumerable<(Wire Piece, bool IsInside)> Cut(IEnumerable<Wire> wires)
    {
        int before = 0;
        foreach (Wire wire in wires)
        {
            int from = Math.Clamp(First - 1 - before, 0, wire.Segments);
            int to = Math.Clamp(Last - before, 0, wire.Segments);
            if (from > 0)
            {
                yield return (Piece(wire, 0, from), false);
            }

            if (to > from)
            {
                yield return (Piece(wire, from, to), true);
            }

            if (to < wire.Segments)
            {
                yield return (Piece(wire, to, wire.Segments), false);
            }

            before += wire.Segments;
        }
    }

    /// <summary>A taper is geometric in length and radius, so any run of its segments is a taper too.</summary>
    private static Wire Piece(Wire wire, int from, int to)
    {
        if (to - from == wire.Segments)
        {
            return wire;
        }

        ImmutableArray<Segment> segments = new Mesh([wire], endsAreGrounded: false).Segments;
        (Segment first, Segment last) = (segments[from], segments[to - 1]);
        return wire with
        {
            Start = first.Start,
            End = last.End,
            Segments = to - from,
            Radius = first.Radius,
            EndRadius = last.Radius == first.Radius ? null : last.Radius,
        };
    }
}
