using FastMom.Formulations.Refined;
using FastMom.Numerics;

namespace FastMom;

/// <summary>What a short study of a solved model found.</summary>
/// <param name="Sources">The sources on its last mesh, with estimates where the levels support them. Empty where no mesh was solved.</param>
/// <param name="PeakGainDbi">The peak gain on that mesh, where the sources have estimates.</param>
/// <param name="Reason">Why they have none, or null.</param>
/// <param name="Line">The deck line that the reason concerns, or 0.</param>
internal sealed record ConvergedValue(ImmutableArray<PortResult> Sources, double? PeakGainDbi, string? Reason, int Line = 0)
{
    /// <summary>Whether the reason is the bound on the work, and not the model.</summary>
    public bool MetBound { get; init; }
}

/// <summary>
/// Studies that nobody asked to wait for. Together they stay within a count of operations, which is foreseen from the size of each
/// mesh, so that they give the same answers on every machine.
/// </summary>
internal sealed class BoundedStudies(SolverOptions options)
{
    public const double Tolerance = 0.01;

    /// <summary>A few seconds on two cores at the most.</summary>
    public const double MostOperations = 1.5e11;

    private const string Bound = "the study would take more work than a run spends unasked";

    private readonly SolverOptions alone = options.Alone with { CountOperations = false };

    private double operationsLeft = MostOperations;

    /// <summary>The converged value of a solution's model. Earlier calls leave less work for later ones.</summary>
    public ConvergedValue Of(Solution solved, Cliff cliff)
    {
        if (solved.Convergence is not null)
        {
            return Found(solved, cliff, metBound: false);
        }

        if (solved.Sources.IsEmpty)
        {
            return new([], null, "an incident field has no impedance to follow");
        }

        // Every straight run takes about one unknown or more, and counting those is far quicker than meshing them.
        bool metBound = false;
        try
        {
            if (Operations(StraightRun.Of(solved.Mesh).Length, solved.Antenna.Ground) > operationsLeft)
            {
                return new([], null, Bound) { MetBound = true };
            }

            var method = new Method { Tolerance = Tolerance, TrueCurves = solved.Method.TrueCurves };
            var study = new StructureStudy(new(solved.Antenna, solved.Frequency, method));
            Execution execution = alone.ToExecution();
            var ladder = new MeshLadder([study], solved.Mesh, alone, execution) { Veto = Spend };
            ladder.Start();
            ladder.Climb();
            execution.Cancellation.ThrowIfCancellationRequested();
            return Found(study.Solution(), cliff, metBound, study.Reason);
        }
        catch (Exception failure) when (failure is InputException or SolverException)
        {
            return new([], null, failure.Message, (failure as InputException)?.Line ?? 0) { MetBound = metBound };
        }

        string? Spend(int unknowns)
        {
            double operations = Operations(unknowns, solved.Antenna.Ground);
            metBound = operations > operationsLeft;
            operationsLeft -= metBound ? 0 : operations;
            return metBound ? Bound : null;
        }
    }

    /// <summary>
    /// The LU's 8n³/3, and the fill in operations of the LU that take as long: for close pairs by the row, and for the others by the entry.
    /// </summary>
    private static double Operations(double unknowns, Ground ground)
    {
        double fill = unknowns * (1e6 + (1500 * unknowns));
        double groundFactor = ground.Kind switch
        {
            GroundKind.FreeSpace => 1,
            GroundKind.Sommerfeld or GroundKind.ReflectionCoefficients => 10,
            _ => 2,
        };
        return (fill * groundFactor) + (8 * Math.Pow(unknowns, 3) / 3);
    }

    private static ConvergedValue Found(Solution refined, Cliff cliff, bool metBound, string? reason = null)
    {
        if (!refined.Sources.Any(source => source.ErrorEstimate is not null))
        {
            return new(refined.Sources, null, metBound ? Bound : reason ?? "no source has an impedance with an estimate") { MetBound = metBound };
        }

        return new(refined.Sources, refined.ResolvedPeakGain(cliff), null);
    }
}
