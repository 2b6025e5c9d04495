using System.Collections.Concurrent;
using System.Text.RegularExpressions;

namespace FastMom.Tests.Formats;

public partial class FortranListingTests
{
    private const string Tables =
        "CE|GW 1 5 0 -0.24 0.5 0 0.24 0.5 0.001|GW 2 5 0.2 -0.24 0.5 0.2 0.24 0.5 0.001|GW 3 2 0.2 0.24 0.5 0.21 0.25 0.6 0.001|"
        + "GW 4 2 0.2 0.24 0.5 0.3 0.24 0.5 0.001|GE 1|GN 0 0 0 0 13 0.005|LD 0 1 2 2 10 1e-8 0|LD 5 0 0 0 5.8e7|TL 1 3 2 3 -50 0.3|EX 0 1 3 0 1 0|"
        + "PQ 0|FR 0 1 0 0 299.8 0|RP 0 2 2 1001 0 0 45 90|NE 0 1 1 1 .3 .4 .7 0 0 0|EN";

    private const string Scatter =
        "CE|GW 1 7 .02 -.24 0 0 .24 .05 .001|GM 1 1 0 0 0 .2 0 0 1|GS 0 0 2|GE 0|EK|LD 4 1 4 4 50 10|FR 0 1 0 0 150 0|"
        + "EX 1 2 1 0 30 10 70 20 0|RP 0 2 1 1000 30 10 20 0|NH 0 2 1 1 .3 .2 .1 .1 0 0|EN";

    private const string Sweep =
        "CE|GW 1 9 0 0 0 .5 0 5 .01|GE 1|GN 1|GD 0 0 0 0 13 .005|EX 0 1 1 0 1 0|FR 0 1 0 0 14 0|XQ|FR 0 3 0 0 13.9 .1|RP 3 4 2 1003 10 20 20 45|EN";

    private static readonly ConcurrentDictionary<string, string[]> Listed = [];

