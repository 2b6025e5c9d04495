using FastMom.LinearAlgebra;

namespace FastMom.Formulations;

/// <summary>
/// The symmetries of a mesh, found from its coordinates alone: mirrors normal to the axes, and rotations about a vertical axis,
/// all through its centroid. They must hold to rounding error, so that using them changes no result by more than that.
/// </summary>
internal sealed class MeshSymmetry
{
    /// <summary>Past this, more blocks save next to nothing.</summary>
    private const int HighestOrder = 128;

    /// <summary>Some hundreds of roundings of the largest coordinate, which repeated rotation of a copy stays within.</summary>
    private const double Tolerance = 1e-13;

    /// <summary>The distance from the centroid to the farthest segment's centre, in metres.</summary>
    private readonly double radius;

    private readonly Motion[] uprightMirrors;
    private readonly Motion? levelMirror;
    private readonly Motion? rotation;

    public MeshSymmetry(Mesh mesh)
    {
        var search = new Search(mesh);
        radius = search.Radius;
        uprightMirrors =
            [.. new[] { search.Try(2, p => p with { X = -p.X }), search.Try(2, p => p with { Y = -p.Y }) }.OfType<Motion>()];
        levelMirror = search.Try(2, p => p.Image);
        int ring = search.OutermostRing();
        for (int order = Math.Min(ring, HighestOrder); order >= 2 && rotation is null; order--)
        {
            (double sin, double cos) = double.SinCosPi(2.0 / order);
            rotation = ring % order == 0 ? search.Try(order, p => new((p.X * cos) - (p.Y * sin), (p.X * sin) + (p.Y * cos), p.Z)) : null;
        }

        Axis = rotation is { Order: > 2 } ? search.Centroid : null;
    }

    /// <summary>A point on the upright about which a turn of less than a half is a symmetry, or null.</summary>
    public Point3? Axis { get; }

    /// <summary>Whether a motion takes every segment to one with the same load.</summary>
    public static bool Keeps(Motion motion, Complex[] loads) => loads.Index().All(own =>
        own.Item == loads[motion.Target[own.Index]] || (own.Item - loads[motion.Target[own.Index]]).Magnitude <= 1e-11 * own.Item.Magnitude);

    /// <summary>The largest group found that keeps a ground and the equations too, or null.</summary>
    /// <param name="ground">The ground.</param>
    /// <param name="wavenumber">k.</param>
    /// <param name="ofUnknowns">What a motion of the segments does to the unknowns, or null where it changes their equations.</param>
    public SymmetryGroup? GroupFor(Ground ground, double wavenumber, Func<Motion, Motion?> ofUnknowns)
    {
        // A screen is centred on the origin, which need not lie on the structure's axis. On a structure that is tiny in
        // wavelengths, complex sums over an orbit would drown the radiation in the rounding of the reactive field.
        if (ground.Screen is not null || radius * wavenumber < 0.1)
        {
            return null;
        }

        Motion[] level = ground.Kind == GroundKind.FreeSpace ? Usable(levelMirror) : [];
        Motion[] mirrors = Usable(uprightMirrors), turns = Usable(rotation);
        Motion[] motions = [.. SymmetryGroup.OrderOf(turns) > SymmetryGroup.OrderOf(mirrors) ? turns : mirrors, .. level];
        return motions.Length == 0 ? null : new(motions, motions[0].Target.Length);

        Motion[] Usable(params Motion?[] found) => [.. found.OfType<Motion>().Select(ofUnknowns).OfType<Motion>()];
    }

    /// <summary>Finds segments by their centres, which are sorted along a direction that no real structure is flat in.</summary>
    private sealed class Search
    {
        private static readonly Point3 Skew = new(0.4387, 0.3311, 0.2302);

        private readonly Mesh mesh;
        private readonly Point3 centroid;
        private readonly double tolerance;
        private readonly double[] along;
        private readonly int[] order;

