using System.Runtime.CompilerServices;
using FastMom.Formulations.Earth;
using FastMom.Numerics;

namespace FastMom.Fields;

/// <summary>
/// The far field in the air of a current in the soil. By reciprocity it is the current's integral with the wave that is refracted from that
/// direction. That wave's vertical wavenumber w is complex, and so is the u of each radiator's series.
/// </summary>
internal sealed class BuriedRadiators
{
    private readonly GroundModel ground;

    /// <summary>|u|² ≤ sin²θ + |w|² ≤ 2 + |ε|.</summary>
    private readonly double largestCosine;

    public BuriedRadiators(MeshCurrent current, GroundModel ground)
    {
        this.ground = ground;
        largestCosine = Math.Sqrt(2 + ground.Surface.Permittivity.Magnitude);
        Radiators = Fields.Radiators.Of(current, merges: true, largestCosine);
    }

    public Radiator[] Radiators { get; }

    /// <summary>Adds to the θ and φ parts of a radiation vector.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public void Add<T>(in Directions<T> to, ref ComplexLane<T> theta, ref ComplexLane<T> phi)
        where T : unmanaged, ILane<T>
    {
        ground.Refract(to.SinTheta, to.CosTheta, out RefractedWave<T> wave);
        T x = to.SinTheta * to.CosPhi, y = to.SinTheta * to.SinPhi;
        ComplexLane<T> vertical = wave.Vertical, alongX = default, alongY = default, alongZ = default;
        foreach ((Point3 centre, Point3 axis, _, Complex[] series) in Radiators)
        {
            ComplexLane<T> u = Along(axis * (1 / largestCosine)), moment = series[^1];
            for (int term = series.Length - 2; term >= 0; term--)
            {
                moment = ((ComplexLane<T>)series[term]).AddProduct(moment, u);
            }

            moment *= ComplexLanes.Exp(Along(centre).TimesJ());
            alongX = alongX.AddScaled(moment, axis.X);
            alongY = alongY.AddScaled(moment, axis.Y);
            alongZ = alongZ.AddScaled(moment, axis.Z);
        }

        theta = theta.AddProduct((alongX * to.CosPhi).AddScaled(alongY, to.SinPhi), wave.ThetaOutward).AddProduct(alongZ, wave.ThetaUp);
        phi = phi.AddProduct((alongY * to.CosPhi).AddScaled(alongX, -to.SinPhi), wave.Phi);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        ComplexLane<T> Along(Point3 offset) => new ComplexLane<T>(T.MultiplyAdd(x, offset.X, y * offset.Y), 0.0).AddScaled(vertical, offset.Z);
    }
}
