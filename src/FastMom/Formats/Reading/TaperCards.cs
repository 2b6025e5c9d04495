namespace FastMom.Formats.Reading;

/// <summary>NEC-4's forms of GC, which give the lengths of end segments where NEC-2's gives a ratio.</summary>
internal static class TaperCards
{
    /// <summary>The GW and GC cards that give the same wire in NEC-2's form.</summary>
    public static (Card Wire, Card Taper) WithRatio(Card wire, Card taper)
    {
        int form = taper.Integer(0);
        if (form == 0 || (form == 1 && wire.Integer(1) <= 0))
        {
            return (wire, taper);
        }

        if (form is not (1 or 2))
        {
            throw taper.Refuse($"has {form} in field 1; use 0 to give a ratio, 1 to give the first segment's length or 2 to give the last one's too");
        }

        double length = (wire.PointAt(5) - wire.PointAt(2)).Length;
        int count = form == 1 ? wire.Integer(1) : CountOf(taper, length);
        double ratio = count == 1 ? 1 : RatioOf(count, length / EndLength(taper, 5, length));
        return (wire.With(1, count), taper.With(0, 0).With(2, ratio));
    }

    private static double EndLength(Card taper, int field, double length) => taper.Real(field) is > 0 and double given && given < length
        ? given
        : throw taper.Refuse($"has a segment length of {taper.Real(field)} in field {field + 1}; give one above 0 and below the wire's {length:G6}");

    /// <summary>A geometric series from d₁ to d₂ with the sum L has the ratio (L − d₁)/(L − d₂), and 1 + ln(d₂/d₁)/ln r terms.</summary>
    private static int CountOf(Card taper, double length)
    {
        (double first, double last) = (EndLength(taper, 5, length), EndLength(taper, 6, length));
        double count = Math.Abs(last - first) < 1e-6 * first
            ? length / first
            : 1 + (Math.Log(last / first) / Math.Log((length - first) / (length - last)));
        return count <= DeckLimits.Segments
            ? Math.Max(2, (int)Math.Round(count))
            : throw taper.Refuse($"needs more than the limit of {DeckLimits.Segments} segments; give longer ones");
    }

    /// <summary>Solves 1 + r + … + rⁿ⁻¹ = sum.</summary>
    private static double RatioOf(int count, double sum) => Math.Abs(sum - count) <= 1e-12 * count
        ? 1
        : Bisection.Where(ratio => ratio == 1 ? count : (Math.Pow(ratio, count) - 1) / (ratio - 1), sum, low: 0, high: sum);
}
