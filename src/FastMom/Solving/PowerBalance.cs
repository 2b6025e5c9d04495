using FastMom.Fields;

namespace FastMom;

/// <summary>
/// Compares the power that a solved current radiates with what its sources and losses leave for it. Point matching does not
/// conserve power, so a difference shows faults that no rule of geometry does.
/// </summary>
internal static class PowerBalance
{
    public const string Code = "power-balance";

    private const double Allowed = 0.05;

    /// <summary>Below this share of the losses, rounding hides what is radiated: it reaches about 10⁻¹¹ on a small lossy loop.</summary>
    public const double LeastRadiated = 1e-9;

    /// <summary>Above this many wavelengths, the image changes the radiated power too little for a wrong ground under it to matter.</summary>
    private const double HighAboveGround = 1;

    /// <summary>Directions times radiators that a run may spend on the power in the sky.</summary>
    private const double MostSkyWork = 1e7;

    /// <summary>A segment that is this many of its lengths above the ground sees a smooth field from every image.</summary>
    private const double ClearOfGround = 2;

    /// <summary>The value of <see cref="PowerBudget.Balance"/>.</summary>
    /// <param name="solution">The solution, without its balance.</param>
    /// <param name="reckoned">What the formulation takes its current to radiate over a lossless ground.</param>
    public static double? Of(Solution solution, Func<Ground, double?> reckoned)
    {
        (Antenna antenna, PowerBudget power) = (solution.Antenna, solution.Power);
        if (antenna.HasIncidentField
            || !(Math.Abs(power.Radiated) > LeastRadiated * (Math.Abs(power.StructureLoss) + Math.Abs(power.NetworkLoss))))
        {
            return null;
        }

        GroundKind kind = antenna.Ground.Kind;
        if (kind is not (GroundKind.Sommerfeld or GroundKind.ReflectionCoefficients))
        {
            return FarFieldPower.Of(solution.Current, kind != GroundKind.FreeSpace, solution.Execution) / power.Radiated;
        }

        // What soil adds to a perfect image is taken as the formulation has it, so its loss is on both sides of the balance. The
        // formulation's error lies between wires that are close, and is the same over a lossless ground, where the truth is known.
        bool needsImage = !antenna.IsBuried && solution.Mesh.Segments.Any(segment => segment.Bottom < ClearOfGround * segment.Length);
        double? error = FarFieldPower.Of(solution.Current, needsImage, solution.Execution) - reckoned(needsImage ? Ground.Perfect : Ground.FreeSpace);
        return 1 + ((error - SlopeSourcePower(solution)) / power.Radiated);
    }

    /// <summary>
    /// The power that reaches the sky, over the input less the losses; or null where it cannot exceed the balance. Only Sommerfeld's
    /// ground and the perfect one treat the currents and the pattern alike. The others can put more into the sky than there is.
    /// </summary>
    public static double? OfSky(Solution solution)
    {
        Ground ground = solution.Antenna.Ground;
        bool isInconsistent = ground.Kind is GroundKind.ReflectionCoefficients or GroundKind.PerfectForCurrents;
        return isInconsistent && solution.Power.Radiated > 0 && solution.Antenna.Box.Low.Z < HighAboveGround * solution.Frequency.Wavelength
            ? SkyRule.PowerOf(new(solution.Current, ground, Cliff.None, solution.Execution), ground, solution.Power.Radiated, MostSkyWork)
                / solution.Power.Radiated
            : null;
    }

    /// <summary>The value of <see cref="PowerBudget.SoilLoss"/>.</summary>
    public static double? SoilLossOf(Solution solution) =>
        solution.Antenna is { IsBuried: true, HasIncidentField: false } ? solution.Power.Radiated - solution.FarPower(Cliff.None) : null;

    /// <summary>The way to a result that conserves power, as the end of a sentence.</summary>
    public static string Remedy(Solution solution) => solution.Warnings.Any(warning => warning.Code == "ground-contact")
        ? "a wire that ends on real ground may be the cause, so give it an earth stake or radials, or try it over GN 3"
        : "'fastmom run --tolerance 0.01' conserves power";

