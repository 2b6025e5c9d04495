using System.Runtime.CompilerServices;
using FastMom.Formulations;
using FastMom.Formulations.Earth;
using FastMom.Formulations.Nec2;
using FastMom.Numerics;

namespace FastMom.Fields;

/// <summary>The current on one piece of wire as a source of near field, integrated to about 10⁻⁶ of that piece's field.</summary>
internal sealed class NearFieldSource
{
    /// <summary>Three nodes err by 0.2(h/R)⁶ on the field of the charge, so closer than this many half-lengths there are more.</summary>
    private const double CloseRange = 10;

    /// <summary>Seven nodes err by 30/3.7¹⁴, or 3·10⁻⁷, at this many half-lengths. Closer still they are graded.</summary>
    private const double GradedRange = 2;
    private const int ExtraNodes = 4;

    private readonly Filament wire;
    private readonly Filament image;
    private readonly CurrentShape shape;
    private readonly CurrentNode[] nodes;

    /// <summary>Made when a close point first needs them. Threads that race make equal ones.</summary>
    private CurrentNode[]? closeNodes;

    /// <summary>How much the current rises at each end, counting what flows in from its neighbours once <see cref="Join"/> has.</summary>
    private Complex startStep;
    private Complex endStep;

    public NearFieldSource(in Segment piece, CurrentShape current, double wavenumber)
    {
        wire = new(piece, wavenumber);
        image = wire.Image;
        shape = new(current.Value, current.Slope / wavenumber, current.Curvature / (wavenumber * wavenumber));
        (startStep, endStep) = (shape.At(-wire.Half, 1), -shape.At(wire.Half, 1));

        // Current and wave together turn through at most 2t, on which three nodes err by (2h)⁶/31500.
        nodes = GaussNodes(3 + (3.5 * wire.Half));
    }

    public Point3 Centre => wire.Centre;

    /// <summary>The offset from the centre to the end.</summary>
    public Point3 Arm => wire.Direction * wire.Half;

    public Point3 Direction => wire.Direction;

    public ReadOnlySpan<CurrentNode> Nodes => nodes;

    /// <summary>Whether charge is left at an end.</summary>
    public bool HasSteps => startStep != default || endStep != default;

    public double Radius => wire.Radius;

    /// <summary>The distance from the centre within which <see cref="Nodes"/> do not hold.</summary>
    public double CloseDistance => CloseRange * wire.Half;

    /// <summary>Merges the end charges of pieces that meet. Where the current is continuous, only rounding is left of them.</summary>
    public static void Join(NearFieldSource[] sources)
    {
        double thinnest = double.MaxValue;
        for (int i = 0; i < sources.Length; i++)
        {
            thinnest = Math.Min(thinnest, Math.Min(sources[i].Radius, sources[i].wire.Half));
            if (i > 0 && sources[i - 1].wire.End == sources[i].wire.Start)
            {
                Merge(ref sources[i].startStep, ref sources[i - 1].endStep);
            }
        }

        // Ends that meet may differ by rounding. No point sees them from closer than a radius, so they may move by 10⁻⁸ of one.
        double perCell = 1e8 / thinnest;
        var holders = new Dictionary<Point3, int>();
        for (int end = 0; end < 2 * sources.Length && double.IsFinite(perCell); end++)
        {
            Point3 place = end % 2 == 0 ? sources[end / 2].wire.Start : sources[end / 2].wire.End;
            var cell = new Point3(Math.Round(place.X * perCell), Math.Round(place.Y * perCell), Math.Round(place.Z * perCell));
            if (StepAt(end) != default && cell.IsFinite && !holders.TryAdd(cell, end))
            {
                Merge(ref StepAt(holders[cell]), ref StepAt(end));
            }
        }

        ref Complex StepAt(int end) => ref end % 2 == 0 ? ref sources[end / 2].startStep : ref sources[end / 2].endStep;

        static double Size(Complex step) => Math.Abs(step.Real) + Math.Abs(step.Imaginary);

        static void Merge(ref Complex kept, ref Complex other)
        {
            Complex step = kept + other;
            kept = Size(step) > 1e-12 * Size(kept) ? step : 0;
            other = 0;
        }
    }

