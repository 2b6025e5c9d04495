namespace FastMom.Fields;

/// <summary>
/// Finds the strongest direction of a far field: on a grid with three points to the narrowest lobe that the current and its image
/// can make, and then up every lobe that might be the highest.
/// </summary>
internal sealed class PeakSearch
{
    /// <summary>Gains closer than this many decibels cannot be told apart: the far field sees the current as three-term pieces.</summary>
    public const double Resolution = 1e-3;

    /// <summary>Wires that give less than this share of the intensity move a gain by under <see cref="Resolution"/>, however far away.</summary>
    private const double Negligible = 1e-8;

    /// <summary>Wires that give less than this share only put a ripple on the lobes, and are not worth a grid finer than that of 1°.</summary>
    private const double Weak = 0.05 * 0.05;

    private const double WidestStep = 10;

    /// <summary>The edge of a cliff or a screen cuts lobes off, mostly in θ, and may leave a sliver of one as the highest.</summary>
    private const double WidestStepAtEdges = 1;

    // The grid's limits: in directions, and in the field's work. The grid of 1° is always allowed.
    private const double MostDirections = 4e6;
    private const double MostWork = 1e9;
    private const double AlwaysAllowed = 181 * 360;

    // How many lobes are climbed; and how many times radiators, where the grid is too coarse to have seen them all anyway.
    private const int MostLobes = 4000;
    private const int MostBlindLobes = 10_000_000;

    private readonly FarField field;
    private readonly Steps theta;
    private readonly Steps phi;

    public PeakSearch(FarField field)
    {
        this.field = field;
        Aperture aperture = field.Aperture();
        bool isRough = !field.IsUniform;
        if (StepFor(aperture.Whole) < WidestStep)
        {
            (theta, phi) = Grid(WidestStep, WidestStep);
            double highest = SampleGrid().Max();
            (aperture, Aperture strong) = (field.Aperture(Negligible * highest), field.Aperture(Weak * highest));
            if (Directions(aperture) > Math.Max(AlwaysAllowed, 4 * Directions(strong)))
            {
                (aperture, isRough) = (strong, true);
            }
        }

        (double down, double round) = StepsFor(aperture);
        double allowed = field.IsMeaningless ? AlwaysAllowed : Math.Clamp(MostWork / field.RadiatorCount, AlwaysAllowed, MostDirections);
        GridSize needed = new((field.HasGround ? 90 : 180) / down, Directions(aperture));
        bool isAffordable = !field.IsMeaningless && needed.Directions <= MostDirections && field.Affords(needed, MostWork);
        double excess = isAffordable ? 1 : needed.Directions / allowed;
        IsResolved = excess <= 1;

        // Both steps widen alike, until that of φ is as wide as it may be.
        double wider = Math.Clamp(Math.Sqrt(excess), 1, WidestStep / round);
        (theta, phi) = Grid(down * Math.Max(1, excess / wider), round * wider);
        this.field = field.PreparedFor(new(theta.Count, theta.Count * phi.Count));
        var climb = new LobeClimb(this.field, theta.Step, phi.Step, isRough);
        int lobes = IsResolved ? MostLobes : Math.Clamp(MostBlindLobes / field.RadiatorCount, 1, MostLobes);
        Direction = climb.From(Summits(SampleGrid(), climb.LeastShare(1)), lobes);
    }

    /// <summary>In degrees, with θ from 0 to 180 and φ from 0 to below 360.</summary>
    public (double Theta, double Phi) Direction { get; }

    /// <summary>Whether the grid could be as fine as the lobes. Where not, a higher lobe may have been missed.</summary>
    public bool IsResolved { get; }

    private static double StepFor(double aperture) => Math.Min(WidestStep, 360 / (3 * aperture));

    private (double Down, double Round) StepsFor(Aperture aperture) =>
        (Math.Min(StepFor(aperture.Whole), field.IsUniform ? WidestStep : WidestStepAtEdges), StepFor(aperture.Level));

    private double Directions(Aperture aperture) => (field.HasGround ? 90 : 180) / StepsFor(aperture).Down * (360 / StepsFor(aperture).Round);

    /// <summary>The steps divide 90°, so that the horizon and the axes lie on the grid.</summary>
    private (Steps Theta, Steps Phi) Grid(double down, double round)
    {
        (int rows, int columns) = ((int)Math.Ceiling(90 / down), (int)Math.Ceiling(90 / round));
        return (new(0, 90.0 / rows, ((field.HasGround ? 1 : 2) * rows) + 1), new(0, 90.0 / columns, 4 * columns));
    }

    private double[] SampleGrid()
    {
        (double Sin, double Cos)[] thetas = theta.SinesAndCosines(), phis = phi.SinesAndCosines();
        double[] intensities = new double[thetas.Length * phis.Length];
        int perStrip = Math.Max(1, field.Strip / thetas.Length);
        for (int first = 0; first < phis.Length; first += perStrip)
        {
            int end = Math.Min(first + perStrip, phis.Length);
            FarFieldSamples samples = field.SampleGrid(thetas, phis[first..end]);
            for (int index = 0; index < (end - first) * thetas.Length; index++)
            {
                intensities[(first * thetas.Length) + index] = samples.Intensity(index);
            }
        }

        return intensities;
    }

    /// <summary>The local maxima of the grid that might belong to the highest lobe, in the grid's order.</summary>
    private List<Climber> Summits(double[] intensities, double leastShare)
    {
        (int rows, int count) = (theta.Count, intensities.Length);
        double highest = intensities.Max(), least = highest * leastShare;
        int strongest = Math.Max(0, Array.FindIndex(intensities, intensity => intensity * LobeClimb.Tie >= highest));
        var summits = new List<Climber>();
        for (int index = 0; index < count; index++)
        {
            if (index == strongest || (intensities[index] > least && IsSummit(index)))
            {
                summits.Add(new(theta[index % rows], phi[index / rows], intensities[index], Scale: 0.5));
            }
        }

        return summits;

        bool IsSummit(int index)
        {
            int row = index % rows;
            bool atPole = row == 0 || (row == rows - 1 && !field.HasGround);

            // All the points of a pole are one direction. The one to climb from faces the highest neighbour.
            int ring = !atPole ? index : row == 0 ? index + 1 : index - 1;
            double here = intensities[ring], before = intensities[(ring + count - rows) % count];

            // Of a ring of equal gain, only the point at φ = 0 counts.
            return (row == 0 || intensities[index] >= intensities[index - 1])
                && (row == rows - 1 || intensities[index] >= intensities[index + 1])
                && here * LobeClimb.Tie >= intensities[(ring + rows) % count]
                && (index < rows ? here * LobeClimb.Tie >= before : here > before * LobeClimb.Tie);
        }
    }
}
