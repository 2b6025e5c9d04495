using FastMom.Fields;
using FastMom.Numerics;

namespace FastMom.Tests.Fields;

[Trait("Kernel", "true")]
public class PatternTests
{
    private static readonly Frequency Metre = Frequency.FromMegahertz(299.8);

    private static readonly Antenna BentMonopole = new()
    {
        Wires = [new(new(0, 0, 0), new(0, 0, 7), 0.005, 9), new(new(0, 0, 7), new(4, 3, 8), 0.005, 7)],
        Sources = [new VoltageSource(1, 1)],
        Ground =
            new(GroundKind.ReflectionCoefficients, Soil.Average) { Screen = new(16, 12, 0.002), SecondMedium = new(Soil.SeaWater, 15, 6) },
    };

    [Fact]
    public void AnExactlyHorizontalFieldHasATiltOfPlusNinetyDegrees()
    {
        var dipole = new Antenna { Wires = [new(new(0, -0.25, 0), new(0, 0.25, 0), 0.001, 11)], Sources = [new VoltageSource(6, 1)] };
        Assert.All(Solver.Solve(dipole, Metre).Pattern(new(new(0, 45, 5), new(0, 180, 2))), point => Assert.Equal(90, point.Tilt, 1e-12));
    }

    /// <summary>A standing wave sin k(l − |z|) radiates j(η/2π)(cos(kl cos θ) − cos kl)/sin θ, however it is cut into pieces.</summary>
    [Theory]
    [InlineData(0.25, 1)]
    [InlineData(0.25, 40)]
    [InlineData(3.3, 1)]
    [InlineData(3.3, 57)]
    [InlineData(0.001, 3)]
    public void AStandingWaveHasItsClosedForm(double arm, int piecesPerArm)
    {
        const double K = 2 * Math.PI;
        ImmutableArray<Segment> pieces = new Mesh([new(new(0, 0, -arm), new(0, 0, arm), 1e-5, 2 * piecesPerArm)], false).Segments;
        var current = new MeshCurrent(pieces, [.. pieces.Select(piece => Shape(piece.Centre.Z))], K);
        var request = new PatternRequest(new(3, 7, 25), new(40));
        foreach (LaneKind lanes in Enum.GetValues<LaneKind>())
        {
            foreach (PatternPoint point in new Pattern(request, new FarField(current, Ground.FreeSpace, request, new(lanes, 1)),
                new(1, 1), []))
            {
                (double sin, double cos) = double.SinCosPi(point.Theta / 180);
                double expected =
                    FreeSpace.Impedance / Math.PI * Math.Sin(K * arm * (1 + cos) / 2) * Math.Sin(K * arm * (1 - cos) / 2) / sin;
                Assert.True((point.ETheta - new Complex(0, expected)).Magnitude < 1e-9 * Math.Min(1, K * arm * K * arm),
                    $"{point.ETheta}, not j{expected}");
                Assert.Equal(0, point.EPhi);
            }
        }

        CurrentShape Shape(double z)
        {
            (double sin, double cos) = Math.SinCos(K * (arm - Math.Abs(z)));
            return new(sin, -Math.Sign(z) * K * cos, -K * K * sin);
        }
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(3, true)]
    [InlineData(4, true)]
    public void WithoutLossAllInputPowerIsRadiated(int seed, bool overGround)
    {
        var random = new Random(seed);
        Point3 Draw() => new(0.5 * random.NextDouble(), 0.5 * random.NextDouble(), 0.2 + (0.5 * random.NextDouble()));
        (Point3 a, Point3 b, Point3 c) = (Draw(), Draw() + new Point3(0.5, 0, 0), Draw() + new Point3(0, 0.6, 0));
        var antenna = new Antenna
        {
            Wires = [new(a, b, 1e-4, 41), new(b, c, 1e-4, 51)],
            Sources = [new VoltageSource(20, 1)],
            Ground = overGround ? Ground.Perfect : Ground.FreeSpace,
        };
        Pattern pattern = Solver.Solve(antenna, Metre).Pattern(new(new(0, 2, overGround ? 46 : 91), new(0, 4, 91)));
        Assert.Equal(overGround ? 2 * Math.PI : 4 * Math.PI, pattern.SolidAngle, 1e-12);
        Assert.Equal(1, pattern.AverageGain!.Value * pattern.SolidAngle / (4 * Math.PI), 0.005);
    }

    [Fact]
    public void AGridThroughThePoleAveragesAsTheUsualOneDoes()
    {
        Solution solution = Solver.Solve(BentMonopole, Frequency.FromMegahertz(7));
        double usual = solution.Pattern(new(new(0, 3, 31), new(0, 5, 73))).AverageGain!.Value;
        Assert.Equal(usual, solution.Pattern(new(new(90, -3, 61), new(0, 5, 37))).AverageGain!.Value, 1e-12);
        Assert.Null(solution.Pattern(new(new(0, 3, 31), new(0))).AverageGain);
    }

