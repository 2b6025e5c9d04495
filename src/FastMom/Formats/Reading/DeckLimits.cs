namespace FastMom.Formats.Reading;

/// <summary>The most that a deck may ask for. Each limit is checked before anything of that size is allocated.</summary>
internal static class DeckLimits
{
    /// <summary>Room for a wire and a load on every one of <see cref="Segments"/>, each on its own card and in full precision.</summary>
    public const int FileBytes = 256 << 20;

    /// <summary>Over all the structures that a deck stores or reads from files.</summary>
    public const int StoredBytes = 256 << 20;

    /// <summary>WG and GF cards.</summary>
    public const int StoredCards = 1_000;

    public const int LineLength = 100_000;
    public const int Nesting = 100;

    /// <summary>Over all the structures of a deck.</summary>
    public const int Segments = 1_000_000;

    /// <summary>On one FR card.</summary>
    public const int Frequencies = 100_000;

    public const int Runs = 200_000;

    /// <summary>Runs times their segments, loads and networks, which is what the results keep.</summary>
    public const long RunParts = 100_000_000;

    /// <summary>Separate ranges of loaded segments in one run.</summary>
    public const int Loads = 2_000_000;

    /// <summary>Segments on the CP cards of one group.</summary>
    public const int CoupledSegments = 1_000;

    /// <summary>Directions or points on one card.</summary>
    public const int PointsPerCard = 10_000_000;

    /// <summary>Directions and points over all runs.</summary>
    public const long Points = 100_000_000;
}
