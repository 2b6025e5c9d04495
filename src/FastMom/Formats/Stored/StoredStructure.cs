namespace FastMom.Formats.Stored;

/// <summary>What WG keeps and GF takes up: all that decides a matrix.</summary>
/// <param name="Antenna">The wires, loads and ground, without sources or networks.</param>
/// <param name="Frequency">The frequency.</param>
/// <param name="ExtendedKernel">As EK has set it.</param>
/// <param name="InteractionRange">As KH has set it.</param>
internal sealed record StoredStructure(Antenna Antenna, Frequency Frequency, bool ExtendedKernel, double InteractionRange);

/// <summary>A structure that a WG card has put in a file.</summary>
/// <param name="Name">The file's name.</param>
/// <param name="Line">The card's line.</param>
/// <param name="Segments">How many the structure has.</param>
/// <param name="Frequency">Its frequency.</param>
internal sealed record StoredFile(string Name, int Line, long Segments, Frequency Frequency);
