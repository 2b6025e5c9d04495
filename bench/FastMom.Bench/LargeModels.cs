namespace FastMom.Bench;

/// <summary>Decks of about any number of segments at a wavelength of 1 m. None has a symmetry.</summary>
internal static class LargeModels
{
    public static OrderedDictionary<string, Func<int, Random, IEnumerable<string>>> Kinds { get; } = new()
    {
        ["forest"] = (size, random) => Forest(Root(size / 21.0, 2), random, []),
        ["hull"] = (size, _) => Hull(Root(size / 4.0, 2)),
        ["crossed"] = (size, random) => Crossed(Root(size / 11.0, 2), random),
        ["cloud"] = (size, random) => Cloud(Root(size / 9.0, 3), random),
        ["lattice"] = (size, random) => Lattice((int)Math.Round(Math.Cbrt(size / 3.0) + 0.33), random),
        ["line"] = (size, _) => Line(size / 2),
        ["tiny"] = (size, random) => Tiny(Root(size / 46.0, 2), random),
        ["soil"] = (size, random) => Soil(Root(size / 21.0, 2), random),
    };

    public static string[] Cards(string kind, int size) => ["CE", .. Kinds[kind](size, new(size)), "FR 0 1 0 0 299.8 0", "XQ", "EN"];

    private static int Root(double value, int degree) => Math.Max(3, (int)Math.Round(Math.Pow(value, 1.0 / degree)));

    private static double Between(this Random random, double low, double high) => double.Lerp(low, high, random.NextDouble());

    private static string Wire(int tag, int segments, Point3 start, Point3 end, double radius) => FormattableString.Invariant(
        $"GW {tag} {segments} {start.X:F6} {start.Y:F6} {start.Z:F6} {end.X:F6} {end.Y:F6} {end.Z:F6} {radius}");

    private static string Feed(int tag, int segment) => FormattableString.Invariant($"EX 0 {tag} {segment} 0 1 0");

    /// <summary>A square of tilted wires of about half a wavelength.</summary>
    private static IEnumerable<string> Forest(int side, Random random, string[] more) =>
    [
        .. from at in Enumerable.Range(0, side * side)
           let start = new Point3(0.56 * (at % side), 0.56 * (at / side), random.Between(0.35, 0.55))
           select Wire(at + 1, 21, start, start + new Point3(random.Between(-0.1, 0.1), random.Between(0.38, 0.47), random.Between(-0.1, 0.1)), 0.002),
        "GE 0", .. more, Feed((side * side / 2) + (side / 3), 11),
    ];

    /// <summary>The forest over Sommerfeld's ground, with five more sources that each feed a second wire by a line.</summary>
    private static IEnumerable<string> Soil(int side, Random random)
    {
        int[] fed = [.. Enumerable.Range(0, 5).Select(at => 1 + (at * side * side / 11))];
        return Forest(side, random, ["GN 2 0 0 0 13 0.005", .. fed.Select(tag => $"TL {tag} 11 {tag + 1} 11 -300 0"),
            .. fed.Select(tag => Feed(tag, 11))]);
    }

    /// <summary>An uneven tube of wire grid with cells of 0.08 wavelengths, and a whip on it.</summary>
    private static IEnumerable<string> Hull(int around)
    {
        Point3 Node(int ring, int place)
        {
            (double along, double angle) = (ring / (2.0 * around), Math.Tau * (place % around) / around);
            double radius = 0.08 * around / Math.Tau * (1 + (0.08 * Math.Cos(4 * along)) + (0.06 * Math.Cos((3 * angle) + (2 * along))));
            return new(0.08 * ring, radius * Math.Sin(angle), radius * Math.Cos(angle));
        }

        yield return Wire(1, 3, Node(around / 2, 0), Node(around / 2, 0) + new Point3(0, 0, 0.25), 0.006);
        for (int at = 0; at < 2 * around * around; at++)
        {
            (int ring, int place) = Math.DivRem(at, around);
            yield return Wire(0, 1, Node(ring, place), Node(ring, place + 1), 0.006);
            yield return Wire(0, 1, Node(ring, place), Node(ring + 1, place), 0.006);
        }

        yield return "GE 0";
        yield return Feed(1, 1);
    }

