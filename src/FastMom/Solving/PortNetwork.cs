using FastMom.Formulations;
using FastMom.LinearAlgebra;

namespace FastMom;

/// <summary>The voltage across a port of a circuit, and the current into the networks there.</summary>
internal readonly record struct PortState(Complex Voltage, Complex NetworkCurrent);

/// <summary>The wires as a circuit sees them: their currents for one volt across each of its ports in turn.</summary>
internal sealed class PortNetwork
{
    private readonly Circuit circuit;
    private readonly Complex[] responses;
    private readonly Complex[,] admittances;

    public PortNetwork(Circuit circuit, IWireOperator wires, IFactorization factors)
    {
        this.circuit = circuit;
        int size = wires.Size;
        if ((long)Count * size > Array.MaxLength)
        {
            throw InputException.Of($"{Count} ports on {size} unknowns are too many; their product may reach {Array.MaxLength}");
        }

        responses = new Complex[Count * size];
        for (int port = 0; port < Count; port++)
        {
            wires.AddVoltage(circuit.Segments[port] - 1, 1, responses.AsSpan(port * size, size));
        }

        factors.Solve(responses);
        admittances = SmallSystem.Build(Count, Count, (port, driven) =>
            wires.PortCurrent(circuit.Segments[port] - 1, responses.AsSpan(driven * size, size)));
    }

    private int Count => circuit.Segments.Length;

    /// <summary>Finds the port voltages that satisfy the circuit, and adds the current that they drive to a solution.</summary>
    public PortState[] Connect(Excitation excitation, Complex[] solution)
    {
        bool[] heldByVoltage = new bool[Count];
        Complex[,] drive = SmallSystem.Build(Count, 1, (port, _) => -excitation.WireCurrent(circuit.Segments[port], solution));
        foreach (PortSource source in excitation.PortSources)
        {
            int port = circuit.PortOf(source.Segment);
            if (port >= 0 && source is VoltageSource voltage)
            {
                heldByVoltage[port] = true;
                drive[port, 0] = voltage.Voltage;
            }
            else if (source is CurrentSource forced)
            {
                drive[port, 0] += forced.Current;
            }
        }

        (Complex[,] voltages, Complex[,] networkCurrents) = circuit.Solve(admittances, heldByVoltage, drive);
        for (int port = 0; port < Count; port++)
        {
            for (int i = 0; i < solution.Length; i++)
            {
                solution[i] += voltages[port, 0] * responses[(port * solution.Length) + i];
            }
        }

        return [.. Enumerable.Range(0, Count).Select(port => new PortState(voltages[port, 0], networkCurrents[port, 0]))];
    }

    /// <summary>The short-circuit admittances of wires and networks together, at some of the ports, by their segments.</summary>
    public Complex[,] AdmittancesAt(ImmutableArray<int> outer)
    {
        (Complex[,] voltages, Complex[,] networkCurrents) = circuit.Solve(
            admittances,
            [.. circuit.Segments.Select(outer.Contains)],
            SmallSystem.Build(Count, outer.Length, (port, driven) => circuit.Segments[port] == outer[driven] ? 1 : 0));
        return SmallSystem.Build(outer.Length, outer.Length, (row, driven) =>
        {
            int port = circuit.PortOf(outer[row]);
            return Enumerable.Range(0, Count).Aggregate(
                networkCurrents[port, driven], (sum, other) => sum + (admittances[port, other] * voltages[other, driven]));
        });
    }
}
