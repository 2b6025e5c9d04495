using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.Formulations.Earth;

/// <summary>
/// The field that real ground reflects from a current element, less that of its image in a perfect conductor times
/// <see cref="QuasiStaticReflection"/>. It is within 10⁻⁴ of the element's own field at the image's distance, for any distance. The table
/// has no extent: each of its patches is computed by the first thread that needs it.
/// </summary>
/// <remarks>Units are those of <see cref="GroundModel"/>. An offset leads from the image up to the observer.</remarks>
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
    private readonly LaneKind lanes;

    private SommerfeldTable(Complex permittivity, LaneKind lanes)
    {
        electric = new(permittivity, isMagnetic: false);
        magnetic = new(permittivity, isMagnetic: true);
        this.lanes = lanes;
    }

    /// <summary>(ε − 1)/(ε + 1).</summary>
    public Complex QuasiStaticReflection => electric.QuasiStaticReflection;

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
        ComplexLane<T> scale = Look(electric, offset, out Remainder<T> e, out T cos, out T sin);
        T source = T.MultiplyAdd(cos, moment.X, sin * moment.Y);
        T test = T.MultiplyAdd(cos, direction.X, sin * direction.Y);
        T radial = source * test, level = T.MultiplyAdd(direction.X, moment.X, direction.Y * moment.Y);
        return (e.First * ((test * moment.Z) - (source * direction.Z)))
            .AddScaled(e.Second, direction.Z * moment.Z).AddScaled(e.Third, radial).AddScaled(e.Fourth, level - radial) * scale;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public WideField<T> Electric<T>(in WideVector<T> offset, in WideVector<T> moment)
        where T : unmanaged, ILane<T>
    {
        ComplexLane<T> scale = Look(electric, offset, out Remainder<T> e, out T cos, out T sin);
        T source = T.MultiplyAdd(cos, moment.X, sin * moment.Y);
        ComplexLane<T> radial = (e.First * moment.Z).AddScaled(e.Third - e.Fourth, source);
        return new(
            (radial * cos).AddScaled(e.Fourth, moment.X) * scale,
            (radial * sin).AddScaled(e.Fourth, moment.Y) * scale,
            (e.Second * moment.Z).AddScaled(e.First, -source) * scale);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public WideField<T> Magnetic<T>(in WideVector<T> offset, in WideVector<T> moment)
        where T : unmanaged, ILane<T>
    {
        ComplexLane<T> scale = Look(magnetic, offset, out Remainder<T> h, out T cos, out T sin);
        T across = (cos * moment.Y) - (sin * moment.X);
        ComplexLane<T> radial = (h.Third + h.Fourth) * across, round = h.First * moment.Z;
        return new(
            (radial * cos).AddScaled(round, -sin).AddScaled(h.Third, -moment.Y) * scale,
            (radial * sin).AddScaled(round, cos).AddScaled(h.Third, moment.X) * scale,
            h.Second * across * scale);
    }

    private static unsafe double LaneOf<T>(T value, int lane)
        where T : unmanaged, ILane<T> => ((double*)&value)[lane];

    /// <summary>
    /// Interpolates the four functions, and returns the factor that was taken out of them. The unit vector (cos, sin) toward the
    /// observer is 0 straight above the element, where the callers' forms do not need it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ComplexLane<T> Look<T>(HalfSpace field, in WideVector<T> offset, out Remainder<T> values, out T cos, out T sin)
        where T : unmanaged, ILane<T>
    {
        T height = offset.Z, rhoSquared = T.MultiplyAdd(offset.X, offset.X, T.MultiplyAdd(offset.Y, offset.Y, 1e-200));
        T square = T.MultiplyAdd(height, height, rhoSquared);
        (T inverseRho, T inverse) = (T.ReciprocalSqrt(rhoSquared), T.ReciprocalSqrt(square));
        T distance = square * inverse;
        (cos, sin) = (offset.X * inverseRho, offset.Y * inverseRho);
        T u = T.MultiplyAdd(T.Log(distance), 1 / RemainderPatch.LogPerRoot, RemainderPatch.Roots / 2);
        u = T.Min(T.Max(u, 0.0), RemainderPatch.Roots - 1e-9);
        T v = T.Min(height / T.MultiplyAdd(rhoSquared, inverseRho, distance), 1 - 1e-15);

        // Neighbouring observers mostly share a patch, so each patch is evaluated in all lanes and needs no gather.
        values = default;
        T done = 0.0;
        RemainderPatch?[] roots = field.IsMagnetic ? magneticRoots : electricRoots;
        for (int lane = 0; lane < T.Count && T.AnyLess(done, 1.0); lane++)
        {
            if (lane == 0 || LaneOf(done, lane) == 0)
            {
                double at = LaneOf(u, lane);
                done += (roots[(int)at] ?? Plant(roots, field, (int)at)).Find(at, LaneOf(v, lane)).AddTo(ref values, u, v);
            }
        }

        ComplexLane<T> wave = ComplexLane<T>.Delay(distance) * inverse;
        return field.IsMagnetic ? wave * (inverse + 1.0) : wave;
    }

    private RemainderPatch Plant(RemainderPatch?[] roots, HalfSpace field, int root)
    {
        var patch = new RemainderPatch(field, lanes, root, root + 1, 0, 1);
        return Interlocked.CompareExchange(ref roots[root], patch, null) ?? patch;
    }
}
