using FastMom.Formulations;
using FastMom.Formulations.Earth;
using FastMom.LinearAlgebra;
using FastMom.Numerics;
using FastMom.Tests.Earth;
using static FastMom.Tests.Buried.BuriedModels;
using static FastMom.Tests.Structures.Models;

namespace FastMom.Tests.Buried;

[Trait("Kernel", "true")]
public class PotentialTests
{
    /// <summary>Errors count against the static field, and for a derivative against that of a wave in the medium as well.</summary>
    [Theory]
    [InlineData(1, 0)]
    [InlineData(1.02, 0.001)]
    [InlineData(4, 0)]
    [InlineData(81, 0.5)]
    [InlineData(13, 13)]
    [InlineData(13, 900)]
    [InlineData(81, 5e4)]
    [InlineData(10, 2e8)]
    public void TheTablesMeetIntegrationAlongTheRealAxis(double permittivity, double loss)
    {
        var soil = new HalfSpace(new(permittivity, -loss), isMagnetic: false);
        PotentialTables tables = PotentialTables.For(soil, wavenumber: 1, Lanes.Widest);
        var random = new Random(3);
        for (int trial = 0; trial < 36; trial++)
        {
            (var sides, var derivative) = ((Sides)(trial % 3), (Derivative)(trial / 3 % 4));
            double rise = Math.Pow(10, 1.2 - (5 * random.NextDouble())) / Math.Sqrt(soil.BranchLambda.Magnitude);
            double rho = rise * Math.Pow(10, 1.3 - (2.5 * random.NextDouble())), distance = double.Hypot(rho, rise);
            double depth = sides == Sides.InAir ? 0 : rise * (sides == Sides.InSoil ? 1 : random.NextDouble());
            depth = Math.Min(depth, 3 / Math.Abs(soil.BranchLambda.Imaginary));
            double height = sides == Sides.InSoil ? 0 : rise - depth;
            (rho, distance) = sides == Sides.InSoil ? (rho * depth / rise, distance * depth / rise) : (rho, distance);

            tables[sides, derivative].Look<ScalarLane>(rho, height, depth, out Integrals<ScalarLane> found);
            Complex[] expected = DirectSommerfeld.Potentials(soil.Permittivity, derivative, rho, height, depth);
            double kept = Math.Pow(distance, derivative == Derivative.None ? 1 : 3);
            double unit = derivative == Derivative.None ? 1 : Math.Pow(1 + distance, 2) * (derivative == Derivative.Outward ? 1 : distance);
            Complex[] sizes = [1, 2 / (1 + soil.Permittivity), 1 / soil.BranchLambda];
            foreach ((int at, Complex value) in new[] { found.U.Sum(), found.V.Sum(), found.W.Sum() }.Index())
            {
                double size = Math.Max(unit * sizes[at].Magnitude, kept * expected[at].Magnitude);
                AssertClose(size, size + (value - (kept * expected[at])).Magnitude, 5e-5);
            }
        }
    }

    [Fact]
    public void AnyBlockOnAnyLanesIsThatOfTheWholeMatrix() =>
        Operators.AssertAnyLanesMatch(Operators.Of(Crooked(Of(5, 8)), OneMetre, Level(Formulation.Pocklington, 0)));

    [Fact]
    public void NeitherThreadsNorEarlierSolvesChangeTheBits()
    {
        Antenna antenna = Radials(3, 0.01, Of(7, 11));
        Complex With(int threads) => Solve(antenna, 2, new() { Threads = threads }).Sources[0].Impedance;
        Assert.Equal(With(3), With(1));
    }

    /// <summary>
    /// A speck of wire in the soil makes the potentials take the place of image and remainder, which share no integral with them. The wire is
    /// thin, since the remainder leaves out its radius, which counts as its square over that of the height.
    /// </summary>
    [Theory]
    [InlineData(13, 5, 0.004)]
    [InlineData(4, 0, 0.02)]
    [InlineData(81, 9000, 0.01)]
    public void InTheAirThePotentialsAgreeWithImageAndRemainder(double permittivity, double loss, double height)
    {
        Antenna above = Fed(3, new(new(0, 0, height), new(0.2, 0.1, height), 2e-6, 5), new(new(0.2, 0.1, height), new(0.1, 0.2, 0.2), 2e-6, 3))
            with
        { Ground = Of(permittivity, loss) };
        Antenna specked = above with { Wires = above.Wires.Add(new(new(3, 0, -0.002), new(3, 0, -0.0021), 1e-6, 1)) };
        (Solution expected, Solution actual) = (Solve(above), Solve(specked));
        AssertClose(expected.Sources[0].Impedance, actual.Sources[0].Impedance, 2e-5);
        Point3[] points = [new(0.1, 0.052, height), new(0.1, 0, 0), new(-1, 2, 0.7), new(0, -300, 0.1)];
        foreach ((NearFieldPoint known, NearFieldPoint found) in expected.NearField(points).Zip(actual.NearField(points)))
        {
            AssertClose(known.Electric, found.Electric, 3e-4);
            AssertClose(known.Magnetic, found.Magnetic, 3e-4);
        }
    }
}
