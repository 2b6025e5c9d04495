using static FastMom.Tests.Dipoles.Adaptive;

namespace FastMom.Tests.Dipoles;

public class DipoleSolverTests
{
    private static readonly Dipole Paper = new(0.47, 0.005);

    /// <summary>From two independent prototypes: Hallén with triangles, extrapolated, and Pocklington with Chebyshev functions.</summary>
    private static readonly Complex PaperLimit = new(77.41418, 9.38734);

    /// <summary>Witenberg and Walkowiak's Table 1.</summary>
    [Theory]
    [InlineData(41, 68.0, -1.0)]
    [InlineData(51, 73.1, 4.0)]
    [InlineData(61, 76.2, 8.5)]
    [InlineData(71, 77.9, 11.2)]
    public void ThePapersTableIsReproduced(int segments, double resistance, double reactance) =>
        Close(new(resistance, reactance),
            DipoleSolver.Solve(Paper with { Feed = DipoleFeed.Frill }, segments, DipoleScheme.Paper).Impedance, 0.008);

    /// <summary>The values are those of an independent prototype.</summary>
    [Theory]
    [InlineData(DipoleEquation.Pocklington, DipoleBasis.Pulse, DipoleFeed.Delta, 21, 77.67013, -0.61276)]
    [InlineData(DipoleEquation.Pocklington, DipoleBasis.Pulse, DipoleFeed.Delta, 51, 77.1937, 2.65058)]
    [InlineData(DipoleEquation.Pocklington, DipoleBasis.Pulse, DipoleFeed.Frill, 21, 47.12005, -0.13471)]
    [InlineData(DipoleEquation.Pocklington, DipoleBasis.Pulse, DipoleFeed.Frill, 51, 73.12651, 4.29806)]
    [InlineData(DipoleEquation.Pocklington, DipoleBasis.Triangle, DipoleFeed.Delta, 22, 62.72197, -52.16225)]
    [InlineData(DipoleEquation.Pocklington, DipoleBasis.Triangle, DipoleFeed.Delta, 52, 74.77685, 0.3463)]
    [InlineData(DipoleEquation.Pocklington, DipoleBasis.Triangle, DipoleFeed.Frill, 22, 39.71382, -32.75483)]
    [InlineData(DipoleEquation.Pocklington, DipoleBasis.Triangle, DipoleFeed.Frill, 52, 71.18555, 2.47388)]
    [InlineData(DipoleEquation.Hallen, DipoleBasis.Pulse, DipoleFeed.Delta, 21, 84.72706, 23.42558)]
    [InlineData(DipoleEquation.Hallen, DipoleBasis.Pulse, DipoleFeed.Delta, 51, 81.90379, 12.83306)]
    [InlineData(DipoleEquation.Hallen, DipoleBasis.Pulse, DipoleFeed.Frill, 21, 83.50826, 25.33094)]
    [InlineData(DipoleEquation.Hallen, DipoleBasis.Pulse, DipoleFeed.Frill, 51, 80.35, 16.9199)]
    [InlineData(DipoleEquation.Hallen, DipoleBasis.Triangle, DipoleFeed.Delta, 22, 75.86452, 4.92943)]
    [InlineData(DipoleEquation.Hallen, DipoleBasis.Triangle, DipoleFeed.Delta, 52, 78.33881, 5.15786)]
    [InlineData(DipoleEquation.Hallen, DipoleBasis.Triangle, DipoleFeed.Frill, 22, 75.52043, 7.05637)]
    [InlineData(DipoleEquation.Hallen, DipoleBasis.Triangle, DipoleFeed.Frill, 52, 77.35155, 10.12655)]
    public void PointMatchingGivesThePrototypesValues(
        DipoleEquation equation, DipoleBasis basis, DipoleFeed feed, int segments, double resistance, double reactance)
    {
        DipoleScheme scheme = DipoleScheme.Paper with { Equation = equation, Basis = basis };
        foreach (Engine engine in Enum.GetValues<Engine>())
        {
            Close(new(resistance, reactance),
                DipoleSolver.Solve(Paper with { Feed = feed }, segments, scheme, new() { Engine = engine }).Impedance, 1e-6);
        }
    }

