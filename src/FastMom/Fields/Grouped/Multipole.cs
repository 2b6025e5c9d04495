using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FastMom.Formulations;
using FastMom.Numerics;

namespace FastMom.Fields;

/// <summary>A quadrature node of a current: its place in radians, and I·ŝ and I′ there times its weight.</summary>
internal readonly record struct PointSource(Point3 Position, FieldVector Current, Complex Slope);

/// <summary>
/// E and H of some sources as outgoing <see cref="SphericalWaves"/> about a centre, in the units of <see cref="NearFieldSum{T}"/>:
/// E = A + ∇Φ and H = ∇ × A, where A is the potential of I·ŝ and Φ that of I′.
/// </summary>
internal sealed class Multipole
{
    /// <summary>The series serves from this many times the sources' radius outward.</summary>
    public const double Clearance = 2.2;

    /// <summary>The three parts of A, and Φ.</summary>
    private const int Potentials = 4;

    private readonly Point3 centre;
    private readonly int degree;

    /// <summary>The factors of hₙ times each real harmonic.</summary>
    private readonly FieldVector[] electric;
    private readonly FieldVector[] magnetic;

    public Multipole(List<PointSource> sources, Point3 centre, int degree, Execution execution)
    {
        (this.centre, this.degree) = (centre, degree);

        // A gradient takes each degree from its two neighbours.
        Complex[][] moments = [.. Enumerable.Range(0, Potentials).Select(_ => new Complex[SphericalWaves.Count(degree + 1)])];
        execution.Lanes.Run(new Projection(sources, centre, degree + 1, moments, execution.Cancellation));
        WaveSeries[] potentials = Array.ConvertAll(moments, each => new WaveSeries(degree + 1, each));
        (WaveSeries x, WaveSeries y, WaveSeries z, WaveSeries scalar) = (potentials[0], potentials[1], potentials[2], potentials[3]);
        electric = OfRealHarmonics((n, m) => scalar.Gradient(n, m).Plus(new(x[n, m], y[n, m], z[n, m])));
        magnetic = OfRealHarmonics((n, m) => Curl(x.Gradient(n, m), y.Gradient(n, m), z.Gradient(n, m)));
    }

    /// <summary>
    /// The degree that leaves about 10⁻⁷ of the sources' fields, or null where it is too high. Terms fall as jₙ(radius) on a large
    /// cluster, and as <see cref="Clearance"/>⁻ⁿ on a small one. On a tiny one hₙ would overflow.
    /// </summary>
    public static int? DegreeFor(double radius) =>
        Math.Max(17 + (0.5 * radius), radius + (5.5 * Math.Cbrt(radius)) + 1) is < SphericalWaves.MaxDegree and double degree && radius > 1e-6
            ? (int)degree
            : null;

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public void Add<T>(in WideVector<T> point, ref NearFieldSum<T> sum)
        where T : unmanaged, ILane<T>
    {
        WideVector<T> offset = point - centre;
        var wave = new Wave<T>(offset.NormPlus(0.0));
        T[] harmonics = ArrayPool<T>.Shared.Rent(electric.Length);
        SphericalWaves.Harmonics<T>(offset * wave.Inverse, degree, harmonics);
        AddSeries(electric, harmonics, wave, ref sum.Electric);
        AddSeries(magnetic, harmonics, wave, ref sum.Magnetic);
        ArrayPool<T>.Shared.Return(harmonics);
    }

    private static FieldVector Curl(FieldVector ofX, FieldVector ofY, FieldVector ofZ) => new(ofZ.Y - ofY.Z, ofX.Z - ofZ.X, ofY.X - ofX.Y);

    /// <summary>hₙ rises with n, so its recurrence is stable upward from h₋₁ = G and h₀ = jG.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void AddSeries<T>(FieldVector[] terms, T[] harmonics, in Wave<T> wave, ref WideField<T> sum)
        where T : unmanaged, ILane<T>
    {
        ComplexLane<T> below = wave.G, hankel = wave.G.TimesJ();
        for (int n = 0; n <= degree; n++)
        {
            ReadOnlySpan<FieldVector> factors = terms.AsSpan(n * n, (2 * n) + 1);
            ReadOnlySpan<T> row = harmonics.AsSpan(n * n, factors.Length);
            WideField<T> angular = default;
            for (int at = 0; at < factors.Length; at++)
            {
                angular.AddScaled(factors[at], row[at]);
            }

            sum.Add(angular, hankel);
            (below, hankel) = (hankel, (-below).AddScaled(hankel, wave.Inverse * ((2.0 * n) + 1)));
        }
    }

