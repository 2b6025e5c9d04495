using FastMom.Fields;
using FastMom.Numerics;

namespace FastMom.Tests.Fields;

/// <summary>Holds the fields of large models to the direct sums, which small requests take.</summary>
public sealed class GroupedFieldTests
{
    private static readonly Execution One = Execution.Tuned(1), Three = Execution.Tuned(3);

    [Theory]
    [InlineData(GroundKind.FreeSpace, 3, 2, 1)]
    [InlineData(GroundKind.ReflectionCoefficients, 3, 2, 1)]
    [InlineData(GroundKind.Perfect, 40, 0.2, 0.2)]
    [InlineData(GroundKind.FreeSpace, 0.2, 0.2, 6)]
    public void APatternFromTablesIsTheDirectSum(GroundKind kind, double x, double y, double z)
    {
        var field = new FarField(Cloud(2100, new(x, y, z)), GroundOf(kind), Cliff.None, Three);
        (Steps theta, Steps phi) = (new(-180, 3, 121), new(0, 5, 72));
        var grid = new GridSize(theta.Count, theta.Count * phi.Count);
        Assert.InRange(field.Work(grid), 0, 0.5 * grid.Directions * field.RadiatorCount);
        FarFieldSamples all = field.Sample(theta, phi), few = field.Sample(theta, new(0, 115, 3));
        (int Few, int All)[] same = [.. Enumerable.Range(0, 3 * theta.Count).Select(at => (at, at + (at / theta.Count * 22 * theta.Count)))];
        AssertClose([.. same.Select(at => (few.ETheta(at.Few), all.ETheta(at.All)))], 1e-8);
        AssertClose([.. same.Select(at => (few.EPhi(at.Few), all.EPhi(at.All)))], 1e-8);
    }

    [Fact]
    public void ThePeakAndThePowerOfTablesAreThoseOfTheDirectSums()
    {
        MeshCurrent current = Cloud(2100, new(2, 2, 1));
        var field = new FarField(current, Ground.FreeSpace, Cliff.None, One);
        var search = new PeakSearch(field);
        FarFieldSamples fine = field.Sample(new(0, 1, 181), new(0, 1, 360));
        double peak = field.Sample(new(search.Direction.Theta), new(search.Direction.Phi)).Intensity(0);
        Assert.True(search.IsResolved);
        Assert.InRange(peak / fine.Intensity(fine.Strongest), 1 - 1e-6, 1.02);

        using var moments = new PointMoments(current);
        Assert.Equal(1, new SkyRule(field.Aperture(), Ground.FreeSpace).Power(field) / FarFieldPower.SumPairs(moments, false, One), 1e-4);
    }

