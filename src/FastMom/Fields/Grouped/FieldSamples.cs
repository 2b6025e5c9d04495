using System.Runtime.CompilerServices;
using FastMom.Formulations;
using FastMom.Numerics;

namespace FastMom.Fields;

/// <summary>Some points in radians, and the two fields that have been added up at each.</summary>
internal sealed class FieldSamples(int count)
{
    private readonly double[] x = new double[count];
    private readonly double[] y = new double[count];
    private readonly double[] z = new double[count];

    public FieldVector[] First { get; } = new FieldVector[count];

    public FieldVector[] Second { get; } = new FieldVector[count];

    public void Place(int index, Point3 point) => (x[index], y[index], z[index]) = point;

    /// <summary>The points from an index on. Lanes past the end repeat the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WideVector<T> Points<T>(int index, int end)
        where T : unmanaged, ILane<T> =>
        new(Lanes.Load<T>(x.AsSpan(0, end), index), Lanes.Load<T>(y.AsSpan(0, end), index), Lanes.Load<T>(z.AsSpan(0, end), index));

    /// <summary>Adds fields times a factor from an index on, and drops the lanes past the end.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public void Add<T>(int index, int end, in FieldPair<T> fields, ComplexLane<T> factor)
        where T : unmanaged, ILane<T>
    {
        FieldPair<T> scaled = default;
        scaled.First.Add(fields.First, factor);
        scaled.Second.Add(fields.Second, factor);
        scaled.First.AddTo(First.AsSpan(index..end));
        scaled.Second.AddTo(Second.AsSpan(index..end));
    }
}
