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

    /// <summary>
    /// By how many values φ of a grid turns half round, or 0. The rows that far apart hold opposite directions: in free space in
    /// reverse order, for which θ must be symmetric about the horizon, and over a ground by way of their mirror images.
    /// </summary>
    public int HalfTurn(bool hasGround)
    {
        int turn = 1;
        while (IsGrid && turn < Phis.Length && !AreAlike(Phis[turn], -Phis[0].Sin, -Phis[0].Cos))
        {
            turn++;
        }

        bool holds = IsGrid && turn < Phis.Length;
        for (int row = 0; holds && row < Math.Min(turn, Phis.Length - turn); row++)
        {
            holds = AreAlike(Phis[row + turn], -Phis[row].Sin, -Phis[row].Cos);
        }

        for (int column = 0; holds && !hasGround && column < Thetas.Length; column++)
        {
            holds = AreAlike(Thetas[^(column + 1)], Thetas[column].Sin, -Thetas[column].Cos);
        }

        return holds ? turn : 0;
    }

    /// <summary>Whether two angles differ by no more than their rounding.</summary>
    private static bool AreAlike((double Sin, double Cos) angle, double sin, double cos) => Math.Abs(angle.Sin - sin) + Math.Abs(angle.Cos - cos) < 4e-15;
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

    /// <summary>The mirror images in the ground.</summary>
    public Directions<T> Mirrored => new(SinTheta, -CosTheta, SinPhi, CosPhi);

    /// <summary>The directions half a turn of φ away.</summary>
    public Directions<T> Turned => new(SinTheta, CosTheta, -SinPhi, -CosPhi);

    /// <summary>The parts of a vector along θ and φ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (ComplexLane<T> Theta, ComplexLane<T> Phi) Across(in WideField<T> vector)
    {
        ComplexLane<T> outward = (vector.X * CosPhi).AddScaled(vector.Y, SinPhi);
        return ((outward * CosTheta).AddScaled(vector.Z, -SinTheta), (vector.Y * CosPhi).AddScaled(vector.X, -SinPhi));
    }
}