    [Fact]
    public void ThePeakOfALargeModelIsResolvedBeyondTheWorkOfTheDirectSum()
    {
        var field = new FarField(Cloud(6000, new(20, 20, 0.2)), Ground.FreeSpace, Cliff.None, One);
        var grid = new GridSize(400, 300_000);
        Assert.True(grid.Directions * field.RadiatorCount > 1e9 && field.Affords(grid, 1e9));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ThePowerOfALongMeanderInClustersIsTheSumOfAllPairs(bool overGround)
    {
        // A travelling wave, whose distant parts do not average out.
        static Point3 Corner(int i) => new(0.04 * i, (0.02 * i) + (0.03 * (i % 2)), 0.3 + (0.1 * Math.Sin(i / 50.0)));
        var mesh = new Mesh([.. Enumerable.Range(0, 4500).Select(i => new Wire(Corner(i), Corner(i + 1), 1e-3, 1))], false);
        using var moments = new PointMoments(
            new(mesh.Segments, [.. mesh.Segments.Select((_, i) => new CurrentShape(Complex.FromPolarCoordinates(1, -0.28 * i), 0, 0))], 2 * Math.PI));
        double grouped = GroupedPower.Of(moments, overGround, Three);
        Assert.Equal(1, grouped / FarFieldPower.SumPairs(moments, overGround, Three), 1e-5);
        Assert.Equal(grouped, GroupedPower.Of(moments, overGround, One));
    }

    [Theory]
    [InlineData(GroundKind.FreeSpace, 1, 0, 1e-6)]
    [InlineData(GroundKind.FreeSpace, 1e-4, 0, 1e-6)]
    [InlineData(GroundKind.Perfect, 1, 0, 1e-6)]
    [InlineData(GroundKind.Perfect, 1, 1e4, 1e-6)]
    [InlineData(GroundKind.ReflectionCoefficients, 1, 10, 1e-6)]
    [InlineData(GroundKind.Sommerfeld, 1, 10, 1e-4)]
    [InlineData(GroundKind.Sommerfeld, 1, 1e4, 1e-4)]
    public void ANearFieldInClustersIsTheDirectSum(GroundKind kind, double wavenumber, double away, double tolerance)
    {
        MeshCurrent current = Cloud(2100, new(8, 1, 0.5)) with { Wavenumber = 2 * Math.PI * wavenumber };
        Point3[] points = [.. Enumerable.Range(0, 40 * 25).Select(i => new Point3((0.2 * (i % 40)) + away, 0.5, 0.05 * (i / 40)))];
        NearFieldPoint[] all = NearField.At(points, current, GroundOf(kind), Three);
        NearFieldPoint[] few = NearField.At([.. points.Where((_, i) => i % 31 == 0)], current, GroundOf(kind), Three);
        AssertClose([.. few.SelectMany((point, i) => Parts(point.Electric).Zip(Parts(all[31 * i].Electric)))], tolerance);
        AssertClose([.. few.SelectMany((point, i) => Parts(point.Magnetic).Zip(Parts(all[31 * i].Magnetic)))], tolerance);
    }

    [Fact]
    public void PointsInsideWiresAndBelowTheGroundKeepTheirRules()
    {
        MeshCurrent current = Cloud(2100, new(2, 2, 1));
        Point3[] special = [current.Pieces[7].Centre, current.Pieces[900].Start, new(1, 1, -0.5)];
        Point3[] points = [.. special, .. Enumerable.Repeat(new Point3(9, 9, 9), 600)];
        NearFieldPoint[] few = NearField.At(special, current, Ground.Perfect, One), all = NearField.At(points, current, Ground.Perfect, One);
        AssertClose([.. few.Zip(all).SelectMany(pair => Parts(pair.First.Electric).Zip(Parts(pair.Second.Electric)))], 1e-7);
        Assert.Equal(default, all[2].Electric);
    }

    [Theory]
    [Trait("Kernel", "true")]
    [InlineData(0.001)]
    [InlineData(0.5)]
    [InlineData(4)]
    public void AMultipoleIsTheFieldOfItsSourcesAtItsClearance(double wavelengths)
    {
        var random = new Random(5);
        double radius = 2 * Math.PI * wavelengths;
        Point3 Unit()
        {
            Point3 inCube = Draw(random, new(2, 2, 2)) - new Point3(1, 1, 1);
            return inCube * (1 / inCube.Length);
        }

        (Point3 At, Point3 Along, Complex Slope)[] nodes =
            [.. Enumerable.Range(0, 21).Select(i => (Unit() * (radius * i / 20), Unit(), Draw(random) / radius))];
        List<PointSource> sources = [.. nodes.Select(node => new PointSource(node.At, FieldVector.Along(node.Along, 1), node.Slope))];
        var series = new Multipole(sources, default, Multipole.DegreeFor(radius).Value, One);
        List<(Complex, Complex)> electric = [], magnetic = [];
        foreach (Point3 point in Enumerable.Range(0, 20).Select(i => (i == 0 ? new(0, 0, 1) : Unit()) * (Multipole.Clearance * radius)))
        {
            NearFieldSum<ScalarLane> direct = default, expanded = default;
            Array.ForEach(nodes, node => direct.AddNode(point - node.At, 0.0, node.Along, Complex.One, node.Slope));
            series.Add(point, ref expanded);
            electric.AddRange(Parts(direct.Electric.At(0)).Zip(Parts(expanded.Electric.At(0))));
            magnetic.AddRange(Parts(direct.Magnetic.At(0)).Zip(Parts(expanded.Magnetic.At(0))));
        }

        AssertClose([.. electric], 1e-5);
        AssertClose([.. magnetic], 1e-5);
    }

    [Fact]
    public void ResultsDoNotDependOnTheThreadsAndStopWhenCancelled()
    {
        MeshCurrent current = Cloud(2100, new(3, 2, 1));
        Point3[] points = [.. Enumerable.Range(0, 70 * 70).Select(i => new Point3(0.1 * (i % 70), 0.1 * (i / 70), 6))];
        Assert.Equal(NearField.At(points, current, Ground.Perfect, One), NearField.At(points, current, Ground.Perfect, Three));
        Assert.Equal(Pattern(One), Pattern(Three));

        Execution cancelled = One with { Cancellation = new(canceled: true) };
        Assert.Throws<OperationCanceledException>(() => NearField.At(points, current, Ground.Perfect, cancelled));
        Assert.Throws<OperationCanceledException>(() => Pattern(cancelled));

        Complex[] Pattern(Execution execution)
        {
            FarFieldSamples samples = new FarField(current, Ground.Perfect, Cliff.None, execution).Sample(new(0, 3, 61), new(0, 3, 120));
            return [.. Enumerable.Range(0, 61 * 120).Select(samples.ETheta)];
        }
    }

    private static Ground GroundOf(GroundKind kind) => kind switch
    {
        GroundKind.FreeSpace => Ground.FreeSpace,
        GroundKind.Perfect => Ground.Perfect,
        _ => new(kind, Soil.Average),
    };

    private static Point3 Draw(Random random, Point3 size) =>
        new(size.X * random.NextDouble(), size.Y * random.NextDouble(), size.Z * random.NextDouble());

    private static Complex Draw(Random random) => new(random.NextDouble() - 0.5, random.NextDouble() - 0.5);

    /// <summary>Short wires with any currents, in a box above the ground, at a wavelength of 1 m.</summary>
    private static MeshCurrent Cloud(int count, Point3 size)
    {
        var random = new Random(count);
        Point3[] starts = [.. Enumerable.Range(0, count).Select(_ => Draw(random, size) + new Point3(0, 0, 0.2))];
        var cell = new Point3(0.1, 0.1, 0.1);
        var mesh = new Mesh([.. starts.Select(start => new Wire(start, start + Draw(random, cell) - (cell * 0.5), 1e-4, 1))], false);
        return new(mesh.Segments, [.. starts.Select(_ => new CurrentShape(Draw(random), 6 * Draw(random), 40 * Draw(random)))], 2 * Math.PI);
    }

    private static Complex[] Parts(FieldVector vector) => [vector.X, vector.Y, vector.Z];

    private static void AssertClose((Complex Expected, Complex Actual)[] pairs, double tolerance)
    {
        double largest = pairs.Max(pair => pair.Expected.Magnitude);
        Assert.All(pairs, pair => Assert.InRange((pair.Expected - pair.Actual).Magnitude / largest, 0, tolerance));
    }
}
