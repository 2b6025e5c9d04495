using System.Runtime.InteropServices;
using FastMom.Formulations.Dipoles;

namespace FastMom;

/// <summary>One convergence study of a dipole: which meshes it solves, and when it ends.</summary>
internal sealed class DipoleStudy
{
    private const double LeastTolerance = 1e-8;
    private const double MostTolerance = 0.1;

    /// <summary>A scheme without a limit is followed only far enough to show it.</summary>
    private const int MostDivergingSegments = 200_000;
    private const int FewestDivergingLevels = 5;

    private readonly Dipole dipole;
    private readonly DipoleScheme scheme;
    private readonly SolverOptions options;
    private readonly int refinement;
    private readonly DipoleExtrapolation extrapolation;
    private readonly List<ConvergenceLevel> levels = [];
    private readonly List<Complex> values = [];
    private (Complex Limit, double Error)? estimate;
    private double tolerance;

    public DipoleStudy(Dipole dipole, DipoleScheme scheme, double tolerance, SolverOptions options)
    {
        DipoleCheck.Require(dipole, scheme);
        if (tolerance is not (>= LeastTolerance and <= MostTolerance))
        {
            throw InputException.Of(
                $"the tolerance is {tolerance}; give {LeastTolerance:0e0} (below that, rounding hides the error) to {MostTolerance}");
        }

        (this.dipole, this.tolerance, this.options) = (dipole, tolerance, options);
        this.scheme = Settle(dipole, scheme);

        // A narrow feed stays on the centre of a pulse only if each is cut into an odd number.
        refinement = dipole.Feed != DipoleFeed.Gap && !scheme.HasTriangles ? 3 : 2;
        extrapolation = this.scheme.IsGraded ? new(refinement, 1.8, 3.1) : new(refinement, 0.95, 1.05);
    }

    /// <summary>A looser tolerance that takes over from a number of segments on, for a caller that can use either.</summary>
    public (int Segments, double Tolerance)? Fallback { get; init; }

    private string? WhyNoLimit =>
        !scheme.IsExact
            ? "the reduced kernel has no solution, and its current oscillates on segments shorter than the radius; use the exact kernel"
        : dipole.Feed == DipoleFeed.Delta
            ? "a delta gap has infinite capacitance, so the susceptance grows with every refinement; use a gap of fixed width"
        : null;

    /// <summary>The scheme with the mesh and testing that a study gives it.</summary>
    public static DipoleScheme Settle(Dipole dipole, DipoleScheme scheme) =>
        scheme.Settled(DipoleCheck.WhyNotGraded(dipole, scheme) is null ? DipoleSpacing.Graded : DipoleSpacing.Uniform);

    public ConvergenceStudy Run()
    {
        int coarsest = scheme.IsGraded ? DipoleMesh.CoarsestGraded(dipole) : CoarsestUniform();
        for (int parts = 1; ; parts *= refinement)
        {
            int segments = coarsest * parts;
            try
            {
                options.CancellationToken.ThrowIfCancellationRequested();
                SolverOptions labelled =
                    options.Progress is null ? options : options with { Progress = new LevelProgress(options.Progress, segments) };
                Add(DipoleSolver.Solve(dipole, coarsest, parts, scheme, labelled));
            }
            catch (OperationCanceledException) when (levels.Count > 0)
            {
                return End(ConvergenceStatus.Cancelled, FormattableString.Invariant($"it was stopped at {segments} segments"));
            }
            catch (Exception failure) when (levels.Count > 0 && failure is InputException or SolverException)
            {
                return WhyNoLimit is null
                    ? EndAtLimit($"the next level failed: {failure.Message}") : End(ConvergenceStatus.Diverges, WhyNoLimit);
            }

            tolerance = Fallback is (int from, double looser) && segments >= from ? looser : tolerance;
            if (estimate is (Complex limit, double error) && error <= tolerance * limit.Magnitude)
            {
                return End(ConvergenceStatus.Converged, null);
            }

            bool shown = levels.Count >= FewestDivergingLevels && dipole.Length / segments < dipole.Radius / 4;
            if (WhyNoLimit is not null && (shown || segments * refinement > MostDivergingSegments))
            {
                return End(ConvergenceStatus.Diverges, WhyNoLimit);
            }

            int most = scheme.IsGraded ? DipoleCheck.MostGradedSegments : DipoleCheck.MostSegments;
            if (segments * refinement > most)
            {
                return EndAtLimit(FormattableString.Invariant($"the next level would pass the limit of {most:N0} segments for this mesh"));
            }
        }
    }

    /// <summary>At least 12 segments and 20 to a wavelength, with the edges of the feed on nodes if a small mesh allows it.</summary>
    private int CoarsestUniform()
    {
        int fewest = Math.Max(12, (int)Math.Ceiling(20 * dipole.Length));
        IEnumerable<int> candidates = Enumerable.Range(fewest, 1000);
        if (dipole.Feed == DipoleFeed.Gap)
        {
            return candidates.FirstOrDefault(count => OnNode(count, -0.5) && OnNode(count, 0.5), fewest);
        }

        return candidates.Cast<int?>().FirstOrDefault(count => DipoleCheck.Fits(dipole, scheme, count!.Value, slack: 1e-11))
            ?? throw new InputException(
                "no mesh keeps this feed on a match point; offset it by a simple fraction of the length, or use the gap feed");

        bool OnNode(int count, double side) =>
            Math.Abs(Math.IEEERemainder((((dipole.FeedOffset + (side * dipole.FeedWidth)) / dipole.Length) + 0.5) * count, 1)) < 1e-9;
    }

    private void Add(DipoleSolution solution)
    {
        double? change = values.Count > 0 ? (solution.Impedance - values[^1]).Magnitude : null;
        values.Add(solution.Impedance);

        // The error of a uniform mesh falls as 1/N only once it resolves the square-root ends, and the gap.
        double finest = dipole.Feed == DipoleFeed.Gap ? Math.Min(dipole.Radius, dipole.FeedWidth / 4) : dipole.Radius;
        bool resolved = scheme.IsGraded || dipole.Length / solution.Segments <= finest / 2;
        estimate = WhyNoLimit is null && resolved ? extrapolation.Estimate(CollectionsMarshal.AsSpan(values)) : null;
        levels.Add(new(solution.Segments, solution.Impedance, change, solution.Cost) { ErrorEstimate = estimate?.Error });
    }

    private ConvergenceStudy EndAtLimit(string cause) => End(
        ConvergenceStatus.LimitReached,
        estimate is (Complex limit, double error)
            ? FormattableString.Invariant($"the estimate is still {error / limit.Magnitude:0.00e0} of |Z|, but {cause}")
            : $"the levels support no error estimate yet, and {cause}");

    private ConvergenceStudy End(ConvergenceStatus status, string? reason) => new()
    {
        Status = status,
        Reason = reason,
        Tolerance = tolerance,
        Levels = [.. levels],
        Impedance = estimate?.Limit ?? values[^1],
        ErrorEstimate = estimate?.Error,
        ObservedOrder = extrapolation.ObservedOrder(CollectionsMarshal.AsSpan(values)),
        Warnings = WhyNoLimit is null ? [.. DipoleCheck.ModelWarnings(dipole, scheme, values[^1])] : [],
    };

    private sealed class LevelProgress(IProgress<SolverProgress> host, int segments) : IProgress<SolverProgress>
    {
        public void Report(SolverProgress value) =>
            host.Report(value with { Stage = FormattableString.Invariant($"{value.Stage}, {segments} segments") });
    }
}
