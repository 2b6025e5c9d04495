using FastMom.Formulations;
using FastMom.Numerics;

namespace FastMom;

/// <summary>
/// A solution as bytes, for a checkpoint or another rank. It holds physical currents and not the unknowns of a basis, so its
/// meaning does not depend on the version that wrote it. docs/cluster.md gives the layout, which may not change within a version.
/// </summary>
internal static class SolutionRecord
{
    public static byte[] Write(int job, Solution solution)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(job);
        Numbers(solution.Current.Wavenumber, solution.Condition, solution.Power.Input, solution.Power.StructureLoss, solution.Power.NetworkLoss);
        writer.Write(solution.Cost.Unknowns);
        Numbers(solution.Cost.FillTime.TotalSeconds, solution.Cost.SolveTime.TotalSeconds);
        Operations(solution.Cost.FillOperations);
        Operations(solution.Cost.SolveOperations);
        List(solution.Sources, Port);
        List(solution.NetworkPorts, Port);
        List(solution.Current.Shapes, shape => Phasors(shape.Value, shape.Slope, shape.Curvature));

        // Pieces that are the model's own segments are left out.
        bool refined = solution.Method.Formulation != Formulation.Nec2;
        int wire = 0;
        List(refined ? solution.Current.Pieces : [], piece =>
        {
            while (!ReferenceEquals(solution.Mesh.Segments[wire].Wire, piece.Wire))
            {
                wire++;
            }

            writer.Write(wire);
            Numbers(piece.Start.X, piece.Start.Y, piece.Start.Z, piece.End.X, piece.End.Y, piece.End.Z, piece.Radius);
        });
        List(solution.PortSets, ports => Array.ForEach([.. ports.Admittance().Cast<Complex>()], entry => Phasors(entry)));
        List(solution.Warnings, warning =>
        {
            writer.Write(warning.Code);
            writer.Write(warning.Message);
            writer.Write(warning.Line);
        });

        // Format 2 adds the rest.
        Numbers(solution.Power.Balance ?? double.NaN);
        writer.Write(solution.Method.Refinement ?? -1);
        writer.Write((int?)solution.Convergence ?? -1);
        List(solution.Sources, source => Numbers(source.ErrorEstimate ?? double.NaN));
        if (solution.Cost.Solver is { } solver)
        {
            writer.Write(solver.Name);
            Numbers(solver.Bytes, solver.Residual ?? double.NaN, solver.ErrorEstimate ?? double.NaN);
        }

        return bytes.ToArray();

        void Numbers(params ReadOnlySpan<double> values)
        {
            foreach (double value in values)
            {
                writer.Write(value);
            }
        }

        void Phasors(params ReadOnlySpan<Complex> values) => Numbers(System.Runtime.InteropServices.MemoryMarshal.Cast<Complex, double>(values));

        void Port(PortResult port)
        {
            writer.Write(port.Segment);
            Phasors(port.Voltage, port.Current);
        }

        void Operations(OperationCounts? counted) => List<OperationCounts>(counted is null ? [] : [counted.Value], counts =>
            Numbers(counts.Additions, counts.Multiplications, counts.Divisions, counts.Roots, counts.Sines, counts.Logarithms));

