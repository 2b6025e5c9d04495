using System.Runtime.InteropServices;
using FastMom.Numerics;

namespace FastMom.Formulations.Refined;

/// <summary>
/// The elements of a model at one level of refinement. The edges of every gap, which is a segment with a source, a network or a
/// lumped load, are nodes at all levels, so that gaps keep their width. So is every point at which a wire enters the soil.
/// </summary>
internal sealed class RefinedMesh
{
    public const int DefaultLevel = 2;
    public const int MaxLevel = 7;

    /// <summary>No element is longer than this many radians of phase, a little over a quarter wave.</summary>
    private const double LongestPhase = 1.6;

    /// <summary>More wire than this needs a matrix of terabytes.</summary>
    private const double MostWavelengths = 50_000;

    /// <summary>For each segment of the model, the first of those of <see cref="Model"/> that stand for it.</summary>
    private readonly int[] firstSide;

    private readonly int[] runOfSegment;
    private readonly int[] firstElementOfRun;

    /// <param name="antenna">The model, for its ports.</param>
    /// <param name="mesh">Its segments.</param>
    /// <param name="wavenumber">k, in radians per metre.</param>
    /// <param name="method">The level, and whether every segment must be able to serve as a port.</param>
    /// <param name="loads">The load of each segment, or none.</param>
    /// <param name="execution">For cancellation.</param>
    public RefinedMesh(Antenna antenna, Mesh mesh, double wavenumber, Method method, ReadOnlySpan<SegmentLoad> loads, Execution execution)
    {
        Level = method.Refinement ?? DefaultLevel;
        RequireLevel(Level);

        // A curve's error falls as the square of its sides, so it falls fourfold from level to level.
        bool isBuried = antenna.IsBuried;
        (Model, firstSide) = mesh.AlongCurves(method.TrueCurves ? 1 << Level : 1, antenna.Ground.Kind != GroundKind.FreeSpace && !isBuried);
        int[] owners = [.. Enumerable.Range(0, mesh.Segments.Length).SelectMany(segment => SidesOf(segment).Select(_ => segment))];
        mesh = Model;
        StraightRun[] runs = StraightRun.Of(mesh);
        Runs = ImmutableCollectionsMarshal.AsImmutableArray(runs);
        runOfSegment = [.. runs.Index().SelectMany(run => Enumerable.Repeat(run.Index, run.Item.LastSegment - run.Item.FirstSegment + 1))];
        double soilIndex = isBuried ? antenna.Ground.Soil.Index(wavenumber) : 1;
        if (isBuried)
        {
            BurialCheck.RequireThin(mesh, soilIndex * wavenumber);
        }

        double phase = wavenumber * runs.Sum(run => Stretches(run, 0, run.Length).Sum(part => (part.To - part.From) * part.Index));
        if (!(phase <= 2 * Math.PI * MostWavelengths))
        {
            string soil = isBuried ? ", the soil's constants" : "";
            throw InputException.Of($"the wires are over {MostWavelengths} wavelengths long in all; check the units{soil} and the frequency");
        }

        double longest = LongestPhase / wavenumber;
        List<Singularity> singularities = Singularity.OfGeometry(mesh, runs, longest, execution);

        // Where a wire enters the soil, its charge steps by the factor ε.
        singularities.AddRange(runs.Where(run => isBuried && run.MeetsSurface).Select(run => new Singularity(run.At(run.ToSurface), 1)));
        singularities.AddRange(antenna.Sources.OfType<ElementaryDipole>().Select(dipole => new Singularity(dipole.Position, 10)));
        bool[] isNode = MarkGaps(antenna, owners, loads, singularities);
        double extent = Box.Around(runs.SelectMany(run => new[] { run.Start, run.End })).Size.Length;
        var nearby = new SingularityIndex(singularities, longest);
        var elements = new List<Element>();
        firstElementOfRun = new int[runs.Length + 1];
        for (int index = 0; index < runs.Length; index++)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            StraightRun run = runs[index];
            double heaviestLoad = HeaviestLoad(run, owners, loads);
            double from = 0;
            for (int segment = run.FirstSegment; segment <= run.LastSegment; segment++)
            {
                if (segment == run.LastSegment || isNode[segment] || !method.OwnPortsOnly)
                {
                    foreach ((double start, double end, double refractive) in Stretches(run, from, run.SpanOf(segment).To))
                    {
                        double rate = Math.Max(refractive * LoadedRate(run, wavenumber, heaviestLoad), 1 / extent);
                        new Grading(Level, rate, longest / refractive).Divide(run, index, start, end, nearby, elements);
                    }

                    from = run.SpanOf(segment).To;
                }
            }

            // One linear element between two free ends could carry no current, and a port on it would have no admittance.
            if (elements.Count == firstElementOfRun[index] + 1 && elements[^1].Degree == 1
                && mesh.IsFree(new(run.FirstSegment, -1)) && mesh.IsFree(new(run.LastSegment, 1)))
            {
                elements[^1] = Element.On(run, index, 0, from, 2);
            }

            firstElementOfRun[index + 1] = elements.Count;
        }

