using FastMom.Formats;
using static FastMom.Tests.Buried.BuriedModels;
using static FastMom.Tests.Structures.Models;

namespace FastMom.Tests.Buried;

/// <summary>How models with buried wires are taken, checked and solved.</summary>
public class BuriedModelTests
{
    [Theory]
    [InlineData("GE -1")]
    [InlineData("GE 0")]
    [InlineData("GE 1")]
    public void APlainSolvePicksItsMethodAndSaysSo(string end)
    {
        Solution solution = Deck.Parse($"{Stake}{end}\n{Controls}").Solve()[0].Solution;
        AssertClose(StakeOhms, solution.Sources[0].Impedance, 0.01);
        Assert.Equal((Formulation.Pocklington, 0.01), (solution.Method.Formulation, solution.Method.Tolerance));
        Assert.Equal(ConvergenceStatus.Converged, solution.Convergence);
        Assert.Equal([("buried-wires", 1)], solution.Warnings.Select(warning => (warning.Code, warning.Line)));
        Assert.Equal(0.16, 1 - (solution.Power.SoilLoss.Value / solution.Power.Input), 0.005);
        Assert.Equal(1, solution.Power.Balance.Value, 1e-3);
    }

    [Fact]
    public void EveryWayOfSolvingTakesIt()
    {
        DeckRun run = Deck.Parse($"{Stake}GE -1\n{Controls}").Runs[0];
        ConvergenceStudy study = Solver.Converge(run.Antenna, run.Frequency, 1e-4);
        AssertClose(StakeOhms, study.Impedance, 4e-4);
        Assert.Equal((null, 0), (study.Nec2Impedance, study.Warnings.Length));
        AssertClose(study.Impedance, Solver.Solve(run.Antenna, run.Frequency).Sources[0].Impedance, 0.01);
        using FactoredAntenna factored = Solver.Factor(run.Antenna, run.Frequency);
        AssertClose(study.Impedance, factored.Ports([9]).Impedance()[0, 0], 0.01);
        foreach (SolverOptions options in new SolverOptions[] { new() { Engine = Engine.Serial }, new() { Solver = MatrixSolver.Compressed } })
        {
            AssertClose(study.Impedance, Solver.Solve(run.Antenna, run.Frequency, new() { Tolerance = 2e-3 }, options).Sources[0].Impedance, 2e-3);
        }
    }

    [Theory]
    [InlineData(90)]
    [InlineData(30)]
    [InlineData(3)]
    public void AWireCrossesAtAnyAngleWhereverItsSegmentsEnd(double degrees)
    {
        Point3 axis = new(double.CosPi(degrees / 180), 0, double.SinPi(degrees / 180));

        // Radii that differ at all keep the wires from being taken as one.
        Complex With(params double[] ends) => Study(
            Fed(1, [.. ends.Zip(ends.Skip(1), (from, to) => new Wire(axis * from, axis * to, 1e-4 + (1e-12 * from), 1))]) with
            { Ground = Of(10, 15), Sources = [new VoltageSource(ends.Length - 2, 1)] },
            Formulation.Pocklington, 1e-4).Impedance;
        Complex atNode = With(-0.1, 0, 0.1, 0.11, 0.3);
        AssertClose(atNode, With(-0.1, 0.1, 0.11, 0.3), 2e-4);
        AssertClose(atNode, With(-0.1, -3e-9, 0.1, 0.11, 0.3), 2e-4);
    }

    [Fact]
    public void ANetworkJoinsTheTwoSides()
    {
        Antenna antenna = Crooked(Of(8, 6));
        using FactoredAntenna bare = Solver.Factor(antenna, OneMetre, Level(Formulation.Pocklington, 4));
        Complex[,] y = bare.Ports([6, 1]).Admittance();
        var link = new TwoPort(6, 1, 0.01, -0.01, new(0.01, 0.02));
        Complex admittance = y[0, 0] + link.Y11 - ((y[0, 1] + link.Y12) * (y[1, 0] + link.Y12) / (y[1, 1] + link.Y22));
        AssertClose(1 / admittance, Study(antenna with { Networks = [link] }, Formulation.Pocklington, 1e-3).Impedance, 1e-3);
    }

