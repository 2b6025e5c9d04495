using FastMom.Formats.Stored;

namespace FastMom.Formats.Reading;

/// <summary>The part of a structure that a GF card brings, and the rules by which the deck's own cards add to it.</summary>
/// <param name="card">The GF card.</param>
/// <param name="structure">What it has read.</param>
/// <param name="warnings">Receives what is doubtful.</param>
internal sealed class StoredPart(Card card, StoredStructure structure, List<Warning> warnings)
{
    public StoredStructure Structure => structure;

    public ImmutableArray<Wire> Wires => structure.Antenna.Wires;

    public int Segments { get; } = (int)structure.Antenna.SegmentCount;

    /// <summary>Its loads as the cards that would give them, by the numbers of their segments.</summary>
    public ImmutableArray<LoadCard> Loads { get; } = ImmutableArray.CreateRange(structure.Antenna.Loads, load => new LoadCard(
        card with { Fields = [new("", LoadValues.Of(load).Type), new("", 0), new("", load.FirstSegment), new("", load.LastSegment)] },
        load,
        [(load.FirstSegment, load.LastSegment)]));

    /// <summary>A model has one rule for ends on the ground. It is that of the part which has such ends.</summary>
    /// <param name="end">The deck's own GE card, or null.</param>
    /// <param name="all">The stored wires, and then the new ones.</param>
    public bool? ConnectsToGround(Card? end, ImmutableArray<Wire> all)
    {
        bool? own = end is null ? null : end.ValueOrZero(0) > 0;
        if (own is null || own == structure.Antenna.EndsAreGrounded || !Wires.Any(EndsOnGround))
        {
            return own ?? structure.Antenna.ConnectsToGround;
        }

        if (!all.Skip(Wires.Length).Any(EndsOnGround))
        {
            return structure.Antenna.ConnectsToGround;
        }

        // Among buried wires no end connects to the ground itself, whatever GE says.
        if (!all.Any(wire => wire.ReachesBelowGround))
        {
            warnings.Add(end!.Warn(
                "stored-differs", $"differs from the stored structure's, and decides for its ends on the ground too; give both decks the same"));
        }

        return own;
    }

    /// <summary>
    /// As in NEC-2, a card that loads everything or a whole tag means the new segments, so that the same LD 5 in both decks loads
    /// each wire once. One that names stored segments alone adds to their loads.
    /// </summary>
    public List<(int First, int Last)> Confined(Card loading, Load load, List<(int First, int Last)> ranges)
    {
        if (loading.Integer(2) != 0 || (loading.Integer(1) == 0 && loading.Integer(3) != 0) || ranges[^1].Last <= Segments)
        {
            return ranges;
        }

        if (ranges[0].First <= Segments && !structure.Antenna.Loads.Any(stored => stored.GetType() == load.GetType()))
        {
            warnings.Add(loading.Warn(
                "stored-differs", $"acts on the new segments only, and the stored ones have no such load; put it above their WG card too"));
        }

        return [.. ranges.Where(range => range.Last > Segments).Select(range => (Math.Max(range.First, Segments + 1), range.Last))];
    }

    private static bool EndsOnGround(Wire wire) =>
        Math.Min(Math.Abs(wire.Start.Z), Math.Abs(wire.End.Z)) <= Mesh.JoinTolerance * (wire.End - wire.Start).Length / wire.Segments;
}
