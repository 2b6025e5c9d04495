using System.Runtime.CompilerServices;
using FastMom.Formulations;
using FastMom.Numerics;

namespace FastMom.Fields;

/// <summary>
/// A straight stretch of current. Its radiation integral ∫ I(t) e^{jkut} dt depends on direction only through the cosine u of
/// the angle to its axis, and is kept as a power series in u.
/// </summary>
/// <param name="Centre">Its centre, times the wavenumber.</param>
/// <param name="Direction">The unit vector along it.</param>
/// <param name="Reach">Half its length, times the wavenumber.</param>
/// <param name="Series">The coefficients, from u⁰ up. Their number is even.</param>
internal readonly record struct Radiator(Point3 Centre, Point3 Direction, double Reach, Complex[] Series)
{
    /// <summary>A bound on the radiation integral in every direction.</summary>
    public double LargestMoment => Series.Sum(term => Math.Abs(term.Real) + Math.Abs(term.Imaginary));

    /// <summary>∫ I e^{jk r̂·r} dt toward the unit vectors (x, y, z).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLane<T> Toward<T>(T x, T y, T z)
        where T : unmanaged, ILane<T>
    {
        T u = T.MultiplyAdd(x, Direction.X, T.MultiplyAdd(y, Direction.Y, z * Direction.Z));
        T phase = T.MultiplyAdd(x, Centre.X, T.MultiplyAdd(y, Centre.Y, z * Centre.Z));
        T square = u * u;

        // Even and odd powers make four independent chains, which hides the latency of Horner's rule.
        Complex[] series = Series;
        ComplexLane<T> even = series[^2], odd = series[^1];
        for (int n = series.Length - 4; n >= 0; n -= 2)
        {
            even = ((ComplexLane<T>)series[n]).AddScaled(even, square);
            odd = ((ComplexLane<T>)series[n + 1]).AddScaled(odd, square);
        }

        (T sin, T cos) = T.SinCos(phase);
        return even.AddScaled(odd, u) * new ComplexLane<T>(cos, sin);
    }
}

/// <summary>
/// Gathers the pieces of a current into radiators, so that a pattern costs one phase for each wire, not for each segment.
/// </summary>
internal static class Radiators
{
    /// <summary>The most radians from a radiator's centre to its end. The series then loses at most e⁴ to cancellation.</summary>
    private const double MaxReach = 4;

    /// <summary>Where the series is cut off, relative to ∫|I| dt. Small loops need it: the fields of their sides nearly cancel.</summary>
    private const double Truncation = 1e-13;

    /// <summary>The most wavelengths in one piece. Real ones are below 1; a wrong unit makes them millions.</summary>
    private const double LongestPiece = 100;

    /// <param name="current">The current.</param>
    /// <param name="merges">Whether pieces in line may share a radiator. They may not where each sees its own spot of ground.</param>
    public static Radiator[] Of(MeshCurrent current, bool merges)
    {
        foreach (ref readonly Segment piece in current.Pieces.AsSpan())
        {
            if (piece.Length * current.Wavenumber / (2 * Math.PI) is > LongestPiece and double wavelengths)
            {
                throw InputException.Of(
                    $"a segment {wavelengths:G3} wavelengths long has no meaningful pattern; check the units of length and frequency",
                    piece.Wire.Origin.Line);
            }
        }

        return [.. Stretch.Of(current.Pieces, 2 * MaxReach / current.Wavenumber, merges).ConvertAll(stretch => Expand(current, stretch))];
    }

    /// <summary>The radiation vector ∫ I e^{jk r̂·r} dt of some radiators, toward the unit vectors <paramref name="to"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    public static WideField<T> Sum<T>(ReadOnlySpan<Radiator> radiators, WideVector<T> to)
        where T : unmanaged, ILane<T>
    {
        (T x, T y, T z) = (to.X, to.Y, to.Z);
        ComplexLane<T> sumX = default, sumY = default, sumZ = default;
        foreach (ref readonly Radiator radiator in radiators)
        {
            ComplexLane<T> moment = radiator.Toward(x, y, z);
            sumX = sumX.AddScaled(moment, radiator.Direction.X);
            sumY = sumY.AddScaled(moment, radiator.Direction.Y);
            sumZ = sumZ.AddScaled(moment, radiator.Direction.Z);
        }

        return new(sumX, sumY, sumZ);
    }

    /// <summary>The series Σ (ju)ⁿ/n! ∫ I(t) (kt)ⁿ dt of a stretch.</summary>
    private static Radiator Expand(MeshCurrent current, Stretch stretch)
    {
        (int first, _, double from, double to) = stretch;
        (double k, double middle) = (current.Wavenumber, (from + to) / 2);
        double reach = k * (to - from) / 2;
        var series = new Complex[(TermsFor(reach) + 1) / 2 * 2];

        // The integrand turns at up to 2k, and a rule of order m errs about as the term 2m of the series at half that rate.
        CurrentMoments.Add(current, stretch, static half => (TermsFor(half) + 1) / 2, series);
        double factor = 1;
        for (int n = 0; n < series.Length; n += 2)
        {
            series[n] = new(series[n].Real * factor, series[n].Imaginary * factor);
            factor *= reach / (n + 1);
            series[n + 1] = new(-series[n + 1].Imaginary * factor, series[n + 1].Real * factor);
            factor *= -reach / (n + 2);
        }

        Segment head = current.Pieces[first];
        return new((head.Start + (head.Direction * middle)) * k, head.Direction, reach, series);
    }

    private static int TermsFor(double reach)
    {
        int terms = 3;
        for (double next = reach * reach * reach / 6; next > Truncation; next *= reach / terms)
        {
            terms++;
        }

        return terms;
    }
}
