using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.Formulations.Nec2;

/// <summary>
/// Quadrature over a segment for an integrand that peaks under a nearby observer, with nodes of its own in each lane. With t₀ the
/// nearest point and d its distance, t = t₀ + d·sinh s moves the singularities to about π/2 from the real s axis. On panels no
/// wider than 1.5 in s, Gauss's rule of order n then errs by about 19⁻ⁿ.
/// </summary>
internal readonly struct GradedRule<T>
    where T : unmanaged, ILane<T>
{
    private const double WidestPanel = 1.5;

    /// <summary>Enough for an observer at 10⁻¹⁵ of the segment's length.</summary>
    private const int MostPanels = 48;

    private readonly GaussLegendre gauss;
    private readonly T nearest;
    private readonly T distance;
    private readonly T first;
    private readonly T width;
    private readonly T panels;

    /// <param name="axis">The segment's direction.</param>
    /// <param name="half">Half its length.</param>
    /// <param name="offset">The observer, from the segment's centre.</param>
    /// <param name="radiusSquared">What is added to every squared distance.</param>
    /// <param name="order">The nodes on each panel.</param>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public GradedRule(in WideVector<T> axis, T half, in WideVector<T> offset, T radiusSquared, int order)
    {
        gauss = GaussLegendre.Of(Math.Min(order, GaussLegendre.MaxOrder));
        nearest = T.Max(-half, T.Min(half, offset.Dot(axis)));
        distance = T.Sqrt(offset.AddScaled(axis, -nearest).NormPlus(radiusSquared));
        first = -Asinh((half + nearest) / distance);
        T span = Asinh((half - nearest) / distance) - first;
        int most = 1;
        for (panels = 1.0; most < MostPanels && T.AnyLess(most * WidestPanel, span); most++)
        {
            panels = T.SelectLess(most * WidestPanel, span, most + 1.0, panels);
        }

        width = span / panels;
        Count = most * gauss.Order;
    }

    /// <summary>The nodes of the lane that needs most. The others give theirs the weight 0.</summary>
    public int Count { get; }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public void Node(int index, out T t, out T weight)
    {
        (int panel, int node) = Math.DivRem(index, gauss.Order);
        T grow = T.Exp(T.MultiplyAdd(width, T.Min(panel + ((1 + gauss.Nodes[node]) / 2), panels), first));
        T shrink = 1.0 / grow;
        t = T.MultiplyAdd(grow - shrink, distance * 0.5, nearest);
        weight = T.SelectLess(panel, panels, (grow + shrink) * distance * width * (gauss.Weights[node] / 4), 0.0);
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static T Asinh(T x) => T.Log(x + T.Sqrt(T.MultiplyAdd(x, x, 1.0)));
}
