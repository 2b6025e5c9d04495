using FastMom.Numerics;
using static FastMom.Tests.Buried.BuriedModels;
using static FastMom.Tests.Structures.Models;

namespace FastMom.Tests.Buried;

/// <summary>Laws and closed forms that wires in the ground must obey.</summary>
public class BuriedLawTests
{
    private static readonly Complex J = Complex.ImaginaryOne;

    [Fact]
    public void ASoilOfEmptySpaceIsNoGround()
    {
        (Solution free, Solution buried) = (Solve(Crooked(Ground.FreeSpace), 4), Solve(Crooked(Of(1, 0)), 4));
        AssertClose(free.Sources[0].Impedance, buried.Sources[0].Impedance, 2e-5);
        var sky = new PatternRequest(new(3, 17, 6), new(10, 70, 5));
        foreach ((PatternPoint known, PatternPoint found) in free.Pattern(sky).Zip(buried.Pattern(sky)))
        {
            AssertClose(new FieldVector(known.ETheta, known.EPhi, 0), new(found.ETheta, found.EPhi, 0), 1e-4);
        }

        Point3[] points = [new(0.1, 0, 0.01), new(0, 0.01, -0.002), new(0.06, 0.02, -0.08), new(-2, 1, -3), new(0, 0, 5)];
        foreach ((NearFieldPoint known, NearFieldPoint found) in free.NearField(points).Zip(buried.NearField(points)))
        {
            AssertClose(known.Electric, found.Electric, 2e-4);
            AssertClose(known.Magnetic, found.Magnetic, 2e-4);
        }
    }

    [Theory]
    [InlineData(2.5, 6)]
    [InlineData(9, 6)]
    [InlineData(9, 1)]
    public void OverLosslessSoilWhatGoesUpAndDownIsTheInput(double permittivity, int fed)
    {
        Solution solution = Solve(Crooked(Of(permittivity, 0)) with { Sources = [new VoltageSource(fed, 1)], Loads = [new ImpedanceLoad(2, 2, 20)] });
        PowerBudget power = solution.Power;
        Assert.InRange(power.StructureLoss / power.Input, 0.01, 0.9);
        AssertClose(power.Input, power.StructureLoss + (power.Radiated - power.SoilLoss.Value) + PowerDownward(solution, permittivity), 2e-4);
    }

    /// <summary>Through a sphere that is half in the air, and half in a soil without loss.</summary>
    [Fact]
    public void TheFluxOfTheNearFieldIsTheInput()
    {
        const double Radius = 0.5;
        const int Azimuths = 24;
        Solution solution = Solve(Crooked(Of(4, 0)));
        GaussLegendre rule = GaussLegendre.Of(16);
        (Point3 Normal, double Area)[] patches =
        [
            .. from side in (int[])[-1, 1] from node in Enumerable.Range(0, rule.Order) from step in Enumerable.Range(0, Azimuths)
               let cos = side * (1 + rule.Nodes[node]) / 2
               let sin = Math.Sqrt(1 - (cos * cos))
               select (new Point3(sin * double.CosPi(2.0 * step / Azimuths), sin * double.SinPi(2.0 * step / Azimuths), cos),
                   Math.PI * Radius * Radius * rule.Weights[node] / Azimuths),
        ];
        double flux = solution.NearField(patches.Select(patch => patch.Normal * Radius)).Zip(patches, (field, patch) =>
        {
            (FieldVector e, FieldVector h) = (field.Electric, field.Magnetic);
            (Complex x, Complex y, Complex z) = (Complex.Conjugate(h.X), Complex.Conjugate(h.Y), Complex.Conjugate(h.Z));
            return new FieldVector((e.Y * z) - (e.Z * y), (e.Z * x) - (e.X * z), (e.X * y) - (e.Y * x)).Dot(patch.Normal).Real * patch.Area / 2;
        }).Sum();
        AssertClose(solution.Power.Input, flux, 2e-4);
    }

