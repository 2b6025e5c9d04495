using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.Fields;

/// <summary>r·Eθ and r·Eφ on a grid, with real and imaginary parts apart.</summary>
internal sealed class FarFieldSamples(int count, bool[] isBelowGround)
{
    private readonly double[] thetaRe = GC.AllocateUninitializedArray<double>(count);
    private readonly double[] thetaIm = GC.AllocateUninitializedArray<double>(count);
    private readonly double[] phiRe = GC.AllocateUninitializedArray<double>(count);
    private readonly double[] phiIm = GC.AllocateUninitializedArray<double>(count);
    private int strongest = -1;

    /// <summary>For each θ of a request, whether it points into the ground.</summary>
    public bool[] IsBelowGround => isBelowGround;

    /// <summary>The first direction that no other exceeds by more than rounding, so that symmetry does not pick at random.</summary>
    public int Strongest
    {
        get
        {
            if (strongest < 0)
            {
                (int best, double toBeat) = (0, -1);
                for (int index = 0; index < count; index++)
                {
                    double intensity = Intensity(index);
                    if (intensity > toBeat && !isBelowGround[index % isBelowGround.Length])
                    {
                        (best, toBeat) = (index, intensity * (1 + 1e-9));
                    }
                }

                strongest = best;
            }

            return strongest;
        }
    }

    public Complex ETheta(int index) => new(thetaRe[index], thetaIm[index]);

    public Complex EPhi(int index) => new(phiRe[index], phiIm[index]);

    public double Intensity(int index) =>
        (thetaRe[index] * thetaRe[index]) + (thetaIm[index] * thetaIm[index]) + (phiRe[index] * phiRe[index]) + (phiIm[index] * phiIm[index]);

    /// <summary>Writes each lane to its place, and drops the lanes past the last place.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public unsafe void Store<T>(ReadOnlySpan<int> places, ComplexLane<T> eTheta, ComplexLane<T> ePhi)
        where T : unmanaged, ILane<T>
    {
        double* theta = (double*)&eTheta, phi = (double*)&ePhi;
        for (int lane = 0; lane < Math.Min(T.Count, places.Length); lane++)
        {
            int place = places[lane];
            (thetaRe[place], thetaIm[place]) = (theta[lane], theta[T.Count + lane]);
            (phiRe[place], phiIm[place]) = (phi[lane], phi[T.Count + lane]);
        }
    }
}
