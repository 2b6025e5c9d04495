using FastMom.Formulations;
using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom;

/// <summary>A frequency of a band that has been solved.</summary>
/// <param name="Place">Its place in the band.</param>
/// <param name="Solutions">One for each job of its group.</param>
/// <param name="Vectors">Their <see cref="Readings"/>.</param>
internal sealed record Sample(int Place, Solution[] Solutions, Complex[][] Vectors);

/// <summary>
/// The rational curve through some samples of a band, and a rival that takes other samples as its supports. Where the samples determine the
/// currents the two agree, so their distance shows where more are needed. Any number of threads may share it.
/// </summary>
internal sealed class Fit
{
    /// <summary>One sample in so many is a target. A sample is a whole vector, so a few of them determine all the weights.</summary>
    private const int TargetSpacing = 4;

    /// <summary>Down to this efficiency, the slack of the input and of the currents leaves the radiated power within 0.01 dB.</summary>
    private const double HighEfficiency = 0.25;

    private readonly Band band;
    private readonly Readings[] readings;
    private readonly Sample[] samples;
    private readonly Complex[][] coordinates;
    private readonly Barycentric curve;
    private readonly Barycentric rival;
    private readonly bool hasImpedance;

    /// <param name="band">The band.</param>
    /// <param name="readings">One for each job of a group.</param>
    /// <param name="samples">Five or more, by their places.</param>
    /// <param name="coordinates">Their features in an orthonormal basis.</param>
    public Fit(Band band, Readings[] readings, Sample[] samples, Complex[][] coordinates)
    {
        (this.band, this.readings, this.samples, this.coordinates) = (band, readings, samples, coordinates);
        double[] points = Array.ConvertAll(samples, sample => band.Megahertz(sample.Place));
        curve = new(points, coordinates, index => index % TargetSpacing == 1 && index + 1 < samples.Length);
        rival = new(points, coordinates, index => index % TargetSpacing == 3 && index + 1 < samples.Length);
        hasImpedance = Array.TrueForAll(readings, job => job.HasImpedance);
    }

    public Band Band => band;

    public int Count => samples.Length;

    /// <summary>The samples on both sides of a place.</summary>
    public (Sample Before, Sample After) Around(int place)
    {
        int after = 1;
        while (samples[after].Place < place)
        {
            after++;
        }

        return (samples[after - 1], samples[after]);
    }

    /// <summary>The solutions of one job in those samples.</summary>
    public (Solution Before, Solution After) Neighbours(int place, int member)
    {
        (Sample before, Sample after) = Around(place);
        return (before.Solutions[member], after.Solutions[member]);
    }

    /// <summary>How far the rival is from the curve at a place.</summary>
    public Misfit Doubt(int place) => Distance(place, this, rival);

    /// <summary>How far the curve of a fit with more samples is from this one at a place.</summary>
    public Misfit Distance(int place, Fit later) => Distance(place, later, later.curve);

    /// <summary>The place where a slight error of the weights shows most: a narrow resonance, or a null of a result, far from any sample.</summary>
    public int MostSensitive(int[] places)
    {
        Barycentric shaken = curve.Shaken();
        return places.MaxBy(place => Distance(place, this, shaken).Worst);
    }

    /// <summary>How far the curve is from a sample that it has not seen.</summary>
    public Misfit Miss(Sample check)
    {
        double lossFactor = LossFactor(check.Place);
        var miss = default(Misfit);
        for (int member = 0; member < readings.Length; member++)
        {
            (Readings job, Complex[] truth, Complex[] guess) = (readings[member], check.Vectors[member], VectorAt(check.Place, member));
            (var features, var guessed) = (new Complex[job.Features], new Complex[job.Features]);
            job.WriteFeatures(truth, features);
            job.WriteFeatures(guess, guessed);
            miss = miss.Or(job.Compare(truth, guess, lossFactor))
                .Or(OfCurrents(Phasors.Distance(features, guessed) / Phasors.Norm(features), lossFactor));
        }

        return miss;
    }

