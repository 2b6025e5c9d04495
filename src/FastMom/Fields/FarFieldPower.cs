using System.Runtime.CompilerServices;
using FastMom.Formulations;
using FastMom.Numerics;
using static FastMom.Fields.PointMoments;

namespace FastMom.Fields;

/// <summary>
/// The power in the far field of a current in free space or over a perfect ground, without a pattern. Integrating over the
/// directions first leaves a quadratic form in the current's moments p, with x = kR between two of them:
/// P = (η/8π) ΣΣ Re(pₘ* pₙ)·[(j₀ − j₁/x) tₘ·tₙ + (j₂/x²)(x·tₘ)(x·tₙ)].
/// </summary>
internal static class FarFieldPower
{
    private const int RowsPerTask = 64;

    /// <summary>A model whose segments average more radians than this has the wrong units, and too many moments to sum.</summary>
    private const double LongestMeanPiece = 30;

    /// <summary>Preparing a piece for a pattern costs about as much as this many pairs of moments.</summary>
    private const double PairsPerPiece = 600;

    /// <summary>Pairs below which waking another thread costs more than it saves.</summary>
    private const double WorthThreads = 200_000;

    /// <summary>From this many moments on, tables or clusters cost less than all the pairs.</summary>
    private const int ManyMoments = 16_000;

    /// <summary>On a sparse surface, M moments in clusters cost about this <see cref="FarField.Work"/> times M√M.</summary>
    private const double GroupedWork = 100;

    /// <summary>In watts, or null where the segments are many wavelengths long.</summary>
    public static double? Of(MeshCurrent current, bool overGround, Execution execution)
    {
        (double total, double longest) = (0, 0);
        foreach (ref readonly Segment piece in current.Pieces.AsSpan())
        {
            (total, longest) = (total + piece.Length, double.MaxNative(longest, piece.Length));
        }

        if (total * current.Wavenumber > LongestMeanPiece * (current.Pieces.Length + 4))
        {
            return null;
        }

        using var moments = new PointMoments(current);
        Ground ground = overGround ? Ground.Perfect : Ground.FreeSpace;
        var sky = new SkyRule(Aperture.Of(moments.Box, overGround), ground);
        bool hasPattern = longest * current.Wavenumber < LongestMeanPiece;
        if (moments.Count >= ManyMoments)
        {
            FarField? field = hasPattern && sky.Directions <= SkyRule.MostDirections ? new(current, ground, Cliff.None, execution) : null;
            return field?.Work(sky.Size) < GroupedWork * moments.Count * Math.Sqrt(moments.Count)
                ? sky.Power(field)
                : GroupedPower.Of(moments, overGround, execution);
        }

        // Many wires in a small space have fewer lobes than pairs.
        double pairs = 0.5 * moments.Count * moments.Count;
        bool hasFewLobes = (sky.Directions * moments.Count) + (PairsPerPiece * current.Pieces.Length) < pairs;
        return hasFewLobes && hasPattern
            ? sky.Power(new(current, ground, Cliff.None, execution))
            : SumPairs(moments, overGround, pairs < WorthThreads ? execution with { Threads = 1 } : execution);
    }

    public static double SumPairs(PointMoments moments, bool overGround, Execution execution)
    {
        double[] sums = new double[(moments.Count + RowsPerTask - 1) / RowsPerTask];
        execution.For(sums.Length, task => execution.Lanes.Run(new Rows(moments, overGround, sums, task)));
        return sums.Sum() * FreeSpace.Impedance / (8 * Math.PI);
    }

