using System.Text.Json;
using FastMom.Formats;
using static FastMom.Tests.Nec2.Nec2Models;

namespace FastMom.Tests.Compression;

public class CompressedDeckTests
{
    private const string Fed = "EX 0 2 6 0 1 0\n";

    private static readonly SolverOptions Dense = new() { Solver = MatrixSolver.Dense }, Compressed = new() { Solver = MatrixSolver.Compressed };

    [Theory]
    [InlineData("", null)]
    [InlineData("GN 1\nEK\n", null)]
    [InlineData("GN 0 16 0 0 13 .005 3 .001\n", null)]
    [InlineData("GN 2 0 0 0 13 .005\nLD 5 0 0 0 1e6\nLD 4 7 3 3 1e15 0\nTL 2 6 50 6 -300 0\nEX 0 50 6 0 0 1\nEX 6 80 6 0 1 0\n", null)]
    [InlineData("EX 5 9 4 0 1 0\nKH 0 0 0 0 3\n", null)]
    [InlineData("", 1)]
    [InlineData("GN 2 0 0 0 13 .005\nLD 4 7 3 3 1e15 0\nTL 2 6 50 6 -300 0\nEX 0 50 6 0 0 1\n", 1)]
    public void ImpedancesAreTheDenseSolversOverEveryGround(string cards, int? refinement)
    {
        DeckRun run = Deck.Parse(Fence(refinement is null ? 100 : 60, cards + Fed)).Runs[0];
        Method method = refinement is null ? run.Method : new() { Formulation = Formulation.Pocklington, Refinement = refinement };
        AssertAlike(run.Antenna, run.Frequency, method, Compressed, 1e-4);
    }

    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-8)]
    public void TheAccuracyAskedForIsMet(double accuracy) =>
        AssertAlike(Deck.Parse(Fence(100, Fed)).Runs[0].Antenna, OneMetre, null, Compressed with { Accuracy = accuracy }, accuracy);

    /// <summary>Its errors add in phase over fifty wavelengths, which a residual of random phase would not show.</summary>
    [Fact]
    public void ALongResonantLineIsTightenedUntilItIsRight()
    {
        Wire[] wires = [new(new(0, 0, 0), new(0, 0.05, 0), 0.001, 1), new(new(0, 0, 0), new(50, 0, 0), 0.001, 1000),
            new(new(0, 0.05, 0), new(50.3, 0.05, 0.02), 0.001, 1000)];
        AssertAlike(new() { Wires = [.. wires], Sources = [new VoltageSource(1, 1)] }, OneMetre, null, Compressed, 1e-4);
    }

    /// <summary>The loops' reactance is a thousand times their resistance, and is tuned out by loads, or at the source by a network.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TunedSmallLoopsAreRight(bool byNetwork)
    {
        Point3[] corners = [new(0, 0, 0), new(0.04, 0, 0), new(0.04, 0.04, 0), new(0, 0.04, 0), new(0, 0, 0)];
        var antenna = new Antenna
        {
            Wires =
            [
                .. from loop in Enumerable.Range(0, 50)
                   let at = new Point3(0.15 * loop, 0.01 * (loop % 3), 0)
                   from side in Enumerable.Range(0, 4)
                   select new Wire(at + corners[side], at + corners[side + 1], 0.0005, 6),
            ],
            Loads = [.. Enumerable.Range(byNetwork ? 1 : 0, 49).Select(loop =>
                (Load)new ImpedanceLoad((24 * loop) + 3, (24 * loop) + 3, new(0, -236)))],
            Sources = [new VoltageSource(3, 1)],
        };
        if (byNetwork)
        {
            Complex admittance = 1 / Solver.Solve(antenna, OneMetre, null, Dense).Sources[0].Impedance;
            antenna = antenna with { Networks = [new TwoPort(3, 1190, new(0, -admittance.Imaginary), 0, 1)] };
        }

        AssertAlike(antenna, OneMetre, null, Compressed, 1e-4);

        // A strong source elsewhere must not hide the tuned one.
        AssertAlike(antenna with { Sources = antenna.Sources.Add(new VoltageSource(1003, 0.5)) }, OneMetre, null, Compressed, 1e-4);
    }

    /// <summary>Its voltage comes from the other source, through a mutual admittance that is far below its own.</summary>
    [Fact]
    public void AWeakCurrentSourceBesideAStrongOneIsRight() =>
        AssertAlike(Deck.Parse(Fence(100, "EX 6 2 6 0 1 0\nEX 6 98 6 0 1e-5 0\n")).Runs[0].Antenna, OneMetre, null, Compressed, 1e-4);

    [Fact]
    public void TheTinyResistanceOfEveryRunOnOneMatrixIsWithinAPerCent()
    {
        string runs = "FR 0 1 0 0 1 0\nEX 0 2 6 0 1 0\nXQ\nEX 0 30 6 0 1 0\nXQ\nEX 0 51 6 0 1 0\nXQ\nEN\n";
        Deck deck = Deck.Parse(Fence(60, runs).Split("FR 0 1 0 0 299.8")[0]);
        Assert.All(deck.Solve(Dense).Zip(deck.Solve(Compressed)), pair =>
            Close(pair.First.Solution.Sources[0].Impedance.Real, pair.Second.Solution.Sources[0].Impedance.Real, 0.01));
    }

    [Fact]
    public void TinySegmentsBesideLongOnesAndAWireGivenTwiceAreRight()
    {
        Wire[] Dipole(double x) =>
        [
            new(new(x, -0.24, 0), new(x, -0.002, 0), 1e-5, 3), new(new(x, -0.002, 0), new(x, 0.002, 0), 1e-5, 40),
            new(new(x, 0.002, 0), new(x + 0.03, 0.23, 0), 1e-5, 3),
        ];
        Antenna antenna = new() { Wires = [.. Enumerable.Range(0, 25).SelectMany(at => Dipole(0.6 * at))], Sources = [new VoltageSource(23, 1)] };
        AssertAlike(antenna, OneMetre, null, Compressed, 1e-4);

        antenna = Deck.Parse(Fence(100, Fed)).Runs[0].Antenna;
        AssertAlike(antenna with { Wires = antenna.Wires.Add(antenna.Wires[3]) }, OneMetre, null, Compressed, 1e-4);
    }

    [Fact]
    public void PlaneWavesAndPortsShareOneFactorisation()
    {
        Deck deck = Deck.Parse(Fence(100, "EX 1 5 4 0 10 0 30 20 45\n"));
        RunResult[] dense = [.. deck.Solve(Dense)], compressed = [.. deck.Solve(Compressed)];
        Assert.Equal(20, compressed.Length);
        Assert.Single(compressed, result => result.Solution.Cost.FillTime > TimeSpan.Zero);
        foreach ((Solution expected, Solution actual) in dense.Zip(compressed, (first, second) => (first.Solution, second.Solution)))
        {
            Assert.InRange(
                Kernels.Norm(1100, 1, (i, _) => actual.Segments[i].Current - expected.Segments[i].Current),
                0,
                1e-4 * Kernels.Norm(1100, 1, (i, _) => expected.Segments[i].Current));
        }

        int[] ports = [.. Enumerable.Range(0, 20).Select(port => (55 * port) + 6)];
        using FactoredAntenna exact = Solver.Factor(deck.Runs[0].Antenna, OneMetre, null, Dense),
            fast = Solver.Factor(deck.Runs[0].Antenna, OneMetre, null, Compressed);
        (Complex[,] y, Complex[,] near) = (exact.Ports(ports).Admittance(), fast.Ports(ports).Admittance());
        Assert.InRange(Kernels.Norm(20, 20, (i, j) => y[i, j] - near[i, j]), 0, 1e-4 * y[0, 0].Magnitude);
    }

    [Fact]
    public void AutoKeepsSmallModelsDenseAndCompressesLargeOnesOrThoseThatDoNotFit()
    {
        string Chosen(int wires, params string[] flags) =>
            Cli.RunWith(Fence(wires, Fed), ["run", "-", "--json", "--dry-run", .. flags]).Json.GetProperty("solver").GetString();
        Assert.Equal("dense", Chosen(80));
        Assert.Equal("compressed", Chosen(500));
        Assert.Equal("dense", Chosen(500, "--solver", "dense"));
        Assert.Equal("dense", Chosen(500, "--equation", "hallen"));
        Assert.Equal("cluster", Chosen(500, "--ranks", "4"));

        JsonElement sweep =
            Cli.RunWith(Fence(500, Fed), "run", "-", "--json", "--dry-run", "--ranks", "2", "--memory", "0.2", "--frequency", "290:300:5").Json;
        Assert.Equal(("frequencies", "compressed"), (sweep.GetProperty("sharing").GetString(), sweep.GetProperty("solver").GetString()));
    }

    [Fact]
    public void ADryRunForecastsBothSolvers()
    {
        JsonElement solvers = Cli.RunWith(Fence(400, Fed), "run", "-", "--json", "--dry-run").Json.GetProperty("solvers");
        Assert.Equal(["dense", "compressed"], solvers.EnumerateArray().Select(solver => solver.GetProperty("name").GetString()));
        double used =
            Cli.RunWith(Fence(400, Fed), "run", "-", "--json").Json.GetProperty("runs")[0].GetProperty("cost").GetProperty("bytes").GetDouble();
        Assert.InRange(solvers[1].GetProperty("bytes").GetDouble(), used, 3 * used);
        Assert.InRange(solvers[0].GetProperty("bytes").GetDouble(), 16.0 * 4400 * 4400, 17.0 * 4400 * 4400);
    }

    [Theory]
    [InlineData("auto", 0.001)]
    [InlineData("auto", 0.012)]
    [InlineData("compressed", 0.012)]
    public void TooLittleMemoryIsARefusalThatGivesTheNeed(string solver, double gigabytes)
    {
        Cli run = Cli.RunWith(Fence(400, Fed), "run", "-", "--solver", solver, "--memory", FormattableString.Invariant($"{gigabytes}"));
        Assert.Equal(2, run.Status);
        Assert.Matches(@"compressed matrix of 4400 unknowns takes .* GB of memory", run.Error);
    }

    [Theory]
    [InlineData("compress")]
    [InlineData("factor")]
    [InlineData("iterate")]
    public void EachStageIsReportedAndCanBeCancelled(string stage)
    {
        using var stop = new CancellationTokenSource();
        SolverOptions options = Compressed with { CancellationToken = stop.Token, Progress = new Stopper(stage, stop) };
        Assert.ThrowsAny<OperationCanceledException>(() => Solver.Solve(Deck.Parse(Fence(100, Fed)).Runs[0].Antenna, OneMetre, null, options));
    }

    [Fact]
    public void ACheckpointKeepsTheSolversReportAndServesOnlyWhereItIsAccurateEnough()
    {
        using var scratch = new Exports.Scratch();
        string[] words = ["run", "-", "--json", "--solver", "compressed", "--frequency", "290:300:10", "--checkpoint", scratch["sweep.ckpt"]];
        Cli first = Cli.RunWith(Fence(30, Fed), words);
        Assert.Equal("compressed", first.Json.GetProperty("runs")[1].GetProperty("cost").GetProperty("solver").GetString());
        Assert.Equal(first.Output, Cli.RunWith(Fence(30, Fed), words).Output);

        JsonElement CostOf(params string[] flags) => Cli.RunWith(Fence(30, Fed), [.. words[..3], .. words[5..], .. flags])
            .Json.GetProperty("runs")[1].GetProperty("cost");
        Assert.InRange(CostOf("--solver", "compressed", "--accuracy", "1e-9").GetProperty("errorEstimate").GetDouble(), 0, 1e-9);
        Assert.Equal("dense", CostOf("--solver", "dense").GetProperty("solver").GetString());
        Assert.Equal("dense", CostOf("--solver", "compressed").GetProperty("solver").GetString());
    }

    [Fact]
    public void AStudyTakesTheSolverAndAsksMoreOfItThanItsTolerance()
    {
        JsonElement Study(string solver) => Cli.RunWith(Fence(12, Fed), "converge", "-", "--json", "--tolerance", "2e-4", "--solver", solver).Json;
        JsonElement study = Study("compressed"), cost = study.GetProperty("levels").EnumerateArray().Last().GetProperty("cost");
        Close(Cli.ComplexOf(Study("dense").GetProperty("impedance")), Cli.ComplexOf(study.GetProperty("impedance")), 1e-5);
        Assert.Equal("compressed", cost.GetProperty("solver").GetString());
        Assert.InRange(cost.GetProperty("errorEstimate").GetDouble(), 0, 1e-5);
    }

    [Fact]
    public void ADipoleAndTheBenchTakeTheSolverByName()
    {
        JsonElement Dipole(string solver) => Cli.Run("dipole", "--json", "--segments", "900", "--solver", solver).Json;
        Close(Cli.ComplexOf(Dipole("toeplitz").GetProperty("impedance")), Cli.ComplexOf(Dipole("compressed").GetProperty("impedance")), 1e-4);
        Assert.Equal("compressed", Dipole("compressed").GetProperty("cost").GetProperty("solver").GetString());

        JsonElement bench = Cli.Run("bench", "--json", "--solver", "compressed", "--sizes", "300", "--repeats", "1", "--threads", "1").Json;
        Assert.InRange(bench.GetProperty("disagreement").GetDouble(), 0, 1e-4);
        Assert.Contains(bench.GetProperty("rows").EnumerateArray(), row => row.GetProperty("solver").GetString() == "compressed");
    }

    [Theory]
    [InlineData(0, "Solver: compressed, ", "run", "--solver", "compressed", "--count")]
    [InlineData(0, "Hallén's equation cannot be compressed", "run", "--solver", "compressed", "--equation", "hallen")]
    [InlineData(0, "--accuracy has no effect", "run", "--solver", "dense", "--accuracy", "1e-5")]
    [InlineData(2, "give 1e-9 to 0.01", "run", "--accuracy", "0")]
    [InlineData(2, "Serial engine has no solver Compressed", "run", "--solver", "compressed", "--engine", "serial")]
    [InlineData(2, "is for a dipole", "converge", "--solver", "toeplitz")]
    public void TheFlagsSayWhatTheyDid(int status, string expected, string command, params string[] flags)
    {
        Cli run = Cli.RunWith(Fence(3, Fed), [command, "-", .. flags]);
        Assert.Contains(expected, run.Output + run.Error, StringComparison.Ordinal);
        Assert.Equal(status, run.Status);
    }

    /// <summary>Two rows of dipoles of 11 segments, along each of the three axes in turn.</summary>
    private static string Fence(int wires, string cards)
    {
        var random = new Random(wires);
        IEnumerable<string> lines = Enumerable.Range(0, wires).Select(wire =>
        {
            Point3 centre = new(0.55 * (wire / 2), 0.55 * (wire % 2), 0.4),
                axis = new(wire % 3 == 0 ? 1 : 0, wire % 3 == 1 ? 1 : 0, wire % 3 == 2 ? 1 : 0);
            Point3 half = axis * (0.2 + (0.045 * random.NextDouble())), start = centre - half, end = centre + half;
            return FormattableString.Invariant($"GW {wire + 1} 11 {start.X} {start.Y} {start.Z} {end.X} {end.Y} {end.Z} .002\n");
        });
        return $"CE\n{string.Concat(lines)}GE 0\n{cards}FR 0 1 0 0 299.8 0\nXQ\nEN\n";
    }

    private static void AssertAlike(Antenna antenna, Frequency frequency, Method method, SolverOptions options, double accuracy)
    {
        Solution expected = Solver.Solve(antenna, frequency, method, Dense), actual = Solver.Solve(antenna, frequency, method, options);
        Assert.Equal(("dense", "compressed"), (expected.Cost.Solver.Name, actual.Cost.Solver.Name));
        Assert.InRange(actual.Cost.Solver.ErrorEstimate.Value, 0, accuracy);
        Assert.Equal(expected.Warnings.Select(warning => warning.Code), actual.Warnings.Select(warning => warning.Code));
        Assert.All(expected.Sources.Zip(actual.Sources), pair => Close(pair.First.Impedance, pair.Second.Impedance, accuracy));
    }

    private sealed record Stopper(string Stage, CancellationTokenSource Stop) : IProgress<SolverProgress>
    {
        public void Report(SolverProgress value)
        {
            if (value.Stage == Stage)
            {
                Stop.Cancel();
            }
        }
    }
}
