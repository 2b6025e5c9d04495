using System.Runtime.CompilerServices;
using FastMom.Formulations;
using FastMom.Numerics;
using static FastMom.Fields.PointMoments;

namespace FastMom.Fields;

/// <summary>
/// The quadratic form of <see cref="FarFieldPower"/> by a <see cref="ClusterSum{TSources}"/>, for structures that are too long for a
/// pattern. Its bracket is −Im (1 + ∇∇)e^{−jx}/x, so the form is the reaction of the moments' real parts with their own outgoing
/// field, plus that of their imaginary parts with theirs.
/// </summary>
internal sealed class GroupedPower
{
    private const int MomentsPerLeaf = 96;
    private const int MomentsPerTask = 8192;
    private const double Tolerance = 1e-5;

    private readonly Element[] elements;
    private readonly Cluster root;
    private readonly FieldSamples samples;

    private GroupedPower(PointMoments moments, CancellationToken cancellation)
    {
        (root, int[] order) = Cluster.Of(moments.Count, index => (moments.PositionOf(index), default), MomentsPerLeaf, cancellation);
        elements = Array.ConvertAll(order, index =>
            new Element(moments.PositionOf(index), moments.DirectionOf(index), moments[Column.Real][index], moments[Column.Imaginary][index]));
        samples = new(elements.Length);
        for (int at = 0; at < elements.Length; at++)
        {
            samples.Place(at, elements[at].Position);
        }
    }

    /// <summary>In watts.</summary>
    public static double Of(PointMoments moments, bool overGround, Execution execution)
    {
        var power = new GroupedPower(moments, execution.Cancellation);
        (double form, double diagonal) = power.Sum(overGround, Tolerance, execution);

        // On a line that hardly radiates, the parts cancel and their errors do not.
        double left = Math.Abs(form / diagonal);
        if (left < 0.1)
        {
            (form, _) = power.Sum(overGround, Tolerance * Math.Max(left, 1e-5), execution);
        }

        return form * FreeSpace.Impedance / (8 * Math.PI);
    }

    /// <summary>The form, and what its leaves would radiate in free space each by itself.</summary>
    private (double Form, double Diagonal) Sum(bool overGround, double tolerance, Execution execution)
    {
        Cluster[] tasks = [.. root.Parts(MomentsPerTask)];
        (double[] forms, double[] diagonals) = (new double[tasks.Length], new double[tasks.Length]);
        execution.For(tasks.Length, task =>
        {
            (forms[task], diagonals[task]) = Rows(tasks[task], new(new(elements, mirrored: false), samples, tolerance, execution));
            forms[task] -= overGround ? Rows(tasks[task], new(new(elements, mirrored: true), samples, tolerance, execution)).Form : 0;
        });
        return (forms.Sum(), diagonals.Sum());
    }

    /// <summary>Some rows of the form's lower triangle. The leaves on the diagonal count once, and all else twice.</summary>
    private (double Form, double Diagonal) Rows(Cluster rows, ClusterSum<Sources> sum)
    {
        foreach (Cluster leaf in rows.Parts(0))
        {
            sum.Add(leaf, leaf);
        }

        double diagonal = TakeReaction(rows);
        AddWithin(rows);
        for (Cluster above = root; above != rows; above = above.Halves[rows.First < above.Halves[1].First ? 0 : 1])
        {
            if (rows.First >= above.Halves[1].First)
            {
                sum.Add(rows, above.Halves[0]);
            }
        }

        return (diagonal + (2 * TakeReaction(rows)), diagonal);

        void AddWithin(Cluster cluster)
        {
            if (cluster.Halves is [Cluster lower, Cluster upper])
            {
                sum.Add(upper, lower);
                AddWithin(lower);
                AddWithin(upper);
            }
        }
    }

    /// <summary>The reaction of some moments with the fields at their places, which it clears.</summary>
    private double TakeReaction(Cluster rows)
    {
        double sum = 0;
        for (int at = rows.First; at < rows.End; at++)
        {
            (_, Point3 direction, double real, double imaginary) = elements[at];
            sum -= (real * samples.First[at].Dot(direction).Imaginary) + (imaginary * samples.Second[at].Dot(direction).Imaginary);
            (samples.First[at], samples.Second[at]) = (default, default);
        }

        return sum;
    }

    private readonly record struct Element(Point3 Position, Point3 Direction, double Real, double Imaginary);

    private readonly struct Sources(Element[] elements, bool mirrored) : IWaveSources
    {
        public bool IsMirrored => mirrored;

        public double Work(Cluster cluster) => 15 * cluster.Count;

        public bool KeepsWhole(Cluster cluster) => false;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Sum<T>(Cluster cluster, in WideVector<T> point, out FieldPair<T> sum)
            where T : unmanaged, ILane<T>
        {
            WideField<T> ofReal = default, ofImaginary = default;
            foreach (ref readonly Element element in elements.AsSpan(cluster.First, cluster.Count))
            {
                WideVector<T> offset = point - (mirrored ? element.Position.Image : element.Position);
                WideVector<T> axis = mirrored ? element.Direction.Image : element.Direction;
                (ComplexLane<T> parallel, ComplexLane<T> radial) = Dyad(offset.NormPlus(1e-60));
                WideField<T> field = default;
                field.Add(axis, parallel);
                field.Add(offset, radial * offset.Dot(axis));
                ofReal.AddScaled(field, element.Real);
                ofImaginary.AddScaled(field, element.Imaginary);
            }

            (sum.First, sum.Second) = (ofReal, ofImaginary);
        }

        /// <summary>The factors of t and of x(x·t) in the field. Close by, the real parts are huge, and only the imaginary ones count.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static (ComplexLane<T> Parallel, ComplexLane<T> Radial) Dyad<T>(T square)
            where T : unmanaged, ILane<T>
        {
            var wave = new Wave<T>(square);
            (ComplexLane<T> parallel, ComplexLane<T> radial) = (wave.G + wave.DG, wave.D2G);
            (T ofParallel, T ofRadial) = FarFieldPower.WithSeries(square, -parallel.Im, -radial.Im);
            return (new(parallel.Re, -ofParallel), new(radial.Re, -ofRadial));
        }
    }
}
