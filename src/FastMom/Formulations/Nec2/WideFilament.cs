using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.Formulations.Nec2;

/// <summary>A <see cref="Filament"/> in each lane: the same one where the lanes run over observers, and otherwise several.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal struct WideFilament<T>(in Filament filament)
    where T : unmanaged, ILane<T>
{
    public WideVector<T> Start = filament.Start;
    public WideVector<T> End = filament.End;
    public WideVector<T> Centre = filament.Centre;
    public WideVector<T> Direction = filament.Direction;
    public readonly T Half = filament.Half;
    public readonly T Length = 2 * filament.Half;
    public readonly T RadiusSquared = filament.Radius * filament.Radius;
    public readonly T Sin = filament.Sin;
    public readonly T Cos = filament.Cos;
    public readonly T Versine = filament.Versine;
    public readonly T VersineMoment = filament.VersineMoment;

    /// <summary>Becomes its own image in the ground.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Mirror()
    {
        Start = Start.Image;
        End = End.Image;
        Centre = Centre.Image;
        Direction = Direction.Image;
    }
}

/// <summary>The choices of formula that depend on the source alone. Filaments share the lanes of a group only if they share these.</summary>
/// <param name="Panels">The parts on which <see cref="Potential{T}"/> integrates it.</param>
/// <param name="IsTiny">Whether it needs <see cref="TinySegment{T}"/>.</param>
/// <param name="RemainderOrder">The Gauss order of <see cref="RemainderField{T}"/>.</param>
/// <param name="StartIsTube">Whether the extended kernel treats the start as part of a tube.</param>
/// <param name="EndIsTube">Likewise the end.</param>
internal readonly record struct FieldRule(int Panels, bool IsTiny, int RemainderOrder, bool StartIsTube, bool EndIsTube)
{
    public FieldRule(double half, bool startIsTube, bool endIsTube)
        : this(Potential<ScalarLane>.PanelsOf(half), half < TinySegment<ScalarLane>.LongestHalf, RemainderField<ScalarLane>.OrderOf(half),
            startIsTube, endIsTube)
    {
    }
}
