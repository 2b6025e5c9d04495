using System.Text.Json;
using FastMom.Formulations;
using FastMom.LinearAlgebra;
using FastMom.Numerics;
using static FastMom.Tests.Nec2.Nec2Models;

namespace FastMom.Tests.Solving;

public class SeamTests
{
    private static readonly Execution Tuned = Execution.Tuned(1);

    [Theory]
    [InlineData(Formulation.Nec2)]
    [InlineData(Formulation.Pocklington)]
    [InlineData(Formulation.Hallen)]
    public void OneDiscretisationServesLowerFrequenciesAndOtherLoads(Formulation formulation)
    {
        var method = new Method { Formulation = formulation, Refinement = formulation == Formulation.Nec2 ? null : 3 };
        Antenna bare = Antenna.Dipole(0.48, 0.001, 11), loaded = bare with { Loads = [new ConductorLoad(1, 11, 1e5)] };
        var mesh = Mesh.Of(bare);
        IDiscretisation unknowns = Discretisation.Of(bare, mesh, Frequency.FromMegahertz(400), method, Tuned);
        foreach (double megahertz in new[] { 150.0, 300, 400 })
        {
            using var factored = new FactoredAntenna(new(loaded, Frequency.FromMegahertz(megahertz), method), mesh, unknowns, new(), Tuned);
            Close(Impedance(loaded, megahertz, method), factored.Solve().Sources[0].Impedance, formulation == Formulation.Nec2 ? 0 : 1e-4);
        }
    }

    [Theory]
    [InlineData(Formulation.Nec2)]
    [InlineData(Formulation.Pocklington)]
    [InlineData(Formulation.Hallen)]
    public void AnUnknownsBoxIsThatOfItsCurrent(Formulation formulation)
    {
        var method = new Method { Formulation = formulation, Refinement = formulation == Formulation.Nec2 ? null : 0 };
        IDiscretisation unknowns = Discretisation.Of(Mixed, Mesh.Of(Mixed), OneMetre, method, Tuned);
        IWireOperator wires = unknowns.At(OneMetre, Mixed, Tuned);
        for (int unknown = 0; unknown < unknowns.Size; unknown++)
        {
            MeshCurrent current = wires.Current([.. Enumerable.Range(0, unknowns.Size).Select(index => new Complex(index == unknown ? 1 : 0, 0))]);
            Point3[] carrying =
                [.. current.Pieces.Where((_, piece) => current.Shapes[piece] != default).SelectMany(piece => new[] { piece.Start, piece.End })];
            Box box = unknowns.BoxOf(unknown);

            // Hallén's constants have no current, and belong to a whole run.
            Box expected = carrying.Length > 0 ? Box.Around(carrying) : Mixed.Wires.Select(wire => Box.Around([wire.Start, wire.End]))
                .MinBy(run => (run.Low - box.Low).Length + (run.High - box.High).Length);
            Assert.InRange((box.Low - expected.Low).Length + (box.High - expected.High).Length, 0, 1e-12);
        }
    }

    [Theory]
    [InlineData("dense", 101, "")]
    [InlineData("symmetric", 201, "")]
    [InlineData("dense", 201, "--count")]
    [InlineData("dense", 201, "--engine serial")]
    [InlineData("cluster", 201, "--ranks 4")]
    [InlineData("symmetric", 201, "--ranks 4 --frequency 290,300")]
    public void ADryRunNamesTheSolverOfADeck(string solver, int segments, string flags)
    {
        string deck = FormattableString.Invariant($"GW 1 {segments} 0 0 -2 0 0 2 0.001\nGE 0\nEX 0 1 5 0 1\n");
        JsonElement plan = Cli.RunWith(deck, ["run", "-", "--dry-run", "--json", .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)]).Json;
        Assert.Equal(solver, plan.GetProperty("solver").GetString());
    }

    [Theory]
    [InlineData("--segments 100")]
    [InlineData("--segments 600")]
    [InlineData("--segments 600 --equation hallen")]
    [InlineData("--segments 100 --solver toeplitz")]
    [InlineData("--segments 200 --engine serial")]
    [InlineData("--segments 200 --mesh graded")]
    [InlineData("--segments 201 --paper")]
    public void ADryRunForeseesTheSolverAndTheWorkOfADipole(string flags)
    {
        string[] words = ["dipole", "--json", .. flags.Split(' ')];
        JsonElement plan = Cli.Run([.. words, "--dry-run"]).Json, solved = Cli.Run([.. words, "--count"]).Json;
        Assert.Equal(solved.GetProperty("solver").GetString(), plan.GetProperty("solver").GetString());
        Assert.InRange(Work(plan) / Work(solved.GetProperty("cost")), 0.4, 1.5);

        static double Work(JsonElement cost) =>
            cost.GetProperty("fillOperations").GetProperty("additions").GetDouble()
            + cost.GetProperty("solveOperations").GetProperty("additions").GetDouble();
    }

#if DEBUG
    [Fact]
    public void ABrokenInvariantFailsATest()
    {
        using IFiller filler = Operators.Of(Mixed, OneMetre, new()).NewFiller(Lanes.Widest);
        using var block = new ComplexMatrix<double>(2, 2);
        string message = Assert.ThrowsAny<Exception>(() => filler.Fill([0, 1], [3, 3], block.Entries)).Message;
        Assert.Contains("none twice", message, StringComparison.Ordinal);
    }
#endif
}
