using System.Text;
using FastMom.Cli;
using FastMom.Tests.Exports;

namespace FastMom.Tests.FrontEnds;

public sealed class EngineCallTests : IDisposable
{
    /// <summary>As 4nec2 writes it: with CRLF, text on CE, a bare GE, a count of 0 on FR, and no EN.</summary>
    private const string Dipole = "CEdipole\r\nGW 1 9 0 -.24 0 0 .24 0 .001\r\nGE\r\nEX 0 1 5 0 1 0\r\nFR 0 0 0 0 299.8 0\r\nXQ\r\n";

    private readonly Scratch files = new();

    public EngineCallTests() => File.WriteAllText(files["a.inp"], Dipole);

    private string Names => $"{files["a.inp"]}\r\n{files["a.out"]}\r\n";

    private string Listing => File.ReadAllText(files["a.out"], Encoding.Latin1);

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("Nec2dXS1k5.exe")]
    [InlineData("exe/NEC2DXS11K")]
    [InlineData("nec2c")]
    [InlineData("fastmom")]
    public void TwoNamesOnTheInputGiveTheFortranListing(string name)
    {
        Assert.Equal(new(0, "", ""), Cli.RunAs(name, Names));
        Assert.StartsWith("1\r\n", Listing, StringComparison.Ordinal);
        Assert.Contains("- - - ANTENNA INPUT PARAMETERS - - -\r\n", Listing, StringComparison.Ordinal);
        Assert.Contains("\r\n RUN TIME =", Listing, StringComparison.Ordinal);
    }

    [Fact]
    public void ANameLosesItsQuotesAndOuterBlanksAndMayHaveBackslashes()
    {
        File.Move(files["a.inp"], files["mon été.inp"]);
        string input = $"\r\n \"{files["mon été.inp"]}\" \r\n{files["mon été.out"]}  ".Replace('/', '\\');
        Assert.Equal(0, Cli.RunAs("nec2dxs500.exe", input).Status);
        Assert.Equal(["mon été.inp", "mon été.out"], files.Names);
    }

    [Theory]
    [InlineData("GW 1 9 0 -.24 0 0 .24 0 .001\nGE\nEX 0 7 5 0 1", "line 3: ")]
    [InlineData(null, "a.inp")]
    public void ARefusalReplacesTheListingWithOneLine(string deck, string cause)
    {
        Cli.RunAs("nec2dxs500.exe", Names);
        File.Delete(files["a.inp"]);
        if (deck is not null)
        {
            File.WriteAllText(files["a.inp"], deck);
        }

        Assert.Equal(2, Cli.RunAs("nec2dxs500.exe", Names).Status);
        Assert.Matches(@"\A \*{5} NEC ERROR - [^\r\n]+\r\n\z", Listing);
        Assert.Contains(cause, Listing, StringComparison.Ordinal);
    }

    [Fact]
    public void AStoppedRunDoesNotLeaveTheLastListing()
    {
        Cli.RunAs("nec2dxs500.exe", Names);
        Assert.Equal(1, Cli.RunWith(Names, new CancellationToken(canceled: true)).Status);
        Assert.Equal(" ***** NEC ERROR - the run was stopped before it had finished\r\n", Listing);
    }

    [Theory]
    [InlineData("fastmom", "--------- ANTENNA INPUT")]
    [InlineData("nec2++", "--------- ANTENNA INPUT")]
    [InlineData("nec2dxs1k5", "- - - ANTENNA INPUT")]
    public void TwoArgumentsAreTheDeckAndItsListing(string name, string title)
    {
        Assert.Equal(new(0, "", ""), Cli.RunAs(name, "", [files["a.inp"], files["a.out"]]));
        Assert.Contains(title, Listing, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("fastmom")]
    [InlineData("nec2dxs1k5")]
    public void AListingOrAnErrorUnderAnyNameIsReplaced(string name)
    {
        File.WriteAllText(files["long.inp"], string.Concat(Enumerable.Repeat("CM one of very many lines\n", 500)) + Dipole);
        File.WriteAllText(files["bad.inp"], "GW 1");
        string[] decks = ["long.inp", "a.inp", "bad.inp", "a.inp"];
        Assert.Equal([0, 0, 2, 0], decks.Select(deck => Cli.RunAs(name, "", [files[deck], files["result.txt"]]).Status));
    }

    [Theory]
    [InlineData("nec2c", false)]
    [InlineData("fastmom", true)]
    public void UnderAnEnginesNameTheFlagsLeaveNoStaleListingEither(string name, bool isKept)
    {
        string[] arguments = ["-i", files["a.inp"], "-o", files["a.out"]];
        Cli.Run(arguments);
        var session = new Session(() => Stream.Null, Stream.Null, Stream.Null) { CalledAs = name, Cancellation = new(canceled: true) };
        Assert.Equal(1, App.Run(arguments, session));
        Assert.Equal(isKept, Listing.Contains("INPUT PARAMETERS", StringComparison.Ordinal));
    }

    [Fact]
    public void NoSlipOfTheHandCostsAFile()
    {
        File.WriteAllText(files["b.inp"], Dipole);
        File.WriteAllText(files["notes.txt"], "mine");
        Cli[] slips =
        [
            Cli.Run(files["a.inp"], files["b.inp"]),
            Cli.Run("rnu", files["notes.txt"]),
            Cli.Run(files["a.inp"], files["notes.txt"]),
            Cli.RunAs("nec2c", "", ["-i", files["notes.txt"], "-o", files["b.inp"]]),
            Cli.RunAs("nec2dxs500.exe", $"{files["a.inp"]}\n{files["b.inp"]}\n"),
            Cli.RunAs("fastmom", $"{files["a.inp"]}\n{files["notes.txt"]}\n"),
        ];
        Assert.All(slips, slip => Assert.Equal(2, slip.Status));
        Assert.Equal(Dipole, File.ReadAllText(files["b.inp"]));
        Assert.Equal("mine", File.ReadAllText(files["notes.txt"]));
    }

    [Fact]
    public void WithoutInputOnlyItsOwnNameGivesTheHelp()
    {
        Assert.Contains("Commands:", Cli.RunAs("fastmom", "").Output, StringComparison.Ordinal);
        Assert.Equal(new(0, "", ""), Cli.RunAs("nec2c-fastmom", ""));
        Assert.Contains("must name a deck and its listing", Cli.RunAs("nec2dxs500.exe", "").Error, StringComparison.Ordinal);
    }
}
