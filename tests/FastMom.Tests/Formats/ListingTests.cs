using System.Globalization;

namespace FastMom.Tests.Formats;

public class ListingTests
{
    // KH keeps nec2c from approximating the near field of the image, which this engine never does.
    private static readonly Lazy<string[]> Listing = new(() => Lines(
        Decks.Fed + "LD 0 2 3 3 2 1e-8|TL 1 1 2 1 -50|GN 1|KH 0 0 0 0 9|PQ 0 2 2|"
        + "RP 0 2 2 1501 20 25 30 40|NE 0 1 1 1 .1 .2 .3|NH 1 1 1 1 2 10 20|"
        + "EX 2 2 1 0 10 20 30 5 0 .5|TL 0 -1|PQ -1|PT 2 1 2|XQ|NX|" + Decks.Pair + "CP 1 3 2 3|EX 0 1 3 0 1 0|XQ|EX 0 2 3 0 1|XQ"));

    // Rows that nec2c 1.3 prints for the same deck, and how many lines below their title.
    [Theory]
    [InlineData("STRUCTURE SPECIFICATION", 7,
        "     1     0.00000   -0.25400    1.00000    0.00000    0.25400    1.02000    0.00100     5     1     5    1")]
    [InlineData(
        "SEGMENTATION DATA", 12, "     7    0.2150   -0.0940    1.0450    0.0898   19.5265   83.2110    0.0010     6     7     8     2")]
    [InlineData("No:   1 EX", 1,
        "  DATA CARD No:   2 LD   0     2     3     3  2.00000E+00  1.00000E-08  0.00000E+00  0.00000E+00  0.00000E+00  0.00000E+00")]
    [InlineData(
        "NETWORK DATA", 4, "    1     1    2     6   5.0000E+01  2.0695E-01   0.0000E+00  0.0000E+00   0.0000E+00  0.0000E+00  CROSSED")]
    [InlineData("CONNECTION POINTS", 3,
        "    1     1  1.3627E-01  1.0328E-01  2.3607E-03 -3.0674E-03  3.2790E-01  4.4174E+01  1.6803E-04 -2.2637E-02  2.4562E-06")]
    [InlineData("INPUT PARAMETERS", 3,
        "    1     3  1.0000E+00  0.0000E+00  7.2575E-03 -8.2050E-03  6.0482E+01  6.8379E+01  7.2575E-03 -8.2050E-03  3.6287E-03")]
    [InlineData(
        "CURRENTS AND LOCATION", 11, "     7    2    0.2150   -0.0940    1.0450   0.08976 -3.4031E-03  4.5653E-03  5.6941E-03  126.701")]
    [InlineData("CHARGE DENSITIES", 5, "     7    2    0.2150   -0.0940    1.0450   0.08976 -1.2077E-11 -8.7915E-12  1.4938E-11 -143.948")]
    [InlineData("POWER BUDGET", 5, "                               EFFICIENCY    =   98.63 Percent")]
    [InlineData("RADIATION PATTERNS", 7,
        "   20.00     65.00     -1.18    -7.49    -0.27      0.0726     25.58 RIGHT   4.0717E-01    142.34  1.9699E-01    131.72")]
    [InlineData("RADIATION PATTERNS", 11, "  AVERAGE POWER GAIN:  1.6090E+00 - SOLID ANGLE USED IN AVERAGING: (+0.0660)*PI STERADIANS")]
    [InlineData("NORMALIZED GAIN", 7, "     20.00     25.00     -5.16       20.00     65.00     -5.51       50.00     65.00     -6.57")]
    [InlineData("NEAR ELECTRIC", 4, "    0.1000    0.2000    0.3000   1.0108E-01   85.81   7.9494E-01  -46.24   8.3397E-02  -89.98")]
    [InlineData("NEAR MAGNETIC", 5, "    0.6736    0.1188    1.8794   1.2822E-03  -60.13   9.8907E-05 -115.47   9.0148E-04  137.94")]
    [InlineData("RECEIVING PATTERN PARAMETERS", 8, "                        15.00    20.00    1.4778E-03  -110.07      2")]
    [InlineData("NORMALIZED RECEIVING", 10, "                      15.00    20.00      0.00   1.0000E+00")]
    [InlineData("ISOLATION DATA", 5, "    1    3     3     2    3     8     -8.974   5.42921E+01  3.91302E+01   7.55133E+01  7.91566E+01")]
    public void ARowHasThePlaceTheColumnsAndTheNumbersOfNec2c(string title, int below, string expected) =>
        Listings.AssertRow(expected, Listing.Value, title, below);

