using System.Diagnostics;
using FastMom.Formulations.Earth;
using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom.Formulations.Refined;

/// <summary>
/// What the converging formulations share: the current as basis functions on a refined mesh, and ports and loads as fields along
/// it. A voltage V across a segment is the field V/w over its width w, and its current is the mean over that width.
/// </summary>
internal abstract class RefinedOperator : IWireOperator
{
    /// <summary>A three-term piece of the reported current spans at most this phase.</summary>
    private const double LongestPiecePhase = 0.4;

    /// <summary>
    /// A lumped load adds to every entry between the functions on its gap. One of more ohms would round the antenna's own share
    /// away, and one of this many is open to about 10⁻⁹.
    /// </summary>
    private const double OpenGap = 1e12;

    private readonly SegmentLoad[] loads;

    protected RefinedOperator(RefinedDiscretisation unknowns, Frequency frequency, Antenna antenna, Execution execution)
    {
        Unknowns = unknowns;
        Execution = execution;
        Ground = GroundModel.ForCurrents(antenna.Ground, 2 * Math.PI / frequency.Wavelength, execution.Lanes);
        loads = Array.ConvertAll(SegmentLoads.Of(antenna, unknowns.Segments, frequency.Angular), load => load.OpenAbove(OpenGap));
        Rule = GaussLegendre.Of(Mesh.Quadrature.GaussOrder + 2);
    }

    public int Size => Unknowns.Size;

    public abstract bool IsSymmetric { get; }

    public GroundModel Ground { get; }

    protected RefinedDiscretisation Unknowns { get; }

    protected RefinedMesh Mesh => Unknowns.Mesh;

    protected CurrentBasis Basis => Unknowns.Basis;

    protected Execution Execution { get; }

    /// <summary>The load of each segment of the model.</summary>
    protected SegmentLoad[] Loads => loads;

    /// <summary>The rule for fields and currents along a part of one element.</summary>
    protected GaussLegendre Rule { get; }

    public IFiller NewFiller<T>()
        where T : unmanaged, ILane<T> => new Filler<T>(this);

    public void AddVoltage(int segment, Complex voltage, Span<Complex> rightHandSide) =>
        AddTests(TestGap(segment, voltage), rightHandSide);

    public void AddField(Func<Point3, FieldVector> incident, Span<Complex> rightHandSide)
    {
        var tests = new List<FieldTest>();
        for (int index = 0; index < Mesh.Elements.Length; index++)
        {
            Element element = Mesh.Elements[index];
            StraightRun run = Mesh.Runs[element.Run];
            Test(index, element.From, element.To, distance => incident(run.At(distance)).Dot(run.Direction), tests);
        }

        AddTests(tests, rightHandSide);
    }

    public Complex PortCurrent(int segment, ReadOnlySpan<Complex> solution)
    {
        Complex current = 0;
        foreach ((int function, double mean) in MeansOver(segment))
        {
            current += solution[function] * mean;
        }

        return current;
    }

    public double LoadLoss(ReadOnlySpan<Complex> solution, MeshCurrent current)
    {
        double loss = 0;
        for (int segment = 0; segment < loads.Length; segment++)
        {
            if (loads[segment].Lumped.Real != 0)
            {
                loss += loads[segment].Lumped.Real * Math.Pow(PortCurrent(segment, solution).Magnitude, 2) / 2;
            }

            foreach ((int element, double from, double to) in loads[segment].Distributed.Real == 0 ? [] : Mesh.PartsOf(segment))
            {
                foreach ((double distance, double weight) in Points(from, to))
                {
                    double amperes = Basis.CurrentAt(element, Mesh.Elements[element].Coordinate(distance), solution).Magnitude;
                    loss += loads[segment].Distributed.Real * weight * amperes * amperes / 2;
                }
            }
        }

        return loss;
    }

    /// <summary>Three-term pieces that meet the polynomials at their ends and centres, so that the current stays continuous.</summary>
    public MeshCurrent Current(ReadOnlySpan<Complex> solution)
    {
        ImmutableArray<Segment>.Builder pieces = ImmutableArray.CreateBuilder<Segment>();
        ImmutableArray<CurrentShape>.Builder shapes = ImmutableArray.CreateBuilder<CurrentShape>();
        double k = Ground.Wavenumber;
        for (int index = 0; index < Mesh.Model.Segments.Length; index++)
        {
            Segment segment = Mesh.Model.Segments[index];
            (double first, double last) = Mesh.Runs[Mesh.RunOf(index)].SpanOf(index);
            foreach ((int part, double from, double to) in Mesh.PartsOfSide(index))
            {
                Element element = Mesh.Elements[part];
                double share = (to - from) / element.Length;
                double phase = k * (to - from) * Ground.MediumOf(Ground.Buries(element.Centre.Z)).Index.Magnitude;
                int count = (int)Math.Ceiling(Math.Max(phase / LongestPiecePhase, share * Math.Max(1, element.Degree - 1)));

                // A node that misses the segment's end only by rounding leaves a sliver without a direction.
                for (int i = 0; i < count && to - from > 1e-9 * Math.Min(element.Length, last - first); i++)
                {
                    (double start, double end) = (double.Lerp(from, to, (double)i / count), double.Lerp(from, to, (i + 1.0) / count));
                    var piece = new Segment(Position(start), Position(end), segment.Radius, segment.Wire);
                    Complex before = Basis.CurrentAt(part, element.Coordinate(start), solution);
                    Complex middle = Basis.CurrentAt(part, element.Coordinate((start + end) / 2), solution);
                    Complex after = Basis.CurrentAt(part, element.Coordinate(end), solution);
                    pieces.Add(piece);
                    shapes.Add(CurrentShape.Through(before, middle, after, piece.Length, k));
                }
            }

            Point3 Position(double distance) =>
                distance == last ? segment.End : segment.Start + ((segment.End - segment.Start) * ((distance - first) / (last - first)));
        }

        return new(pieces.ToImmutable(), shapes.ToImmutable(), k);
    }

