using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using FastMom.Fields;
using FastMom.LinearAlgebra;

namespace FastMom;

/// <summary>
/// All that is linear in the currents of one job of a band, as a vector that can be interpolated. First come the watched results: V and I
/// of each source and network port, the port admittances, and the probes of the patterns. The current's shapes follow.
/// </summary>
internal sealed class Readings
{
    /// <summary>The errors that may pass, in units of the impedance's. 10⁻³ is 0.009 dB in a field, and half that in a power.</summary>
    public const double CurrentSlack = 10, PowerSlack = 10, FieldSlack = 10;

    /// <summary>A wire counts as much as the strongest, down to this share of its current, so that a weakly coupled resonance shows.</summary>
    private const double WeakestWire = 1e-2;

    /// <summary>Below this share of its peers, a result may be nothing but rounding.</summary>
    private const double Rounding = 1e-8;

    private readonly Solution model;
    private readonly PatternProbe[] probes;
    private readonly Point3 centre;
    private readonly List<Gauge> gauges = [];

    /// <summary>The weight in the fit of each result before the probes, and then of the current on each piece.</summary>
    private readonly double[] weights;

    /// <summary>A resistance counts against itself, however small beside the reactance; but where it passes zero, against this share of |Z|.</summary>
    private readonly double[] leastPowerFactors;

    /// <param name="job">The job at any frequency.</param>
    /// <param name="first">Its solutions at the first frequencies, which give the scales.</param>
    public Readings(SolveJob job, Solution[] first)
    {
        model = first.MaxBy(solution => solution.Current.Pieces.Length)!;
        probes = [.. job.Patterns.Select(request => new PatternProbe(request))];
        centre = job.Antenna.Box.Low + (job.Antenna.Box.Size * 0.5);
        Ports = (2 * (model.Sources.Length + model.NetworkPorts.Length)) + model.PortSets.Sum(set => set.Segments.Length * set.Segments.Length);
        Watched = Ports + probes.Sum(probe => probe.Length);
        AddGauges(first);
        weights = WeightsFor(first);
        leastPowerFactors = [.. model.Sources.Select((_, at) => Math.Max(Rounding, first.Min(solution => PowerFactorOf(solution.Sources[at]))))];
    }

    /// <summary>How many entries come before the shapes.</summary>
    public int Watched { get; }

    public int Length => Watched + (3 * Pieces.Length);

    public ImmutableArray<Segment> Pieces => model.Current.Pieces;

    /// <summary>How many entries the fit sees.</summary>
    public int Features => weights.Length;

    /// <summary>Without an impedance, the currents are the result.</summary>
    public bool HasImpedance => model.Sources.Any(source => source.HasImpedance);

    private int Ports { get; }

    public Complex[] Of(Solution solution)
    {
        var readings = new List<Complex>(Length);
        AddPorts(solution, readings);
        FarField? field = probes.Length > 0 ? new(solution.Current, Ground.FreeSpace, Cliff.None, solution.Execution) : null;
        Array.ForEach(probes, probe => probe.Read(field!, centre, readings));
        readings.AddRange(MemoryMarshal.Cast<CurrentShape, Complex>(CurrentTransfer.Onto(model.Current, solution.Current).AsSpan()));
        return [.. readings];
    }

    public void WriteFeatures(ReadOnlySpan<Complex> readings, Span<Complex> features)
    {
        for (int at = 0; at < Features; at++)
        {
            features[at] = readings[at < Ports ? at : Watched + (3 * (at - Ports))] * weights[at];
        }
    }

    /// <summary>How far one set of watched results is from another.</summary>
    /// <param name="first">The one that errors are relative to.</param>
    /// <param name="second">The other.</param>
    /// <param name="lossFactor">How many times the losses magnify an error of the input in the radiated power.</param>
    public Misfit Compare(ReadOnlySpan<Complex> first, ReadOnlySpan<Complex> second, double lossFactor)
    {
        var misfit = default(Misfit);
        foreach ((int start, int length, double slack, double floor) in gauges)
        {
            double distance = Phasors.Distance(first.Slice(start, length), second[start..]);
            double error = distance == 0 ? 0 : distance / Math.Max(Phasors.Norm(first.Slice(start, length)), floor);
            misfit = misfit.Or(new(error / slack, slack == 1 ? error : 0));
        }

        (double input, double change) = (0, 0);
        for (int source = 0; source < leastPowerFactors.Length; source++)
        {
            Complex power = PowerOf(source, first);
            double shift = PowerOf(source, second).Real - power.Real;
            double scale = Math.Max(Math.Abs(power.Real), leastPowerFactors[source] * Phasors.Norm([power]));
            misfit = shift == 0 || scale == 0 ? misfit : misfit.Or(new(Math.Abs(shift) / scale / PowerSlack, 0));
            (input, change) = (input + power.Real, change + shift);
        }

        return change == 0 ? misfit : misfit.Or(new(Math.Abs(change / input) * lossFactor / PowerSlack, 0));
    }

    /// <summary>The results that a vector stands for.</summary>
    public (ImmutableArray<PortResult> Sources, ImmutableArray<PortResult> NetworkPorts, ImmutableArray<PortMatrices> PortSets, MeshCurrent Current)
        Unpack(Complex[] readings, Frequency frequency)
    {
        int next = 0;
        return (
            ImmutableArray.CreateRange(model.Sources, Port),
            ImmutableArray.CreateRange(model.NetworkPorts, Port),
            ImmutableArray.CreateRange(model.PortSets, set =>
                new PortMatrices(frequency, set.Segments, SmallSystem.Build(set.Segments.Length, set.Segments.Length, (_, _) => readings[next++]))),
            new(
                Pieces, [.. MemoryMarshal.Cast<Complex, CurrentShape>(readings.AsSpan(Watched))],
                model.Current.Wavenumber * (frequency.Megahertz / model.Frequency.Megahertz)));

        PortResult Port(PortResult like) => new(like.Tag, like.Segment, readings[next++], readings[next++]);
    }

