using System.Runtime.CompilerServices;
using FastMom.Formulations;
using FastMom.Numerics;

namespace FastMom.Fields;

/// <summary>Some directions: every θ with every φ, with θ running fastest, or each θ with the φ of the same index.</summary>
internal readonly record struct Bearings((double Sin, double Cos)[] Thetas, (double Sin, double Cos)[] Phis, bool IsGrid)
{
    public int Count => IsGrid ? Thetas.Length * Phis.Length : Thetas.Length;

    public GridSize Size => new(Thetas.Length, Count);

    /// <summary>These directions over a ground, raised to the horizon where they lie below it; with the side −1, their mirror images.</summary>
    public Bearings Folded(int side) => this with { Thetas = Array.ConvertAll(Thetas, theta => (theta.Sin, side * Math.Max(theta.Cos, 0))) };
}

/// <summary>All that the cost of some directions depends on: how many values of θ they have, and how many they are.</summary>
internal readonly record struct GridSize(double Thetas, double Directions)
{
    /// <summary>The directions that lanes over θ pay for, idle ones included.</summary>
    public double Padded => Directions * Math.Max(1, 8 / Thetas);
}

/// <summary>A direction in each lane.</summary>
internal readonly record struct Directions<T>(T SinTheta, T CosTheta, T SinPhi, T CosPhi)
    where T : unmanaged, ILane<T>
{
    public WideVector<T> Unit
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(SinTheta * CosPhi, SinTheta * SinPhi, CosTheta);
    }
}
