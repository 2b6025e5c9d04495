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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public void Add(in Filament source, Observer<T>* observers, TermFields<T>* fields, int groups)
    {
        int order = source.Half < LongestHalfForTwoNodes ? 2 : (int)Math.Min(3 + (2 * source.Half), GaussLegendre.MaxOrder);
        GaussLegendre gauss = GaussLegendre.Of(order);
        Span<(double T, double Weight, double Sin, double Versine)> nodes = stackalloc (double, double, double, double)[order];
        for (int node = 0; node < order; node++)
        {
            double t = gauss.Nodes[node] * source.Half, weight = gauss.Weights[node] * source.Half;
            (double sin, double cos) = Math.SinCos(t / 2);
            nodes[node] = (t, weight, 2 * sin * cos * weight, 2 * sin * sin * weight);
        }

        Filament image = source.Image;
        T range2 = range * range, close2 = CloseRange * CloseRange * source.Half * source.Half;
        for (int group = 0; group < groups; group++)
        {
            ref Observer<T> observer = ref observers[group];
            WideVector<T> offset = observer.Position - image.Centre;
            T distance2 = offset.NormPlus(observer.RadiusSquared);
            TermFields<T> sum = default;
            if (T.AnyLess(distance2, range2))
            {
                foreach ((double t, double weight, double sin, double versine) in nodes)
                {
                    sum.AddNode(Element(source, observer, t), weight, sin, versine);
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
                far.AddNode(Element(source, observer, 0.0), 2 * source.Half, 0.0, source.VersineMoment);
                sum.ReplaceUnlessLess(distance2, range2, far);
            }

            fields[group].Add(sum, Complex.One);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void Graded(in Filament source, in Observer<T> observer, in WideVector<T> offset, int order, out TermFields<T> sum)
    {
        var rule = new GradedRule<T>(source.Image, offset, observer.RadiusSquared, order);
        sum = default;
        for (int node = 0; node < rule.Count; node++)
        {
            rule.Node(node, out T t, out T weight);
            (T sin, T cos) = T.SinCos(t * 0.5);
            T common = 2.0 * weight * sin;
            sum.AddNode(Element(source, observer, t), weight, common * cos, common * sin);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private ComplexLane<T> Element(in Filament source, in Observer<T> observer, T t) =>
        ground.Remainder(((WideVector<T>)source.Centre).AddScaled(source.Direction, t), source.Direction, observer);
}
