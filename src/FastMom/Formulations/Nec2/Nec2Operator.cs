using System.Runtime.InteropServices;
using CommunityToolkit.HighPerformance.Buffers;
using FastMom.Formulations.Earth;
using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom.Formulations.Nec2;

/// <summary>
/// NEC-2's equations: Pocklington's, matched at the centre of each segment, in the three-term basis. Row i is the voltage
/// across segment i, so entries are in ohms.
/// </summary>
internal sealed class Nec2Operator : IWireOperator, ICompressibleOperator
{
    /// <summary>
    /// Segments that lie in one place have equal rows, and nothing fixes the current that circulates between them. It makes no
    /// field, so a reactance of this share of the diagonal entry, which is about η/h, settles it and changes nothing else.
    /// </summary>
    private const double TwinShare = 1e-9;

    private readonly Nec2Discretisation unknowns;
    private readonly Ground earth;
    private readonly Execution execution;
    private readonly Nec2Matrix matrix;

    public Nec2Operator(Nec2Discretisation unknowns, Frequency frequency, Antenna antenna, Execution execution)
    {
        this.unknowns = unknowns;
        this.execution = execution;
        earth = antenna.Ground;
        Ground = GroundModel.ForCurrents(earth, frequency.Angular / FreeSpace.Nec2SpeedOfLight, execution.Lanes);

        ReadOnlySpan<Segment> segments = unknowns.Mesh.Segments.AsSpan();
        SegmentLoad[] parts = SegmentLoads.Of(antenna, unknowns.Mesh, frequency.Angular, execution.Rent<SegmentLoad>(Size));
        Filament[] filaments = execution.Rent<Filament>(Size);
        Complex[] loads = execution.Rent<Complex>(Size);
        for (int i = 0; i < Size; i++)
        {
            filaments[i] = new(segments[i], Ground.Wavenumber, unknowns.Tubes[i].Start, unknowns.Tubes[i].End);
            loads[i] = parts[i].Across(segments[i].Length);
            if (unknowns.Copies[i] > 1)
            {
                loads[i] += new Complex(0, TwinShare * FreeSpace.Impedance / filaments[i].Half);
            }
        }

        execution.Return(parts);
        matrix = new(filaments, new(unknowns.Mesh, filaments, unknowns.Copies, execution), loads, Ground, unknowns.Method, execution.Workspace);
    }

    public int Size => unknowns.Size;

    public GroundModel Ground { get; }

    public MatrixOutline Outline => new(Size)
    {
        FindSymmetry = () => unknowns.Symmetry.GroupFor(earth, Ground.Wavenumber, motion => MeshSymmetry.Keeps(motion, matrix.Loads) ? motion : null),
        Compressible = this,
    };

    public Layout FindLayout() => matrix.LayoutOn(unknowns);

    public IFiller NewFiller<T>()
        where T : unmanaged, ILane<T> => matrix.NewFiller<T>();

    public void AddVoltage(int segment, Complex voltage, Span<Complex> rightHandSide) => rightHandSide[segment] += voltage;

    public void AddField(Func<Point3, FieldVector> incident, Span<Complex> rightHandSide)
    {
        for (int i = 0; i < Size; i++)
        {
            Segment segment = unknowns.Mesh.Segments[i];
            rightHandSide[i] += incident(segment.Centre).Dot(segment.Direction) * segment.Length;
        }
    }

    public (int Segment, CurrentShape Shape)[] AddSlopeSource(int segment, Complex voltage, Span<Complex> rightHandSide)
    {
        // The wire on both sides is taken as a biconical line of impedance Z₀, on which V makes I′ jump by −2jkV/Z₀.
        Segment fed = unknowns.Mesh.Segments[segment];
        double lineImpedance = 120 * (Math.Log(fed.Length / fed.Radius) - 1);
        Complex jump = new Complex(0, -2) * voltage / lineImpedance;
        BasisPiece[] kink = matrix.Basis.Kink(segment);
        using ComplexMatrix<double> column = VoltagesOf(matrix with { Given = kink }, 1);
        for (int i = 0; i < Size; i++)
        {
            rightHandSide[i] -= jump * column.Entries[i, 0];
        }

        return Array.ConvertAll(kink, piece => (piece.Segment, Shape(jump * piece.Value, jump * piece.Slope, jump * piece.Curvature)));
    }

