using System.Runtime.CompilerServices;
using FastMom.Formulations;
using FastMom.Formulations.Earth;
using FastMom.Numerics;

namespace FastMom.Fields;

/// <summary>
/// The far field that a ground with a screen or a cliff reflects. The ray of each piece meets the screen, the first medium or the
/// second, and nothing is diffracted at their edges. A stretch whose rays all meet one medium is summed whole.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class MixedGround
{
    /// <summary>A stretch whose rays come within this share of an edge's distance is left to its pieces, so rounding decides as it does there.</summary>
    private const double Margin = 1e-9;

    private readonly GroundModel ground;
    private readonly Cliff cliff;
    private readonly Radiator[] wholes;

    /// <summary>For each of <see cref="wholes"/>, where its parts lie in <see cref="Pieces"/>.</summary>
    private readonly Range[] parts;

    /// <summary>The length of the screen, the distance of the cliff and its drop, in metres.</summary>
    private readonly double screen, edge, drop;
    private readonly double metresPerRadian;

    /// <param name="current">The current.</param>
    /// <param name="wholes">Its merged radiators.</param>
    /// <param name="ground">The ground.</param>
    /// <param name="cliff">The shape of its edge.</param>
    /// <param name="second">What lies beyond that.</param>
    public MixedGround(MeshCurrent current, Radiator[] wholes, GroundModel ground, Cliff cliff, SecondMedium? second)
    {
        (this.wholes, this.ground, this.cliff) = (wholes, ground, cliff);
        screen = ground.Surface.ScreenLength;
        (edge, drop) = second is null ? (0, 0) : (second.Distance, second.Drop);
        metresPerRadian = 1 / ground.Wavenumber;
        Pieces = Radiators.Of(current, merges: false);
        parts = new Range[wholes.Length];
        int first = 0, at = 0;
        foreach (Stretch stretch in Radiators.StretchesOf(current, merges: true))
        {
            int end = first + stretch.End - stretch.First;
            parts[at++] = first..end;
            first = end;
        }
    }

    /// <summary>A radiator for each piece.</summary>
    public Radiator[] Pieces { get; }

    /// <summary>The θ and φ parts of the reflected radiation vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (ComplexLane<T> Theta, ComplexLane<T> Phi) Reflect<T>(in Directions<T> to)
        where T : unmanaged, ILane<T>
    {
        Rays<T> rays;
        rays.Down = to.Unit.Image;
        rays.Slope = rays.Down * (1.0 / T.Max(to.CosTheta, 1e-30));
        (rays.Near.Vertical, rays.Near.Horizontal) = ground.Surface.At(to.CosTheta);
        rays.Far = rays.Near;
        if (cliff != Cliff.None)
        {
            (ComplexLane<T> vertical, ComplexLane<T> horizontal) = ground.Beyond.At(to.CosTheta);
            ComplexLane<T> detour = ComplexLane<T>.Delay(to.CosTheta * (2 * ground.Wavenumber * drop));
            (rays.Far.Vertical, rays.Far.Horizontal) = (vertical * detour, horizontal * detour);
        }

        ComplexLane<T> theta = default, phi = default;
        for (int whole = 0; whole < wholes.Length; whole++)
        {
            ReadOnlySpan<Radiator> own = Pieces.AsSpan(parts[whole]);
            Weighted<T> sum = default;
            if (own.Length > 1 && MeetsOneMedium(own[0].Centre * metresPerRadian, own[^1].Centre * metresPerRadian, rays))
            {
                Add(wholes.AsSpan(whole, 1), rays, ref sum);
            }
            else
            {
                for (int first = 0; first < own.Length; first += Radiators.AtOnce)
                {
                    Add(own.Slice(first, Math.Min(Radiators.AtOnce, own.Length - first)), rays, ref sum);
                }
            }

            Point3 axis = wholes[whole].Direction;
            T outward = T.MultiplyAdd(to.CosPhi, axis.X, to.SinPhi * axis.Y);
            theta = theta.AddScaled(sum.Vertical, T.MultiplyAdd(outward, to.CosTheta, to.SinTheta * axis.Z));
            phi = phi.AddScaled(sum.Horizontal, (to.CosPhi * axis.Y) - (to.SinPhi * axis.X));
        }

        return (theta, phi);
    }

    /// <summary>Whether, lane by lane, the rays from a straight line all miss the screen and fall on one side of the cliff.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private bool MeetsOneMedium<T>(Point3 start, Point3 end, in Rays<T> rays)
        where T : unmanaged, ILane<T>
    {
        WideVector<T> first = rays.SpotOf(start), last = rays.SpotOf(end), trace = last - first;
        T share = T.Max(0.0, T.Min(1.0, -first.Dot(trace) / trace.NormPlus(1e-200)));
        T farthest = T.Sqrt(T.Max(first.NormPlus(0.0), last.NormPlus(0.0))), margin = farthest * Margin;
        T nearest = T.Sqrt(first.AddScaled(trace, share).NormPlus(0.0));
        if (screen > 0 && T.AnyLess(nearest - margin, screen))
        {
            return false;
        }

        (T low, T high) = cliff == Cliff.Linear ? (T.Min(first.X, last.X), T.Max(first.X, last.X)) : (nearest, farthest);
        return cliff == Cliff.None || !T.AnyLess(T.Max(low - edge, edge - high), margin);
    }

    /// <summary>Adds the moments of some radiators, each times the coefficients of the spot that the ray from its centre meets.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void Add<T>(ReadOnlySpan<Radiator> radiators, in Rays<T> rays, ref Weighted<T> sum)
        where T : unmanaged, ILane<T>
    {
        Moment<T>* moments = stackalloc Moment<T>[Radiators.AtOnce];
        Incidence<T>* onScreen = stackalloc Incidence<T>[Radiators.AtOnce];
        (T Radius, T Distance)* spots = stackalloc (T, T)[Radiators.AtOnce];
        int screened = 0;
        for (int at = 0; at < radiators.Length; at++)
        {
            WideVector<T> spot = rays.SpotOf(radiators[at].Centre * metresPerRadian);
            T radius = T.Sqrt(T.MultiplyAdd(spot.X, spot.X, spot.Y * spot.Y));
            spots[at].Radius = radius;
            spots[at].Distance = cliff == Cliff.Linear ? spot.X : radius;
            if (T.AnyLess(radius, screen))
            {
                onScreen[screened].Cos = -rays.Down.Z;
                onScreen[screened++].Radius = radius;
            }
        }

        ground.Surface.OnScreen(new Span<Incidence<T>>(onScreen, screened));
        Radiators.Toward(radiators, rays.Down, moments);
        ComplexLane<T> sumVertical = sum.Vertical, sumHorizontal = sum.Horizontal;
        for (int at = 0; at < radiators.Length; at++)
        {
            T radius = spots[at].Radius, distance = spots[at].Distance;
            ComplexLane<T> vertical = ComplexLanes.SelectLess(distance, edge, rays.Near.Vertical, rays.Far.Vertical);
            ComplexLane<T> horizontal = ComplexLanes.SelectLess(distance, edge, rays.Near.Horizontal, rays.Far.Horizontal);
            if (T.AnyLess(radius, screen))
            {
                vertical = ComplexLanes.SelectLess(radius, screen, onScreen->Vertical, vertical);
                horizontal = ComplexLanes.SelectLess(radius, screen, onScreen->Horizontal, horizontal);
                onScreen++;
            }

            sumVertical = sumVertical.AddProduct(moments[at].Forward, vertical);
            sumHorizontal = sumHorizontal.AddProduct(moments[at].Forward, horizontal);
        }

        (sum.Vertical, sum.Horizontal) = (sumVertical, sumHorizontal);
    }

    /// <summary>A number for each polarisation.</summary>
    private struct Weighted<T>
        where T : unmanaged, ILane<T>
    {
        public ComplexLane<T> Vertical, Horizontal;
    }

    /// <summary>Parallel rays on their way down, with the coefficients of the two media.</summary>
    private struct Rays<T>
        where T : unmanaged, ILane<T>
    {
        public WideVector<T> Down;

        /// <summary>How far they go for each unit that they fall.</summary>
        public WideVector<T> Slope;
        public Weighted<T> Near, Far;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly WideVector<T> SpotOf(Point3 point) =>
            new(T.MultiplyAdd(Slope.X, point.Z, point.X), T.MultiplyAdd(Slope.Y, point.Z, point.Y), 0.0);
    }
}