    /// <summary>Null where the power balances.</summary>
    /// <param name="solution">The solution, with its balance.</param>
    /// <param name="blamesGround">Whether that is the power in the sky.</param>
    public static Warning? Check(Solution solution, bool blamesGround)
    {
        PowerBudget power = solution.Power;
        if (power.Balance is not double ratio || Math.Abs(ratio - 1) <= Allowed)
        {
            return null;
        }

        // A gain is the far field over the input power, and the input that these currents need is what they radiate and lose.
        double radiated = ratio * power.Radiated, needed = radiated + power.Absorbed;
        double decibels = 10 * Math.Log10(needed / power.Input);
        string gains = double.IsFinite(decibels)
            ? FormattableString.Invariant($"gains read {Math.Abs(decibels):0.00} dB too {(decibels > 0 ? "high" : "low")}")
            : "gains have no meaning";
        string efficiency = Math.Abs(needed - radiated) > 1e-3 * needed && radiated > 0 && needed > radiated
            ? FormattableString.Invariant($" and the efficiency is nearer {100 * radiated / needed:G3} %")
            : "";
        string cure = blamesGround
            ? "that much reaches the sky alone, since this kind of ground gives the currents and the pattern unlike soils; use GN 2, with any radials as wires"
            : Cure(solution);
        return Warning.Of(
            Code,
            $"the currents radiate {ratio:G3} times the input less the losses, so {gains}{efficiency}; {cure}",
            solution.Antenna.Sources[0].Origin.Line);
    }

    /// <summary>A slope source applies no field at any match point, so its power is no part of what the formulation reckons.</summary>
    private static double SlopeSourcePower(Solution solution)
    {
        if (!solution.Antenna.Sources.Any(source => source is SlopeSource))
        {
            return 0;
        }

        ILookup<int, PortSource> bySegment = solution.Antenna.Sources.OfType<PortSource>().ToLookup(source => source.Segment);
        return solution.Sources.Where(port => bySegment[port.Segment].Last() is SlopeSource).Sum(port => port.Power);
    }

    private static string Cure(Solution solution)
    {
        if (solution.Method.Formulation != Formulation.Nec2)
        {
            return "refine the mesh, and look for wires that touch or loops far smaller than the wavelength";
        }

        Mesh mesh = solution.Mesh;
        int[] ports = [.. solution.Sources.Concat(solution.NetworkPorts).Select(port => port.Segment - 1)];
        bool Has(params string[] codes) => solution.Warnings.Any(warning => codes.Contains(warning.Code));
        string likely = Has("coincident-wires", "wires-cross") ? "part the wires that touch"
            : Has("segment-too-long", "segment-too-thick") ? "mend the segments that are too long or too thick"
            : solution.Sources.Any(source => IsUneven(mesh, source.Segment - 1)) ? "feed a straight wire between two segments like the source's own"
            : Array.Exists(ports, port => IsUneven(mesh, port) && !IsLone(mesh, port)) ? "connect networks between segments like their own"
            : solution.Antenna.Box.Size.Length < 0.15 * solution.Frequency.Wavelength ? "NEC-2's method is weak on structures this small, however they are cut"
            : "line up the segments of close wires, and keep those at junctions alike";
        return $"{likely}; {Remedy(solution)}";
    }

    private static bool IsLone(Mesh mesh, int segment) => mesh.IsFree(new(segment, -1)) && mesh.IsFree(new(segment, 1));

    /// <summary>Whether a segment has a free end or a junction, or a neighbour that differs from it in direction or size.</summary>
    private static bool IsUneven(Mesh mesh, int index)
    {
        Segment own = mesh.Segments[index];
        for (int side = -1; side <= 1; side += 2)
        {
            ReadOnlySpan<SegmentEnd> ends = mesh.EndsAt(mesh.NodeAt(new(index, side)));
            Segment other = mesh.Segments[ends[0].Segment == index ? ends[^1].Segment : ends[0].Segment];
            bool alike = Math.Abs(own.Direction.Dot(other.Direction)) > 0.8
                && Math.Abs(Math.Log(own.Length / other.Length)) < 0.2 && Math.Abs(Math.Log(own.Radius / other.Radius)) < 0.2;
            if (!mesh.IsGrounded(new(index, side)) && (ends.Length != 2 || !alike))
            {
                return true;
            }
        }

        return false;
    }
}
