using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CommunityToolkit.HighPerformance;
using CommunityToolkit.HighPerformance.Buffers;
using FastMom.Formulations.Earth;
using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom.Formulations.Nec2;

/// <summary>
/// NEC-2's equations: Pocklington's, matched at the centre of each segment, in the three-term basis. Row i is the voltage
/// across segment i, so entries are in ohms.
/// </summary>
internal sealed unsafe class Nec2System : ISlopeSourceSystem, IRealGroundSystem
{
    /// <summary>
    /// Segments that lie in one place have equal rows, and nothing fixes the current that circulates between them. It makes no
    /// field, so a reactance of this share of the diagonal entry, which is about η/h, settles it and changes nothing else.
    /// </summary>
    private const double TwinShare = 1e-9;

    private readonly Mesh mesh;
    private readonly Execution execution;
    private readonly Filament[] filaments;
    private readonly MatchPoints points;
    private readonly ThreeTermBasis basis;
    private readonly Complex[] loads;
    private readonly GroundModel ground;
    private readonly bool extended;
    private readonly double range;

    public Nec2System(Antenna antenna, Mesh mesh, Frequency frequency, Method method, SegmentLoad[] loads, Execution execution)
    {
        (this.mesh, this.execution, Ground) = (mesh, execution, antenna.Ground);
        Wavenumber = frequency.Angular / FreeSpace.Nec2SpeedOfLight;
        (extended, range) = (method.ExtendedKernel, 2 * Math.PI * method.InteractionRange);
        ReadOnlySpan<Segment> segments = mesh.Segments.AsSpan();
        filaments = execution.Rent<Filament>(segments.Length);
        this.loads = execution.Rent<Complex>(segments.Length);
        for (int i = 0; i < segments.Length; i++)
        {
            filaments[i] = new(segments[i], Wavenumber)
            {
                Multiplicity = Filament.Copies(mesh, i),
                StartIsTube = extended && Filament.IsTube(mesh, new(i, -1)),
                EndIsTube = extended && Filament.IsTube(mesh, new(i, 1)),
            };
            this.loads[i] = loads[i].Across(segments[i].Length);
            if (filaments[i].Multiplicity > 1)
            {
                this.loads[i] += new Complex(0, TwinShare * FreeSpace.Impedance / filaments[i].Half);
            }
        }

        points = new(filaments, null, execution);
        basis = new(mesh, filaments, execution);
        ground = GroundModel.ForCurrents(antenna.Ground, Wavenumber, execution.Lanes);
    }

    public int Size => filaments.Length;

    public double Wavenumber { get; }

    public Mesh Mesh => mesh;

    public Ground Ground { get; }

    /// <summary>The series impedance of each segment, in ohms.</summary>
    public ReadOnlySpan<Complex> Loads => loads;

    /// <summary>The match points of some segments, given in rising order, for filling their rows alone.</summary>
    public MatchPoints RowsOf(int[] segments) => new(filaments, segments, execution with { Workspace = null });

    public void Fill<T>(MatrixBlock<double> block, int firstRow, int firstColumn)
        where T : unmanaged, ILane<T> => Fill<T>(points, block, firstRow, firstColumn);

