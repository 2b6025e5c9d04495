namespace FastMom;

/// <summary>
/// The stretch of an arc or a helix that a wire is the chord of, or none. All are equal, so that a model equals the same wires written
/// straight.
/// </summary>
internal readonly struct WireCurve : IEquatable<WireCurve>
{
    /// <summary>With the ends, so many Chebyshev points give an arc of θ radians to 2(θ/4)⁹/9! of its radius: 10⁻⁹ for a right angle.</summary>
    public const int InnerPoints = 7;

    private readonly Placed? placed;

    /// <param name="shape">The whole curve, by a parameter.</param>
    /// <param name="from">The parameter at the wire's start.</param>
    /// <param name="to">That at its end.</param>
    public WireCurve(Func<double, Point3> shape, double from, double to)
        : this(new(shape, from, to, default, new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)))
    {
    }

    private WireCurve(Placed? placed) => this.placed = placed;

    public bool Exists => placed is not null;

    /// <summary>The length of the curve. A polygon's error falls as the square of its sides, so two give it to about 10⁻⁵.</summary>
    public double Length => ((4 * PolygonLength(16)) - PolygonLength(8)) / 3;

    /// <summary>The polynomial through a wire's start, its <see cref="Inner"/> points and its end, in barycentric form.</summary>
    public static WireCurve Through(ImmutableArray<Point3> points) => new(
        share =>
        {
            Point3 sum = default;
            double weights = 0;
            for (int node = 0; node < points.Length; node++)
            {
                double distance = share - ShareOf(node);
                if (distance == 0)
                {
                    return points[node];
                }

                double weight = (node % 2 == 0 ? 1 : -1) * (node is 0 or InnerPoints + 1 ? 0.5 : 1) / distance;
                sum += (points[node] - points[0]) * weight;
                weights += weight;
            }

            return points[0] + (sum * (1 / weights));
        },
        from: 0, to: 1);

    /// <summary>The points between the ends that stand for the curve in a file.</summary>
    public Point3[] Inner() => [.. Enumerable.Range(1, InnerPoints).Select(ShareOf).Select(At)];

    /// <summary>The point at a share of the way from the wire's start to its end.</summary>
    public Point3 At(double share)
    {
        (Func<double, Point3> shape, double from, double to, Point3 origin, Point3 x, Point3 y, Point3 z) = placed!;
        Point3 point = shape(double.Lerp(from, to, share));
        return origin + (x * point.X) + (y * point.Y) + (z * point.Z);
    }

    /// <param name="move">A shift, turn, reflection or scaling.</param>
    public WireCurve Moved(Func<Point3, Point3> move)
    {
        if (placed is not { } at)
        {
            return this;
        }

        Point3 shift = move(default);
        return new(at with { Origin = move(at.Origin), X = move(at.X) - shift, Y = move(at.Y) - shift, Z = move(at.Z) - shift });
    }

    /// <summary>Whether the curve still ends where the wire does, which it need not once a program has changed the wire.</summary>
    public bool Spans(Point3 start, Point3 end) =>
        Exists && (At(0) - start).Length + (At(1) - end).Length < 1e-6 * (end - start).Length;

    public bool Equals(WireCurve other) => true;

    public override bool Equals(object? obj) => obj is WireCurve;

    public override int GetHashCode() => 0;

    private static double ShareOf(int node) => (1 - double.CosPi(node / (InnerPoints + 1.0))) / 2;

    private double PolygonLength(int sides)
    {
        double length = 0;
        for (double side = 0; side < sides; side++)
        {
            length += (At((side + 1) / sides) - At(side / sides)).Length;
        }

        return length;
    }

    /// <summary>A part of a curve, and where its own origin and axes have been moved to.</summary>
    private sealed record Placed(Func<double, Point3> Shape, double From, double To, Point3 Origin, Point3 X, Point3 Y, Point3 Z);
}
