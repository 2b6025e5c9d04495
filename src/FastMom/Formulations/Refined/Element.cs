namespace FastMom.Formulations.Refined;

/// <summary>
/// A part of a straight run on which the current is one polynomial in x, which goes from −1 at its start to 1 at its end.
/// </summary>
/// <param name="Run">The index of its run.</param>
/// <param name="From">The distance of its start from the start of the run.</param>
/// <param name="To">That of its end. Where the two are equal, the element is a point.</param>
/// <param name="Degree">The degree of the polynomial.</param>
/// <param name="Centre">Its centre.</param>
/// <param name="Direction">The unit vector of its run.</param>
/// <param name="Radius">The radius of its run.</param>
internal readonly record struct Element(int Run, double From, double To, int Degree, Point3 Centre, Point3 Direction, double Radius)
{
    public const int MaxDegree = 7;

    public double Length => To - From;

    /// <summary>The reflection in the ground plane. Over a perfect conductor it carries the opposite current.</summary>
    public Element Image => this with { Centre = Centre.Image, Direction = Direction.Image };

    public static Element On(StraightRun run, int index, double from, double to, int degree) =>
        new(index, from, to, degree, run.At((from + to) / 2), run.Direction, run.Radius);

    /// <summary>The x of a distance along the run.</summary>
    public double Coordinate(double distance) => ((distance - From) - (To - distance)) / Length;
}

/// <summary>
/// One of an element's polynomials, as two Legendre polynomials. Shapes 0 and 1 are 1 at the start and at the end and fall to 0 at
/// the other; shape j ≥ 2 vanishes at both, and its slope is a multiple of P_{j−1}, so that the charges are orthogonal.
/// </summary>
/// <param name="Low">The degree of the first Legendre polynomial.</param>
/// <param name="LowWeight">Its coefficient.</param>
/// <param name="High">The degree of the second. The slope with respect to x has degree High − 1.</param>
/// <param name="HighWeight">Its coefficient.</param>
/// <param name="SlopeWeight">The coefficient of the slope.</param>
internal readonly record struct Shape(int Low, double LowWeight, int High, double HighWeight, double SlopeWeight)
{
    public static ImmutableArray<Shape> All { get; } = [.. Enumerable.Range(0, Element.MaxDegree + 1).Select(Of)];

    public double MeanSquare => (LowWeight * LowWeight / ((2 * Low) + 1)) + (HighWeight * HighWeight / ((2 * High) + 1));

    public static double Legendre(int degree, double x)
    {
        (double previous, double current) = (0, 1);
        for (int n = 1; n <= degree; n++)
        {
            (previous, current) = (current, ((((2 * n) - 1) * x * current) - ((n - 1) * previous)) / n);
        }

        return current;
    }

    public double At(double x) => (LowWeight * Legendre(Low, x)) + (HighWeight * Legendre(High, x));

    private static Shape Of(int index)
    {
        double root = Math.Sqrt(Math.Abs((2 * index) - 1));
        return index < 2 ? new(0, 0.5, 1, index - 0.5, index - 0.5) : new(index - 2, -0.5 / root, index, 0.5 / root, root / 2);
    }
}