    public void Fill<T>(MatchPoints rows, MatrixBlock<double> block, int firstRow, int firstColumn)
        where T : unmanaged, ILane<T>
    {
        // Each segment's field is computed once, and added to the column of every function that has a piece on it.
        using var list = new ArrayPoolBufferWriter<int>(block.Columns + 2);
        for (int column = firstColumn; column < firstColumn + block.Columns; column++)
        {
            list.Write(column);
            foreach (BasisPiece piece in basis.On(column))
            {
                if ((uint)(piece.Function - firstColumn) >= (uint)block.Columns)
                {
                    list.Write(piece.Function);
                }
            }
        }

        // A fixed order of the sum gives an entry the same bits however the matrix is cut.
        Span<int> sources = list.DangerousGetArray();
        sources.Sort();
        using var field = new GroundedField<T>(ground, extended, range, execution.Workspace);
        Span<bool> begun = block.Columns <= 1024 ? stackalloc bool[block.Columns] : new bool[block.Columns];
        for (int row = 0; row < block.Rows; row += StripField<T>.Rows)
        {
            MatrixBlock<double> strip = block.Slice(row, 0, Math.Min(StripField<T>.Rows, block.Rows - row), block.Columns);
            field.MoveTo(rows, firstRow + row, strip.Rows);
            begun.Clear();
            for (int at = 0; at < sources.Length; at++)
            {
                int segment = sources[at];
                if (at == 0 || segment != sources[at - 1])
                {
                    AddSegment(field, segment, basis.On(segment), strip, rows.RowOf(segment) - firstRow - row, firstColumn, begun);
                }
            }
        }
    }

    public void AddVoltage(int segment, Complex voltage, Span<Complex> rightHandSide) => rightHandSide[segment] += voltage;

    public void AddField(Func<Point3, FieldVector> incident, Span<Complex> rightHandSide)
    {
        for (int i = 0; i < Size; i++)
        {
            Segment segment = mesh.Segments[i];
            rightHandSide[i] += incident(segment.Centre).Dot(segment.Direction) * segment.Length;
        }
    }

    public IReadOnlyList<(int Segment, CurrentShape Shape)> AddSlopeSource(int segment, Complex voltage, Span<Complex> rightHandSide)
    {
        // The wire on both sides is taken as a biconical line of impedance Z₀, on which V makes I′ jump by −2jkV/Z₀.
        Segment fed = mesh.Segments[segment];
        double lineImpedance = 120 * (Math.Log(fed.Length / fed.Radius) - 1);
        Complex jump = new Complex(0, -2) * voltage / lineImpedance;
        BasisPiece[] kink = basis.Kink(segment);
        using var column = new ComplexMatrix<double>(Size, 1);
        execution.Lanes.Run(new KinkWork(this, kink, column.Entries));
        for (int i = 0; i < Size; i++)
        {
            rightHandSide[i] -= jump * column.Entries[i, 0];
        }

        return Array.ConvertAll(kink, piece => (piece.Segment, Shape(jump * piece.Value, jump * piece.Slope, jump * piece.Curvature)));
    }

    public Complex PortCurrent(int segment, ReadOnlySpan<Complex> solution)
    {
        Complex current = 0;
        foreach (BasisPiece piece in basis.On(segment))
        {
            current += solution[piece.Function] * piece.Value;
        }

        return current;
    }

    public double LoadLoss(ReadOnlySpan<Complex> solution)
    {
        double loss = 0;
        for (int i = 0; i < Size; i++)
        {
            Complex current = loads[i].Real == 0 ? default : PortCurrent(i, solution);
            loss += loads[i].Real * ((current.Real * current.Real) + (current.Imaginary * current.Imaginary)) / 2;
        }

        return loss;
    }

    public MeshCurrent Current(ReadOnlySpan<Complex> solution)
    {
        var shapes = new CurrentShape[Size];
        for (int i = 0; i < Size; i++)
        {
            Complex value = 0, slope = 0, curvature = 0;
            foreach (BasisPiece piece in basis.On(i))
            {
                Complex amplitude = solution[piece.Function];
                value += amplitude * piece.Value;
                slope += amplitude * piece.Slope;
                curvature += amplitude * piece.Curvature;
            }

            shapes[i] = Shape(value, slope, curvature);
        }

        return new(mesh.Segments, ImmutableCollectionsMarshal.AsImmutableArray(shapes), Wavenumber);
    }

    public double ReckonedPower(Ground lossless, Complex[] solution, MeshCurrent current) =>
        new MatchedPower(filaments, points, current, GroundModel.ForCurrents(lossless, Wavenumber, execution.Lanes), extended, range).Sum(execution);

