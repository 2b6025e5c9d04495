namespace FastMom.LinearAlgebra;

/// <summary>
/// The group of some motions that commute, and the orbits into which it sorts the unknowns. It has as many modes as elements. In
/// a mode, each motion multiplies the current by a root of unity, so one unknown of each orbit tells the current on all.
/// </summary>
internal sealed class SymmetryGroup
{
    private readonly Motion[] motions;

    /// <summary>Where each element takes the first unknown of each orbit, and with what sign; the element varies fastest.</summary>
    private readonly (int Unknown, int Sign)[] landings;

    public SymmetryGroup(Motion[] motions, int unknowns)
    {
        this.motions = motions;
        Order = OrderOf(motions);
        var firsts = new List<int>();
        var all = new List<(int Unknown, int Sign)>(unknowns);
        bool[] reached = new bool[unknowns];
        bool[] stays = new bool[unknowns];
        Array.Fill(stays, true);
        foreach (Motion motion in motions)
        {
            for (int unknown = 0; unknown < unknowns; unknown++)
            {
                stays[unknown] &= motion.Target[unknown] == unknown;
            }
        }

        int[] rising = MatrixFiller.Indices(0, unknowns);
        foreach (int first in (int[])[.. Array.FindAll(rising, unknown => !stays[unknown]), .. Array.FindAll(rising, unknown => stays[unknown])])
        {
            if (reached[first])
            {
                continue;
            }

            // An element's number holds the power of each motion as a digit, the first motion's lowest.
            int start = all.Count;
            firsts.Add(first);
            all.Add((first, 1));
            foreach (Motion motion in motions)
            {
                for (int from = start, left = (all.Count - start) * (motion.Order - 1); left > 0; from++, left--)
                {
                    (int unknown, int sign) = all[from];
                    all.Add((motion.Target[unknown], sign * motion.Sign[unknown]));
                    reached[motion.Target[unknown]] = true;
                }
            }
        }

        FirstUnknowns = [.. firsts];
        MovingOrbits = firsts.Count - stays.AsSpan().Count(true);
        landings = [.. all];
    }

    public int Order { get; }

    /// <summary>The lowest unknown of each orbit.</summary>
    public int[] FirstUnknowns { get; }

    /// <summary>How many orbits have more than one unknown. They come first.</summary>
    public int MovingOrbits { get; }

    public ReadOnlySpan<(int Unknown, int Sign)> Orbit(int orbit) => landings.AsSpan(orbit * Order, Order);

    /// <summary>The factor by which each element multiplies the current in a mode.</summary>
    public Complex[] Factors(int mode)
    {
        var factors = new Complex[Order];
        for (int element = 0; element < Order; element++)
        {
            double turns = 0;
            (int powers, int harmonics) = (element, mode);
            foreach (Motion motion in motions)
            {
                turns += (double)(powers % motion.Order * (harmonics % motion.Order) % motion.Order) / motion.Order;
                (powers, harmonics) = (powers / motion.Order, harmonics / motion.Order);
            }

            (double sin, double cos) = double.SinCosPi(2 * turns);
            factors[element] = new(cos, sin);
        }

        return factors;
    }

    /// <summary>
    /// Whether an orbit has current in a mode: it has none if a motion leaves its unknown in place but changes the current.
    /// </summary>
    public bool Carries(int orbit, Complex[] factors)
    {
        ReadOnlySpan<(int Unknown, int Sign)> members = Orbit(orbit);
        for (int element = 1; element < Order; element++)
        {
            if (members[element].Unknown == members[0].Unknown && factors[element].Real * members[element].Sign < 1 - 1e-9)
            {
                return false;
            }
        }

        return true;
    }

    public static int OrderOf(Motion[] motions) => motions.Aggregate(1, (order, motion) => order * motion.Order);
}
