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
}

/// <summary>A radiator's ∫ I e^{jk r̂·r} dt toward a direction r̂, and toward −r̂, which has the same phase and series but for signs.</summary>
internal struct Moment<T>
    where T : unmanaged, ILane<T>
{
    public ComplexLane<T> Forward, Backward;
}

/// <summary>
/// Gathers the pieces of a current into radiators, so that a pattern costs one phase for each wire, not for each segment.
/// </summary>
[SkipLocalsInit]
internal static unsafe class Radiators
{
    /// <summary>The most radiators that <see cref="Toward"/> takes.</summary>
    public const int AtOnce = 32;

    /// <summary>The most radians from a radiator's centre to its end. The series then loses at most e⁴ to cancellation.</summary>
    private const double MaxReach = 4;

    /// <summary>Where the series is cut off, relative to ∫|I| dt. Small loops need it: the fields of their sides nearly cancel.</summary>
    private const double Truncation = 1e-13;

    /// <summary>The most wavelengths in one piece. Real ones are below 1; a wrong unit makes them millions.</summary>
    private const double LongestPiece = 100;

    /// <param name="current">The current.</param>
    /// <param name="merges">Whether pieces in line may share a radiator. They may not where each sees its own spot of ground.</param>
    /// <param name="largestCosine">How large u may be. The series are then in u over this.</param>
    public static Radiator[] Of(MeshCurrent current, bool merges, double largestCosine = 1)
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

        return [.. StretchesOf(current, merges, largestCosine).ConvertAll(stretch => Expand(current, stretch, largestCosine))];
    }

    /// <summary>The stretch of each radiator.</summary>
    public static List<Stretch> StretchesOf(MeshCurrent current, bool merges, double largestCosine = 1) =>
        Stretch.Of(current.Pieces, 2 * MaxReach / (current.Wavenumber * largestCosine), merges);

    /// <summary>The radiation vector ∫ I e^{jk r̂·r} dt of some radiators, toward the unit vectors <paramref name="to"/>.</summary>
    public static WideField<T> Sum<T>(ReadOnlySpan<Radiator> radiators, in WideVector<T> to)
        where T : unmanaged, ILane<T>
    {
        Sum(radiators, to, isBothWays: false, out WideField<T> forward, out _);
        return forward;
    }

    /// <summary>The same, and if asked also that toward the opposite directions, which costs little more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sum<T>(
        ReadOnlySpan<Radiator> radiators, in WideVector<T> to, bool isBothWays, out WideField<T> forward, out WideField<T> backward)
        where T : unmanaged, ILane<T>
    {
        Moment<T>* moments = stackalloc Moment<T>[AtOnce];
        forward = default;
        backward = default;
        for (int first = 0; first < radiators.Length; first += AtOnce)
        {
            ReadOnlySpan<Radiator> some = radiators.Slice(first, Math.Min(AtOnce, radiators.Length - first));
            Toward(some, to, moments);
            AddAlong(some, moments, isBackward: false, ref forward);
            if (isBothWays)
            {
                AddAlong(some, moments, isBackward: true, ref backward);
            }
        }
    }

    /// <summary>Writes each radiator's moments. Phases and series have a loop each, short enough for the processor to overlap its turns.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    public static void Toward<T>(ReadOnlySpan<Radiator> radiators, in WideVector<T> to, Moment<T>* moments)
        where T : unmanaged, ILane<T>
    {
        WideVector<T> unit = to;
        for (int at = 0; at < radiators.Length; at++)
        {
            (T sin, T cos) = T.SinCos(unit.Dot(radiators[at].Centre));
            moments[at].Forward = new(cos, sin);
        }

        for (int at = 0; at < radiators.Length; at++)
        {
            T u = unit.Dot(radiators[at].Direction), square = u * u;

            // Even and odd powers make four independent chains, which hides the latency of Horner's rule.
            ReadOnlySpan<Complex> series = radiators[at].Series;
            ComplexLane<T> even = series[^2], odd = series[^1];
            fixed (Complex* lowest = &series[0])
            {
                for (Complex* term = lowest + series.Length - 4; term >= lowest; term -= 2)
                {
                    even = new ComplexLane<T>(term[0].Real, term[0].Imaginary).AddScaled(even, square);
                    odd = new ComplexLane<T>(term[1].Real, term[1].Imaginary).AddScaled(odd, square);
                }
            }

            ComplexLane<T> phase = moments[at].Forward;
            moments[at].Forward = even.AddScaled(odd, u) * phase;
            moments[at].Backward = even.AddScaled(odd, -u) * new ComplexLane<T>(phase.Re, -phase.Im);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void AddAlong<T>(ReadOnlySpan<Radiator> radiators, Moment<T>* moments, bool isBackward, ref WideField<T> sum)
        where T : unmanaged, ILane<T>
    {
        ComplexLane<T> x = sum.X, y = sum.Y, z = sum.Z;
        for (int at = 0; at < radiators.Length; at++)
        {
            ComplexLane<T> moment = *(isBackward ? &moments[at].Backward : &moments[at].Forward);
            Point3 direction = radiators[at].Direction;
            x = x.AddScaled(moment, direction.X);
            y = y.AddScaled(moment, direction.Y);
            z = z.AddScaled(moment, direction.Z);
        }

        sum = new(x, y, z);
    }

    /// <summary>The series Σ (ju)ⁿ/n! ∫ I(t) (kt)ⁿ dt of a stretch.</summary>
    private static Radiator Expand(MeshCurrent current, Stretch stretch, double largestCosine)
    {
        (int first, _, double from, double to) = stretch;
        (double k, double middle) = (current.Wavenumber, (from + to) / 2);
        double reach = largestCosine * k * (to - from) / 2;
        var series = new Complex[(TermsFor(reach) + 1) / 2 * 2];

        // The integrand turns at up to 2k, and a rule of order m errs about as the term 2m of the series at half that rate.
        CurrentMoments.Add(current, stretch, half => (TermsFor(largestCosine * half) + 1) / 2, series);
        double factor = 1;
        for (int n = 0; n < series.Length; n += 2)
        {
            series[n] = new(series[n].Real * factor, series[n].Imaginary * factor);
            factor *= reach / (n + 1);
            series[n + 1] = new(-series[n + 1].Imaginary * factor, series[n + 1].Real * factor);
            factor *= -reach / (n + 2);
        }

        Segment head = current.Pieces[first];
        return new((head.Start + (head.Direction * middle)) * k, head.Direction, reach / largestCosine, series);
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
