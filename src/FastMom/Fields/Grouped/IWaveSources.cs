using FastMom.Formulations;
using FastMom.Numerics;

namespace FastMom.Fields;

/// <summary>Sources, in the order of their <see cref="Cluster"/>s, of two vector fields that spread as e^{−jR}/R. Lengths are in radians.</summary>
internal interface IWaveSources
{
    /// <summary>Whether the waves come from the sources' images in the ground.</summary>
    bool IsMirrored { get; }

    /// <summary>The work of a cluster at one point, in that of one node of a <see cref="ChebyshevGrid"/> at one point.</summary>
    double Work(Cluster cluster);

    /// <summary>Whether a cluster costs less as a whole than in halves.</summary>
    bool KeepsWhole(Cluster cluster);

    void Sum<T>(Cluster cluster, in WideVector<T> point, out FieldPair<T> sum)
        where T : unmanaged, ILane<T>;
}

/// <summary>Two vector fields at a point in each lane.</summary>
internal struct FieldPair<T>
    where T : unmanaged, ILane<T>
{
    public WideField<T> First;
    public WideField<T> Second;
}