    [Fact]
    public void DirectiveGainLeavesOutTheLossInLoads()
    {
        Solution solution = Solver.Solve(Antenna.Dipole(0.05, 1e-5) with { Loads = [new ImpedanceLoad(11, 11, 2)] }, Metre);
        Pattern power = solution.Pattern(PatternRequest.Sphere()), directive =
            solution.Pattern(PatternRequest.Sphere() with { Gain = GainKind.Directive });
        Assert.Equal(10 * Math.Log10(1.5), directive.MaxGainDbi, 0.02);
        Assert.Equal(10 * Math.Log10(solution.Power.Efficiency!.Value), power.MaxGainDbi - directive.MaxGainDbi, 1e-10);
        Assert.Equal((90, 0), (power.Peak.Theta, power.Peak.Phi));
        Assert.Equal(0, power.FrontToBackDb!.Value, 1e-10);
    }

    [Fact]
    public void CrossedDipolesInQuadratureTurnRightUpwardAndLeftDownward()
    {
        var turnstile = new Antenna
        {
            Wires = [new(new(-0.24, 0, 0), new(0.24, 0, 0), 1e-5, 11), new(new(0, -0.24, 1e-4), new(0, 0.24, 1e-4), 1e-5, 11)],
            Sources = [new VoltageSource(6, 1), new VoltageSource(17, -Complex.ImaginaryOne)],
        };
        Pattern pattern = Solver.Solve(turnstile, Metre).Pattern(new(new(0, 90, 3), new(0)));
        Assert.Equal([PolarizationSense.Right, PolarizationSense.Linear, PolarizationSense.Left], pattern.Select(point => point.Sense));
        Assert.Equal(1, pattern[0].AxialRatio, 1e-3);
        Assert.Equal(pattern[0].TotalDb - 3.01, pattern[0].MinorDb, 0.01);
        Assert.Equal(90, Math.Abs(pattern[1].Tilt), 1e-6);
    }

    [Fact]
    public void TheBackOfABeamNeedNotBeOnTheGrid()
    {
        var beam = new Antenna
        {
            Wires = [new(new(0, -0.235, 1), new(0, 0.235, 1), 1e-3, 11), new(new(-0.15, -0.25, 1), new(-0.15, 0.25, 1), 1e-3, 11)],
            Sources = [new VoltageSource(6, 1)],
            Ground = Ground.Real(Soil.Average),
        };
        Solution solution = Solver.Solve(beam, Metre);
        Pattern front = solution.Pattern(new(new(0, 1, 181), new(0)));
        double back = solution.Pattern(new(new(front.Peak.Theta), new(180))).MaxGainDbi;
        Assert.Equal(front.MaxGainDbi - back, front.FrontToBackDb!.Value, 1e-9);
        Assert.InRange(front.FrontToBackDb.Value, 8, 15);
        Assert.All(front, point => Assert.Equal(point.Theta > 90, point.IsBelowGround));
        Assert.All(front.Skip(91), point => Assert.Equal((-999.99, PolarizationSense.None), (point.TotalDb, point.Sense)));
    }

    /// <summary>Values from nec2c 1.3, with RP modes 0, 4, 5, 6, 2 and 3.</summary>
    [Theory]
    [InlineData(false, Cliff.None, 55, 20, -0.96, -21.89, 0.0894, 0.53, 13.79)]
    [InlineData(true, Cliff.None, 30, 20, -2.38, -18.75, 0.1378, 3.65, -5.98)]
    [InlineData(true, Cliff.None, 80, 20, -2.06, -30.96, 0.0350, 0.47, 9.60)]
    [InlineData(true, Cliff.Linear, 80, 20, 2.37, -26.41, 0.0349, 0.60, 8.22)]
    [InlineData(true, Cliff.Circular, 80, 200, 3.03, -26.42, 0.0330, 0.40, 8.85)]
    [InlineData(false, Cliff.Linear, 80, 200, -2.23, -30.95, 0.0341, 0.76, 15.74)]
    public void ScreensAndCliffsReflectAsInNec2(
        bool screen, Cliff cliff, double theta, double phi, double vertical, double horizontal, double ratio, double tilt, double phase)
    {
        Solution solution = Solver.Solve(BentMonopole, Frequency.FromMegahertz(7));
        Assert.True((solution.Sources[0].Impedance - new Complex(41.020, 95.428)).Magnitude < 0.02, $"{solution.Sources[0].Impedance}");
        PatternPoint point = solution.Pattern(new(new(theta), new(phi)) { UsesScreen = screen, Cliff = cliff })[0];
        Assert.Equal(vertical, point.VerticalDb, 0.01);
        Assert.Equal(horizontal, point.HorizontalDb, 0.01);
        Assert.Equal(ratio, point.AxialRatio, 2e-4);
        Assert.Equal(tilt, point.Tilt, 0.01);
        Assert.Equal(phase, double.RadiansToDegrees(point.ETheta.Phase), 0.02);
    }

