using FastMom.Numerics;

namespace FastMom.Fields;

/// <summary>
/// Integrates a far field's power over the sphere, or over the sky above a ground, to about 10⁻⁴: by Gauss's rule in θ, and in
/// equal steps of φ, which are exact for harmonics below their number. It does not follow the edge of a screen or a cliff.
/// </summary>
internal sealed class SkyRule
{
    public const double MostDirections = 1e7;

    /// <summary>The most radians that the fastest harmonic may turn within a panel, which keeps the order below the highest rule's.</summary>
    private const double LongestPanel = 160;

    private readonly Aperture aperture;
    private readonly double[] bounds;

    /// <param name="aperture">The size of the current.</param>
    /// <param name="ground">Over soil the reflection changes within 1/√ε of the horizon, so the panels shrink toward it.</param>
    public SkyRule(Aperture aperture, Ground ground)
    {
        const double Horizon = Math.PI / 2;
        this.aperture = aperture;
        bounds = ground.Kind == GroundKind.FreeSpace ? [0, Math.PI]
            : ground is { Kind: GroundKind.Perfect, SecondMedium: null } ? [0, Horizon]
            : [0, Horizon - 0.3, Horizon - 0.03, Horizon];

        // Over a uniform ground, an even number lets each direction share its work with the opposite one.
        double fewest = Math.Ceiling(aperture.Level + (3 * Math.Cbrt(aperture.Level))) + 6;
        Azimuths = ground is { Screen: null, SecondMedium: null } ? fewest + (fewest % 2) : fewest;
    }

    /// <summary>About how many directions it takes.</summary>
    public double Directions => Azimuths * ((Order(bounds[^1]) * (1 + (8 / LongestPanel))) + (Order(0) * (bounds.Length - 2)));

    public GridSize Size => new(Directions / Azimuths, Directions);

    private double Azimuths { get; }

    /// <summary>A field's power in watts, or null where that takes more than some <see cref="FarField.Work"/>.</summary>
    /// <param name="field">The field.</param>
    /// <param name="ground">Its ground.</param>
    /// <param name="roughWatts">About how much it is, by which to tell the wires that hardly matter.</param>
    /// <param name="mostWork">That limit.</param>
    public static double? PowerOf(FarField field, Ground ground, double roughWatts, double mostWork)
    {
        // The beats of a weak and distant wire with the others average out, also between directions too far apart to follow them.
        const double Negligible = 1e-10, Weak = 1e-3, FewDirections = 2e4;
        double typicalIntensity = FreeSpace.Impedance * Math.Abs(roughWatts) / (2 * Math.PI);
        var sky = new SkyRule(field.Aperture(Negligible * typicalIntensity), ground);
        sky = sky.Directions <= FewDirections ? sky : new(field.Aperture(Weak * typicalIntensity), ground);
        bool isFew = sky.Directions <= (field.IsMeaningless ? FewDirections : MostDirections);
        return isFew && field.Affords(sky.Size, mostWork) ? sky.Power(field) : null;
    }

    /// <summary>In watts.</summary>
    public double Power(FarField field)
    {
        field = field.PreparedFor(Size);
        ((double Sin, double Cos)[] thetas, double[] weights) = Elevations();
        int azimuths = (int)Azimuths, perStrip = Math.Max(1, field.Strip / thetas.Length);
        double step = 360.0 / azimuths, sum = 0;
        for (int first = 0; first < azimuths; first += perStrip)
        {
            var phi = new Steps(first * step, step, Math.Min(perStrip, azimuths - first));
            FarFieldSamples samples = field.SampleGrid(thetas, phi.SinesAndCosines());
            for (int index = 0; index < thetas.Length * phi.Count; index++)
            {
                sum += weights[index % thetas.Length] * samples.Intensity(index);
            }
        }

        return sum * double.DegreesToRadians(step) / (2 * FreeSpace.Impedance);
    }

    /// <summary>Gauss's rule converges from π/2 nodes for each turn of the fastest harmonic, and needs a few more for its digits.</summary>
    private double Order(double width) => Math.Ceiling(0.3 * aperture.Whole * width) + 9;

    private ((double Sin, double Cos)[] Thetas, double[] Weights) Elevations()
    {
        (List<(double, double)> thetas, List<double> weights) = ([], []);
        for (int zone = 1; zone < bounds.Length; zone++)
        {
            int panels = 1 + (int)(aperture.Whole * (bounds[zone] - bounds[zone - 1]) / LongestPanel);
            double width = (bounds[zone] - bounds[zone - 1]) / panels;
            GaussLegendre rule = GaussLegendre.Of((int)Order(width));
            for (int node = 0; node < panels * rule.Order; node++)
            {
                (int panel, int within) = Math.DivRem(node, rule.Order);
                (double sin, double cos) = Math.SinCos(bounds[zone - 1] + (width * (panel + ((1 + rule.Nodes[within]) / 2))));
                thetas.Add((sin, cos));
                weights.Add(rule.Weights[within] * sin * width / 2);
            }
        }

        return ([.. thetas], [.. weights]);
    }
}
