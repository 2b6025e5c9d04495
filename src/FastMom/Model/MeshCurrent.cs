using System.Runtime.CompilerServices;

namespace FastMom;

/// <summary>
/// The current on a segment, I(t) = Value + Slope·sin(kt)/k + Curvature·(1 − cos kt)/k², with t measured from the centre.
/// This is NEC-2's A + B sin kt + C cos kt, written by I, I′ and I″ at the centre so that nothing cancels on a short segment.
/// </summary>
internal readonly record struct CurrentShape(Complex Value, Complex Slope, Complex Curvature)
{
    /// <summary>The shape that has some values at the start, the centre and the end of a piece.</summary>
    public static CurrentShape Through(Complex before, Complex middle, Complex after, double length, double wavenumber)
    {
        double chord = 2 * Math.Sin(wavenumber * length / 4) / wavenumber;
        return new(
            middle, (after - before) * (wavenumber / (2 * Math.Sin(wavenumber * length / 2))), (before + after - (2 * middle)) / (chord * chord));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Complex At(double t, double wavenumber)
    {
        (double sin, double cos) = SinCos(wavenumber * t / 2);
        double half = sin / wavenumber, ofSlope = 2 * half * cos, ofCurvature = 2 * half * half;
        return new(
            Value.Real + (Slope.Real * ofSlope) + (Curvature.Real * ofCurvature),
            Value.Imaginary + (Slope.Imaginary * ofSlope) + (Curvature.Imaginary * ofCurvature));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Complex SlopeAt(double t, double wavenumber)
    {
        (double sin, double cos) = SinCos(wavenumber * t / 2);
        double ofSlope = 1 - (2 * sin * sin), ofCurvature = 2 * sin * cos / wavenumber;
        return new((Slope.Real * ofSlope) + (Curvature.Real * ofCurvature), (Slope.Imaginary * ofSlope) + (Curvature.Imaginary * ofCurvature));
    }

    /// <summary>Nearly every angle here is below 0.1, where these terms leave less than 3·10⁻¹⁷ and take a third of the time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Sin, double Cos) SinCos(double angle)
    {
        double x = angle * angle;
        return x > 0.01 ? Math.SinCos(angle) : (
            angle * (1 - (x * ((1.0 / 6) - (x * ((1.0 / 120) - (x * ((1.0 / 5040) - (x * (1.0 / 362880))))))))),
            1 - (x * (0.5 - (x * ((1.0 / 24) - (x * ((1.0 / 720) - (x * (1.0 / 40320)))))))));
    }
}

/// <summary>All that fields and formats know of a solution: the current on some pieces of wire, whichever formulation gave it.</summary>
/// <param name="Pieces">The model's own segments, or finer pieces of them.</param>
/// <param name="Shapes">The current on each piece.</param>
/// <param name="Wavenumber">The k that the formulation used, in radians per metre.</param>
internal sealed record MeshCurrent(ImmutableArray<Segment> Pieces, ImmutableArray<CurrentShape> Shapes, double Wavenumber)
{
    /// <summary>Whether a piece lies in a ground's soil. None passes through the surface.</summary>
    public bool IsBuriedIn(Ground ground) => ground.Kind == GroundKind.Sommerfeld && Pieces.Any(piece => piece.Centre.Z < 0);

    /// <summary>The pieces on one side of z = 0.</summary>
    public MeshCurrent OnSide(bool below)
    {
        int[] kept = [.. Enumerable.Range(0, Pieces.Length).Where(index => Pieces[index].Centre.Z < 0 == below)];
        return new([.. kept.Select(index => Pieces[index])], [.. kept.Select(index => Shapes[index])], Wavenumber);
    }

    /// <summary>The index after the last piece of a piece's wire, and the length of the pieces up to there.</summary>
    public (int End, double Length) WireFrom(int first)
    {
        (int end, double length) = (first, 0);
        for (; end < Pieces.Length && ReferenceEquals(Pieces[end].Wire, Pieces[first].Wire); end++)
        {
            length += Pieces[end].Length;
        }

        return (end, length);
    }

    /// <summary>
    /// The same for the pieces that tile a segment from one of them on. On a true curve they are longer together than its chord.
    /// </summary>
    public (int End, double Length) SegmentFrom(int first, Segment segment, bool trueCurves)
    {
        if (trueCurves && segment.Wire.IsChord)
        {
            return WireFrom(first);
        }

        int end = first;
        for (double covered = 0; end < Pieces.Length && covered + (Pieces[end].Length / 2) < segment.Length; end++)
        {
            covered += Pieces[end].Length;
        }

        return (end, segment.Length);
    }
}
