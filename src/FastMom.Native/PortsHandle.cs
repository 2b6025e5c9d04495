using FastMom.Formats;

namespace FastMom.Native;

/// <summary>A <c>fastmom_ports</c>.</summary>
internal sealed class PortsHandle(PortMatrices ports, double referenceImpedance, ImmutableArray<Warning> warnings) : Readable
{
    public override string Kind => "fastmom_ports";

    protected override int Count => ports.Segments.Length;

    /// <summary>The port matrices of every run.</summary>
    /// <param name="runs">The runs.</param>
    /// <param name="segments">The ports, or none for the segments of each run's sources.</param>
    /// <param name="reference">What S refers to.</param>
    /// <param name="options">How to solve.</param>
    public static (Solution, Readable Item)[] Solve(
        ImmutableArray<DeckRun> runs, ImmutableArray<int> segments, double reference, SolverOptions options)
    {
        var jobs = new SolveJob[runs.Length];
        foreach ((int index, DeckRun run) in runs.Index())
        {
            SolveJob job = index > 0 && ReferenceEquals(run.Antenna, runs[index - 1].Antenna) ? jobs[index - 1] : JobOf(run, segments);
            jobs[index] = job with { Frequency = run.Frequency, Method = run.Method.For(run.Antenna) };
        }

        return [.. Solver.SolveAll(jobs, options).Select(solution => (solution, new PortsHandle(solution.PortSets[0], reference, solution.Warnings)))];
    }

    /// <summary>Refuses runs that differ in more than their frequency and their drive.</summary>
    public static void RequireOneModel(ImmutableArray<DeckRun> runs)
    {
        Antenna first = runs[0].Antenna;
        foreach ((int index, DeckRun run) in runs.Index())
        {
            if (!run.Antenna.HasSameMatrix(first) || !run.Antenna.Networks.SequenceEqual(first.Networks))
            {
                throw InputException.Of(
                    $"port matrices are of one model, and run {index} has other wires, loads, ground or networks than run 0; take the deck's variants one at a time");
            }
        }
    }

    /// <summary>The matrices of runs that have one ordinary source each, which their results already hold; or null.</summary>
    public static (Solution, Readable)[]? OfLoneSources(IReadOnlyList<SolvedRun> runs, double reference) =>
        runs.All(run => run.Solution is { Antenna.Sources: [VoltageSource or CurrentSource], Sources: [{ HasImpedance: true }] })
            ? [.. runs.Select(run => (run.Solution, OfLoneSource(run.Solution, reference)))]
            : null;

    public override IEnumerable<Warning> Warnings(int run) => warnings;

    protected override double[] Read(int run, Quantity quantity)
    {
        return quantity switch
        {
            Quantity.ZMatrix => ByRows(ports.Impedance()),
            Quantity.YMatrix => ByRows(ports.Admittance()),
            Quantity.SMatrix => ByRows(ports.Scattering(referenceImpedance)),
            Quantity.SourceSegments => [.. ports.Segments.Select(segment => (double)segment)],
            _ => throw NotHere(quantity),
        };

        double[] ByRows(Complex[,] matrix) => Flatten(Enumerable.Range(0, matrix.Length).Select(index => matrix[index / Count, index % Count]));
    }

    private static PortsHandle OfLoneSource(Solution solution, double reference) =>
        new(new(solution.Frequency, [solution.Sources[0].Segment], new[,] { { solution.Sources[0].Admittance } }), reference, solution.Warnings);

    /// <summary>With a source on every port, the mesh resolves their gaps and the warnings speak of them.</summary>
    private static SolveJob JobOf(DeckRun run, ImmutableArray<int> segments)
    {
        segments = segments.IsEmpty ? [.. Excitation.LastOnEachSegment(run.Antenna.Sources, []).Select(source => source.Segment)] : segments;
        Antenna driven = run.Antenna with { Sources = [.. segments.Distinct().Select(segment => new VoltageSource(segment, 1))] };
        return segments.IsEmpty
            ? throw new InputException("the model has no voltage or current source to be a port; name the ports' segments")
            : new(driven, run.Frequency, run.Method) { PortSets = [new(segments)] };
    }
}
