using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FastMom.Formulations.Refined;
using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom.Formulations.Hallen;

/// <summary>
/// The left side of some rows, for one source element at a time. A current that stays within a run parallel to the row's has
/// D = 0, and gives only its potential A at the match point: one integral. For any other, integration by parts takes the derivative
/// out of D, and A + ∫D cos k(s − u) du becomes ∫[Φ cos k(s − u) + kA sin k(s − u)] du and a multiple of cos ks, which B absorbs.
/// That is summed along the run, interval by interval.
/// </summary>
internal sealed unsafe class HallenBlock<T>
    where T : unmanaged, ILane<T>
{
    private readonly CurrentBasis basis;
    private readonly WireKernel kernel;
    private readonly double wavenumber;
    private readonly Element[] matches, intervals;
    private readonly int[] rowOfMatch;
    private readonly List<Share> shares = [];
    private readonly bool[] matchIsParallel, intervalIsParallel;
    private readonly PairMoments<T> atMatches, overIntervals;
    private readonly int matchStride, intervalStride;

    // Planes of one number for each match or interval. Potentials have 2 for each shape, amounts 4, and waves 2 for each degree.
    private readonly double* potentials, amounts, waves;

    /// <summary>The direction of the source for which the parallel observers are marked.</summary>
    private Point3 marked;
    private bool hasObliqueIntervals;

    public HallenBlock(RefinedMesh mesh, CurrentBasis basis, MatchPoints points, double wavenumber, HallenRow[] rows, Scratch scratch)
    {
        this.basis = basis;
        this.wavenumber = wavenumber;
        kernel = new(wavenumber, mesh.Tube);
        var matchRows = new List<int>();
        var matchPoints = new List<Element>();
        var terms = new List<(int Row, RowTerm Term)>();
        for (int row = 0; row < rows.Length; row++)
        {
            terms.Add((row, rows[row].First));
            if (rows[row].Second is { } second)
            {
                terms.Add((row, second));
            }

            if (rows[row].IsMatch)
            {
                Element before = points.Intervals[rows[row].First.Point];
                matchRows.Add(row);
                matchPoints.Add(Element.On(mesh.Runs[before.Run], before.Run, before.To, before.To, 0));
            }
        }

        // A row needs every interval from the start of its run, even those that lie before this block.
        var needed = new List<int>();
        foreach ((int row, RowTerm term) in terms.OrderBy(entry => entry.Term.Point))
        {
            int first = points.FirstOfRun(points.RunOf(term.Point));
            for (int point = Math.Max(first, needed.Count > 0 ? needed[^1] : 0) + 1; point <= term.Point; point++)
            {
                needed.Add(point);
            }

            if (term.Point > first)
            {
                shares.Add(new(row, needed.Count - (term.Point - first), needed.Count, term.Cosine, term.Sine));
            }
        }

        matches = [.. matchPoints];
        rowOfMatch = [.. matchRows];
        matchIsParallel = new bool[matches.Length];
        atMatches = new(matches, mesh.Quadrature, scratch);
        matchStride = Lanes.Pad(matches.Length);

        intervals = [.. needed.Select(point => points.Intervals[point])];
        intervalIsParallel = new bool[intervals.Length];
        overIntervals = new(intervals, mesh.Quadrature, scratch);
        intervalStride = Lanes.Pad(intervals.Length);

        int shapes = mesh.Degree + 1, wavePlanes = 2 * mesh.Quadrature.GaussOrder;
        potentials = scratch.Take<double>(2L * shapes * matchStride);
        amounts = scratch.Take<double>(4L * shapes * intervalStride);
        waves = scratch.Take<double>(wavePlanes * intervalStride);
        new Span<double>(waves, wavePlanes * intervalStride).Clear();
        for (int slot = 0; slot < needed.Count; slot++)
        {
            for (int m = 0; m <= intervals[slot].Degree; m++)
            {
                Complex wave = points.Waves[needed[slot]][m];
                (waves[(2 * m * intervalStride) + slot], waves[(((2 * m) + 1) * intervalStride) + slot]) = (wave.Real, wave.Imaginary);
            }
        }
    }

    /// <summary>Adds the terms of an element, or with sign −1 of its image, to the columns of the basis functions on it.</summary>
    public void Add(MatrixBlock<double> block, IndexList columns, int element, in Element source, double sign)
    {
        bool leavesRun = false;
        foreach (BasisPart part in basis.PartsOn(element))
        {
            leavesRun |= basis.ReachesRunEnd(part.Function);
        }

        if (source.Direction != marked)
        {
            marked = source.Direction;
            MarkParallel(matches, source, matchIsParallel);
            MarkParallel(intervals, source, intervalIsParallel);
            hasObliqueIntervals = intervalIsParallel.Contains(false);
        }

        for (int group = 0; group < atMatches.GroupCount; group++)
        {
            if (LanesWhere(matchIsParallel, group, true) is not 0 and int wanted)
            {
                atMatches.Compute(kernel, group, source, wanted);
                StorePotentials(group, source);
            }
        }

        for (int group = 0; group < overIntervals.GroupCount && (leavesRun || hasObliqueIntervals); group++)
        {
            if ((leavesRun ? -1 : LanesWhere(intervalIsParallel, group, false)) is not 0 and int wanted)
            {
                overIntervals.Compute(kernel, group, source, wanted);
                StoreAmounts(group, source);
            }
        }

        foreach (BasisPart part in basis.PartsOn(element))
        {
            int column = columns.PlaceOf(part.Function);
            if (column < 0)
            {
                continue;
            }

            if (typeof(T) == typeof(CountingLane))
            {
                Gather<CountingLane>(block, column, part, sign);
            }
            else
            {
                Gather<ScalarLane>(block, column, part, sign);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MarkParallel(Element[] observers, in Element source, bool[] isParallel)
    {
        for (int i = 0; i < observers.Length; i++)
        {
            isParallel[i] = i > 0 && observers[i].Run == observers[i - 1].Run
                ? isParallel[i - 1]
                : StraightRun.AreParallel(observers[i].Direction, source.Direction);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int LanesWhere(bool[] flags, int group, bool value)
    {
        int lanes = 0;
        for (int lane = 0; lane < Math.Min(T.Count, flags.Length - (group * T.Count)); lane++)
        {
            lanes |= flags[(group * T.Count) + lane] == value ? 1 << lane : 0;
        }

        return lanes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(ComplexLane<T> value, double* real, int stride)
    {
        T.Store(value.Re, real);
        T.Store(value.Im, real + stride);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StorePotentials(int group, in Element source)
    {
        T moment = atMatches.Group(group).Direction.Dot(source.Direction) * source.Length;
        ReadOnlySpan<Shape> all = Shape.All.AsSpan();
        for (int j = 0; j <= source.Degree; j++)
        {
            Store(atMatches.At(0, all[j]) * moment, potentials + (2 * j * matchStride) + (group * T.Count), matchStride);
        }
    }

    /// <summary>An interval adds ∫(Φ cos ku − kA sin ku) du of cos ks, and ∫(Φ sin ku + kA cos ku) du of sin ks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StoreAmounts(int group, in Element source)
    {
        T moment = overIntervals.Group(group).Direction.Dot(source.Direction) * (wavenumber * source.Length);
        ReadOnlySpan<Shape> all = Shape.All.AsSpan();
        int stride = intervalStride, degree = overIntervals.DegreeOf(group);
        for (int j = 0; j <= source.Degree; j++)
        {
            ComplexLane<T> cosine = default, sine = default;
            double* wave = waves + (group * T.Count), target = amounts + (4 * j * stride) + (group * T.Count);
            for (int m = 0; m <= degree; m++, wave += 2 * stride)
            {
                T cos = T.Load(wave), sin = T.Load(wave + stride);
                ComplexLane<T> scalar = overIntervals.At(m, all[j].High - 1) * (T)(2 * all[j].SlopeWeight);
                ComplexLane<T> vector = overIntervals.At(m, all[j]) * moment;
                cosine = cosine.AddScaled(scalar, cos).AddScaled(vector, -sin);
                sine = sine.AddScaled(scalar, sin).AddScaled(vector, cos);
            }

            Store(cosine, target, stride);
            Store(sine, target + (2 * stride), stride);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather<TOne>(MatrixBlock<double> block, int column, BasisPart part, double imageSign)
        where TOne : unmanaged, ILane<TOne>
    {
        double sign = part.Sign * imageSign;
        double* target = block.At(0, column), potential = potentials + (2 * part.Shape * matchStride);
        double* amount = amounts + (4 * part.Shape * intervalStride);
        bool leavesRun = basis.ReachesRunEnd(part.Function);
        for (int match = 0; match < matches.Length && !leavesRun; match++)
        {
            if (matchIsParallel[match])
            {
                double* entry = target + rowOfMatch[match];
                Put(Get(entry, block.Stride).AddScaled(Get(potential + match, matchStride), sign), entry, block.Stride);
            }
        }

        ComplexLane<TOne> cosine = default, sine = default;
        int next = 0;
        foreach (ref readonly Share share in leavesRun || hasObliqueIntervals ? CollectionsMarshal.AsSpan(shares) : [])
        {
            if (!leavesRun && intervalIsParallel[share.FirstInterval])
            {
                continue;
            }

            if (next <= share.FirstInterval)
            {
                (cosine, sine, next) = (default, default, share.FirstInterval);
            }

            for (; next < share.EndInterval; next++)
            {
                cosine += Get(amount + next, intervalStride);
                sine += Get(amount + (2 * intervalStride) + next, intervalStride);
            }

            double* entry = target + share.Row;
            Put(Get(entry, block.Stride).AddScaled(cosine, sign * share.Cosine).AddScaled(sine, sign * share.Sine), entry, block.Stride);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static ComplexLane<TOne> Get(double* real, nint stride) => new(TOne.Load(real), TOne.Load(real + stride));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Put(ComplexLane<TOne> value, double* real, nint stride)
        {
            TOne.Store(value.Re, real);
            TOne.Store(value.Im, real + stride);
        }
    }

    /// <summary>
    /// A term of a row, with the range of this block's intervals that leads up to its point. They are in order of that point.
    /// </summary>
    private readonly record struct Share(int Row, int FirstInterval, int EndInterval, double Cosine, double Sine);
}
