namespace FastMom;

/// <summary>The integral equation and its discretisation.</summary>
public enum Formulation
{
    /// <summary>NEC-2's: Pocklington's equation, the three-term basis and point matching. It gives NEC-2's numbers.</summary>
    Nec2,

    /// <summary>Pocklington's equation in mixed-potential form with Galerkin testing. It converges under refinement.</summary>
    Pocklington,

    /// <summary>Hallén's equation, extended to bends and junctions. It converges under refinement.</summary>
    Hallen,
}

/// <summary>
/// How a model of any wires becomes a matrix. The default is NEC-2's method with its thin-wire kernel. That cannot model buried wires, so
/// for those Pocklington's formulation takes its place, refined to a hundredth of the impedance, with the warning <c>buried-wires</c>.
/// </summary>
public sealed record Method
{
    /// <summary>Changes below this share of a value are within the error of the quadrature.</summary>
    internal const double FinestTolerance = 1e-7;

    /// <summary>That of a model with buried wires for which nobody has chosen one.</summary>
    internal const double BuriedTolerance = 0.01;

    internal static Method Default { get; } = new();

    /// <summary>The equation and its discretisation.</summary>
    public Formulation Formulation { get; init; }

    /// <summary>For NEC-2's method: whether to use its extended thin-wire kernel, as the EK card does.</summary>
    public bool ExtendedKernel { get; init; }

    /// <summary>For NEC-2's method: the distance in wavelengths beyond which a segment acts as a point, as on the KH card.</summary>
    public double InteractionRange { get; init; } = 1;

    /// <summary>
    /// For the converging formulations: the level of the mesh, from 0 for the coarsest; null for their default. Beside a
    /// <see cref="Tolerance"/> it is the last level to try.
    /// </summary>
    public int? Refinement { get; init; }

    /// <summary>
    /// Refines the mesh until every source's impedance is within this share of its magnitude, from 10⁻⁷ to below 1; or null for one
    /// mesh. NEC-2's method has no limit, so Pocklington's formulation takes its place. <see cref="Solution.Convergence"/> says
    /// whether the tolerance was met, and <see cref="PortResult.ErrorEstimate"/> how well.
    /// </summary>
    public double? Tolerance { get; init; }

    /// <summary>
    /// For the converging formulations: whether the arcs and helices of a deck approach their true curves as the level rises, and
    /// do not stay the polygons of their segments.
    /// </summary>
    public bool TrueCurves { get; init; }

    /// <summary>
    /// Whether only the model's own sources and networks will be ports. The converging formulations then need no nodes at the ends
    /// of other segments, and take far fewer unknowns.
    /// </summary>
    internal bool OwnPortsOnly { get; init; }

    /// <summary>Whether it was not asked for, but takes the place of NEC-2's on buried wires.</summary>
    internal bool StandsIn { get; init; }

    /// <summary>The method that a tolerance stands for.</summary>
    internal Method Settled => Tolerance is null ? this : new()
    {
        Formulation = Formulation == Formulation.Nec2 ? Formulation.Pocklington : Formulation,
        Refinement = Refinement,
        Tolerance = Tolerance,
        TrueCurves = TrueCurves,
        OwnPortsOnly = true,
        StandsIn = StandsIn,
    };

    /// <summary>The method that solves a model when this one is asked for.</summary>
    internal Method For(Antenna? antenna) => this is { Formulation: Formulation.Nec2, Tolerance: null } && antenna is { IsBuried: true }
        ? (this with { Tolerance = BuriedTolerance, StandsIn = true }).Settled
        : Settled;

    internal void Check()
    {
        string? fault = this switch
        {
            { Formulation: < Formulation.Nec2 or > Formulation.Hallen } =>
                "the formulation is of no known kind; use Nec2, Pocklington or Hallen",
            { InteractionRange: not > 0 } => "the interaction range is not above 0; give it in wavelengths",
            { Refinement: < 0 } => "the refinement level is negative; use 0 or more",
            { Refinement: not null, Formulation: Formulation.Nec2 } =>
                "NEC-2's method solves the segments as written and takes no refinement; choose the Pocklington or Hallén formulation",
            { TrueCurves: true, Formulation: Formulation.Nec2 } =>
                "NEC-2's method solves the segments as written and cannot follow true curves; give a tolerance, or another formulation",
            { Tolerance: double tolerance and not (>= FinestTolerance and < 1) } => FormattableString.Invariant(
                $"a tolerance of {tolerance} cannot be met on a structure; give one from {FinestTolerance:0e0} to below 1"),
            _ => null,
        };
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }
}
