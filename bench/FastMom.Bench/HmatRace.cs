using FastMom.Formats;
using FastMom.Formulations;
using FastMom.LinearAlgebra;
using FastMom.Numerics;
using static FastMom.Bench.Timing;

namespace FastMom.Bench;

/// <summary>
/// Our solver beside hmat-oss on NEC-2's matrix of a deck's first run, on one thread each and with the same fill. Accuracy is that of
/// the impedance at the first voltage source, without the other sources and the networks, against the dense solver's.
/// </summary>
internal sealed class HmatRace
{
    /// <summary>The share of |Z| that is close enough for a user, however accurate our solver is.</summary>
    private const double Enough = 1e-4;

    /// <summary>Our default, and then looser settings, which give our side a ladder like the peer's.</summary>
    private static readonly double[] OurAccuracies = [CompressedSolver.UsualAccuracy, 1e-3, 1e-2];

    /// <summary>
    /// No one η suits the peer everywhere: sparse wires are fastest with large distant blocks, and grids with small ones of low rank.
    /// Leaves are large because its LU of many small blocks is slow.
    /// </summary>
    private static readonly HmatSettings[] Shapes =
    [
        new(HmatCompression.AcaPlus, HmatClustering.Median, LeafSize: 400, Eta: 1),
        new(HmatCompression.AcaPlus, HmatClustering.Median, LeafSize: 400, Eta: 3),
        new(HmatCompression.AcaPlus, HmatClustering.Median, LeafSize: 400, Eta: 30),
    ];

    /// <summary>Every shape tries these in single precision.</summary>
    private static readonly double[] Accuracies = [1e-2, 1e-3, 1e-4];

    /// <summary>Single precision can leave Z off by 10⁻⁵ however fine the blocks are, so the ladder ends in double.</summary>
    private static readonly (double Accuracy, bool IsSingle)[] LastRungs = [(1e-5, true), (1e-3, false), (1e-4, false), (1e-5, false)];

    private readonly IWireOperator matrix;
    private readonly Point3[] points;
    private readonly int port;
    private readonly Complex reference;

    private HmatRace(string path)
    {
        DeckRun run = Deck.Load(path).Runs[0];
        VoltageSource source = run.Antenna.Sources.OfType<VoltageSource>().FirstOrDefault()
            ?? throw new InputException("the first run has no voltage source; add one (EX 0)");
        IDiscretisation unknowns = Discretisation.Of(run.Antenna, Mesh.Of(run.Antenna), run.Frequency, run.Method, Execution.Tuned(1));
        matrix = unknowns.At(run.Frequency, run.Antenna, Execution.Tuned(1));
        points = [.. Enumerable.Range(0, unknowns.Size).Select(unknowns.BoxOf).Select(box => (box.Low + box.High) * 0.5)];
        port = source.Segment - 1;

        using IFactorization dense = DenseSolver.Tuned.Factor(matrix, Execution.Tuned(Environment.ProcessorCount));
        Complex[] vector = OneVolt();
        dense.Solve(vector);
        reference = Impedance(vector);
    }

    /// <summary>Races on each deck, or prints what stops that and sets the exit code.</summary>
    public static void Run(string[] decks)
    {
        string subject = "hmat";
        try
        {
            if (decks.Length == 0)
            {
                throw new InputException("there is no deck; name at least one");
            }

            Console.WriteLine($"{Hmat.Load()}; our lanes: {Lanes.Widest}. One thread each; a ratio above 1 means that ours is faster.");
            foreach (string deck in decks)
            {
                subject = deck;
                new HmatRace(deck).Print(Path.GetFileName(deck));
            }
        }
        catch (Exception failure) when (failure is DllNotFoundException or InputException or SolverException or IOException)
        {
            Console.Error.WriteLine($"{subject}: {failure.Message}");
            Environment.ExitCode = 1;
        }
    }

    private static void PrintRow(Result result, Result ours) => Console.WriteLine(
        $"{result.Name,-40} {result.Cost.Assembly,8:F2} {result.Cost.Factor,8:F2} {result.Cost.Solve,7:F3} {result.Total,8:F2} " +
        $"{result.Cost.Bytes / 1e6,7:F0} {result.Error,9:0.0e0} {result.Total / ours.Total,10:F2}");

    private static void PrintVerdict(string against, Result? peer, Result ours) => Console.WriteLine(
        $"Against {against}: " + (peer is null ? "there is none" : $"{peer.Total / ours.Total:F2} ({peer.Name}, off by {peer.Error:0.0e0})"));

