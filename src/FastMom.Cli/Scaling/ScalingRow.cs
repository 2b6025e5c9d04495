using FastMom.LinearAlgebra;

namespace FastMom.Cli.Scaling;

/// <summary>Strong scaling keeps the size as threads are added; weak scaling keeps the work of each thread.</summary>
internal enum ScalingKind
{
    Strong,
    Weak,
}

/// <summary>The part of a solve that is timed. The total adds the substitutions and their refinement to the other two.</summary>
internal enum Stage
{
    Fill,
    Lu,
    Total,
}

/// <summary>The median of some repeats in seconds, and their extremes.</summary>
internal readonly record struct Timing(double Median, double Least, double Most)
{
    public double Spread => (Most - Least) / Median;

    public static Timing Of(IEnumerable<TimeSpan> repeats)
    {
        // A stage that ends within the clock's tick must not read as infinitely quick.
        double[] sorted = [.. repeats.Select(time => (double)Math.Max(1, time.Ticks) / TimeSpan.TicksPerSecond).Order()];
        return new((sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2, sorted[0], sorted[^1]);
    }
}

/// <summary>The measured peak of fused multiply-adds, in operations a second.</summary>
internal sealed record PeakRate(int Threads, double Double, double Single);

/// <summary>One stage at one size on one number of threads.</summary>
internal sealed record ScalingRow(
    ScalingKind Kind, DipoleEquation Equation, Stage Stage, Engine Engine, int Unknowns, int Threads, Timing Time)
{
    /// <summary>The name of the linear solver.</summary>
    public string Solver { get; init; } = DenseSolver.Tuned.Name;

    /// <summary>Whether the matrix was factored in single precision.</summary>
    public bool IsSingle { get; init; }

    /// <summary>Whether single precision was ruled out, in the series that this row belongs to.</summary>
    public bool ForcesDouble { get; init; }

    /// <summary>The rate of work over that of the tuned engine on one thread; null for the baseline.</summary>
    public double? SpeedUp { get; init; }

    /// <summary>The serial baseline's time over this one, where the baseline ran at this size.</summary>
    public double? OverBaseline { get; init; }

    /// <summary>The adds and multiplies that the stage does.</summary>
    public double? Operations { get; init; }

    /// <summary>The peak on these threads, in the precision of the stage.</summary>
    public double? Peak { get; init; }

    public string Precision => IsSingle ? "single" : "double";

    public double? Efficiency => SpeedUp / Threads;

    /// <summary>Karp and Flatt's for strong scaling, which inverts Amdahl's law; for weak scaling, the inverse of Gustafson's.</summary>
    public double? SerialFraction =>
        Threads == 1 ? null : Kind == ScalingKind.Strong ? ((Threads / SpeedUp) - 1) / (Threads - 1) : (Threads - SpeedUp) / (Threads - 1);

    public double? Gigaflops => Operations / Time.Median / 1e9;

    /// <summary>The customary figure of an LU, which credits it with 8n³/3 operations however it is done.</summary>
    public double? NominalGigaflops => Stage == Stage.Lu && Operations is not null ? 8 * Math.Pow(Unknowns, 3) / 3 / Time.Median / 1e9 : null;

    public double? PeakShare => Operations / Time.Median / Peak;
}
