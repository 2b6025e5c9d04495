using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FastMom.Formulations;
using FastMom.Numerics;

namespace FastMom.Fields;

/// <summary>Interpolates two fields over a box from its Chebyshev nodes, among which the first side runs fastest.</summary>
internal sealed class ChebyshevGrid
{
    /// <summary>For each number of nodes, their places from 1 to −1 and their barycentric weights.</summary>
    private static readonly (double Place, double Weight)[][] Rules = [.. Enumerable.Range(0, GridOrders.Most + 1).Select(Rule)];

    private readonly OrientedBox box;
    private readonly GridOrders orders;
    private readonly FieldSamples nodes;

    /// <param name="box">The box.</param>
    /// <param name="orders">The nodes along its sides.</param>
    /// <param name="nodes">Gets the places of the nodes, with no field. The caller then adds that.</param>
    public ChebyshevGrid(OrientedBox box, GridOrders orders, FieldSamples nodes)
    {
        (this.box, this.orders, this.nodes) = (box, orders, nodes);
        Array.Clear(nodes.First, 0, orders.Count);
        Array.Clear(nodes.Second, 0, orders.Count);
        (Point3 first, Point3 second, Point3 third) = (box.Axis(0) * box.Half(0), box.Axis(1) * box.Half(1), box.Axis(2) * box.Half(2));
        int index = 0;
        foreach ((double w, _) in Rules[orders.Third.Nodes])
        {
            foreach ((double v, _) in Rules[orders.Second.Nodes])
            {
                foreach ((double u, _) in Rules[orders.First.Nodes])
                {
                    nodes.Place(index++, box.Centre + (first * u) + (second * v) + (third * w));
                }
            }
        }
    }

    /// <summary>Whether the first coefficient that each side lacks, as judged by its last, is within a share of the largest value.</summary>
    public bool IsWithin(double tolerance) => IsWithin(nodes.First, tolerance) && IsWithin(nodes.Second, tolerance);

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public void Interpolate<T>(in WideVector<T> point, Span<T> scratch, out FieldPair<T> fields)
        where T : unmanaged, ILane<T>
    {
        WideVector<T> offset = point - box.Centre;
        Span<T> first = Weigh(0, offset, scratch), second = Weigh(1, offset, scratch), third = Weigh(2, offset, scratch);
        fields.First = Sum<T>(nodes.First, first, second, third);
        fields.Second = Sum<T>(nodes.Second, first, second, third);
    }

    private static (double, double)[] Rule(int count) =>
    [
        .. Enumerable.Range(0, count).Select(i => (double.CosPi((i + 0.5) / count), (i % 2 == 0 ? 1 : -1) * double.SinPi((i + 0.5) / count))),
    ];

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static WideField<T> Sum<T>(ReadOnlySpan<FieldVector> values, ReadOnlySpan<T> first, ReadOnlySpan<T> second, ReadOnlySpan<T> third)
        where T : unmanaged, ILane<T>
    {
        WideField<T> sum = default;
        int index = 0;
        foreach (T w in third)
        {
            foreach (T v in second)
            {
                T outer = v * w;
                foreach (T u in first)
                {
                    sum.AddScaled(values[index++], u * outer);
                }
            }
        }

        return sum;
    }

    /// <summary>The Lagrange polynomials of a side, in that side's part of the scratch space.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private Span<T> Weigh<T>(int side, in WideVector<T> offset, Span<T> scratch)
        where T : unmanaged, ILane<T>
    {
        (double Place, double Weight)[] rule = Rules[orders[side].Nodes];
        Span<T> weights = scratch.Slice(side * GridOrders.Most, rule.Length);
        T place = rule.Length == 1 ? 1.0 : offset.Dot(box.Axis(side)) * (1 / box.Half(side)), sum = 0.0;
        for (int i = 0; i < rule.Length; i++)
        {
            // What is added keeps a point on a node from dividing by 0.
            weights[i] = rule[i].Weight / (place - rule[i].Place + 1e-60);
            sum += weights[i];
        }

        T scale = 1.0 / sum;
        foreach (ref T weight in weights)
        {
            weight *= scale;
        }

        return weights;
    }

    /// <summary>The barycentric weights times 2/n also give the last Chebyshev coefficient of a line of n nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsWithin(FieldVector[] field, double tolerance)
    {
        const int Parts = 6;
        ReadOnlySpan<double> values = MemoryMarshal.Cast<FieldVector, double>(field.AsSpan(0, orders.Count));
        double allowed = tolerance * Math.Abs(TensorPrimitives.MaxMagnitude(values));
        for (int side = 0, stride = Parts; side < 3; stride *= orders[side].Nodes, side++)
        {
            (double Place, double Weight)[] rule = Rules[orders[side].Nodes];
            double limit = allowed * orders[side].Decay * rule.Length / 2;
            for (int block = 0; block < values.Length && rule.Length > 1; block += stride * rule.Length)
            {
                for (int line = block; line < block + stride; line++)
                {
                    double last = 0;
                    for (int i = 0; i < rule.Length; i++)
                    {
                        last += rule[i].Weight * values[line + (i * stride)];
                    }

                    if (!(Math.Abs(last) <= limit))
                    {
                        return false;
                    }
                }
            }
        }

        return true;
    }
}