    /// <summary>Gives this wire's squared radius to the points that lie inside it, clear of its surface.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Enclose<T>(in WideVector<T> point, ref T radiusSquared)
        where T : unmanaged, ILane<T>
    {
        WideVector<T> offset = point - wire.Centre;
        T nearest = T.Max(-wire.Half, T.Min(wire.Half, offset.Dot(wire.Direction)));
        double own = wire.Radius * wire.Radius;
        radiusSquared = T.SelectLess(
            offset.AddScaled(wire.Direction, -nearest).NormPlus(0.0), 0.9 * own, T.Max(own, radiusSquared), radiusSquared);
    }

    /// <summary>Adds the free-space field of the piece, or of its mirrored geometry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add<T>(bool mirrored, in WideVector<T> point, T radiusSquared, ref NearFieldSum<T> sum)
        where T : unmanaged, ILane<T>
    {
        AddCurrent(mirrored, point, radiusSquared, ref sum);
        AddSteps(mirrored, point, radiusSquared, ref sum);
    }

    /// <summary>Adds the free-space field of the current or of its mirrored geometry, without the charges at the ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddCurrent<T>(bool mirrored, in WideVector<T> point, in T radiusSquared, ref NearFieldSum<T> sum)
        where T : unmanaged, ILane<T>
    {
        ref readonly Filament source = ref mirrored ? ref image : ref wire;
        WideVector<T> offset = point - source.Centre;
        if (!offset.AnyWithin(CloseDistance))
        {
            CurrentNodes.Add<T>(nodes, source.Direction, offset, radiusSquared, ref sum);
        }
        else if (!offset.AnyWithin(GradedRange * wire.Half))
        {
            CurrentNodes.Add<T>(closeNodes ??= GaussNodes(nodes.Length + ExtraNodes), source.Direction, offset, radiusSquared, ref sum);
        }
        else
        {
            AddGraded(source, offset, radiusSquared, ref sum);
        }
    }

    /// <summary>Adds the field of those charges.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddSteps<T>(bool mirrored, in WideVector<T> point, T radiusSquared, ref NearFieldSum<T> sum)
        where T : unmanaged, ILane<T>
    {
        ref readonly Filament source = ref mirrored ? ref image : ref wire;
        if (startStep != default)
        {
            sum.AddStep(point - source.Start, radiusSquared, startStep);
        }

        if (endStep != default)
        {
            sum.AddStep(point - source.End, radiusSquared, endStep);
        }
    }

    /// <summary>Adds what soil gives: the reflected ray, or Sommerfeld's remainder.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddSoil<T>(GroundModel ground, in WideVector<T> point, T radiusSquared, ref NearFieldSum<T> sum)
        where T : unmanaged, ILane<T>
    {
        if (!ground.UsesRays)
        {
            AddRemainder(ground, point, radiusSquared, ref sum);
            return;
        }

        NearFieldSum<T> mirrored = default;
        Add(mirrored: true, point, radiusSquared, ref mirrored);
        ground.Reflect<T>(Centre, point, out ReflectedRay<T> ray);
        sum.AddReflected(mirrored, ray);
    }