    /// <summary>Joins the terms of m and −m into the factors of the real and the imaginary part of Cₙᵐ.</summary>
    private FieldVector[] OfRealHarmonics(Func<int, int, FieldVector> term)
    {
        var factors = new FieldVector[SphericalWaves.Count(degree)];
        for (int n = 0; n <= degree; n++)
        {
            factors[n * n] = term(n, 0);
            for (int m = 1; m <= n; m++)
            {
                (FieldVector positive, FieldVector negative) = (term(n, m), term(n, -m).Times(m % 2 == 0 ? 1 : -1));
                factors[(n * n) + (2 * m) - 1] = positive.Plus(negative);
                factors[(n * n) + (2 * m)] = positive.Plus(negative.Times(-1)).Times(Complex.ImaginaryOne);
            }
        }

        return factors;
    }

    /// <summary>A <see cref="PointSource"/> in each lane.</summary>
    private readonly record struct WideSource<T>(WideVector<T> Position, WideField<T> Current, ComplexLane<T> Slope)
        where T : unmanaged, ILane<T>;

    /// <summary>Sums each potential's sources times jₙ and each real harmonic, in lanes over the sources.</summary>
    private readonly struct Projection(List<PointSource> sources, Point3 centre, int degree, Complex[][] moments, CancellationToken cancellation)
        : ILaneWork
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : unmanaged, ILane<T>
        {
            int count = SphericalWaves.Count(degree);
            T[] harmonics = ArrayPool<T>.Shared.Rent(count), bessels = new T[degree + 1];
            ComplexLane<T>[] sums = ArrayPool<ComplexLane<T>>.Shared.Rent(Potentials * count);
            Array.Clear(sums, 0, Potentials * count);
            for (int first = 0; first < sources.Count; first += T.Count)
            {
                cancellation.ThrowIfCancellationRequested();
                (WideVector<T> position, WideField<T> current, ComplexLane<T> slope) = Load<T>(CollectionsMarshal.AsSpan(sources)[first..]);
                WideVector<T> offset = position - centre;
                T radius = T.Sqrt(offset.NormPlus(1e-200));
                SphericalWaves.Harmonics<T>(offset * (1.0 / radius), degree, harmonics);
                SphericalWaves.Bessels<T>(radius, bessels);
                Add<T>(current.X, bessels, harmonics, sums.AsSpan(0, count));
                Add<T>(current.Y, bessels, harmonics, sums.AsSpan(count, count));
                Add<T>(current.Z, bessels, harmonics, sums.AsSpan(2 * count, count));
                Add<T>(slope, bessels, harmonics, sums.AsSpan(3 * count, count));
            }

            for (int at = 0; at < Potentials * count; at++)
            {
                moments[at / count][at % count] = sums[at].Sum();
            }

            ArrayPool<T>.Shared.Return(harmonics);
            ArrayPool<ComplexLane<T>>.Shared.Return(sums);
        }

        [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
        private static void Add<T>(in ComplexLane<T> strength, ReadOnlySpan<T> bessels, ReadOnlySpan<T> harmonics, Span<ComplexLane<T>> sums)
            where T : unmanaged, ILane<T>
        {
            for (int n = 0; n < bessels.Length; n++)
            {
                ComplexLane<T> radial = strength * bessels[n];
                Span<ComplexLane<T>> row = sums.Slice(n * n, (2 * n) + 1);
                ReadOnlySpan<T> angular = harmonics.Slice(n * n, row.Length);
                for (int at = 0; at < row.Length; at++)
                {
                    row[at] = row[at].AddScaled(radial, angular[at]);
                }
            }
        }

        /// <summary>Lanes past the end get a source without strength at the centre.</summary>
        private unsafe WideSource<T> Load<T>(ReadOnlySpan<PointSource> some)
            where T : unmanaged, ILane<T>
        {
            WideSource<T> wide = default;
            for (int lane = 0; lane < T.Count; lane++)
            {
                Lanes.SetLane<T, PointSource>(&wide, lane, lane < some.Length ? some[lane] : new(centre, default, default));
            }

            return wide;
        }
    }
}
