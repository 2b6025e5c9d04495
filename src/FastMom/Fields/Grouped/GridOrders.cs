namespace FastMom.Fields;

/// <summary>How many Chebyshev nodes one side of a box needs, and by what factor the coefficients fall from each to the next.</summary>
internal readonly record struct SideOrder(int Nodes, double Decay);

/// <summary>
/// The nodes along each side of a box that hold the field of a cluster of sources, once e^{−jR}/R about the cluster's centre is divided
/// out. What is left turns only as fast as the sources' directions differ, and is singular only at the sources.
/// </summary>
internal readonly record struct GridOrders(SideOrder First, SideOrder Second, SideOrder Third)
{
    /// <summary>The most nodes on a side.</summary>
    public const int Most = 48;

    public int Count => First.Nodes * Second.Nodes * Third.Nodes;

    public SideOrder this[int side] => side == 0 ? First : side == 1 ? Second : Third;

    /// <summary>Null where the boxes touch, or a side needs too many nodes.</summary>
    public static GridOrders? Of(OrientedBox points, OrientedBox sources, double tolerance)
    {
        Point3 apart = sources.Centre - points.Centre;
        Span<double> gaps = stackalloc double[3], spans = stackalloc double[3], nearest = stackalloc double[3];
        for (int side = 0; side < 3; side++)
        {
            (double along, double reach) = (Math.Abs(apart.Dot(points.Axis(side))), sources.Reach(points.Axis(side)));
            nearest[side] = Math.Max(0, along - reach);
            gaps[side] = Math.Max(0, nearest[side] - points.Half(side));
            spans[side] = along + reach + points.Half(side);
        }

        double gap = new Point3(gaps[0], gaps[1], gaps[2]).Length;
        if (!(gap > 1e-3 * points.Radius && gap > 1e-6))
        {
            return null;
        }

        // The phase turns fastest where the boxes are closest, but the nodes crowd there too.
        double distance = (gap + apart.Length) / 2, width = Width(points, sources, apart, distance), digits = -Math.Log(tolerance);
        Span<SideOrder> orders = stackalloc SideOrder[3];
        for (int side = 0; side < 3; side++)
        {
            (int one, int other) = ((side + 1) % 3, (side + 2) % 3);
            double half = points.Half(side), sine = Math.Min(1, Length(spans[one], spans[other]) / distance);
            double beside = Length(gaps[one], gaps[other]);
            double major = (Length(nearest[side] - half, beside) + Length(nearest[side] + half, beside)) / (2 * half);
            orders[side] = half > 0 ? Order(half * sine * width / distance, major, digits) : new(1, double.PositiveInfinity);
            if (orders[side].Nodes > Most)
            {
                return null;
            }
        }

        return new(orders[0], orders[1], orders[2]);
    }

    private static double Length(double x, double y) => Math.Sqrt((x * x) + (y * y));

    /// <summary>How far the sources reach from their centre across the line of sight, from anywhere among the points.</summary>
    private static double Width(OrientedBox points, OrientedBox sources, Point3 apart, double distance)
    {
        double width = 0;
        for (int side = 0; side < 3; side++)
        {
            (Point3 one, Point3 other) = (sources.Axis((side + 1) % 3), sources.Axis((side + 2) % 3));
            double across = Length(Math.Abs(apart.Dot(one)) + points.Reach(one), Math.Abs(apart.Dot(other)) + points.Reach(other));
            width += sources.Half(side) * Math.Min(1, across / distance);
        }

        return Math.Min(width, sources.Radius);
    }

    /// <summary>
    /// On the ellipse whose half-axes add up to ρ, a wave e^{jωx} grows by e^{ω(ρ − 1/ρ)/2}, and n nodes err by that times ρ⁻ⁿ. The best ρ
    /// is about 3 + digits/ω, unless the ellipse with the given major half-axis, which touches a source, is smaller.
    /// </summary>
    private static SideOrder Order(double turn, double major, double digits)
    {
        double rho = Math.Min(major + Math.Sqrt(Math.Max(0, (major * major) - 1)), Math.Min(1e30, 3 + (digits / turn)));
        double nodes = (digits + (turn * (rho - (1 / rho)) / 2)) / Math.Log(rho);
        return new(nodes is > 0 and <= Most ? (int)Math.Ceiling(nodes) : Most + 1, rho);
    }
}