    /// <summary>
    /// Adds the whole field on either side of Sommerfeld's ground, without the charges at the ends. The image is never nearer than the
    /// piece, so one rule serves both.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddPotentials<T>(GroundModel ground, in WideVector<T> point, T radiusSquared, ref NearFieldSum<T> sum)
        where T : unmanaged, ILane<T>
    {
        WideVector<T> centre = wire.Centre, axis = wire.Direction, offset = point - centre;
        bool isBuried = wire.Centre.Z < 0;
        if (!offset.AnyWithin(CloseDistance))
        {
            foreach ((double t, Complex current, Complex slope) in nodes)
            {
                sum.AddPotentials(ground, isBuried, centre.AddScaled(axis, t), axis, current, slope, point, radiusSquared);
            }

            return;
        }

        var rule = new GradedRule<T>(axis, wire.Half, offset, radiusSquared, nodes.Length + ExtraNodes);
        for (int node = 0; node < rule.Count; node++)
        {
            rule.Node(node, out T t, out T weight);
            Sample(t, weight, out ComplexLane<T> current, out ComplexLane<T> slope);
            sum.AddPotentials(ground, isBuried, centre.AddScaled(axis, t), axis, current, slope, point, radiusSquared);
        }
    }

    /// <summary>Lists the nodes and the end charges, which stand for the piece beyond <see cref="CloseDistance"/>.</summary>
    public void AddPointSources(List<PointSource> list)
    {
        foreach ((double t, Complex current, Complex slope) in nodes)
        {
            list.Add(new(wire.Centre + (wire.Direction * t), FieldVector.Along(wire.Direction, current), slope));
        }

        if (startStep != default)
        {
            list.Add(new(wire.Start, default, startStep));
        }

        if (endStep != default)
        {
            list.Add(new(wire.End, default, endStep));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRemainder<T>(GroundModel ground, in WideVector<T> point, T radiusSquared, ref NearFieldSum<T> sum)
        where T : unmanaged, ILane<T>
    {
        WideVector<T> centre = wire.Centre, axis = wire.Direction, offset = point - image.Centre;
        if (!offset.AnyWithin(CloseDistance))
        {
            CurrentNodes.AddRemainder(nodes, ground, wire.Centre, wire.Direction, point, radiusSquared, ref sum);
            return;
        }

        var rule = new GradedRule<T>(image.Direction, image.Half, offset, radiusSquared, nodes.Length + 1);
        for (int node = 0; node < rule.Count; node++)
        {
            rule.Node(node, out T t, out T weight);
            Sample(t, weight, out ComplexLane<T> current, out _);
            sum.AddRemainder(ground, centre.AddScaled(axis, t), axis, current, point, radiusSquared);
        }
    }

    private CurrentNode[] GaussNodes(double order)
    {
        GaussLegendre gauss = GaussLegendre.Of((int)Math.Min(order, GaussLegendre.MaxOrder));
        var made = new CurrentNode[gauss.Order];
        for (int node = 0; node < made.Length; node++)
        {
            double t = gauss.Nodes[node] * wire.Half, weight = gauss.Weights[node] * wire.Half;
            made[node] = new(t, shape.At(t, 1) * weight, shape.SlopeAt(t, 1) * weight);
        }

        return made;
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void AddGraded<T>(in Filament source, in WideVector<T> offset, T radiusSquared, ref NearFieldSum<T> sum)
        where T : unmanaged, ILane<T>
    {
        WideVector<T> axis = source.Direction;
        var rule = new GradedRule<T>(axis, source.Half, offset, radiusSquared, nodes.Length + ExtraNodes);
        for (int node = 0; node < rule.Count; node++)
        {
            rule.Node(node, out T t, out T weight);
            Sample(t, weight, out ComplexLane<T> current, out ComplexLane<T> slope);
            sum.AddNode(offset.AddScaled(axis, -t), radiusSquared, axis, current, slope);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void Sample<T>(T t, T weight, out ComplexLane<T> current, out ComplexLane<T> slope)
        where T : unmanaged, ILane<T>
    {
        (T halfSin, T halfCos) = T.SinCos(t * 0.5);
        T sin = 2.0 * weight * halfSin * halfCos, versine = 2.0 * weight * halfSin * halfSin;
        current = ((ComplexLane<T>)shape.Value * weight).AddScaled(shape.Slope, sin).AddScaled(shape.Curvature, versine);
        slope = ((ComplexLane<T>)shape.Slope * (weight - versine)).AddScaled(shape.Curvature, sin);
    }
}
