using FastMom.Fields;
using FastMom.Numerics;
using static FastMom.Tests.Nec2.Nec2Models;

namespace FastMom.Tests.Fields;

/// <summary>Fields that take a stretch of wire whole, or two directions at once, against sums that do not.</summary>
[Trait("Kernel", "true")]
public class StretchTests
{
    /// <summary>A mast with a long arm and a short one, whose junction is not the end of one wire and the start of the next alone.</summary>
    private static readonly ImmutableArray<Wire> Mast =
    [
        new(new(0, 0, 0.03), new(0, 0, 0.4), 2e-4, 19),
        new(new(0, 0, 0.4), new(1.3, 0.4, 0.05), 2e-4, 70),
        new(new(-0.2, 0.1, 0.45), new(0, 0, 0.4), 2e-4, 5),
    ];

    [Theory]
    [InlineData(GroundKind.FreeSpace, false)]
    [InlineData(GroundKind.FreeSpace, true)]
    [InlineData(GroundKind.Perfect, false)]
    public void ANearFieldIsThatOfItsCurrentElements(GroundKind kind, bool isBroken)
    {
        MeshCurrent current = isBroken ? Broken(Solved(GroundOf(kind))) : Solved(GroundOf(kind));
        Point3[] points = PointsAround(current, seed: 1);
        (FieldVector Electric, FieldVector Magnetic)[] expected = [.. points.Select(point => Elements(current, point, kind == GroundKind.Perfect))];
        foreach (LaneKind lanes in Enum.GetValues<LaneKind>())
        {
            Assert.All(NearField.At(points, current, GroundOf(kind), new(lanes, 2)), (point, index) =>
            {
                Close(expected[index].Electric, point.Electric, 1e-5);
                Close(expected[index].Magnetic, point.Magnetic, 2e-6);
            });
        }
    }

    /// <summary>In fresh water the lateral wave is nine times shorter than that in the air, and hardly damped.</summary>
    [Theory]
    [InlineData(13, 0.005)]
    [InlineData(80, 0.001)]
    [InlineData(81, 5)]
    public void OverSoilANearFieldIsTheSumOfItsPieces(double permittivity, double conductivity)
    {
        Ground ground = Ground.Real(new(permittivity, conductivity));
        MeshCurrent current = Solved(Ground.FreeSpace);
        var random = new Random(2);
        Point3[] points = [.. Enumerable.Range(0, 24).Select(
            _ => new Point3((4 * random.NextDouble()) - 1.5, (2 * random.NextDouble()) - 1, Math.Pow(1e-3, random.NextDouble())))];
        var execution = new Execution(LaneKind.Scalar, 2);
        NearFieldPoint[][] pieces = [.. Pieces(current).Select(piece => NearField.At(points, piece, ground, execution))];
        Assert.All(NearField.At(points, current, ground, execution), (point, index) =>
        {
            Close(Sum(pieces.Select(piece => piece[index].Electric)), point.Electric, 1e-4);
            Close(Sum(pieces.Select(piece => piece[index].Magnetic)), point.Magnetic, 1e-4);
        });
    }

    [Fact]
    public void ThreadsChangeNoBitOfANearField()
    {
        Ground ground = Ground.Real(Soil.Average);
        MeshCurrent current = Solved(ground);
        Point3[] points = [.. Enumerable.Range(3, 4).SelectMany(seed => PointsAround(current, seed))];
        Assert.Equal(NearField.At(points, current, ground, new(LaneKind.Vector, 1)), NearField.At(points, current, ground, new(LaneKind.Vector, 4)));
    }

    /// <summary>The grids turn half round in fewer and in more than half of their rows, and in none.</summary>
    [Theory]
    [InlineData(GroundKind.FreeSpace, 30, 13)]
    [InlineData(GroundKind.FreeSpace, 45, 6)]
    [InlineData(GroundKind.FreeSpace, 50, 8)]
    [InlineData(GroundKind.Perfect, 30, 13)]
    [InlineData(GroundKind.Sommerfeld, 60, 11)]
    public void AGridHasTheFieldsOfItsDirectionsAlone(GroundKind kind, double step, int rows)
    {
        MeshCurrent current = Solved(Ground.FreeSpace);
        (Steps theta, Steps phi) = (new(0, 10, 19), new(7, step, rows));
        foreach (LaneKind lanes in Enum.GetValues<LaneKind>())
        {
            var field = new FarField(current, GroundOf(kind), Cliff.None, new(lanes, 1));
            FarFieldSamples grid = field.Sample(theta, phi);
            for (int index = 0; index < theta.Count * rows; index++)
            {
                FarFieldSamples alone = field.Sample(new Steps(theta[index % theta.Count]), new Steps(phi[index / theta.Count]));
                AssertAlike(alone.ETheta(0), alone.EPhi(0), grid, index);
            }
        }
    }

