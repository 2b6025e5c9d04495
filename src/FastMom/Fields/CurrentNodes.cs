using System.Runtime.CompilerServices;
using FastMom.Formulations;
using FastMom.Formulations.Earth;
using FastMom.Numerics;

namespace FastMom.Fields;

/// <summary>A quadrature node at T from the centre of a straight wire, with I and I′ there times its weight.</summary>
internal readonly record struct CurrentNode(double T, Complex Current, Complex Slope);

/// <summary>The fields of the nodes on one straight wire.</summary>
[SkipLocalsInit]
internal static unsafe class CurrentNodes
{
    private const int AtOnce = 12;

    /// <summary>
    /// Adds the field in free space. A node lies at the offset r − tŝ, so four sums will do: E = ŝΣ(I·G − tI′·DG) + rΣI′·DG and
    /// H = r × ŝ ΣI·DG. Distances, waves and sums have a loop each, whose turns the processor overlaps.
    /// </summary>
    /// <param name="nodes">The nodes.</param>
    /// <param name="axis">The wire's direction ŝ.</param>
    /// <param name="offset">The points r, from its centre.</param>
    /// <param name="radiusSquared">What is added to every squared distance.</param>
    /// <param name="sum">The sum.</param>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static void Add<T>(
        ReadOnlySpan<CurrentNode> nodes, in WideVector<T> axis, in WideVector<T> offset, in T radiusSquared, ref NearFieldSum<T> sum)
        where T : unmanaged, ILane<T>
    {
        Separation<T>* separations = stackalloc Separation<T>[AtOnce];
        Wave<T>* waves = stackalloc Wave<T>[AtOnce];
        for (int first = 0; first < nodes.Length; first += AtOnce)
        {
            ReadOnlySpan<CurrentNode> some = nodes.Slice(first, Math.Min(AtOnce, nodes.Length - first));
            for (int at = 0; at < some.Length; at++)
            {
                separations[at] = new(offset.AddScaled(axis, -some[at].T).NormPlus(radiusSquared));
            }

            for (int at = 0; at < some.Length; at++)
            {
                waves[at] = new(separations[at]);
            }

            ComplexLane<T> axial = default, radial = default, round = default;
            for (int at = 0; at < some.Length; at++)
            {
                ComplexLane<T> current = some[at].Current, charge = waves[at].DG * some[at].Slope;
                axial += (waves[at].G * current).AddScaled(charge, -some[at].T);
                radial += charge;
                round = round.AddProduct(waves[at].DG, current);
            }

            sum.Electric.Add(axis, axial, offset, radial);
            sum.Magnetic.Add(offset.Cross(axis), round);
        }
    }

    /// <summary>Adds Sommerfeld's remainder.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddRemainder<T>(
        ReadOnlySpan<CurrentNode> nodes, GroundModel ground, Point3 centre, Point3 axis, in WideVector<T> point, T radiusSquared,
        ref NearFieldSum<T> sum)
        where T : unmanaged, ILane<T>
    {
        foreach (ref readonly CurrentNode node in nodes)
        {
            sum.AddRemainder(ground, centre + (axis * node.T), axis, node.Current, point, radiusSquared);
        }
    }
}
