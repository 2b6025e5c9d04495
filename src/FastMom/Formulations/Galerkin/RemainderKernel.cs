using System.Runtime.CompilerServices;
using FastMom.Formulations.Earth;
using FastMom.Formulations.Refined;
using FastMom.Numerics;

namespace FastMom.Formulations.Galerkin;

/// <summary>The ground's remainder along the observer. It is given the source's image, since that is where it is singular.</summary>
internal readonly unsafe struct RemainderKernel(GroundModel ground) : IPairKernel
{
    public int Parts => 1;

    public bool DependsOnOffsetAlone => true;

    public bool IsSymmetric => false;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate<T>(in ElementLanes<T> observer, in Element source, PairPoints<T> points)
        where T : unmanaged, ILane<T>
    {
        double k = ground.Wavenumber;
        WideVector<T> sourceCentre = source.Centre.Image * k, axis = source.Direction.Image;
        WideVector<T> observerCentre = observer.Centre * k;
        T sourceHalf = source.Length * k / 2, observerHalf = observer.Length * (k / 2);
        for (int i = 0; i < points.Count; i++)
        {
            WideVector<T> from = sourceCentre.AddScaled(axis, points.OnSource[i] * sourceHalf);
            WideVector<T> to = observerCentre.AddScaled(observer.Direction, points.OnObserver[i] * observerHalf);
            points.Values[i] = ground.Remainder(from, axis, new(to, observer.Direction, 0.0));
        }
    }
}
