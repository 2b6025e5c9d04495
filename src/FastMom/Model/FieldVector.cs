namespace FastMom;

/// <summary>The peak phasor of a field, with time dependence e^{+jωt}.</summary>
/// <param name="X">The x component.</param>
/// <param name="Y">The y component.</param>
/// <param name="Z">The z component.</param>
public readonly record struct FieldVector(Complex X, Complex Y, Complex Z)
{
    internal static FieldVector Along(Point3 direction, Complex amplitude) =>
        new(amplitude * direction.X, amplitude * direction.Y, amplitude * direction.Z);

    internal FieldVector Plus(FieldVector other) => new(X + other.X, Y + other.Y, Z + other.Z);

    internal FieldVector Times(Complex factor) => new(X * factor, Y * factor, Z * factor);

    internal Complex Dot(Point3 direction) => (X * direction.X) + (Y * direction.Y) + (Z * direction.Z);
}
