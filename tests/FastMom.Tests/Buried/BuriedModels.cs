using static FastMom.Tests.Structures.Models;

namespace FastMom.Tests.Buried;

/// <summary>Structures in and through the ground, for a wavelength of one metre.</summary>
internal static class BuriedModels
{
    public const double K = 2 * Math.PI;

    /// <summary>The wires and the other cards of a 15 m monopole on a stake, at 5 MHz. Burke's NEC-4 example gives it an efficiency of 16 %.</summary>
    public const string Stake = "GW 1 8 0 0 -2 0 0 0 0.01\nGW 2 1 0 0 0 0 0 1.5 0.01\nGW 3 9 0 0 1.5 0 0 15 0.01\n";
    public const string Controls = "GN 2 0 0 0 10 0.01\nEX 0 2 1 0 1 0\nFR 0 1 0 0 5 0\n";

    /// <summary>From an independent prototype with triangles, which is good to 4·10⁻⁴.</summary>
    public static Complex StakeOhms => new(96.936, 39.333);

    /// <summary>A ground with the relative permittivity re − j·loss.</summary>
    public static Ground Of(double re, double loss) => Ground.Real(new(re, -loss));

    /// <summary>A bent wire in no plane of symmetry, which crosses the surface inside its segment 3. It is fed in the air.</summary>
    public static Antenna Crooked(Ground ground) => Fed(
        6,
        new(new(0.11, 0.05, -0.09), new(0.02, -0.01, -0.05), 4e-4, 2),
        new(new(0.02, -0.01, -0.05), new(-0.1, 0.05, 0.21), 3e-4, 5),
        new(new(-0.1, 0.05, 0.21), new(-0.02, 0.15, 0.24), 3e-4, 2)) with
    { Ground = ground };

    /// <summary>A mast that is fed at its foot, on radials that meet it at some depth, or above the ground where that is negative.</summary>
    public static Antenna Radials(int count, double depth, Ground ground, double length = 0.25)
    {
        Point3 hub = new(0, 0, -depth), foot = new(0, 0, Math.Max(0, -depth));
        Wire[] radials = [.. Enumerable.Range(0, count).Select(i =>
            new Wire(new(length * double.CosPi(2.0 * i / count), length * double.SinPi(2.0 * i / count), -depth), hub, 2e-5, 9))];
        return Fed(1, [new(foot, new(0, 0, 0.24), 1e-4, 7), .. depth > 0 ? [new Wire(hub, foot, 1e-4, 1)] : Array.Empty<Wire>(), .. radials])
            with
        { Ground = ground };
    }

    public static Solution Solve(Antenna antenna, int level = 3, SolverOptions options = null) =>
        Solver.Solve(antenna, OneMetre, Level(Formulation.Pocklington, level), options);

    public static double Size(FieldVector field) =>
        Math.Sqrt(Math.Pow(field.X.Magnitude, 2) + Math.Pow(field.Y.Magnitude, 2) + Math.Pow(field.Z.Magnitude, 2));

    public static void AssertClose(FieldVector expected, FieldVector actual, double tolerance) =>
        Structures.Models.AssertClose(Size(expected), Size(expected) + Size(actual.Plus(expected.Times(-1))), tolerance);
}
