using FastMom.Formulations;
using FastMom.LinearAlgebra;
using FastMom.Numerics;
using static FastMom.Bench.Timing;

namespace FastMom.Bench;

/// <summary>
/// Fills blocks of 256 by 256 from index lists of several kinds, and single rows and columns, on one thread. Every kind takes its rows
/// from the same half of the wires and its columns from the other half, and they take turns.
/// </summary>
internal static class ListRace
{
    private const int Side = 256;
    private const int Rounds = 41;

    public static void Run()
    {
        Console.WriteLine("method       range   lists                  ns/entry  time/contiguous  operations/contiguous");
        Race("NEC-2", "within", new() { InteractionRange = 100 });
        Race("NEC-2", "beyond", new() { InteractionRange = 0.1 });
        Race("Galerkin", "-", new() { Formulation = Formulation.Pocklington, OwnPortsOnly = true });
    }

    private static void Race(string name, string range, Method method)
    {
        // The wires are numbered at random, so that those of one region are scattered through the unknowns.
        var random = new Random(1);
        Antenna antenna = Scattered.Model(200);
        antenna = antenna with { Wires = [.. antenna.Wires.OrderBy(wire => (wire.Start.Y > 6.9, random.Next()))] };
        var frequency = Frequency.FromMegahertz(Scattered.Megahertz);
        IDiscretisation unknowns = Discretisation.Of(antenna, Mesh.Of(antenna), frequency, method, Execution.Tuned(1));
        IOperator matrix = unknowns.At(frequency, antenna, Execution.Tuned(1));
        int half = (unknowns.Size / 2) - Side;
        int[] lower = MatrixFiller.Indices(0, half), upper = MatrixFiller.Indices(unknowns.Size - half, half);
        int[] Region(int[] among) => [.. among.OrderBy(unknown => unknowns.BoxOf(unknown).Low.Y).Take(Side).OrderBy(_ => random.Next())];
        int[] Drawn(int[] among) => [.. among.OrderBy(_ => random.Next()).Take(Side)];

        (string Name, int[][] Rows, int[][] Columns)[] kinds =
        [
            ("contiguous", [lower[..Side]], [upper[..Side]]),
            ("a region, shuffled", [Region(lower)], [Region(upper)]),
            ("drawn rows", [Drawn(lower)], [upper[..Side]]),
            ("drawn rows and columns", [Drawn(lower)], [Drawn(upper)]),
            ("one row", [.. Drawn(lower).Chunk(1)], [Region(upper)]),
            ("one column", [Region(lower)], [.. Drawn(upper).Chunk(1)]),
        ];
        using IFiller filler = matrix.NewFiller(Lanes.Widest), counter = matrix.NewFiller(LaneKind.Counting);
        using var block = new ComplexMatrix<double>(Side, Side);
        double[][] seconds =
            [.. Enumerable.Range(0, Rounds).Select(_ => kinds.Select(kind => Seconds(() => Fill(filler, kind.Rows, kind.Columns))).ToArray())];
        double[] operations =
            [.. kinds.Select(kind => CountingLane.Measure(() => Fill(counter, kind.Rows, kind.Columns)).AdditionsAndMultiplications)];
        for (int kind = 0; kind < kinds.Length; kind++)
        {
            double each = 1e9 * Median(seconds.Select(round => round[kind])) / (Side * Side);
            double ratio = Median(seconds.Select(round => round[kind] / round[0]));
            Console.WriteLine(FormattableString.Invariant(
                $"{name,-12} {range,-7} {kinds[kind].Name,-22} {each,8:F1} {ratio,16:F2} {operations[kind] / operations[0],22:F2}"));
        }

        void Fill(IFiller with, int[][] rowLists, int[][] columnLists)
        {
            foreach (int[] rows in rowLists)
            {
                foreach (int[] columns in columnLists)
                {
                    with.Fill(rows, columns, block.Entries.Slice(0, 0, rows.Length, columns.Length));
                }
            }
        }
    }
}
