using FastMom.LinearAlgebra;

namespace FastMom;

/// <summary>
/// The circuit of networks and sources that hangs on an antenna's ports, by modified nodal analysis. The unknowns are the
/// port voltages and, for each line, Z₀ times the current into its second end; a line's admittances alone would be infinite at
/// every half wavelength. A short that is written as a huge admittance has its current as an unknown too, since that admittance would
/// swamp whatever it is added to, and turn the rounding of a voltage into a current.
/// </summary>
internal sealed class Circuit
{
    /// <summary>An admittance of more siemens than this is a short. Below it, rounding costs an antenna's admittance about 10⁻¹⁰.</summary>
    private const double ShortCircuit = 1e3;

    private readonly Dictionary<int, int> portOfSegment = [];

    /// <summary>A row for the current into the networks at each port, then one for the voltage relation of each line and short.</summary>
    private readonly Complex[,] networks;

    /// <param name="parts">The networks.</param>
    /// <param name="moreSegments">Segment numbers that are ports although no network may be there.</param>
    /// <param name="mesh">The mesh, for the length of a line that gives none.</param>
    /// <param name="wavenumber">The wavenumber on the lines.</param>
    public Circuit(ImmutableArray<Network> parts, IEnumerable<int> moreSegments, Mesh mesh, double wavenumber)
    {
        Segments = [.. parts.SelectMany(part => new[] { part.Segment1, part.Segment2 }).Concat(moreSegments).Distinct()];
        int size = Segments.Length + parts.Count(part => part is TransmissionLine)
            + parts.Sum(part => BranchesOf(part).Count(branch => IsShort(branch.Admittance)));
        if (size > ModelCheck.MaxPorts)
        {
            throw InputException.Of(
                $"the model has {size} ports, lines and shorts; the limit is {ModelCheck.MaxPorts}", parts.LastOrDefault()?.Origin.Line ?? 0);
        }

        foreach (int segment in Segments)
        {
            portOfSegment[segment] = portOfSegment.Count;
        }

        networks = new Complex[size, size];
        int extra = Segments.Length;
        foreach (Network part in parts)
        {
            (int p, int q) = (portOfSegment[part.Segment1], portOfSegment[part.Segment2]);
            foreach ((Complex admittance, Complex atFirst, Complex atSecond) in BranchesOf(part))
            {
                ReadOnlySpan<(int Port, Complex Turns)> ends = [(p, atFirst), (q, atSecond)];
                if (IsShort(admittance))
                {
                    AddShort(admittance, ends, extra++);
                }
                else
                {
                    AddAdmittance(admittance, ends);
                }
            }

            if (part is TransmissionLine line)
            {
                AddLine(line, p, q, extra++, wavenumber * LengthOf(line, mesh));
            }
        }
    }

    /// <summary>The segment number of each port.</summary>
    public ImmutableArray<int> Segments { get; }

    public static double LengthOf(TransmissionLine line, Mesh mesh) =>
        line.Length > 0 ? line.Length : (mesh.Segments[line.Segment1 - 1].Centre - mesh.Segments[line.Segment2 - 1].Centre).Length;

    public static bool HasShort(Network part) => Array.Exists(BranchesOf(part), branch => IsShort(branch.Admittance));

    /// <summary>The watts that networks take at some port voltages. A line itself takes none.</summary>
    public static double LossOf(ImmutableArray<Network> parts, ImmutableArray<PortResult> ports)
    {
        // Across more siemens than this, a voltage is nothing but rounding.
        const double PerfectShort = 1e12;
        Dictionary<int, Complex>? volts = parts.IsEmpty ? null : ports.ToDictionary(port => port.Segment, port => port.Voltage);
        double watts = 0;
        foreach (Network part in parts)
        {
            (Complex first, Complex second) = (volts![part.Segment1], volts[part.Segment2]);
            foreach ((Complex admittance, Complex atFirst, Complex atSecond) in BranchesOf(part))
            {
                Complex current = admittance.Magnitude > PerfectShort ? 0 : admittance * ((atFirst * first) + (atSecond * second));
                watts += (((Complex.Conjugate(first) * atFirst) + (Complex.Conjugate(second) * atSecond)) * current).Real / 2;
            }
        }

        return watts;
    }

    public int PortOf(int segment) => portOfSegment.GetValueOrDefault(segment, -1);

