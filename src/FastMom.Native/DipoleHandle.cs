namespace FastMom.Native;

/// <summary>A <c>fastmom_dipole</c>: a straight dipole and its scheme.</summary>
internal sealed class DipoleHandle(Dipole dipole) : ISettable
{
    private readonly Lock gate = new();
    private Dipole dipole = dipole;
    private DipoleScheme scheme = new();

    public string Kind => "fastmom_dipole";

    public static (Dipole Dipole, DipoleScheme Scheme) Snapshot(nint handle)
    {
        DipoleHandle found = Handles.Find<DipoleHandle>(handle, "fastmom_dipole");
        lock (found.gate)
        {
            return (found.dipole, found.scheme);
        }
    }

    public void Set(SettingValue value)
    {
        lock (gate)
        {
            (dipole, scheme) = value.Setting switch
            {
                Setting.Feed => (dipole with { Feed = value.OneOf(DipoleFeed.Gap, DipoleFeed.Delta, DipoleFeed.Frill) }, scheme),
                Setting.GapWidth => (dipole with { GapWidth = value.IsAutomatic ? null : value.Positive }, scheme),
                Setting.FeedOffset => (dipole with { FeedOffset = value.Finite }, scheme),
                _ => (dipole, Changed(value)),
            };
        }
    }

    private DipoleScheme Changed(SettingValue value) => value.Setting switch
    {
        Setting.Equation => scheme with { Equation = value.Whole(1, 2) == 1 ? DipoleEquation.Pocklington : DipoleEquation.Hallen },
        Setting.Basis => scheme with { Basis = value.OneOf(DipoleBasis.Triangle, DipoleBasis.Pulse) },
        Setting.Testing => scheme with { Testing = value.IsAutomatic ? null : value.OneOf(DipoleTesting.Point, DipoleTesting.Galerkin) },
        Setting.Kernel => scheme with { Kernel = value.OneOf(DipoleKernel.Exact, DipoleKernel.Reduced) },
        Setting.Spacing => scheme with { Spacing = value.IsAutomatic ? null : value.OneOf(DipoleSpacing.Uniform, DipoleSpacing.Graded) },
        Setting.Matrix => scheme with { Matrix = value.OneOf(DipoleMatrix.Auto, DipoleMatrix.Dense, DipoleMatrix.Toeplitz, DipoleMatrix.Compressed) },
        _ => throw value.NotOf(this),
    };
}

/// <summary>A <c>fastmom_result</c> of a dipole.</summary>
internal sealed class DipoleResultHandle(DipoleSolution solution) : Readable
{
    public override string Kind => "fastmom_result of a dipole";

    public DipoleSolution Solution => solution;

    protected override int Count => 1;

    public override IEnumerable<Warning> Warnings(int run) => solution.Warnings;

    protected override double[]? Read(int run, Quantity quantity) => quantity switch
    {
        Quantity.Impedance => Flatten([solution.Impedance]),
        Quantity.SourceCurrents => Flatten([solution.InputCurrent]),
        _ => ReadCost(solution.Cost, quantity),
    };
}
