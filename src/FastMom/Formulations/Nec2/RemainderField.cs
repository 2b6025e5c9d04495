using System.Runtime.CompilerServices;
using FastMom.Formulations.Earth;
using FastMom.Numerics;

namespace FastMom.Formulations.Nec2;

/// <summary>
/// The smooth remainder of Sommerfeld's solution, integrated over a segment. It behaves as e^{−jR}/R about the image of each
/// current element, and each rule here holds it to about 5·10⁻⁵.
/// </summary>
internal readonly unsafe struct RemainderField<T>(GroundModel ground, double range)
    where T : unmanaged, ILane<T>
{
    /// <summary>Two nodes err by 0.09(h/R)⁴, so closer than this many half-lengths the nodes are graded.</summary>
    private const double CloseRange = 6.83;

    /// <summary>Two nodes err by (2h)⁴/270 on the phase of current and wave together.</summary>
    private const double LongestHalfForTwoNodes = 0.17;

    public static int OrderOf(double half) => half < LongestHalfForTwoNodes ? 2 : (int)Math.Min(3 + (2 * half), GaussLegendre.MaxOrder);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public void Add(in WideFilament<T> source, int order, Observer<T>* observers, TermFields<T>* fields, int groups)
    {
        GaussLegendre gauss = GaussLegendre.Of(order);
        Span<Node> nodes = stackalloc Node[order];
        for (int node = 0; node < order; node++)
        {
            nodes[node] = new(source, gauss.Nodes[node] * source.Half, gauss.Weights[node] * source.Half);
        }

        T range2 = range * range, close2 = CloseRange * CloseRange * source.Half * source.Half;
        for (int group = 0; group < groups; group++)
        {
            ref Observer<T> observer = ref observers[group];
            WideVector<T> offset = observer.Position - source.Centre.Image;
            T distance2 = offset.NormPlus(observer.RadiusSquared);
            TermFields<T> sum = default;
            if (T.AnyLess(distance2, range2))
            {
                foreach (ref readonly Node node in nodes)
                {
                    sum.AddNode(Element(node.Place, source, observer), node.Weight, node.Sin, node.Versine);
                }

                if (T.AnyLess(distance2, close2))
                {
                    Graded(source, observer, offset, order + 2, out TermFields<T> close);
                    close.ReplaceUnlessLess(distance2, close2, sum);
                    sum = close;
                }
            }

            // Near the ground the remainder all but cancels the other two fields, so it becomes a point where the image does.
            if (T.AnyLess(range2, distance2))
            {
                TermFields<T> far = default;
                far.AddNode(Element(source.Centre, source, observer), source.Length, 0.0, source.VersineMoment);
                sum.ReplaceUnlessLess(distance2, range2, far);
            }

            fields[group].Add(sum, Complex.One);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void Graded(in WideFilament<T> source, in Observer<T> observer, in WideVector<T> offset, int order, out TermFields<T> sum)
    {
        var rule = new GradedRule<T>(source.Direction.Image, source.Half, offset, observer.RadiusSquared, order);
        sum = default;
        for (int index = 0; index < rule.Count; index++)
        {
            rule.Node(index, out T t, out T weight);
            var node = new Node(source, t, weight);
            sum.AddNode(Element(node.Place, source, observer), node.Weight, node.Sin, node.Versine);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private ComplexLane<T> Element(in WideVector<T> place, in WideFilament<T> source, in Observer<T> observer) =>
        ground.Remainder(place, source.Direction, observer);

    /// <summary>A place on the segment, with the currents 1, sin t and 1 − cos t there times its weight.</summary>
    private readonly struct Node
    {
        public readonly WideVector<T> Place;
        public readonly T Weight, Sin, Versine;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Node(in WideFilament<T> source, T t, T weight)
        {
            (T sin, T cos) = T.SinCos(t * 0.5);
            T common = 2.0 * weight * sin;
            Place = source.Centre.AddScaled(source.Direction, t);
            (Weight, Sin, Versine) = (weight, common * cos, common * sin);
        }
    }
}
