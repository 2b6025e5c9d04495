namespace FastMom.Formats.Reading;

/// <summary>The GA and GH cards. An arc or a helix becomes one wire for each segment.</summary>
internal sealed class CurveCards(WireList wires)
{
    public void AddArc(Card card)
    {
        (double radius, double first, double last) = (card.Real(2), card.Real(3), card.Real(4));
        if (Math.Abs(last - first) > Curves.WidestArc)
        {
            throw card.Refuse($"spans {Math.Abs(last - first)} degrees and would overlap itself; use 360 or less");
        }

        AddCurve(card, card.WireRadius(5), Curves.Arc(radius, first, last));
    }

    public void AddHelix(Card card)
    {
        (double spacing, double length) = (card.Real(2), card.Real(3));
        (double x1, double y1, double x2, double y2) = (card.Real(4), card.Real(5), card.Real(6), card.Real(7));

        // NEC-4 has two helix radii, two wire radii, and then 0 or 1 for the kind of spiral where NEC-2 has the wire's radius.
        if (card.Real(8) is 0 or 1 && x2 > 0 && 2 * Math.Max(x2, y2) < Math.Min(x1, y1) && (card.Real(8) == 0 || x2 < 1))
        {
            throw card.Refuse($"looks like NEC-4's form; give turn spacing, length, x and y radii at each end, and the wire's radius");
        }

        if (length == 0)
        {
            RequireSegmentsPerTurn(card);
        }
        else if (spacing == 0)
        {
            throw card.Refuse($"has a turn spacing of 0; give one in field 3, or a length of 0 for a flat spiral");
        }

        // NEC-2 tells a cylinder from a cone by the x radii alone, and fills in a y radius of 0 differently for each.
        (y1, y2) = x1 != x2 ? (y1, y2 == 0 ? x2 : y2) : y1 == 0 ? (x1, x1) : (y1, y1);
        AddCurve(card, card.WireRadius(8), share =>
        {
            double z = Math.Abs(length) * share;
            double turns = (length == 0 ? card.Integer(1) * share : z) / spacing;
            (double sin, double cos) = double.SinCosPi(2 * turns);
            (double x, double y) = ((x1 + ((x2 - x1) * share)) * cos, (y1 + ((y2 - y1) * share)) * sin);
            return length >= 0 ? new(x, y, z) : new(y, x, z);
        });
    }

    /// <summary>A flat spiral has the segments in a turn where a helix has its spacing. Too few for a polygon betray a spacing.</summary>
    private static void RequireSegmentsPerTurn(Card card)
    {
        if (Math.Abs(card.Real(2)) < 3)
        {
            throw card.Refuse($"of length 0 is a flat spiral, with {card.Real(2)} segments in a turn; give 3 or more in field 3");
        }
    }

    private void AddCurve(Card card, double radius, Func<double, Point3> curve) => wires.AddRange(
        Curves.Chords(curve, wires.ReserveSegments(card), radius, card.Integer(0), card.Origin).Select(chord => WireList.Checked(card, chord)));
}
