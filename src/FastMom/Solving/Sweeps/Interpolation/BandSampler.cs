using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom;

/// <summary>A place of a band, with a way to its solutions; or with none, where it is left to be solved.</summary>
/// <param name="Group">The jobs of one place.</param>
/// <param name="Solution">Gives that of a job, by its index in the group and with the means for its fields; or null.</param>
internal readonly record struct Outcome(List<int> Group, Func<int, Execution, Solution>? Solution);

/// <summary>
/// Chooses which frequencies of a band to solve. Each round solves those where the fit is most in doubt. They are first a check on it, and
/// then samples for the next. No choice depends on a clock or on the threads, so a resumed sweep makes the same ones.
/// </summary>
/// <param name="band">The band.</param>
/// <param name="options">For the accuracy and the memory.</param>
/// <param name="solve">Solves the groups at some places.</param>
internal sealed class BandSampler(Band band, SolverOptions options, Func<int[], Solution[][]> solve)
{
    /// <summary>The error of an impedance that is promised, over its magnitude.</summary>
    public const double Accuracy = 1e-4;

    /// <summary>Doubts and checks are samples of the error, so they must stay this many times below it.</summary>
    private const double Margin = 3.3;

    private const int FirstSamples = 5;

    /// <summary>A fit costs the fourth power of its samples, so a stretch that needs more is halved.</summary>
    private const int MostSamples = 48;

    /// <summary>The time that fits may take, as a share of that for solving the whole band.</summary>
    private const double FitShare = 0.05;

    private const double ProductSeconds = 1e-9;

    private readonly Execution execution = options.ToExecution() with { Progress = null };
    private double secondsLeft = FitShare * band.Count * band.SolveSeconds;
    private Readings[] readings = [];
    private double allowed;

    /// <summary>Every place of the band, stretch by stretch and in order. Only the samples of unfinished stretches are held.</summary>
    public IEnumerable<List<Outcome>> Cover()
    {
        var pending = new Stack<Stretch>([new(0, band.Count, [])]);
        while (pending.TryPop(out Stretch? stretch))
        {
            if (Settle(stretch) is { } outcomes)
            {
                yield return outcomes;
                continue;
            }

            // The halves share the middle sample, which is the second's to deliver.
            int middle = stretch.Samples.Count / 2, place = stretch.Samples[middle].Place;
            pending.Push(new(place, stretch.End, stretch.Samples[middle..]));
            pending.Push(new(stretch.First, place, stretch.Samples[..(middle + 1)]));
        }
    }

    /// <summary>Samples a stretch until its fit passes or is not worth more. Null where it must be halved.</summary>
    private List<Outcome>? Settle(Stretch stretch)
    {
        List<Sample> samples = stretch.Samples;
        double secondsBefore = secondsLeft;
        if (samples.Count == 0 && HasRoom(band.Mesh.Segments.Length))
        {
            samples.AddRange(Start());
        }

        while (samples.Count >= FirstSamples && secondsLeft > 0 && HasRoom(readings[0].Pieces.Length))
        {
            int[] open = OpenPlaces(stretch);
            int batch = 2 * (1 + (samples.Count / 24));
            if (open.Length <= batch)
            {
                break;
            }

            // Of a stretch that has used up half of the time that was left, one half may still be smooth.
            if (samples.Count > (secondsLeft < secondsBefore / 2 ? 3 * FirstSamples : MostSamples))
            {
                return null;
            }

            Fit fit = FitOf(stretch);
            Misfit[] doubts = Array.ConvertAll(open, place => fit.Doubt(place).Or(new(LevelStep(fit, place), 0)));
            secondsLeft -= SecondsOfRound(samples.Count, open.Length);

            // Both curves can share an error, so a fit that looks finished is also checked where an error would show most.
            bool looksFinished = Array.TrueForAll(doubts, IsAllowed);
            IEnumerable<int> places = looksFinished ? Worst(open, doubts).Prepend(fit.MostSensitive(open)) : Worst(open, doubts);
            Sample[] checks = Take([.. places.Distinct().Take(batch).Order()]);
            samples.AddRange(checks);
            samples.Sort((first, second) => first.Place - second.Place);
            if (looksFinished && Checked(stretch, fit, checks, place => doubts[Array.BinarySearch(open, place)]) is { } outcomes)
            {
                return outcomes;
            }
        }

        return Outcomes(stretch, interpolant: null, _ => 0);
    }

