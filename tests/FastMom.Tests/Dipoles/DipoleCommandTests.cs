using System.Text.Json;
using FastMom.Cli.Terminal;
using FastMom.Formats;
using static FastMom.Tests.Dipoles.Adaptive;

namespace FastMom.Tests.Dipoles;

public class DipoleCommandTests
{
    [Theory]
    [InlineData("dipole --length 0", "the length is 0")]
    [InlineData("dipole --length NaN", "finite number")]
    [InlineData("dipole --radius 0.6", "the radius is 0.6")]
    [InlineData("dipole --radius -1e-3", "the radius is -0.001")]
    [InlineData("dipole --gap-width 0.5", "narrower than the wire")]
    [InlineData("dipole --feed delta --gap-width 0.01", "no effect")]
    [InlineData("dipole --feed-offset 0.231", "no wire beyond the feed")]
    [InlineData("dipole --paper --segments 40", "an odd number, such as 41")]
    [InlineData("dipole --feed delta --segments 41", "an even number, such as 42")]
    [InlineData("dipole --length 1 --feed delta --segments 10 --feed-offset 0.23", "the nearest is at 0.2;")]
    [InlineData("dipole --segments 4000001", "4,000,000")]
    [InlineData("dipole --segments -5", "cannot have -5 segments")]
    [InlineData("dipole --length 10 --segments 10", "use 100 or more")]
    [InlineData("dipole --segments 4000000 --solver dense", "memory")]
    [InlineData("dipole --basis pulse", "second derivative")]
    [InlineData("dipole --testing point", "second derivative")]
    [InlineData("dipole --mesh graded --solver toeplitz", "no Toeplitz matrix")]
    [InlineData("dipole --mesh graded --kernel reduced", "needs the exact kernel")]
    [InlineData("dipole --points -1", "--points cannot be -1")]
    [InlineData("converge --tolerance 1e-12", "rounding hides the error")]
    [InlineData("converge --feed frill --feed-offset 0.1000123", "simple fraction")]
    [InlineData("compare --segments 1", "cannot have 1 segments")]
    public void BadInputIsRefusedWithItsCause(string line, string cause)
    {
        Cli run = Cli.Run(line.Split(' '));
        Assert.Equal((2, ""), (run.Status, run.Output));
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void TheLeastRadiusThatARefusalNamesIsAccepted() =>
        Assert.Equal(0, Cli.Run("dipole", "--length", "1e-4", "--radius", "1e-13", "--segments", "20").Status);

    [Fact]
    public void WithoutFlagsTheDipoleIsCloseToItsLimit()
    {
        Cli run = Cli.Run("dipole", "--json");
        Assert.Equal((0, ""), (run.Status, run.Error));
        Close(new(77.41418, 9.38734), Cli.ComplexOf(run.Json.GetProperty("impedance")), 1e-3);
        Complex[] currents =
            [.. run.Json.GetProperty("currents").EnumerateArray().Select(sample => Cli.ComplexOf(sample.GetProperty("current")))];
        Assert.Equal((0, 0), (currents[0], currents[10]));
        Close(currents[3], currents[7], 1e-9);
        Close(Cli.ComplexOf(run.Json.GetProperty("inputCurrent")), currents[5], 0.01);
    }

    [Fact]
    public void ThePapersSchemeIsOneFlag()
    {
        string output = Cli.Run("dipole", "--paper", "--segments", "51", "--count").Output;
        Assert.Contains("73.1265 + j4.29806 Ω", output, StringComparison.Ordinal);
        Assert.Contains("per entry", output, StringComparison.Ordinal);
    }

    [Fact]
    public void AStudyPrintsItsLevelsHoweverItEnds()
    {
        Cli converged = Cli.Run("converge", "--equation", "hallen", "--tolerance", "1e-3");
        Assert.Equal(0, converged.Status);
        Assert.Matches(@"Impedance +77\.41\d \+ j9\.38\d ± 0\.0\d\d Ω", converged.Output);

        Cli diverged = Cli.Run("converge", "--feed", "delta", "--json");
        Assert.Equal((1, "diverges"), (diverged.Status, diverged.Json.GetProperty("status").GetString()));
        Assert.Equal(JsonValueKind.Null, diverged.Json.GetProperty("errorEstimate").ValueKind);
        Assert.NotEmpty(diverged.Json.GetProperty("levels").EnumerateArray());
        Assert.Contains("the scheme diverges: a delta gap", diverged.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void TheComparisonMeetsEachAccuracyThatItNames()
    {
        var comparison = DipoleComparison.Run(DipoleComparison.PaperDipole, 47, new());

        // R² takes one of each. Hallén's adds two products for the phase and two for 1/R.
        Assert.Equal(new(1, 5, 1, 1, 2, 0), comparison.Counts.Hallen.PerKernel);
        Assert.All(comparison.Races.SelectMany(race => race.Both), race => Assert.InRange(race.Value.Difference, 0, 1e-9));
        Assert.Equal(7, comparison.Accuracies.Length);
        foreach (EqualAccuracy row in comparison.Accuracies)
        {
            foreach ((DipoleEquation equation, AccurateMesh mesh) in row.Meshes.Both)
            {
                Complex impedance =
                    DipoleSolver.Solve(comparison.Dipole, mesh.Segments, new() { Equation = equation, Spacing = row.Spacing }).Impedance;
                Assert.InRange((impedance / new Complex(77.41418, 9.38734) - 1).Magnitude, row.Target / 2, 1.01 * row.Target);
            }
        }

        using var text = new StringWriter();
        DipoleComparisonText.Write(text, comparison);
        Assert.Matches(@"Pocklington +18 +63 +81 [ -]+2\.79", text.ToString());
        Assert.Contains("On a graded mesh, in operations: Hallén's equation is cheaper", text.ToString(), StringComparison.Ordinal);

        using var json = new MemoryStream();
        Utf8JsonWriter writer = Json.Begin(json);
        writer.WriteComparison(comparison);
        writer.End(json);
        Assert.Equal(14, JsonDocument.Parse(json.ToArray()).RootElement.GetProperty("equalAccuracy").GetArrayLength());
    }
}
