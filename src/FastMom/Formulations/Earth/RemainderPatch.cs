using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom.Formulations.Earth;

/// <summary>
/// A rectangle of the Sommerfeld table, in u, a logarithm of the distance R to the image, and v = Z/(R + ρ), the tangent of half
/// the elevation. On first use it either fits a Chebyshev series to the integrals or halves itself. What it becomes depends on
/// its corners alone, so values do not depend on the order of use or on the number of threads.
/// </summary>
internal sealed class RemainderPatch(HalfSpace soil, LaneKind lanes, double u0, double u1, double v0, double v1)
{
    /// <summary>u runs from 0 to this, over kR from 2·10⁻¹² to 5·10¹¹, and the table starts with one patch for each unit.</summary>
    public const int Roots = 36;
    public const double LogPerRoot = 1.5;

    private const int Order = 8;
    private const int Functions = 4;

    /// <summary>The most that the last coefficients may be, relative to the far field of the element in free space.</summary>
    private const double Tolerance = 4e-5;

    /// <summary>Ends the halving, should rounding in the integrals ever keep a series from settling.</summary>
    private const double Narrowest = 1e-9;

    /// <summary>
    /// Lobatto's nodes, rising. They include the edges: ground waves cling to the surface in layers so thin that inner nodes alone would
    /// miss them.
    /// </summary>
    private static readonly double[] Nodes = Tabulate(Order, node => Chebyshev(1, node));

    /// <summary>The share of the sample at node i in the coefficient of Tₘ, in entry m·Order + i.</summary>
    private static readonly double[] Shares = Tabulate(Order * Order, entry => Share(entry / Order, entry % Order));

    private readonly double middleU = (u0 + u1) / 2, scaleU = 2 / (u1 - u0);
    private readonly double middleV = (v0 + v1) / 2, scaleV = 2 / (v1 - v0);
    private readonly Lock building = new();
    private readonly int[] rowLengths = new int[Order];
    private Complex[] coefficients = [];
    private RemainderPatch? lower;
    private RemainderPatch? upper;
    private volatile bool isBuilt;

    /// <summary>The largest lateral wave among the samples.</summary>
    private double lateral;

    private double U0 => u0;

    private double V0 => v0;

    /// <summary>The fitted patch that holds a point of this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RemainderPatch Find(double u, double v)
    {
        for (RemainderPatch patch = this; ;)
        {
            if (!patch.isBuilt)
            {
                patch.Build();
            }

            if (patch.upper is not RemainderPatch next)
            {
                return patch;
            }

            patch = u >= next.U0 && v >= next.V0 ? next : patch.lower!;
        }
    }

    /// <summary>Adds the series in the lanes that lie in this patch, and returns 1 in those lanes and 0 in the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public unsafe T AddTo<T>(ref Remainder<T> sum, in T u, in T v)
        where T : unmanaged, ILane<T>
    {
        T inside = T.SelectLess(u, u0, 0.0, T.SelectLess(u, u1, T.SelectLess(v, v0, 0.0, T.SelectLess(v, v1, 1.0, 0.0)), 0.0));
        T x = (u - middleU) * scaleU * inside, y = (v - middleV) * scaleV * inside;
        Unsafe.SkipInit(out Polynomials<T> polynomials);
        T* inV = (T*)&polynomials;
        T even = 1.0, odd = y, twiceY = y + y;
        for (int j = 0; j < Order; j += 2)
        {
            inV[j] = even;
            inV[j + 1] = odd;
            even = T.MultiplyAdd(twiceY, odd, -even);
            odd = T.MultiplyAdd(twiceY, even, -odd);
        }

        ComplexLane<T> first = sum.First, second = sum.Second, third = sum.Third, fourth = sum.Fourth;
        T inU = inside, before = x;
        fixed (Complex* start = coefficients)
        {
            double* term = (double*)start;
            foreach (int length in rowLengths)
            {
                for (int j = 0; j < length; j++, term += 2 * Functions)
                {
                    T basis = inU * inV[j];
                    first = first.AddScaled(new(term[0], term[1]), basis);
                    second = second.AddScaled(new(term[2], term[3]), basis);
                    third = third.AddScaled(new(term[4], term[5]), basis);
                    fourth = fourth.AddScaled(new(term[6], term[7]), basis);
                }

                (inU, before) = (T.MultiplyAdd(x + x, inU, -before), inU);
            }
        }

        (sum.First, sum.Second, sum.Third, sum.Fourth) = (first, second, third, fourth);
        return inside;
    }