    private static void AddPorts(Solution solution, List<Complex> readings)
    {
        foreach (PortResult port in solution.Sources.AddRange(solution.NetworkPorts))
        {
            readings.Add(port.Voltage);
            readings.Add(port.Current);
        }

        foreach (PortMatrices set in solution.PortSets)
        {
            foreach (Complex admittance in set.Admittance())
            {
                readings.Add(admittance);
            }
        }
    }

    private static double LargestCurrent(Solution solution)
    {
        double square = double.Epsilon;
        foreach (CurrentShape shape in solution.Current.Shapes)
        {
            square = Math.Max(square, Phasors.Square(shape.Value));
        }

        return Math.Sqrt(square);
    }

    /// <summary>V*·I of a source, whose real part is twice its power.</summary>
    private static Complex PowerOf(int source, ReadOnlySpan<Complex> readings) =>
        Phasors.Dot(readings.Slice(2 * source, 1), readings[((2 * source) + 1)..]);

    private static double PowerFactorOf(PortResult source) => Math.Abs(Math.Cos(source.Voltage.Phase - source.Current.Phase));

    private void AddGauges(Solution[] first)
    {
        double amperes = first.Min(LargestCurrent), volts = amperes * FreeSpace.Impedance;
        int next = 0;
        foreach (PortResult source in model.Sources)
        {
            // A source that is off has no impedance, and only reads a current or a voltage like any other.
            bool isOn = source.HasImpedance;
            Add(1, isOn ? 1 : CurrentSlack, isOn ? 0 : WeakestWire * volts);
            Add(1, isOn ? 1 : CurrentSlack, isOn ? 0 : WeakestWire * amperes);
        }

        foreach (PortResult _ in model.NetworkPorts)
        {
            Add(1, CurrentSlack, WeakestWire * WeakestWire * volts);
            Add(1, CurrentSlack, WeakestWire * amperes);
        }

        foreach (PortMatrices set in model.PortSets)
        {
            Complex[,] siemens = set.Admittance();
            for (int row = 0; row < set.Segments.Length; row++)
            {
                for (int column = 0; column < set.Segments.Length; column++)
                {
                    Add(1, row == column ? 1 : FieldSlack, Rounding * Math.Sqrt((siemens[row, row] * siemens[column, column]).Magnitude));
                }
            }
        }

        // No field can exceed ηk/4π times the current times the length of wire.
        double strongestField = volts * model.Current.Wavenumber * Pieces.Sum(piece => piece.Length) / (4 * Math.PI);
        Array.ForEach(probes, probe => Add(probe.Length, FieldSlack, Rounding * strongestField));

        void Add(int length, double slack, double floor)
        {
            gauges.Add(new(next, length, slack, floor));
            next += length;
        }
    }

    /// <summary>Brings each port result and each wire's current to about 1, and then all ports together and all pieces together.</summary>
    private double[] WeightsFor(Solution[] first)
    {
        double[] sizes = new double[Ports + Pieces.Length];
        bool[] varies = new bool[Ports];
        List<Complex>? earlier = null;
        foreach (Solution solution in first)
        {
            var ports = new List<Complex>();
            AddPorts(solution, ports);
            for (int at = 0; at < Ports; at++)
            {
                sizes[at] += Math.Max(ports[at].Magnitude, gauges[at].Floor) / first.Length;
                varies[at] |= earlier is not null && ports[at] != earlier[at];
            }

            earlier = ports;
            double weakest = WeakestWire * LargestCurrent(solution);
            foreach ((int piece, CurrentShape shape) in CurrentTransfer.Onto(model.Current, solution.Current).Index())
            {
                sizes[Ports + piece] += Math.Max(Phasors.Norm([shape.Value]), weakest) / first.Length;
            }
        }

        for (int at = 0; at < Ports; at++)
        {
            sizes[at] = varies[at] ? 1 / (sizes[at] * Math.Sqrt(Ports)) : 0;
        }

        for (int piece = 0; piece < Pieces.Length;)
        {
            int end = model.Current.WireFrom(piece).End;
            Span<double> wire = sizes.AsSpan((Ports + piece)..(Ports + end));
            wire.Fill(1 / (TensorPrimitives.Max<double>(wire) * Math.Sqrt(Pieces.Length)));
            piece = end;
        }

        return sizes;
    }

    /// <summary>Some entries whose error counts against their joint size, or against a floor if that is more.</summary>
    private readonly record struct Gauge(int Start, int Length, double Slack, double Floor);
}

/// <summary>How far apart two sets of results are.</summary>
/// <param name="Worst">The largest relative error of all, each divided by its slack, so that one allowance serves.</param>
/// <param name="Impedance">The largest relative error of an impedance.</param>
internal readonly record struct Misfit(double Worst, double Impedance)
{
    /// <summary>The larger of each. What is not a number is infinitely wrong.</summary>
    public Misfit Or(Misfit other) =>
        new(double.IsNaN(other.Worst) ? double.PositiveInfinity : Math.Max(Worst, other.Worst), Math.Max(Impedance, other.Impedance));
}
