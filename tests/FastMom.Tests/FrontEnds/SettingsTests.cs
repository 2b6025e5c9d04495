using FastMom.Cli.FrontEnds;
using FastMom.Tests.Formats;

namespace FastMom.Tests.FrontEnds;

public class SettingsTests
{
    /// <summary>A step in the radius, where the finest mesh does not reach 1e-7.</summary>
    internal const string Stepped = "GW 1 11 0 -5 10 0 5 10 .001|GW 2 5 0 5 10 0 5 11 .01|GE|EX 0 1 6 0 1|FR 0 1 0 0 14|XQ";

    /// <summary>The paper's dipole, fed across 0.01 wavelengths.</summary>
    private const string Dipole = "CE|GW 1 47 0 0 -.235 0 0 .235 .005|GE|EX 0 1 24 0 1|FR 0 1 0 0 299.792458|XQ";

    [Theory]
    [InlineData("CM FASTMOM tolerance=0.01 solver=dense threads=3 sweep=direct")]
    [InlineData("cm FastMom: Tolerance = 1%, Solver = Dense, threads 3; sweep direct")]
    [InlineData("CM FASTMOM --tolerance 1e-2 --solver dense|CEFASTMOM threads=3 sweep=direct")]
    [InlineData("CM CM FASTMOM tolerance=0.01 solver=dense|CM FASTMOM solver=Dense threads=3 sweep=direct")]
    public void ACardIsReadAsPeopleWriteIt(string cards)
    {
        RunSettings settings = Read(cards);
        Assert.Equal((0.01, MatrixSolver.Dense, 3, SweepMode.Direct), (settings.Tolerance, settings.Solver, settings.Threads, settings.Sweep));
        Assert.Empty(settings.Warnings);
    }

    [Theory]
    [InlineData("CM FastMom solver test", 0)]
    [InlineData("CM FastMom sweep of a dipole, h=10 m", 0)]
    [InlineData("CM FastMom solver test -- dipole", 0)]
    [InlineData("CM FastMom -- tolerance study, L=10", 0)]
    [InlineData("CM made for FastMom, h=10 m", 0)]
    [InlineData("CM made for FASTMOM tolerance=0.01", 1)]
    [InlineData("CM FastMom dipole of diameter 2 mm", 0)]
    [InlineData("CM FASTMOM dialekt nec4", 1)]
    [InlineData("CM FASTMOM tol 0.01", 1)]
    [InlineData("CM FASTMOM use tolerance=0.01", 1)]
    [InlineData("CM FASTMOM threads 0", 1)]
    [InlineData("CM FASTMOM solver compresed", 1)]
    [InlineData("CM FASTMOM tolerance=0.01|CM FASTMOM tolerance=off", 1)]
    [InlineData("CM FASTMOM tolerence=0.01", 1)]
    [InlineData("CM FASTMOM tolerance 0,01", 1)]
    public void OtherCommentsSetNothingAndASlipIsWarnedOf(string card, int warnings)
    {
        RunSettings settings = Read(card);
        Assert.True(settings is { Tolerance: null, Solver: null });
        Assert.Equal(Enumerable.Repeat("setting-ignored", warnings), settings.Warnings.Select(warning => warning.Code));
    }

    [Theory]
    [InlineData("tolerance=0,01")]
    [InlineData("tolerance=NaN")]
    [InlineData("tolerance=2")]
    [InlineData("threads=0")]
    [InlineData("solver=")]
    public void AnUnsoundValueIsRefusedAtItsPlace(string setting)
    {
        Assert.Equal(2, Assert.Throws<InputException>(() => Read("CM title|CM FASTMOM " + setting)).Line);
        string name = "FASTMOM_" + setting.Split('=')[0].ToUpperInvariant();
        Assert.Contains(name, Cli.RunAs("fastmom", Decks.Text(Dipole), ["run", "-"], $"{name}=x{setting.Split('=')[1]}").Error);
    }

