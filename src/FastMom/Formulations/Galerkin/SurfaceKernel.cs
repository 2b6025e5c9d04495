using System.Runtime.CompilerServices;
using FastMom.Formulations.Earth;
using FastMom.Formulations.Refined;
using FastMom.Numerics;

namespace FastMom.Formulations.Galerkin;

/// <summary>
/// What the surface gives to the <see cref="Potentials{T}"/> of two elements. It is singular where it is given the source: across the
/// surface that is the source itself, and otherwise its image. So one element lies above z = 0 and the other below.
/// </summary>
/// <param name="ground">The ground.</param>
/// <param name="sides">Where the two elements really lie.</param>
/// <param name="couples">Whether any of them rises or falls, without which W has no effect.</param>
internal readonly unsafe struct SurfaceKernel(GroundModel ground, Sides sides, bool couples) : IPairKernel
{
    /// <summary>The parts: A and B, weighted by the two directions; Φ; and W.</summary>
    public const int OfCurrents = 0, OfCharges = 1, OfCoupling = 2;

    public bool IsSymmetric => true;

    public bool DependsOnOffsetAlone => sides != Sides.Across;

    public int Parts => couples ? 3 : 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate<T>(in ElementLanes<T> observer, in Element source, PairPoints<T> points)
        where T : unmanaged, ILane<T>
    {
        double k = ground.Wavenumber;
        WideVector<T> observerCentre = observer.Centre * k, sourceCentre = source.Centre * k;
        WideVector<T> forth = observer.Direction * (observer.Length * (k / 2)), along = source.Direction * (source.Length * k / 2);
        var rings = new Rings<T>(observer.Radius * k, source.Radius * k);
        T level = T.MultiplyAdd(observer.Direction.X, source.Direction.X, observer.Direction.Y * source.Direction.Y);
        T upright = observer.Direction.Z * (sides == Sides.Across ? source.Direction.Z : -source.Direction.Z);

        // On one side, the static parts of A and B cancel those of the image.
        T staticCurrent = sides == Sides.Across ? level + upright : 0.0;
        ComplexLane<T> staticCharge = ground.StaticScalar(sides);
        for (int i = 0; i < points.Count; i++)
        {
            WideVector<T> to = observerCentre.AddScaled(forth, points.OnObserver[i]), from = sourceCentre.AddScaled(along, points.OnSource[i]);
            WideVector<T> offset = to - from;
            T levelSquared = T.MultiplyAdd(offset.X, offset.X, T.MultiplyAdd(offset.Y, offset.Y, rings.Floor));
            T height = sides == Sides.Across ? T.Max(T.Max(to.Z, from.Z), 0.0) : sides == Sides.InAir ? T.Abs(offset.Z) : 0.0;
            T depth = sides == Sides.Across ? T.Max(-T.Min(to.Z, from.Z), 0.0) : sides == Sides.InSoil ? T.Abs(offset.Z) : 0.0;
            ground.OfSurface(sides, Derivative.None, levelSquared + rings.Twice, height, depth, out Potentials<T> atMean);

            // As in the ring kernel, the spread of R round the two wires adds to the singular part.
            T least = T.MultiplyAdd(height + depth, height + depth, levelSquared), square = least + rings.Twice;
            T spread = rings.Spread(least, square, T.ReciprocalSqrt(square), (1, 0));
            points.Part(OfCurrents)[i] = new ComplexLane<T>(spread * staticCurrent, 0.0).AddScaled(atMean.Level, level).AddScaled(atMean.Upright, upright);
            points.Part(OfCharges)[i] = atMean.Scalar.AddScaled(staticCharge, spread);
            points.Part(OfCoupling)[i] = atMean.Coupling;
        }
    }
}
