using System.Text.Json;
using FastMom.Formats;
using static System.FormattableString;
using static FastMom.Tests.Formats.Decks;

namespace FastMom.Tests.Formats;

/// <summary>LE and LH against Maxwell's equations in their integral form.</summary>
public class LineFieldTests
{
    private const string Dipole = "GW 1 21 0 0 -.24 0 0 .24 .0001|GE|EX 0 1 11|";

    /// <summary>On the wire E is radial, so little displacement current goes through a small loop round it.</summary>
    [Fact]
    public void HRoundAWireIsItsCurrent()
    {
        double z = 0.48 * 4 / 21;
        RunResult result = Solved(Loop("LH", [new(.003, -.003, z), new(.003, .003, z), new(-.003, .003, z), new(-.003, -.003, z)]));
        Assert.Equal(0, ((result.NearFields[^1].PathIntegral.Value / result.Solution.Segments[14].Current) - 1).Magnitude, 2e-3);
        Assert.Equal(0, ((4 * result.NearFields[1].LineIntegral.Value / result.NearFields[^1].PathIntegral.Value) - 1).Magnitude, 1e-9);
    }

    [Fact]
    public void ERoundALoopIsTheChangeOfItsFlux()
    {
        RunResult result = Solved(Loop("LE", [new(.295, 0, .095), new(.295, 0, .105), new(.305, 0, .105), new(.305, 0, .095)]) + "NH 0 1 1 1 .3 0 .1");
        Complex flux = 4e-7 * Math.PI * result.NearFields[^1].Points[0].Magnetic.Y * 1e-4;
        Assert.Equal(0, ((result.NearFields[3].PathIntegral.Value / (new Complex(0, -2 * Math.PI * 299.8e6) * flux)) - 1).Magnitude, 1e-3);
        Assert.Null(result.NearFields[^1].LineIntegral);
    }

    [Theory]
    [InlineData("LE 0", 2)]
    [InlineData("LE -1", 1)]
    [InlineData("LH 0 2 0 0 1 0 0 1 0 1|LE 0", 1)]
    public void TheSumGoesOnOverConsecutiveCards(string second, int times)
    {
        const string Line = " 5 0 0 .1 0 0 .2 .1 .3|";
        Deck deck = Read(Dipole + "FR 0 2 0 0 290 10|LE 0" + Line + second + Line);
        Assert.Equal(2, deck.Runs.Length);
        Assert.All(
            deck.Solve().Concat(Deck.Parse(DeckWriter.Write(deck)).Solve()),
            result => Assert.Equal(times * result.NearFields[0].LineIntegral, result.NearFields[^1].PathIntegral));
    }

    [Fact]
    public void TheJsonResolvesTheFieldOnTheLine()
    {
        JsonElement table = Cli.RunWith(Text(Dipole + "LE 0 3 0 0 .1 .1 .1 .1 .3 .1"), "run", "-", "--json").Json
            .GetProperty("runs")[0].GetProperty("nearFields")[0];
        Assert.Equal([0.1, 0.2, 0.3], table.GetProperty("y").EnumerateArray().Select(value => value.GetDouble()));
        Assert.Equal((At("fieldY", 1), -At("fieldX", 1), At("fieldZ", 1)), (At("axial", 1), At("transverse1", 1), At("transverse2", 1)));
        Assert.Equal(0.05 * (At("axial", 0) + (2 * At("axial", 1)) + At("axial", 2)), Cli.ComplexOf(table.GetProperty("lineIntegral")).Real, 1e-7);

        double At(string name, int point) => table.GetProperty(name).GetProperty("re")[point].GetDouble();
    }

    [Theory]
    [InlineData("nec2c")]
    [InlineData("fortran")]
    public void TheListingHasTheComponentsAndTheIntegral(string layout)
    {
        const string Card = "LH 0 3 0 0 .1 0 0 .1 .2 0";
        string[] lines = Cli.RunWith(Text(Dipole + Card), "-i", "-", "-o", "-", "--layout", layout).Output.Split('\n');
        NearFieldTable table = Solved(Card).NearFields[0];
        int end = Array.FindIndex(lines, line => line.Contains("CUMULATIVE LINE INTEGRAL"));
        Assert.Contains(lines, line => line.Contains("NEAR MAGNETIC FIELD ALONG A LINE"));
        Assert.Equal(1, Numbers(lines[end - 3])[3] / table.Points[2].Magnetic.Y.Magnitude, 1e-4);
        Assert.Equal(1, Numbers(lines[end])[1] / table.PathIntegral.Value.Imaginary, 1e-5);

        static double[] Numbers(string line) => [.. Listings.Number().Matches(line).Select(number => Listings.Value(number.Value))];
    }

    [Fact]
    public void ALineThatEntersTheGroundHasNoIntegral()
    {
        RunResult result = Read(Fed + "GN 0 0 0 0 13 .005|LE 0 4 0 0 1 0 2 1 0 -1|LE 0 2 0 0 1 0 1 1 0 2").Solve()[0];
        Assert.Equal([(false, false), (true, false)], result.NearFields.Select(table => (table.LineIntegral.HasValue, table.PathIntegral.HasValue)));
        Assert.Contains(result.Warnings, warning => warning.Code == "points-in-ground");
    }

    [Theory]
    [InlineData("LE 0 1 0 0 1 0 0 2 0 0", "2 or more")]
    [InlineData("LE 0 5 0 0 1 0 0 1 0 0", "no length")]
    [InlineData("LH 0 2000000000 0 0 1 0 0 2 0 0", "limit")]
    public void AnUnsoundLineIsRefused(string card, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(Dipole + card)).Message, StringComparison.Ordinal);

    private static RunResult Solved(string cards) => Assert.Single(Read(Dipole + cards).Solve());

    private static string Loop(string name, Point3[] corners) => string.Concat(corners.Zip([.. corners[1..], corners[0]], (from, to) =>
        Invariant($"{name} 0 41 0 0 {from.X} {from.Y} {from.Z} {to.X} {to.Y} {to.Z}|")));
}
