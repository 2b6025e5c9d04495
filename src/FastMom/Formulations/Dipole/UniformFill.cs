using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance.Buffers;
using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom.Formulations.Dipoles;

/// <summary>
/// The matrix of any scheme on equal segments. An entry is the kernel integrated against a B-spline centred on the distance
/// between row and column: the basis function itself under point matching, and its autocorrelation under Galerkin testing.
/// Every entry that is asked for is integrated, although a diagonal holds one value.
/// </summary>
internal sealed class UniformFill : IToeplitzOperator, ICompressibleOperator
{
    /// <summary>An entry whose nearest piece has less clearance than this gets a rule of its own.</summary>
    private const double NearClearance = 2.5;

    private const int RunLength = 8192;

    private readonly int degree;
    private readonly bool isField;
    private readonly bool isExact;
    private readonly double radius;
    private readonly double step;
    private readonly double shift;
    private readonly double scale;
    private readonly TubeKernel tube;
    private readonly TubeKernel tubePotential;

    /// <summary>By the distance in segments: a rule for G, and under Pocklington's equation with pulses one for its slope.</summary>
    private readonly (PanelRule Potential, PanelRule Slope)[] near;

    /// <summary>From the lowest order to the highest, each with the distance in segments from which it suffices.</summary>
    private readonly (int From, double[] Offsets, double[] Weights)[] far;

    /// <param name="dipole">The wire.</param>
    /// <param name="scheme">Its equation, basis, testing and kernel.</param>
    /// <param name="segments">How many.</param>
    /// <param name="shift">A share of a segment that is added to every distance.</param>
    public UniformFill(Dipole dipole, DipoleScheme scheme, int segments, double shift = 0)
    {
        Size = scheme.Unknowns(segments);
        radius = dipole.Radius;
        step = dipole.Length / segments;
        this.shift = shift;
        isField = !scheme.IsHallen;
        isExact = scheme.IsExact;
        degree = scheme.HasTriangles ? 1 : 0;
        (degree, scale) = scheme.IsGalerkin ? ((2 * degree) + 1, step) : (degree, 1);

        // A row of Pocklington's matrix sums to as little as (kΔ)² of its largest entry, so short segments need more digits.
        double tolerance = isField ? Math.Clamp(1e-8 * Math.Pow(FilamentPotential.K * step, 2), 1e-15, 1e-11) : 1e-11;
        if (isExact)
        {
            tube = new(radius, isField, tolerance);
            tubePotential = isField ? new(radius, false, tolerance) : tube;
        }

        Outline = OutlineOf(dipole, scheme, segments) with { Compressible = isField ? this : null };
        var orders = new GaussOrders(degree, isField, tolerance);
        near = new (PanelRule, PanelRule)[FirstDistanceWith(NearClearance)];
        for (int distance = 0; distance < near.Length; distance++)
        {
            near[distance] = NearRules(distance + shift, orders);
        }

        var rules = new List<(int From, double[], double[])>();
        for (int order = orders.For(Clearance(Size + 1), step); rules.Count == 0 || rules[^1].From > near.Length; order++)
        {
            rules.Add(FarRule(order, FirstDistanceWith(orders.LeastClearance(order))));
        }

        far = [.. rules];
    }

    public int Size { get; }

    public MatrixOutline Outline { get; }

    /// <summary>The first column and one entry more, once <see cref="FirstColumn"/> has integrated it.</summary>
    public Complex[]? Column { get; private set; }

