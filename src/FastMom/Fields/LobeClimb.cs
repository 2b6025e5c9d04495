namespace FastMom.Fields;

/// <summary>A direction on its way up a lobe, in degrees, with its step as a share of the grid's.</summary>
internal readonly record struct Climber(double Theta, double Phi, double Intensity, double Scale);

/// <summary>Climbs from the summits of a grid to the top of the highest lobe.</summary>
/// <param name="field">The field.</param>
/// <param name="thetaStep">The grid's step in θ.</param>
/// <param name="phiStep">Its step in φ.</param>
/// <param name="isRough">
/// Whether the pattern has an edge or a ripple that the grid does not follow. The best tops are then searched again, with many
/// points at a time.
/// </param>
internal sealed class LobeClimb(FarField field, double thetaStep, double phiStep, bool isRough)
{
    /// <summary>Intensities within this ratio are equal, so that rounding does not move a peak along a ring of equal gain.</summary>
    public const double Tie = 1 + 1e-8;

    // On a rough pattern, this many climbers stay in while they are within this share of the best, and the best few get a second search.
    private const int MostRoughClimbers = 64;
    private const double RoughShare = 0.8;
    private const int SecondSearches = 4;

    /// <summary>The points on each side of a climber in the second search.</summary>
    private const int WideReach = 6;

    /// <summary>A climb ends at this share of the grid's step, within 10⁻⁶ dB of its top.</summary>
    private const double FinestScale = 1e-3;

    private const int MostMoves = 200;

    /// <summary>
    /// The least share of its top that a lobe has half a step away in θ and in φ, for a step that is some share of the grid's. On a
    /// smooth pattern it is that of the fastest harmonic, by Bernstein's inequality.
    /// </summary>
    public double LeastShare(double scale) => Math.Pow(Math.Cos(Math.PI / 6 * scale), 4) * (isRough ? RoughShare : 1);

    /// <summary>The highest top. Of equal ones, that of the earliest summit.</summary>
    /// <param name="summits">Where to start.</param>
    /// <param name="mostLobes">How many of the highest of them to climb from.</param>
    public (double Theta, double Phi) From(List<Climber> summits, int mostLobes)
    {
        List<Climber> tops = Climb(Best(summits, mostLobes), reach: 1);
        return Highest(isRough ? Climb([.. Best(tops, SecondSearches).Select(top => top with { Scale = 2 })], WideReach) : tops);
    }

    private static (double Sin, double Cos) Angle(double degrees) => double.SinCosPi(degrees / 180);

    /// <summary>A square of offsets from −1 to 1. Those along θ or φ alone come first, so that they win a tie.</summary>
    private static (double Down, double Round)[] Stencil(int reach) =>
    [
        .. from column in Enumerable.Range(-reach, (2 * reach) + 1)
           from row in Enumerable.Range(-reach, (2 * reach) + 1)
           where row != 0 || column != 0
           orderby column == 0 ? 0 : row == 0 ? 1 : 2
           select ((double)row / reach, (double)column / reach),
    ];

    /// <summary>Some of the highest climbers, in their order.</summary>
    private static List<Climber> Best(List<Climber> climbers, int count) =>
    [
        .. climbers.Index().OrderByDescending(climber => climber.Item.Intensity).Take(count)
            .OrderBy(climber => climber.Index).Select(climber => climber.Item),
    ];

    /// <summary>
    /// Moves every climber to the highest of the points round it, shortens its step unless that lies on their rim, and drops those
    /// that cannot win.
    /// </summary>
    private List<Climber> Climb(List<Climber> climbers, int reach)
    {
        (double Down, double Round)[] stencil = Stencil(reach);
        for (int move = 0; move < MostMoves && climbers.Exists(climber => climber.Scale > FinestScale); move++)
        {
            Climber[] around = [.. climbers.SelectMany(climber => Neighbours(climber, stencil))];
            FarFieldSamples samples = field.SamplePairs(
                Array.ConvertAll(around, point => Angle(point.Theta)), Array.ConvertAll(around, point => Angle(point.Phi)));
            for (int at = 0; at < climbers.Count; at++)
            {
                Climber best = climbers[at] with { Scale = climbers[at].Scale / 2 };
                for (int index = stencil.Length * at; index < stencil.Length * (at + 1); index++)
                {
                    best = samples.Intensity(index) > best.Intensity * Tie ? around[index] with { Intensity = samples.Intensity(index) } : best;
                }

                climbers[at] = best;
            }

            // A top lies within two steps of a climber that has just halved its step, and farther along a ridge.
            double toBeat = climbers.Max(climber => climber.Intensity);
            climbers.RemoveAll(climber => climber.Intensity * Tie < toBeat * LeastShare(Math.Min(1, 8 * climber.Scale)));
            climbers = isRough ? Best(climbers, Math.Max(MostRoughClimbers, climbers.Count / 2)) : climbers;
        }

        return climbers;
    }

    private (double Theta, double Phi) Highest(List<Climber> climbers)
    {
        const double EqualLobes = 1 + 1e-6;
        Climber winner = climbers.Aggregate((best, next) => next.Intensity > best.Intensity * EqualLobes ? next : best);
        (double down, double round) = PatternPoint.Normalised(winner.Theta, winner.Phi);

        // At a pole, or round a vertical antenna, every azimuth is as good, and 0 is the one to name.
        return field.SamplePairs([Angle(down)], [Angle(0)]).Intensity(0) * EqualLobes >= winner.Intensity ? (down, 0) : (down, round);
    }

    private Climber[] Neighbours(Climber at, (double Down, double Round)[] stencil)
    {
        double down = at.Scale * thetaStep;
        double round = Math.Min(45, at.Scale * phiStep / Math.Max(Math.Abs(Angle(at.Theta).Sin), 1e-3));
        return Array.ConvertAll(stencil, offset => at with
        {
            Theta = field.HasGround ? Math.Clamp(at.Theta + (offset.Down * down), -90, 90) : at.Theta + (offset.Down * down),
            Phi = at.Phi + (offset.Round * round),
            Scale = Math.Max(Math.Abs(offset.Down), Math.Abs(offset.Round)) == 1 ? at.Scale : at.Scale / 2,
        });
    }
}
