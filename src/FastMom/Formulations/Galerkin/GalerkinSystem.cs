using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FastMom.Formulations.Earth;
using FastMom.Formulations.Refined;
using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom.Formulations.Galerkin;

/// <summary>
/// Pocklington's equation in mixed-potential form, tested with its own basis functions:
/// Zₘₙ = (jη/4π) ∫∫ [k·(t·t′) fₘ fₙ − fₘ′ fₙ′/k]·g ds ds′, with g the ring kernel. The matrix is complex symmetric.
/// </summary>
internal sealed class GalerkinSystem : RefinedSystem, IRealGroundSystem
{
    private readonly Execution execution;
    private readonly GroundModel ground;
    private readonly List<FieldTest>?[] loadTests;

    public GalerkinSystem(Antenna antenna, Mesh mesh, Frequency frequency, Method method, SegmentLoad[] loads, Execution execution)
        : base(antenna, mesh, frequency, method, loads, execution)
    {
        ground = GroundModel.ForCurrents(antenna.Ground, Wavenumber, execution.Lanes);
        foreach (StraightRun run in ground.HasSoil ? Mesh.Runs : [])
        {
            if (Mesh.Model.IsGrounded(run.EndAt(-1)) || Mesh.Model.IsGrounded(run.EndAt(1)) || Math.Min(run.Start.Z, run.End.Z) <= 0)
            {
                throw new InputException(
                    "this wire touches real ground, and the resistance of that contact depends on an earth stake that the model lacks, "
                    + "so no limit exists; raise the wire, use a perfect ground (GN 1 or GN 3), or NEC-2's method",
                    run.Line);
            }
        }

        loadTests = TestLoads();
        this.execution = execution;
    }

    public override int Size => Basis.Count;

    public override bool IsSymmetric => true;

    public override void Fill<T>(MatrixBlock<double> block, int firstRow, int firstColumn)
    {
        FillWires<T>(block, firstRow, firstColumn, ground);
        for (int column = 0; column < block.Columns; column++)
        {
            foreach (FieldTest test in CollectionsMarshal.AsSpan(loadTests[firstColumn + column]))
            {
                if ((uint)(test.Index - firstRow) < (uint)block.Rows)
                {
                    block[test.Index - firstRow, column] += test.Value;
                }
            }
        }
    }

    public double ReckonedPower(Ground lossless, Complex[] solution, MeshCurrent current) =>
        MatrixFiller.RealQuadraticForm(new BareWires(this, GroundModel.ForCurrents(lossless, Wavenumber, execution.Lanes)), solution, execution) / 2;

    protected override void Test(int element, double from, double to, Func<double, Complex> field, List<FieldTest> tests)
    {
        Complex[] values = [.. Points(from, to).Select(point => field(point.Distance))];
        foreach (BasisPart part in Basis.PartsOn(element))
        {
            tests.Add(new(part.Function, Integrate(part, from, to, values)));
        }
    }

    protected override void AddTests(List<FieldTest> tests, Span<Complex> rightHandSide)
    {
        foreach (FieldTest test in tests)
        {
            rightHandSide[test.Index] += test.Value;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void AddTranspose(MatrixBlock<double> block)
    {
        for (int column = 0; column < block.Columns; column++)
        {
            for (int row = 0; row <= column; row++)
            {
                double* upper = block.At(row, column), lower = block.At(column, row);
                upper[0] = lower[0] += upper[0];
                upper[block.Stride] = lower[block.Stride] += upper[block.Stride];
            }
        }
    }

    private void FillWires<T>(MatrixBlock<double> block, int firstRow, int firstColumn, GroundModel beneath)
        where T : unmanaged, ILane<T>
    {
        block.Clear();
        bool onDiagonal = firstRow == firstColumn && block.Rows == block.Columns;
        using var fill = new GalerkinBlock<T>(Mesh, Basis, Wavenumber, firstRow, block.Rows);
        foreach (int element in Basis.ElementsUnder(firstColumn, block.Columns))
        {
            Cancellation.ThrowIfCancellationRequested();
            fill.Compute(element, beneath, onDiagonal);
            foreach (BasisPart part in Basis.PartsOn(element))
            {
                if ((uint)(part.Function - firstColumn) < (uint)block.Columns)
                {
                    fill.AddTo(block, part.Function - firstColumn, part);
                }
            }
        }

        if (onDiagonal)
        {
            AddTranspose(block);
        }
    }

    /// <summary>The matrix without its loads, over some ground.</summary>
    private sealed class BareWires(GalerkinSystem system, GroundModel beneath) : IMatrixFill
    {
        public int Size => system.Size;

        public bool IsSymmetric => true;

        public void Fill<T>(MatrixBlock<double> block, int firstRow, int firstColumn)
            where T : unmanaged, ILane<T> => system.FillWires<T>(block, firstRow, firstColumn, beneath);
    }
}
