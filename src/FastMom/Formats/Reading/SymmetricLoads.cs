namespace FastMom.Formats.Reading;

/// <summary>
/// NEC-2's rule for a structure that GX or GR completes: the loads of the first section act on every section, and those on the
/// others are not read. Decks rely on it, and give one trap for both halves of a dipole.
/// </summary>
/// <param name="cell">The segments in a section.</param>
/// <param name="count">The segments in the structure.</param>
/// <param name="warnings">Receives a warning where the rule changes the loads.</param>
internal sealed class SymmetricLoads(int cell, int count, List<Warning> warnings)
{
    private const string Mend = "to load sections differently, put a GW card after the GX or GR card, or copy the wires with GM";

    private readonly HashSet<int> warnedLines = [];

    public ImmutableArray<LoadCard> Apply(ImmutableArray<LoadCard> written)
    {
        if (!Differ(written))
        {
            return written;
        }

        ImmutableArray<LoadCard>.Builder repeated = ImmutableArray.CreateBuilder<LoadCard>();
        foreach (LoadCard load in written)
        {
            List<(int First, int Last)> ranges = [.. load.Ranges.Where(range => range.First <= cell)];
            if (ranges.Count > 0)
            {
                repeated.Add(load with { Ranges = ranges.ConvertAll(range => (range.First, Math.Min(range.Last, cell))) });
            }
        }

        if (repeated.Sum(load => (long)load.Ranges.Count) * (count / cell) > DeckLimits.Loads)
        {
            throw written[^1].Card.Refuse($"passes the limit of {DeckLimits.Loads} loaded ranges over all symmetric sections; use fewer");
        }

        Warn(written, $"as in NEC-2 each takes the loads of segments 1 to {cell}; {Mend}");
        return [.. repeated.Select(load => load with { Ranges = InEverySection(load.Ranges) })];
    }

    /// <summary>For a structure that is stored. The wires that complete it end the symmetry, as they would in one deck.</summary>
    public ImmutableArray<LoadCard> AsWritten(ImmutableArray<LoadCard> written)
    {
        if (Differ(written))
        {
            Warn(written, $"WG stores it as written, where NEC-2 would repeat the first section's loads; to have them on all, give each its card");
        }

        return written;
    }

    private bool Differ(ImmutableArray<LoadCard> written) => cell != 0 && cell != count && !AreAlikeInEverySection(written);

    private List<(int First, int Last)> InEverySection(List<(int First, int Last)> ranges) => ranges is [(1, int end)] && end == cell
        ? [(1, count)]
        : [.. from i in Enumerable.Range(0, count / cell) from one in ranges select (one.First + (i * cell), one.Last + (i * cell))];

    /// <summary>
    /// Whether a shift by one section, round the end, leaves the loads as they are. That is, whether every place where a load starts
    /// or stops has its like one section on.
    /// </summary>
    private bool AreAlikeInEverySection(ImmutableArray<LoadCard> written)
    {
        var steps = new Dictionary<(Load Load, int Place), int>();
        foreach ((_, Load given, List<(int First, int Last)> ranges) in written)
        {
            Load load = given with { Origin = default };
            foreach ((int first, int last) in ranges)
            {
                steps[(load, first - 1)] = steps.GetValueOrDefault((load, first - 1)) + 1;
                steps[(load, last % count)] = steps.GetValueOrDefault((load, last % count)) - 1;
            }
        }

        return steps.All(step => steps.GetValueOrDefault((step.Key.Load, (step.Key.Place + cell) % count)) == step.Value);
    }

    private void Warn(ImmutableArray<LoadCard> written, FormattableString outcome)
    {
        // Cards that are alike in every section by themselves, or with others of their value, are not to blame.
        LoadCard blamed = written.GroupBy(load => load.Load with { Origin = default })
            .First(like => !AreAlikeInEverySection([.. like])).First();
        if (warnedLines.Add(blamed.Card.Line))
        {
            warnings.Add(blamed.Card.Warn("symmetric-loads", $"differs among the {count / cell} symmetric sections; {outcome}"));
        }
    }
}