    private static ReadOnlySpan<double> LaneIndices => [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

    private double HalfSupport => (degree + 1) / 2.0;

    /// <summary>The reduced kernel has no solution once a segment is shorter than the radius.</summary>
    public static MatrixOutline OutlineOf(Dipole dipole, DipoleScheme scheme, int segments) => new(scheme.Unknowns(segments))
    {
        IsToeplitz = !scheme.IsGraded && scheme.Matrix is DipoleMatrix.Auto or DipoleMatrix.Toeplitz,
        MayStall = !scheme.IsExact && dipole.Length / segments < dipole.Radius,
    };

    public ReadOnlySpan<Complex> FirstColumn(Execution execution) => (Column = Diagonals(0, Size + 1, execution)).AsSpan(0, Size);

    /// <summary>An entry times ηΔ/4πk is in ohms, or without the Δ under Galerkin testing, which has it already.</summary>
    public Layout FindLayout()
    {
        const double K = FilamentPotential.K;
        double ohms = FreeSpace.Impedance * step / (4 * Math.PI * K * scale);
        double[] scales = [.. Enumerable.Repeat(WireLayout.ScaleOf(K * step) * Math.Sqrt(ohms), Size)];
        return new([.. Enumerable.Range(0, Size).Select(at => WireLayout.ExtentOf(Box.Around([At(at - 1), At(at + 1)]), K))], scales, scales)
        {
            IsSymmetric = true,
        };

        Point3 At(int place) => new(0, 0, place * step);
    }

    /// <summary>One entry of each of some diagonals.</summary>
    public Complex[] Diagonals(int first, int count, Execution execution)
    {
        var entries = new Complex[count];
        int runs = (count + RunLength - 1) / RunLength;
        execution.For(runs, run =>
        {
            int start = run * RunLength;
            execution.Lanes.Run(new RunWork(this, first + start, entries.AsMemory(start, Math.Min(RunLength, count - start))));
            execution.Report("fill", (run + 1.0) / runs);
        });
        return entries;
    }

    public IFiller NewFiller<T>()
        where T : unmanaged, ILane<T> => new Filler<T>(this);

    /// <summary>Writes the entries whose row less column is <paramref name="first"/> and onward.</summary>
    public void FillRun<T>(int first, Span<double> real, Span<double> imaginary)
        where T : unmanaged, ILane<T>
    {
        if (isExact)
        {
            FillFar<T, TubeKernel>(tube, first, real, imaginary);
        }
        else if (isField)
        {
            FillFar<T, FilamentField>(new(radius * radius), first, real, imaginary);
        }
        else
        {
            FillFar<T, FilamentPotential>(new(radius * radius), first, real, imaginary);
        }

        for (int i = Math.Max(0, 1 - near.Length - first); i < Math.Min(real.Length, near.Length - first); i++)
        {
            (PanelRule potential, PanelRule slope) = near[Math.Abs(first + i)];
            Complex entry = isExact
                ? potential.Sum<T, TubeKernel>(tubePotential)
                : potential.Sum<T, FilamentPotential>(new(radius * radius)) + slope.Sum<T, FilamentSlope>(new(radius * radius));
            (real[i], imaginary[i]) = (entry.Real, entry.Imaginary);
        }
    }

    /// <summary>The centred B-spline of degree 0, 1 or 3 with unit knot spacing, within its support.</summary>
    private static double Spline(int degree, double x) => (degree, Math.Abs(x)) switch
    {
        (0, _) => 1,
        (1, double t) => 1 - t,
        (_, < 1 and double t) => (2.0 / 3) - (t * t * (1 - (t / 2))),
        (_, double t) => (2 - t) * (2 - t) * (2 - t) / 6,
    };

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void FillFar<T, TKernel>(TKernel kernel, int first, Span<double> real, Span<double> imaginary)
        where T : unmanaged, ILane<T>
        where TKernel : struct, IAxialKernel
    {
        T indices = Lanes.Load<T>(LaneIndices, 0), length = step, least = (double)near.Length;
        for (int i = 0; i < real.Length; i += T.Count)
        {
            int low = first + i, high = low + T.Count - 1;
            if (Math.Max(-low, high) < near.Length)
            {
                continue;
            }

            int nearest = Math.Max(near.Length, Math.Max(low, -high)), choice = 0;
            while (far[choice].From > nearest)
            {
                choice++;
            }

            // A lane that holds a near entry computes a harmless one, and is overwritten afterwards.
            T distance = T.Max(T.Abs(indices + (double)low), least);
            (_, double[] offsets, double[] weights) = far[choice];
            ComplexLane<T> sum = default;
            for (int node = 0; node < offsets.Length; node++)
            {
                sum = sum.AddScaled(kernel.At(T.MultiplyAdd(distance, length, offsets[node])), weights[node]);
            }

            Lanes.Store(sum.Re, real, i);
            Lanes.Store(sum.Im, imaginary, i);
        }
    }

    /// <summary>The clearance of the spline's piece that is nearest to the peak.</summary>
    private double Clearance(int distance)
    {
        double from = Math.Max(distance + shift - HalfSupport, -0.5);
        return GaussOrders.Clearance(from, from + 1, isExact ? 0 : radius / step);
    }

    private int FirstDistanceWith(double clearance)
    {
        (int low, int high) = (0, Size + 8);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = Clearance(middle) >= clearance ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    private (int, double[], double[]) FarRule(int order, int from)
    {
        GaussLegendre rule = GaussLegendre.Of(order);
        double[] offsets = new double[(degree + 1) * order], weights = new double[offsets.Length];
        for (int i = 0; i < offsets.Length; i++)
        {
            double x = (i / order) - HalfSupport + ((1 + rule.Nodes[i % order]) / 2);
            (offsets[i], weights[i]) = ((x + shift) * step, scale * step / 2 * rule.Weights[i % order] * Spline(degree, x));
        }

        return (from, offsets, weights);
    }

    /// <summary>
    /// Across its peak, Pocklington's kernel cancels to (a/Δ)² of its magnitude, and the tube's is not even integrable. So here
    /// both derivatives move onto the spline w: ∫w·(k² + ∂²)G = ∫(k²w + w″)G.
    /// </summary>
    private (PanelRule, PanelRule) NearRules(double centre, GaussOrders orders)
    {
        PanelRule potential = new(orders, radius, isExact), slope = new(orders, radius, isExact);
        for (double knot = centre - HalfSupport; knot < centre + HalfSupport; knot++)
        {
            potential.AddInterval(knot * step, (knot + 1) * step);
        }

        for (int i = 0; i < potential.Count; i++)
        {
            double x = (potential.Nodes[i] / step) - centre, t = Math.Abs(x);
            double curvature = degree < 3 ? 0 : t < 1 ? (3 * t) - 2 : 2 - t;
            potential.Weights[i] *= scale * (isField
                ? (FilamentPotential.K * FilamentPotential.K * Spline(degree, x)) + (curvature / (step * step))
                : Spline(degree, x));
        }

        if (isField && degree == 1)
        {
            potential.AddPoint((centre - 1) * step, scale / step);
            potential.AddPoint(centre * step, -2 * scale / step);
            potential.AddPoint((centre + 1) * step, scale / step);
        }
        else if (isField && degree == 0)
        {
            slope.AddPoint((centre + 0.5) * step, 1);
            slope.AddPoint((centre - 0.5) * step, -1);
        }

        return (potential, slope);
    }

    private readonly struct RunWork(UniformFill fill, int first, Memory<Complex> entries) : ILaneWork
    {
        public void Run<T>()
            where T : unmanaged, ILane<T>
        {
            using var real = SpanOwner<double>.Allocate(entries.Length);
            using var imaginary = SpanOwner<double>.Allocate(entries.Length);
            fill.FillRun<T>(first, real.Span, imaginary.Span);
            Span<Complex> span = entries.Span;
            for (int i = 0; i < span.Length; i++)
            {
                span[i] = new(real.Span[i], imaginary.Span[i]);
            }
        }
    }

    /// <summary>The lanes run over rows that follow one another.</summary>
    private sealed class Filler<T>(UniformFill matrix) : IFiller
        where T : unmanaged, ILane<T>
    {
        public void Fill(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, MatrixBlock<double> block)
        {
            for (int top = 0, end = 1; top < rows.Length; end++)
            {
                if (end == rows.Length || rows[end] != rows[end - 1] + 1)
                {
                    for (int column = 0; column < columns.Length; column++)
                    {
                        matrix.FillRun<T>(rows[top] - columns[column], block.Real(column)[top..end], block.Imaginary(column)[top..end]);
                    }

                    top = end;
                }
            }
        }
    }
}
