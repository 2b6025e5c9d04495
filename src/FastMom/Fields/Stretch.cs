namespace FastMom.Fields;

/// <summary>A straight length of wire: some consecutive pieces in line, or a part of one long piece.</summary>
/// <param name="First">The index of its first piece.</param>
/// <param name="End">The index after its last.</param>
/// <param name="From">Where it starts, as a distance from the start of the first piece.</param>
/// <param name="To">Where it ends, likewise.</param>
internal readonly record struct Stretch(int First, int End, double From, double To)
{
    /// <param name="pieces">The pieces of a current.</param>
    /// <param name="longest">The greatest length of a stretch.</param>
    /// <param name="merges">Whether pieces in line may share one.</param>
    public static List<Stretch> Of(ImmutableArray<Segment> pieces, double longest, bool merges)
    {
        var stretches = new List<Stretch>();
        ReadOnlySpan<Segment> all = pieces.AsSpan();
        for (int first = 0, end; first < all.Length; first = end)
        {
            double length = all[first].Length;
            for (end = first + 1; merges && end < all.Length && length + all[end].Length <= longest && Continues(all, first, end); end++)
            {
                length += all[end].Length;
            }

            // Only a single piece that is too long has several parts.
            int parts = length <= longest ? 1 : (int)Math.Ceiling(length / longest);
            for (int part = 0; part < parts; part++)
            {
                stretches.Add(new(first, end, length * part / parts, length * (part + 1) / parts));
            }
        }

        return stretches;
    }

    private static bool Continues(ReadOnlySpan<Segment> pieces, int first, int next)
    {
        const double SquaredRounding = 1e-22;
        Point3 turn = pieces[next].Direction - pieces[first].Direction, gap = pieces[next].Start - pieces[next - 1].End;
        return turn.Dot(turn) < SquaredRounding && gap.Dot(gap) < SquaredRounding * pieces[next].Length * pieces[next].Length;
    }
}