    /// <summary>A fit passes if it meets its checks, and if knowing them would not move it. Otherwise this is null.</summary>
    private List<Outcome>? Checked(Stretch stretch, Fit fit, Sample[] checks, Func<int, Misfit> doubtAt)
    {
        Misfit miss = checks.Aggregate(default(Misfit), (worst, check) => worst.Or(fit.Miss(check)));
        if (!IsAllowed(miss) || !Array.TrueForAll(checks, check => KeepsPower(fit, check)))
        {
            return null;
        }

        (Fit later, int[] open) = (FitOf(stretch), OpenPlaces(stretch));
        Misfit[] doubts = Array.ConvertAll(open, place => fit.Distance(place, later).Or(doubtAt(place)));
        secondsLeft -= SecondsOfRound(later.Count, open.Length);
        return Array.TrueForAll(doubts, IsAllowed)
            ? Outcomes(stretch, new(fit, later, miss.Impedance), place => doubts[Array.BinarySearch(open, place)].Impedance)
            : null;
    }

    private bool IsAllowed(Misfit misfit) => misfit.Worst <= allowed;

    private Fit FitOf(Stretch stretch) =>
        new(band, readings, [.. stretch.Samples], [.. stretch.Samples.Select(sample => CoordinatesOf(stretch, sample))]);

    private Complex[] CoordinatesOf(Stretch stretch, Sample sample) =>
        stretch.Coordinates[sample.Place] = stretch.Coordinates.GetValueOrDefault(sample.Place) ?? stretch.Basis.Add(FeaturesOf(sample));

    /// <summary>A sample holds its solutions, their readings and an axis, which is about 120 bytes for each piece.</summary>
    private bool HasRoom(int pieces) =>
        120.0 * pieces * band.Group(0).Count * Math.Min(band.Count, 2 * MostSamples) <= execution.AvailableMemory / 4;

    /// <summary>Solves Chebyshev's points, which include both ends, and takes the scales and the allowance from them.</summary>
    private IEnumerable<Sample> Start()
    {
        IEnumerable<double> shares = Enumerable.Range(0, FirstSamples).Select(at => (1 - double.CosPi(at / (FirstSamples - 1.0))) / 2);
        int[] places = [.. shares.Select(share => (int)Math.Round((band.Count - 1) * share))];
        Solution[][] solutions = solve(places);
        readings = [.. band.Group(0).Select((_, member) => new Readings(band.Job(0, member), Array.ConvertAll(solutions, group => group[member])))];
        double ofSolver = Array.Exists(solutions, group => group[0].Cost.Solver?.ErrorEstimate is not null) ? options.SettledAccuracy : Accuracy;
        allowed = Math.Min(Math.Min(Accuracy, ofSolver), band.Job(0, 0).Method.Tolerance / 4 ?? Accuracy) / Margin;
        return places.Zip(solutions, SampleOf);
    }

    private Sample[] Take(int[] places) => [.. places.Zip(solve(places), SampleOf)];

    private Sample SampleOf(int place, Solution[] solutions) =>
        new(place, solutions, [.. readings.Zip(solutions, (job, solution) => job.Of(solution))]);

    private Complex[] FeaturesOf(Sample sample)
    {
        var features = new Complex[readings.Sum(job => job.Features)];
        for (int member = 0, start = 0; member < readings.Length; start += readings[member++].Features)
        {
            readings[member].WriteFeatures(sample.Vectors[member], features.AsSpan(start));
        }

        return features;
    }

    private static int[] OpenPlaces(Stretch stretch)
    {
        var open = new List<int>();
        for (int at = 1; at < stretch.Samples.Count; at++)
        {
            for (int place = stretch.Samples[at - 1].Place + 1; place < stretch.Samples[at].Place; place++)
            {
                open.Add(place);
            }
        }

        return [.. open];
    }

