using System.Diagnostics;
using FastMom.Formulations;
using FastMom.Numerics;

namespace FastMom;

/// <summary>
/// The factored matrix of a structure at one frequency. It serves any sources and networks at a small cost each, and holds
/// the matrix's memory until it is disposed. Use one from one thread at a time.
/// </summary>
public sealed class FactoredAntenna : IDisposable
{
    private readonly SolveJob structure;
    private readonly Mesh mesh;
    private readonly Execution execution;
    private readonly List<Warning> structureWarnings;
    private readonly IWireOperator wires;
    private readonly LinearSystem system;
    private bool disposed;

    internal FactoredAntenna(SolveJob job, Mesh mesh, IDiscretisation unknowns, SolverOptions options, Execution execution)
    {
        structure = job;
        this.mesh = mesh;
        this.execution = execution;
        long start = Stopwatch.GetTimestamp();
        structureWarnings = Discretisation.Check(job.Antenna, mesh, job.Frequency, job.Method);
        wires = unknowns.At(job.Frequency, job.Antenna, execution);
        system = new(wires, Stopwatch.GetElapsedTime(start), options, execution);
    }

    /// <summary>Solves the model that was factored.</summary>
    public Solution Solve() => Solve(structure.Antenna);

    /// <summary>Solves a model that differs from the factored one at most in its sources, networks and second medium.</summary>
    /// <exception cref="InputException">It differs in more, or a source or network is unsound.</exception>
    public Solution Solve(Antenna antenna) => Solve(new SolveJob(antenna, structure.Frequency, structure.Method));

    internal Solution Solve(SolveJob job) => SolveEach([job]).First();

    /// <summary>The solutions of some jobs, as they are asked for. The right-hand sides of several are solved together where that is quicker.</summary>
    internal IEnumerable<Solution> SolveEach(SolveJob[] jobs)
    {
        // The results of a source or a circuit may make the solver finer, and would leave the others of a batch behind.
        bool areFieldsAlone = Array.TrueForAll(jobs, job => job.Antenna.Networks.IsEmpty && !job.Antenna.Sources.OfType<PortSource>().Any());
        foreach (SolveJob[] batch in jobs.Chunk(areFieldsAlone ? system.Factors.Batch : 1))
        {
            long start = Stopwatch.GetTimestamp();
            List<Warning>[] warnings = Array.ConvertAll(batch, WarningsOf);
            Excitation[] excitations = [.. batch.Select((job, at) => new Excitation(job.Antenna, mesh, wires, warnings[at]))];
            Complex[] solutions = new Complex[batch.Length * wires.Size];
            for (int at = 0; at < batch.Length; at++)
            {
                excitations[at].RightHandSide.CopyTo(solutions, at * wires.Size);
            }

            system.Factors.Solve(solutions);
            for (int at = 0; at < batch.Length; at++, start = Stopwatch.GetTimestamp())
            {
                yield return Finish(batch[at], excitations[at], solutions[(at * wires.Size)..((at + 1) * wires.Size)], warnings[at], start);
            }
        }
    }

    private List<Warning> WarningsOf(SolveJob job)
    {
        Antenna antenna = job.Antenna;
        RequireSameMatrix(antenna);
        return antenna.Sources == structure.Antenna.Sources && antenna.Ground == structure.Antenna.Ground
            ? [.. structureWarnings]
            : Discretisation.Check(antenna, mesh, job.Frequency, job.Method);
    }

    /// <summary>Adds the circuit to the solution for a job's sources alone, and derives the results.</summary>
    private Solution Finish(SolveJob job, Excitation excitation, Complex[] solution, List<Warning> warnings, long start)
    {
        Antenna antenna = job.Antenna;
        PortState[]? ports;
        while ((ports = Connect(excitation, solution)) is null)
        {
            excitation.RightHandSide.CopyTo(solution, 0);
            system.Factors.Solve(solution);
        }

        MeshCurrent current = excitation.AddKnownCurrent(wires.Current(solution));
        if (!Array.TrueForAll(solution, Complex.IsFinite))
        {
            throw new SolverException("the currents are not finite; a source may lie on a wire, or be too strong");
        }

        ImmutableArray<PortResult> sources = SourcesOf(excitation, solution, ports, current);
        double networkLoss = ports.Sum(port => 0.5 * (port.Voltage * Complex.Conjugate(port.NetworkCurrent)).Real);
        var power = new PowerBudget(sources.Sum(source => source.Power), wires.LoadLoss(solution, current), networkLoss);
        SolveCost cost = system.Charge(start, 1 + ports.Length);
        ResultCheck.Add(job, sources, power, system.Factors.Condition, warnings);
        var result = new Solution(job, mesh, current, cost, execution)
        {
            Sources = sources,
            NetworkPorts = antenna.Networks.IsEmpty ? [] :
            [
                .. antenna.NetworkSegments.Select(segment =>
                    Result(segment, ports[excitation.Circuit!.PortOf(segment)].Voltage, excitation.WireCurrent(segment, solution))),
            ],
            Power = power,
            Warnings = [.. warnings],
            Condition = system.Factors.Condition,
        };
        result.Balance(lossless => wires.ReckonedPower(lossless, solution, current));
        result.PortSets = ImmutableArray.CreateRange(job.PortSets, set => set.Segments.IsEmpty
            ? new(job.Frequency, [], new Complex[0, 0])
            : Ports(set.WithNetworks ? antenna : antenna with { Networks = [] }, set.Segments));
        result.Cost = cost with { Solver = system.Report };
        result.Warnings = result.Warnings.AddRange(system.WarningsOn(result.Cost));
        return result;
    }