    [Theory]
    [InlineData(1001, 4)]
    [InlineData(1002, 0)]
    [InlineData(1003, 4)]
    public void OnlyAnAveragingDigitOfTwoLeavesTheDirectionsOut(int choices, int rows)
    {
        string[] lines = Lines(Decks.Fed + $"RP 0 2 2 {choices} 20 25 30 40");
        Assert.Equal(rows, lines.Count(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries) is ["20.00" or "50.00", ..]));
        Assert.Contains(lines, line => line.Contains("AVERAGE POWER GAIN", StringComparison.Ordinal));
    }

    [Fact]
    public void AJunctionIsListedAndItsSegmentsPointRoundIt()
    {
        string[] lines = Lines("GW 1 1 0 0 0 .1 0 0 .001|GW 2 1 0 .1 0 0 0 0 .001|GW 3 1 0 0 0 0 0 .1 .001|GE|EX 0 1 1");
        Assert.Contains("       1         -1    2   -3", lines);
        int first = Array.FindIndex(lines, line => line.Contains("SEGMENTATION DATA", StringComparison.Ordinal)) + 6;
        Assert.Equal(
            ["     2     1     0", "     0     2     3", "    -1     3     0"], lines[first..(first + 3)].Select(line => line[76..94]));
    }

    // atan(Δr/|length|) in radians, with the sign that nec2c 1.3 gives it.
    [Theory]
    [InlineData(".2 .4 .1 .1 .05 .05", "-0.1244")]
    [InlineData(".2 -.4 .1 .1 .05 .05", "-0.1244")]
    [InlineData(".2 -.4 .05 .05 .1 .1", " 0.1244")]
    [InlineData("8 0 .05 .05 .1 .1", " 1.5708")]
    public void TheConeAngleIsNegativeWhereAHelixNarrows(string shape, string angle) =>
        Assert.Contains("       THE CONE ANGLE OF THE SPIRAL IS    " + angle, Lines($"GH 1 16 {shape} .001|GE|EX 0 1 8"));

    [Theory]
    [InlineData("EX 0 2 50%", "EX 0 2 3 0")]
    [InlineData("EX 6 0 100%", "EX 6 0 10 0")]
    [InlineData("LD 4 2 30% 70% 5", "LD 4 2 2 4")]
    [InlineData("TL 1 10% 2 90% 50", "TL 1 1 2 5")]
    [InlineData("NT 1 0% 2 50% .01", "NT 1 1 2 3")]
    [InlineData("CP 1 50% 2 50%", "CP 1 3 2 3")]
    [InlineData("PT 0 2 30% 100%", "PT 0 2 2 5")]
    [InlineData("PQ 0 1 70%", "PQ 0 1 4 0")]
    public void APercentPositionIsEchoedAsItsSegment(string card, string echo)
    {
        string line = Assert.Single(Lines(Decks.Fed + card), line => line.StartsWith("  DATA CARD No:   2", StringComparison.Ordinal));
        Assert.Equal(echo, string.Join(' ', line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[4..9]));
    }

    // The segments that nec2c 1.3 prints.
    [Theory]
    [InlineData("PT 0 2 0 0", "CURRENTS AND", 1, 10)]
    [InlineData("PT 0 0 0 2", "CURRENTS AND", 1, 10)]
    [InlineData("PT 0 9", "CURRENTS AND", 1, 10)]
    [InlineData("PT 0 2 2 0", "CURRENTS AND", 7, 1)]
    [InlineData("PT -3 2 1 2", "CURRENTS AND", 1, 10)]
    [InlineData("PT 2 1|EX 1 1 1 0 40", "CURRENTS AND", 1, 10)]
    [InlineData("PQ 0 2 0 2", "CHARGE DENSITIES", 1, 10)]
    [InlineData("PQ 5 2 1 2", "CHARGE DENSITIES", 6, 2)]
    [InlineData("PQ -3 2 1 2", "CHARGE DENSITIES", 6, 2)]
    public void PrintCardsChooseTheSegmentsThatNec2Does(string cards, string title, int first, int count)
    {
        IEnumerable<string> rows = Lines(Decks.Fed + cards).SkipWhile(line => !line.Contains(title, StringComparison.Ordinal))
            .Skip(5).TakeWhile(line => line.Length > 0);
        Assert.Equal(Enumerable.Range(first, count), rows.Select(row => int.Parse(row[..6], CultureInfo.InvariantCulture)));
    }

    [Theory]
    [InlineData("PT 8 1 3", true, true)]
    [InlineData("PT 3 1 3", false, true)]
    [InlineData("PT 2 9 3", true, false)]
    public void APrintFlagChoosesTheTablesOfReception(string card, bool currents, bool pattern)
    {
        string listing = string.Concat(Lines(Decks.Pair + "EX 1 2 1 0 40 0 90 10|" + card));
        Assert.Equal(currents, listing.Contains("RECEIVING PATTERN PARAMETERS", StringComparison.Ordinal));
        Assert.Equal(pattern, listing.Contains("NORMALIZED RECEIVING", StringComparison.Ordinal));
    }

    // nec2c 1.3 gives 2.541E-03, once for each frequency.
    [Theory]
    [InlineData("EX 1 2 1 10 40 0 90 10")]
    [InlineData("EX 4 0 0 10 1 1 1 0 90 1")]
    [InlineData("EX 0 1 1 10 1")]
    public void TheAsymmetryOfTheNetworksPortsIsListedUnderAnyDrive(string source)
    {
        string line = Assert.Single(
            Lines(Decks.Pair + "TL 1 1 2 3 200 .4|" + source), line => line.StartsWith("   MATRIX IS", StringComparison.Ordinal));
        Assert.Equal(2.541e-3, double.Parse(line[12..23], CultureInfo.InvariantCulture), 5e-6);
        Assert.EndsWith("FOR SEGMENTS 8 AND 1", line, StringComparison.Ordinal);
    }

    /// <summary>The first two grids are drafted with their run, and the others in blocks, of which the last is short.</summary>
    [Theory]
    [InlineData(7, 9)]
    [InlineData(61, 131)]
    [InlineData(3, 2731)]
    [InlineData(181, 73)]
    public void EveryDirectionIsListedInItsPlaceUnderAnyThreads(int thetas, int phis)
    {
        string cards = Decks.Fed + $"FR 0 3 0 0 290 5|RP 0 {thetas} {phis} 1000 0 0 1 1";
        string[] rows = Rows("1");
        IEnumerable<string> angles =
            Enumerable.Range(0, 3 * thetas * phis).Select(i => $"{i % thetas,5}.00 {i / thetas % phis,6}.00");
        Assert.Equal(angles, rows.Select(row => row[..18]));
        Assert.Equal(rows, Rows("5"));

        string[] Rows(string threads) =>
        [
            .. Cli.RunWith(Decks.Text(cards), "-i", "-", "--threads", threads).Output.Split('\n')
                .SkipWhile(line => !line.Contains("RADIATION PATTERNS", StringComparison.Ordinal))
                .Where(line => line.Length > 100 && line[5..8] == ".00"),
        ];
    }

    private static string[] Lines(string cards) => Cli.RunWith(Decks.Text(cards), "-i", "-").Output.Split('\n');
}
