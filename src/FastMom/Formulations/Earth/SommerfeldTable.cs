using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.Formulations.Earth;

/// <summary>
/// The field that real ground reflects from a current element, less that of its image in a perfect conductor times
/// <see cref="QuasiStaticReflection"/>. It is within 10⁻⁴ of the element's own field at the image's distance, for any distance. The table
/// has no extent: each of its patches is computed by the first thread that needs it.
/// </summary>
/// <remarks>Units are those of <see cref="GroundModel"/>. An offset leads from the image up to the observer.</remarks>
[SkipLocalsInit]
internal sealed class SommerfeldTable
{
    /// <summary>How many frequencies stay with one <see cref="Ground"/>. A table is some tens of kilobytes.</summary>
    private const int TablesKept = 256;

    // A table is a pure function of its key, so keeping it changes no result.
    private static readonly ConditionalWeakTable<Ground, Dictionary<(double, LaneKind), SommerfeldTable>> Kept = [];

    private readonly HalfSpace electric;
    private readonly HalfSpace magnetic;
    private readonly RemainderPatch?[] electricRoots = new RemainderPatch?[RemainderPatch.Roots];
    private readonly RemainderPatch?[] magneticRoots = new RemainderPatch?[RemainderPatch.Roots];

    private SommerfeldTable(Complex permittivity, LaneKind lanes)
    {
        electric = new(permittivity, isMagnetic: false);
        magnetic = new(permittivity, isMagnetic: true);
        Lanes = lanes;
    }

    /// <summary>(ε − 1)/(ε + 1).</summary>
    public Complex QuasiStaticReflection => electric.QuasiStaticReflection;

    public HalfSpace Soil => electric;

    /// <summary>The lanes that compute the integrals.</summary>
    public LaneKind Lanes { get; }

    /// <summary>The table of a ground's first medium, shared by all who ask with the same object.</summary>
    public static SommerfeldTable For(Ground ground, double wavenumber, LaneKind lanes)
    {
        // Operation counts are those of a fill that finds the table ready.
        lanes = lanes == LaneKind.Counting ? LaneKind.Scalar : lanes;
        Dictionary<(double, LaneKind), SommerfeldTable> tables = Kept.GetValue(ground, _ => []);
        lock (tables)
        {
            if (!tables.TryGetValue((wavenumber, lanes), out SommerfeldTable? table))
            {
                if (tables.Count == TablesKept)
                {
                    tables.Clear();
                }

                tables[(wavenumber, lanes)] = table = new(ground.Soil.ComplexPermittivity(wavenumber), lanes);
            }

            return table;
        }
    }

    /// <summary>One component of the electric remainder.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ComplexLane<T> Along<T>(in WideVector<T> offset, in WideVector<T> moment, in WideVector<T> direction)
        where T : unmanaged, ILane<T>
    {
        Locate(offset, out Place<T> place);
        Look(electric, place, out Remainder<T> e);
        T source = T.MultiplyAdd(place.Cos, moment.X, place.Sin * moment.Y);
        T test = T.MultiplyAdd(place.Cos, direction.X, place.Sin * direction.Y);
        T radial = source * test, level = T.MultiplyAdd(direction.X, moment.X, direction.Y * moment.Y);
        return (e.First * ((test * moment.Z) - (source * direction.Z)))
            .AddScaled(e.Second, direction.Z * moment.Z).AddScaled(e.Third, radial).AddScaled(e.Fourth, level - radial) * place.Wave;
    }

