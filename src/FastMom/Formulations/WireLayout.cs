using System.Runtime.Intrinsics;
using FastMom.Formulations.Earth;
using FastMom.LinearAlgebra;

namespace FastMom.Formulations;

/// <summary>What the formulations share in telling the compressed solver where their unknowns are.</summary>
internal static class WireLayout
{
    public static Extent[] ExtentsOf(IDiscretisation unknowns, double wavenumber) =>
        [.. Enumerable.Range(0, unknowns.Size).Select(unknown => ExtentOf(unknowns.BoxOf(unknown), wavenumber))];

    public static Extent ExtentOf(Box box, double wavenumber) => new(Corner(box.Low * wavenumber), Corner(box.High * wavenumber));

    /// <summary>
    /// The scale of a current whose square, integrated along the wire, is some radians. A wire has a reactance of about η/2π a radian at
    /// any frequency, and only charges, which raise it, or a resonance make a current see another.
    /// </summary>
    public static double ScaleOf(double radians) => 1 / Math.Sqrt(FreeSpace.Impedance * radians / (2 * Math.PI));

    /// <summary>The time of an entry over that in free space.</summary>
    public static double WorkOver(GroundModel ground) => ground.HasSoil || ground.UsesRays ? 5 : ground.HasImage ? 2 : 1;

    public static Extent ImageOf(Extent box) => new(box.Low.WithElement(2, -box.High[2]), box.High.WithElement(2, -box.Low[2]));

    private static Vector256<double> Corner(Point3 point) => Vector256.Create(point.X, point.Y, point.Z, 0);
}
