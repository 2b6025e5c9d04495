using FastMom.Formats.Stored;

namespace FastMom.Formats;

/// <summary>What to change in a deck while reading it, so that scripts need not edit the file.</summary>
public sealed record DeckOptions
{
    /// <summary>
    /// Numbers or expressions that replace the first definition of these SY symbols. A name that the deck lacks is refused.
    /// </summary>
    public IReadOnlyDictionary<string, string>? Symbols { get; init; }

    /// <summary>Frequencies that replace those of every FR card, unless it is empty.</summary>
    public ImmutableArray<Frequency> Frequencies { get; init; } = [];

    /// <summary>The formulation of every run. The EK and KH cards act on NEC-2's only.</summary>
    public Formulation Formulation { get; init; }

    /// <summary>The <see cref="Method.Refinement"/> of every run.</summary>
    public int? Refinement { get; init; }

    /// <summary>The <see cref="Method.Tolerance"/> of every run.</summary>
    public double? Tolerance { get; init; }

    /// <summary>The <see cref="Method.TrueCurves"/> of every run.</summary>
    public bool TrueCurves { get; init; }

    /// <summary>Whether "GS 2 3 …" and a GM tag of "2.003" act on the tags 2 to 3 only. NEC-2 knows no such ranges.</summary>
    public bool TagRanges { get; init; }

    /// <summary>How to read a card that NEC-2 and NEC-4 read differently.</summary>
    public DeckDialect Dialect { get; init; }

    /// <summary>Where WG and GF keep structures, or null for nowhere.</summary>
    internal IStructureFolder? Folder { get; init; }
}
