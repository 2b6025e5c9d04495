using System.Diagnostics;
using System.Globalization;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using FastMom.Formulations.Nec2;
using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom.Bench;

/// <summary>
/// NEC-2's fill on one thread, set-up included, for tilted wires of unequal length. Five wires lie mostly within the interaction
/// range, and a hundred mostly beyond it. Two columns give the time for one entry: ours, and what nec2c reports for the same deck.
/// </summary>
[Config(typeof(Columns))]
public class Nec2Fill : IDisposable
{
    private Antenna antenna = null!;
    private Nec2Discretisation unknowns = null!;
    private ComplexMatrix<double> matrix = null!;

    [Params(5, 100)]
    public int Wires { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        antenna = Scattered.Model(Wires);
        unknowns = new(Mesh.Of(antenna), Method.Default);
        matrix = new(unknowns.Size, unknowns.Size);
    }

    [GlobalCleanup]
    public void Dispose()
    {
        matrix?.Dispose();
        GC.SuppressFinalize(this);
    }

    [Benchmark(Baseline = true)]
    public void Scalar() => Fill(Execution.Baseline);

    [Benchmark]
    public void Simd() => Fill(Execution.Tuned(1));

    /// <summary>The seconds of one fill by nec2c's own clock, or NaN where it is not installed.</summary>
    private static double PeerSeconds(int wires)
    {
        // Its clock is coarse, so a small model is filled at many frequencies.
        int repeats = Math.Max(1, 10_000 / (wires * wires));
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        try
        {
            File.WriteAllLines(Path.Combine(folder.FullName, "fill.nec"), Scattered.Cards(wires, repeats, 0.001));
            using Process peer = Process.Start(
                new ProcessStartInfo("nec2c", "-i fill.nec -o fill.out") { WorkingDirectory = folder.FullName })!;
            peer.WaitForExit();
            return File.ReadLines(Path.Combine(folder.FullName, "fill.out"))
                .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
                .Where(words => words is ["FILL:", _, "msec", ..])
                .Average(words => double.Parse(words[1], CultureInfo.InvariantCulture) / 1000);
        }
        catch (System.ComponentModel.Win32Exception)
        {
            return double.NaN;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private void Fill(Execution execution) => MatrixFiller.Fill(
        unknowns.At(Frequency.FromMegahertz(Scattered.Megahertz), antenna, execution), matrix.Entries, execution);

    private sealed class Columns : ManualConfig
    {
        public Columns()
        {
            var peer = new Dictionary<int, double>();
            AddColumn(
                new PerEntry("ns/entry", (report, _) => report?.ResultStatistics?.Mean ?? double.NaN),
                new PerEntry("nec2c ns/entry",
                    (_, wires) => 1e9 * (peer.TryGetValue(wires, out double known) ? known : peer[wires] = PeerSeconds(wires))));
        }
    }

    private sealed class PerEntry(string name, Func<BenchmarkReport?, int, double> nanoseconds) : IColumn
    {
        public string Id => name;

        public string ColumnName => name;

        public bool AlwaysShow => true;

        public ColumnCategory Category => ColumnCategory.Custom;

        public int PriorityInCategory => 0;

        public bool IsNumeric => true;

        public UnitType UnitType => UnitType.Dimensionless;

        public string Legend => "Nanoseconds for one entry of the matrix";

        public string GetValue(Summary summary, BenchmarkCase benchmarkCase)
        {
            int wires = (int)benchmarkCase.Parameters[nameof(Wires)];
            return (nanoseconds(summary[benchmarkCase], wires) / Math.Pow(wires * Scattered.SegmentsPerWire, 2)).ToString(
                "F2", CultureInfo.InvariantCulture);
        }

        public string GetValue(Summary summary, BenchmarkCase benchmarkCase, SummaryStyle style) => GetValue(summary, benchmarkCase);

        public bool IsAvailable(Summary summary) => true;

        public bool IsDefault(Summary summary, BenchmarkCase benchmarkCase) => false;
    }
}
