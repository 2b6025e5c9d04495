using System.Collections;
using FastMom.Fields;

namespace FastMom;

/// <summary>The far field on a grid of directions, listed with θ running fastest.</summary>
public sealed class Pattern : IReadOnlyList<PatternPoint>
{
    private readonly FarField field;
    private readonly FarFieldSamples samples;
    private readonly GainScale scale;
    private readonly Complex spreading;
    private readonly Lazy<(double Integral, double SolidAngle)> average;
    private readonly Lazy<double?> frontToBack;
    private readonly Lazy<double?> frontToRear;

    internal Pattern(PatternRequest request, FarField field, GainScale scale, ImmutableArray<Warning> warnings)
    {
        (Request, this.field, this.scale, Warnings) = (request, field, scale, warnings);
        samples = field.Sample(request.Theta, request.Phi);
        spreading = request.Range is double range ? Complex.FromPolarCoordinates(1 / range, -field.Wavenumber * range) : 1;
        average = new(Integrate);
        frontToBack = new(CompareWithBack);
        frontToRear = new(() => Peak.IsBelowGround ? null : RearLobes.FrontToRearDb(field, Peak.Direction));
    }

    /// <summary>What was asked for.</summary>
    public PatternRequest Request { get; }

    /// <summary>Whether a plane wave lights the structure, so that every gain is the bistatic cross-section σ/λ².</summary>
    public bool IsCrossSection => scale.IsCrossSection;

    /// <summary>Reasons to doubt this pattern, beside those of the solution.</summary>
    public ImmutableArray<Warning> Warnings { get; }

    /// <summary>The number of directions.</summary>
    public int Count => Request.Theta.Count * Request.Phi.Count;

    /// <summary>The direction of the grid with the largest total gain; the first of them, where several are equal.</summary>
    public PatternPoint Peak => this[samples.Strongest];

    /// <summary>The largest total gain on the grid, in dBi.</summary>
    public double MaxGainDbi => Peak.TotalDb;

    /// <summary>
    /// The peak's gain over that in the opposite direction, in dB, whether or not the grid holds it. Over a ground that
    /// direction keeps the peak's elevation. Null where either direction has no field.
    /// </summary>
    public double? FrontToBackDb => frontToBack.Value;

    /// <summary>
    /// The peak's gain over the worst lobe of the rear half, in dB, whether or not the grid holds it. That half is the 180° round
    /// the opposite direction: in azimuth over a ground, and in free space along the level great circle through the peak.
    /// </summary>
    public double? FrontToRearDb => frontToRear.Value;

    /// <summary>
    /// The power gain averaged over the grid's solid angle, or null where the grid is a single cut. Without loss it is 1 over
    /// the sphere, and 2 over the half-space above a perfect ground. As in NEC-2, θ below −90° counts with the gain of its mirror
    /// image in the ground, and θ above 90° with none.
    /// </summary>
    public double? AverageGain => SolidAngle > 0 ? average.Value.Integral / SolidAngle : null;

    /// <summary>The solid angle that the grid spans, in steradians.</summary>
    public double SolidAngle => average.Value.SolidAngle;

    /// <summary>The gain of a field of unit magnitude.</summary>
    private double UnitGain => scale.Requested * (Request.Range ?? 1) * (Request.Range ?? 1);

    /// <summary>A direction by its place in the list.</summary>
    public PatternPoint this[int index] => this[index % Request.Theta.Count, index / Request.Theta.Count];

