using System.Runtime.CompilerServices;
using FastMom.Formulations.Earth;
using FastMom.Formulations.Refined;
using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom.Formulations.Galerkin;

/// <summary>
/// The reactions between the shapes of one source element at a time and some basis functions, as far as those lie on one side of the
/// surface. Their elements fill the lanes.
/// </summary>
internal sealed unsafe class GalerkinBlock<T>
    where T : unmanaged, ILane<T>
{
    private readonly ImmutableArray<Element> elements;
    private readonly long[] keys;
    private readonly WireKernel kernel;
    private readonly GroundModel ground;
    private readonly PairMoments<T> moments;
    private readonly bool usesPotentials, inSoil;

    // Reactions are stored by source shape, group of observers and observer's shape.
    private readonly ComplexLane<T>* reactions;
    private readonly int shapes, perSourceShape;
    private readonly RowParts* rows;
    private readonly int rowCount;

    /// <param name="mesh">The elements.</param>
    /// <param name="basis">The functions on them.</param>
    /// <param name="ground">The ground.</param>
    /// <param name="usesPotentials">Whether any element lies in it.</param>
    /// <param name="functions">The functions that observe.</param>
    /// <param name="observers">The elements under them on one side, at least one. They are sorted anew.</param>
    /// <param name="scratch">Lends the memory.</param>
    public GalerkinBlock(
        RefinedMesh mesh, CurrentBasis basis, GroundModel ground, bool usesPotentials, IndexList functions, int[] observers, Scratch scratch)
    {
        elements = mesh.Elements;
        this.ground = ground;
        this.usesPotentials = usesPotentials;
        inSoil = ground.Buries(elements[observers[0]].Centre.Z);
        kernel = new(ground.Wavenumber * ground.MediumOf(inSoil).Index, mesh.Tube);
        shapes = mesh.Degree + 1;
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
        Sides sides = GroundModel.SidesOf(inSoil, ground.Buries(source.Centre.Z));
        if (halved || sides == Sides.Across)
        {
            new Span<ComplexLane<T>>(reactions, perSourceShape * (source.Degree + 1)).Clear();
        }

        // Of the two orders of a pair across the surface, that with the observer in the air is taken.
        if (halved && sides == Sides.Across && inSoil)
        {
            return;
        }

        Complex scale = new(0, FreeSpace.Impedance / (4 * Math.PI));
        (int lastGroup, int ownLane) = Math.DivRem(
            halved && sides != Sides.Across ? Array.BinarySearch(keys, KeyOf(element)) : moments.GroupCount * T.Count, T.Count);
        double* shares = stackalloc double[T.Count];
        for (int lane = 0; lane < T.Count; lane++)
        {
            shares[lane] = (1 + Math.Sign(ownLane - lane)) / 2.0;
        }

        for (int group = 0; group <= Math.Min(lastGroup, moments.GroupCount - 1); group++)
        {
            T share = group < lastGroup ? 1.0 : T.Load(shares);
            int wanted = group < lastGroup ? -1 : (2 << ownLane) - 1;
            ComplexLane<T> factor = (ComplexLane<T>)scale * share;
            if (sides != Sides.Across)
            {
                moments.Compute(kernel, group, source, wanted);
                AddWave(group, source, factor, begun: false);
            }

            if (usesPotentials)
            {
                bool couples = source.Direction.Z != 0 || T.AnyLess(0.0, T.Abs(moments.Group(group).Direction.Z));
                moments.Compute(new SurfaceKernel(ground, sides, couples), group, sides == Sides.Across ? source : image, wanted);
                AddSurface(group, source, factor, couples);
            }
            else if (ground.HasImage)
            {
                moments.Compute(kernel, group, image, wanted);
                AddWave(group, image, (ComplexLane<T>)(scale * ground.ImageWeight) * share, begun: true);
                if (ground.HasSoil)
                {
                    moments.Compute(new RemainderKernel(ground), group, image, wanted);
                    AddField(group, source, factor);
                }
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

    /// <summary>Adds the reactions of the wave of the observers' medium.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddWave(int group, in Element source, ComplexLane<T> factor, bool begun)
    {
        ref readonly ElementLanes<T> observer = ref moments.Group(group);
        T current = observer.Direction.Dot(source.Direction) * observer.Length * (ground.Wavenumber * source.Length);
        ReadOnlySpan<Shape> all = Shape.All.AsSpan();
        int degree = moments.DegreeOf(group);
        Complex inversePermittivity = ground.MediumOf(inSoil).InversePermittivity;
        for (int j = 0; j <= source.Degree; j++)
        {
            ref readonly Shape from = ref all[j];
            ComplexLane<T>* target = reactions + (j * perSourceShape) + (group * shapes);

            // A slope along the wire is 2/h times that in x, and the moments are means, so the lengths cancel.
            double charge = -4 / ground.Wavenumber * from.SlopeWeight;
            for (int i = 0; i <= degree; i++)
            {
                ref readonly Shape to = ref all[i];
                ComplexLane<T> charges = moments.At(to.High - 1, from.High - 1);
                ComplexLane<T> reaction =
                    (moments.At(to, from) * current).AddScaled(inSoil ? charges * inversePermittivity : charges, charge * to.SlopeWeight);
                target[i] = begun ? target[i].AddProduct(reaction, factor) : reaction * factor;
            }
        }
    }

    /// <summary>Adds the reactions of a <see cref="SurfaceKernel"/>, whose lengths are in radians.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSurface(int group, in Element source, ComplexLane<T> factor, bool couples)
    {
        ref readonly ElementLanes<T> observer = ref moments.Group(group);
        double sourceLength = ground.Wavenumber * source.Length, sourceRise = sourceLength * source.Direction.Z;
        T observerLength = observer.Length * ground.Wavenumber, observerRise = observerLength * observer.Direction.Z;
        ReadOnlySpan<Shape> all = Shape.All.AsSpan();
        for (int j = 0; j <= source.Degree; j++)
        {
            ref readonly Shape from = ref all[j];
            ComplexLane<T>* target = reactions + (j * perSourceShape) + (group * shapes);
            for (int i = 0; i <= moments.DegreeOf(group); i++)
            {
                ref readonly Shape to = ref all[i];
                ComplexLane<T> reaction = (moments.At(to, from, SurfaceKernel.OfCurrents) * (observerLength * sourceLength))
                    .AddScaled(moments.At(to.High - 1, from.High - 1, SurfaceKernel.OfCharges), -4 * from.SlopeWeight * to.SlopeWeight);
                if (couples)
                {
                    reaction = reaction
                        .AddScaled(moments.At(to, from.High - 1, SurfaceKernel.OfCoupling), observerRise * (-2 * from.SlopeWeight))
                        .AddScaled(moments.At(to.High - 1, from, SurfaceKernel.OfCoupling), sourceRise * (-2 * to.SlopeWeight));
                }

                target[i] = target[i].AddProduct(reaction, factor);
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