    /// <summary>The places of the largest doubts, each between two other samples, from the largest down.</summary>
    private static IEnumerable<int> Worst(int[] open, Misfit[] doubts)
    {
        var peaks = new List<int>();
        for (int at = 0; at < open.Length; at++)
        {
            if (at == 0 || open[at] != open[at - 1] + 1)
            {
                peaks.Add(at);
            }
            else if (doubts[at].Worst > doubts[peaks[^1]].Worst)
            {
                peaks[^1] = at;
            }
        }

        peaks.Sort((first, second) => doubts[second].Worst.CompareTo(doubts[first].Worst) is int order and not 0 ? order : first - second);
        return peaks.Select(at => open[at]);
    }

    /// <summary>Under a tolerance, results step where the last level changes. This doubt halves the gap until the step is found.</summary>
    private static double LevelStep(Fit fit, int place)
    {
        (Sample before, Sample after) = fit.Around(place);
        double step = 0;
        for (int member = 0; member < before.Solutions.Length; member++)
        {
            (Solution first, Solution second) = (before.Solutions[member], after.Solutions[member]);
            step = first.Method.Refinement == second.Method.Refinement ? step : first.Method.Tolerance ?? 0;
        }

        return step * Math.Min(place - before.Place, after.Place - place) * 2 / (after.Place - before.Place);
    }

    /// <summary>The losses are derived from the interpolated currents, and not by the solver's rule, so they are checked too.</summary>
    private bool KeepsPower(Fit fit, Sample check) => check.Solutions.Index().All(solved =>
    {
        (PowerBudget truth, PowerBudget guess) = (solved.Item.Power, fit.Draft(check.Place, solved.Index, execution).Power);
        double scale = solved.Item.Antenna.HasIncidentField
            ? Math.Abs(truth.Input) + Math.Abs(truth.StructureLoss) + Math.Abs(truth.NetworkLoss)
            : Math.Abs(truth.Radiated);
        return Math.Abs(guess.Radiated - truth.Radiated) <= Readings.PowerSlack * Accuracy * scale + (1e-12 * ApparentPower(solved.Item));
    });

    private static double ApparentPower(Solution solution) => solution.NetworkPorts.Sum(port => port.Voltage.Magnitude * port.Current.Magnitude);

    /// <summary>Two factorisations of Loewner matrices, and two sums of the samples at each open place.</summary>
    private double SecondsOfRound(double samples, double open) =>
        ProductSeconds * ((0.5 * Math.Pow(samples, 4)) + (open * (200 + (samples * (20 + samples + (2 * readings.Sum(job => job.Watched)))))));

    private List<Outcome> Outcomes(Stretch stretch, Interpolant? interpolant, Func<int, double> doubtAt)
    {
        var outcomes = new List<Outcome>(stretch.End - stretch.First);
        for (int place = stretch.First, next = 0; place < stretch.End; place++)
        {
            Sample? sample = next < stretch.Samples.Count && stretch.Samples[next].Place == place ? stretch.Samples[next++] : null;
            outcomes.Add(new(band.Group(place), sample is null ? Interpolated(place) : (member, means) => sample.Solutions[member].With(means)));
        }

        return outcomes;

        Func<int, Execution, Solution>? Interpolated(int place)
        {
            double doubt = doubtAt(place);
            return interpolant is not null && Enumerable.Range(0, readings.Length).All(member => interpolant.Vouches(place, member, doubt, execution))
                ? (member, means) => interpolant.SolutionAt(place, member, doubt, means)
                : null;
        }
    }

    /// <summary>The places from the first to before the end, and the samples on and between both, by their places.</summary>
    private sealed record Stretch(int First, int End, List<Sample> Samples)
    {
        public Subspace Basis { get; } = new();

        /// <summary>Each sample's features in the basis, by its place.</summary>
        public Dictionary<int, Complex[]> Coordinates { get; } = [];
    }
}