    // Rows that the Fortran NEC-2D prints for the same decks, and how many lines below their title.
    [Theory]
    [InlineData(Tables, "STRUCTURE SPECIFICATION", 11,
        "     3    0.20000    0.24000    0.50000     0.21000    0.25000    0.60000    0.00100      2       11    12       3")]
    [InlineData(Tables, "GROUND PLANE SPECIFIED", 5,
        "   TOTAL SEGMENTS USED=   14     NO. SEG. IN A SYMMETRIC CELL=   14     SYMMETRY FLAG=  0")]
    [InlineData(Tables, "WIRE JUNCTIONS", 2, "     1        10  -11  -13")]
    [InlineData(Tables, "SEGMENTATION DATA", 19,
        "    11   0.20250   0.24250   0.52500   0.05050   81.95053  45.00000   0.00100   -13   11   12      3")]
    [InlineData(Tables, "NO.  1   GN", 3,
        " ***** DATA CARD NO.  4   TL   1     3     2     3 -5.00000E+01  3.00000E-01  0.00000E+00  0.00000E+00  0.00000E+00  0.00000E+00")]
    [InlineData(Tables, "- FREQUENCY -", 2, "                                    FREQUENCY= 2.9980E+02 MHZ")]
    [InlineData(Tables, "IMPEDANCE LOADING", 6,
        "       1    2    2      1.0000E+01   1.0000E-08                                                        SERIES ")]
    [InlineData(Tables, "IMPEDANCE LOADING", 8,
        "     ALL                                                                                 5.8000E+07     WIRE  ")]
    [InlineData(Tables, "ENVIRONMENT", 5, "                                        COMPLEX DIELECTRIC CONSTANT= 1.30000E+01-2.99800E-01")]
    [InlineData(Tables, "NETWORK DATA", 5,
        "        1     3     2     8     5.0000E+01    3.0000E-01    0.0000E+00    0.0000E+00    0.0000E+00    0.0000E+00   CROSSED ")]
    [InlineData(Tables, "CONNECTION POINTS", 4,
        "     2     8 4.23682E+00 9.09377E-01 5.90949E-03-6.50327E-03 2.47667E+02 4.26436E+02 1.01842E-03-1.75353E-03 9.56175E-03")]
    [InlineData(Tables, "INPUT PARAMETERS", 4,
        "     1     3 1.00000E+00 0.00000E+00 3.14081E-02-7.48128E-02 4.77078E+00 1.13638E+01 3.14081E-02-7.48128E-02 1.57040E-02")]
    [InlineData(Tables, "CURRENTS AND", 17,
        "    11    3   0.2025   0.2425   0.5250  0.05050   2.6554E-03 -4.6346E-03  5.3414E-03  -60.189")]
    [InlineData(Tables, "CHARGE DENSITIES", 16,
        "    10    2   0.2000   0.1920   0.5000  0.09600  -6.8553E-12 -5.8880E-12  9.0368E-12 -139.341")]
    [InlineData(Tables, "POWER BUDGET", 6, "                                           EFFICIENCY    =  95.19 PERCENT")]
    [InlineData(Tables, "RADIATION PATTERNS", 8,
        "   45.00    90.00       0.40  -19.75    0.44    0.00399    -5.61  RIGHT     1.01641E+00     9.71    9.98621E-02  -167.94")]
    [InlineData(Tables, "RADIATION PATTERNS", 11,
        "   AVERAGE POWER GAIN= 2.32104E+00       SOLID ANGLE USED IN AVERAGING=( 0.1464)*PI STERADIANS.")]
    [InlineData(Tables, "RADIATION PATTERNS", 20,
        " ***** DATA CARD NO.  9   NE   0     1     1     1  3.00000E-01  4.00000E-01  7.00000E-01  0.00000E+00  0.00000E+00  0.00000E+00")]
    [InlineData(Tables, "NEAR ELECTRIC", 5,
        "       0.3000     0.4000     0.7000     1.2058E+00  -154.14    1.7239E+00   118.10    1.8317E+00  -168.82")]
    [InlineData(Tables, "NEAR ELECTRIC", 12,
        " ***** DATA CARD NO. 10   EN   0     0     0     0  0.00000E+00  0.00000E+00  0.00000E+00  0.00000E+00  0.00000E+00  0.00000E+00")]
    [InlineData(Scatter, "HAS BEEN MOVED", 1, "        1    1   0.00000   0.00000   0.00000   0.20000   0.00000   0.00000   1.00000")]
    [InlineData(Scatter, "HAS BEEN MOVED", 2, "      STRUCTURE SCALED BY FACTOR   2.00000")]
    [InlineData(Scatter, "IMPEDANCE LOADING", 6,
        "       1    4    4                                             5.0000E+01   1.0000E+01                FIXED IMPEDANCE ")]
    [InlineData(Scatter, "- EXCITATION -", 2,
        "    PLANE WAVE    THETA=  30.00 DEG,  PHI=  10.00 DEG,  ETA=  70.00 DEG,  TYPE -LINEAR=  AXIAL RATIO= 0.000")]
    [InlineData(Scatter, "RADIATION PATTERNS", 5,
        "   30.00    10.00     -25.61   -1.63   -1.61    0.00000    86.38  LINEAR    2.95628E-02   -16.62    4.67265E-01   -16.62")]
    [InlineData(Scatter, "NEAR MAGNETIC", 6,
        "       0.4000     0.2000     0.1000     3.4180E-02    54.26    7.9230E-05   -86.71    1.4271E-02    56.19")]
    [InlineData(Sweep, "FAR FIELD GROUND", 3, "                                        CIRCLE CLIFF")]
    [InlineData(Sweep, "FAR FIELD GROUND", 8, "                                        CONDUCTIVITY= 5.000E-03 MHOS")]
    [InlineData(Sweep, "RADIATION PATTERNS", 7,
        "   50.00    20.00      -1.35  -33.53   -1.35    0.02186     0.65  LEFT      7.50275E-01   115.40    1.84636E-02   178.09")]
    public void ARowHasThePlaceTheColumnsAndTheNumbersOfNec2d(string cards, string title, int below, string expected) =>
        Listings.AssertRow(expected, Listed.GetOrAdd(cards, Lines), title, below);