        Elements = [.. elements];
        Degree = elements.Max(element => element.Degree);

        // The order rises with the level, so that the error estimate covers the quadrature too.
        Quadrature = new(Math.Max(Degree + 1, 3 + ((Level + 1) / 2)));

        // The parts of a stretch in each medium, with the magnitude of that medium's refractive index.
        (double From, double To, double Index)[] Stretches(StraightRun run, double from, double to) => !isBuried
            ? [(from, to, 1)]
            : Array.ConvertAll(run.CutAtSurface(from, to), part => (part.From, part.To, run.At((part.From + part.To) / 2).Z < 0 ? soilIndex : 1));
    }

    /// <summary>Linear elements between given nodes on one straight segment, with the exact kernel of its tube.</summary>
    /// <param name="wire">The segment, in wavelengths.</param>
    /// <param name="nodes">Their distances from its start, both ends included.</param>
    public RefinedMesh(Mesh wire, double[] nodes)
    {
        Model = wire;
        Runs = [.. StraightRun.Of(wire)];
        Elements = [.. nodes.Zip(nodes.Skip(1), (from, to) => Element.On(Runs[0], 0, from, to, degree: 1))];
        firstSide = [0, 1];
        runOfSegment = [0];
        firstElementOfRun = [0, Elements.Length];
        Degree = 1;

        // Extrapolation goes down to 10⁻⁸, so short elements are integrated to 10⁻⁹.
        Quadrature = new(GaussOrder: 4, FarGap: 5, StripOrder: 12);
        Tube = new(Runs[0].Radius, isField: false, tolerance: 1e-12);
    }

    /// <summary>The kernel of the one tube that all elements lie on, or null for wires of any shape.</summary>
    public TubeKernel? Tube { get; }

    /// <summary>The model's segments, or where it follows true curves, the sides that stand for them.</summary>
    public Mesh Model { get; }

    public int Level { get; }

    /// <summary>The highest degree of any element.</summary>
    public int Degree { get; }

    public Quadrature Quadrature { get; }

    public ImmutableArray<StraightRun> Runs { get; }

    /// <summary>Run by run, each from its start to its end.</summary>
    public ImmutableArray<Element> Elements { get; }

    public static void RequireLevel(int level)
    {
        if (level is < 0 or > MaxLevel)
        {
            throw InputException.Of($"there is no refinement level {level}; use 0 to {MaxLevel}");
        }
    }

    public int RunOf(int segment) => runOfSegment[segment];

    public (int First, int Last) ElementsOf(int run) => (firstElementOfRun[run], firstElementOfRun[run + 1] - 1);

    /// <summary>The parts of elements that make up a segment of the model, in order, as distances along their runs.</summary>
    public IEnumerable<(int Element, double From, double To)> PartsOf(int segment) => SidesOf(segment).SelectMany(PartsOfSide);

    /// <summary>The length of a segment of the model, along its sides.</summary>
    public double WidthOf(int segment) => SidesOf(segment).Select(side => Runs[RunOf(side)].SpanOf(side)).Sum(span => span.To - span.From);

    /// <summary>The parts of elements that make up a segment of <see cref="Model"/>.</summary>
    public IEnumerable<(int Element, double From, double To)> PartsOfSide(int segment)
    {
        (double from, double to) = Runs[RunOf(segment)].SpanOf(segment);
        (int first, int last) = ElementsOf(RunOf(segment));
        for (int high = last; first < high;)
        {
            int middle = (first + high) / 2;
            (first, high) = Elements[middle].To <= from ? (middle + 1, high) : (first, middle);
        }

        for (int element = first; element <= last && Elements[element].From < to; element++)
        {
            yield return (element, Math.Max(from, Elements[element].From), Math.Min(to, Elements[element].To));
        }
    }

    /// <summary>
    /// The propagation constant of a line of impedance η with the run's heaviest spread load z in series: |γ²| ≤ k² + k|z|/η. A
    /// current that dies out within a hundredth of the run is left to the grading at its ends and gaps.
    /// </summary>
    private static double LoadedRate(StraightRun run, double wavenumber, double heaviestLoad) =>
        Math.Min(Math.Sqrt(wavenumber * (wavenumber + (heaviestLoad / FreeSpace.Impedance))), (10 * wavenumber) + (100 / run.Length));

    /// <summary>In ohms per metre.</summary>
    private static double HeaviestLoad(StraightRun run, int[] owners, ReadOnlySpan<SegmentLoad> loads)
    {
        double heaviest = 0;
        for (int segment = run.FirstSegment; segment <= run.LastSegment && !loads.IsEmpty; segment++)
        {
            heaviest = Math.Max(heaviest, loads[owners[segment]].Distributed.Magnitude);
        }

        return heaviest;
    }

    private IEnumerable<int> SidesOf(int segment) => Enumerable.Range(firstSide[segment], firstSide[segment + 1] - firstSide[segment]);

    /// <summary>Adds the edges of gaps to the singularities, and tells for each segment whether its end must be a node.</summary>
    private bool[] MarkGaps(Antenna antenna, int[] owners, ReadOnlySpan<SegmentLoad> loads, List<Singularity> singularities)
    {
        HashSet<int> ports = [.. antenna.PortSegments.Select(segment => segment - 1)];
        bool[] isNode = new bool[owners.Length];
        foreach (StraightRun run in Runs)
        {
            for (int segment = run.FirstSegment; segment <= run.LastSegment; segment++)
            {
                (double from, double to) = run.SpanOf(segment);
                int owner = owners[segment];
                SegmentLoad load = loads.IsEmpty ? default : loads[owner];
                for (int side = -1; side <= 1; side += 2)
                {
                    if (segment != (side < 0 ? firstSide[owner] : firstSide[owner + 1] - 1))
                    {
                        continue;
                    }

                    bool inRun = segment != run.EndAt(side).Segment;
                    SegmentLoad beyond = inRun && !loads.IsEmpty ? loads[owner + side] : default;

                    // A load's voltage, and with it the singularity, fades once its impedance is far below that of the wire.
                    // Between equal loads the field still jumps, by as much as their currents differ.
                    double step = ((load.Lumped - beyond.Lumped).Magnitude + (load.Lumped.Magnitude / 2)) / FreeSpace.Impedance;
                    double strength = ports.Contains(owner) ? 1 : load.Lumped == 0 ? 0 : Math.Min(1, step * step);
                    if (strength > 0)
                    {
                        singularities.Add(new(run.At(side < 0 ? from : to), Singularity.GapStrength * strength, WidthOf(owner)));
                    }

                    bool spreadLoadSteps = (load.Distributed - beyond.Distributed).Magnitude > 1e-6 * load.Distributed.Magnitude;
                    if (inRun && (strength > 0 || load.Lumped != 0 || spreadLoadSteps))
                    {
                        isNode[Math.Min(segment, segment + side)] = true;
                    }
                }
            }
        }

        return isNode;
    }
}
