using FastMom.Formulations;

namespace FastMom;

/// <summary>Groups of a plan that follow each other, and differ in nothing but a rising or falling frequency. A place indexes them.</summary>
internal sealed class Band(SweepPlan plan, int firstGroup, int count)
{
    /// <summary>A fit and its check take seven solves at the least.</summary>
    public const int FewestFrequencies = 12;

    /// <summary>A quicker solve costs little more than the results that every run needs anyway.</summary>
    private const double QuickestSolve = 40e-6;

    /// <summary>A quicker sweep is over before threads and memory for a fit are ready.</summary>
    private const double QuickestSweep = 3e-3;

    public int Count => count;

    public Mesh Mesh => plan.Meshes[Group(0)[0]];

    /// <summary>
    /// About how long one frequency takes to solve, on one core of 3 GHz with AVX2. It is reckoned and not timed, so that a sweep gets
    /// the same bits every time.
    /// </summary>
    public double SolveSeconds
    {
        get
        {
            const double EntrySeconds = 25e-9, TableSeconds = 5e-4, FlopsPerSecond = 3e10, MeshSeconds = 1e-3;
            (Antenna antenna, _, Method method) = Job(0, 0);
            double size = Mesh.Segments.Length;
            double fill = EntrySeconds * size * size * (antenna.Ground.Kind == GroundKind.FreeSpace ? 1 : 2);
            return fill + (8 * size * size * size / (3 * FlopsPerSecond))
                + (antenna.Ground.Kind == GroundKind.Sommerfeld ? TableSeconds + fill : 0)
                + (method.Formulation == Formulation.Nec2 ? 0 : MeshSeconds);
        }
    }

    public bool IsWorthFitting => count >= FewestFrequencies && SolveSeconds >= QuickestSolve && count * SolveSeconds >= QuickestSweep
        && !Group(0).Exists(job => plan.Jobs[job].WantsCoupling);

    /// <summary>Every group of a plan, in order.</summary>
    public static IEnumerable<Band> Of(SweepPlan plan)
    {
        for (int first = 0, end; first < plan.Groups.Count; first = end)
        {
            for (end = first + 1; end < plan.Groups.Count && Continues(first, end);)
            {
                end++;
            }

            yield return new(plan, first, end - first);
        }

        bool Continues(int first, int next) =>
            Math.Sign(Megahertz(next) - Megahertz(next - 1)) is int sign and not 0 && sign == Math.Sign(Megahertz(first + 1) - Megahertz(first))
                && plan.Meshes[plan.Groups[first][0]] == plan.Meshes[plan.Groups[next][0]] && AreAlike(plan.Groups[first], plan.Groups[next]);

        double Megahertz(int group) => plan.Jobs[plan.Groups[group][0]].Frequency.Megahertz;

        bool AreAlike(List<int> first, List<int> second)
        {
            bool alike = first.Count == second.Count;
            for (int member = 0; alike && member < first.Count; member++)
            {
                alike = plan.Jobs[first[member]].DiffersOnlyInFrequency(plan.Jobs[second[member]]);
            }

            return alike;
        }
    }

    /// <summary>The indices of the jobs at a place.</summary>
    public List<int> Group(int place) => plan.Groups[firstGroup + place];

    public SolveJob Job(int place, int member) => plan.Jobs[Group(place)[member]];

    public double Megahertz(int place) => Job(place, 0).Frequency.Megahertz;

    /// <summary>The equations at a place where they need no mesh of their own, or null.</summary>
    public IDiscretisation? Segments => plan.SegmentsOf(Group(0)[0]);
}
