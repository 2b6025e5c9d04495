using FastMom.Numerics;

namespace FastMom.Formulations.Earth;

/// <summary>The tables of one soil at one frequency, for every pair of sides and every derivative.</summary>
internal sealed class PotentialTables
{
    /// <summary>
    /// The last few sets, newest last. One takes megabytes, so they do not stay with a <see cref="Ground"/>, which solutions keep alive.
    /// A set is a pure function of its key, so keeping it changes no result.
    /// </summary>
    private static readonly List<PotentialTables> Kept = [];

    private static readonly int Derivatives = Enum.GetValues<Derivative>().Length;

    private readonly (Complex Permittivity, double Origin, LaneKind Lanes) key;
    private readonly PotentialTable[] tables;

    private PotentialTables(HalfSpace soil, double origin, LaneKind lanes)
    {
        key = (soil.Permittivity, origin, lanes);
        tables = new PotentialTable[Enum.GetValues<Sides>().Length * Derivatives];
        for (int at = 0; at < tables.Length; at++)
        {
            tables[at] = new(soil, origin, (Sides)(at / Derivatives), (Derivative)(at % Derivatives), lanes);
        }
    }

    public PotentialTable this[Sides sides, Derivative derivative] => tables[((int)sides * Derivatives) + (int)derivative];

    public static PotentialTables For(HalfSpace soil, double wavenumber, LaneKind lanes)
    {
        // Within x₀ of the origin the tables lose about 10⁻²·|n|x₀ of a value, and 10⁻⁴·x₀/R of a derivative. So it is at most a centimetre.
        double origin = Math.Min(1e-3 / soil.BranchLambda.Magnitude, 0.01 * wavenumber);
        lock (Kept)
        {
            PotentialTables found = Kept.Find(set => set.key == (soil.Permittivity, origin, lanes)) ?? new(soil, origin, lanes);
            Kept.Remove(found);
            Kept.Add(found);

            // Each thread of a sweep has a frequency of its own.
            Kept.RemoveRange(0, Math.Max(0, Kept.Count - Environment.ProcessorCount));
            return found;
        }
    }
}
