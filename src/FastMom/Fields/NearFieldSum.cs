using System.Runtime.CompilerServices;
using FastMom.Formulations;
using FastMom.Formulations.Earth;
using FastMom.Numerics;

namespace FastMom.Fields;

/// <summary>
/// E in units of −jηk/4π and H in units of k/4π at one group of points, with lengths in radians:
/// E = ∫(I·ŝ·G + I′·∇G) dt and H = ∫I·∇G × ŝ dt. A current that stops at an end adds a point term to I′.
/// </summary>
internal struct NearFieldSum<T>
    where T : unmanaged, ILane<T>
{
    public WideField<T> Electric;
    public WideField<T> Magnetic;

    /// <summary>Adds a quadrature node at the offset r, given I and I′ there times its weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddNode(in WideVector<T> offset, T radiusSquared, in WideVector<T> axis, ComplexLane<T> current, ComplexLane<T> slope)
    {
        var wave = new Wave<T>(offset.NormPlus(radiusSquared));
        Electric.Add(axis, wave.G * current);
        Electric.Add(offset, wave.DG * slope);
        Magnetic.Add(offset.Cross(axis), wave.DG * current);
    }

    /// <summary>Adds the charge where the current rises by <paramref name="step"/>.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public void AddStep(in WideVector<T> offset, T radiusSquared, Complex step) =>
        Electric.Add(offset, new Wave<T>(offset.NormPlus(radiusSquared)).DG * step);

    /// <summary>Adds an image's fields with a ray's weights. H is normal to E, so for it the two weights change places.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public void AddReflected(in NearFieldSum<T> image, in ReflectedRay<T> ray)
    {
        Electric.Add(image.Electric, ray.Vertical);
        Electric.Add(ray.Normal, image.Electric.Dot(ray.Normal) * (ray.Horizontal - ray.Vertical));
        Magnetic.Add(image.Magnetic, ray.Horizontal);
        Magnetic.Add(ray.Normal, image.Magnetic.Dot(ray.Normal) * (ray.Vertical - ray.Horizontal));
    }

    /// <summary>
    /// Adds the whole field of a node on either side of Sommerfeld's ground: E = 𝐀 + ∇ψ and H = ∇ × 𝐀, with
    /// 𝐀 = I·(ŝₓA, ŝ_yA, ŝ_zB) − ẑI′W and ψ = Iŝ_zW + I′Φ. The points lie all on one side.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public void AddPotentials(
        GroundModel ground, bool isBuried, in WideVector<T> source, in WideVector<T> axis, in ComplexLane<T> current, in ComplexLane<T> slope,
        in WideVector<T> point, T radiusSquared)
    {
        WideVector<T> offset = point - source;
        ground.Around(isBuried, source, point, radiusSquared, out Potentials<T> value, out Potentials<T> outward, out Potentials<T> upward);
        ComplexLane<T> rising = current * axis.Z, level = value.Level * current;
        ComplexLane<T> levelGradient = (rising * outward.Coupling).AddProduct(slope, outward.Scalar);
        ComplexLane<T> upright = (rising * (value.Upright + upward.Coupling)).AddProduct(slope, upward.Scalar - value.Coupling);
        Electric.AddScaled(new((level * axis.X).AddScaled(levelGradient, offset.X), (level * axis.Y).AddScaled(levelGradient, offset.Y), upright), 1.0);

        ComplexLane<T> round = (rising * outward.Upright).AddProduct(-slope, outward.Coupling), shear = current * upward.Level;
        ComplexLane<T> twist = current * outward.Level * ((offset.X * axis.Y) - (offset.Y * axis.X));
        Magnetic.AddScaled(new((round * offset.Y).AddScaled(shear, -axis.Y), (shear * axis.X).AddScaled(round, -offset.X), twist), 1.0);
    }

    /// <summary>Adds Sommerfeld's remainder for a current element, whose moment is in ampere-radians.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public void AddRemainder(
        GroundModel ground, in WideVector<T> source, in WideVector<T> axis, ComplexLane<T> moment, in WideVector<T> point, T radiusSquared) =>
        ground.AddRemainder(source, axis, moment, point, radiusSquared, ref Electric, ref Magnetic);
}
