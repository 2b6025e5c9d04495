using FastMom.Formulations;
using FastMom.Formulations.Earth;
using FastMom.Numerics;
using Xunit.Abstractions;

namespace FastMom.Tests.Earth;

[Trait("Kernel", "true")]
public class SommerfeldTableTests(ITestOutputHelper output)
{
    /// <summary>Real and negated imaginary parts of ε: from nearly empty space, by dry sand, to sea water at 10 kHz.</summary>
    public static TheoryData<double, double> Soils => new()
    {
        { 1, 0 }, { 1.0000001, 0 }, { 1.0001, 0 }, { 1.01, 0.001 }, { 1, 1 }, { 3, 0.02 }, { 4, 0 }, { 13, 6.4 }, { 13, 50 }, { 81, 0 },
        { 81, 9 }, { 81, 6400 }, { 81, 9e6 },
    };

    [Theory]
    [MemberData(nameof(Soils))]
    public void MatchesDirectIntegrationAtRandomPoints(double real, double loss)
    {
        var random = new Random(5);
        var table = SommerfeldTable.For(Ground.Real(new(real, -loss)), 1, Lanes.Widest);
        (double worstE, double worstH) = (0, 0);
        for (int point = 0; point < 40; point++)
        {
            double distance =
                point % 2 == 0 ? Math.Pow(10, (4 * random.NextDouble()) - 3) : Math.Pow(10, 0.7 + (2.3 * random.NextDouble()));
            double elevation = Math.PI / 2 * Math.Pow(10, -2.5 * Math.Pow(random.NextDouble(), 2));
            (double rho, double height) = (distance * Math.Cos(elevation), distance * Math.Sin(elevation));
            var moment = new Point3(random.NextDouble() - 0.5, random.NextDouble() - 0.5, random.NextDouble() - 0.5);
            moment *= 1 / moment.Length;

            (FieldVector e, FieldVector h) = DirectSommerfeld.Reflected(new(real, -loss), rho, height, moment);
            (FieldVector imageE, FieldVector imageH) = DirectSommerfeld.Element(new(rho, 0, height), moment.Image * -1);
            WideVector<ScalarLane> offset = new Point3(rho, 0, height);
            double size = (1 + (1 / distance)) / (4 * Math.PI * distance);
            double errorE = Error(e, imageE, Fields(table, offset, moment).Electric.At(0, new(0, -FreeSpace.Impedance / (4 * Math.PI))))
                / (FreeSpace.Impedance * (1 + (1 / (distance * distance))) / (4 * Math.PI * distance));
            double errorH = Error(h, imageH, Fields(table, offset, moment).Magnetic.At(0, 1 / (4 * Math.PI))) / size;
            Assert.True(errorE < 1e-4 && errorH < 1e-4, $"at ρ = {rho}, Z = {height} the errors are {errorE} in E and {errorH} in H");
            (worstE, worstH) = (Math.Max(worstE, errorE), Math.Max(worstH, errorH));
        }

        output.WriteLine($"ε = {real} − j{loss}: at worst {worstE:E1} in E and {worstH:E1} in H");

        double Error(FieldVector whole, FieldVector image, FieldVector rest) =>
            double.Hypot(
                double.Hypot((whole.X - (table.QuasiStaticReflection * image.X) - rest.X).Magnitude,
                    (whole.Y - (table.QuasiStaticReflection * image.Y) - rest.Y).Magnitude),
                (whole.Z - (table.QuasiStaticReflection * image.Z) - rest.Z).Magnitude);
    }

    /// <summary>Brute force cannot reach the surface or great distances; the integrals themselves can.</summary>
    [Theory]
    [MemberData(nameof(Soils))]
    public void InterpolatesItsIntegralsDownToTheSurfaceAndFarAway(double real, double loss)
    {
        var random = new Random(6);
        var table = SommerfeldTable.For(Ground.Real(new(real, -loss)), 1, Lanes.Widest);
        var soil = new HalfSpace(new(real, -loss), isMagnetic: false);
        var exact = new Complex[4];
        for (int point = 0; point < 120; point++)
        {
            double distance = Math.Pow(10, (14 * random.NextDouble()) - 7), sin = point % 5 == 0 ? 0 : Math.Pow(random.NextDouble(), 4);
            (double rho, double height) = (distance * Math.Sqrt(1 - (sin * sin)), distance * sin);
            SommerfeldIntegral<ScalarLane>.Evaluate(soil, rho, height, exact);
            Complex unit = Complex.FromPolarCoordinates(1, -distance);
            (Point3 Source, Point3 Test)[] pairs =
                [(new(0, 0, 1), new(1, 0, 0)), (new(0, 0, 1), new(0, 0, 1)), (new(1, 0, 0), new(1, 0, 0)), (new(0, 1, 0), new(0, 1, 0))];
            for (int i = 0; i < 4; i++)
            {
                Complex value = table.Along<ScalarLane>(new Point3(rho, 0, height), pairs[i].Source, pairs[i].Test).Sum();
                double error = ((value / unit) - exact[i]).Magnitude * distance;
                Assert.True(error < 1e-4, $"at ρ = {rho}, Z = {height} function {i} errs by {error}");
            }
        }
    }

    [Fact]
    public void EveryLaneTypeGivesEachObserverItsOwnValue()
    {
        Check<VectorLane>();
        Check<Vector512Lane>();
        Check<CountingLane>();

        static void Check<T>()
            where T : unmanaged, ILane<T>
        {
            var random = new Random(7);
            var table = SommerfeldTable.For(Ground.Real(Soil.Average), 0.3, LaneKind.Vector);
            double[] Draw(double low) =>
                [.. Enumerable.Range(0, 64).Select(_ => (low + random.NextDouble()) * Math.Pow(10, (4 * random.NextDouble()) - 2))];
            (double[] dx, double[] dy, double[] height, double[] got) = (Draw(-0.5), Draw(-0.5), Draw(0), new double[64]);
            (dx[3], dy[3]) = (0, 0);
            (Point3 moment, Point3 test) = (new(0.6, -0.48, 0.64), new(0.36, 0.8, 0.48));
            for (int i = 0; i < got.Length; i += T.Count)
            {
                Lanes.Store(table.Along<T>(new(Lanes.Load<T>(dx, i), Lanes.Load<T>(dy, i), Lanes.Load<T>(height, i)), moment, test).Re, got, i);
            }

            for (int i = 0; i < got.Length; i++)
            {
                Complex expected = Fields(table, new Point3(dx[i], dy[i], height[i]), moment).Electric.At(0, 1).Dot(test);
                Assert.Equal(expected.Real, got[i], 1e-11 * expected.Magnitude);
            }
        }
    }

    private static (WideField<ScalarLane> Electric, WideField<ScalarLane> Magnetic) Fields(
        SommerfeldTable table, WideVector<ScalarLane> offset, Point3 moment)
    {
        WideField<ScalarLane> electric = default, magnetic = default;
        table.AddFields(offset, moment, Complex.One, ref electric, ref magnetic);
        return (electric, magnetic);
    }
}