    [Theory]
    [InlineData(13, 20)]
    [InlineData(81, 2000)]
    public void TheFieldsMeetAtTheSurfaceAsMaxwellRequires(double permittivity, double loss)
    {
        Solution solution = Solve(Crooked(Of(permittivity, loss)), 2);
        foreach (Point3 point in new Point3[] { new(0.01, 0.003, 0), new(0.1, 0.1, 0), new(-4, 3, 0) })
        {
            ImmutableArray<NearFieldPoint> fields = solution.NearField([point, point with { Z = -1e-8 }]);
            (FieldVector above, FieldVector below) = (fields[0].Electric, fields[1].Electric);
            AssertClose(above with { Z = above.Z / new Complex(permittivity, -loss) }, below, 1e-4);
            AssertClose(fields[0].Magnetic, fields[1].Magnetic, 1e-4);
        }
    }

    /// <summary>The pattern comes from Fresnel's coefficients, and the near field from Sommerfeld's integrals.</summary>
    [Theory]
    [InlineData(20, 30)]
    [InlineData(65, 200)]
    public void FarAwayTheNearFieldIsThePattern(double theta, double phi)
    {
        const double Range = 2000;
        Solution solution = Solve(Crooked(Of(6, 4)) with { Sources = [new VoltageSource(2, 1)] }, 2);
        PatternPoint far = solution.Pattern(new(new(theta), new(phi)))[0];
        (Point3 outward, Point3 alongTheta, Point3 alongPhi) = Frame(theta, phi);
        FieldVector near = solution.NearField([outward * Range])[0].Electric.Times(Range * Complex.Exp(J * K * Range));
        AssertClose(FieldVector.Along(alongTheta, far.ETheta).Plus(FieldVector.Along(alongPhi, far.EPhi)), near, 1e-3);
    }

    /// <summary>A port's field at a point, along a moment there, is the short-circuit current that the moment drives at one volt.</summary>
    [Theory]
    [InlineData(6, -0.07)]
    [InlineData(1, 0.12)]
    [InlineData(1, -0.03)]
    [InlineData(6, 0)]
    public void APortAndADipoleOnEitherSideAreReciprocal(int port, double z)
    {
        Antenna antenna = Crooked(Of(8, 6));
        var dipole = new ElementaryDipole(new(0.15, -0.1, z), new(0.3, -0.5, 0.8));
        FieldVector field = Solve(antenna with { Sources = [new VoltageSource(port, 1)] }).NearField([dipole.Position])[0].Electric;
        Solution received = Solve(antenna with { Sources = [new VoltageSource(port, 0), dipole] });
        AssertClose(field.Dot(dipole.Moment), received.Sources[0].Current, 3e-4);
    }

    /// <summary>Alone, the wire knows the soil by image and remainder, and the buried dipole only as an incident field.</summary>
    [Fact]
    public void AWireInTheAirHearsABuriedDipoleAsThatHearsIt()
    {
        Antenna above = Fed(11, new Wire(new(-0.2, 0, 0.1), new(0.25, 0.1, 0.2), 2e-4, 21)) with { Ground = Of(8, 6) };
        var probe = new Wire(new(0.1, 0.198, -0.052), new(0.1, 0.202, -0.048), 1e-5, 1);
        Solution both = Solve(above with { Wires = above.Wires.Add(probe), Sources = [new VoltageSource(22, 1), new VoltageSource(11, 0)] });
        var dipole = new ElementaryDipole((probe.Start + probe.End) * 0.5, probe.End - probe.Start);
        Complex heard = Solve(above with { Sources = [new VoltageSource(11, 0), dipole] }).Sources[0].Current;
        AssertClose(both.Sources[1].Current / both.Sources[0].Current, heard, 2e-3);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(90)]
    public void ABuriedWireReceivesAsItRadiates(double polarization)
    {
        Antenna antenna = Crooked(Of(8, 6));
        PatternPoint far = Solve(antenna with { Sources = [new VoltageSource(1, 1)] }).Pattern(new(new(50), new(120)))[0];
        Solution received = Solve(antenna with { Sources = [new VoltageSource(1, 0), new PlaneWave(50, 120, polarization)] });
        Complex moment = (polarization == 0 ? far.ETheta : far.EPhi) / (-J * K * FreeSpace.Impedance / (4 * Math.PI));
        AssertClose(moment, received.Sources[0].Current, 1e-4);
    }

