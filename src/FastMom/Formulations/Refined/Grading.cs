namespace FastMom.Formulations.Refined;

/// <summary>
/// Chooses the lengths and degrees of elements. Each gets the lowest degree whose modelled error is within the level's allowance,
/// and is cut where no degree will do. That gives layers which shrink geometrically toward a singularity with falling degree, on
/// which the error falls exponentially with the level. Error estimates come from the solutions; the model only sets their floor.
/// </summary>
/// <param name="level">The level of refinement.</param>
/// <param name="rate">How fast a smooth current varies, per metre: k, or more on a structure that is electrically small.</param>
/// <param name="longestElement">The greatest length of an element.</param>
internal sealed class Grading(int level, double rate, double longestElement)
{
    /// <summary>The share of an element that is cut off toward a singularity.</summary>
    private const double LayerRatio = 0.2;

    /// <summary>Next to a singularity a higher degree gains less than another layer does.</summary>
    private const int TouchingDegree = 2;

    private readonly double allowance = Allowance(level);
    private readonly int highestDegree = Math.Min(Element.MaxDegree, 3 + level);

    /// <summary>The relative error that one element of a level may cause.</summary>
    public static double Allowance(int level) => 1e-3 / Math.Pow(8, level);

    /// <summary>Appends the elements of a stretch of a run, in order.</summary>
    public void Divide(StraightRun run, int index, double from, double to, SingularityIndex singularities, List<Element> elements)
    {
        int parts = (int)Math.Ceiling(((to - from) / longestElement) - 1e-9);
        for (int part = 0; part < Math.Max(parts, 1); part++)
        {
            double end = part + 1 >= parts ? to : from + ((to - from) * (part + 1) / parts);
            double start = part == 0 ? from : elements[^1].To;
            Cut(run, index, start, end, singularities.Near(run, start, end), elements);
        }
    }

    private void Cut(StraightRun run, int index, double from, double to, ReadOnlySpan<Singularity> singularities, List<Element> elements)
    {
        double length = to - from;
        (Point3 start, Point3 end) = (run.At(from), run.At(to));
        int degree = SmoothDegree(length);
        (bool nearStart, bool nearEnd, double inside) = (false, false, 0.5);
        foreach (Singularity singularity in singularities)
        {
            (double toStart, double toEnd) = ((singularity.Position - start).Length, (singularity.Position - end).Length);
            int needed = DegreeNear(singularity, Math.Max(1, (toStart + toEnd) / length), length, run.Radius);
            degree = Math.Max(degree, needed);
            if (needed > highestDegree)
            {
                nearStart |= toStart < LayerRatio / 2 * length;
                nearEnd |= toEnd < LayerRatio / 2 * length;
                inside = Math.Clamp((singularity.Position - start).Dot(run.Direction) / length, LayerRatio / 4, 1 - (LayerRatio / 4));
                inside = inside is <= LayerRatio / 4 or >= 1 - (LayerRatio / 4) ? (inside + 0.5) / 2 : inside;
            }
        }

        // Below this length the coordinates have too few digits left to tell an element's points apart.
        if (degree <= highestDegree || length < 1e-10 * (start.Length + run.Length))
        {
            elements.Add(Element.On(run, index, from, to, Math.Min(degree, highestDegree)));
            return;
        }

        ReadOnlySpan<double> cuts = (nearStart, nearEnd) switch
        {
            (true, true) => [LayerRatio, 1 - LayerRatio],
            (true, false) => [LayerRatio],
            (false, true) => [1 - LayerRatio],
            _ => new[] { inside },
        };
        double previous = from;
        foreach (double cut in cuts)
        {
            Cut(run, index, previous, from + (cut * length), singularities, elements);
            previous = from + (cut * length);
        }

        Cut(run, index, previous, to, singularities, elements);
    }

    /// <summary>The relative error in the energy of a wave's charge is (kh/2)^2p / ((2p + 1)·(2p − 1)!!²).</summary>
    private int SmoothDegree(double length)
    {
        double half = rate * length / 2, term = half * half;
        int degree = 1;
        for (; degree <= highestDegree && term / ((2 * degree) + 1) > allowance; degree++)
        {
            term *= half * half / (((2 * degree) + 1) * ((2 * degree) + 1));
        }

        return degree;
    }

    /// <summary>
    /// Polynomials converge as ρ^−p, where ρ is the sum of the half-axes of the ellipse through the singularity that has the
    /// element's ends as its foci, in half lengths. On a thin wire the charge varies by only 1/ln(h/a) of itself.
    /// </summary>
    private int DegreeNear(Singularity singularity, double majorAxis, double length, double radius)
    {
        double rho = majorAxis + Math.Sqrt((majorAxis * majorAxis) - 1), thinness = 3 + Math.Log(1 + (length / radius));
        double share = length / (length + singularity.GapWidth);
        double extent = singularity.GapWidth > 0 ? (length + (10 * radius)) * share * share : length;
        double error = singularity.Strength * rate * extent / (thinness * thinness);
        for (int degree = 1; degree <= (rho < 1.01 ? TouchingDegree : highestDegree); degree++)
        {
            error /= rho * rho;
            if (error <= allowance * degree * degree)
            {
                return degree;
            }
        }

        return int.MaxValue;
    }
}
