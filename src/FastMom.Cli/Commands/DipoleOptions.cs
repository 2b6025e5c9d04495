using System.CommandLine;

namespace FastMom.Cli.Commands;

/// <summary>The flags that describe a straight dipole and its scheme.</summary>
internal sealed class DipoleOptions
{
    private readonly Option<double?> length = CommonOptions.Number("--length", "L", "The dipole's length in wavelengths. [default: 0.47]");
    private readonly Option<double?> radius = CommonOptions.Number("--radius", "A", "Its radius in wavelengths. [default: 0.005]");
    private readonly Option<double?> gapWidth =
        CommonOptions.Number("--gap-width", "W", "The gap's width in wavelengths. [default: 0.01, or a tenth of the length if less]");

    private readonly Option<double?> feedOffset =
        CommonOptions.Number("--feed-offset", "Z", "The feed's distance from the centre in wavelengths. [default: 0]");

    private readonly Option<DipoleFeed?> feed =
        CommonOptions.Choice<DipoleFeed>("--feed", "A gap of fixed width, a delta gap or a magnetic frill. [default: gap]");

    private readonly Option<DipoleEquation?> equation =
        CommonOptions.Choice<DipoleEquation>("--equation", "The integral equation. [default: pocklington]");

    private readonly Option<DipoleBasis?> basis = CommonOptions.Choice<DipoleBasis>("--basis", "The basis functions. [default: triangle]");
    private readonly Option<DipoleTesting?> testing =
        CommonOptions.Choice<DipoleTesting>("--testing", "[default: galerkin for Pocklington with triangles, otherwise point]");

    private readonly Option<DipoleKernel?> kernel =
        CommonOptions.Choice<DipoleKernel>(
            "--kernel", "A tube, or a filament that fails on segments shorter than the radius. [default: exact]");

    private readonly Option<DipoleSpacing?> mesh =
        CommonOptions.Choice<DipoleSpacing>("--mesh", "graded shrinks toward the ends and the gap. [default: uniform; in a study, graded]");

    private readonly Option<DipoleMatrix?> solver =
        CommonOptions.Choice<DipoleMatrix>(
            "--solver", "dense fills all N² entries for LU; compressed, low-rank blocks; toeplitz, one column of a dipole. [default: auto]");

    private readonly Option<bool> paper = new("--paper") { Description = "Default to the paper's scheme: pulse, point, reduced, frill." };
    private readonly Option[] dipoleOnly;

    /// <summary>Adds the flags to a command. One that chooses its own schemes takes those of the geometry alone.</summary>
    public DipoleOptions(Command command, bool takesScheme = true)
    {
        Option[] all = takesScheme
            ? [length, radius, gapWidth, feedOffset, feed, equation, basis, testing, kernel, mesh, solver, paper]
            : [length, radius, gapWidth, feedOffset];
        Array.ForEach(all, command.Add);
        dipoleOnly = Array.FindAll(all, option => option != equation && option != solver);
    }

    /// <summary>The flags that were given and have a meaning for a dipole alone, which is all but --equation and --solver.</summary>
    public IEnumerable<string> Given(ParseResult parsed) =>
        dipoleOnly.Where(option => parsed.GetResult(option) is { Implicit: false }).Select(option => option.Name);

    public DipoleEquation Equation(ParseResult parsed) => parsed.GetValue(equation) ?? default;

    /// <summary>The solver, for a deck.</summary>
    public MatrixSolver Solver(ParseResult parsed) => parsed.GetValue(solver) switch
    {
        DipoleMatrix.Dense => MatrixSolver.Dense,
        DipoleMatrix.Compressed => MatrixSolver.Compressed,
        DipoleMatrix.Toeplitz => throw new InputException("--solver toeplitz is for a dipole, not a deck; give auto, dense or compressed"),
        _ => MatrixSolver.Auto,
    };

    public Dipole Dipole(ParseResult parsed) => new(
        parsed.GetValue(length) ?? DipoleComparison.PaperDipole.Length, parsed.GetValue(radius) ?? DipoleComparison.PaperDipole.Radius)
    {
        Feed = parsed.GetValue(feed) ?? (parsed.GetValue(paper) ? DipoleFeed.Frill : DipoleFeed.Gap),
        GapWidth = parsed.GetValue(gapWidth),
        FeedOffset = parsed.GetValue(feedOffset) ?? 0,
    };

    public DipoleScheme Scheme(ParseResult parsed)
    {
        DipoleScheme defaults = parsed.GetValue(paper) ? DipoleScheme.Paper : new();
        return new()
        {
            Equation = Equation(parsed),
            Basis = parsed.GetValue(basis) ?? defaults.Basis,
            Testing = parsed.GetValue(testing) ?? defaults.Testing,
            Kernel = parsed.GetValue(kernel) ?? defaults.Kernel,
            Spacing = parsed.GetValue(mesh),
            Matrix = parsed.GetValue(solver) ?? DipoleMatrix.Auto,
        };
    }
}