    [Fact]
    public void EveryLineEndsAsOnWindowsAndTheLastIsTheRunTime()
    {
        string[] lines = Lines(Tables);
        Assert.DoesNotContain(lines, line => line.AsSpan().ContainsAny('\r', '\n'));
        Assert.Equal("1", lines[0]);
        Assert.Matches(@"^ RUN TIME = +\d+\.\d{3}$", lines[^2]);
        Assert.Equal("", lines[^1]);
    }

    [Fact]
    public void AMissingEnIsEchoedWithTheFieldsOfTheCardBeforeIt()
    {
        string[] echoes = Array.FindAll(Lines(Decks.Fed + "RP 0 2 1 1000 20 25 30"), line => line.Contains("DATA CARD", StringComparison.Ordinal));
        Assert.Equal(" ***** DATA CARD NO.  3   EN" + echoes[1][28..], echoes[2]);
    }

    // The wire and the network by which 4nec2 makes a current source.
    [Fact]
    public void NumbersTouchOrBecomeStarsRatherThanMove()
    {
        string[] lines = Lines("GW 1 5 0 -.24 0 0 .24 0 .001|GW 9901 1 0 0 9901 .001 0 9901 .00001|GE|NT 9901 1 1 3 0 0 0 1|EX 0 9901 1 0 0 1|XQ");
        Assert.Contains(lines, line => line.StartsWith("     6   0.00050   0.000009901.00000   0.00100", StringComparison.Ordinal));
        Assert.Contains(lines, line => line.StartsWith(" ***** DATA CARD NO.  1   NT ***     1     1     3", StringComparison.Ordinal));
    }

    /// <summary>The tables that the samples lack. The nec2c layout is held to nec2c's numbers elsewhere.</summary>
    [Theory]
    [InlineData(Decks.Fed + "RP 0 2 2 1500 20 25 30 40", "NORMALIZED GAIN", 6)]
    [InlineData(Decks.Fed + "RP 0 2 2 0010 20 25 30 40 100", "RADIATION PATTERNS", 46)]
    [InlineData(Decks.Fed + "GN 0 0 0 0 13 .005|RP 1 2 1 0 1 20 3 0 500", "FIELDS NEAR GROUND", 18)]
    [InlineData(Decks.Fed + "GN 0 8 0 0 13 .005 3 .002|XQ", "GROUND SCREEN", 7)]
    [InlineData(Decks.Fed + "GN 2 0 0 0 13 .005|GD 0 0 0 0 5 .001 20 3|RP 2 1 1 1000 40 10", "FAR FIELD GROUND", 4)]
    [InlineData(Decks.Fed + "NT 1 1 2 2 .01 .002 -.003 .004 .02 .005|XQ", "NETWORK DATA", 10)]
    [InlineData(Decks.Fed + "LD 1 2 3 3 900 1e-8 2e-12|LD 2 1 1 2 3 1e-7|LD 3 2 1 1 900 1e-5|XQ", "IMPEDANCE LOADING", 16)]
    [InlineData(Decks.Pair + "EX 0 1 3 1 1 0 50|FR 0 2 0 0 290 5|XQ", "INPUT IMPEDANCE DATA", 20)]
    [InlineData(Decks.Pair + "EX 2 2 1 0 10 20 30 5 0 .5|PT 2 1 2|XQ", "NORMALIZED RECEIVING", 12)]
    [InlineData(Decks.Pair + "EX 4 0 0 0 1 2 3 10 20 .5|XQ", "- EXCITATION -", 6)]
    [InlineData(Decks.Pair + "TL 1 1 2 3 200 .4|EX 0 1 1 10 1|XQ", "MAXIMUM RELATIVE", 4)]
    [InlineData(Decks.Pair + "CP 1 3 2 3|EX 0 1 3 0 1|XQ|EX 0 2 3 0 1|XQ", "ISOLATION DATA", 11)]
    [InlineData("GA 1 8 .1 10 200 .001|GE|EX 0 1 4", "ARC RADIUS", 9)]
    [InlineData("GH 2 16 .2 .4 .3 .3 .3 .3 .001|GE|EX 0 2 4", "PITCH ANGLE", 2)]
    [InlineData("GW 1 4 .1 0 0 .1 .1 .3 0|GC 0 0 1.2 .001 .002|GR 1 3|GX 5 001|GE|EX 0 1 2", "IS TAPERED", 5)]
    public void BothLayoutsPrintTheSameNumbers(string cards, string title, int count)
    {
        string[][] listings = [Lines(cards), Cli.RunWith(Decks.Text(cards), "-i", "-").Output.Split('\n')];
        string[][] numbers = Array.ConvertAll(listings, lines => lines.SkipWhile(line => !line.Contains(title, StringComparison.Ordinal))
            .SelectMany(line => Listings.Number().Matches(Heading().Replace(line, ""))).Select(match => match.Value).Take(count).ToArray());
        Assert.All(numbers, found => Assert.Equal(count, found.Length));
        foreach ((string fortran, string nec2c) in numbers[0].Zip(numbers[1]))
        {
            double digit = Math.Max(Listings.LastDigit(fortran), Listings.LastDigit(nec2c));
            Assert.Equal(Listings.Value(nec2c), Listings.Value(fortran), digit);
        }
    }

