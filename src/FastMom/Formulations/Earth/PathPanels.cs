namespace FastMom.Formulations.Earth;

/// <summary>Lays Gauss panels along the path of a Sommerfeld integral.</summary>
internal static class PathPanels
{
    /// <summary>The longest panel from <paramref name="start"/> along the real axis that keeps clear of every singularity.</summary>
    /// <param name="start">Where it starts.</param>
    /// <param name="limit">Its greatest length.</param>
    /// <param name="singularities">The singularities.</param>
    /// <param name="clearance">How many panel lengths a singularity's distances to the two ends must sum to.</param>
    public static double Longest(double start, double limit, ReadOnlySpan<Complex> singularities, double clearance)
    {
        // A path may run through a branch point, whose square root is integrable: the floors let it pass.
        double floor = 1e-7 * Math.Min(limit, 1);
        foreach (Complex point in singularities)
        {
            double ahead = point.Real - start, gap = Math.Sqrt((ahead * ahead) + (point.Imaginary * point.Imaginary));
            limit = Math.Min(limit, Math.Max(2 * ((clearance * gap) - ahead) / ((clearance * clearance) - 1), 1e-5 * start));
        }

        return Math.Max(limit, floor);
    }
}