    private static double Chebyshev(int degree, int node) => double.CosPi(degree * (Order - 1.0 - node) / (Order - 1));

    private static double Share(int degree, int node) =>
        Chebyshev(degree, node) * (node is 0 or Order - 1 ? 0.5 : 1) * (degree is 0 or Order - 1 ? 1 : 2) / (Order - 1);

    private static double[] Tabulate(int count, Func<int, double> entry)
    {
        double[] table = new double[count];
        for (int at = 0; at < count; at++)
        {
            table[at] = entry(at);
        }

        return table;
    }

    private static double DistanceAt(double u) => Math.Exp((u - (Roots / 2)) * LogPerRoot);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Complex Coefficient(ReadOnlySpan<Complex> line, int stride, int degree)
    {
        ReadOnlySpan<Vector128<double>> samples = MemoryMarshal.Cast<Complex, Vector128<double>>(line);
        ReadOnlySpan<double> shares = Shares.AsSpan(degree * Order, Order);
        Vector128<double> sum = default;
        for (int i = 0; i < shares.Length; i++)
        {
            sum += samples[i * stride] * shares[i];
        }

        return new(sum[0], sum[1]);
    }

    /// <summary>
    /// The size of the last terms along a line of samples. The last but one counts too, since the last may vanish by chance.
    /// </summary>
    private static double Tail(ReadOnlySpan<Complex> line, int stride)
    {
        double tail = 0;
        for (int function = 0; function < Functions; function++)
        {
            ReadOnlySpan<Complex> values = line[function..];
            tail = Math.Max(
                tail, Math.Max(Largest([Coefficient(values, stride, Order - 1)]), Largest([Coefficient(values, stride, Order - 2)]) / 6));
        }

        return tail;
    }

