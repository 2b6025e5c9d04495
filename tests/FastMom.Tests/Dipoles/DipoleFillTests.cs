using FastMom.Formulations;
using FastMom.Formulations.Dipoles;
using FastMom.LinearAlgebra;
using FastMom.Numerics;
using static FastMom.Tests.Dipoles.Adaptive;

namespace FastMom.Tests.Dipoles;

[Trait("Kernel", "true")]
public class DipoleFillTests
{
    private static readonly LaneKind[] AllLanes = [LaneKind.Scalar, LaneKind.Vector, LaneKind.Vector512, LaneKind.Counting];

    /// <summary>Every scheme that is not refused, on a uniform mesh.</summary>
    internal static IEnumerable<DipoleScheme> Schemes =>
        from equation in Enum.GetValues<DipoleEquation>()
        from basis in Enum.GetValues<DipoleBasis>()
        from testing in Enum.GetValues<DipoleTesting>()
        from kernel in Enum.GetValues<DipoleKernel>()
        where equation == DipoleEquation.Hallen || kernel == DipoleKernel.Reduced
            || (basis, testing) is (DipoleBasis.Triangle, DipoleTesting.Galerkin)
        select new DipoleScheme { Equation = equation, Basis = basis, Testing = testing, Kernel = kernel };

    [Theory]
    [InlineData(1e-7)]
    [InlineData(0.005)]
    [InlineData(0.25)]
    public void TheTubeKernelIsTheMeanAroundTheRing(double radius)
    {
        TubeKernel potential = new(radius, isField: false, 1e-12), field = new(radius, isField: true, 1e-12);
        for (double u = 1e-9 * radius; u < 10; u *= 1.7)
        {
            Close(Tube(Filament, u, radius), potential.At<VectorLane>(-u).Sum() / VectorLane.Count, 1e-11);
            Close(Tube(FilamentField, u, radius), field.At<ScalarLane>(u).Sum(), 1e-10);
        }
    }

    [Theory]
    [InlineData(1e-6, 0.01)]
    [InlineData(5e-5, 0.005)]
    [InlineData(0.003, 0.005)]
    [InlineData(0.005, 0.005)]
    [InlineData(0.0115, 0.005)]
    [InlineData(0.02, 0.001)]
    [InlineData(0.1, 0.2)]
    [InlineData(0.45, 1e-4)]
    [InlineData(0.01, 1e-8)]
    public void UniformEntriesMatchAdaptiveQuadrature(double step, double radius)
    {
        foreach (DipoleScheme scheme in Schemes)
        {
            var fill = new UniformFill(new(step * 1024, radius), scheme, 1024);
            using ComplexMatrix<double> scalar = Block(fill, 0, 0, 1000, 1, LaneKind.Scalar), wide =
                Block(fill, 0, 0, 1000, 1, Lanes.Widest);
            foreach (int distance in (int[])[0, 1, 2, 3, 9, 70, 999])
            {
                Complex expected = UniformEntry(scheme, step, radius, distance);
                Close(expected, scalar.Entries[distance, 0], 1e-9, $"{scheme} {distance}");
                Close(expected, wide.Entries[distance, 0], 1e-9, $"{scheme} {distance}");
            }
        }
    }

    [Theory]
    [InlineData(0.005)]
    [InlineData(1e-5)]
    public void GradedEntriesMatchAdaptiveQuadrature(double radius)
    {
        DipoleSystem System(DipoleEquation equation) =>
            new(new(0.7, radius) { FeedOffset = 0.1 }, new() { Equation = equation, Spacing = DipoleSpacing.Graded }, 20, 2, Execution.Baseline);
        double[] z = System(default).Nodes;
        using ComplexMatrix<double> potentials = Block(System(DipoleEquation.Hallen).Fill, 1, 0, 39, 39, Lanes.Widest);
        using ComplexMatrix<double> fields = Block(System(DipoleEquation.Pocklington).Fill, 0, 0, 39, 39, Lanes.Widest);
        Complex ohms = new(0, FreeSpace.Impedance / (4 * Math.PI * K));
        foreach ((int m, int n) in ((int, int)[])[(0, 0), (0, 1), (2, 0), (1, 4), (22, 22), (23, 21), (9, 30), (38, 37)])
        {
            Complex potential = Across(
                u => Triangle(n, z[m + 1] + u) * Tube(Filament, u, radius), z[n] - z[m + 1], z[n + 1] - z[m + 1], z[n + 2] - z[m + 1]);
            Close(potential, potentials.Entries[m, n], 1e-9, $"Hallén {m} {n}");

            double[] knots = [.. from i in Enumerable.Range(m, 3) from j in Enumerable.Range(n, 3) select z[i] - z[j]];
            Close(ohms * Across(u => Overlap(m, n, u) * Tube(Filament, u, radius), knots), fields.Entries[m, n], 1e-8, $"Pocklington {m} {n}");
        }

        double Triangle(int i, double x) => Math.Max(0, Math.Min((x - z[i]) / (z[i + 1] - z[i]), (z[i + 2] - x) / (z[i + 2] - z[i + 1])));
        double Slope(int i, double x) => x < z[i] || x > z[i + 2] ? 0 : x < z[i + 1] ? 1 / (z[i + 1] - z[i]) : -1 / (z[i + 2] - z[i + 1]);

        // ∫(k²fₘ(x)fₙ(x − u) − f′ₘ(x)f′ₙ(x − u))dx by Simpson's rule, which is exact between the corners.
        double Overlap(int m, int n, double u)
        {
            double[] cuts = [z[m], z[m + 1], z[m + 2], z[n] + u, z[n + 1] + u, z[n + 2] + u];
            Array.Sort(cuts);
            double Product(double x) => Triangle(m, x) * Triangle(n, x - u);
            return cuts.Zip(cuts[1..], (a, b) => (b - a)
                * ((K * K * (Product(a) + (4 * Product((a + b) / 2)) + Product(b)) / 6)
                    - (Slope(m, (a + b) / 2) * Slope(n, ((a + b) / 2) - u)))).Sum();
        }
    }