    /// <summary>The model with its loads and networks, and without its sources, seen from ports across some segments.</summary>
    /// <param name="segments">The segment of each port, counted from 1 over the whole structure.</param>
    /// <exception cref="InputException">A segment does not exist or is named twice.</exception>
    public PortMatrices Ports(IEnumerable<int> segments) => Ports(structure.Antenna, segments);

    /// <summary>Frees the matrix.</summary>
    public void Dispose()
    {
        if (!disposed)
        {
            disposed = true;
            system.Dispose();
            wires.Release();
        }
    }

    internal PortMatrices Ports(Antenna antenna, IEnumerable<int> segments)
    {
        RequireSameMatrix(antenna);
        ImmutableArray<int> outer = [.. segments];
        if (outer.IsEmpty || outer.Distinct().Count() != outer.Length)
        {
            throw new InputException("port matrices need at least one segment, and none twice");
        }

        foreach (int segment in outer)
        {
            ModelCheck.RequireSegment(segment, mesh.Segments.Length, "a port", default);
        }

        var circuit = new Circuit(antenna.Networks, outer, mesh, wires.Ground.Wavenumber);
        return new(structure.Frequency, outer, new PortNetwork(circuit, wires, system.Factors).AdmittancesAt(outer));
    }

    /// <summary>Adds the circuit to the solution for the sources alone. Null where the solver finds the results too coarse, and is now finer.</summary>
    private PortState[]? Connect(Excitation excitation, Complex[] solution)
    {
        PortNetwork? network = excitation.Circuit is { } circuit ? new(circuit, wires, system.Factors) : null;
        Complex[] unconnected = network is null ? solution : [.. solution];
        PortState[] ports = network?.Connect(excitation, solution) ?? [];
        if (system.Factors.Report?.Residual is null)
        {
            return ports;
        }

        // The solver has itself checked the admittance of a lone source, and the currents of an incident field.
        var results = new CheckedResults(SourcesOf(excitation, solution, ports), ports);
        return (network is null && !results.MagnifiesErrors) || system.Factors.Confirm(WholeDrive, solution, ChangesBy) ? ports : null;

        Complex[] WholeDrive()
        {
            Complex[] side = [.. excitation.RightHandSide];
            for (int port = 0; port < ports.Length; port++)
            {
                wires.AddVoltage(excitation.Circuit!.Segments[port] - 1, ports[port].Voltage, side);
            }

            return side;
        }

        Complex[] ChangesBy(Complex[] error)
        {
            Complex[] other = [.. unconnected.Zip(error, Complex.Add)];
            PortState[] otherPorts = network?.Connect(excitation, other) ?? [];
            return results.ChangesTo(new(SourcesOf(excitation, other, otherPorts), otherPorts));
        }
    }

    private ImmutableArray<PortResult> SourcesOf(Excitation excitation, Complex[] solution, PortState[] ports, MeshCurrent? current = null)
    {
        current ??= excitation.AddKnownCurrent(wires.Current(solution));
        return [.. excitation.PortSources.Select(source => ResultOf(source, excitation, solution, current, ports))];
    }

    private void RequireSameMatrix(Antenna antenna)
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        ArgumentNullException.ThrowIfNull(antenna);
        if (!ReferenceEquals(antenna, structure.Antenna))
        {
            ModelCheck.Attachments(antenna, mesh.Segments.Length);
            if (antenna.Wires.IsDefault || !antenna.HasSameMatrix(structure.Antenna))
            {
                throw new InputException("the wires, loads or ground differ from those that were factored; factor this model itself");
            }
        }
    }

    private PortResult ResultOf(PortSource source, Excitation excitation, Complex[] solution, MeshCurrent current, PortState[] ports)
    {
        int segment = source.Segment;
        int port = excitation.Circuit?.PortOf(segment) ?? -1;
        return source switch
        {
            SlopeSource slope =>
                Result(segment, slope.Voltage, current.Shapes[segment - 1].At(-mesh.Segments[segment - 1].Length / 2, current.Wavenumber)),
            CurrentSource forced => Result(segment, ports[port].Voltage, forced.Current),
            _ => Result(
                segment, ((VoltageSource)source).Voltage,
                excitation.WireCurrent(segment, solution) + (port < 0 ? 0 : ports[port].NetworkCurrent)),
        };
    }

    private PortResult Result(int segment, Complex voltage, Complex current) =>
        new(mesh.Segments[segment - 1].Wire.Tag, segment, voltage, current);
}
