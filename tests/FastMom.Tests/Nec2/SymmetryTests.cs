using FastMom.Formulations;
using FastMom.Formulations.Nec2;
using FastMom.LinearAlgebra;
using FastMom.Numerics;
using static FastMom.Tests.Nec2.Nec2Models;

namespace FastMom.Tests.Nec2;

public class SymmetryTests
{
    private static readonly Execution Tuned = Execution.Tuned(2);

    [Theory]
    [InlineData("yagi", GroundKind.FreeSpace, 2)]
    [InlineData("yagi", GroundKind.Sommerfeld, 2)]
    [InlineData("box", GroundKind.FreeSpace, 8)]
    [InlineData("box", GroundKind.ReflectionCoefficients, 4)]
    [InlineData("umbrella", GroundKind.Perfect, 7)]
    [InlineData("rings", GroundKind.FreeSpace, 200)]
    public void ModesGiveThePlainSolution(string shape, GroundKind kind, int order)
    {
        IWireOperator system = SystemOf(Shape(shape), GroundOf(kind), extended: shape == "box");
        var random = new Random(5);
        Complex[] expected = [.. Enumerable.Range(0, 2 * system.Size).Select(
            _ => new Complex(random.NextDouble() - 0.5, random.NextDouble()))];
        Complex[] actual = [.. expected];
        using IFactorization plain = DenseSolver.Tuned.Factor(system, Tuned);
        using var modes = (SymmetricFactorization)LinearSolvers.Choose(system.Outline, default, Tuned).Factor(system, Tuned);
        plain.Solve(expected);
        modes.Solve(actual);
        Assert.Equal((order, order), modes.Modes);
        Assert.InRange(expected.Zip(actual, (a, b) => (a - b).Magnitude).Max() / expected.Max(x => x.Magnitude), 0, 1e-9);
    }

    [Theory]
    [InlineData("yagi", 10)]
    [InlineData("umbrella", 0)]
    public void ASymmetricFeedFactorsOneMode(string shape, int segment)
    {
        IWireOperator system = SystemOf(Shape(shape), Ground.Perfect);
        using IFactorization plain = DenseSolver.Tuned.Factor(system, Tuned);
        using var modes = (SymmetricFactorization)LinearSolvers.Choose(system.Outline, default, Tuned).Factor(system, Tuned);
        Close(PortCurrent(plain), PortCurrent(modes), 1e-9);
        Assert.Equal(1, modes.Modes.Factored);

        Complex PortCurrent(IFactorization factors)
        {
            var x = new Complex[system.Size];
            system.AddVoltage(segment, 1, x);
            factors.Solve(x);
            return system.PortCurrent(segment, x);
        }
    }

    [Fact]
    public void AnyBreakOfTheSymmetryIsSeen()
    {
        Wire[] yagi = Shape("yagi");
        Assert.NotNull(GroupOf(SystemOf(yagi, Ground.Perfect)));
        Assert.Null(GroupOf(SystemOf(yagi, Ground.Perfect, loaded: 3)));
        Assert.Null(
            GroupOf(SystemOf([yagi[0] with { End = yagi[0].End + new Point3(0, 0, 1e-10) }, .. yagi[1..]], Ground.Perfect)));
        Assert.Null(GroupOf(SystemOf([yagi[0] with { EndRadius = 0.0011 }, .. yagi[1..]], Ground.Perfect)));
        Assert.Null(GroupOf(SystemOf([yagi[0], .. yagi], Ground.Perfect)));
        Assert.Null(GroupOf(SystemOf(yagi, GroundOf(GroundKind.ReflectionCoefficients) with { Screen = new(8, 2, 0.001) })));
    }

    private static SymmetryGroup GroupOf(IOperator system) => system.Outline.FindSymmetry();

    private static IWireOperator SystemOf(Wire[] wires, Ground ground, bool extended = false, int loaded = -1)
    {
        var antenna = new Antenna { Wires = [.. wires], Ground = ground, Loads = loaded < 0 ? [] : [new ImpedanceLoad(loaded + 1, loaded + 1, 1)] };
        antenna = antenna with { Loads = antenna.Loads.Add(new ConductorLoad(1, (int)antenna.SegmentCount, 1e5)) };
        return Operators.Of(antenna, OneMetre, new() { ExtendedKernel = extended });
    }

    private static Wire[] Shape(string name) => name switch
    {
        // Off the origin, with a segment of each element across the mirror.
        "yagi" => [.. Enumerable.Range(0, 7).Select(
            n => new Wire(new(0.2 * n, 0.75 + (0.005 * n), 0.3), new(0.2 * n, 1.25 - (0.005 * n), 0.3), 0.001, 21))],
        "box" =>
        [
            .. from a in new[] { -1, 1 }
               from b in new[] { -1, 1 }
               from edge in new Wire[]
               {
                   new(new(-0.3, 0.2 * a, 1 + (0.1 * b)), new(0.3, 0.2 * a, 1 + (0.1 * b)), 0.003, 15),
                   new(new(0.3 * a, -0.2 * b, 1 + (0.1 * b)), new(0.3 * a, 0.2 * b, 1 + (0.1 * b)), 0.002, 12),
                   new(new(0.3 * a, 0.2 * b, 0.9), new(0.3 * a, 0.2 * b, 1.1), 0.002, 7),
               }
               select edge,
        ],
        "umbrella" =>
        [
            new(default, new(0, 0, 0.2), 0.002, 9),
            .. Enumerable.Range(0, 7).Select(n => new Wire(new(0, 0, 0.2), OnCircle(n, 7, 0.4, 0.1), 0.001, 18)),
        ],
        _ =>
        [
            .. from z in new[] { 0.2, 0.5 }
               from n in Enumerable.Range(0, 100)
               select new Wire(OnCircle(n, 100, 0.3, z), OnCircle(n + 1, 100, 0.3, z), 0.001, 1),
        ],
    };

    private static Point3 OnCircle(int step, int steps, double radius, double z) =>
        new(radius * Math.Cos(2 * Math.PI * step / steps), radius * Math.Sin(2 * Math.PI * step / steps), z);
}