    /// <summary>Adds some rows by some columns to a block of zeros.</summary>
    protected abstract void Fill<T>(IndexList rows, IndexList columns, MatrixBlock<double> block, Scratch scratch)
        where T : unmanaged, ILane<T>;

    /// <summary>
    /// Appends what the equations take from a tangential field on a part of an element, given by distance along the run.
    /// </summary>
    protected abstract void Test(int element, double from, double to, Func<double, Complex> field, List<FieldTest> tests);

    protected abstract void AddTests(List<FieldTest> tests, Span<Complex> rightHandSide);

    protected IEnumerable<(double Distance, double Weight)> Points(double from, double to)
    {
        for (int i = 0; i < Rule.Order; i++)
        {
            yield return (((from + to) / 2) + (Rule.Nodes[i] * (to - from) / 2), Rule.Weights[i] * (to - from) / 2);
        }
    }

    /// <summary>For each basis function, the tests of the field that its current drops in the loads; null where there is none.</summary>
    protected List<FieldTest>?[] TestLoads()
    {
        var tests = new List<FieldTest>?[Basis.Count];
        for (int segment = 0; segment < loads.Length; segment++)
        {
            (Complex lumped, Complex distributed) = loads[segment];
            if (lumped != 0)
            {
                List<FieldTest> gap = TestGap(segment, lumped);
                foreach ((int function, double mean) in MeansOver(segment))
                {
                    (tests[function] ??= []).AddRange(gap.Select(test => test with { Value = test.Value * mean }));
                }
            }

            foreach ((int index, double from, double to) in distributed == 0 ? [] : Mesh.PartsOf(segment))
            {
                Element element = Mesh.Elements[index];
                foreach (BasisPart part in Basis.PartsOn(index))
                {
                    Shape shape = Shape.All[part.Shape];
                    Test(index, from, to, s => distributed * (part.Sign * shape.At(element.Coordinate(s))), tests[part.Function] ??= []);
                }
            }
        }

        return tests;
    }

    /// <summary>The integral of a shape over a part of its element, weighted by values at the points of <see cref="Rule"/>.</summary>
    protected Complex Integrate(in BasisPart part, double from, double to, ReadOnlySpan<Complex> values)
    {
        Complex sum = 0;
        for (int i = 0; i < Rule.Order; i++)
        {
            double x = Mesh.Elements[part.Element].Coordinate(((from + to) / 2) + (Rule.Nodes[i] * (to - from) / 2));
            sum += (values.IsEmpty ? 1 : values[i]) * (Rule.Weights[i] * Shape.All[part.Shape].At(x));
        }

        return sum * (part.Sign * (to - from) / 2);
    }

    private List<FieldTest> TestGap(int segment, Complex voltage)
    {
        var tests = new List<FieldTest>();
        Complex field = voltage / Mesh.WidthOf(segment);
        foreach ((int element, double from, double to) in Mesh.PartsOf(segment))
        {
            Test(element, from, to, _ => field, tests);
        }

        return tests;
    }

    private List<(int Function, double Mean)> MeansOver(int segment)
    {
        var means = new List<(int, double)>();
        double width = Mesh.WidthOf(segment);
        foreach ((int element, double from, double to) in Mesh.PartsOf(segment))
        {
            foreach (BasisPart part in Basis.PartsOn(element))
            {
                means.Add((part.Function, Integrate(part, from, to, []).Real / width));
            }
        }

        return means;
    }

    private sealed class Filler<T>(RefinedOperator matrix) : IFiller
        where T : unmanaged, ILane<T>
    {
        private readonly IndexList rowList = new(matrix.Size);
        private readonly IndexList columnList = new(matrix.Size);
        private readonly Scratch scratch = new(workspace: null);

        public void Fill(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, MatrixBlock<double> block)
        {
            Debug.Assert(block.Rows == rows.Length && block.Columns == columns.Length, "The kernels write the block unchecked.");
            rowList.Set(rows);
            columnList.Set(columns);
            scratch.Reset();
            block.Clear();
            matrix.Fill<T>(rowList, columnList, block, scratch);
        }

        public void Dispose()
        {
            rowList.Dispose();
            columnList.Dispose();
            scratch.Dispose();
        }
    }
}

/// <summary>The integral of a field with one of a formulation's weighting functions. Tests of the same index add.</summary>
internal readonly record struct FieldTest(int Index, Complex Value);