    /// <summary>The voltage across each port and the current into its networks, with a column for each case.</summary>
    /// <param name="antenna">The current in the wire at each port for one volt across each.</param>
    /// <param name="heldByVoltage">The ports whose voltage is given.</param>
    /// <param name="drive">For those ports their voltage; for the others the current that is fed in, less what the wire takes at no voltage.</param>
    public (Complex[,] Voltages, Complex[,] NetworkCurrents) Solve(Complex[,] antenna, bool[] heldByVoltage, Complex[,] drive)
    {
        (int ports, int size, int cases) = (Segments.Length, networks.GetLength(0), drive.GetLength(1));
        Complex[,] system = SmallSystem.Build(size, size, (row, column) => row < ports && heldByVoltage[row]
            ? (row == column ? 1 : 0)
            : networks[row, column] + (row < ports && column < ports ? antenna[row, column] : 0));
        Complex[,] unknowns = SmallSystem.Solve(system, SmallSystem.Build(size, cases, (row, column) => row < ports ? drive[row, column] : 0))
            ?? throw new SolverException(
                "the networks leave a port's voltage undetermined; look for sources or lossless lines that contradict each other");
        return (unknowns, SmallSystem.Build(ports, cases, (port, column) =>
        {
            Complex current = 0;
            for (int unknown = 0; unknown < size; unknown++)
            {
                current += networks[port, unknown] * unknowns[unknown, column];
            }

            return current;
        }));
    }

    private static bool IsShort(Complex admittance) => admittance.Magnitude > ShortCircuit;

    /// <summary>
    /// A line's shunts, or a two-port, as admittances that each see a sum of the two port voltages, with these factors. A huge one
    /// must not leave others that cancel it: a through connection, a crossed one and an ideal transformer are one branch each.
    /// </summary>
    private static (Complex Admittance, Complex AtFirst, Complex AtSecond)[] BranchesOf(Network part)
    {
        if (part is TransmissionLine line)
        {
            return [(line.Shunt1, 1, 0), (line.Shunt2, 0, 1)];
        }

        (_, _, Complex y11, Complex y12, Complex y22) = (TwoPort)part;
        (Complex larger, Complex smaller) = y11.Magnitude >= y22.Magnitude ? (y11, y22) : (y22, y11);
        if (larger.Magnitude <= y12.Magnitude / 2)
        {
            return [(y11 + y12, 1, 0), (y22 + y12, 0, 1), (-y12, 1, -1)];
        }

        // Y = LDLᵀ. What is left of the smaller entry is nothing where it lies within the rounding of the given numbers.
        Complex turns = y12 / larger, rest = smaller - (turns * y12);
        rest = rest.Magnitude > 1e-15 * smaller.Magnitude ? rest : 0;
        return larger == y11 ? [(larger, 1, turns), (rest, 0, 1)] : [(larger, turns, 1), (rest, 1, 0)];
    }

    private void AddAdmittance(Complex admittance, ReadOnlySpan<(int Port, Complex Turns)> ends)
    {
        foreach ((int row, Complex rowTurns) in ends)
        {
            foreach ((int column, Complex columnTurns) in ends)
            {
                networks[row, column] += rowTurns * columnTurns * admittance;
            }
        }
    }

    /// <summary>With its current I as the unknown: V − I/Y = 0.</summary>
    private void AddShort(Complex admittance, ReadOnlySpan<(int Port, Complex Turns)> ends, int extra)
    {
        foreach ((int port, Complex turns) in ends)
        {
            networks[port, extra] += turns;
            networks[extra, port] += turns;
        }

        networks[extra, extra] = -1 / admittance;
    }

    /// <summary>With J = Z₀I₂ and s = −1 for a crossed line: V₁ = s(V₂ cos θ − jJ sin θ), and Z₀I₁ = s(jV₂ sin θ − J cos θ).</summary>
    private void AddLine(TransmissionLine line, int first, int second, int extra, double angle)
    {
        double sign = line.Crossed ? -1 : 1;
        (Complex sin, double cos) = (new Complex(0, sign * Math.Sin(angle)), sign * Math.Cos(angle));
        networks[first, second] += sin / line.Impedance;
        networks[first, extra] -= cos / line.Impedance;
        networks[second, extra] += 1 / line.Impedance;
        networks[extra, first] += 1;
        networks[extra, second] -= cos;
        networks[extra, extra] += sin;
    }
}
