namespace FastMom.Formats.Reading;

/// <summary>The GA, GH and CW cards. A curve becomes one wire for each segment.</summary>
internal sealed class CurveCards(WireList wires, List<Warning> warnings)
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

    /// <summary>NEC-4's GH. A second radius of 0 is the first.</summary>
    public void AddSpiral(Card card)
    {
        (double turns, double length) = (card.Real(2), card.Real(3));
        (double first, double last) = (card.Real(4), card.Real(5) == 0 ? card.Real(4) : card.Real(5));
        (double firstWire, double lastWire) = (card.Real(6), card.Real(7) == 0 ? card.Real(6) : card.Real(7));
        bool isLinear = card.Integer(8) == 1 || Math.Abs(last - first) <= 1e-9 * first;
        bool hasRadii = first >= 0 && last > 0 && (first > 0 || isLinear) && firstWire > 0 && lastWire > 0;
        if (turns == 0 || !hasRadii || (firstWire >= first && lastWire >= last))
        {
            const string Nec4 = "turns, length, two radii above 0 and two thinner ones of the wire";
            throw card.Refuse($"has {card.Real(8)} in field 9, and is no helix in NEC-4's form; give {Nec4}, or end NEC-2's form with the wire's radius");
        }

        if (length < 0)
        {
            warnings.Add(card.Warn(Dialect.Code, $"in NEC-4's form has a negative length, and runs downward; for a left-handed helix give negative turns"));
        }

        Func<double, Point3> curve = isLinear ? Curves.Helix(turns, length, first, last) : Curves.LogSpiral(turns, length, first, last);
        AddCurve(card, firstWire, curve, growth: lastWire / firstWire);
    }

    /// <summary>NEC-4's CW.</summary>
    public void AddCatenary(Card card)
    {
        (Point3 start, Point3 end) = (card.PointAt(2), card.PointAt(5));
        (int kind, double distance) = (card.Integer(9), card.Real(10));
        double span = new Catenary(start, end, Slack: 0).Span;
        if (kind is < 1 or > 3)
        {
            throw card.Refuse($"has {kind} in field 10; use 1 to give a height, 2 to give a sag or 3 to give the length");
        }

        if (!(span > 0) || (kind != 3 && (distance <= 0 || distance >= span)))
        {
            throw span > 0
                ? card.Refuse($"has a distance of {distance} in field 11; give one between 0 and the level span of {span:G6}")
                : card.Refuse($"has one end above the other, so it cannot sag; use GW");
        }

        double straight = double.Lerp(start.Z, end.Z, distance / span);
        Catenary? hanging = kind == 3
            ? Catenary.With(start, end, curve => curve.Length, distance)
            : Catenary.With(start, end, curve => curve.SagAt(distance), kind == 1 ? straight - card.Real(11) : card.Real(11));
        if (hanging is null)
        {
            throw kind switch
            {
                1 => card.Refuse($"cannot hang at a height of {card.Real(11)}; give one a little below the {straight:G6} of a straight wire"),
                2 => card.Refuse($"cannot sag by {card.Real(11)}; give 0 or more, and less than a hundred spans"),
                _ => card.Refuse($"cannot have a length of {distance}; give a little more than the {(end - start).Length:G6} between its ends"),
            };
        }

        AddCurve(card, card.WireRadius(8), hanging.Value.At);
    }

    /// <summary>A flat spiral has the segments in a turn where a helix has its spacing. Too few for a polygon betray a spacing.</summary>
    private static void RequireSegmentsPerTurn(Card card)
    {
        if (Math.Abs(card.Real(2)) < 3)
        {
            throw card.Refuse($"of length 0 is a flat spiral, with {card.Real(2)} segments in a turn; give 3 or more in field 3");
        }
    }

    /// <summary>The wire's radius grows in equal ratios, by <paramref name="growth"/> from the first segment to the last.</summary>
    private void AddCurve(Card card, double radius, Func<double, Point3> curve, double growth = 1)
    {
        int count = wires.ReserveSegments(card);
        wires.AddRange(Curves.Chords(curve, count, radius, card.Integer(0), card.Origin).Select((chord, index) =>
            WireList.Checked(card, chord with { Radius = radius * Math.Pow(growth, index / Math.Max(count - 1.0, 1)) })));
    }
}