    [Fact]
    public void AnyBlockOnAnyLaneIsThatPartOfTheMatrix()
    {
        var dipole = new Dipole(0.47, 0.005) { FeedOffset = -0.05 };
        IOperator[] fills =
        [
            .. Schemes.Select(scheme => new UniformFill(dipole, scheme, 40)),
            .. Enum.GetValues<DipoleEquation>().Select(equation =>
                new DipoleSystem(dipole, new() { Equation = equation, Spacing = DipoleSpacing.Graded }, 20, 2, Execution.Baseline).Fill),
        ];
        var random = new Random(3);
        foreach (IOperator fill in fills)
        {
            using ComplexMatrix<double> whole = Block(fill, 0, 0, fill.Size, fill.Size, LaneKind.Scalar);
            Operators.AssertAnyListsMatch(fill, whole.Entries, Lanes.Widest, 1e-8 * whole.Entries[20, 20].Magnitude);
            for (int rows = 1; rows <= 17; rows++)
            {
                int columns = random.Next(1, 5), row = random.Next(fill.Size - rows + 1), column = random.Next(fill.Size - columns + 1);
                foreach (LaneKind lanes in AllLanes)
                {
                    using ComplexMatrix<double> part = Block(fill, row, column, rows, columns, lanes);
                    for (int i = 0; i < rows * columns; i++)
                    {
                        Close(whole.Entries[row + (i % rows), column + (i / rows)], part.Entries[i % rows, i / rows], 1e-8,
                            $"{fill} {lanes}");
                    }
                }
            }
        }
    }

    [Fact]
    public void ADenseFillIntegratesEveryEntry()
    {
        foreach (DipoleScheme scheme in Schemes)
        {
            var fill = new UniformFill(new(0.47, 0.005), scheme, 30);
            Assert.True(MatrixFiller.Count(fill, Execution.Baseline).Roots >= 3.0 * fill.Size * fill.Size);
        }
    }

    [Fact]
    public void AGradedMeshRisesThroughTheEdgesOfTheGap()
    {
        var random = new Random(5);
        for (int trial = 0; trial < 200; trial++)
        {
            double length = Math.Pow(10, (4 * random.NextDouble()) - 3), width =
                length * Math.Pow(10, -0.001 - (5.9 * random.NextDouble()));
            var dipole = new Dipole(length, length / 100)
            {
                GapWidth = width,
                FeedOffset =
                trial % 2 * (length - width) * (random.NextDouble() - 0.5)
            };
            int segments = random.Next(6, 60);
            double[] nodes = DipoleMesh.Graded(dipole, segments, 4);
            Assert.Equal((4 * segments) + 1, nodes.Length);
            Assert.All(nodes.Zip(nodes[1..]), pair => Assert.True(pair.First < pair.Second));
            Assert.Subset(nodes.ToHashSet(),
                new HashSet<double> { -length / 2, dipole.FeedOffset - (width / 2), dipole.FeedOffset + (width / 2), length / 2 });
        }
    }

    private static ComplexMatrix<double> Block(IOperator fill, int row, int column, int rows, int columns, LaneKind lanes)
    {
        var block = new ComplexMatrix<double>(rows, columns);
        Operators.FillBlock(fill, block.Entries, row, column, lanes);
        return block;
    }

    private static Complex UniformEntry(DipoleScheme scheme, double step, double radius, int distance)
    {
        int degree = (scheme.HasTriangles ? 1 : 0) is int basis && scheme.IsGalerkin ? (2 * basis) + 1 : basis;
        double[] knots = [.. Enumerable.Range(0, degree + 2).Select(i => (distance + i - ((degree + 1) / 2.0)) * step)];
        double scale = scheme.IsGalerkin ? step : 1;
        Complex Kernel(Func<double, double, Complex> filament, double u) =>
            scheme.IsExact ? Tube(filament, u, radius) : filament(u, radius);
        double Weight(int of, double u, double shift = 0) => of == 0 ? 1 : Spline(of, (u / step) - distance + shift);

        // Pocklington's kernel is integrated as it stands wherever double precision allows that.
        if (scheme.IsHallen || knots[0] > 0 || (!scheme.IsExact && step < 30 * radius))
        {
            return scale * Across(u => Weight(degree, u) * Kernel(scheme.IsHallen ? Filament : FilamentField, u), knots);
        }

        Complex Slope(double u) => -u * new Complex(1, K * double.Hypot(u, radius)) * Filament(u, radius) / ((u * u) + (radius * radius));
        Complex charges = degree switch
        {
            0 => Slope(knots[1]) - Slope(knots[0]),
            1 => (Filament(knots[0], radius) - (2 * Filament(knots[1], radius)) + Filament(knots[2], radius)) / step,
            _ => Across(u => (Weight(1, u, -1) - (2 * Weight(1, u)) + Weight(1, u, 1)) * Kernel(Filament, u), knots) / (step * step),
        };
        return scale * (charges + (K * K * Across(u => Weight(degree, u) * Kernel(Filament, u), knots)));
    }
}
