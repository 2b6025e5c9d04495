using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.Formulations.Earth;

/// <summary>
/// The integrals ∫ f(γ) J(λρ) e^{−γZ} dγ of a <see cref="HalfSpace"/> at one point, in units where k = 1, with Z the sum of the
/// heights and R² = ρ² + Z². They are taken along paths on which they decay without much oscillation, so the cost hardly
/// depends on the distance or the soil. Lanes run over the nodes of a Gauss panel.
/// </summary>
internal struct SommerfeldIntegral<T>
    where T : unmanaged, ILane<T>
{
    private const int PanelOrder = 8;

    /// <summary>The radians, or nepers, that one panel may span.</summary>
    private const double PanelPhase = 8;

    /// <summary>A singularity's distances to a panel's ends sum to this many panel lengths, which bounds the error by 10⁻⁷.</summary>
    private const double Clearance = 1.6;

    /// <summary>Paths end where the integrand has fallen by this many nepers.</summary>
    private const double Decay = 18;

    /// <summary>From this ρ²/R on, |λρ| stays beyond the Bessel crossover all along the path of steepest descent.</summary>
    private const double FarZone = 12;

    /// <summary>
    /// Below this |ε − 1|·R the two parts of the path of steepest descent would cancel. The field is then so small, and so nearly
    /// proportional to ε − 1, that it is scaled down from the soil that reaches this value.
    /// </summary>
    private const double FaintestContrast = 0.01;

    /// <summary>Beyond this R the ground wave is a small difference of large fields, so the descent is taken to 10⁻¹¹.</summary>
    private const double GroundWaveZone = 100;

    /// <summary>The groups of nodes that pass through the steps of a leg together. It is a multiple of the groups in a panel.</summary>
    private const int GroupsAtOnce = 16;

    private readonly HalfSpace soil;
    private readonly GaussLegendre rule;
    private readonly double rho;
    private readonly double height;
    private readonly double distance;
    private Remainder<T> sum;

    private SommerfeldIntegral(HalfSpace soil, double rho, double height) =>
        (this.soil, rule, this.rho, this.height, distance) = (soil, GaussLegendre.Of(PanelOrder), rho, height, double.Hypot(rho, height));

    /// <summary>Writes the four integrals, times e^{jR}, in the order of <see cref="Remainder{T}"/>.</summary>
    /// <returns>The size of the lateral wave in them, where it is integrated apart, and else 0.</returns>
    public static double Evaluate(HalfSpace soil, double rho, double height, Span<Complex> values)
    {
        double distance = double.Hypot(rho, height);
        bool isNear = rho * rho < FarZone * distance;
        double share = isNear ? 1 : Math.Min(1, (soil.Permittivity - 1).Magnitude * distance / FaintestContrast);
        if (share < 1e-8)
        {
            values.Clear();
            return 0;
        }

        var integral =
            new SommerfeldIntegral<T>(share < 1 ? new(1 + ((soil.Permittivity - 1) / share), soil.IsMagnetic) : soil, rho, height);
        double lateral = 0;
        if (isNear)
        {
            integral.AddNearPath();
        }
        else
        {
            lateral = integral.AddSteepestDescent();
        }

        ref Remainder<T> sum = ref integral.sum;
        (values[0], values[1]) = (sum.First.Sum() * share, sum.Second.Sum() * share);
        (values[2], values[3]) = (sum.Third.Sum() * share, sum.Fourth.Sum() * share);
        return lateral * share;
    }

    /// <summary>
    /// The real λ axis is γ from j to 0 to ∞. This path cuts that corner, away from Zenneck's pole, and runs on as far above
    /// the axis as the growth of J allows. Once λρ is large and the soil's branch point is passed, or too deep to matter, J
    /// splits into its two Hankel functions, and each leaves in the direction in which it decays fastest.
    /// </summary>
    private void AddNearPath()
    {
        // Points are kept as γ − j, which stays accurate when a large Z confines the path to the neighbourhood of j.
        double reach = (Decay + 1 + Math.Min(11, 3.2 * rho / Math.Sqrt(height))) / height;
        var corner = new Complex(1, Math.Min(1, 2 / rho) - 1);
        if (reach <= 1)
        {
            AddLeg(0, corner * reach, 0);
            return;
        }

        bool branchMatters = (height * soil.BranchGamma.Real) - (rho * soil.BranchLambda.Imaginary) < Decay;
        double split = Math.Max(Math.Max(2, (Bessel.Crossover + 1) / rho), branchMatters ? soil.BranchLambda.Real + (3 / rho) : 0);
        double end = Math.Min(split, reach);
        var fork = new Complex(end, Math.Min(end, 2 / rho) - 1);
        AddLeg(0, corner, 0);
        AddLeg(corner, fork, 0);
        if (split < reach)
        {
            Complex tail = new Complex(height, rho) * ((Decay - Math.Min(split * height, Decay - 2)) / (distance * distance));
            AddLeg(fork, fork + tail, +1);
            AddLeg(fork, fork + Complex.Conjugate(tail), -1);
        }
    }

    /// <summary>
    /// A straight leg between two values of γ − j, of J where <paramref name="kind"/> is 0, and else of half a Hankel function.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private void AddLeg(Complex from, Complex to, int kind)
    {
        double length = (to - from).Magnitude;
        Complex direction = (to - from) / length, origin = from + Complex.ImaginaryOne, turn = Complex.Conjugate(direction);
        ReadOnlySpan<Complex> singularities =
            [(soil.BranchGamma - origin) * turn, (-soil.BranchGamma - origin) * turn, (soil.PoleGamma - origin) * turn];
        Span<LegNodes> nodes = stackalloc LegNodes[GroupsAtOnce];
        int count = 0;
        for (double start = 0, step; start < length; start += step)
        {
            // Near γ = j, λ grows as the root of the distance, and J turns that much faster.
            double haste = from == 0 ? Math.Max(1, Math.Min(rho / 4, 1 / Math.Sqrt(2 * start))) : 1;
            double limit = kind == 0 ? PanelPhase / (height + (rho * haste)) : (PanelPhase + 1.01) / distance;
            step = Math.Min(PathPanels.Longest(start, limit, singularities, Clearance), (length - start) * (1 + 1e-12));
            for (int node = 0; node < PanelOrder; node += T.Count)
            {
                T along = T.MultiplyAdd(Lanes.Load<T>(rule.Nodes, node), step / 2, start + (step / 2));
                nodes[count].Offset = ((ComplexLane<T>)from).AddScaled(direction, along);
                nodes[count++].Weight = (ComplexLane<T>)direction * (Lanes.Load<T>(rule.Weights, node) * (step / 2));
            }

            if (count == GroupsAtOnce)
            {
                AddLegNodes(nodes, kind);
                count = 0;
            }
        }

        AddLegNodes(nodes[..count], kind);
    }

    /// <summary>Roots, series and exponentials wait long for each other, so each has a loop of its own, whose turns the processor overlaps.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void AddLegNodes(Span<LegNodes> nodes, int kind)
    {
        FindWavenumbers(nodes, kind);
        if (kind <= 0)
        {
            AddHankel(nodes, -1);
        }

        if (kind >= 0)
        {
            AddHankel(nodes, +1);
        }

        if (kind == 0)
        {
            ReplaceSmall(nodes);
        }

        foreach (ref readonly LegNodes node in nodes)
        {
            soil.Add(ref sum, node.Wave, rho);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private readonly void FindWavenumbers(Span<LegNodes> nodes, int kind)
    {
        foreach (ref LegNodes node in nodes)
        {
            node.Wave.Lambda = ComplexLanes.Sqrt(node.Offset * new ComplexLane<T>(node.Offset.Re, node.Offset.Im + 2.0));
        }

        var lag = new ComplexLane<T>(0.0, rho * rho / (distance + height));
        foreach (ref LegNodes node in nodes)
        {
            node.Wave.Gamma = new(node.Offset.Re, node.Offset.Im + 1.0);
            node.Wave.SoilDecay = soil.SoilDecay(node.Wave.Lambda, soil.BranchLambda.Real);
            node.Exponent = lag.AddScaled(node.Offset, -height);
            node.Size = kind == 0 ? node.Wave.Lambda.Norm() * (rho * rho) : double.PositiveInfinity;
            node.Wave.Order0 = default;
            node.Wave.Order1OverZ = default;
        }
    }

    /// <summary>Adds half of one Hankel function, in the groups that reach beyond the crossover.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private readonly void AddHankel(Span<LegNodes> nodes, double sign)
    {
        foreach (ref LegNodes node in nodes)
        {
            if (node.HasLarge)
            {
                node.Exponential = ComplexLanes.Exp(node.Exponent.AddScaled(node.Wave.Lambda.TimesJ(), sign * rho));
            }
        }

        foreach (ref LegNodes node in nodes)
        {
            if (node.HasLarge)
            {
                (ComplexLane<T> hankel0, ComplexLane<T> hankel1) = Bessel.ScaledHankel(node.Wave.Lambda * (T)rho, sign);
                ComplexLane<T> scale = node.Exponential * node.Weight * (T)0.5;
                node.Wave.Order0 = node.Wave.Order0.AddProduct(hankel0, scale);
                node.Wave.Order1OverZ = node.Wave.Order1OverZ.AddProduct(hankel1, scale);
            }
        }
    }

    /// <summary>Takes J from its power series in the lanes below the crossover.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private readonly void ReplaceSmall(Span<LegNodes> nodes)
    {
        foreach (ref LegNodes node in nodes)
        {
            if (node.HasSmall)
            {
                node.Exponential = ComplexLanes.Exp(node.Exponent);
            }
        }

        foreach (ref LegNodes node in nodes)
        {
            if (node.HasSmall)
            {
                (ComplexLane<T> bessel0, ComplexLane<T> bessel1) = Bessel.FirstKind(node.Wave.Lambda * (T)rho);
                ComplexLane<T> scale = node.Exponential * node.Weight;
                node.Wave.Order0 = ComplexLanes.SelectLess(node.Size, LegNodes.Small, bessel0 * scale, node.Wave.Order0);
                node.Wave.Order1OverZ = ComplexLanes.SelectLess(node.Size, LegNodes.Small, bessel1 * scale, node.Wave.Order1OverZ);
            }
        }
    }

    /// <summary>
    /// With λ = sin w, ρ = R sin θ and τ = cos(w − θ), half the second Hankel function over the whole axis carries e^{−jRτ}, which
    /// is a Gaussian in s along τ = 1 − js². Zenneck's pole is never crossed on the way there. The soil's branch point is, if
    /// its Re τ exceeds 1, and then adds the lateral wave: the integral round its own path of steepest descent.
    /// </summary>
    /// <returns>The size of the lateral wave.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double AddSteepestDescent()
    {
        (double sin, double cos) = (rho / distance, height / distance);
        Complex TauAt(Complex lambda, Complex gamma) => HalfSpace.Slowness(lambda, gamma, sin, cos);
        Complex branch = TauAt(soil.BranchLambda, soil.BranchGamma), pole = TauAt(soil.PoleLambda, soil.PoleGamma);
        (bool isCrossed, double lateral) = (branch.Real > 1, 0);
        if (isCrossed && -distance * branch.Imaginary < Decay)
        {
            AddDescent(branch, [1, pole, TauAt(soil.PoleLambda, -soil.PoleGamma)], double.NegativeInfinity, isLateral: true);
            lateral = Math.Max(
                Math.Max(sum.First.Sum().Magnitude, sum.Second.Sum().Magnitude),
                Math.Max(sum.Third.Sum().Magnitude, sum.Fourth.Sum().Magnitude));
        }

        double cut = isCrossed ? double.PositiveInfinity : soil.BranchLambda.Real;
        AddDescent(1, [branch, TauAt(soil.BranchLambda, -soil.BranchGamma), pole, cos, -1], cut, isLateral: false);
        return lateral;
    }

    /// <summary>Both halves of the path τ = top − js². The singularities come as values of τ, and are overwritten.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddDescent(Complex top, Span<Complex> singularities, double cut, bool isLateral)
    {
        foreach (ref Complex point in singularities)
        {
            point = Complex.Sqrt(Complex.ImaginaryOne * (point - top));
        }

        (double decay, int panels, double clearance) =
            distance > GroundWaveZone ? (1.5 * Decay, 5, 1.6 * Clearance) : (Decay, 2, Clearance);
        (double sin, double cos, double length) = (rho / distance, height / distance, Math.Sqrt(decay / distance));
        Complex delay = Complex.Exp(-Complex.ImaginaryOne * distance * (top - 1));
        for (double start = 0, step; start < length * (1 - 1e-9); start += step)
        {
            step = Math.Min(PathPanels.Longest(start, length / panels, singularities, clearance), length - start);
            for (int node = 0; node < PanelOrder; node += T.Count)
            {
                T s = T.MultiplyAdd(Lanes.Load<T>(rule.Nodes, node), step / 2, start + (step / 2));
                var tau = new ComplexLane<T>(top.Real, top.Imaginary - (s * s));
                ComplexLane<T> sigma =
                    ComplexLanes.Sqrt(new ComplexLane<T>(1 - top.Real, -tau.Im) * new ComplexLane<T>(1 + top.Real, tau.Im));

                // σ = sin(w − θ), and half of dγ is λs ds/σ.
                T gauss = T.Exp(s * s * -distance) * s * Lanes.Load<T>(rule.Weights, node) * (step / 2);
                ComplexLane<T> weight = ComplexLanes.Reciprocal(sigma) * delay * gauss;
                for (int side = 1; side >= -1; side -= 2)
                {
                    // The saddle's halves differ in the sign of σ; those round the branch point, in that of γ₁ and in direction.
                    (double turn, double sheet) = isLateral ? (1, side) : (side, 1);
                    ComplexLane<T> lambda = (tau * (T)sin).AddScaled(sigma, turn * cos), scale = weight * lambda * (T)sheet;
                    (ComplexLane<T> order0, ComplexLane<T> order1) = Bessel.ScaledHankel(lambda * (T)rho, -1);
                    CylindricalWave<T> wave;
                    wave.Lambda = lambda;
                    wave.Gamma = (tau * (T)cos).AddScaled(sigma, -turn * sin).TimesJ();
                    wave.SoilDecay = soil.SoilDecay(lambda, cut) * (T)sheet;
                    wave.Order0 = order0 * scale;
                    wave.Order1OverZ = order1 * scale;
                    soil.Add(ref sum, wave, rho);
                }
            }
        }
    }

    /// <summary>A node of a leg in each lane.</summary>
    private struct LegNodes
    {
        public const double Small = Bessel.Crossover * Bessel.Crossover;

        /// <summary>γ − j, and dγ.</summary>
        public ComplexLane<T> Offset, Weight;
        public CylindricalWave<T> Wave;

        /// <summary>jR − γZ, and the exponential that goes with the cylinder function at hand.</summary>
        public ComplexLane<T> Exponent, Exponential;

        /// <summary>|λρ|², or infinity on the leg of a Hankel function.</summary>
        public T Size;

        public readonly bool HasSmall => T.AnyLess(Size, Small);

        public readonly bool HasLarge => T.AnyLess(Small * (1 - 1e-9), Size);
    }
}
