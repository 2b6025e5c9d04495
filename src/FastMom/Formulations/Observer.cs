using FastMom.Numerics;

namespace FastMom.Formulations;

/// <summary>In each lane, a point at which one component of a field is wanted.</summary>
internal struct Observer<T>(WideVector<T> position, WideVector<T> direction, T radiusSquared)
    where T : unmanaged, ILane<T>
{
    public readonly WideVector<T> Position = position;

    /// <summary>The component. Fields are linear in it, so its length may carry a row's scale.</summary>
    public WideVector<T> Direction = direction;

    /// <summary>The square of the observing wire's radius, which is added to every squared distance.</summary>
    public readonly T RadiusSquared = radiusSquared;
}