    /// <summary>Adds both whole fields of an element along <paramref name="axis"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddFields<T>(in WideVector<T> offset, in WideVector<T> axis, in ComplexLane<T> moment, ref WideField<T> e, ref WideField<T> h)
        where T : unmanaged, ILane<T>
    {
        Locate(offset, out Place<T> place);
        Look(electric, place, out Remainder<T> ofE);
        Look(magnetic, place, out Remainder<T> ofH);
        ComplexLane<T> scale = place.Wave * moment;
        AddElectric(place, ofE, axis, scale, ref e);
        AddMagnetic(place, ofH, axis, scale * (place.Inverse + 1.0), ref h);
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void AddElectric<T>(in Place<T> place, in Remainder<T> e, in WideVector<T> axis, in ComplexLane<T> scale, ref WideField<T> sum)
        where T : unmanaged, ILane<T>
    {
        T source = T.MultiplyAdd(place.Cos, axis.X, place.Sin * axis.Y);
        ComplexLane<T> radial = (e.First * axis.Z).AddScaled(e.Third - e.Fourth, source);
        var own = new WideField<T>(
            (radial * place.Cos).AddScaled(e.Fourth, axis.X),
            (radial * place.Sin).AddScaled(e.Fourth, axis.Y),
            (e.Second * axis.Z).AddScaled(e.First, -source));
        sum.Add(own, scale);
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void AddMagnetic<T>(in Place<T> place, in Remainder<T> h, in WideVector<T> axis, in ComplexLane<T> scale, ref WideField<T> sum)
        where T : unmanaged, ILane<T>
    {
        T across = (place.Cos * axis.Y) - (place.Sin * axis.X);
        ComplexLane<T> radial = (h.Third + h.Fourth) * across, round = h.First * axis.Z;
        var own = new WideField<T>(
            (radial * place.Cos).AddScaled(round, -place.Sin).AddScaled(h.Third, -axis.Y),
            (radial * place.Sin).AddScaled(round, place.Cos).AddScaled(h.Third, axis.X),
            h.Second * across);
        sum.Add(own, scale);
    }

    private static double LaneOf<T>(in T value, int lane)
        where T : unmanaged, ILane<T> => Unsafe.Add(ref Unsafe.As<T, double>(ref Unsafe.AsRef(in value)), lane);

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void Locate<T>(in WideVector<T> offset, out Place<T> place)
        where T : unmanaged, ILane<T>
    {
        T height = offset.Z, rhoSquared = T.MultiplyAdd(offset.X, offset.X, T.MultiplyAdd(offset.Y, offset.Y, 1e-200));
        T square = T.MultiplyAdd(height, height, rhoSquared);
        T inverseRho = T.ReciprocalSqrt(rhoSquared), inverse = T.ReciprocalSqrt(square);
        T u = T.MultiplyAdd(T.Log(square), 0.5 / RemainderPatch.LogPerRoot, RemainderPatch.Roots / 2);
        T distance = square * inverse;
        place.U = T.Min(T.Max(u, 0.0), RemainderPatch.Roots - 1e-9);
        place.V = T.Min(height / T.MultiplyAdd(rhoSquared, inverseRho, distance), 1 - 1e-15);
        place.Cos = offset.X * inverseRho;
        place.Sin = offset.Y * inverseRho;
        place.Inverse = inverse;
        place.Wave = ComplexLane<T>.Delay(distance) * inverse;
    }

    /// <summary>Interpolates the four functions, without the factor that was taken out of them.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void Look<T>(HalfSpace field, in Place<T> place, out Remainder<T> values)
        where T : unmanaged, ILane<T>
    {
        // Neighbouring observers mostly share a patch, so each patch is evaluated in all lanes and needs no gather.
        values = default;
        T done = 0.0;
        RemainderPatch?[] roots = field.IsMagnetic ? magneticRoots : electricRoots;
        for (int lane = 0; lane < T.Count && T.AnyLess(done, 1.0); lane++)
        {
            if (lane == 0 || LaneOf(done, lane) == 0)
            {
                double at = LaneOf(place.U, lane);
                done += (roots[(int)at] ?? Plant(roots, field, (int)at)).Find(at, LaneOf(place.V, lane)).AddTo(ref values, place.U, place.V);
            }
        }
    }

    private RemainderPatch Plant(RemainderPatch?[] roots, HalfSpace field, int root)
    {
        var patch = new RemainderPatch(field, Lanes, root, root + 1, 0, 1);
        return Interlocked.CompareExchange(ref roots[root], patch, null) ?? patch;
    }

    /// <summary>Where an observer lies in the table.</summary>
    private struct Place<T>
        where T : unmanaged, ILane<T>
    {
        public T U, V;

        /// <summary>The level unit vector toward it. That is 0 straight above the element, where no field's form needs it.</summary>
        public T Cos, Sin;

        /// <summary>1/R.</summary>
        public T Inverse;

        /// <summary>e^{−jR}/R.</summary>
        public ComplexLane<T> Wave;
    }
}
