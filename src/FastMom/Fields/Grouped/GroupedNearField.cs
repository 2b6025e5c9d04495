using System.Runtime.CompilerServices;
using FastMom.Formulations;
using FastMom.Formulations.Earth;
using FastMom.Numerics;

namespace FastMom.Fields;

/// <summary>The near field of many pieces at many points outside the wires, by a <see cref="ClusterSum{TSources}"/>.</summary>
internal sealed class GroupedNearField
{
    private const int FewestSources = 2000;
    private const int FewestPoints = 500;
    private const int SourcesPerLeaf = 32;
    private const int PointsPerLeaf = 128;

    // A task has this many points, or this share of them all. Larger clusters share more work, and more tasks keep more threads busy.
    private const int PointsPerTask = 4096;
    private const int FewestTasks = 32;

    private const double GridTolerance = 3e-7;

    /// <summary>Sommerfeld's remainder comes from a table that holds it to 10⁻⁴.</summary>
    private const double RemainderTolerance = 3e-5;

    /// <summary>Fresnel's coefficients have a pole close to grazing incidence, which the orders of a grid do not allow for.</summary>
    private const double RayShare = 0.1;

    private readonly NearFieldSource[] sources;
    private readonly Cluster root;
    private readonly double thickest;
    private readonly GroundModel ground;
    private readonly Execution execution;

    public GroupedNearField(NearFieldSource[] sources, GroundModel ground, Execution execution)
    {
        (this.ground, this.execution) = (ground, execution);
        (root, int[] order) = Cluster.Of(
            sources.Length, index => (sources[index].Centre, sources[index].Arm), SourcesPerLeaf, execution.Cancellation);
        this.sources = Array.ConvertAll(order, index => sources[index]);
        thickest = sources.Max(source => source.Radius);
    }

    /// <summary>A screen's edge leaves a step in the field, which no grid follows.</summary>
    public static bool Suits(int sources, int points, GroundModel ground) =>
        sources >= FewestSources && points >= FewestPoints && !ground.Surface.HasScreen;

    /// <summary>Whether a point, in radians, lies inside a wire.</summary>
    public bool Encloses(Point3 point) => Encloses(root, point);

    /// <summary>Hands over each point's index, E and H, on any thread and in the units of <see cref="NearFieldSum{T}"/>.</summary>
    public void At(Point3[] points, Action<int, FieldVector, FieldVector> receive)
    {
        if (points.Length == 0)
        {
            return;
        }

        (Cluster all, int[] order) = Cluster.Of(points.Length, index => (points[index], default), PointsPerLeaf, execution.Cancellation);
        var tree = new MultipoleTree(sources, root, points.Length, execution);
        var samples = new FieldSamples(points.Length);
        Cluster[] tasks = [.. all.Parts(Math.Max(PointsPerTask, points.Length / FewestTasks))];
        execution.For(tasks.Length, task =>
        {
            Cluster part = tasks[task];
            for (int at = part.First; at < part.End; at++)
            {
                samples.Place(at, points[order[at]]);
            }

            // Far along the ground the three fields cancel as 1/R, and the tolerance follows by up to four digits, as that table's does.
            double share = ground.HasImage ? Math.Clamp(30 / (part.Box.Centre - root.Box.Centre).Length, 1e-4, 1) : 1;
            double coarse = RemainderTolerance * share, fine = Math.Min(GridTolerance, coarse);
            new ClusterSum<Direct>(new(tree), samples, fine, execution).Add(part, root);
            if (ground.HasImage && !ground.UsesRays)
            {
                new ClusterSum<Image>(new(tree, ground.ImageWeight), samples, fine, execution).Add(part, root);
            }

            if (ground.HasSoil)
            {
                new ClusterSum<Soil>(new(sources, ground), samples, ground.UsesRays ? RayShare * fine : coarse, execution).Add(part, root);
            }

            for (int at = part.First; at < part.End; at++)
            {
                receive(order[at], samples.First[at], samples.Second[at]);
            }

            execution.Report("near field", (double)part.End / points.Length);
        });
    }

    private bool Encloses(Cluster cluster, Point3 point)
    {
        if (!cluster.Box.Holds(point, thickest))
        {
            return false;
        }

        if (cluster.Halves is [Cluster lower, Cluster upper])
        {
            return Encloses(lower, point) || Encloses(upper, point);
        }

        ScalarLane radiusSquared = 0.0;
        foreach (NearFieldSource source in sources.AsSpan(cluster.First, cluster.Count))
        {
            source.Enclose(point, ref radiusSquared);
        }

        return ScalarLane.Sum(radiusSquared) > 0;
    }

    private readonly struct Direct(MultipoleTree tree) : IWaveSources
    {
        public bool IsMirrored => false;

        public double Work(Cluster cluster) => tree.Work(cluster);

        public bool KeepsWhole(Cluster cluster) => tree.HasSeries(cluster);

        public void Sum<T>(Cluster cluster, in WideVector<T> point, out FieldPair<T> sum)
            where T : unmanaged, ILane<T>
        {
            NearFieldSum<T> own = default;
            tree.Add(cluster, point, ref own);
            (sum.First, sum.Second) = (own.Electric, own.Magnetic);
        }
    }

    /// <summary>The image's field is the mirrored field at the mirrored point. H is a curl, and so changes sign as well.</summary>
    private readonly struct Image(MultipoleTree tree, Complex weight) : IWaveSources
    {
        public bool IsMirrored => true;

        public double Work(Cluster cluster) => tree.Work(cluster);

        public bool KeepsWhole(Cluster cluster) => tree.HasSeries(cluster);

        public void Sum<T>(Cluster cluster, in WideVector<T> point, out FieldPair<T> sum)
            where T : unmanaged, ILane<T>
        {
            NearFieldSum<T> own = default;
            tree.Add(cluster, point.Image, ref own);
            sum = default;
            sum.First.Add(new WideField<T>(own.Electric.X, own.Electric.Y, -own.Electric.Z), weight);
            sum.Second.Add(new WideField<T>(-own.Magnetic.X, -own.Magnetic.Y, own.Magnetic.Z), weight);
        }
    }

    /// <summary>The reflected rays, or Sommerfeld's remainder. Neither is a field in free space, so each piece is summed by itself.</summary>
    private readonly struct Soil(NearFieldSource[] sources, GroundModel ground) : IWaveSources
    {
        public bool IsMirrored => true;

        public double Work(Cluster cluster) => (ground.UsesRays ? 2 : 8) * MultipoleTree.WorkPerPiece * cluster.Count;

        public bool KeepsWhole(Cluster cluster) => false;

        public void Sum<T>(Cluster cluster, in WideVector<T> point, out FieldPair<T> sum)
            where T : unmanaged, ILane<T>
        {
            NearFieldSum<T> own = default;
            foreach (NearFieldSource source in sources.AsSpan(cluster.First, cluster.Count))
            {
                source.AddSoil(ground, point, 0.0, ref own);
            }

            (sum.First, sum.Second) = (own.Electric, own.Magnetic);
        }
    }
}
