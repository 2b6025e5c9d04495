using FastMom.Fields;

namespace FastMom;

/// <summary>
/// The far field in a few of a pattern's directions. Where all of them look into a null, the pattern magnifies the error of the currents,
/// and these show by how much. Ground and the place of the origin only multiply the field, so both are left out to keep it rational.
/// </summary>
internal sealed class PatternProbe(PatternRequest request)
{
    /// <summary>Shares of each range of angles that no symmetry is likely to favour.</summary>
    private static readonly double[] Shares = [0.21, 0.52, 0.87];

    private readonly (double Sin, double Cos)[] thetas = AnglesOf(request.Theta);
    private readonly (double Sin, double Cos)[] phis = AnglesOf(request.Phi);

    /// <summary>How many numbers it reads.</summary>
    public int Length => 2 * thetas.Length * phis.Length;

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

    private static (double Sin, double Cos)[] AnglesOf(Steps steps)
    {
        var angles = new (double, double)[Math.Min(steps.Count, Shares.Length)];
        for (int at = 0; at < angles.Length; at++)
        {
            angles[at] = double.SinCosPi(steps[steps.Count > Shares.Length ? (int)(Shares[at] * steps.Count) : at] / 180);
        }

        return angles;
    }
}
