using System.Runtime.CompilerServices;
using FastMom.Formulations.Earth;
using FastMom.Numerics;

namespace FastMom.Formulations.Nec2;

/// <summary>The field of one segment after another on a strip of observers, with what the ground adds to it.</summary>
internal sealed unsafe class GroundedField<T>(GroundModel ground, bool extended, double range, Workspace? workspace) : IDisposable
    where T : unmanaged, ILane<T>
{
    private readonly StripField<T> direct = new(extended, range, workspace);
    private readonly StripField<T>? image = ground.HasImage ? new(extended, range, workspace) : null;

    /// <summary>The image's field normal to each ray's plane of incidence, and the weights of those rays.</summary>
    private readonly StripField<T>? across = ground.UsesRays ? new(extended, range, workspace) : null;
    private readonly ComplexLane<T>[] acrossWeights = ground.UsesRays ? new ComplexLane<T>[StripField<T>.Rows / T.Count] : [];

    public void MoveTo(MatchPoints points, int firstRow, int rows)
    {
        direct.MoveTo(points, firstRow, rows);
        image?.MoveTo(points, firstRow, rows);
        across?.MoveTo(points, firstRow, rows);
    }

    /// <summary>The fields of each group, which hold until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TermFields<T>* Compute(in Filament source)
    {
        direct.Compute(source);
        if (image is null)
        {
            return direct.Fields;
        }

        image.Compute(source.Image);
        if (across is not null)
        {
            AddReflected(source, image, across);
            return direct.Fields;
        }

        ComplexLane<T> weight = ground.ImageWeight;
        for (int group = 0; group < direct.Groups; group++)
        {
            direct.Fields[group].Add(image.Fields[group], weight);
        }

        if (ground.HasSoil)
        {
            new RemainderField<T>(ground, range).Add(source, direct.Observers, direct.Fields, direct.Groups);
        }

        return direct.Fields;
    }

    public void Dispose()
    {
        direct.Dispose();
        image?.Dispose();
        across?.Dispose();
    }

    /// <summary>
    /// E = R_v·E_image + (R_h − R_v)(E_image·p)p, with the coefficients and the normal p of the ray between the two centres.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void AddReflected(in Filament source, StripField<T> whole, StripField<T> normal)
    {
        for (int group = 0; group < direct.Groups; group++)
        {
            ref Observer<T> observer = ref direct.Observers[group];
            ground.Reflect<T>(source.Centre, observer.Position, out ReflectedRay<T> ray);
            direct.Fields[group].Add(whole.Fields[group], ray.Vertical);
            normal.Observers[group].Direction = ray.Normal;
            acrossWeights[group] = (ray.Horizontal - ray.Vertical) * ray.Normal.Dot(observer.Direction);
        }

        normal.Compute(source.Image);
        for (int group = 0; group < direct.Groups; group++)
        {
            direct.Fields[group].Add(normal.Fields[group], acrossWeights[group]);
        }
    }
}