    /// <summary>Dipoles along the three axes with their centres in one plane, so that a third of them see none of the others.</summary>
    private static IEnumerable<string> Crossed(int side, Random random) =>
    [
        .. from at in Enumerable.Range(0, side * side)
           let centre = new Point3(0.55 * (at % side), 0.55 * (at / side), 0)
           let half = new Point3(at % 3 == 0 ? 1 : 0, at % 3 == 1 ? 1 : 0, at % 3 == 2 ? 1 : 0) * random.Between(0.2, 0.245)
           select Wire(at + 1, 11, centre - half, centre + half, 0.002),
        "GE 0", Feed(side * side / 2, 6), Feed((side * side / 2) + 1, 6), Feed((side * side / 2) + 2, 6),
    ];

    /// <summary>A cube of dipoles that point anywhere, half a wavelength apart.</summary>
    private static IEnumerable<string> Cloud(int side, Random random) =>
    [
        .. from at in Enumerable.Range(0, side * side * side)
           let centre = new Point3(at % side, at / side % side, at / side / side) * 0.5
           let axis = new Point3(random.Between(-1, 1), random.Between(-1, 1), random.Between(-1, 1))
           let half = axis * (random.Between(0.2, 0.24) / axis.Length)
           select Wire(at + 1, 9, centre - half, centre + half, 0.002),
        "GE 0", Feed(side / 2 * (1 + side + (side * side)), 5),
    ];

    /// <summary>A cube filled with a joined grid whose cells are about 0.1 wavelengths, and a whip on it.</summary>
    private static IEnumerable<string> Lattice(int side, Random random)
    {
        Point3[] nodes =
        [
            .. Enumerable.Range(0, side * side * side).Select(at => (new Point3(at % side, at / side % side, at / side / side)
                + new Point3(random.Between(-0.1, 0.1), random.Between(-0.1, 0.1), random.Between(-0.1, 0.1))) * 0.1),
        ];
        Point3 top = nodes[^(side / 2 * (side + 1))];
        return
        [
            Wire(1, 3, top, top + new Point3(0, 0, 0.25), 0.003),
            .. from at in Enumerable.Range(0, nodes.Length)
               from step in new[] { 1, side, side * side }
               where at / step % side < side - 1
               select Wire(0, 1, nodes[at], nodes[at + step], 0.003),
            "GE 0", Feed(1, 1),
        ];
    }

    /// <summary>An open two-wire line in segments of 0.05 wavelengths, whose resonances magnify every error.</summary>
    private static IEnumerable<string> Line(int segments) =>
    [
        Wire(1, 1, default, new(0, 0.05, 0), 0.001), Wire(2, segments, default, new(0.05 * segments, 0, 0), 0.001),
        Wire(3, segments, new(0, 0.05, 0), new((0.05 * segments) + 0.3, 0.05, 0.02), 0.001), "GE 0", Feed(1, 1),
    ];

    /// <summary>A square of dipoles whose middle segments are 400 times shorter than their outer ones.</summary>
    private static IEnumerable<string> Tiny(int side, Random random) =>
    [
        .. from at in Enumerable.Range(0, side * side)
           let centre = new Point3(0.6 * (at % side), 0.7 * (at / side), random.Between(0, 0.2))
           let arm = new Point3(0, random.Between(0.2, 0.25), 0)
           let gap = new Point3(0, 0.004, 0)
           from wire in new[]
           {
               Wire(0, 3, centre - arm, centre - gap, 2e-5), Wire(at + 1, 40, centre - gap, centre + gap, 2e-5),
               Wire(0, 3, centre + gap, centre + arm, 2e-5),
           }
           select wire,
        "GE 0", Feed(side * side / 2, 20),
    ];
}