    // Hallén's equation, extrapolated, and Chebyshev functions agree on 77.4142 + j9.3873 Ω. NEC-2's value is over 1 Ω from that.
    [Theory]
    [InlineData("CM FASTMOM tolerance=1e-3|", "", "", true)]
    [InlineData("", "1e-3", "", true)]
    [InlineData("", "", "", false)]
    [InlineData("CM FASTMOM tolerance=off|", "1e-3", "", false)]
    [InlineData("CM FASTMOM tolerance=off|", "", "--tolerance 1e-3", true)]
    [InlineData("CM FASTMOM tolerance=1e-3|", "", "--equation nec2", false)]
    public void AFlagThenACardThenAVariableDecidesWhetherTheListingIsConverged(string card, string variable, string flags, bool converged)
    {
        string[] arguments = ["-i", "-", "--layout", "fortran", .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
        string[] lines = Cli.RunAs("fastmom", Decks.Text(card + Dipole), arguments, "FASTMOM_TOLERANCE=" + variable).Output.Split("\r\n");
        string row = lines[Array.FindIndex(lines, line => line.Contains("INPUT PARAMETERS", StringComparison.Ordinal)) + 4];
        double error = (new Complex(Listings.Value(row[60..72]), Listings.Value(row[72..84])) - new Complex(77.4142, 9.3873)).Magnitude;
        Assert.True(converged ? error < 0.078 : error > 1, row);
    }

    [Fact]
    public void TheSolverReachesTheSolveUnlessAFlagNamesAnother()
    {
        string deck = Decks.Text("CM FASTMOM solver=compressed|" + Dipole);
        Assert.Contains("\"compressed\"", Cli.RunWith(deck, "run", "-", "--json").Output);
        Assert.DoesNotContain("\"compressed\"", Cli.RunWith(deck, "run", "-", "--json", "--solver", "dense").Output);
    }

    [Theory]
    [InlineData("nec2c")]
    [InlineData("fortran")]
    public void TheListingTellsOfAMissedTolerance(string layout)
    {
        Cli run = Cli.RunWith(Decks.Text("CM FASTMOM tolerance=1e-7|CE|" + Stepped), "-i", "-", "--layout", layout);
        Assert.Equal(1, run.Status);
        Assert.Contains("WARNING: the tolerance of 1E-07 was not met", run.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("GN 1", true)]
    [InlineData("GN 2 0 0 0 13 .005", false)]
    public void TheListingSuggestsAToleranceOnlyWhereThereIsALimit(string ground, bool suggests)
    {
        string deck = Decks.Text($"GW 1 5 0 0 0 0 0 5 .001|GW 2 5 0 0 5 3 0 5 .002|GW 3 5 0 0 5 -3 0 5 .002|GE 1|{ground}|EX 0 1 1 0 1|FR 0 1 0 0 14.2|XQ");
        Assert.Equal(suggests, Cli.RunWith(deck, "-i", "-", "--layout", "fortran").Output.Contains("NOTE: for converged", StringComparison.Ordinal));
    }

    [Fact]
    public void TrueCurvesTakeTheCardsTolerance()
    {
        string deck = Decks.Text("CM FASTMOM tolerance=0.01|CE|GA 1 12 1 0 360 .001|GE|EX 0 1 1 0 1|FR 0 1 0 0 50|XQ");
        Assert.Equal(new(0, "", ""), Cli.RunWith(deck, "run", "-", "--quiet", "--true-curves"));
    }

    [Theory]
    [InlineData("CM FASTMOM dialect=nec4|", "FASTMOM_THREADS=unsound")]
    [InlineData("CM FASTMOM dialect=nec4 threads=0|", "FASTMOM_DIALECT=nec2")]
    [InlineData("", "FASTMOM_DIALECT=nec4")]
    public void TheDialectAloneHoldsForEveryCommand(string card, string variable)
    {
        // Only Sommerfeld's ground holds the stake, and a symbol makes GN 3 the other one.
        string deck = Decks.Text(card + "CE|SY h=10|GW 1 11 0 0 -1 0 0 h .005|GE 1|GN 3 0 0 0 13 .005|EX 0 1 2 0 1|FR 0 1 0 0 7|XQ");
        Cli study = Cli.RunAs("fastmom", deck, ["converge", "-", "--json"], variable);
        Cli sommerfeld = Cli.RunWith(deck.Replace("GN 3", "GN 2", StringComparison.Ordinal), "converge", "-", "--json");
        Assert.Equal(sommerfeld.Json.GetProperty("impedance").GetRawText(), study.Json.GetProperty("impedance").GetRawText());
        Assert.Equal(0, Cli.RunAs("fastmom", deck, ["geometry", "-"], variable).Status);
        Assert.Equal(2, Cli.RunAs("fastmom", deck, ["geometry", "-", "--dialect", "nec2"], variable).Status);
    }

    private static RunSettings Read(string cards) => RunSettings.Read(Decks.Text(cards), _ => null);
}
