using FastMom.Numerics;

namespace FastMom;

/// <summary>The currents on an antenna at one frequency, and all that follows from them. It holds no matrix.</summary>
public sealed partial class Solution
{
    private ImmutableArray<SegmentResult> segments;

    internal Solution(SolveJob job, Mesh mesh, MeshCurrent current, SolveCost cost, Execution execution)
    {
        (Antenna, Frequency, Method) = job;
        Mesh = mesh;
        Current = current;
        Cost = cost;
        Execution = execution;
    }

    /// <summary>The model that was solved.</summary>
    public Antenna Antenna { get; }

    /// <summary>The frequency.</summary>
    public Frequency Frequency { get; }

    /// <summary>The method. Under a tolerance, its refinement is the level that was reached.</summary>
    public Method Method { get; internal set; }

    /// <summary>How the refinement to <see cref="Method.Tolerance"/> ended, or null where there is no tolerance.</summary>
    public ConvergenceStatus? Convergence { get; internal set; }

    /// <summary>The voltage and current sources, in the model's order. A current includes what flows into networks at the source.</summary>
    public ImmutableArray<PortResult> Sources { get; internal set; } = [];

    /// <summary>The segments that carry a network, each with the current in the wire itself.</summary>
    public ImmutableArray<PortResult> NetworkPorts { get; internal init; } = [];

    /// <summary>The current and charge on every segment of the model.</summary>
    public ImmutableArray<SegmentResult> Segments => segments.IsDefault ? segments = SampleSegments() : segments;

    /// <summary>Where the power goes.</summary>
    public PowerBudget Power { get; internal set; }

    /// <summary>Reasons to doubt this result.</summary>
    public ImmutableArray<Warning> Warnings { get; internal set; } = [];

    /// <summary>What the solve took. A factorisation that several solutions share is charged to the first.</summary>
    public SolveCost Cost { get; internal set; }

    /// <summary>An estimate of the matrix's condition number. Rounding spoils about its logarithm in digits, out of 16.</summary>
    public double Condition { get; internal init; }

    /// <summary>How well it was interpolated between other frequencies of its sweep, or null where it was solved.</summary>
    public Interpolation? Interpolation { get; internal set; }

    internal Mesh Mesh { get; }

    internal MeshCurrent Current { get; }

    /// <summary>The port matrices that the job asked for.</summary>
    internal ImmutableArray<PortMatrices> PortSets { get; set; } = [];

    /// <summary>The means for computing fields from this solution.</summary>
    internal Execution Execution { get; set; }

    /// <summary>Sets the means for its fields, and returns it.</summary>
    internal Solution With(Execution execution)
    {
        Execution = execution;
        return this;
    }

    /// <summary>A twin with other means for its fields, for a solution that several threads share.</summary>
    internal Solution Using(Execution execution) => ((Solution)MemberwiseClone()).With(execution);

    /// <summary>Adds the power balance with the soil's share, and the warnings that follow.</summary>
    /// <param name="reckoned">What the formulation takes the current to radiate over a lossless ground.</param>
    /// <param name="otherwise">The balance where that cannot be said.</param>
    internal void Balance(Func<Ground, double?> reckoned, double? otherwise = null)
    {
        double? own = PowerBalance.Of(this, reckoned) ?? otherwise;
        double? sky = own is null ? null : PowerBalance.OfSky(this);
        Power = Power with { Balance = sky > own ? sky : own, SoilLoss = PowerBalance.SoilLossOf(this) };
        Warnings = Warnings.AddRange(ResultCheck.OfPower(this, blamesGround: sky > 1 && sky > 1.02 * own));
    }

    private ImmutableArray<SegmentResult> SampleSegments()
    {
        var results = ImmutableArray.CreateBuilder<SegmentResult>(Mesh.Segments.Length);
        (int piece, double k) = (0, Current.Wavenumber);
        foreach (Segment segment in Mesh.Segments)
        {
            // Where two pieces meet at the centre, the charge is the mean of its two sides.
            (Complex value, Complex slope, int sides) = (0, 0, 0);
            (int end, double whole) = Current.SegmentFrom(piece, segment, Method.TrueCurves);
            for (double covered = 0; piece < end; piece++)
            {
                double length = Current.Pieces[piece].Length, t = (whole / 2) - covered - (length / 2);
                if (Math.Abs(t) <= (length / 2) + (1e-9 * whole))
                {
                    (value, slope, sides) = (value + Current.Shapes[piece].At(t, k), slope + Current.Shapes[piece].SlopeAt(t, k), sides + 1);
                }

                covered += length;
            }

            // Continuity: dI/ds = −jωq.
            Complex charge = Complex.ImaginaryOne * slope / (sides * Frequency.Angular);
            results.Add(new(segment.Wire.Tag, results.Count + 1, segment.Start, segment.End, value / sides, charge));
        }

        return results.MoveToImmutable();
    }
}
