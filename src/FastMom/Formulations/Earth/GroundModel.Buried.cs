using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.Formulations.Earth;

/// <summary>Sommerfeld's ground as potentials. Unlike image and remainder, they hold for a source and an observer on either side.</summary>
internal sealed partial class GroundModel
{
    private static readonly Medium Air = new(1);

    private readonly Medium below;

    /// <summary>Found when first needed. Threads that race find equal ones.</summary>
    private PotentialTables? potentials;

    public static Sides SidesOf(bool firstIsBuried, bool secondIsBuried) =>
        firstIsBuried != secondIsBuried ? Sides.Across : firstIsBuried ? Sides.InSoil : Sides.InAir;

    /// <summary>Whether a height lies in a soil that can hold wires.</summary>
    public bool Buries(double z) => z < 0 && table is not null;

    public ref readonly Medium MediumOf(bool isBuried) => ref isBuried ? ref below : ref Air;

    /// <summary>
    /// What the surface gives to the potentials, or to a derivative of them. Across it that is all, and on one side all but the wave of
    /// that medium, which comes straight from the source.
    /// </summary>
    /// <param name="sides">Where the two points lie.</param>
    /// <param name="derivative">The derivative.</param>
    /// <param name="rhoSquared">ρ².</param>
    /// <param name="height">The sum of the heights of those in the air.</param>
    /// <param name="depth">The sum of the depths of those in the soil.</param>
    /// <param name="sum">The result.</param>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public void OfSurface<T>(Sides sides, Derivative derivative, in T rhoSquared, in T height, in T depth, out Potentials<T> sum)
        where T : unmanaged, ILane<T>
    {
        potentials ??= PotentialTables.For(Soil, Wavenumber, table!.Lanes);
        potentials[sides, derivative].Look(T.Sqrt(rhoSquared), height, depth, out Integrals<T> found);
        T rise = height + depth;
        var apart = new Separation<T>(T.MultiplyAdd(rise, rise, rhoSquared));
        T scale = derivative == Derivative.None ? apart.Inverse : apart.Inverse * apart.Inverse * apart.Inverse;
        sum.Level = found.U * scale;
        sum.Scalar = found.V * scale;
        sum.Upright = (-sum.Level).AddProduct(sum.Scalar, 1 + below.Permittivity);
        sum.Coupling = found.W * scale;
        if (sides != Sides.Across)
        {
            // The image is exact, and not tabulated, since far along the ground it all but cancels the direct wave.
            ref readonly Medium medium = ref MediumOf(sides == Sides.InSoil);
            ComplexLane<T> image = medium.Wave(apart);
            image = derivative == Derivative.None ? image : medium.Gradient(image, apart) * (derivative == Derivative.Outward ? 1.0 : rise);
            sum.AddWave(-image, medium);
        }
    }

    /// <summary>The whole potentials of a source at points that lie all on one side, with (1/ρ) ∂/∂ρ and ∂/∂z of them.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public void Around<T>(
        bool isBuried, in WideVector<T> source, in WideVector<T> point, T radiusSquared,
        out Potentials<T> value, out Potentials<T> outward, out Potentials<T> upward)
        where T : unmanaged, ILane<T>
    {
        bool seesFromSoil = T.AnyLess(point.Z, 0.0);
        Sides sides = SidesOf(isBuried, seesFromSoil);
        WideVector<T> offset = point - source;
        T rhoSquared = T.MultiplyAdd(offset.X, offset.X, T.MultiplyAdd(offset.Y, offset.Y, radiusSquared));
        T height = T.Max(point.Z, 0.0) + (isBuried ? 0.0 : T.Abs(source.Z)), depth = T.Max(-point.Z, 0.0) + (isBuried ? T.Abs(source.Z) : 0.0);
        OfSurface(sides, Derivative.None, rhoSquared, height, depth, out value);
        OfSurface(sides, Derivative.Outward, rhoSquared, height, depth, out outward);
        OfSurface(sides, seesFromSoil ? Derivative.Downward : Derivative.Upward, rhoSquared, height, depth, out upward);
        upward = seesFromSoil ? upward.Negated : upward;
        if (sides != Sides.Across)
        {
            ref readonly Medium medium = ref MediumOf(isBuried);
            var apart = new Separation<T>(T.MultiplyAdd(offset.Z, offset.Z, rhoSquared));
            ComplexLane<T> wave = medium.Wave(apart), gradient = medium.Gradient(wave, apart);
            value.AddWave(wave, medium);
            outward.AddWave(gradient, medium);
            upward.AddWave(gradient * offset.Z, medium);
        }
    }

    /// <summary>The limit of RΦ in <see cref="OfSurface"/> as R, the distance from the image or across the surface, goes to 0.</summary>
    public Complex StaticScalar(Sides sides) =>
        (2 / (1 + below.Permittivity)) - (sides == Sides.Across ? 0 : MediumOf(sides == Sides.InSoil).InversePermittivity);

    /// <summary>How a plane wave from the air, at an angle from the vertical, goes on in the soil.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public void Refract<T>(in T sin, in T cos, out RefractedWave<T> wave)
        where T : unmanaged, ILane<T>
    {
        (ComplexLane<T> vertical, ComplexLane<T> horizontal) = Surface.At(cos);
        ComplexLane<T> one = Complex.One, square = Surface.Permittivity - 1;
        ComplexLane<T> root = ComplexLanes.Sqrt(new ComplexLane<T>(T.MultiplyAdd(cos, cos, square.Re), square.Im));
        wave.Vertical = root;
        wave.ThetaOutward = (one + vertical) * cos;
        wave.ThetaUp = (vertical - one) * sin * (1 / Surface.Permittivity);
        wave.Phi = one + horizontal;
    }
}

/// <summary>
/// The field in the soil of a plane wave of unit strength that comes from some direction. By reciprocity it also weights a buried current in
/// the far field toward that direction.
/// </summary>
internal struct RefractedWave<T>
    where T : unmanaged, ILane<T>
{
    /// <summary>w = √(ε − sin²θ). The wave goes as e^{j(ρ sin θ + wz)}, with ρ toward where it comes from.</summary>
    public ComplexLane<T> Vertical;

    /// <summary>For a field along θ̂, the parts along ρ̂ and ẑ.</summary>
    public ComplexLane<T> ThetaOutward, ThetaUp;

    /// <summary>For a field along φ̂, the part along φ̂.</summary>
    public ComplexLane<T> Phi;
}