    [Fact]
    public void DenseAndToeplitzAgreeOnEverySchemeAndFeed()
    {
        foreach (DipoleScheme scheme in DipoleFillTests.Schemes)
        {
            foreach (DipoleFeed feed in Enum.GetValues<DipoleFeed>())
            {
                foreach (double offset in (double[])[0, 0.2])
                {
                    var dipole = new Dipole(0.9, 0.005) { Feed = feed, FeedOffset = offset };
                    int segments = scheme.HasTriangles ? 72 : 81;
                    Close(
                        DipoleSolver.Solve(dipole, segments, scheme with { Matrix = DipoleMatrix.Dense }).Impedance,
                        DipoleSolver.Solve(dipole, segments, scheme with { Matrix = DipoleMatrix.Toeplitz }).Impedance, 1e-9,
                        $"{scheme} {dipole}");
                }
            }
        }
    }

    [Theory]
    [InlineData(DipoleFeed.Gap, 0.0)]
    [InlineData(DipoleFeed.Gap, 0.1234)]
    [InlineData(DipoleFeed.Frill, 0.0)]
    [InlineData(DipoleFeed.Frill, -0.094)]
    public void EveryExactSchemeNearsOneLimit(DipoleFeed feed, double offset)
    {
        Dipole dipole = Paper with { Feed = feed, FeedOffset = offset };
        Complex limit = (feed, offset) is (DipoleFeed.Gap, 0) ? PaperLimit : DipoleSolver.Solve(dipole, 20_000).Impedance;
        foreach (DipoleScheme scheme in DipoleFillTests.Schemes.Where(scheme => scheme.IsExact))
        {
            Close(limit, DipoleSolver.Solve(dipole, scheme.HasTriangles ? 8000 : 8005, scheme).Impedance, 1e-3, $"{scheme}");
        }
    }

    /// <summary>On a thin wire the kernels differ little, so every well-posed reduced scheme must come close to the tube.</summary>
    [Fact]
    public void EveryReducedSchemeNearsTheTubeOnSegmentsOfOneRadius()
    {
        var dipole = new Dipole(0.5, 0.0005) { FeedOffset = 0.07 };
        Complex tube = DipoleSolver.Converge(dipole).Impedance;
        foreach (DipoleScheme scheme in DipoleFillTests.Schemes.Where(scheme => !scheme.IsExact))
        {
            Close(tube, DipoleSolver.Solve(dipole, 1000, scheme).Impedance, 0.02, $"{scheme}");
        }
    }

    [Theory]
    [InlineData(DipoleEquation.Pocklington)]
    [InlineData(DipoleEquation.Hallen)]
    public void TheCurrentRadiatesThePowerThatTheFeedGives(DipoleEquation equation)
    {
        var dipole = new Dipole(1.3, 1e-4) { FeedOffset = 0.31 };
        DipoleSolution solution = DipoleSolver.Solve(dipole, 400, new() { Equation = equation, Spacing = DipoleSpacing.Graded });
        double[] places = [.. Enumerable.Range(0, 2000).Select(i => 1.3 * (((i + 0.5) / 2000) - 0.5))];
        Complex[] moments = Array.ConvertAll(places, z => solution.CurrentAt(z) * 1.3 / 2000);
        Complex Pattern(double cosine) =>
            (1 - (cosine * cosine)) * Math.Pow(
                moments.Zip(places, (moment, z) => moment * Complex.Exp(new(0, K * z * cosine))).Aggregate(Complex.Add).Magnitude, 2);

        Close(solution.InputCurrent.Real / 2, 376.730313668 * K * K / (16 * Math.PI) * Integrate(Pattern, -1, 1), 2e-4);
    }

    [Theory]
    [InlineData(DipoleEquation.Pocklington)]
    [InlineData(DipoleEquation.Hallen)]
    public void FeedAndProbeMayChangePlaces(DipoleEquation equation)
    {
        Complex Transfer(double feed, double probe) => DipoleSolver.Solve(
            new(1, 0.001) { Feed = DipoleFeed.Delta, FeedOffset = feed }, 2000, new() { Equation = equation }).CurrentAt(probe);
        Close(Transfer(0.3, -0.12), Transfer(-0.12, 0.3), 1e-6);
    }

