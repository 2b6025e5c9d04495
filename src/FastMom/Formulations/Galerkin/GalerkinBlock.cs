using System.Runtime.CompilerServices;
using FastMom.Formulations.Earth;
using FastMom.Formulations.Refined;
using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom.Formulations.Galerkin;

/// <summary>The reactions between the shapes of one source element at a time and the basis functions of a range of rows.</summary>
internal sealed unsafe class GalerkinBlock<T> : IDisposable
    where T : unmanaged, ILane<T>
{
    private readonly ImmutableArray<Element> elements;
    private readonly long[] keys;
    private readonly RingKernel ring;
    private readonly double wavenumber;
    private readonly PairMoments<T> moments;
    private readonly NativeBuffer buffer;

    // Reactions are stored by source shape, group of observers and observer's shape. One more, kept at 0, ends each source shape's.
    private readonly ComplexLane<T>* reactions;
    private readonly int shapes, perSourceShape;
    private readonly RowParts[] rows;

    public GalerkinBlock(RefinedMesh mesh, CurrentBasis basis, double wavenumber, int firstRow, int rowCount)
    {
        elements = mesh.Elements;
        int[] observers = basis.ElementsUnder(firstRow, rowCount);
        keys = Array.ConvertAll(observers, KeyOf);
        Array.Sort(keys, observers);
        (ring, this.wavenumber, shapes) = (new(wavenumber), wavenumber, mesh.Degree + 1);
        moments = new(Array.ConvertAll(observers, element => mesh.Elements[element]), mesh.GaussOrder);
        perSourceShape = (moments.GroupCount * shapes) + 1;
        buffer = new((long)sizeof(ComplexLane<T>) * perSourceShape * shapes);
        reactions = (ComplexLane<T>*)buffer.Pointer;
        new Span<ComplexLane<T>>(reactions, perSourceShape * shapes).Clear();
        int zero = (perSourceShape - 1) * 2 * T.Count;
        rows = new RowParts[rowCount];
        Array.Fill(rows, new(zero, zero, 0, 0));
        for (int slot = 0; slot < observers.Length; slot++)
        {
            foreach (BasisPart part in basis.PartsOn(observers[slot]))
            {
                if ((uint)(part.Function - firstRow) < (uint)rowCount)
                {
                    int offset = (((slot / T.Count * shapes) + part.Shape) * 2 * T.Count) + (slot % T.Count);
                    ref RowParts row = ref rows[part.Function - firstRow];
                    row = row.FirstSign == 0
                        ? row with { First = offset, FirstSign = part.Sign }
                        : row with { Second = offset, SecondSign = part.Sign * row.FirstSign };
                }
            }
        }
    }

    /// <param name="element">The source element.</param>
    /// <param name="ground">The ground.</param>
    /// <param name="halved">
    /// For a block on the diagonal: whether to take each pair of elements in one order only, and half of an element with itself,
    /// so that the block is what results plus its transpose.
    /// </param>
    public void Compute(int element, GroundModel ground, bool halved)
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
            moments.Compute(ring, group, source, wanted);
            AddPotentials(group, source, (ComplexLane<T>)scale * share, begun: false);
            if (!ground.HasImage)
            {
                continue;
            }

            moments.Compute(ring, group, image, wanted);
            AddPotentials(group, image, (ComplexLane<T>)(scale * ground.ImageWeight) * share, begun: true);
            if (ground.HasSoil)
            {
                moments.Compute(new RemainderKernel(ground), group, image, wanted);
                AddField(group, source, (ComplexLane<T>)scale * share);
            }
        }
    }

    /// <summary>Adds the reactions of one part of a basis function on the last source to that function's column.</summary>
    public void AddTo(MatrixBlock<double> block, int column, BasisPart part)
    {
        if (typeof(T) == typeof(CountingLane))
        {
            Gather<CountingLane>(block, column, part);
        }
        else
        {
            Gather<ScalarLane>(block, column, part);
        }
    }

    public void Dispose()
    {
        moments.Dispose();
        buffer.Dispose();
    }

    /// <summary>The order of the observers. Those of like degree share a group, which is computed to the highest degree in it.</summary>
    private long KeyOf(int element) => ((long)elements[element].Degree << 32) + element;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPotentials(int group, in Element source, ComplexLane<T> factor, bool begun)
    {
        ref readonly ElementLanes<T> observer = ref moments.Group(group);
        T current = observer.Direction.Dot(source.Direction) * observer.Length * (wavenumber * source.Length);
        ReadOnlySpan<Shape> all = Shape.All.AsSpan();
        int degree = moments.DegreeOf(group);
        for (int j = 0; j <= source.Degree; j++)
        {
            ref readonly Shape from = ref all[j];
            ComplexLane<T>* target = reactions + (j * perSourceShape) + (group * shapes);

            // A slope along the wire is 2/h times that in x, and the moments are means, so the lengths cancel.
            double charge = -4 / wavenumber * from.SlopeWeight;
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
        ComplexLane<T> weight = factor * (moments.Group(group).Length * (wavenumber * wavenumber * source.Length));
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
    private void Gather<TOne>(MatrixBlock<double> block, int column, BasisPart part)
        where TOne : unmanaged, ILane<TOne>
    {
        double* from = (double*)(reactions + (part.Shape * perSourceShape)), real = block.At(0, column), imaginary = real + block.Stride;
        TOne sign = part.Sign;
        int lane = T.Count;
        fixed (RowParts* first = rows)
        {
            for (RowParts* row = first, end = first + rows.Length; row < end; row++, real++, imaginary++)
            {
                TOne re = TOne.Load(from + row->First), im = TOne.Load(from + row->First + lane);
                if (row->SecondSign != 0)
                {
                    re = TOne.MultiplyAdd(TOne.Load(from + row->Second), row->SecondSign, re);
                    im = TOne.MultiplyAdd(TOne.Load(from + row->Second + lane), row->SecondSign, im);
                }

                TOne scale = sign * row->FirstSign;
                TOne.Store(TOne.MultiplyAdd(re, scale, TOne.Load(real)), real);
                TOne.Store(TOne.MultiplyAdd(im, scale, TOne.Load(imaginary)), imaginary);
            }
        }
    }

    /// <summary>Where the real parts of a row's two reactions lie, counted in doubles; the first's sign, and the second's over it.</summary>
    private readonly record struct RowParts(int First, int Second, double FirstSign, double SecondSign);
}
