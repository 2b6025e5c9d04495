namespace FastMom;

/// <summary>Where the power of the sources goes, in watts.</summary>
/// <param name="Input">What the voltage and current sources deliver.</param>
/// <param name="StructureLoss">What the loads and the wires' resistance turn into heat.</param>
/// <param name="NetworkLoss">What the networks turn into heat.</param>
public readonly record struct PowerBudget(double Input, double StructureLoss, double NetworkLoss)
{
    /// <summary>What leaves the wires as fields, including what real ground then absorbs.</summary>
    public double Radiated => Input - StructureLoss - NetworkLoss;

    /// <summary>Radiated over input power, or null where no power is put in.</summary>
    public double? Efficiency => Input > 0 ? Radiated / Input : null;

    /// <summary>
    /// The power that the solved currents really radiate, into the far field and any soil, over <see cref="Radiated"/>. It is 1 for
    /// a sound solution. Null under an incident field, and where rounding hides what is radiated.
    /// </summary>
    public double? Balance { get; internal init; }

    /// <summary>
    /// The part of <see cref="Radiated"/> that the soil takes, ground wave included: all that does not reach the sky. Null where no wire
    /// is buried, under an incident field, and where the lobes are too many to sum.
    /// </summary>
    public double? SoilLoss { get; internal init; }

    /// <summary>What loads, wires and networks take together.</summary>
    internal double Absorbed => StructureLoss + NetworkLoss;
}