        void List<TItem>(ImmutableArray<TItem> items, Action<TItem> write)
        {
            writer.Write(items.Length);
            foreach (TItem item in items)
            {
                write(item);
            }
        }
    }

    public static int JobOf(byte[] record) => System.Buffers.Binary.BinaryPrimitives.ReadInt32LittleEndian(record);

    /// <summary>The error estimate that ends a record of the compressed solver, after its name with a length of 10; or null.</summary>
    public static double? ErrorEstimateOf(byte[] record) => record.AsSpan(..^(3 * sizeof(double))).EndsWith("\u000Acompressed"u8)
        ? System.Buffers.Binary.BinaryPrimitives.ReadDoubleLittleEndian(record.AsSpan(^sizeof(double)))
        : null;

    public static Solution Read(byte[] record, SolveJob job, Mesh mesh, Execution execution)
    {
        using var reader = new BinaryReader(new MemoryStream(record, sizeof(int), record.Length - sizeof(int)));
        (double wavenumber, double condition, var power) = (Number(), Number(), new PowerBudget(Number(), Number(), Number()));
        var cost = new SolveCost(reader.ReadInt32(), Time(), Time(), Operations(), Operations());
        (ImmutableArray<PortResult> sources, ImmutableArray<PortResult> networkPorts) = (List(_ => Port()), List(_ => Port()));
        ImmutableArray<CurrentShape> shapes = List(_ => new CurrentShape(Phasor(), Phasor(), Phasor()));
        ImmutableArray<Segment> pieces = List(_ =>
        {
            Wire wire = mesh.Segments[reader.ReadInt32()].Wire;
            return new Segment(new(Number(), Number(), Number()), new(Number(), Number(), Number()), Number(), wire);
        });
        var solution = new Solution(job, mesh, new(pieces.IsEmpty ? mesh.Segments : pieces, shapes, wavenumber), cost, execution)
        {
            Sources = sources,
            NetworkPorts = networkPorts,
            Power = power,
            Condition = condition,
            PortSets = List(set => Ports(job.PortSets[set].Segments)),
            Warnings = List(_ => new Warning(reader.ReadString(), reader.ReadString(), reader.ReadInt32())),
        };
        if (reader.BaseStream.Position == reader.BaseStream.Length)
        {
            return Balanced(solution);
        }

        solution.Power = power with { Balance = Known(), SoilLoss = PowerBalance.SoilLossOf(solution) };
        (int level, int status) = (reader.ReadInt32(), reader.ReadInt32());
        solution.Sources = List(index => sources[index] with { ErrorEstimate = Known() });
        if (status >= 0)
        {
            solution.Convergence = (ConvergenceStatus)status;
            solution.Method = job.Method with { Refinement = level, OwnPortsOnly = false };
        }

        if (reader.BaseStream.Position < reader.BaseStream.Length)
        {
            solution.Cost = cost with { Solver = new(reader.ReadString(), (long)Number()) { Residual = Known(), ErrorEstimate = Known() } };
        }

        return solution;

        double Number() => reader.ReadDouble();

        double? Known() => Number() is var value && double.IsNaN(value) ? null : value;

        // TimeSpan.FromSeconds would cut off the last tick where the product falls just short of it.
        TimeSpan Time() => new((long)Math.Round(Number() * TimeSpan.TicksPerSecond));

        Complex Phasor() => new(Number(), Number());

        PortResult Port()
        {
            int segment = reader.ReadInt32();
            return new(mesh.Segments[segment - 1].Wire.Tag, segment, Phasor(), Phasor());
        }

        PortMatrices Ports(ImmutableArray<int> segments) =>
            new(job.Frequency, segments, LinearAlgebra.SmallSystem.Build(segments.Length, segments.Length, (_, _) => Phasor()));

        OperationCounts? Operations() =>
            List(_ => new OperationCounts(Number(), Number(), Number(), Number(), Number(), Number())) is [var counts] ? counts : null;

        ImmutableArray<TItem> List<TItem>(Func<int, TItem> read) => [.. Enumerable.Range(0, reader.ReadInt32()).Select(read)];
    }

    /// <summary>Format 1 has no balance. Over soil the converging formulations would need their unknowns for it, and go without.</summary>
    private static Solution Balanced(Solution stored)
    {
        stored.Balance(lossless => Discretisation.Of(stored.Antenna, stored.Mesh, stored.Frequency, stored.Method, stored.Execution)
            .At(stored.Frequency, stored.Antenna, stored.Execution).ReckonedPower(lossless, solution: null, stored.Current));
        return stored;
    }
}
