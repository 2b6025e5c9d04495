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

    internal Solution Solve(SolveJob job)
    {
        Antenna antenna = job.Antenna;
        RequireSameMatrix(antenna);
        long start = Stopwatch.GetTimestamp();
        List<Warning> warnings = antenna.Sources == structure.Antenna.Sources && antenna.Ground == structure.Antenna.Ground
            ? [.. structureWarnings]
            : Discretisation.Check(antenna, mesh, job.Frequency, job.Method);
        var excitation = new Excitation(antenna, mesh, wires, warnings);
        Complex[] solution = excitation.RightHandSide;
        system.Factors.Solve(solution);
        PortState[] ports = excitation.Circuit is { } circuit ? new PortNetwork(circuit, wires, system.Factors).Connect(excitation, solution) : [];
        MeshCurrent current = excitation.AddKnownCurrent(wires.Current(solution));
        if (!Array.TrueForAll(solution, Complex.IsFinite))
        {
            throw new SolverException("the currents are not finite; a source may lie on a wire, or be too strong");
        }

        ImmutableArray<PortResult> sources = [.. excitation.PortSources.Select(source => ResultOf(source, excitation, solution, current, ports))];
        double networkLoss = ports.Sum(port => 0.5 * (port.Voltage * Complex.Conjugate(port.NetworkCurrent)).Real);
        var power = new PowerBudget(sources.Sum(source => source.Power), wires.LoadLoss(solution, current), networkLoss);
        ResultCheck.Add(job, sources, power, system.Factors.Condition, warnings);
        var result = new Solution(job, mesh, current, system.Charge(start, 1 + ports.Length), execution)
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
