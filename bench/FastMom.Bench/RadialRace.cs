using static FastMom.Bench.Timing;

namespace FastMom.Bench;

/// <summary>An installed program's studies of a vertical on 128 radials, in the soil and above it, from start to exit.</summary>
internal static class RadialRace
{
    private const double Depth = 0.163821;

    public static void Run(string program)
    {
        using var folder = new DeckFolder();
        Console.WriteLine("Medians of rounds that take turns. A mast that leans by a micrometre has no symmetry.");
        Console.WriteLine("mast     raised, s  buried, s  buried over raised");
        (double Raised, double Buried) upright = Race("upright", lean: 0, rounds: 11), leaning = Race("leaning", lean: 1e-6, rounds: 1);
        Console.WriteLine($"Symmetry gains {leaning.Raised / upright.Raised:F1}× raised, and {leaning.Buried / upright.Buried:F1}× buried.");

        (double, double) Race(string name, double lean, int rounds)
        {
            (double Raised, double Buried)[] times = [.. Enumerable.Range(0, rounds).Select(_ => (Study(Depth, lean), Study(-Depth, lean)))];
            (double raised, double buried) = (Median(times.Select(time => time.Raised)), Median(times.Select(time => time.Buried)));
            Console.WriteLine($"{name,-8} {raised,9:F2} {buried,10:F2} {Median(times.Select(time => time.Buried / time.Raised)),19:F2}");
            return (raised, buried);
        }

        double Study(double hub, double lean)
        {
            File.WriteAllText(folder.DeckPath, Cards(hub, lean));
            return folder.Time(Path.GetFullPath(program), "converge race.nec --tolerance 2e-3")
                ?? throw new InvalidOperationException("the study did not converge");
        }
    }

    /// <summary>A copper mast of 40 m on quarter-wave radials at 1.83 MHz, fed just above the hub or the surface.</summary>
    private static string Cards(double hub, double lean)
    {
        double foot = Math.Max(hub, 0);
        return FormattableString.Invariant($"""
            GW 1 23 40.95526 0 {hub} 0 0 {hub} 0.001
            GR 0 128
            {(hub < 0 ? FormattableString.Invariant($"GW 2 2 0 0 {hub} 0 0 0 0.0125") : "")}
            GW 3 1 0 0 {foot} 0 0 {foot + Depth} 0.0125
            GW 4 15 0 0 {foot + Depth} {lean} {0.3 * lean} 40 0.0125
            GE -1
            LD 5 0 0 0 5.7471e7
            GN 2 0 0 0 13 0.005
            EX 0 3 1 0 1
            FR 0 1 0 0 1.83
            """);
    }
}
