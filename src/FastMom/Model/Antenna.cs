namespace FastMom;

/// <summary>
/// An immutable model: wires, what drives and loads them, and the ground. Change one with a <c>with</c> expression. Segments
/// are numbered from 1 over the whole structure, in the order of the wires. A model is checked when it is solved.
/// </summary>
public sealed record Antenna
{
    /// <summary>The wires.</summary>
    public ImmutableArray<Wire> Wires { get; init; } = [];

    /// <summary>The sources, which all act at once.</summary>
    public ImmutableArray<Source> Sources { get; init; } = [];

    /// <summary>The loads.</summary>
    public ImmutableArray<Load> Loads { get; init; } = [];

    /// <summary>The transmission lines and two-ports.</summary>
    public ImmutableArray<Network> Networks { get; init; } = [];

    /// <summary>The ground.</summary>
    public Ground Ground { get; init; } = Ground.FreeSpace;

    /// <summary>
    /// Whether current flows on into the ground where a wire ends at z = 0. If null, it does wherever there is a ground. In a model with
    /// buried wires it flows on into those alone.
    /// </summary>
    public bool? ConnectsToGround { get; init; }

    internal bool EndsAreGrounded => (ConnectsToGround ?? Ground.Kind != GroundKind.FreeSpace) && !IsBuried;

    /// <summary>Whether a wire lies in a ground that can hold it. The method depends on this, so it is asked before the model is checked.</summary>
    internal bool IsBuried => Ground?.Kind == GroundKind.Sommerfeld && !Wires.IsDefault && Wires.Any(wire => wire is { ReachesBelowGround: true });

    internal Box Box => Box.Around(Wires.Select(wire => wire.Start).Concat(Wires.Select(wire => wire.End)));

    internal bool HasCurves => Wires.Any(wire => wire.IsChord);

    internal bool HasIncidentField => Sources.Any(source => source is not PortSource);

    /// <summary>The segments that carry a network, each once, in the networks' order.</summary>
    internal IEnumerable<int> NetworkSegments => Networks.SelectMany(network => new[] { network.Segment1, network.Segment2 }).Distinct();

    /// <summary>The segments that carry a voltage or current source or a network.</summary>
    internal IEnumerable<int> PortSegments => Sources.OfType<PortSource>().Select(source => source.Segment).Union(NetworkSegments);

    internal long SegmentCount => Wires.Sum(wire => (long)wire.Segments);

    /// <summary>A dipole along z, centred on the origin, with tag 1 and one volt across its middle segment.</summary>
    /// <param name="length">Its whole length, in metres.</param>
    /// <param name="radius">Its radius, in metres.</param>
    /// <param name="segments">An odd number of segments.</param>
    /// <exception cref="InputException">The number of segments is even.</exception>
    public static Antenna Dipole(double length, double radius, int segments = 21) => segments % 2 == 0
        ? throw InputException.Of($"{segments} segments leave none at the centre for the feed; use an odd number")
        : new()
        {
            Wires = [new Wire(new(0, 0, -length / 2), new(0, 0, length / 2), radius, segments) { Tag = 1 }],
            Sources = [new VoltageSource((segments + 1) / 2, 1)],
        };

    /// <summary>The number, over the whole structure, of a segment of the wires that carry a tag.</summary>
    /// <param name="tag">The tag.</param>
    /// <param name="position">Which of the tag's segments, counted from 1.</param>
    /// <exception cref="InputException">There is no such segment.</exception>
    public int SegmentOf(int tag, int position)
    {
        (int before, int tagged) = (0, 0);
        foreach (Wire wire in Wires)
        {
            if (wire.Tag == tag)
            {
                if (position > tagged && position <= tagged + wire.Segments)
                {
                    return before + position - tagged;
                }

                tagged += wire.Segments;
            }

            before += wire.Segments;
        }

        throw tagged > 0
            ? InputException.Of($"tag {tag} has no segment {position}; use 1 to {tagged}")
            : InputException.Of($"no wire has tag {tag}; use one of the tags that exist: {ListTags()}");
    }

    /// <summary>Whether two models have equal parts, in the same order.</summary>
    public bool Equals(Antenna? other) =>
        other is not null && HasSameMatrix(other) && Sources.SequenceEqual(other.Sources) && Networks.SequenceEqual(other.Networks)
            && Ground == other.Ground;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Wires.Length, Wires.FirstOrDefault(), Sources.FirstOrDefault(), Ground);

    /// <summary>Whether the two differ at most in what leaves the matrix alone: sources, networks and the second medium.</summary>
    internal bool HasSameMatrix(Antenna other) =>
        HasSameMesh(other) && Loads.SequenceEqual(other.Loads)
            && Ground with { SecondMedium = null } == other.Ground with { SecondMedium = null };

    internal bool HasSameMesh(Antenna other) =>
        EndsAreGrounded == other.EndsAreGrounded && (Wires == other.Wires || Wires.SequenceEqual(other.Wires));

    /// <summary>For models with the same mesh. Equal wires may be chords of different curves.</summary>
    internal bool HasSameCurves(Antenna other) =>
        Wires == other.Wires || !Wires.Concat(other.Wires).Any(wire => wire.Curve.Exists);

    /// <summary>The tags in use, with runs shortened, as in "1-4, 7".</summary>
    internal string ListTags()
    {
        int[] tags = [.. Wires.Select(wire => wire.Tag).Distinct().Order()];
        var runs = new List<string>();
        for (int first = 0, last = 0; first < tags.Length; first = ++last)
        {
            while (last + 1 < tags.Length && tags[last + 1] == tags[last] + 1)
            {
                last++;
            }

            runs.Add(first == last ? FormattableString.Invariant($"{tags[first]}") : FormattableString.Invariant($"{tags[first]}-{tags[last]}"));
        }

        const int Shown = 40;
        return string.Join(", ", runs.Take(Shown)) + (runs.Count > Shown ? ", …" : "");
    }
}
