using System.Runtime.CompilerServices;
using FastMom.Formulations.Earth;
using FastMom.Formulations.Refined;
using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom.Formulations.Galerkin;

/// <summary>The reactions between the shapes of one source element at a time and some basis functions, whose elements fill the lanes.</summary>
internal sealed unsafe class GalerkinBlock<T>
    where T : unmanaged, ILane<T>
{
    private readonly ImmutableArray<Element> elements;
    private readonly long[] keys;
    private readonly WireKernel kernel;
    private readonly GroundModel ground;
    private readonly PairMoments<T> moments;

    // Reactions are stored by source shape, group of observers and observer's shape.
    private readonly ComplexLane<T>* reactions;
    private readonly int shapes, perSourceShape;
    private readonly RowParts* rows;
    private readonly int rowCount;

    public GalerkinBlock(RefinedMesh mesh, CurrentBasis basis, GroundModel ground, IndexList functions, Scratch scratch)
    {
        elements = mesh.Elements;
        this.ground = ground;
        kernel = new(ground.Wavenumber, mesh.Tube);
        shapes = mesh.Degree + 1;
        int[] observers = basis.ElementsUnder(functions.Members);
        keys = Array.ConvertAll(observers, KeyOf);
        Array.Sort(keys, observers);
        moments = new(Array.ConvertAll(observers, element => mesh.Elements[element]), mesh.Quadrature, scratch);
        perSourceShape = moments.GroupCount * shapes;
        reactions = scratch.Take<ComplexLane<T>>(perSourceShape * shapes);

        rowCount = functions.Count;
        rows = scratch.Take<RowParts>(rowCount);
        new Span<RowParts>(rows, rowCount).Clear();
        for (int slot = 0; slot < observers.Length; slot++)
        {
            foreach (BasisPart part in basis.PartsOn(observers[slot]))
            {
                if (functions.PlaceOf(part.Function) is >= 0 and int place)
                {
                    (int group, int lane) = Math.DivRem(slot, T.Count);
                    int offset = (((group * shapes) + part.Shape) * sizeof(ComplexLane<T>) / sizeof(double)) + lane;
                    ref RowParts row = ref rows[place];
                    row = row.FirstSign == 0
                        ? row with { First = offset, FirstSign = part.Sign }
                        : row with { Second = offset, SecondSign = part.Sign * row.FirstSign };
                }
            }
        }
    }

    /// <param name="element">The source element.</param>
    /// <param name="halved">
    /// For a block on the diagonal: whether to take each pair of elements in one order only, and half of an element with itself,
    /// so that the block is what results plus its transpose.
    /// </param>
    public void Compute(int element, bool halved)
    {
        Element source = elements[element], image = source.Image;
        if (halved)
        {
            new Span<ComplexLane<T>>(reactions, perSourceShape * (source.Degree + 1)).Clear();
        }

        Complex scale = new(0, FreeSpace.Impedance / (4 * Math.PI));
        (int lastGroup, int ownLane) = Math.DivRem(
            halved ? Array.BinarySearch(keys, KeyOf(element)) : moments.GroupCount * T.Count, T.Count);
        double* shares = stackalloc double[T.Count];
        for (int lane = 0; lane < T.Count; lane++)
        {
            shares[lane] = (1 + Math.Sign(ownLane - lane)) / 2.0;
        }

        for (int group = 0; group <= Math.Min(lastGroup, moments.GroupCount - 1); group++)
        {
            T share = group < lastGroup ? 1.0 : T.Load(shares);
            int wanted = group < lastGroup ? -1 : (2 << ownLane) - 1;
            moments.Compute(kernel, group, source, wanted);
            AddPotentials(group, source, (ComplexLane<T>)scale * share, begun: false);
            if (!ground.HasImage)
            {
                continue;
            }

            moments.Compute(kernel, group, image, wanted);
            AddPotentials(group, image, (ComplexLane<T>)(scale * ground.ImageWeight) * share, begun: true);
            if (ground.HasSoil)
            {
                moments.Compute(new RemainderKernel(ground), group, image, wanted);
                AddField(group, source, (ComplexLane<T>)scale * share);
            }
        }
    }

    /// <summary>Adds the reactions of one part of a basis function on the last source to entries that lie a step apart.</summary>
    public void AddTo(double* real, nint step, nint stride, BasisPart part)
    {
        if (typeof(T) == typeof(CountingLane))
        {
            Gather<CountingLane>(real, step, stride, part);
        }
        else
        {
            Gather<ScalarLane>(real, step, stride, part);
        }
    }

    /// <summary>The order of the observers. Those of like degree share a group, which is computed to the highest degree in it.</summary>
    private long KeyOf(int element) => ((long)elements[element].Degree << 32) + element;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPotentials(int group, in Element source, ComplexLane<T> factor, bool begun)
    {
        ref readonly ElementLanes<T> observer = ref moments.Group(group);
        T current = observer.Direction.Dot(source.Direction) * observer.Length * (ground.Wavenumber * source.Length);
        ReadOnlySpan<Shape> all = Shape.All.AsSpan();
        int degree = moments.DegreeOf(group);
        for (int j = 0; j <= source.Degree; j++)
        {
            ref readonly Shape from = ref all[j];
            ComplexLane<T>* target = reactions + (j * perSourceShape) + (group * shapes);

            // A slope along the wire is 2/h times that in x, and the moments are means, so the lengths cancel.
            double charge = -4 / ground.Wavenumber * from.SlopeWeight;
            for (int i = 0; i <= degree; i++)
            {
                ref readonly Shape to = ref all[i];
                ComplexLane<T> reaction = (moments.At(to, from) * current).AddScaled(
                    moments.At(to.High - 1, from.High - 1), charge * to.SlopeWeight);
                target[i] = begun ? target[i].AddProduct(reaction, factor) : reaction * factor;
            }
        }
    }

    /// <summary>Adds the reactions of a kernel that is itself the tangential field of a unit moment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddField(int group, in Element source, ComplexLane<T> factor)
    {
        ComplexLane<T> weight = factor * (moments.Group(group).Length * (ground.Wavenumber * ground.Wavenumber * source.Length));
        ReadOnlySpan<Shape> all = Shape.All.AsSpan();
        for (int j = 0; j <= source.Degree; j++)
        {
            ComplexLane<T>* target = reactions + (j * perSourceShape) + (group * shapes);
            for (int i = 0; i <= moments.DegreeOf(group); i++)
            {
                target[i] = target[i].AddProduct(moments.At(all[i], all[j]), weight);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather<TOne>(double* real, nint step, nint stride, BasisPart part)
        where TOne : unmanaged, ILane<TOne>
    {
        double* from = (double*)(reactions + (part.Shape * perSourceShape));
        TOne sign = part.Sign;
        for (RowParts* row = rows, end = rows + rowCount; row < end; row++, real += step)
        {
            TOne re = TOne.Load(from + row->First), im = TOne.Load(from + row->First + T.Count);
            if (row->SecondSign != 0)
            {
                re = TOne.MultiplyAdd(TOne.Load(from + row->Second), row->SecondSign, re);
                im = TOne.MultiplyAdd(TOne.Load(from + row->Second + T.Count), row->SecondSign, im);
            }

            TOne scale = sign * row->FirstSign;
            TOne.Store(TOne.MultiplyAdd(re, scale, TOne.Load(real)), real);
            TOne.Store(TOne.MultiplyAdd(im, scale, TOne.Load(real + stride)), real + stride);
        }
    }

    /// <summary>Where the real parts of a row's two reactions lie, counted in doubles; the first's sign, and the second's over it.</summary>
    private readonly record struct RowParts(int First, int Second, double FirstSign, double SecondSign);
}
