using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.Formulations.Nec2;

/// <summary>A segment as a source of field. Lengths here and in every kernel of this folder are in radians, so k = 1.</summary>
internal readonly record struct Filament
{
    public Filament(in Segment segment, double wavenumber, bool startIsTube = false, bool endIsTube = false)
    {
        (Start, End, Centre) = (segment.Start * wavenumber, segment.End * wavenumber, segment.Centre * wavenumber);
        Direction = segment.Direction;
        Half = segment.Length * wavenumber / 2;
        Radius = segment.Radius * wavenumber;
        Rule = new(Half, startIsTube, endIsTube);
        (double sin, double cos) = Math.SinCos(Half / 2);
        (Sin, Versine) = (2 * sin * cos, 2 * sin * sin);

        // 2(h − sin h), by its series where the difference would lose more than three digits.
        double h2 = Half * Half;
        VersineMoment = Half > 0.1 ? 2 * (Half - Sin) : Half * h2 / 3 * (1 - (h2 / 20 * (1 - (h2 / 42 * (1 - (h2 / 72))))));
    }

    public Point3 Start { get; private init; }

    public Point3 End { get; private init; }

    public Point3 Centre { get; private init; }

    public Point3 Direction { get; private init; }

    /// <summary>Half the length, h.</summary>
    public double Half { get; }

    public double Radius { get; }

    /// <summary>sin h.</summary>
    public double Sin { get; }

    /// <summary>1 − cos h.</summary>
    public double Versine { get; }

    public double Cos => 1 - Versine;

    /// <summary>The integral of 1 − cos t over the segment.</summary>
    public double VersineMoment { get; }

    public FieldRule Rule { get; }

    /// <summary>The mirror image in the ground. A perfect conductor gives it the opposite current.</summary>
    public Filament Image => this with { Start = Start.Image, End = End.Image, Centre = Centre.Image, Direction = Direction.Image };

    /// <summary>The centre, with the scale ηkΔ/4π that makes its field the voltage across the segment, but for a factor j.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Observer<T> MatchPoint<T>()
        where T : unmanaged, ILane<T> => new(Centre, Direction * (FreeSpace.Impedance * Half / (2 * Math.PI)), Radius * Radius);
}
