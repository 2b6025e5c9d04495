using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FastMom.Formulations.Refined;
using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom.Formulations.Galerkin;

/// <summary>One unknown for each basis function.</summary>
internal sealed class GalerkinDiscretisation(Mesh segments, RefinedMesh mesh) : RefinedDiscretisation(segments, mesh)
{
    public override IWireOperator At(Frequency frequency, Antenna antenna, Execution execution) =>
        new GalerkinOperator(this, frequency, antenna, execution);
}

/// <summary>
/// Pocklington's equation in mixed-potential form, tested with its own basis functions:
/// Zₘₙ = (jη/4π) ∫∫ [k·(t·t′) fₘ fₙ − fₘ′ fₙ′/k]·g ds ds′, with g the ring kernel. The matrix is complex symmetric.
/// Where wires are buried, the ground's potentials take the place of g.
/// </summary>
internal sealed unsafe class GalerkinOperator : RefinedOperator, IWireOperator, ICompressibleOperator
{
    private readonly Frequency frequency;
    private readonly bool isBuried;
    private readonly Lazy<SymmetryGroup?> symmetry;
    private readonly List<FieldTest>?[] loadTests;

    public GalerkinOperator(RefinedDiscretisation unknowns, Frequency frequency, Antenna antenna, Execution execution)
        : base(unknowns, frequency, antenna, execution)
    {
        if (Ground.HasSoil)
        {
            BurialCheck.RequireStakes(antenna, unknowns.Segments);
        }

        this.frequency = frequency;
        isBuried = antenna.IsBuried;
        symmetry = new(() => RefinedSymmetry.GroupFor(unknowns, antenna.Ground, Loads, Ground.Wavenumber));
        loadTests = TestLoads();
    }

    public override bool IsSymmetric => true;

    public MatrixOutline Outline => new(Size) { FindSymmetry = () => symmetry.Value, Compressible = this };

    public Layout FindLayout()
    {
        double[] scales = new double[Size];
        for (int function = 0; function < Size; function++)
        {
            double square = 0;
            foreach (BasisPart part in Basis.PartsOf(function))
            {
                square += Mesh.Elements[part.Element].Length * Shape.All[part.Shape].MeanSquare;
            }

            scales[function] = WireLayout.ScaleOf(square * Ground.Wavenumber);
        }

        return new(WireLayout.ExtentsOf(Unknowns, Ground.Wavenumber), scales, scales)
        {
            IsSymmetric = true,
            EntrySeconds = 60e-9 * WireLayout.WorkOver(Ground),
        };
    }

    public double? ReckonedPower(Ground lossless, Complex[]? solution, MeshCurrent current)
    {
        if (solution is null)
        {
            return null;
        }

        IOperator bare = Unknowns.At(frequency, new() { Ground = lossless }, Execution);
        return SymmetricForm.GroupOf(Outline) is { } group ? SymmetricForm.RealPart(bare, group, solution, Execution) / 2
            : Size < BilinearForm.Smallest ? MatrixFiller.RealQuadraticForm(bare, solution, Execution) / 2
            : BilinearForm.RealPart(bare, FindLayout(), solution, solution, Execution) / 2;
    }

    protected override void Fill<T>(IndexList rows, IndexList columns, MatrixBlock<double> block, Scratch scratch)
    {
        // The matrix is symmetric, so the lanes may run along the longer side.
        bool isWide = rows.Count < columns.Count;
        bool onDiagonal = rows.Members.SequenceEqual(columns.Members);
        (IndexList driven, IndexList observing) = isWide ? (rows, columns) : (columns, rows);
        int[] sources = Basis.ElementsUnder(driven.Members);
        foreach (int[] observers in BySide(Basis.ElementsUnder(observing.Members)))
        {
            var reactions = new GalerkinBlock<T>(Mesh, Basis, Ground, isBuried, observing, observers, scratch);
            foreach (int element in sources)
            {
                Execution.Cancellation.ThrowIfCancellationRequested();
                reactions.Compute(element, onDiagonal);
                foreach (BasisPart part in Basis.PartsOn(element))
                {
                    if (driven.PlaceOf(part.Function) is >= 0 and int place)
                    {
                        reactions.AddTo(isWide ? block.At(place, 0) : block.At(0, place), isWide ? 2 * block.Stride : 1, block.Stride, part);
                    }
                }
            }
        }

        if (onDiagonal)
        {
            AddTranspose(block);
        }

        for (int column = 0; column < block.Columns; column++)
        {
            foreach (FieldTest test in CollectionsMarshal.AsSpan(loadTests[columns.Members[column]]))
            {
                if (rows.PlaceOf(test.Index) is >= 0 and int row)
                {
                    block[row, column] += test.Value;
                }
            }
        }
    }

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

    private IEnumerable<int[]> BySide(int[] elements) =>
        isBuried ? elements.GroupBy(element => Ground.Buries(Mesh.Elements[element].Centre.Z)).Select(side => side.ToArray()) : [elements];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddTranspose(MatrixBlock<double> block)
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
}
