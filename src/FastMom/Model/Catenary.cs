namespace FastMom;

/// <summary>
/// A wire that hangs between two points. Its shape is z = a cosh θ + constant, where θ runs with the level distance from m − t to
/// m + t. Over a span d and a rise h, a = d/2t and h = 2a sinh t sinh m, so the slack t alone decides it.
/// </summary>
internal readonly record struct Catenary(Point3 Start, Point3 End, double Slack)
{
    /// <summary>It then sags by 2.5·10⁻⁸ of its span, and rounding would move its points by as much under any less.</summary>
    private const double LeastSlack = 1e-7;

    /// <summary>It is then 550 times as long as its span.</summary>
    private const double MostSlack = 9.25;

    public double Span => double.Hypot(End.X - Start.X, End.Y - Start.Y);

    /// <summary>L² = h² + (2a sinh t)².</summary>
    public double Length => double.Hypot(Rise, 2 * Scale * Math.Sinh(Slack));

    private double Rise => End.Z - Start.Z;

    private double Scale => Span / (2 * Slack);

    private double Middle => Math.Asinh(Rise / (2 * Scale * Math.Sinh(Slack)));

    /// <summary>The one on which a measure that grows with the slack has a value, or null where none has.</summary>
    public static Catenary? With(Point3 start, Point3 end, Func<Catenary, double> measure, double value)
    {
        double taut = measure(new(start, end, LeastSlack)) - (1e-6 * (end - start).Length);
        return value >= taut && value <= measure(new(start, end, MostSlack))
            ? new(start, end, Bisection.Where(slack => measure(new(start, end, slack)), value, LeastSlack, MostSlack))
            : null;
    }

    /// <summary>How far it hangs below the straight line between its ends, at a level distance from its start.</summary>
    public double SagAt(double distance) => (Rise * distance / Span) - RiseOver(distance / Scale);

    /// <summary>The point at a share of its length, which runs as sinh θ.</summary>
    public Point3 At(double share)
    {
        if (share is 0 or 1)
        {
            return share == 0 ? Start : End;
        }

        double first = Middle - Slack;
        double turned = Math.Asinh(double.Lerp(Math.Sinh(first), Math.Sinh(Middle + Slack), share)) - first;
        Point3 level = Start + ((End - Start) * (turned / (2 * Slack)));
        return level with { Z = Start.Z + RiseOver(turned) };
    }

    /// <summary>a(cosh θ − cosh θ₁) as a product, which does not cancel on a taut wire.</summary>
    private double RiseOver(double turned) => 2 * Scale * Math.Sinh(Middle - Slack + (turned / 2)) * Math.Sinh(turned / 2);
}
