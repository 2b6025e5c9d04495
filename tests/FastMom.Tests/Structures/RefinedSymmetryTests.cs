using FastMom.Formulations;
using FastMom.Tests.Buried;
using static FastMom.Tests.Structures.Models;

namespace FastMom.Tests.Structures;

public class RefinedSymmetryTests
{
    [Theory]
    [InlineData("buried radials", 12)]
    [InlineData("raised radials", 12)]
    [InlineData("radials in a ring", 12)]
    [InlineData("yagi", 2)]
    public void TheModesGiveThePlainSolution(string shape, int order)
    {
        Antenna antenna = Shape(shape);
        Assert.Equal(order, Operators.Of(antenna, OneMetre, Level(Formulation.Pocklington, 1)).Outline.FindSymmetry().Order);

        // The wave excites every mode, and counting makes a solve plain.
        antenna = antenna with { Sources = antenna.Sources.Add(new PlaneWave(40, 25, 30)) };
        Solution modes = BuriedModels.Solve(antenna, 1), plain = BuriedModels.Solve(antenna, 1, new() { CountOperations = true });
        Assert.Equal(("symmetric", "dense"), (modes.Cost.Solver.Name, plain.Cost.Solver.Name));
        double largest = plain.Segments.Max(segment => segment.Current.Magnitude);
        Assert.All(modes.Segments.Zip(plain.Segments), pair => AssertClose(largest, largest + pair.First.Current - pair.Second.Current, 1e-6));
    }

    [Fact]
    public void ThePowerOfSeveralModesIsReckonedAsWithoutThem()
    {
        Antenna antenna = Shape("raised radials");
        Antenna bent = antenna with { Wires = antenna.Wires.SetItem(3, antenna.Wires[3] with { Radius = 2e-5 * (1 + 1e-9) }) };
        (IWireOperator symmetric, IWireOperator plain) = (Of(antenna), Of(bent));
        var random = new Random(2);
        Complex[] current = [.. Enumerable.Range(0, plain.Size).Select(_ => new Complex(random.NextDouble(), random.NextDouble() - 0.5))];
        Assert.Null(plain.Outline.FindSymmetry());
        AssertClose(plain.ReckonedPower(Ground.Perfect, current, null).Value, symmetric.ReckonedPower(Ground.Perfect, current, null).Value, 1e-6);
    }

    [Fact]
    public void ALoadOnOneWireBreaksIt() =>
        Assert.Null(Of(Shape("buried radials") with { Loads = [new ConductorLoad(18, 26, 1e6), new ConductorLoad(27, 35, 2e6)] }).Outline.FindSymmetry());

    private static IWireOperator Of(Antenna antenna) => Operators.Of(antenna, OneMetre, Level(Formulation.Pocklington, 1));

    private static Antenna Shape(string name)
    {
        Antenna radials = BuriedModels.Radials(12, name == "buried radials" ? 0.005 : -0.005, BuriedModels.Of(13, 20));
        Point3[] tips = [.. radials.Wires.TakeLast(12).Select(radial => radial.Start)];
        return name switch
        {
            "radials in a ring" => radials with { Wires = radials.Wires.AddRange(tips.Select((tip, i) => new Wire(tip, tips[(i + 1) % 12], 2e-5, 2))) },
            "yagi" => Fed(17, [.. Enumerable.Range(0, 5).Select(i =>
                new Wire(new(0.21 * i, -0.25 + (0.01 * i), 0.02 * i * i), new(0.21 * i, 0.25 - (0.01 * i), 0.02 * i * i), 1e-3, 11))]),
            _ => radials,
        };
    }
}
