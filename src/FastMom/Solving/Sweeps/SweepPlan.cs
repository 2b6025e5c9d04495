using FastMom.Formulations;
using FastMom.Numerics;

namespace FastMom;

/// <summary>Segments whose port matrices are wanted, with the model's networks or of its bare wires. It may be empty.</summary>
internal sealed record PortSet(ImmutableArray<int> Segments, bool WithNetworks = true);

/// <summary>One model to be solved at one frequency.</summary>
internal sealed record SolveJob(Antenna Antenna, Frequency Frequency, Method Method)
{
    public Method Method { get; init; } = Method.For(Antenna);

    /// <summary>The port matrices that are wanted too, as <see cref="Solution.PortSets"/>.</summary>
    public ImmutableArray<PortSet> PortSets { get; init; } = [];

    /// <summary>The patterns that will be asked of its solution, whose gains an interpolation must keep.</summary>
    public ImmutableArray<PatternRequest> Patterns { get; init; } = [];

    /// <summary>Whether the largest coupling between some ports will be asked for. It can rest on a millionth of their admittances.</summary>
    public bool WantsCoupling { get; init; }

    /// <summary>The segments that a refined mesh must resolve as gaps, in rising order.</summary>
    public IEnumerable<int> Gaps => Antenna.PortSegments.Union(PortSets.SelectMany(set => set.Segments)).Order();

    public bool DiffersOnlyInFrequency(SolveJob other) =>
        Method == other.Method && (ReferenceEquals(Antenna, other.Antenna) || (Antenna.Equals(other.Antenna) && Antenna.HasSameCurves(other.Antenna)))
            && Patterns.SequenceEqual(other.Patterns)
            && PortSets.SequenceEqual(other.PortSets, (one, two) => one.WithNetworks == two.WithNetworks && one.Segments.SequenceEqual(two.Segments));

    /// <summary>Whether one matrix serves both, or under a tolerance one series of meshes.</summary>
    public bool SharesMatrixWith(SolveJob other) =>
        Method == other.Method && Antenna.HasSameMatrix(other.Antenna)
            && (!Method.TrueCurves || Antenna.HasSameCurves(other.Antenna))
            && (Method.Tolerance is null
                || (Gaps.SequenceEqual(other.Gaps)
                    && Antenna.Sources.OfType<ElementaryDipole>().SequenceEqual(other.Antenna.Sources.OfType<ElementaryDipole>())));
}

/// <summary>Jobs that have all been checked and meshed before any is solved, grouped by the matrix that they share.</summary>
internal sealed class SweepPlan
{
    /// <summary>Looking back only so far keeps a deck of very many different models from taking quadratic time.</summary>
    private const int LookBack = 16;

    /// <summary>Those that do not depend on the highest frequency, each shared by all the jobs of a sweep.</summary>
    private readonly IDiscretisation?[] kept;

    /// <param name="jobs">The jobs.</param>
    /// <param name="requireRoom">Refuses a number of segments that is too large, before they are meshed.</param>
    public SweepPlan(IReadOnlyList<SolveJob> jobs, Action<long> requireRoom)
    {
        Jobs = jobs;
        Meshes = new Mesh[jobs.Count];
        kept = new IDiscretisation?[jobs.Count];
        var byFrequency = new Dictionary<double, List<List<int>>>();
        for (int index = 0; index < jobs.Count; index++)
        {
            (Antenna antenna, Frequency frequency, Method method) = jobs[index];
            Antenna? previous = index > 0 ? jobs[index - 1].Antenna : null;
            _ = Frequency.FromMegahertz(frequency.Megahertz);
            method.Check();
            if (previous is null || !ReferenceEquals(antenna, previous))
            {
                ModelCheck.Wires(antenna);
                ModelCheck.Attachments(antenna, (int)antenna.SegmentCount);
                requireRoom(antenna.SegmentCount);
            }

            Meshes[index] = previous is not null && antenna.HasSameMesh(previous) && antenna.HasSameCurves(previous)
                ? Meshes[index - 1]
                : Mesh.Of(antenna);
            kept[index] = index > 0 && Meshes[index] == Meshes[index - 1] && method == jobs[index - 1].Method
                ? kept[index - 1]
                : Discretisation.OfSegments(Meshes[index], method);
            if (!byFrequency.TryGetValue(frequency.Megahertz, out List<List<int>>? candidates))
            {
                byFrequency[frequency.Megahertz] = candidates = [];
            }

            GroupAmong(candidates, jobs[index]).Add(index);
        }
    }

    public IReadOnlyList<SolveJob> Jobs { get; }

    public Mesh[] Meshes { get; }

    /// <summary>The indices of the jobs that share each matrix, in the order of their first jobs.</summary>
    public List<List<int>> Groups { get; } = [];

    /// <summary>The job with the most segments and, among those, the highest frequency, for which a mesh is refined the most.</summary>
    public int LargestJob => Enumerable.Range(0, Jobs.Count).Aggregate((best, job) =>
        (Meshes[job].Segments.Length, Jobs[job].Frequency.Megahertz)
            .CompareTo((Meshes[best].Segments.Length, Jobs[best].Frequency.Megahertz)) > 0 ? job : best);

    /// <summary>The discretisation of a method that solves the segments as written, or null.</summary>
    public IDiscretisation? SegmentsOf(int job) => kept[job];

    public IDiscretisation DiscretisationOf(int job, Execution execution) =>
        kept[job] ?? Discretisation.Of(Jobs[job].Antenna, Meshes[job], Jobs[job].Frequency, Jobs[job].Method, execution);

    public IWireOperator OperatorOf(int job, Execution execution) =>
        DiscretisationOf(job, execution).At(Jobs[job].Frequency, Jobs[job].Antenna, execution);

    private List<int> GroupAmong(List<List<int>> candidates, SolveJob job)
    {
        for (int at = candidates.Count - 1; at >= Math.Max(0, candidates.Count - LookBack); at--)
        {
            if (Jobs[candidates[at][0]].SharesMatrixWith(job))
            {
                return candidates[at];
            }
        }

        Groups.Add([]);
        candidates.Add(Groups[^1]);
        return Groups[^1];
    }
}
