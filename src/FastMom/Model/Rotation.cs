namespace FastMom;

/// <summary>Rotations in degrees. Right angles are exact, so that copies meet where they should.</summary>
internal static class Rotation
{
    /// <summary>Turns about x, then y, then z.</summary>
    public static Point3 Turn(Point3 point, Point3 degrees)
    {
        (double y, double z) = Turn(point.Y, point.Z, degrees.X);
        (z, double x) = Turn(z, point.X, degrees.Y);
        (x, y) = Turn(x, y, degrees.Z);
        return new(x, y, z);
    }

    public static (double U, double V) Turn(double u, double v, double degrees)
    {
        (double sin, double cos) = double.SinCosPi(degrees / 180);
        return ((u * cos) - (v * sin), (u * sin) + (v * cos));
    }
}