    /// <summary>Mends the bracket's two factors below x = 0.1, where the closed forms cancel and four terms of the series leave 10⁻¹³.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (T Parallel, T Radial) WithSeries<T>(T square, T parallel, T radial)
        where T : unmanaged, ILane<T>
    {
        const double SeriesRange = 0.01;
        if (T.AnyLess(square, SeriesRange))
        {
            parallel = T.SelectLess(square, SeriesRange, Cubic(square, 2.0 / 3, -2.0 / 15, 1.0 / 140, -1.0 / 5670), parallel);
            radial = T.SelectLess(square, SeriesRange, Cubic(square, 1.0 / 15, -1.0 / 210, 1.0 / 7560, -1.0 / 498960), radial);
        }

        return (parallel, radial);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Cubic<T>(T x, double constant, double linear, double quadratic, double cubic)
        where T : unmanaged, ILane<T> =>
        T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(x, cubic, quadratic), x, linear), x, constant);

    /// <summary>A pair of moments, with what the bracket's two factors are multiplied by.</summary>
    private struct Pair<T>
        where T : unmanaged, ILane<T>
    {
        public T Distance, Inverse, Parallel, Radial;
    }

    /// <summary>
    /// Some rows of the form's upper triangle. Geometry and waves have a short loop each, so that the processor overlaps the long
    /// chains of neighbouring pairs.
    /// </summary>
    private readonly unsafe struct Rows(PointMoments moments, bool overGround, double[] sums, int task) : ILaneWork
    {
        private const int ColumnsAtOnce = 256;

        [SkipLocalsInit]
        public void Run<T>()
            where T : unmanaged, ILane<T>
        {
            Pair<T>* pairs = stackalloc Pair<T>[ColumnsAtOnce / T.Count];
            double sum = 0;
            for (int row = task * RowsPerTask; row < Math.Min((task + 1) * RowsPerTask, moments.Count); row++)
            {
                (Point3 position, Point3 direction) = (moments.PositionOf(row), moments.DirectionOf(row));
                for (int first = row; first < moments.Count; first += ColumnsAtOnce)
                {
                    sum += Sum(pairs, Measure(row, first, position, direction, pairs));
                    sum -= overGround ? Sum(pairs, Measure(row, first, position.Image, direction.Image, pairs)) : 0;
                }
            }

            sums[task] = sum;
        }

        [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
        private static double Sum<T>(Pair<T>* pairs, int groups)
            where T : unmanaged, ILane<T>
        {
            T sum = 0.0;
            for (Pair<T>* pair = pairs; pair < pairs + groups; pair++)
            {
                T distance = pair->Distance, inverse = pair->Inverse, inverseSquare = inverse * inverse;
                (T sin, T cos) = T.SinCos(distance);
                T zeroth = sin * inverse, firstOverX = (zeroth - cos) * inverseSquare;
                T parallel = zeroth - firstOverX, radial = T.MultiplyAdd(firstOverX, 3.0, -zeroth) * inverseSquare;
                (parallel, radial) = WithSeries(distance * distance, parallel, radial);
                sum += T.MultiplyAdd(parallel, pair->Parallel, radial * pair->Radial);
            }

            return T.Sum(sum);
        }

        /// <summary>Writes the pairs of a row from some column on, and returns how many groups of lanes they fill.</summary>
        [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
        private int Measure<T>(int row, int first, Point3 position, Point3 direction, Pair<T>* pairs)
            where T : unmanaged, ILane<T>
        {
            // The first lane of a row is the diagonal. Every other entry stands for its mirror image too.
            ReadOnlySpan<double> firstShares = [1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2];
            int groups = (Math.Min(ColumnsAtOnce, moments.Count - first) + T.Count - 1) / T.Count;
            fixed (double* x = moments[Column.X], y = moments[Column.Y], z = moments[Column.Z], shares = firstShares)
            fixed (double* alongX = moments[Column.DirectionX], alongY = moments[Column.DirectionY], alongZ = moments[Column.DirectionZ])
            fixed (double* real = moments[Column.Real], imaginary = moments[Column.Imaginary])
            {
                WideVector<T> source = position, axis = direction;
                T ownReal = real[row], ownImaginary = imaginary[row], share = first == row ? T.Load(shares) : 2.0;
                nint at = first;
                for (Pair<T>* pair = pairs; pair < pairs + groups; pair++, at += T.Count, share = 2.0)
                {
                    WideVector<T> offset = new WideVector<T>(T.Load(x + at), T.Load(y + at), T.Load(z + at)) - source;
                    T square = offset.NormPlus(1e-100), inverse = T.ReciprocalSqrt(square);
                    pair->Distance = square * inverse;
                    pair->Inverse = inverse;
                    var otherAxis = new WideVector<T>(T.Load(alongX + at), T.Load(alongY + at), T.Load(alongZ + at));
                    T product = T.MultiplyAdd(T.Load(real + at), ownReal, T.Load(imaginary + at) * ownImaginary) * share;
                    pair->Parallel = axis.Dot(otherAxis) * product;
                    pair->Radial = offset.Dot(axis) * offset.Dot(otherAxis) * product;
                }
            }

            return groups;
        }
    }
}
