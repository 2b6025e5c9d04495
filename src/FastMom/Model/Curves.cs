namespace FastMom;

/// <summary>Arcs, helices and spirals, each as its point at a share of the way along it.</summary>
internal static class Curves
{
    /// <summary>More degrees than this overlap, with room for the rounding of a full circle.</summary>
    public const double WidestArc = 360.00001;

    /// <summary>Round the origin in the xz plane, with degrees from x toward z.</summary>
    public static Func<double, Point3> Arc(double radius, double first, double last) => share =>
    {
        (double x, double z) = Rotation.Turn(radius, 0, first + ((last - first) * share));
        return new(x, 0, z);
    };

    /// <summary>From the x axis up the z axis. Positive turns are right-handed.</summary>
    public static Func<double, Point3> Helix(double turns, double length, double firstRadius, double lastRadius) => share =>
    {
        (double x, double y) = Rotation.Turn(double.Lerp(firstRadius, lastRadius, share), 0, 360 * turns * share);
        return new(x, y, length * share);
    };

    /// <summary>The same, with a radius that grows in equal ratios. It rises in step with its radius, and so lies on a cone.</summary>
    public static Func<double, Point3> LogSpiral(double turns, double length, double firstRadius, double lastRadius) => share =>
    {
        double radius = firstRadius * Math.Pow(lastRadius / firstRadius, share);
        (double x, double y) = Rotation.Turn(radius, 0, 360 * turns * share);
        return new(x, y, length * (radius - firstRadius) / (lastRadius - firstRadius));
    };

    /// <summary>A wire of one segment for each equal share of a curve.</summary>
    public static IEnumerable<Wire> Chords(Func<double, Point3> curve, int count, double wireRadius, int tag, Origin origin = default)
    {
        for (double i = 0; i < count; i++)
        {
            yield return new(curve(i / count), curve((i + 1) / count), wireRadius, 1)
            {
                Tag = tag,
                Origin = origin,
                Curve = new(curve, i / count, (i + 1) / count),
            };
        }
    }
}
