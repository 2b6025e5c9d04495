using System.Runtime.CompilerServices;
using FastMom.Formulations;
using FastMom.Formulations.Earth;
using FastMom.Numerics;

namespace FastMom.Fields;

/// <summary>E and H of the current on a mesh at any distance, in lanes over the points and in threads over runs of them.</summary>
internal sealed class NearField
{
    public const int MaxPoints = 10_000_000;

    /// <summary>Fixed, so that a point has the same neighbours in its group, and so the same bits, for any thread count.</summary>
    private const int PointsPerTask = 64;

    /// <summary>Beyond this many radians the phase of a wave is lost in rounding.</summary>
    private const double Farthest = 1e12;

    private readonly NearFieldSource[] sources;
    private readonly NearFieldSource[] charged;
    private readonly NearFieldStretch[] stretches;
    private readonly GroundModel ground;

    /// <summary>Whether some current lies in the soil, so that the field is known on both sides, by the ground's potentials.</summary>
    private readonly bool isBuried;

    private NearField(MeshCurrent current, Ground earth, LaneKind lanes)
    {
        ground = GroundModel.ForNearFields(earth, current.Wavenumber, lanes);
        isBuried = current.IsBuriedIn(earth);
        sources = new NearFieldSource[current.Pieces.Length];
        for (int i = 0; i < sources.Length; i++)
        {
            sources[i] = new(current.Pieces[i], current.Shapes[i], current.Wavenumber);
        }

        // Each piece's image has weights of its own under reflection coefficients, and then its end charges do not cancel.
        if (!ground.UsesRays)
        {
            NearFieldSource.Join(sources);
        }

        charged = Array.FindAll(sources, source => source.HasSteps);
        stretches = NearFieldStretch.Of(current, sources);
    }

    /// <exception cref="InputException">A point is not finite, or lies in a soil without wires.</exception>
    public static NearFieldPoint[] At(Point3[] points, MeshCurrent current, Ground ground, Execution execution)
    {
        bool refusesSoil = ground.Kind is GroundKind.ReflectionCoefficients or GroundKind.Sommerfeld && !current.IsBuriedIn(ground);
        foreach (Point3 point in points)
        {
            if (!(point.Length * current.Wavenumber < Farthest))
            {
                throw InputException.Of(
                    $"the near-field point ({point.X}, {point.Y}, {point.Z}) is too far away; use a pattern there");
            }

            if (refusesSoil && IsBuried(point))
            {
                throw InputException.Of(
                    $"the near-field point ({point.X}, {point.Y}, {point.Z}) lies in the soil; keep z at 0 or above");
            }
        }

        if (points.Length == 0)
        {
            return [];
        }

        var field = new NearField(current, ground, execution.Lanes);
        return field.isBuried ? field.SumBySide(points, execution)
            : GroupedNearField.Suits(field.sources.Length, points.Length, field.ground) ? field.SumInGroups(points, execution)
            : field.SumDirectly(points, execution);
    }

    /// <summary>A point meant for the surface may come out of sines and cosines a rounding error below it.</summary>
    private static bool IsBuried(Point3 point) => point.Z < -1e-9 * point.Length;

    private NearFieldPoint[] SumDirectly(Point3[] points, Execution execution)
    {
        var results = new NearFieldPoint[points.Length];
        int tasks = (points.Length + PointsPerTask - 1) / PointsPerTask;
        execution.For(tasks, task =>
        {
            execution.Lanes.Run(new Work(this, points, results, task * PointsPerTask));
            execution.Report("near field", (task + 1.0) / tasks);
        });
        return results;
    }

    /// <summary>The lanes of a group must lie in one medium.</summary>
    private NearFieldPoint[] SumBySide(Point3[] points, Execution execution)
    {
        var results = new NearFieldPoint[points.Length];
        foreach (IGrouping<bool, int> side in Enumerable.Range(0, points.Length).GroupBy(index => IsBuried(points[index])))
        {
            SumDirectly(points, [.. side], results, execution);
        }

        return results;
    }

    private void SumDirectly(Point3[] points, List<int> some, NearFieldPoint[] results, Execution execution)
    {
        NearFieldPoint[] found = SumDirectly([.. some.Select(index => points[index])], execution);
        for (int at = 0; at < found.Length; at++)
        {
            results[some[at]] = found[at];
        }
    }

