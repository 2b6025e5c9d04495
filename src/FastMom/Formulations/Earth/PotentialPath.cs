using FastMom.Numerics;

namespace FastMom.Formulations.Earth;

/// <summary>A Gauss panel in the λ plane, of J₀ where <paramref name="Kind"/> is 0, and else of half the Hankel function with that sign.</summary>
internal readonly record struct PathPanel(Complex Start, Complex Width, int Kind);

/// <summary>
/// One path on which ∫ F e^{−γh − γ₁d} J₀(λρ) λ dλ converges for a whole range of heights h and depths d. It rises into the first quadrant
/// as far as the growth of J₀ allows, and runs on above the branch points and Zenneck's pole. Once λρ is large, J₀ splits into its two Hankel
/// functions, which leave at ±45°. It meets no cut of the principal roots γ = √(λ² − 1) and γ₁ = √(λ² − ε).
/// </summary>
internal readonly struct PotentialPath(HalfSpace soil, double rho, (double Least, double Most) heights, (double Least, double Most) depths)
{
    public const int PanelOrder = 8;

    /// <summary>The radians, or nepers, that one panel may span. With the clearance, that leaves about 10⁻⁹.</summary>
    private const double PanelPhase = 7;
    private const double Clearance = 2;

    /// <summary>A leg ends where the exponentials have fallen by this many nepers. The rest of an integrand grows at most as λ².</summary>
    private const double Decay = 24;

    /// <summary>Re γ₁ at λ = 0. What is lost to this on the way through the soil is lost to the result too, and is no decay.</summary>
    private double Damping => Math.Abs(soil.BranchLambda.Imaginary);

    public List<PathPanel> Lay()
    {
        // The whole cut of γ₁ lies below Im λ = −Damping, which the lower tail need not reach.
        bool branchMatters = Damping * (rho - depths.Most) < Decay;
        double lift = Math.Min(0.5, 2 / rho), passed = branchMatters ? soil.BranchLambda.Real : 1;
        var corner = new Complex(lift, lift);
        var fork = new Complex(Math.Max((Bessel.Crossover + 1) / rho, passed + lift), lift);
        var panels = new List<PathPanel>();
        if (AddLeg(panels, 0, corner, 0) && AddLeg(panels, corner, fork, 0))
        {
            double tail = (Decay + 3 + (Damping * depths.Most)) / rho;
            AddLeg(panels, fork, fork + new Complex(tail, tail), +1);
            AddLeg(panels, fork, fork + new Complex(tail, -tail), -1);
        }

        return panels;
    }

    /// <summary>The greatest distance at which a wave that falls at some rate is still worth resolving.</summary>
    private static double Felt(double most, double rate) => rate * most > PanelPhase ? PanelPhase / rate : most;

    /// <summary>Returns whether anything is left of the integrand at the leg's end.</summary>
    private bool AddLeg(List<PathPanel> panels, Complex from, Complex to, int kind)
    {
        double length = (to - from).Magnitude;
        Complex direction = (to - from) / length, turn = Complex.Conjugate(direction);
        ReadOnlySpan<Complex> singularities = [(1 - from) * turn, (soil.BranchLambda - from) * turn, (soil.PoleLambda - from) * turn];
        (Complex Air, Complex Soil) here = DecaysAt(from);
        for (double start = 0, step; start < length; start += step)
        {
            Complex lambda = from + (direction * start);
            double extraLoss = here.Soil.Real - Damping;
            double growth = (kind == 0 ? lambda.Imaginary : -kind * lambda.Imaginary) * rho;
            if ((here.Air.Real * heights.Least) + (extraLoss * (extraLoss > 0 ? depths.Least : depths.Most)) - growth > Decay)
            {
                return false;
            }

            double height = Felt(heights.Most, here.Air.Real), depth = Felt(depths.Most, extraLoss);
            step = Math.Min(PathPanels.Longest(start, 0.8 * PanelPhase / rho, singularities, Clearance), (length - start) * (1 + 1e-12));
            (Complex Air, Complex Soil) next = DecaysAt(lambda + (direction * step));
            while (((next.Air - here.Air).Magnitude * height) + ((next.Soil - here.Soil).Magnitude * depth) + (step * rho) > PanelPhase)
            {
                step *= 0.7;
                next = DecaysAt(lambda + (direction * step));
            }

            panels.Add(new(lambda, direction * step, kind));
            here = next;
        }

        return true;
    }

    /// <summary>γ and γ₁. On the real axis they are taken from above.</summary>
    private (Complex Air, Complex Soil) DecaysAt(Complex lambda)
    {
        Complex square = lambda * lambda;
        return (Root(square - 1), Root(square - soil.Permittivity));

        static Complex Root(Complex value) => ComplexLanes.Sqrt<ScalarLane>(value).Sum();
    }
}