    /// <summary>A direction by its steps in θ and φ, counted from 0.</summary>
    public PatternPoint this[int theta, int phi]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)theta, (uint)Request.Theta.Count);
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)phi, (uint)Request.Phi.Count);
            int index = theta + (phi * Request.Theta.Count);
            return samples.IsBelowGround[theta]
                ? new(Request.Theta[theta], Request.Phi[phi], 0, 0, UnitGain, isBelowGround: true)
                : new(Request.Theta[theta], Request.Phi[phi], samples.ETheta(index) * spreading, samples.EPhi(index) * spreading, UnitGain, false);
        }
    }

    /// <summary>
    /// The directions that NEC-2 lists among a column's length of places from <paramref name="first"/> on. Over a ground it leaves out
    /// those in the ground, but lists the mirrored sky for θ below −90°.
    /// </summary>
    internal PatternColumns Listed(int first)
    {
        (Steps thetas, Steps phis) = (Request.Theta, Request.Phi);
        (int phi, int theta) = Math.DivRem(first, thetas.Count);
        var columns = new PatternColumns(UnitGain);
        for (int index = first, end = Math.Min(Count, first + PatternColumn.Length); index < end; index++)
        {
            bool isBelowGround = samples.IsBelowGround[theta];
            if (!isBelowGround || thetas[theta] <= 0)
            {
                Complex ePhi = samples.EPhi(index) * spreading;
                columns.Add(thetas[theta], phis[phi], samples.ETheta(index) * spreading, isBelowGround ? -ePhi : ePhi, isMirrored: isBelowGround);
            }

            (phi, theta) = theta + 1 < thetas.Count ? (phi, theta + 1) : (phi + 1, 0);
        }

        return columns;
    }

    /// <summary>The total gain of every direction, computed in lanes.</summary>
    internal double[] GainsDb()
    {
        double[] gains = new double[Count];
        for (int first = 0; first < Count; first += PatternColumn.Length)
        {
            var columns = new PatternColumns(UnitGain);
            for (int index = first; index < Math.Min(Count, first + PatternColumn.Length); index++)
            {
                PatternPoint point = this[index];
                columns.Add(point.Theta, point.Phi, point.ETheta, point.EPhi, isMirrored: false);
            }

            PatternColumn column = columns.Figures(PatternFigure.TotalDb);
            column[..columns.Count].CopyTo(gains.AsSpan(first));
        }

        return gains;
    }

    /// <inheritdoc/>
    public IEnumerator<PatternPoint> GetEnumerator()
    {
        for (int index = 0; index < Count; index++)
        {
            yield return this[index];
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The integral of |sin θ| from 0 to an angle in degrees, which also holds for cuts that pass through a pole.</summary>
    private static double Zone(double theta)
    {
        double halfTurns = Math.Floor(theta / 180);
        return (2 * halfTurns) + 1 - double.CosPi((theta / 180) - halfTurns);
    }

    /// <summary>NEC-2's rule: each direction stands for the cell that reaches halfway to its neighbours.</summary>
    private (double Integral, double SolidAngle) Integrate()
    {
        (Steps theta, Steps phi) = (Request.Theta, Request.Phi);
        double[] zones = new double[theta.Count];
        for (int i = 0; i < theta.Count; i++)
        {
            zones[i] = Math.Abs(
                Zone((theta[i] + theta[Math.Min(i + 1, theta.Count - 1)]) / 2) - Zone((theta[i] + theta[Math.Max(i - 1, 0)]) / 2));
        }

        (double integral, double width) = (0, double.DegreesToRadians(Math.Abs(phi.Step)));
        for (int j = 0; j < phi.Count; j++)
        {
            double share = j == 0 || j == phi.Count - 1 ? 0.5 : 1;
            for (int i = 0; i < theta.Count; i++)
            {
                integral += share * zones[i] * samples.Intensity(i + (j * theta.Count));
            }
        }

        return (integral * width * scale.Power, Math.Abs(Zone(theta[theta.Count - 1]) - Zone(theta.Start)) * width * (phi.Count - 1));
    }

    private double? CompareWithBack()
    {
        PatternPoint peak = Peak;
        double front = peak.IsBelowGround ? 0 : samples.Intensity(samples.Strongest);
        double back = field.Sample(new(field.HasGround ? peak.Theta : 180 - peak.Theta), new(peak.Phi + 180)).Intensity(0);
        return front > 0 && back > 0 ? 10 * Math.Log10(front / back) : null;
    }
}