    public Complex PortCurrent(int segment, ReadOnlySpan<Complex> solution)
    {
        Complex current = 0;
        foreach (BasisPiece piece in matrix.Basis.On(segment))
        {
            current += solution[piece.Function] * piece.Value;
        }

        return current;
    }

    public double LoadLoss(ReadOnlySpan<Complex> solution, MeshCurrent current)
    {
        double loss = 0;
        for (int i = 0; i < Size; i++)
        {
            Complex centre = matrix.Loads[i].Real == 0 ? default : current.Shapes[i].Value;
            loss += matrix.Loads[i].Real * Phasors.Square(centre) / 2;
        }

        return loss;
    }

    public MeshCurrent Current(ReadOnlySpan<Complex> solution)
    {
        var shapes = new CurrentShape[Size];
        for (int i = 0; i < Size; i++)
        {
            Complex value = 0, slope = 0, curvature = 0;
            foreach (BasisPiece piece in matrix.Basis.On(i))
            {
                Complex amplitude = solution[piece.Function];
                value += amplitude * piece.Value;
                slope += amplitude * piece.Slope;
                curvature += amplitude * piece.Curvature;
            }

            shapes[i] = Shape(value, slope, curvature);
        }

        return new(unknowns.Mesh.Segments, ImmutableCollectionsMarshal.AsImmutableArray(shapes), Ground.Wavenumber);
    }

    /// <summary>½ Re Σ I*V over the segments, with each V from the current's own field at the centre alone.</summary>
    public double? ReckonedPower(Ground lossless, Complex[]? solution, MeshCurrent current)
    {
        Nec2Matrix bare = matrix with { Loads = [], Ground = GroundModel.ForCurrents(lossless, Ground.Wavenumber, execution.Lanes) };
        Complex[] centres = [.. current.Shapes.Select(shape => shape.Value)];
        if (solution is null || Size < BilinearForm.Smallest)
        {
            return PowerOf(current.Shapes, centres, bare);
        }

        // Only a slope source's current, on a few segments, lies outside the basis.
        IEnumerable<CurrentShape> rest = current.Shapes.Zip(Current(solution).Shapes, (whole, part) =>
            new CurrentShape(whole.Value - part.Value, whole.Slope - part.Slope, whole.Curvature - part.Curvature));
        return (BilinearForm.RealPart(bare, bare.LayoutOn(unknowns), centres, solution, execution) / 2) + PowerOf([.. rest], centres, bare);
    }

    public void Release()
    {
        matrix.Basis.Release(execution);
        execution.Return(matrix.Filaments, matrix.Loads);
    }

    /// <summary>½ Re Σ I*V, for some currents I at the centres and the voltages V of another current.</summary>
    private double PowerOf(ImmutableArray<CurrentShape> shapes, Complex[] centres, Nec2Matrix bare)
    {
        // Pieces are real, so the current's real and imaginary parts each take a column.
        double k = Ground.Wavenumber;
        using var pieces = new ArrayPoolBufferWriter<BasisPiece>(2 * Size);
        for (int i = 0; i < Size; i++)
        {
            (Complex value, Complex slope, Complex curvature) = shapes[i];
            if (i == 0 || shapes[i] != default)
            {
                pieces.GetSpan(2)[0] = new(0, i, value.Real, slope.Real / k, curvature.Real / (k * k));
                pieces.GetSpan(2)[1] = new(1, i, value.Imaginary, slope.Imaginary / k, curvature.Imaginary / (k * k));
                pieces.Advance(2);
            }
        }

        using ComplexMatrix<double> voltages = VoltagesOf(bare with { Given = pieces.DangerousGetArray() }, 2);
        double watts = 0;
        for (int i = 0; i < Size; i++)
        {
            Complex voltage = voltages.Entries[i, 0] + (Complex.ImaginaryOne * voltages.Entries[i, 1]);
            watts += (Complex.Conjugate(centres[i]) * voltage).Real / 2;
        }

        return watts;
    }

    private ComplexMatrix<double> VoltagesOf(Nec2Matrix currents, int count)
    {
        var voltages = new ComplexMatrix<double>(Size, count);
        Execution quiet = execution with { Progress = null };
        MatrixFiller.Fill(currents, MatrixFiller.Indices(0, Size), MatrixFiller.Indices(0, count), voltages.Entries, quiet);
        return voltages;
    }

    private CurrentShape Shape(Complex value, Complex slope, Complex curvature) =>
        new(value, slope * Ground.Wavenumber, curvature * (Ground.Wavenumber * Ground.Wavenumber));
}