        public Search(Mesh mesh)
        {
            this.mesh = mesh;
            int count = mesh.Segments.Length;

            // The second pass takes out the rounding of the first.
            for (int pass = 0; pass < 2; pass++)
            {
                Point3 sum = default;
                for (int i = 0; i < count; i++)
                {
                    sum += CentreOf(i);
                }

                centroid += sum * (1.0 / count);
            }

            (along, order) = (new double[count], new int[count]);
            double longest = 0;
            for (int i = 0; i < count; i++)
            {
                (along[i], order[i]) = (CentreOf(i).Dot(Skew), i);
                Radius = Math.Max(Radius, CentreOf(i).Length);
                longest = Math.Max(longest, mesh.Segments[i].Length);
            }

            tolerance = Tolerance * (centroid.Length + Radius + longest);
            Array.Sort(along, order);
        }

        public double Radius { get; }

        public Point3 Centroid => centroid;

        /// <summary>
        /// How many segments share the circle about the axis of the one farthest from it. A rotation's order divides this.
        /// </summary>
        public int OutermostRing()
        {
            Point3 outer = default;
            for (int i = 0; i < order.Length; i++)
            {
                outer = Reach(CentreOf(i)) > Reach(outer) ? CentreOf(i) : outer;
            }

            return order.Count(i => Math.Abs(Reach(CentreOf(i)) - Reach(outer)) <= tolerance
                && Math.Abs(CentreOf(i).Z - outer.Z) <= tolerance);

            static double Reach(Point3 p) => (p with { Z = 0 }).Length;
        }

        /// <summary>The motion, if it is a symmetry and moves most segments. One that leaves most in place would save little.</summary>
        public Motion? Try(int repeats, Func<Point3, Point3> move)
        {
            int count = order.Length, moved = 0;
            (int[] target, int[] sign) = (new int[count], new int[count]);
            for (int i = 0; i < count; i++)
            {
                Segment segment = mesh.Segments[i];
                (target[i], sign[i]) = Find(move(segment.Start - centroid), move(segment.End - centroid), segment.Radius);
                if (sign[i] == 0)
                {
                    return null;
                }

                moved += target[i] == i ? 0 : 1;
            }

            var motion = new Motion(repeats, target, sign);
            return moved >= 0.8 * count && KeepsJunctions(motion) ? motion : null;
        }

        private Point3 CentreOf(int segment) => mesh.Segments[segment].Centre - centroid;

        /// <summary>The one segment with these ends and its direction, or the sign 0 if there is none or more than one.</summary>
        private (int Segment, int Sign) Find(Point3 start, Point3 end, double radius)
        {
            double key = ((start + end) * 0.5).Dot(Skew);
            int at = along.AsSpan().BinarySearch(key - tolerance);
            (int Segment, int Sign) found = default;
            for (at = at < 0 ? ~at : at; at < along.Length && along[at] <= key + tolerance; at++)
            {
                Segment other = mesh.Segments[order[at]];
                int sign = IsAt(other.Start, start) && IsAt(other.End, end) ? 1
                    : IsAt(other.Start, end) && IsAt(other.End, start) ? -1
                    : 0;
                if (sign != 0 && Math.Abs(other.Radius - radius) <= Tolerance * radius)
                {
                    if (found.Sign != 0)
                    {
                        return default;
                    }

                    found = (order[at], sign);
                }
            }

            return found;
        }

        private bool IsAt(Point3 point, Point3 fromCentroid) => (point - centroid - fromCentroid).Length <= tolerance;

        /// <summary>Ends join by a tolerance that depends on direction, so like coordinates need not mean like junctions.</summary>
        private bool KeepsJunctions(Motion motion)
        {
            for (int node = 0; node < mesh.NodeCount; node++)
            {
                ReadOnlySpan<SegmentEnd> ends = mesh.EndsAt(node);
                int landing = mesh.NodeAt(Moved(ends[0]));
                foreach (SegmentEnd end in ends)
                {
                    if (mesh.NodeAt(Moved(end)) != landing || mesh.IsGrounded(Moved(end)) != mesh.IsGrounded(end))
                    {
                        return false;
                    }
                }
            }

            return true;

            SegmentEnd Moved(SegmentEnd end) => new(motion.Target[end.Segment], end.Side * motion.Sign[end.Segment]);
        }
    }
}
