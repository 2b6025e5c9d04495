using FastMom.Fields;

namespace FastMom;

/// <summary>
/// The far field in a few of a pattern's directions. Where all of them look into a null, the pattern magnifies the error of the currents,
/// and these show by how much. The ground and the place of the origin are left out, to keep the field rational.
/// </summary>
internal sealed class PatternProbe(PatternRequest request)
{
    private const int AnglesPerAxis = 3;

    /// <summary>More degrees of θ than this hold more than a null between the direct and the reflected ray.</summary>
    private const double WidestNull = 10;

    private readonly (double Sin, double Cos)[] thetas = FewOf(request.Theta).SinesAndCosines();
    private readonly (double Sin, double Cos)[] phis = FewOf(request.Phi).SinesAndCosines();

    /// <summary>How many numbers it reads.</summary>
    public int Length => 2 * thetas.Length * phis.Length;

    /// <summary>A few directions of a pattern that may look only into the nulls that a ground makes, or null for any other.</summary>
    public static PatternRequest? OfGroundNulls(PatternRequest request) =>
        request.Theta.Count <= AnglesPerAxis || Math.Abs(request.Theta.Step) * (request.Theta.Count - 1) < WidestNull
            ? request with { Theta = FewOf(request.Theta), Phi = FewOf(request.Phi) }
            : null;

    /// <summary>Appends E_θ and E_φ of each direction.</summary>
    public void Read(FarField inFreeSpace, Point3 centre, List<Complex> readings)
    {
        FarFieldSamples samples = inFreeSpace.SampleGrid(thetas, phis);
        for (int index = 0; index < thetas.Length * phis.Length; index++)
        {
            ((double Sin, double Cos) theta, (double Sin, double Cos) phi) = (thetas[index % thetas.Length], phis[index / thetas.Length]);
            var direction = new Point3(theta.Sin * phi.Cos, theta.Sin * phi.Sin, theta.Cos);
            Complex delay = Complex.FromPolarCoordinates(1, -inFreeSpace.Wavenumber * direction.Dot(centre));
            readings.Add(samples.ETheta(index) * delay);
            readings.Add(samples.EPhi(index) * delay);
        }
    }

    /// <summary>They lie at shares of the range that no symmetry is likely to favour.</summary>
    private static Steps FewOf(Steps steps) =>
        steps.Count <= AnglesPerAxis ? steps : new(steps[(int)(0.21 * steps.Count)], steps.Step * (int)(0.33 * steps.Count), AnglesPerAxis);
}