    /// <summary>
    /// A rod and its image are a cylinder of length 2L, whose capacitance is 4πεL/Λ·[1 + c/Λ + (1 + c² − π²/12)/Λ²] with Λ = ln(2L/a) and
    /// c = 1 − ln 2 (Jackson, Am. J. Phys. 68, 789). The next term is of order Λ⁻³. Two rods D apart have twice that resistance, less 1/πσD.
    /// </summary>
    [Theory]
    [InlineData(3, 0.008, 0.01, 1000)]
    [InlineData(2, 0.001, 0.1, 50)]
    [InlineData(6, 0.01, 0.001, 1)]
    public void EarthRodsHaveTheResistanceOfTheirClosedForm(double length, double radius, double conductivity, double hertz)
    {
        const double Apart = 40;
        Point3[] corners = [new(0, 0, -length), new(0, 0, 0.5), new(Apart, 0, 0.5), new(Apart, 0, -length)];
        Antenna rods = Fed(5, [.. corners.Zip(corners.Skip(1), (start, end) => new Wire(start, end, radius, 3))])
            with
        { Ground = Ground.Real(new(10, conductivity)) };
        (double log, double c) = (Math.Log(2 * length / radius), 1 - Math.Log(2));
        double one = log / (2 * Math.PI * conductivity * length) / (1 + (c / log) + ((1 + (c * c) - (Math.PI * Math.PI / 12)) / (log * log)));
        ConvergenceStudy study = Solver.Converge(rods, Frequency.FromHertz(hertz));
        Assert.Equal(ConvergenceStatus.Converged, study.Status);
        AssertClose((2 * one) - (1 / (Math.PI * conductivity * Apart)), study.Impedance.Real, 1.5 / Math.Pow(log, 3));
    }

    /// <summary>
    /// Where the soil damps the current before the ends, ∫I ds is the gap's voltage over Pollaczek's impedance per metre. With γ = jk in the air
    /// and γ₁ in the soil, that is (jωμ₀/2π)[ln(2/a) − C + ½ − (γ₁² ln γ₁ − γ² ln γ)/(γ₁² − γ²) − 4γ₁d/3] at a small depth d, where C is Euler's
    /// constant. Straight above, the moment is seen through the surface at normal incidence. The first row is NEC-4's example 10, made longer.
    /// The formula leaves out the ends, which the wave in the air still reaches, and the air's share of the term in d.
    /// </summary>
    [Theory]
    [InlineData(10, 36, 1.67e-5, 1.67e-4)]
    [InlineData(20, 300, 1e-5, 2e-4)]
    public void ALongShallowWireRadiatesAsPollaczeksImpedanceSays(double permittivity, double loss, double radius, double depth)
    {
        const double Euler = 0.5772156649015329;
        Antenna wire = Fed(51, new Wire(new(-1, 0, -depth), new(1, 0, -depth), radius, 101)) with { Ground = Of(permittivity, loss) };
        var epsilon = new Complex(permittivity, -loss);
        Complex index = Complex.Sqrt(epsilon);
        Complex inSoil = J * K * index;
        Complex meanLog = ((epsilon * Complex.Log(inSoil)) - Complex.Log(J * K)) / (epsilon - 1);
        Complex omegaMu = J * K * FreeSpace.Impedance;
        Complex perMetre = omegaMu / (2 * Math.PI) * (Math.Log(2 / radius) - Euler + 0.5 - meanLog - (4 * inSoil * depth / 3));
        Complex transmitted = 2 / (1 + index) * Complex.Exp(-inSoil * depth);
        PatternPoint zenith = Solve(wire, 2).Pattern(new(new(0), new(0)))[0];
        AssertClose(-omegaMu / (4 * Math.PI) * transmitted / perMetre, zenith.ETheta, 2e-3);
    }

    /// <summary>The skin depth is 17 cm, so any length and any depth of many times that give one impedance.</summary>
    [Fact]
    public void InSeaWaterNeitherTheEndsNorTheSurfaceReachTheFeed()
    {
        Complex At(double half, double depth) => Solver.Converge(
            Fed(2, new(new(-half, 0, -depth), new(-0.01, 0, -depth), 1e-3, 1), new(new(-0.01, 0, -depth), new(0.01, 0, -depth), 1e-3, 1),
                new(new(0.01, 0, -depth), new(half, 0, -depth), 1e-3, 1)) with
            { Ground = Ground.Real(Soil.SeaWater) },
            Frequency.FromMegahertz(1.8), 1e-4).Impedance;
        AssertClose(At(1.5, 1.5), At(4, 200), 2e-4);
    }