    private static double Largest(ReadOnlySpan<Complex> values)
    {
        double largest = 0;
        foreach (Complex value in values)
        {
            largest = Math.Max(largest, Phasors.Square(value));
        }

        return Math.Sqrt(largest);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Build()
    {
        lock (building)
        {
            if (!isBuilt)
            {
                FitOrHalve();
                isBuilt = true;
            }
        }
    }

    private void FitOrHalve()
    {
        const int StrideU = Order * Functions, StrideV = Functions;
        var samples = new Complex[Order * Order * Functions];

        // Ground waves make the farthest and the lowest line the roughest, so a patch that must be halved seldom needs the rest.
        double allowed = 0;
        foreach (bool isProbe in (ReadOnlySpan<bool>)[true, false])
        {
            lanes.Run(new Sampling(this, samples, isProbe));
            (double tailU, double tailV) = LateralTails();
            for (int line = 0; line < (isProbe ? 1 : Order); line++)
            {
                tailU = Math.Max(tailU, Tail(samples.AsSpan(line * StrideV), StrideU));
                tailV = Math.Max(tailV, Tail(samples.AsSpan((Order - 1 - line) * StrideU), StrideV));
            }

            // A small remainder, as over sea water, is still all of the ground loss, and is kept to more digits. So is one far
            // along the ground, where it cancels the direct field but for a share that falls with the elevation and as 1/R.
            allowed = Tolerance * Math.Clamp(Largest(samples), 0.05, 1) * Math.Clamp(Math.Max(8 * v0, 100 / DistanceAt(u1)), 1e-4, 1);
            if (Math.Max(tailU, tailV) > allowed && (tailU > tailV ? u1 - u0 : v1 - v0) > Narrowest)
            {
                (double u, double v) = (middleU, middleV);
                (lower, upper) = tailU > tailV
                    ? (new RemainderPatch(soil, lanes, u0, u, v0, v1), new RemainderPatch(soil, lanes, u, u1, v0, v1))
                    : (new RemainderPatch(soil, lanes, u0, u1, v0, v), new RemainderPatch(soil, lanes, u0, u1, v, v1));
                return;
            }
        }

        Span<Complex> halfway = new Complex[samples.Length];
        for (int entry = 0; entry < samples.Length; entry++)
        {
            halfway[entry] = Coefficient(samples.AsSpan(entry % StrideU), StrideU, entry / StrideU);
        }

        int kept = 0;
        for (int row = 0; row < Order; row++)
        {
            Span<Complex> terms = samples.AsSpan(kept, StrideU);
            for (int entry = 0; entry < StrideU; entry++)
            {
                terms[entry] = Coefficient(halfway[((row * StrideU) + (entry % StrideV))..], StrideV, entry / StrideV);
            }

            while (terms.Length > 0 && Largest(terms[^Functions..]) < allowed / 10)
            {
                terms = terms[..^Functions];
            }

            rowLengths[row] = terms.Length / Functions;
            kept += terms.Length;
        }

        coefficients = samples[..kept];
    }

    /// <summary>
    /// In soil of low loss the lateral wave beats against the wave in the air, and samples can alias that beat into a smooth
    /// series. Its last term is bounded instead: 2J₇(x) ≤ (x/2)⁷/2520 for an exponent that changes by 2x across the patch.
    /// </summary>
    private (double U, double V) LateralTails()
    {
        (Complex low, Complex high) = (Slowness(v0), Slowness(v1));
        return (Bound((low - 1).Magnitude * (DistanceAt(u1) - DistanceAt(u0))), Bound((high - low).Magnitude * DistanceAt(u1)));

        Complex Slowness(double v) =>
            HalfSpace.Slowness(soil.BranchLambda, soil.BranchGamma, (1 - (v * v)) / (1 + (v * v)), 2 * v / (1 + (v * v)));

        // Past the bound's range, the slow growth only ranks the two directions.
        double Bound(double change) => lateral * Math.Min(Math.Pow(change / 4, 7) / 2520, 2 + (0.01 * Math.Log(1 + change)));
    }

    /// <summary>
    /// The integrals at a node, over their size: e^{−jR}/R for the electric field, and (1 + 1/R) times that for the magnetic.
    /// </summary>
    private void Sample<T>(int i, int j, Span<Complex> values)
        where T : unmanaged, ILane<T>
    {
        double u = (u0 + u1 + ((u1 - u0) * Nodes[i])) / 2, v = (v0 + v1 + ((v1 - v0) * Nodes[j])) / 2;
        double distance = DistanceAt(u), radius = distance / (1 + (v * v));
        double scale = soil.IsMagnetic ? distance * distance / (1 + distance) : distance;
        lateral = Math.Max(lateral, scale * SommerfeldIntegral<T>.Evaluate(soil, radius * (1 - (v * v)), radius * 2 * v, values));
        foreach (ref Complex value in values)
        {
            value *= scale;
        }
    }

    [InlineArray(Order)]
    private struct Polynomials<T>
    {
        private T first;
    }

    private readonly struct Sampling(RemainderPatch patch, Complex[] samples, bool isProbe) : ILaneWork
    {
        public void Run<T>()
            where T : unmanaged, ILane<T>
        {
            for (int node = 0; node < Order * Order; node++)
            {
                (int i, int j) = Math.DivRem(node, Order);
                if (isProbe == (i == Order - 1 || j == 0))
                {
                    patch.Sample<T>(i, j, samples.AsSpan(node * Functions, Functions));
                }
            }
        }
    }
}
