namespace FastMom.Native;

/// <summary>Warns where calls have left wires with two metals, or without the metal that their deck gave the others.</summary>
internal static class MetalCheck
{
    /// <param name="antenna">The model as it is now.</param>
    /// <param name="deckSegments">How many of its segments a deck made.</param>
    public static IEnumerable<Warning> Of(Antenna antenna, long deckSegments)
    {
        ConductorLoad? ofDeck = null;
        int reached = 0, reachedByCalls = 0;
        long covered = deckSegments;
        bool overlaps = false;
        foreach (ConductorLoad metal in antenna.Loads.OfType<ConductorLoad>().OrderBy(metal => metal.FirstSegment))
        {
            bool isOfDeck = metal.Origin.Line > 0;
            overlaps |= metal.FirstSegment <= (isOfDeck ? reachedByCalls : reached);
            ofDeck ??= isOfDeck ? metal : null;
            covered = metal.FirstSegment <= covered + 1 ? Math.Max(covered, metal.LastSegment) : covered;
            reached = Math.Max(reached, metal.LastSegment);
            reachedByCalls = isOfDeck ? reachedByCalls : Math.Max(reachedByCalls, metal.LastSegment);
        }

        if (overlaps)
        {
            yield return new(
                "conductor-twice", "some wires have two conductivities, whose losses add; give each wire one, and remove a deck's loads to replace its own");
        }

        if (ofDeck is not null && covered < antenna.SegmentCount)
        {
            yield return new(
                "conductor-missing", "LD 5 reaches only the deck's own wires, so those that were added are perfect conductors; give them a conductivity",
                ofDeck.Origin.Line);
        }
    }
}