    /// <summary>Values from nec2c 1.3.</summary>
    [Fact]
    public void AnEllipticWaveScattersOverGroundAsInNec2()
    {
        var target = new Antenna
        {
            Wires = [new(new(0, 0, 5), new(0, 0, 12), 0.005, 9), new(new(0, 0, 12), new(4, 3, 13), 0.005, 7)],
            Sources = [new PlaneWave(50, 30, 20, 0.5)],
            Ground = new(GroundKind.ReflectionCoefficients, Soil.Average),
        };
        Pattern pattern = Solver.Solve(target, Frequency.FromMegahertz(14)).Pattern(new(new(30, 25, 3), new(20)));
        Assert.True(pattern.IsCrossSection);
        Assert.Equal([-42.97, -38.79, -37.33], pattern.Select(point => point.MajorDb), (a, b) => Math.Abs(a - b) < 0.01);
        Assert.Equal([-51.97, -57.56, -43.96], pattern.Select(point => point.MinorDb), (a, b) => Math.Abs(a - b) < 0.01);
        Assert.Equal([PolarizationSense.Right, PolarizationSense.Left, PolarizationSense.Right], pattern.Select(point => point.Sense));
    }

    /// <summary>By reciprocity a wave of 1 V/m drives the short-circuit current j(4π/kη)·r·E of one volt's pattern.</summary>
    [Theory]
    [InlineData(GroundKind.FreeSpace)]
    [InlineData(GroundKind.Perfect)]
    [InlineData(GroundKind.Sommerfeld)]
    public void ReceivingMirrorsTransmitting(GroundKind kind)
    {
        var antenna = new Antenna { Wires = [new(new(0, 0, 0.05), new(0.3, 0.2, 0.35), 1e-4, 41)], Ground = new(kind, Soil.Poor) };
        PatternPoint sent = Solver.Solve(antenna with { Sources = [new VoltageSource(15, 1)] }, Metre).Pattern(new(new(65), new(110)))[0];
        foreach ((double polarization, Complex field) in new[] { (0.0, sent.ETheta), (90.0, sent.EPhi) })
        {
            Complex received = Solver.Solve(antenna with { Sources = [new PlaneWave(65, 110, polarization)] }, Metre).Segments[14].Current;
            Assert.True(
                ((received / (new Complex(0, 2 / FreeSpace.Impedance) * field)) - 1).Magnitude < 0.002, $"{received} from {field}");
        }
    }

    [Fact]
    public void ARangeGivesTheFieldThereAndLeavesTheGain()
    {
        Solution solution = Solver.Solve(Antenna.Dipole(0.47, 1e-3), Metre);
        var request = new PatternRequest(new(90), new(0));
        PatternPoint far = solution.Pattern(request with { Range = 10_000.3 })[0];
        Complex near = -solution.NearField([new(10_000.3, 0, 0)])[0].Electric.Z;
        Assert.True(((far.ETheta / near) - 1).Magnitude < 1e-4);
        Assert.Equal(solution.Pattern(request).MaxGainDbi, far.TotalDb, 1e-10);
    }

    [Fact]
    public void ThreadsChangeNoBit()
    {
        Pattern With(int threads) => Solver.Solve(BentMonopole, Frequency.FromMegahertz(7), options: new() { Threads = threads })
            .Pattern(PatternRequest.Sphere(2) with { Cliff = Cliff.Circular });
        Assert.Equal(With(1).Select(point => (point.ETheta, point.EPhi)), With(7).Select(point => (point.ETheta, point.EPhi)));
    }

    [Fact]
    public void RequestsWithoutMeaningAreRefusedOrWarnedOf()
    {
        Solution solution = Solver.Solve(Antenna.Dipole(0.47, 1e-3), Metre);
        PatternRequest[] wrong =
        [
            new(new(0, 1, 0), new(0)), new(new(double.NaN), new(0)), new(new(0, 1, 100_000), new(0, 1, 100_000)),
            new(new(0), new(0)) { Range = 0 }, new(new(0), new(0)) { Cliff = (Cliff)9 },
        ];
        Assert.All(wrong, request => Assert.Throws<InputException>(() => solution.Pattern(request)));
        Assert.Equal("cliff-without-medium", Assert.Single(solution.Pattern(new(new(0), new(0)) { Cliff = Cliff.Linear }).Warnings).Code);

        var endless = new MeshCurrent(solution.Current.Pieces, solution.Current.Shapes, 1e12);
        Assert.Throws<InputException>(() => Radiators.Of(endless, merges: true));

        Pattern silent =
            Solver.Solve(solution.Antenna with { Sources = [new VoltageSource(11, 0)] }, Metre).Pattern(PatternRequest.Sphere());
        Assert.Equal(("gain-undefined", -999.99), (Assert.Single(silent.Warnings).Code, silent.MaxGainDbi));
    }
}
