using System.Diagnostics;
using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.Formulations.Refined;

/// <summary>The rules for pairs of elements.</summary>
/// <param name="GaussOrder">The order on a far element.</param>
/// <param name="FarGap">A pair is far from a gap of this many lengths of the longer. At the default, its rule gains 47× an order.</param>
/// <param name="StripOrder">The order across a strip of a close, parallel pair. It gains 9× an order.</param>
internal sealed record Quadrature(int GaussOrder, double FarGap = 1.23, int StripOrder = 8);

/// <summary>
/// The means of Pₘ(x)·Pₙ(y)·kernel over pairs of elements, for a list of observers in groups of one to a lane. One Gauss rule serves
/// all the lanes of a group; a pair too close for it is then done again by itself, with the lanes across the points of its cells.
/// A pair's rule depends on nothing but the pair, so that the charge of a current loop cancels across the blocks of a matrix.
/// </summary>
internal sealed unsafe class PairMoments<T>
    where T : unmanaged, ILane<T>
{
    private const int Width = Element.MaxDegree + 1;
    private const int Square = Width * Width;
    private const int MostPoints = CellRule.MaxOrder * NearCells.MostAlongStrip;

    private readonly Element[] observers;
    private readonly int[] groupDegrees;
    private readonly int observerOrder, sourceOrder;
    private readonly double farGap;
    private readonly NearCells nearCells;
    private readonly ElementLanes<T>* groups;

    /// <summary>The far rule's points, by their coordinates on observer and source.</summary>
    private readonly T* farX, farY;

    /// <summary>The far rule's weights times Pₙ, as a row of <see cref="Width"/> for each n.</summary>
    private readonly double* observerWeights, sourceWeights;

    /// <summary>The points and weights of one cell of a close pair.</summary>
    private readonly T* nearX, nearY, nearWeights;

    /// <summary>The Legendre polynomials at one of those points.</summary>
    private readonly T* onObserver, onSource;

    /// <summary>Each holds the parts of a kernel one after the other.</summary>
    private readonly ComplexLane<T>* values, partial, moments;

    /// <param name="observers">Elements, or else points.</param>
    /// <param name="quadrature">The rules.</param>
    /// <param name="scratch">Lends the memory.</param>
    public PairMoments(Element[] observers, Quadrature quadrature, Scratch scratch)
    {
        int gaussOrder = quadrature.GaussOrder;
        Debug.Assert(gaussOrder <= Width, "The far rule must fit its arrays.");
        this.observers = observers;
        observerOrder = observers is [{ Length: 0 }, ..] ? 1 : gaussOrder;
        sourceOrder = gaussOrder;
        nearCells = new(quadrature);
        farGap = quadrature.FarGap;
        groupDegrees = new int[(observers.Length + T.Count - 1) / T.Count];
        groups = scratch.Take<ElementLanes<T>>(GroupCount);
        farX = scratch.Take<T>(Square);
        farY = scratch.Take<T>(Square);
        observerWeights = scratch.Take<double>(Square);
        sourceWeights = scratch.Take<double>(Square);
        nearX = scratch.Take<T>(MostPoints);
        nearY = scratch.Take<T>(MostPoints);
        nearWeights = scratch.Take<T>(MostPoints);
        onObserver = scratch.Take<T>(Width);
        onSource = scratch.Take<T>(Width);
        values = scratch.Take<ComplexLane<T>>(IPairKernel.MostParts * MostPoints);
        partial = scratch.Take<ComplexLane<T>>(IPairKernel.MostParts * Square);
        moments = scratch.Take<ComplexLane<T>>(IPairKernel.MostParts * Square);
        LayOutObservers();
        LayOutFarRule();
    }

    public int GroupCount => groupDegrees.Length;

    public ref readonly ElementLanes<T> Group(int group) => ref groups[group];

    /// <summary>The highest degree among the observers of a group.</summary>
    public int DegreeOf(int group) => groupDegrees[group];

    /// <summary>The mean with the observer's Pₘ and the source's Pₙ, from the last <see cref="Compute"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLane<T> At(int m, int n, int part = 0) => moments[(part * Square) + (n * Width) + m];

    /// <summary>The mean with the observer's Pₘ and one of the source's shapes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLane<T> At(int m, in Shape shape, int part = 0) =>
        (At(m, shape.Low, part) * (T)shape.LowWeight).AddScaled(At(m, shape.High, part), shape.HighWeight);

    /// <summary>The mean with one of the observer's shapes and the source's Pₙ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLane<T> At(in Shape shape, int n, int part) =>
        (At(shape.Low, n, part) * (T)shape.LowWeight).AddScaled(At(shape.High, n, part), shape.HighWeight);

    /// <summary>The mean with a shape of each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLane<T> At(in Shape observer, in Shape source, int part = 0) =>
        (At(observer.Low, source, part) * (T)observer.LowWeight).AddScaled(At(observer.High, source, part), observer.HighWeight);

    /// <param name="kernel">The kernel.</param>
    /// <param name="group">The group of observers.</param>
    /// <param name="source">The source.</param>
    /// <param name="wanted">A bit for each lane whose moments are used. The others may be wrong.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compute<TKernel>(in TKernel kernel, int group, in Element source, int wanted = -1)
        where TKernel : struct, IPairKernel
    {
        ref ElementLanes<T> lanes = ref groups[group];
        var points = new PairPoints<T>(farX, farY, values, observerOrder * sourceOrder);
        kernel.Evaluate(lanes, source, points);
        for (int part = 0; part < kernel.Parts; part++)
        {
            ProjectFar(points.Part(part), groupDegrees[group], source.Degree, moments + (part * Square));
        }

        WideVector<T> apart = lanes.Centre - source.Centre;
        T reach = T.MultiplyAdd(T.Max(lanes.Length, source.Length), farGap, (lanes.Length + source.Length) * 0.5);
        T clearance = apart.Dot(apart) - (reach * reach);
        if (!T.AnyLess(clearance, 0.0))
        {
            return;
        }

        double* clearances = stackalloc double[T.Count];
        T.Store(clearance, clearances);
        for (int lane = 0; lane < Math.Min(T.Count, observers.Length - (group * T.Count)); lane++)
        {
            if (clearances[lane] < 0 && (wanted & (1 << lane)) != 0)
            {
                ComputeNear(kernel, observers[(group * T.Count) + lane], source, lane);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Evaluate(in Bilinear map, T xi, T eta) =>
        T.MultiplyAdd(T.MultiplyAdd(xi, map.XiEta, map.Eta), eta, T.MultiplyAdd(xi, map.Xi, map.Constant));

    /// <summary>Writes scale·Pₙ(x) for n up to a degree.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteLegendre(T x, T scale, int degree, T* destination)
    {
        ReadOnlySpan<double> ratios = [0, 0, 1.0 / 2, 2.0 / 3, 3.0 / 4, 4.0 / 5, 5.0 / 6, 6.0 / 7];
        T previous = scale, current = scale * x;
        destination[0] = previous;
        destination[1] = current;
        for (int n = 2; n <= degree; n++)
        {
            T raised = x * current, next = T.MultiplyAdd(raised - previous, ratios[n], raised);
            previous = current;
            destination[n] = current = next;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ProjectFar(ComplexLane<T>* samples, int observerDegree, int sourceDegree, ComplexLane<T>* means)
    {
        int rows = observerOrder, columns = sourceOrder;
        for (int n = 0; n <= sourceDegree; n++)
        {
            ComplexLane<T>* sums = rows == 1 ? means + (n * Width) : partial;
            for (int i = 0; i < rows; i++)
            {
                sums[i] = Dot(samples + (i * columns), sourceWeights + (n * Width), columns);
            }

            for (int m = 0; m <= observerDegree && rows > 1; m++)
            {
                means[(n * Width) + m] = Dot(sums, observerWeights + (m * Width), rows);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static ComplexLane<T> Dot(ComplexLane<T>* terms, double* weights, int count)
        {
            ComplexLane<T> sum = terms[0] * (T)weights[0];
            for (int i = 1; i < count; i++)
            {
                sum = sum.AddScaled(terms[i], weights[i]);
            }

            return sum;
        }
    }

    private void ComputeNear<TKernel>(in TKernel kernel, in Element observer, in Element source, int lane)
        where TKernel : struct, IPairKernel
    {
        // Taking a pair in one order only makes the matrix symmetric to rounding, and not just to the error of the rule.
        bool swap = kernel.IsSymmetric && observer.Length > 0
            && (observer.Run == source.Run ? observer.From > source.From : observer.Run > source.Run);
        ref readonly Element first = ref swap ? ref source : ref observer, second = ref swap ? ref observer : ref source;
        var lanes = new ElementLanes<T>(first);
        int perPart = (first.Degree + 1) * (second.Degree + 1);
        new Span<ComplexLane<T>>(partial, kernel.Parts * perPart).Clear();
        foreach (ref readonly Cell cell in nearCells.Of(first, second, kernel.DependsOnOffsetAlone))
        {
            var points = new PairPoints<T>(nearX, nearY, values, PlacePoints(cell));
            kernel.Evaluate(lanes, second, points);
            for (int part = 0; part < kernel.Parts; part++)
            {
                ProjectNear(points.Part(part), points.Count, first.Degree, second.Degree, partial + (part * perPart));
            }
        }

        // An element and its own image have no order, and the rule for them is not quite symmetric.
        bool isOwnImage = kernel.IsSymmetric && first.Length > 0 && first.Centre != second.Centre && first == second.Image;
        for (int part = 0, rows = first.Degree + 1; part < kernel.Parts; part++)
        {
            ComplexLane<T>* sums = partial + (part * perPart);
            for (int n = 0; n <= second.Degree; n++)
            {
                for (int m = 0; m <= first.Degree; m++)
                {
                    Complex sum = isOwnImage ? (sums[(n * rows) + m] + sums[(m * rows) + n]).Sum() / 2 : sums[(n * rows) + m].Sum();
                    double* target = (double*)(moments + (part * Square) + (swap ? (m * Width) + n : (n * Width) + m)) + lane;
                    (target[0], target[T.Count]) = (sum.Real, sum.Imaginary);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int PlacePoints(in Cell cell)
    {
        int count = (cell.Rule.Count + T.Count - 1) / T.Count;
        Debug.Assert(count <= MostPoints && count * T.Count <= cell.Rule.Xi.Length, "A cell's rule is padded, and fits the arrays.");
        fixed (double* xis = cell.Rule.Xi, etas = cell.Rule.Eta, weights = cell.Rule.Weights)
        {
            for (int i = 0; i < count; i++)
            {
                T xi = T.Load(xis + (i * T.Count)), eta = T.Load(etas + (i * T.Count));
                nearX[i] = Evaluate(cell.OnObserver, xi, eta);
                nearY[i] = Evaluate(cell.OnSource, xi, eta);
                nearWeights[i] = T.Load(weights + (i * T.Count)) * T.MultiplyAdd(xi, cell.ShareSlope, cell.Share);
            }
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ProjectNear(ComplexLane<T>* samples, int count, int observerDegree, int sourceDegree, ComplexLane<T>* sums)
    {
        for (int i = 0; i < count; i++)
        {
            WriteLegendre(nearX[i], 1.0, observerDegree, onObserver);
            WriteLegendre(nearY[i], nearWeights[i], sourceDegree, onSource);
            ComplexLane<T>* sum = sums;
            for (int n = 0; n <= sourceDegree; n++)
            {
                ComplexLane<T> weighted = samples[i] * onSource[n];
                for (int m = 0; m <= observerDegree; m++, sum++)
                {
                    *sum = sum->AddScaled(weighted, onObserver[m]);
                }
            }
        }
    }

    private void LayOutObservers()
    {
        for (int slot = 0; slot < GroupCount * T.Count; slot++)
        {
            (int group, int lane) = Math.DivRem(slot, T.Count);
            ref Element element = ref observers[Math.Min(slot, observers.Length - 1)];
            Lanes.SetLane<T, ElementLanes<ScalarLane>>(groups + group, lane, new(element));
            groupDegrees[group] = Math.Max(groupDegrees[group], element.Degree);
        }
    }

    private void LayOutFarRule()
    {
        (GaussLegendre first, GaussLegendre second) = (GaussLegendre.Of(observerOrder), GaussLegendre.Of(sourceOrder));
        for (int point = 0; point < observerOrder * sourceOrder; point++)
        {
            farX[point] = first.Nodes[point / sourceOrder];
            farY[point] = second.Nodes[point % sourceOrder];
        }

        for (int entry = 0; entry < Square; entry++)
        {
            (int degree, int i) = Math.DivRem(entry, Width);
            observerWeights[entry] = i < observerOrder ? first.Weights[i] / 2 * Shape.Legendre(degree, first.Nodes[i]) : 0;
            sourceWeights[entry] = i < sourceOrder ? second.Weights[i] / 2 * Shape.Legendre(degree, second.Nodes[i]) : 0;
        }
    }
}
