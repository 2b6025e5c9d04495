using FastMom.Formulations;
using FastMom.Formulations.Nec2;
using FastMom.LinearAlgebra;
using FastMom.Numerics;
using static FastMom.Tests.Nec2.Nec2Models;

namespace FastMom.Tests.Nec2;

[Trait("Kernel", "true")]
public class Nec2FillTests
{
    [Theory]
    [InlineData(GroundKind.FreeSpace, false)]
    [InlineData(GroundKind.FreeSpace, true)]
    [InlineData(GroundKind.Perfect, true)]
    [InlineData(GroundKind.ReflectionCoefficients, false)]
    [InlineData(GroundKind.Sommerfeld, false)]
    public void EveryLaneTypeAndBlockMatchesScalarCode(GroundKind kind, bool extended)
    {
        Antenna antenna =
            Mixed with { Wires = Mixed.Wires.Add(new(new(-1, 0.3, 0.2), new(2, 0.5, 0.1), 0.001, 111)), Ground = GroundOf(kind) };
        antenna = antenna with { Loads = [new ImpedanceLoad(3, 9, new(2, 4)), new ConductorLoad(5, 60, 1e5)] };
        IWireOperator system = Operators.Of(antenna, OneMetre, new() { ExtendedKernel = extended });
        int size = system.Size;
        using var scalar = new ComplexMatrix<double>(size, size);
        Operators.FillBlock(system, scalar.Entries, 0, 0, LaneKind.Scalar);
        foreach (LaneKind lanes in Enum.GetValues<LaneKind>())
        {
            using var whole = new ComplexMatrix<double>(size, size);
            Operators.FillBlock(system, whole.Entries, 0, 0, lanes);
            ForEach(size, size, (row, column) => Assert.True(
                (whole.Entries[row, column] - scalar.Entries[row, column]).Magnitude < 1e-10 * scalar.Entries[row, row].Magnitude,
                $"{lanes} ({row}, {column}): {whole.Entries[row, column]}, scalar {scalar.Entries[row, column]}"));
            Operators.AssertAnyListsMatch(system, whole.Entries, lanes, tolerance: 0);
        }
    }

    [Fact]
    public void AnyNumberOfThreadsGivesTheSameBits()
    {
        Antenna antenna = Mixed with
        {
            Wires = Mixed.Wires.Add(new(new(-3, 0.3, 0.2), new(5, 0.5, 0.1), 0.001, 260)),
            Ground = GroundOf(GroundKind.Sommerfeld),
        };
        Point3[] points = [.. Enumerable.Range(0, 150).Select(i => new Point3(0.02 * i, 0.2, 0.15))];
        Solution one = Solver.Solve(antenna, OneMetre, options: new() { Threads = 1 });
        Solution many = Solver.Solve(antenna with { Ground = GroundOf(GroundKind.Sommerfeld) }, OneMetre, options: new() { Threads = 7 });
        Assert.Equal(one.Current.Shapes.ToArray(), many.Current.Shapes.ToArray());
        Assert.Equal(one.NearField(points).ToArray(), many.NearField(points).ToArray());
    }

    [Fact]
    public void ThePotentialMeetsItsErrorBound()
    {
        var random = new Random(11);
        GaussLegendre gauss = GaussLegendre.Of(24);
        for (int trial = 0; trial < 2000; trial++)
        {
            double half = Between(1e-6, 2), rho = half * Between(1e-5, 30), z = half * Between(0.01, 50) * (random.Next(3) - 1);

            // With t = z + ρ sinh s the integrand is e^{−jρ cosh s}, which has no peak.
            (double from, double to) = (Math.Asinh((-half - z) / rho), Math.Asinh((half - z) / rho));
            Complex exact = 0;
            for (int node = 0; node < 32 * gauss.Order; node++)
            {
                double s = from + ((to - from) / 32 * ((node / gauss.Order) + ((1 + gauss.Nodes[node % gauss.Order]) / 2)));
                exact += Complex.FromPolarCoordinates(gauss.Weights[node % gauss.Order] * (to - from) / 64, -rho * Math.Cosh(s));
            }

            int panels = Potential<ScalarLane>.PanelsOf(half);
            Close(exact, Potential<ScalarLane>.Of(half, panels, z, rho * rho, At(z + half), At(z), At(z - half)).Sum(), 1e-6);
            Wave<ScalarLane> At(double axial) => Potential<ScalarLane>.WaveAt(axial, rho * rho);
        }

        double Between(double low, double high) => low * Math.Pow(high / low, random.NextDouble());
    }

    [Fact]
    public void CurrentIsConservedAtEveryNode()
    {
        Solution solution = Solver.Solve(Mixed, OneMetre);
        (Mesh mesh, MeshCurrent current) = (solution.Mesh, solution.Current);
        SegmentEnd[][] junctions =
            [.. Enumerable.Range(0, mesh.NodeCount).Select(node => mesh.EndsAt(node).ToArray()).Where(ends => ends.Length > 1)];
        Assert.Contains(junctions, ends => ends.Length == 3);
        foreach (SegmentEnd[] ends in junctions)
        {
            Complex[] inward =
            [
                .. ends.Select(end => end.Side * current.Shapes[end.Segment].At(
                    end.Side * mesh.Segments[end.Segment].Length / 2, current.Wavenumber)),
            ];
            Close(-inward[0], inward.Skip(1).Aggregate(Complex.Add), 1e-12);
        }
    }

    private static void ForEach(int rows, int columns, Action<int, int> check)
    {
        for (int entry = 0; entry < rows * columns; entry++)
        {
            check(entry % rows, entry / rows);
        }
    }
}