    [Fact]
    public void WarningsStandAmongTheCommentsWithThePowerBalanceFirst()
    {
        // Two wires that nearly touch, cut unlike, with segments that are too long.
        string[] lines = Lines("CM mine|CE|GW 1 3 0 0 -.25 0 0 .25 .001|GW 2 4 .003 0 -.24 .003 0 .26 .001|GE|EX 0 1 2 0 1");
        string[] comments = [.. lines.SkipWhile(line => !line.Contains("mine", StringComparison.Ordinal)).TakeWhile(line => line.Length > 0)];
        string[] warnings = Array.FindAll(comments, line => line.Contains("WARNING:", StringComparison.Ordinal));
        Assert.True(warnings.Length >= 2, string.Join('\n', comments));
        Assert.Contains("the currents radiate", warnings[0], StringComparison.Ordinal);
        Assert.All(comments, line => Assert.Equal(25 + 76, line.Length));
        Assert.Equal(warnings.Length, lines.Count(line => line.Contains("WARNING:", StringComparison.Ordinal)));
    }

    // A lossless monopole puts all its power into the sky. NEC-2 mirrors that below θ = −90°, and optimisers halve the result.
    [Theory]
    [InlineData("nec2c")]
    [InlineData("fortran")]
    public void TheAverageGainOverGroundIsTwo(string layout)
    {
        Cli run = Cli.RunWith(Decks.Text("GW 1 11 0 0 0 0 0 .24 .001|GE 1|GN 1|EX 0 1 1 0 1|RP 0 37 73 1001 -180 0 5 5"), "-i", "-", "--layout", layout);
        string line = Assert.Single(run.Output.Split('\n'), line => line.Contains("AVERAGE POWER GAIN", StringComparison.Ordinal));
        Assert.Equal(2, Listings.Value(Listings.Number().Match(line).Value), 0.02);
    }

    /// <summary>Words of a heading that hold digits.</summary>
    [GeneratedRegex(@"2ND|2nd")]
    private static partial Regex Heading();

    private static string[] Lines(string cards) => Cli.RunWith(Decks.Text(cards), "-i", "-", "--layout", "fortran").Output.Split("\r\n");
}
