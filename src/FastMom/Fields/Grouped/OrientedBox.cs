using System.Runtime.CompilerServices;

namespace FastMom.Fields;

/// <summary>A box along any three axes at right angles, so that it stays thin round a slanting line or plane. Lengths are in radians.</summary>
internal sealed class OrientedBox
{
    private readonly Point3[] axes;
    private readonly double[] halves;

    private OrientedBox(Point3 centre, Point3[] axes, double[] halves) => (Centre, this.axes, this.halves) = (centre, axes, halves);

    public Point3 Centre { get; }

    /// <summary>Half its diagonal.</summary>
    public double Radius => new Point3(halves[0], halves[1], halves[2]).Length;

    public int LongestSide => halves[0] >= halves[1] && halves[0] >= halves[2] ? 0 : halves[1] >= halves[2] ? 1 : 2;

    /// <summary>Its reflection in the ground plane.</summary>
    public OrientedBox Image => new(Centre.Image, Array.ConvertAll(axes, axis => axis.Image), halves);

    /// <summary>Its volume with a margin, so that flat boxes compare too.</summary>
    private double Bulk => (halves[0] + 0.1) * (halves[1] + 0.1) * (halves[2] + 0.1);

    /// <summary>The box along x, y and z, unless one along a long chord of the things is clearly smaller.</summary>
    public static OrientedBox Around(ReadOnlySpan<Cluster.Item> items)
    {
        OrientedBox upright = Around(items, new(1, 0, 0), new(0, 1, 0));
        Point3 start = Farthest(items, upright.Centre, default), along = Farthest(items, start, default) - start;
        if (!(along.Length > 1e-9))
        {
            return upright;
        }

        along *= 1 / along.Length;
        Point3 normal = along.Cross(Farthest(items, start, along) - start);
        if (!(normal.Length > 1e-6 * upright.Radius))
        {
            normal = along.Cross(Math.Abs(along.Z) < 0.5 ? new(0, 0, 1) : new(1, 0, 0));
        }

        OrientedBox slanted = Around(items, along, normal * (1 / normal.Length));
        return slanted.Bulk < 0.8 * upright.Bulk ? slanted : upright;
    }

    public Point3 Axis(int side) => axes[side];

    public double Half(int side) => halves[side];

    /// <summary>How far it reaches from its centre along a unit vector.</summary>
    public double Reach(Point3 direction) =>
        (halves[0] * Math.Abs(axes[0].Dot(direction)))
            + (halves[1] * Math.Abs(axes[1].Dot(direction)))
            + (halves[2] * Math.Abs(axes[2].Dot(direction)));

    /// <summary>Whether a point lies in it, once each side has moved out by a margin.</summary>
    public bool Holds(Point3 point, double margin)
    {
        Point3 offset = point - Centre;
        return Math.Abs(offset.Dot(axes[0])) <= halves[0] + margin
            && Math.Abs(offset.Dot(axes[1])) <= halves[1] + margin
            && Math.Abs(offset.Dot(axes[2])) <= halves[2] + margin;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static OrientedBox Around(ReadOnlySpan<Cluster.Item> items, Point3 first, Point3 second)
    {
        Point3 third = first.Cross(second), origin = items[0].Centre;
        var box = new Box();
        foreach (ref readonly Cluster.Item item in items)
        {
            Point3 offset = item.Centre - origin;
            Point3 centre = new(offset.Dot(first), offset.Dot(second), offset.Dot(third));
            Point3 arm = new(item.Arm.Dot(first), item.Arm.Dot(second), item.Arm.Dot(third));
            box.Include(centre - arm);
            box.Include(centre + arm);
        }

        Point3 middle = (box.Low + box.High) * 0.5, half = box.Size * 0.5;
        return new(origin + (first * middle.X) + (second * middle.Y) + (third * middle.Z), [first, second, third], [half.X, half.Y, half.Z]);
    }

    /// <summary>The centre that is farthest from a line along a unit vector, or from its point alone where that vector is 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Point3 Farthest(ReadOnlySpan<Cluster.Item> items, Point3 from, Point3 along)
    {
        (Point3 farthest, double toBeat) = (from, 0);
        foreach (ref readonly Cluster.Item item in items)
        {
            Point3 offset = item.Centre - from;
            double square = offset.Dot(offset) - (offset.Dot(along) * offset.Dot(along));
            if (square > toBeat)
            {
                (farthest, toBeat) = (item.Centre, square);
            }
        }

        return farthest;
    }
}
