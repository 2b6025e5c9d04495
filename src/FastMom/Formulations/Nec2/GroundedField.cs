using System.Runtime.CompilerServices;
using FastMom.Formulations.Earth;
using FastMom.Numerics;

namespace FastMom.Formulations.Nec2;

/// <summary>The field of one segment after another on a strip of observers, with what the ground adds to it.</summary>
internal sealed unsafe class GroundedField<T>(GroundModel ground, Method method, Scratch scratch)
    where T : unmanaged, ILane<T>
{
    private readonly StripField<T> direct = new(method, scratch);
    private readonly StripField<T>? image = ground.HasImage ? new(method, scratch) : null;

    /// <summary>The ray to each group, and the weight of the image's field normal to its plane of incidence.</summary>
    private readonly Incidence<T>* rays = ground.UsesRays ? scratch.Take<Incidence<T>>(StripField<T>.MostGroups) : null;
    private readonly ComplexLane<T>* acrossWeights = ground.UsesRays ? scratch.Take<ComplexLane<T>>(StripField<T>.MostGroups) : null;

    /// <summary>Set them, and then call <see cref="Begin"/>.</summary>
    public Observer<T>* Observers => direct.Observers;

    public void Begin(int groups)
    {
        direct.Begin(new(Observers, groups));
        image?.Begin(new(Observers, groups));
    }

    /// <summary>The fields of each group, which hold until the next call. See <see cref="StripField{T}.Compute"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public TermFields<T>* Compute(in WideFilament<T> source, in FieldRule rule, bool continues)
    {
        direct.Compute(source, rule, continues);
        if (image is null)
        {
            return direct.Fields;
        }

        WideFilament<T> mirrored = source;
        mirrored.Mirror();
        image.Compute(mirrored, rule, continues);
        if (ground.UsesRays)
        {
            AddAlongRays(source, image);
            image.Recompute(mirrored, rule);
            for (int group = 0; group < direct.Groups; group++)
            {
                direct.Fields[group].Add(image.Fields[group], acrossWeights[group]);
                image.Observers[group].Direction = Observers[group].Direction;
            }

            return direct.Fields;
        }

        ComplexLane<T> weight = ground.ImageWeight;
        for (int group = 0; group < direct.Groups; group++)
        {
            direct.Fields[group].Add(image.Fields[group], weight);
        }

        if (ground.HasSoil)
        {
            new RemainderField<T>(ground, direct.Range).Add(source, rule.RemainderOrder, Observers, direct.Fields, direct.Groups);
        }

        return direct.Fields;
    }

    /// <summary>
    /// E = R_v·E_image + (R_h − R_v)(E_image·p)p, with the coefficients and the normal p of the ray between the two centres. This adds
    /// the first term, and turns the image's observers along p for the second.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void AddAlongRays(in WideFilament<T> source, StripField<T> mirrored)
    {
        for (int group = 0; group < direct.Groups; group++)
        {
            ground.Aim(source.Centre, Observers[group].Position, ref rays[group], out mirrored.Observers[group].Direction);
        }

        ground.Surface.Between(new Span<Incidence<T>>(rays, direct.Groups));
        for (int group = 0; group < direct.Groups; group++)
        {
            ref Incidence<T> ray = ref rays[group];
            direct.Fields[group].Add(mirrored.Fields[group], ray.Vertical);
            acrossWeights[group] = (ray.Horizontal - ray.Vertical) * mirrored.Observers[group].Direction.Dot(Observers[group].Direction);
        }
    }
}
