using FastMom.Formats.Reading;
using FastMom.Numerics;

namespace FastMom.Formats.Listing;

/// <summary>The geometry cards, the junctions and the table of segments.</summary>
internal sealed class GeometryListing(ListingText text, ListingLayout layout, Structure structure, Mesh mesh)
{
    private const int EndsOnALine = 20;

    private int wires;

    public void Write()
    {
        text.Print(layout.GeometryTitle);
        foreach (GeometryStep step in structure.Geometry.Steps)
        {
            WriteStep(step);
        }

        text.Print(structure.GroundFlag != 0 ? layout.GroundPlane : Form.None);
        text.Print(structure.GroundFlag > 0 ? layout.GroundContact : Form.None);
        WriteSymmetry();
        WriteJunctions();
        WriteSegments();
    }

    private void WriteStep(GeometryStep step)
    {
        Card card = step.Card;
        double Value(int field) => card.ValueOrZero(field);
        switch (card.Name)
        {
            case "GW":
                WriteWire(layout.Wire, step, lastField: 8);
                if (step.Taper is { } taper)
                {
                    text.Print(layout.Taper, taper.Real(2), taper.Real(3), taper.Real(4));
                }

                break;
            case "GA":
                WriteWire(layout.Arc, step, lastField: 5);
                break;
            case "GH" when card.IsNec4:
                WriteWire(layout.Spiral, step, lastField: 8);
                break;
            case "CW":
                WriteWire(layout.Wire, step, lastField: 8);
                text.Print(layout.Catenary, Value(9), Value(10), Value(11));
                break;
            case "GH":
                WriteWire(layout.Helix, step, lastField: 8);
                WriteTurn(card);
                break;
            case "GF":
                text.Print(layout.Restored, step.FirstSegment, step.LastSegment);
                break;
            case "GM":
                text.Print(layout.Move, Value(0), Value(1), Value(2), Value(3), Value(4), Value(5), Value(6), Value(7), Value(8));
                break;
            case "GR":
                text.Print(layout.Rotation, Value(1), Value(0));
                break;
            case "GX":
                int planes = (int)Value(1);
                text.Print(layout.Reflection, planes / 100 != 0 ? 1 : 0, planes / 10 % 10 != 0 ? 1 : 0, planes % 10 != 0 ? 1 : 0, Value(0));
                break;
            default:
                text.Print(layout.Scale, Value(card.Fields.Length == 1 ? 0 : 2));
                break;
        }
    }

    /// <summary>Its number, the card's real fields up to the wire's radius, and its segments.</summary>
    private void WriteWire(Form form, GeometryStep step, int lastField)
    {
        Span<double> values = stackalloc double[lastField + 4];
        values[0] = ++wires;
        for (int field = 2; field <= lastField; field++)
        {
            values[field - 1] = step.Card.ValueOrZero(field);
        }

        ((ReadOnlySpan<double>)[step.Card.Integer(1), step.FirstSegment, step.LastSegment, step.Card.Integer(0)]).CopyTo(values[lastField..]);
        text.Print(form, values);
    }

    private void WriteTurn(Card helix)
    {
        (double spacing, double length, double x1, double x2) = (helix.Real(2), helix.Real(3), helix.Real(4), helix.Real(6));
        if (x1 != x2)
        {
            // NEC-2 gives this angle in radians, and negative where the helix narrows.
            text.Print(layout.Cone, Math.Atan2(x2 - x1, Math.Abs(length)));
            return;
        }

        // Ramanujan's perimeter of an ellipse.
        (double a, double b) = (Math.Abs(x1), Math.Abs(helix.Real(5) == 0 ? x1 : helix.Real(5)));
        double round = Math.PI * ((3 * (a + b)) - Math.Sqrt(((3 * a) + b) * (a + (3 * b))));
        double rise = length == 0 ? 0 : spacing;
        text.Print(layout.Pitch, double.RadiansToDegrees(Math.Atan2(rise, round)), double.Hypot(rise, round));
    }

    private void WriteSymmetry()
    {
        (int cell, int flag) = structure.Geometry.Symmetry;
        int count = mesh.Segments.Length;
        (cell, flag) = cell == 0 || cell == count ? (count, 0) : (cell, flag);
        text.Print(layout.SegmentCount, count, cell, flag);
        if (flag != 0)
        {
            text.Print(flag < 0 ? layout.RotationalSymmetry : layout.PlaneSymmetry, flag < 0 ? count / cell : Math.Log2(count / cell));
        }
    }

    private void WriteJunctions()
    {
        int junctions = 0;
        Span<double> line = stackalloc double[1 + EndsOnALine];
        for (int index = 0; index < 2 * mesh.Segments.Length; index++)
        {
            var own = new SegmentEnd(index / 2, index % 2 == 0 ? -1 : 1);
            ReadOnlySpan<SegmentEnd> ends = mesh.EndsAt(mesh.NodeAt(own));
            if (ends.Length < 3 || ends[0] != own)
            {
                continue;
            }

            text.Print(junctions == 0 ? layout.JunctionTitle : Form.None);
            line[0] = ++junctions;
            for (int first = 0; first < ends.Length; first += EndsOnALine)
            {
                int count = Math.Min(EndsOnALine, ends.Length - first);
                for (int i = 0; i < count; i++)
                {
                    line[1 + i] = ends[first + i].Side * (ends[first + i].Segment + 1);
                }

                text.Print(first == 0 ? layout.Junction : layout.JunctionContinued, first == 0 ? line[..(1 + count)] : line.Slice(1, count));
            }
        }

        text.Print(junctions == 0 ? layout.NoJunctions : Form.None);
    }

    private void WriteSegments()
    {
        text.Print(layout.SegmentTitle);
        for (int i = 0; i < mesh.Segments.Length; i++)
        {
            Segment segment = mesh.Segments[i];
            (Point3 centre, Point3 direction) = (segment.Centre, segment.Direction);
            double level = PolarForm.Length(direction.X, direction.Y);
            double elevation = double.RadiansToDegrees(PolarForm.Angle(direction.Z, level));
            double azimuth = level < 1e-12 ? 0 : double.RadiansToDegrees(PolarForm.Angle(direction.Y + 0.0, direction.X));
            text.Print(
                layout.Segment, i + 1, centre.X, centre.Y, centre.Z, segment.Length, elevation, azimuth, segment.Radius,
                Neighbour(new(i, -1)), i + 1, Neighbour(new(i, 1)), segment.Wire.Tag);
        }
    }

    /// <summary>
    /// The next segment round the junction, negative where the two point against each other; at the ground, the segment itself.
    /// </summary>
    private int Neighbour(SegmentEnd end)
    {
        ReadOnlySpan<SegmentEnd> ends = mesh.EndsAt(mesh.NodeAt(end));
        SegmentEnd next = ends[(ends.IndexOf(end) + 1) % ends.Length];
        return mesh.IsGrounded(end) ? end.Segment + 1 : ends.Length == 1 ? 0 : -end.Side * next.Side * (next.Segment + 1);
    }
}