    [Fact]
    public void ASweepIsInterpolatedWithItsSoilLoss()
    {
        Deck deck = Deck.Parse($"{Stake}GE -1\n{Controls.Replace("FR 0 1 0 0 5 0", "FR 0 61 0 0 4.8 0.005", StringComparison.Ordinal)}");
        Solution[] swept = [.. deck.Solve().Select(result => result.Solution).Where(solution => solution.Interpolation is not null)];
        Assert.InRange(swept.Length, 30, 60);
        foreach (Solution solution in new[] { swept[0], swept[^1] })
        {
            Solution direct = Solver.Solve(solution.Antenna, solution.Frequency, new() { Tolerance = 1e-3 });
            AssertClose(direct.Sources[0].Impedance, solution.Sources[0].Impedance, 0.01);
            AssertClose(direct.Power.SoilLoss.Value, solution.Power.SoilLoss.Value, 0.01);
            Assert.Contains(solution.Warnings, warning => warning.Code == "buried-wires");
        }
    }

    [Theory]
    [InlineData(Stake, "GN 1", 1, "use GN 2")]
    [InlineData(Stake, "GN 0 0 0 0 10 0.01", 1, "use GN 2")]
    [InlineData(Stake + "GW 4 5 0 0 0 9 0 0 0.001\n", "", 4, "lies in the ground plane")]
    [InlineData(Stake + "GW 4 5 3 0 -0.0005 9 0 -0.0005 0.001\n", "", 4, "lies in the ground plane")]
    [InlineData(Stake + "GW 4 5 9 0 0 9 0 5 0.001\n", "", 4, "add a stake")]
    [InlineData(Stake + "GW 4 5 9 0 1e-15 9 0 5 0.001\n", "", 4, "add a stake")]
    [InlineData(Stake, "LD 7 1 0 0 2.3 0.02", 8, "insulated and buried")]
    [InlineData(Stake, "IS 0 1 0 0 2.3 0 0.02", 8, "insulated and buried")]
    [InlineData(Stake, "GN 2 0 0 0 1 1e6", 1, "too thick for a soil")]
    [InlineData(Stake + "GW 4 5 9e3 0 -2 1e6 0 -2 0.001\n", "", 0, "the soil's constants and the frequency")]
    [InlineData(Stake, "RP 1 1 1 0 0 0 0 0 3e7", 8, "29,000 wavelengths")]
    [InlineData(Stake + "GW 4 1 3e7 0 1 3e7 0 2 0.001\n", "", 0, "29,000 wavelengths")]
    public void WhatIsNotSolvedSoundlyIsRefusedByName(string wires, string card, int line, string cause)
    {
        InputException refusal = Assert.Throws<InputException>(() => Deck.Parse($"{wires}GE -1\n{Controls}{card}\nXQ\n").Solve());
        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
        Assert.Equal(line, refusal.Line);
    }

    [Theory]
    [InlineData(Formulation.Pocklington)]
    [InlineData(Formulation.Hallen)]
    public void AnEndThatConnectsToNoGroundHasNoConvergedValue(Formulation formulation)
    {
        DeckRun run = Deck.Parse($"{Stake}GE 1\n{Controls}GN -1\nXQ\n").Runs[0];
        var method = new Method { Formulation = formulation };
        foreach (Action solve in new Action[]
        {
            () => Solver.Solve(run.Antenna, run.Frequency, method),
            () => Solver.Solve(run.Antenna, run.Frequency, method with { Tolerance = 0.01 }),
            () => Solver.Converge(run.Antenna, run.Frequency, 0.01, method),
        })
        {
            InputException refusal = Assert.Throws<InputException>(solve);
            Assert.Contains("use GE 0", refusal.Message, StringComparison.Ordinal);
            Assert.Equal(1, refusal.Line);
        }
    }

    [Fact]
    public void ThicknessCountsInTheWavelengthOfTheSoil()
    {
        Deck deck = Deck.Parse($"{Stake}GE -1\n{Controls}GN 2 0 0 0 81 50\nXQ\n");
        Assert.Contains(deck.Solve()[0].Solution.Warnings, warning => warning is { Code: "wire-too-thick", Line: 1 });
    }
}
