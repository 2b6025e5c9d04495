using BenchmarkDotNet.Attributes;
using FastMom.Formulations;
using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom.Bench;

/// <summary>
/// The Galerkin fill on one thread at the default refinement, for bent dipoles that are tilted at random. With four of them most
/// of the work is on pairs of elements that lie close together, and with forty on distant ones.
/// </summary>
public class GalerkinFill : IDisposable
{
    private IOperator system = null!;
    private ComplexMatrix<double> matrix = null!;

    [Params(4, 40)]
    public int Dipoles { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var random = new Random(Dipoles);
        Point3 Arm(int side) => new((random.NextDouble() - 0.5) / 5, side * 0.22, (random.NextDouble() - 0.5) / 5);
        var antenna = new Antenna
        {
            Wires =
            [
                .. Enumerable.Range(0, Dipoles).Select(n => new Point3(0.3 * (n % 10), 0.7 * (n / 10), 0))
                    .SelectMany(apex => new Wire[] { new(apex + Arm(-1), apex, 0.001, 5), new(apex, apex + Arm(1), 0.001, 5) }),
            ],
            Sources = [new VoltageSource(5, 1)],
        };
        var frequency = Frequency.FromMegahertz(300);
        var method = new Method { Formulation = Formulation.Pocklington };
        system = Discretisation.Of(antenna, Mesh.Of(antenna), frequency, method, Execution.Baseline).At(frequency, antenna, Execution.Baseline);
        matrix = new(system.Size, system.Size);
    }

    [GlobalCleanup]
    public void Dispose()
    {
        matrix.Dispose();
        GC.SuppressFinalize(this);
    }

    [Benchmark(Baseline = true)]
    public void Scalar() => MatrixFiller.Fill(system, matrix.Entries, Execution.Baseline);

    [Benchmark]
    public void Simd() => MatrixFiller.Fill(system, matrix.Entries, Execution.Tuned(1));
}