    public void Release()
    {
        basis.Release(execution);
        execution.Return(filaments, loads, points.Storage);
    }

    /// <summary>Adds j times the field of a piece to a column. A group's six parts lie pitch apart, and the groups step apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddPiece<T>(
        in BasisPiece piece, double* terms, int pitch, int step, double* real, double* imaginary, int rows, bool add)
        where T : unmanaged, ILane<T>
    {
        T value = piece.Value, slope = piece.Slope, curvature = piece.Curvature;
        T minusValue = -piece.Value, minusSlope = -piece.Slope, minusCurvature = -piece.Curvature;
        for (int row = 0; row < rows; row += T.Count, terms += step)
        {
            T re = add ? T.Load(real + row) : default, im = add ? T.Load(imaginary + row) : default;
            im = T.MultiplyAdd(T.Load(terms), value, im);
            re = T.MultiplyAdd(T.Load(terms + pitch), minusValue, re);
            im = T.MultiplyAdd(T.Load(terms + (2 * pitch)), slope, im);
            re = T.MultiplyAdd(T.Load(terms + (3 * pitch)), minusSlope, re);
            T.Store(T.MultiplyAdd(T.Load(terms + (4 * pitch)), curvature, im), imaginary + row);
            T.Store(T.MultiplyAdd(T.Load(terms + (5 * pitch)), minusCurvature, re), real + row);
        }
    }

    /// <summary>
    /// Adds a segment's pieces to those columns of a strip that they belong to; the first piece in a column overwrites it. The
    /// segment's load acts on its own row, which may lie outside the strip.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSegment<T>(
        GroundedField<T> field, int segment, ReadOnlySpan<BasisPiece> pieces, MatrixBlock<double> strip, int ownRow, int firstColumn,
        Span<bool> begun)
        where T : unmanaged, ILane<T>
    {
        double* terms = (double*)field.Compute(filaments[segment]);
        int whole = strip.Rows - (strip.Rows % T.Count);
        bool loaded = (uint)ownRow < (uint)strip.Rows && loads[segment] != 0;
        foreach (ref readonly BasisPiece piece in pieces)
        {
            int column = piece.Function - firstColumn;
            if ((uint)column >= (uint)begun.Length)
            {
                continue;
            }

            double* real = strip.At(0, column), imaginary = real + strip.Stride;
            AddPiece<T>(piece, terms, T.Count, 6 * T.Count, real, imaginary, whole, begun[column]);
            AddPiece<ScalarLane>(
                piece, terms + (6 * whole), T.Count, 1, real + whole, imaginary + whole, strip.Rows - whole, begun[column]);
            begun[column] = true;
            if (loaded)
            {
                real[ownRow] += loads[segment].Real * piece.Value;
                imaginary[ownRow] += loads[segment].Imaginary * piece.Value;
            }
        }
    }

    private CurrentShape Shape(Complex value, Complex slope, Complex curvature) =>
        new(value, slope * Wavenumber, curvature * (Wavenumber * Wavenumber));

    /// <summary>Fills the column that a slope source's current would have, were it a basis function.</summary>
    private readonly struct KinkWork(Nec2System system, BasisPiece[] kink, MatrixBlock<double> column) : ILaneWork
    {
        public void Run<T>()
            where T : unmanaged, ILane<T>
        {
            using var field = new GroundedField<T>(system.ground, system.extended, system.range, system.execution.Workspace);
            for (int row = 0; row < column.Rows; row += StripField<T>.Rows)
            {
                MatrixBlock<double> strip = column.Slice(row, 0, Math.Min(StripField<T>.Rows, column.Rows - row), 1);
                field.MoveTo(system.points, row, strip.Rows);
                bool[] begun = [false];
                foreach (BasisPiece piece in kink)
                {
                    system.AddSegment(field, piece.Segment, [piece], strip, piece.Segment - row, 0, begun);
                }
            }
        }
    }
}