    /// <summary>Deep in a medium of little loss, a wire is the same as in free space at √ε times the frequency, with √ε times the current.</summary>
    [Fact]
    public void DeepInClearSoilAWireIsAScaledOneInFreeSpace()
    {
        Antenna dipole = Fed(6, new Wire(new(-0.08, 0, -900), new(0.08, 0, -900), 1e-4, 11));
        Complex scaled = Solver.Converge(dipole, Frequency.FromMegahertz(3 * OneMetre.Megahertz), 1e-4).Impedance / 3;
        AssertClose(scaled, Solver.Converge(dipole with { Ground = Of(9, 0) }, OneMetre, 1e-4).Impedance, 3e-4);
    }

    private static (Point3 Outward, Point3 Theta, Point3 Phi) Frame(double theta, double phi)
    {
        ((double sin, double cos), (double y, double x)) = (double.SinCosPi(theta / 180), double.SinCosPi(phi / 180));
        return (new(sin * x, sin * y, cos), new(cos * x, cos * y, -sin), new(-y, x, 0));
    }

    /// <summary>
    /// The watts in the far field within a lossless soil, by reciprocity with the plane waves that come up through it. The panels meet at
    /// the critical angle, and crowd toward its square root.
    /// </summary>
    private static double PowerDownward(Solution solution, double permittivity)
    {
        const int Azimuths = 24;
        double n = Math.Sqrt(permittivity), critical = Math.Asin(1 / n), sum = 0;
        GaussLegendre rule = GaussLegendre.Of(24), along = GaussLegendre.Of(3);
        (Point3 At, FieldVector Moment)[] moments =
        [
            .. from part in solution.Current.Pieces.Zip(solution.Current.Shapes) from node in Enumerable.Range(0, along.Order)
               let t = along.Nodes[node] * part.First.Length / 2
               select ((part.First.Centre + (part.First.Direction * t)) * K,
                   FieldVector.Along(part.First.Direction, part.Second.At(t, K) * along.Weights[node] * part.First.Length / 2)),
        ];
        foreach (double width in new[] { -critical, (Math.PI / 2) - critical })
        {
            for (int node = 0; node < rule.Order; node++)
            {
                double root = (1 + rule.Nodes[node]) / 2, theta = critical + (width * root * root);
                double weight = Math.Abs(width) * root * rule.Weights[node] * Math.Sin(theta) * 2 * Math.PI / Azimuths;
                sum += weight * Enumerable.Range(0, Azimuths).Sum(step => Intensity(n * Math.Sin(theta), n * Math.Cos(theta), 2.0 * step / Azimuths));
            }
        }

        return sum * Math.Pow(K * FreeSpace.Impedance / (4 * Math.PI), 2) * n / (2 * FreeSpace.Impedance);

        double Intensity(double level, double rising, double halfTurns)
        {
            Point3 toward = new(double.CosPi(halfTurns), double.SinPi(halfTurns), 0), across = new(-toward.Y, toward.X, 0), up = new(0, 0, 1);
            Complex inAir = Complex.Conjugate(Complex.Sqrt(1 - (level * level)));
            Complex ofElectric = (rising - inAir) / (rising + inAir), ofMagnetic = (rising - (permittivity * inAir)) / (rising + (permittivity * inAir));
            (Complex electric, Complex magnetic) = (0, 0);
            foreach ((Point3 at, FieldVector moment) in moments)
            {
                Complex phase = Complex.Exp(-J * level * toward.Dot(at));
                (Complex, Complex, Complex)[] waves = at.Z < 0
                    ? [(rising, 1, 1 / n), (-rising, ofElectric, ofMagnetic / n)]
                    : [(inAir, 1 + ofElectric, (1 + ofMagnetic) * n)];
                foreach ((Complex vertical, Complex first, Complex second) in waves)
                {
                    Complex wave = phase * Complex.Exp(-J * vertical * at.Z);
                    electric += wave * first * moment.Dot(across);
                    magnetic += wave * second * ((vertical * moment.Dot(toward)) - (level * moment.Dot(up)));
                }
            }

            return Math.Pow(electric.Magnitude, 2) + Math.Pow(magnetic.Magnitude, 2);
        }
    }
}
