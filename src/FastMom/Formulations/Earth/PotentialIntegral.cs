using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.Formulations.Earth;

/// <summary>
/// U = ⟨1/S⟩, V = ⟨1/D⟩ and W = ⟨(1 − ε)/SD⟩, or a derivative of them, at one ρ for some heights by some depths. Here S = γ + γ₁,
/// D = εγ + γ₁ and ⟨F⟩ = 2∫ F e^{−γh − γ₁d} J₀(λρ) λ dλ, with k = 1. The exponential separates, so the whole grid is one matrix product.
/// Lanes run over the nodes of the path.
/// </summary>
/// <param name="soil">The soil.</param>
/// <param name="derivative">The derivative.</param>
/// <param name="rho">ρ, above 0.</param>
/// <param name="heights">The heights, rising.</param>
/// <param name="depths">The depths, rising.</param>
/// <param name="sums">What the three are added to, for each depth of each height.</param>
[SkipLocalsInit]
internal readonly unsafe struct PotentialIntegral(
    HalfSpace soil, Derivative derivative, double rho, double[] heights, double[] depths, Complex[] sums) : ILaneWork
{
    public const int Functions = 3;

    /// <summary>The nodes of this many panels and their waves at every depth stay in the first two levels of the cache.</summary>
    private const int PanelsAtOnce = 16;

    public void Run<T>()
        where T : unmanaged, ILane<T>
    {
        List<PathPanel> panels = new PotentialPath(soil, rho, (heights[0], heights[^1]), (depths[0], depths[^1])).Lay();
        int perPanel = PotentialPath.PanelOrder / T.Count, most = PanelsAtOnce * perPanel;
        Node<T>* nodes = stackalloc Node<T>[most];
        ComplexLane<T>* sunk = stackalloc ComplexLane<T>[most * depths.Length];
        for (int first = 0; first < panels.Count; first += PanelsAtOnce)
        {
            int count = Math.Min(PanelsAtOnce, panels.Count - first) * perPanel;
            for (int group = 0; group < count; group++)
            {
                Place(panels[first + (group / perPanel)], group % perPanel * T.Count, out nodes[group]);
            }

            AddProducts(nodes, count, sunk);
        }
    }

    /// <summary>C₀(z) and C₁(z)/z, where C is J or half of a Hankel function.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static (ComplexLane<T> Order0, ComplexLane<T> Order1OverZ) Cylinder<T>(in ComplexLane<T> z, int kind)
        where T : unmanaged, ILane<T>
    {
        const double Small = Bessel.Crossover * Bessel.Crossover;
        T size = z.Norm();
        ComplexLane<T> order0 = default, order1 = default;
        for (int sign = -1; sign <= 1 && T.AnyLess(Small * (1 - 1e-9), size); sign += 2)
        {
            if (kind != -sign)
            {
                (ComplexLane<T> hankel0, ComplexLane<T> hankel1) = Bessel.ScaledHankel(z, sign);
                ComplexLane<T> half = ComplexLanes.Exp(z.TimesJ() * (T)sign) * (T)0.5;
                order0 = order0.AddProduct(hankel0, half);
                order1 = order1.AddProduct(hankel1, half);
            }
        }

        if (!T.AnyLess(size, Small))
        {
            return (order0, order1);
        }

        (ComplexLane<T> bessel0, ComplexLane<T> bessel1) = Bessel.FirstKind(z);
        return (ComplexLanes.SelectLess(size, Small, bessel0, order0), ComplexLanes.SelectLess(size, Small, bessel1, order1));
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void Place<T>(in PathPanel panel, int firstNode, out Node<T> node)
        where T : unmanaged, ILane<T>
    {
        GaussLegendre rule = GaussLegendre.Of(PotentialPath.PanelOrder);
        T share = T.MultiplyAdd(Lanes.Load<T>(rule.Nodes, firstNode), 0.5, 0.5);
        ComplexLane<T> lambda = ((ComplexLane<T>)panel.Start).AddScaled(panel.Width, share), square = lambda * lambda;
        ComplexLane<T> gamma = ComplexLanes.Sqrt(square - Complex.One), soilDecay = ComplexLanes.Sqrt(square - soil.Permittivity);
        (ComplexLane<T> order0, ComplexLane<T> order1OverZ) = Cylinder(lambda * (T)rho, panel.Kind);
        ComplexLane<T> weight = lambda * panel.Width * Lanes.Load<T>(rule.Weights, firstNode) * derivative switch
        {
            Derivative.None => order0,
            Derivative.Outward => -(square * order1OverZ),
            Derivative.Upward => -(gamma * order0),
            _ => -(soilDecay * order0),
        };
        ComplexLane<T> overS = ComplexLanes.Reciprocal(gamma + soilDecay);
        node.Gamma = gamma;
        node.SoilDecay = soilDecay;
        node.Whole.U = weight * overS;
        node.Whole.V = weight / soilDecay.AddProduct(gamma, soil.Permittivity);
        node.Whole.W = node.Whole.V * overS * (1 - soil.Permittivity);
        node.Raised = node.Whole;
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void AddProducts<T>(Node<T>* nodes, int count, ComplexLane<T>* sunk)
        where T : unmanaged, ILane<T>
    {
        for (int depth = 0; depth < depths.Length; depth++)
        {
            for (int group = 0; group < count; group++)
            {
                sunk[(depth * count) + group] = ComplexLanes.Exp(nodes[group].SoilDecay * (T)(-depths[depth]));
            }
        }

        int entry = 0;
        foreach (double height in heights)
        {
            for (Node<T>* node = nodes; node < nodes + count; node++)
            {
                ComplexLane<T> rise = ComplexLanes.Exp(node->Gamma * (T)(-height));
                node->Raised.U = node->Whole.U * rise;
                node->Raised.V = node->Whole.V * rise;
                node->Raised.W = node->Whole.W * rise;
            }

            ComplexLane<T>* fall = sunk;
            for (int depth = 0; depth < depths.Length; depth++)
            {
                ComplexLane<T> u = default, v = default, w = default;
                for (Node<T>* node = nodes; node < nodes + count; node++, fall++)
                {
                    u = u.AddProduct(node->Raised.U, *fall);
                    v = v.AddProduct(node->Raised.V, *fall);
                    w = w.AddProduct(node->Raised.W, *fall);
                }

                sums[entry++] += u.Sum();
                sums[entry++] += v.Sum();
                sums[entry++] += w.Sum();
            }
        }
    }

    private struct Node<T>
        where T : unmanaged, ILane<T>
    {
        public ComplexLane<T> Gamma, SoilDecay;

        /// <summary>The weighted integrands at the surface, and at the height at hand.</summary>
        public Integrals<T> Whole, Raised;
    }
}

/// <summary>The three of a <see cref="PotentialIntegral"/>.</summary>
internal struct Integrals<T>
    where T : unmanaged, ILane<T>
{
    public ComplexLane<T> U, V, W;
}