    [Theory]
    [InlineData(Cliff.None, true)]
    [InlineData(Cliff.Linear, false)]
    [InlineData(Cliff.Circular, false)]
    [InlineData(Cliff.Circular, true)]
    public void OverAScreenOrACliffAPatternIsTheSumOfItsPieces(Cliff cliff, bool hasScreen)
    {
        var ground = new Ground(GroundKind.ReflectionCoefficients, Soil.Average)
        {
            Screen = hasScreen ? new(16, 0.5, 1e-4) : null,
            SecondMedium = new(Soil.SeaWater, 0.9, 0.2),
        };
        MeshCurrent current = Solved(Ground.FreeSpace);
        (Steps theta, Steps phi) = (new(1, 4, 23), new(3, 40, 9));
        FarFieldSamples Sample(MeshCurrent source, LaneKind lanes) => new FarField(source, ground, cliff, new(lanes, 1)).Sample(theta, phi);
        FarFieldSamples[] pieces = [.. Pieces(current).Select(piece => Sample(piece, LaneKind.Scalar))];
        foreach (LaneKind lanes in Enum.GetValues<LaneKind>())
        {
            FarFieldSamples whole = Sample(current, lanes);
            for (int index = 0; index < theta.Count * phi.Count; index++)
            {
                AssertAlike(Sum(pieces.Select(piece => piece.ETheta(index))), Sum(pieces.Select(piece => piece.EPhi(index))), whole, index);
            }
        }
    }

    /// <summary>The fields here are some tenths of a volt.</summary>
    private static void AssertAlike(Complex theta, Complex phi, FarFieldSamples samples, int index) =>
        Assert.InRange((samples.ETheta(index) - theta).Magnitude + (samples.EPhi(index) - phi).Magnitude, 0, 1e-11);

    private static MeshCurrent Solved(Ground ground) =>
        Solver.Solve(new Antenna { Wires = Mast, Sources = [new VoltageSource(10, 1)], Ground = ground }, OneMetre).Current;

    /// <summary>A current that jumps at every joint.</summary>
    private static MeshCurrent Broken(MeshCurrent current)
    {
        var random = new Random(4);
        return current with { Shapes = [.. current.Shapes.Select(shape => shape with { Value = shape.Value * (0.5 + random.NextDouble()) })] };
    }

    private static IEnumerable<MeshCurrent> Pieces(MeshCurrent current) =>
        current.Pieces.Zip(current.Shapes, (piece, shape) => new MeshCurrent([piece], [shape], current.Wavenumber));

    /// <summary>From a fifth of a piece's length to ten wavelengths away, in order of distance so that lanes agree on each rule.</summary>
    private static Point3[] PointsAround(MeshCurrent current, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, 48).Select(index =>
        {
            Segment piece = current.Pieces[random.Next(current.Pieces.Length)];
            Point3 across = piece.Direction.Cross(new(random.NextDouble() - 0.5, random.NextDouble() - 0.5, random.NextDouble() - 0.5));
            Point3 point = piece.Centre + (across * (0.004 * Math.Pow(2500, index / 47.0) / across.Length));
            return point with { Z = Math.Abs(point.Z) };
        })];
    }

    /// <summary>Hertz's fields of the current elements, which hold every charge, by a Gauss rule of high order.</summary>
    private static (FieldVector Electric, FieldVector Magnetic) Elements(MeshCurrent current, Point3 point, bool hasImage)
    {
        (List<FieldVector> electric, List<FieldVector> magnetic) = ([], []);
        (GaussLegendre rule, double k) = (GaussLegendre.Of(GaussLegendre.MaxOrder), current.Wavenumber);
        foreach ((Segment piece, CurrentShape shape) in current.Pieces.Zip(current.Shapes))
        {
            for (int node = 0; node < rule.Order; node++)
            {
                double t = rule.Nodes[node] * piece.Length / 2;
                Complex value = shape.Value + (shape.Slope * Math.Sin(k * t) / k) + (shape.Curvature * (1 - Math.Cos(k * t)) / (k * k));
                Complex moment = value * rule.Weights[node] * piece.Length / 2;
                Point3 place = piece.Centre + (piece.Direction * t);
                Add(point - place, piece.Direction, moment);
                Add(point - place.Image, piece.Direction.Image, hasImage ? -moment : 0);
            }
        }

        return (Sum(electric), Sum(magnetic));

        void Add(Point3 offset, Point3 axis, Complex moment)
        {
            Point3 unit = offset * (1 / offset.Length);
            Complex near = 1 / new Complex(0, k * offset.Length);
            Complex wave = new Complex(0, k / (4 * Math.PI)) * moment * Complex.FromPolarCoordinates(1 / offset.Length, -k * offset.Length);
            electric.Add(FieldVector.Along(axis, -FreeSpace.Impedance * wave * (1 + near + (near * near))));
            electric.Add(FieldVector.Along(unit, FreeSpace.Impedance * wave * (1 + (3 * near) + (3 * near * near)) * axis.Dot(unit)));
            magnetic.Add(FieldVector.Along(axis.Cross(unit), wave * (1 + near)));
        }
    }

    private static Complex Sum(IEnumerable<Complex> terms) => terms.Aggregate((sum, term) => sum + term);

    private static FieldVector Sum(IEnumerable<FieldVector> terms) => terms.Aggregate((sum, term) => new(sum.X + term.X, sum.Y + term.Y, sum.Z + term.Z));
}