    /// <summary>The results of one job at a place, before anything is derived from them.</summary>
    public Solution Draft(int place, int member, Execution execution)
    {
        SolveJob job = band.Job(place, member);
        (var sources, var networkPorts, var portSets, MeshCurrent current) = readings[member].Unpack(VectorAt(place, member), job.Frequency);
        (Solution before, Solution after) = Neighbours(place, member);
        Solution rougher = before.Cost.Solver?.ErrorEstimate > after.Cost.Solver?.ErrorEstimate ? before : after;
        var cost = new SolveCost(rougher.Cost.Unknowns, TimeSpan.Zero, TimeSpan.Zero) { Solver = rougher.Cost.Solver };
        return new(job, band.Mesh, current, cost, execution)
        {
            Sources = sources,
            NetworkPorts = networkPorts,
            PortSets = portSets,
            Condition = Math.Max(before.Condition, after.Condition),
            Power = new(
                sources.Sum(source => source.Power),
                LoadLoss.Of(current, job.Antenna, band.Mesh, job.Frequency, job.Method),
                Circuit.LossOf(job.Antenna.Networks, networkPorts)),
        };
    }

    private Misfit Distance(int place, Fit other, Barycentric otherCurve)
    {
        Span<Complex> shares = stackalloc Complex[Count], otherShares = stackalloc Complex[other.Count];
        curve.SharesAt(band.Megahertz(place), shares);
        otherCurve.SharesAt(band.Megahertz(place), otherShares);
        Span<Complex> features = stackalloc Complex[other.Count], otherFeatures = stackalloc Complex[other.Count];
        AddFeatures(shares, features);
        other.AddFeatures(otherShares, otherFeatures);

        double lossFactor = LossFactor(place);
        Misfit distance = OfCurrents(Phasors.Distance(features, otherFeatures) / Phasors.Norm(features), lossFactor);
        for (int member = 0; member < readings.Length; member++)
        {
            int length = readings[member].Watched;
            distance = distance.Or(readings[member].Compare(Sum(shares, member, length), other.Sum(otherShares, member, length), lossFactor));
        }

        return distance;
    }

    private void AddFeatures(ReadOnlySpan<Complex> shares, Span<Complex> features)
    {
        for (int sample = 0; sample < Count; sample++)
        {
            if (shares[sample] != 0)
            {
                Phasors.AddScaled(features, shares[sample], coordinates[sample]);
            }
        }
    }

    private Complex[] VectorAt(int place, int member)
    {
        Span<Complex> shares = stackalloc Complex[Count];
        curve.SharesAt(band.Megahertz(place), shares);
        return Sum(shares, member, readings[member].Length);
    }

    /// <summary>The first entries of a job's vector. One that never changes, such as a source's voltage, keeps its bits.</summary>
    private Complex[] Sum(ReadOnlySpan<Complex> shares, int member, int length)
    {
        var sum = new Complex[length];
        for (int sample = 0; sample < Count; sample++)
        {
            if (shares[sample] != 0)
            {
                Phasors.AddScaled(sum, shares[sample], samples[sample].Vectors[member].AsSpan(0, length));
            }
        }

        for (int at = 0; at < readings[member].Watched; at++)
        {
            int alike = 1;
            while (alike < Count && samples[alike].Vectors[member][at] == samples[0].Vectors[member][at])
            {
                alike++;
            }

            sum[at] = alike == Count ? samples[0].Vectors[member][at] : sum[at];
        }

        return sum;
    }

    private Misfit OfCurrents(double error, double lossFactor) =>
        default(Misfit).Or(hasImpedance ? new(error * lossFactor / Readings.CurrentSlack, 0) : new(error, error));

    /// <summary>
    /// What is radiated is the input less the losses, so an inefficient antenna needs more digits of both. Under an incident field that
    /// difference means nothing.
    /// </summary>
    private double LossFactor(int place)
    {
        (Sample before, Sample after) = Around(place);
        double factor = 1;
        for (int member = 0; member < readings.Length; member++)
        {
            factor = Math.Max(factor, Math.Max(Of(before.Solutions[member]), Of(after.Solutions[member])));
        }

        return factor;

        static double Of(Solution solution) =>
            solution.Antenna.HasIncidentField ? 1 : HighEfficiency * Math.Abs(solution.Power.Input / solution.Power.Radiated);
    }
}
