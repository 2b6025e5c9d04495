namespace FastMom;

/// <summary>The current on a <see cref="FastMom.Dipole"/> that is driven by one volt, on one mesh.</summary>
public sealed class DipoleSolution
{
    private readonly double[] nodes;
    private readonly Complex[] coefficients;

    internal DipoleSolution(
        Dipole dipole, DipoleScheme scheme, double[] nodes, Complex[] coefficients, Complex inputCurrent, SolveCost cost) =>
        (Dipole, Scheme, this.nodes, this.coefficients, InputCurrent, Cost) = (dipole, scheme, nodes, coefficients, inputCurrent, cost);

    /// <summary>The dipole that was solved.</summary>
    public Dipole Dipole { get; }

    /// <summary>The scheme that was used, with every choice that was left open filled in.</summary>
    public DipoleScheme Scheme { get; }

    /// <summary>The number of segments.</summary>
    public int Segments => nodes.Length - 1;

    /// <summary>The input impedance in ohms. It has no error estimate; <see cref="DipoleSolver.Converge"/> gives one.</summary>
    public Complex Impedance => 1 / InputCurrent;

    /// <summary>The current at the feed in amperes, or its mean over a gap.</summary>
    public Complex InputCurrent { get; }

    /// <summary>Reasons to doubt the result.</summary>
    public ImmutableArray<Warning> Warnings { get; internal init; } = [];

    /// <summary>What the solve took.</summary>
    public SolveCost Cost { get; }

    /// <summary>The iterations of GMRES over all right-hand sides, or null for a dense matrix.</summary>
    internal int? Iterations { get; init; }

    /// <summary>The current in amperes at a place on the wire.</summary>
    /// <param name="position">In wavelengths from the centre.</param>
    /// <exception cref="InputException">The place is not on the wire.</exception>
    public Complex CurrentAt(double position)
    {
        if (!(position >= nodes[0] && position <= nodes[^1]))
        {
            throw InputException.Of($"the position {position} is not on the wire; give one from {nodes[0]} to {nodes[^1]} wavelengths");
        }

        int found = Array.BinarySearch(nodes, position), segment = Math.Min(found >= 0 ? found : ~found - 1, Segments - 1);
        if (!Scheme.HasTriangles)
        {
            // On the edge between two pulses the current jumps, and its mean keeps a symmetric solution symmetric.
            return found > 0 && found < Segments ? (coefficients[found - 1] + coefficients[found]) / 2 : coefficients[segment];
        }

        double share = (position - nodes[segment]) / (nodes[segment + 1] - nodes[segment]);
        return (segment > 0 ? (1 - share) * coefficients[segment - 1] : 0) + (segment < Segments - 1 ? share * coefficients[segment] : 0);
    }
}
