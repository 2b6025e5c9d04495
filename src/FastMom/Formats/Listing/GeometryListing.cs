using FastMom.Formats.Reading;
using FastMom.Numerics;

namespace FastMom.Formats.Listing;

/// <summary>The geometry cards, the junctions and the table of segments.</summary>
internal sealed class GeometryListing(ListingText text, Structure structure, Mesh mesh)
{
    private int wires;

    public void Write()
    {
        text.End().Title(31, "-------- STRUCTURE SPECIFICATION --------")
            .Line(37, "COORDINATES MUST BE INPUT IN")
            .Line(37, "METERS OR BE SCALED TO METERS")
            .Line(37, "BEFORE STRUCTURE INPUT IS ENDED").End()
            .At(2, "WIRE").Line(81, "SEG FIRST  LAST  TAG")
            .Line(3, "No:        X1         Y1         Z1         X2         Y2         Z2       RADIUS   No:   SEG   SEG  No:");
        foreach (GeometryStep step in structure.Geometry.Steps)
        {
            WriteStep(step);
        }

        if (structure.GroundFlag != 0)
        {
            text.End().Line(5, "GROUND PLANE SPECIFIED.");
        }

        if (structure.GroundFlag > 0)
        {
            text.Line(5, "WHERE WIRE ENDS TOUCH GROUND, CURRENT WILL BE INTERPOLATED TO IMAGE IN GROUND PLANE.").End();
        }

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
                text.Integer(++wires, 6).Blank(1).Point(card.PointAt(2), 11, 5).Point(card.PointAt(5), 11, 5);
                EndWire(step, Value(8), 11, 5);
                if (step.Taper is { } taper)
                {
                    text.At(2, "ABOVE WIRE IS TAPERED.  SEGMENT LENGTH RATIO:").Fixed(taper.Real(2), 10, 5).End()
                        .At(33, "RADIUS FROM:").Fixed(taper.Real(3), 10, 5).Text(" TO:").Fixed(taper.Real(4), 10, 5).End();
                }

                break;
            case "GA":
                text.Integer(++wires, 6).Text(" ARC RADIUS:").Fixed(Value(2), 10, 5).Text("  FROM:").Fixed(Value(3), 9, 3)
                    .Text(" TO:").Fixed(Value(4), 9, 3).Text(" DEGREES");
                EndWire(step, Value(5), 18, 5);
                break;
            case "GH":
                WriteHelix(step);
                break;
            case "GM":
                text.Line(5, "THE STRUCTURE HAS BEEN MOVED, MOVE DATA CARD IS:").Integer(Value(0), 6).Integer(Value(1), 6);
                for (int field = 2; field < 9; field++)
                {
                    text.Fixed(Value(field), 11, 5);
                }

                text.End();
                break;
            case "GR":
                text.At(2, "STRUCTURE ROTATED ABOUT Z-AXIS").Integer(Value(1), 0).Text(" TIMES - LABELS INCREMENTED BY")
                    .Integer(Value(0), 0).End();
                break;
            case "GX":
                int planes = (int)Value(1);
                text.At(6, "STRUCTURE REFLECTED ALONG THE AXES")
                    .At(1, planes / 100 != 0 ? "X" : "*").At(1, planes / 10 % 10 != 0 ? "Y" : "*").At(1, planes % 10 != 0 ? "Z" : "*")
                    .Text(" - TAGS INCREMENTED BY").Integer(Value(0), 0).End();
                break;
            default:
                text.At(5, "STRUCTURE SCALED BY FACTOR:").Fixed(Value(card.Fields.Length == 1 ? 0 : 2), 11, 5).End();
                break;
        }
    }

    private void EndWire(GeometryStep step, double radius, int width, int decimals) => text
        .Fixed(radius, width, decimals).Integer(step.Card.Integer(1), 6).Integer(step.FirstSegment, 6).Integer(step.LastSegment, 6)
        .Integer(step.Card.Integer(0), 5).End();

    private void WriteHelix(GeometryStep step)
    {
        Card card = step.Card;
        (double spacing, double length, double x1, double x2) = (card.Real(2), card.Real(3), card.Real(4), card.Real(6));
        text.Integer(++wires, 6).Text(" HELIX STRUCTURE - SPACING OF TURNS:").Fixed(spacing, 9, 3).Text(" AXIAL LENGTH:")
            .Fixed(length, 9, 3);
        EndWire(step, card.Real(8), 10, 3);
        text.At(7, "RADIUS X1:").Fixed(x1, 8, 3).Text(" Y1:").Fixed(card.Real(5), 8, 3)
            .Text(" X2:").Fixed(x2, 8, 3).Text(" Y2:").Fixed(card.Real(7), 8, 3).Line(1, "");
        if (x1 != x2)
        {
            // nec2c gives this angle in radians, and negative where the helix narrows.
            text.At(7, "THE CONE ANGLE OF THE SPIRAL IS").Fixed(Math.Atan2(x2 - x1, Math.Abs(length)), 11, 4).End();
            return;
        }

        // Ramanujan's perimeter of an ellipse.
        (double a, double b) = (Math.Abs(x1), Math.Abs(card.Real(5) == 0 ? x1 : card.Real(5)));
        double round = Math.PI * ((3 * (a + b)) - Math.Sqrt(((3 * a) + b) * (a + (3 * b))));
        double rise = length == 0 ? 0 : spacing;
        text.At(7, "THE PITCH ANGLE IS:").Fixed(double.RadiansToDegrees(Math.Atan2(rise, round)), 0, 4)
            .At(4, "THE LENGTH OF WIRE/TURN IS:").Fixed(double.Hypot(rise, round), 0, 4).End();
    }

    private void WriteSymmetry()
    {
        (int cell, int flag) = structure.Geometry.Symmetry;
        int count = mesh.Segments.Length;
        (cell, flag) = cell == 0 || cell == count ? (count, 0) : (cell, flag);
        text.End().At(5, "TOTAL SEGMENTS USED:").Integer(count, 0).At(3, "SEGMENTS IN A SYMMETRIC CELL:").Integer(cell, 0)
            .At(3, "SYMMETRY FLAG:").Integer(flag, 0).End();
        if (flag != 0)
        {
            text.At(2, "STRUCTURE HAS").Integer(flag < 0 ? count / cell : Math.Log2(count / cell), 0)
                .Line(1, flag < 0 ? "FOLD ROTATIONAL SYMMETRY" : "PLANES OF SYMMETRY").End();
        }
    }

    private void WriteJunctions()
    {
        int junctions = 0;
        for (int index = 0; index < 2 * mesh.Segments.Length; index++)
        {
            var own = new SegmentEnd(index / 2, index % 2 == 0 ? -1 : 1);
            ReadOnlySpan<SegmentEnd> ends = mesh.EndsAt(mesh.NodeAt(own));
            if (ends.Length < 3 || ends[0] != own)
            {
                continue;
            }

            if (junctions++ == 0)
            {
                text.End().Line(4, "---------- MULTIPLE WIRE JUNCTIONS ----------")
                    .Line(4, "JUNCTION  SEGMENTS (- FOR END 1, + FOR END 2)");
            }

            text.Integer(junctions, 8).Blank(6);
            for (int i = 0; i < ends.Length; i++)
            {
                _ = i > 0 && i % 20 == 0 ? text.End().Blank(14) : text;
                text.Integer(ends[i].Side * (ends[i].Segment + 1), 5);
            }

            text.End();
        }
    }

    private void WriteSegments()
    {
        text.Title(31, "---------- SEGMENTATION DATA ----------")
            .Line(40, "COORDINATES IN METERS")
            .Line(28, "I+ AND I- INDICATE THE SEGMENTS BEFORE AND AFTER I").End()
            .Line(3, "SEG    COORDINATES OF SEGM CENTER     SEGM    ORIENTATION ANGLES    WIRE    CONNECTION DATA   TAG")
            .Line(3, "No:       X         Y         Z      LENGTH     ALPHA      BETA    RADIUS    I-     I    I+   No:");
        for (int i = 0; i < mesh.Segments.Length; i++)
        {
            Segment segment = mesh.Segments[i];
            Point3 direction = segment.Direction;
            double level = PolarForm.Length(direction.X, direction.Y);
            text.Integer(i + 1, 6).Point(segment.Centre, 10, 4).Fixed(segment.Length, 10, 4)
                .Fixed(double.RadiansToDegrees(PolarForm.Angle(direction.Z, level)), 10, 4)
                .Fixed(level < 1e-12 ? 0 : double.RadiansToDegrees(PolarForm.Angle(direction.Y + 0.0, direction.X)), 10, 4)
                .Fixed(segment.Radius, 10, 4).Integer(Neighbour(new(i, -1)), 6).Integer(i + 1, 6).Integer(Neighbour(new(i, 1)), 6)
                .Integer(segment.Wire.Tag, 6).End();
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
