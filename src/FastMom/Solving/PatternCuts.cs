namespace FastMom;

/// <summary>The two cuts by which a pattern is usually shown.</summary>
/// <param name="Elevation">The vertical plane through the peak. Negative θ is the half that faces away from it.</param>
/// <param name="Across">The cone of the peak's θ; or, where that is too narrow, the vertical plane at right angles.</param>
internal sealed record PatternCuts(Pattern Elevation, Pattern Across)
{
    private const double NarrowestCone = 10;

    /// <summary>The cuts through the strongest direction of a pattern, with its kind of gain and its cliff.</summary>
    public static PatternCuts Through(Solution solution, Pattern pattern, int pointsPerDegree)
    {
        (double theta, double phi) = pattern.Peak.Direction;
        int half = solution.Antenna.Ground.Kind == GroundKind.FreeSpace ? 180 : 90;
        Steps vertical = new(-half, 1.0 / pointsPerDegree, (2 * half * pointsPerDegree) + 1);
        return new(
            Cut(vertical, new(phi)),
            Math.Min(theta, 180 - theta) < NarrowestCone
                ? Cut(vertical, new(PatternPoint.Bearing(phi + 90)))
                : Cut(new(theta), new(0, 1.0 / pointsPerDegree, (360 * pointsPerDegree) + 1)));

        Pattern Cut(Steps thetas, Steps phis) => solution.Pattern(pattern.Request with { Theta = thetas, Phi = phis, Range = null });
    }
}