    /// <summary>A point inside a wire has that wire's radius in every distance, and so shares no field with its neighbours.</summary>
    private NearFieldPoint[] SumInGroups(Point3[] points, Execution execution)
    {
        var groups = new GroupedNearField(sources, ground, execution);
        (List<int> inside, List<int> outside) = ([], []);
        for (int index = 0; index < points.Length; index++)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            (groups.Encloses(InRadians(points[index])) ? inside : outside).Add(index);
        }

        var results = new NearFieldPoint[points.Length];
        SumDirectly(points, inside, results, execution with { Progress = null });
        groups.At(
            [.. outside.Select(index => InRadians(points[index]))],
            (at, electric, magnetic) => results[outside[at]] = Result(points[outside[at]], electric, magnetic));
        return results;
    }

    private Point3 InRadians(Point3 point) =>
        (ground.HasImage && !(isBuried && IsBuried(point)) ? point with { Z = Math.Abs(point.Z) } : point) * ground.Wavenumber;

    /// <summary>From the units of <see cref="NearFieldSum{T}"/>. There is no field inside a perfect conductor.</summary>
    private NearFieldPoint Result(Point3 point, FieldVector electric, FieldVector magnetic)
    {
        double k = ground.Wavenumber;
        return ground.HasImage && !isBuried && IsBuried(point)
            ? new(point, default, default)
            : new(point, electric.Times(new(0, -FreeSpace.Impedance * k / (4 * Math.PI))), magnetic.Times(k / (4 * Math.PI)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private NearFieldSum<T> Sum<T>(in WideVector<T> point)
        where T : unmanaged, ILane<T>
    {
        // The filament's field is infinite on its axis, so a point inside a wire is seen as a match point is.
        T radiusSquared = 0.0;
        foreach (NearFieldStretch stretch in stretches)
        {
            stretch.Enclose(point, ref radiusSquared);
        }

        NearFieldSum<T> sum = default, images = default;
        if (isBuried)
        {
            // Such a current is that of a converging formulation, which leaves no charge at the ends of its pieces.
            foreach (NearFieldSource source in sources)
            {
                source.AddPotentials(ground, point, radiusSquared, ref sum);
            }

            return sum;
        }

        bool hasOneImage = ground.HasImage && !ground.UsesRays;
        foreach (NearFieldStretch stretch in stretches)
        {
            stretch.AddCurrent(mirrored: false, point, radiusSquared, ref sum);
            if (hasOneImage)
            {
                stretch.AddCurrent(mirrored: true, point, radiusSquared, ref images);
            }

            if (ground.HasSoil)
            {
                stretch.AddSoil(ground, point, radiusSquared, ref sum);
            }
        }

        foreach (NearFieldSource source in charged)
        {
            source.AddSteps(mirrored: false, point, radiusSquared, ref sum);
            if (hasOneImage)
            {
                source.AddSteps(mirrored: true, point, radiusSquared, ref images);
            }
        }

        sum.Electric.Add(images.Electric, ground.ImageWeight);
        sum.Magnetic.Add(images.Magnetic, ground.ImageWeight);
        return sum;
    }

    private readonly struct Work(NearField field, Point3[] points, NearFieldPoint[] results, int first) : ILaneWork
    {
        public void Run<T>()
            where T : unmanaged, ILane<T>
        {
            int count = Math.Min(PointsPerTask, points.Length - first);
            Span<double> x = stackalloc double[count], y = stackalloc double[count], z = stackalloc double[count];
            for (int i = 0; i < count; i++)
            {
                (x[i], y[i], z[i]) = field.InRadians(points[first + i]);
            }

            for (int group = 0; group < count; group += T.Count)
            {
                NearFieldSum<T> sum = field.Sum<T>(new(Lanes.Load<T>(x, group), Lanes.Load<T>(y, group), Lanes.Load<T>(z, group)));
                for (int lane = 0; lane < Math.Min(T.Count, count - group); lane++)
                {
                    results[first + group + lane] = field.Result(points[first + group + lane], sum.Electric.At(lane), sum.Magnetic.At(lane));
                }
            }
        }
    }
}
