using FastMom.Formats;
using FastMom.Tests.Exports;
using static System.FormattableString;
using static FastMom.Tests.Formats.Decks;

namespace FastMom.Tests.Formats;

public class SheathTests
{
    /// <summary>With σ = ωε₀ the sheath has ε̃ = 2 − j, and 1 − 1/ε̃ = 0.6 − 0.2j. At b/a = e, that is times jωμ₀/2π.</summary>
    [Fact]
    public void ASheathIsASeriesInductanceAndResistance()
    {
        const double Omega = 2 * Math.PI * 299.8e6, Inductance = 2e-7;
        Solution sheathed = Solved(Invariant($"IS 0 0 0 0 2 {Omega * 8.8541878128e-12} {0.001 * Math.E}"));
        Solution loaded = Solved(Invariant($"LD 2 0 0 0 {0.2 * Omega * Inductance} {0.6 * Inductance}"));
        Assert.Equal(0, ((sheathed.Sources[0].Impedance / loaded.Sources[0].Impedance) - 1).Magnitude, 1e-4);
        Assert.Equal(1, sheathed.Power.StructureLoss / loaded.Power.StructureLoss, 1e-4);
    }

    [Theory]
    [InlineData("IS 0 0 0 0 1 0 .003", false)]
    [InlineData("IS 0 0 0 0 3 0 .0005", true)]
    public void ASheathOfAirOrWithinTheWireDoesNothing(string card, bool warns)
    {
        Solution solution = Solved(card);
        Assert.Equal(0, (solution.Sources[0].Impedance - Solved("").Sources[0].Impedance).Magnitude, 1e-10);
        Assert.Equal(warns, solution.Warnings.Any(warning => warning.Code == "insulation-too-thin"));
    }

    [Theory]
    [InlineData("LD 5 1 0 0 1e7|IS 0 1 2 3 3 0 .003|LD 5 2 0 0 1e7|FR 0 1 0 0 290|IS 0 2 0 0 3 0 .003", "C1-5 S2-3 C6-10 S6-10")]
    [InlineData("LD 5 1 0 0 1e7|IS 0 0 0 0 3 0 .003|XQ|IS 0 2 0 0 3 0 .004", "C1-5 S6-10")]
    [InlineData("LD 5 1 0 0 1e7|IS 0 0 0 0 3 0 .003|XQ|IS -1", "C1-5")]
    [InlineData("LD 5 1 0 0 1e7|IS 0 0 0 0 3 0 .003|LD -1", "S1-10")]
    public void SheathsAndLoadsAreGroupsOfTheirOwn(string cards, string loads)
    {
        Antenna model = Model(Fed + cards);
        Assert.Equal(loads, string.Join(' ', model.Loads.Select(load => $"{load.GetType().Name[0]}{load.FirstSegment}-{load.LastSegment}")));
        Assert.Equal(model, Deck.Parse(Deck.Write(model, Frequency.FromMegahertz(300))).Runs[0].Antenna);
        Assert.Equal(model, Model(Fed + cards + "|WG|NX|GF|EX 0 1 3"));
    }

    [Theory]
    [InlineData("IS 0 1 4 5 3 0 .003|IS 0 1 1 4 3 0 .004", 6, "two sheaths")]
    [InlineData("IS 0 1 0 0 .5 0 .003", 5, "permittivity")]
    [InlineData("IS 0 1 0 0 3 -1 .003", 5, "conductivity")]
    [InlineData("IS 1 1 0 0 3 0 .003", 5, "field 1")]
    [InlineData("LD 8 1 0 0 3 0 .003", 5, "-1 to 7")]
    public void AnUnsoundSheathIsRefused(string cards, int line, string cause)
    {
        InputException refusal = Assert.Throws<InputException>(() => Solved(cards));
        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
        Assert.Equal(line, refusal.Line);
    }

    [Fact]
    public void ACheckpointTellsOneSheathFromAnother()
    {
        using var files = new Scratch();
        Assert.Equal([0, 0, 2], Array.ConvertAll(["0", "0", "1e-3"], conductivity =>
            Cli.RunWith(Text($"{Fed}IS 0 0 0 0 3 {conductivity} .003"), "run", "-", "--quiet", "--checkpoint", files["kept"]).Status));
    }

    [Fact]
    public void SimNecGetsAnAnswer() =>
        Assert.Matches("(?s)SHEATH.*INPUT PARAMETERS.* NX ", Cli.RunAs("nec2c", Text(Fed + "IS 0 1 0 0 3 1e-6 .003|XQ|NX|")).Output);

    private static Solution Solved(string cards) => Read(Fed + cards).Solve()[0].Solution;
}
