using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using FastMom.Numerics;

namespace FastMom.Fields;

/// <summary>The integrals ∫ I xⁿ dt of a current over a stretch, along which x runs from −1 to 1.</summary>
internal static class CurrentMoments
{
    /// <param name="current">The current.</param>
    /// <param name="stretch">The stretch.</param>
    /// <param name="orderOf">The Gauss order for a piece, from half its length in radians.</param>
    /// <param name="moments">What they are added to, from x⁰ up. Their number is even.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(MeshCurrent current, Stretch stretch, Func<double, int> orderOf, Span<Complex> moments)
    {
        Debug.Assert(moments.Length % 2 == 0, "Even and odd powers are taken in pairs.");
        Span<Vector128<double>> sums = MemoryMarshal.Cast<Complex, Vector128<double>>(moments);
        ReadOnlySpan<Segment> pieces = current.Pieces.AsSpan();
        ReadOnlySpan<CurrentShape> shapes = current.Shapes.AsSpan();
        (double k, double middle, double scale) = (current.Wavenumber, (stretch.From + stretch.To) / 2, 2 / (stretch.To - stretch.From));
        GaussLegendre? rule = null;
        double start = 0, ruleHalf = 0;
        for (int index = stretch.First; index < stretch.End; index++)
        {
            double length = pieces[index].Length;
            double low = double.MaxNative(stretch.From, start), half = (double.MinNative(stretch.To, start + length) - low) / 2;

            // The pieces of a wire are mostly alike but for rounding.
            if (rule is null || Math.Abs(half - ruleHalf) > 1e-9 * half)
            {
                (rule, ruleHalf) = (GaussLegendre.Of(orderOf(k * half)), half);
            }

            for (int node = 0; node < rule.Order; node++)
            {
                double along = low + (half * (1 + rule.Nodes[node])), x = (along - middle) * scale;
                Complex value = shapes[index].At(along - start - (length / 2), k);
                Vector128<double> even = Vector128.Create(value.Real, value.Imaginary) * (half * rule.Weights[node]);
                Vector128<double> odd = even * x, square = Vector128.Create(x * x);
                for (int n = 1; n < sums.Length; n += 2)
                {
                    sums[n - 1] += even;
                    sums[n] += odd;
                    (even, odd) = (even * square, odd * square);
                }
            }

            start += length;
        }
    }
}