    private static Result? Fastest(List<Result> results, double error) =>
        results.Where(result => result.Error <= error).MinBy(result => result.Total);

    private void Print(string name)
    {
        Console.WriteLine();
        Console.WriteLine($"{name}: {matrix.Size} unknowns, dense Z = {reference.Real:G8} {reference.Imaginary:+ 0.######;- 0.######}j ohms");
        Console.WriteLine("solver                                     fill s factor s solve s  total s      MB  Z off by  time/ours");

        // Each side's first solve compiles the code that it calls, and does not count.
        RunOurs(OurAccuracies[^1]);
        List<Result> own = [.. OurAccuracies.Select(RunOurs)];
        Result ours = own[0];
        own.ForEach(result => PrintRow(result, ours));
        RunPeer(Shapes[0] with { Accuracy = Accuracies[0] });
        List<Result> peers = Climb(ours);

        PrintVerdict($"its fastest within {Enough:0e0} of |Z|, with our fastest within that", Fastest(peers, Enough), Fastest(own, Enough) ?? ours);
        if (Fastest(peers, ours.Error) is { } equal)
        {
            PrintVerdict("its fastest that is as accurate as our default", equal, ours);
        }
        else
        {
            Result? closest = peers.Where(peer => double.IsFinite(peer.Error)).MinBy(peer => peer.Error);
            PrintVerdict("its most accurate, since none is as accurate as ours", closest, ours);
        }
    }

    /// <summary>Takes the peer up the ladder until it is accurate enough for both verdicts.</summary>
    private List<Result> Climb(Result ours)
    {
        List<Result> results = [];
        double[] lastSeconds = new double[Shapes.Length];
        foreach (double accuracy in Accuracies)
        {
            for (int shape = 0; shape < Shapes.Length; shape++)
            {
                // Finer blocks take longer, so a shape that is already no faster than a run that suffices cannot win.
                if (Sufficient() is not { } best || lastSeconds[shape] < best.Total)
                {
                    lastSeconds[shape] = Try(Shapes[shape] with { Accuracy = accuracy });
                }
            }
        }

        // These runs are the longest, so only the fastest shape goes on.
        HmatSettings fastest = Shapes[Array.IndexOf(lastSeconds, lastSeconds.Min())];
        foreach ((double accuracy, bool isSingle) in LastRungs.TakeWhile(_ => Sufficient() is null))
        {
            Try(fastest with { Accuracy = accuracy, IsSingle = isSingle });
        }

        return results;

        Result? Sufficient() => Fastest(results, Math.Min(Enough, ours.Error));

        double Try(HmatSettings settings)
        {
            Result result = RunPeer(settings);
            PrintRow(result, ours);
            results.Add(result);
            return result.Total;
        }
    }

    private Result RunOurs(double accuracy)
    {
        Complex[] vector = OneVolt();
        Execution alone = Execution.Tuned(1);
        IFactorization? factors = null;
        double seconds = Seconds(() =>
            factors = LinearSolvers.Choose(matrix.Outline, new(Kind: MatrixSolver.Compressed, Accuracy: accuracy), alone).Factor(matrix, alone));
        using (factors)
        {
            double solve = Seconds(() => factors!.Solve(vector)), factor = factors!.FactorTime.TotalSeconds;
            return new($"ours, accuracy {accuracy:0e0}", new(seconds - factor, factor, solve, factors.Report!.Bytes), ErrorOf(vector));
        }
    }

    private Result RunPeer(HmatSettings settings)
    {
        Complex[] vector = OneVolt();
        HmatCost cost = Hmat.Solve(matrix, points, settings, vector);
        string precision = settings.IsSingle ? "single" : "double";
        return new($"hmat {settings.Accuracy:0e0}, {precision}, leaf {settings.LeafSize}, eta {settings.Eta}", cost, ErrorOf(vector));
    }

    private Complex[] OneVolt()
    {
        var vector = new Complex[matrix.Size];
        matrix.AddVoltage(port, 1, vector);
        return vector;
    }

    private Complex Impedance(Complex[] solution) => 1 / matrix.PortCurrent(port, solution);

    private double ErrorOf(Complex[] solution) => (Impedance(solution) - reference).Magnitude / reference.Magnitude;

    private sealed record Result(string Name, HmatCost Cost, double Error)
    {
        public double Total => Cost.Assembly + Cost.Factor + Cost.Solve;
    }
}