    [Theory]
    [InlineData(DipoleSpacing.Uniform, 20_000)]
    [InlineData(DipoleSpacing.Graded, 300)]
    public void TheBitsDoNotDependOnTheThreads(DipoleSpacing spacing, int segments)
    {
        foreach (DipoleEquation equation in Enum.GetValues<DipoleEquation>())
        {
            Complex Solve(int threads) =>
                DipoleSolver.Solve(
                    Paper, segments, new() { Equation = equation, Spacing = spacing }, new() { Threads = threads }).Impedance;
            Assert.Equal(Solve(1), Solve(3));
        }
    }

    [Fact]
    public void TheIterationsHardlyGrowWithTheMesh()
    {
        DipoleSolution solution = DipoleSolver.Solve(Paper, 60_000);
        Assert.Equal(DipoleMatrix.Toeplitz, solution.Scheme.Matrix);
        Assert.InRange(solution.Iterations.Value, 1, 15);
        Close(PaperLimit, solution.Impedance, 4e-5);
    }

    [Theory]
    [InlineData(DipoleMatrix.Dense)]
    [InlineData(DipoleMatrix.Toeplitz)]
    public void CountingIsOptionalAndChangesNothing(DipoleMatrix matrix)
    {
        DipoleScheme scheme = DipoleScheme.Paper with { Matrix = matrix };
        DipoleSolution plain = DipoleSolver.Solve(Paper, 41, scheme), counted =
            DipoleSolver.Solve(Paper, 41, scheme, new() { CountOperations = true });
        Assert.Null(plain.Cost.Operations);
        Assert.Equal(plain.Impedance, counted.Impedance);
        OperationCounts fill = counted.Cost.FillOperations.Value;
        Assert.Equal(2 * fill.Roots, fill.Sines);
        Assert.InRange(fill.Roots / (matrix == DipoleMatrix.Dense ? 41 * 41 : 41), 4, 8);
        Assert.InRange(counted.Cost.SolveOperations.Value.AdditionsAndMultiplications, 1e5, 1e6);
    }

    [Theory]
    [InlineData(0.005, 201, "segment-shorter-than-radius")]
    [InlineData(0.001, 41, "segment-longer-than-peak")]
    [InlineData(0.005, 35, "frill-unresolved")]
    [InlineData(0.05, 5, "segment-too-long")]
    public void ADoubtfulMeshIsWarnedOf(double radius, int segments, string code) => Assert.Contains(
        DipoleSolver.Solve(new(0.47, radius) { Feed = DipoleFeed.Frill }, segments, DipoleScheme.Paper).Warnings, warning =>
            warning.Code == code);

    [Fact]
    public void ADeltaGapOnAFineMeshIsWarnedOf() =>
        Assert.Equal("delta-gap-capacitance", Assert.Single(DipoleSolver.Solve(Paper with { Feed = DipoleFeed.Delta }, 200).Warnings).Code);

    [Theory]
    [InlineData(DipoleMatrix.Dense)]
    [InlineData(DipoleMatrix.Toeplitz)]
    public void TheReducedKernelFailsWithItsCause(DipoleMatrix matrix)
    {
        SolverException failure = Assert.Throws<SolverException>(
            () => DipoleSolver.Solve(new(0.47, 0.1) { Feed = DipoleFeed.Delta }, 201, DipoleScheme.Paper with { Matrix = matrix }));
        Assert.Contains("the reduced kernel has no solution", failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void WhatDoesNotFitOrIsNoNumberIsRefused()
    {
        SolverOptions small = new() { MemoryLimit = 10 << 20 };
        Assert.Throws<InputException>(() => DipoleSolver.Solve(Paper, 100_000, options: small));
        Assert.Throws<InputException>(() => DipoleSolver.Solve(Paper, 2000, new() { Matrix = DipoleMatrix.Dense }, small));
        Assert.Throws<InputException>(() => DipoleSolver.Solve(Paper, 20, new() { Kernel = (DipoleKernel)7 }));
        Assert.Throws<InputException>(() => DipoleSolver.Solve(Paper, 20).CurrentAt(0.24));
        Assert.All(
            (Dipole[])[new(double.NaN, 0.005), new(0.47, double.NaN), Paper with { GapWidth = double.NaN },
                Paper with { FeedOffset = double.NaN }],
            dipole => Assert.Throws<InputException>(() => DipoleSolver.Solve(dipole, 20)));
    }
}
