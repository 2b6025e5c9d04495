using FastMom.Formulations;
using FastMom.Formulations.Refined;
using FastMom.LinearAlgebra;
using FastMom.Numerics;
using static FastMom.Tests.Structures.Models;

namespace FastMom.Tests.Structures;

[Trait("Kernel", "true")]
public class FillTests
{
    [Theory]
    [InlineData(Formulation.Pocklington, 3)]
    [InlineData(Formulation.Pocklington, 5)]
    [InlineData(Formulation.Hallen, 3)]
    [InlineData(Formulation.Hallen, 5)]
    public void AnyBlockOnAnyLanesIsThatOfTheWholeMatrix(Formulation formulation, int seed)
    {
        Antenna antenna = RandomTree(seed) with { Loads = [new ImpedanceLoad(2, 4, new(5, 70)), new ConductorLoad(1, 5, 1e5)] };
        Operators.AssertAnyLanesMatch(Operators.Of(antenna, OneMetre, Level(formulation, 1)));
    }

    [Theory]
    [InlineData(Formulation.Pocklington)]
    [InlineData(Formulation.Hallen)]
    public void ThreadsLeaveTheBitsAlone(Formulation formulation)
    {
        Complex With(int threads) =>
            Solver.Solve(RandomTree(1), OneMetre, Level(formulation, 3), new() { Threads = threads }).Sources[0].Impedance;
        Assert.Equal(With(1), With(3));
    }

    /// <summary>The midpoint rule round the ring converges exponentially, since the integrand is periodic.</summary>
    [Theory]
    [InlineData(1e-4, 0.002)]
    [InlineData(0, 0.001)]
    [InlineData(0.004, 0.002)]
    [InlineData(0.0197, 0.002)]
    [InlineData(0.0199, 0.002)]
    [InlineData(3.3, 0.005)]
    [InlineData(1e-4, 0.002, 2)]
    [InlineData(0.03, 0.002, 2)]
    public unsafe void TheRingKernelIsTheMeanRoundTheRing(double distance, double radius, double damping = 0)
    {
        const double Other = 0.002;
        const int Points = 2000;
        var wavenumber = new Complex(damping > 0 ? damping : 2 * Math.PI, -damping);
        Complex mean = 0;
        for (int i = 0; i < Points; i++)
        {
            double r = Math.Sqrt(
                (distance * distance) + (radius * radius) + (Other * Other) - (2 * radius * Other * double.CosPi((i + 0.5) / Points)));
            mean += Complex.Exp(-Complex.ImaginaryOne * wavenumber * r) / (r * Points);
        }

        var source = new Element(0, 0, 1, 1, default, new(0, 0, 1), Other);
        ScalarLane centre = 0.0;
        ComplexLane<ScalarLane> value;
        new RingKernel(wavenumber).Evaluate(
            new ElementLanes<ScalarLane>(source with { Centre = new(0, 0, distance), Radius = radius }), source,
                new(&centre, &centre, &value, 1));
        AssertClose(mean, value.Sum(), 1e-7);
    }
}
