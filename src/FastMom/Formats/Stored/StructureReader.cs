using FastMom.Formats.Reading;

namespace FastMom.Formats.Stored;

/// <summary>Reads the content of a <see cref="StructureFile"/>. Anyone can make a checksum fit, so it trusts no number.</summary>
/// <param name="stream">The content.</param>
/// <param name="origin">What every part gets as its own.</param>
internal sealed class StructureReader(Stream stream, Origin origin) : BinaryReader(stream)
{
    public StoredStructure ReadStructure()
    {
        int connects = ReadWithin(-1, 1);
        bool extendedKernel = ReadWithin(0, 1) == 1;
        var frequency = Frequency.FromMegahertz(ReadDouble());
        double interactionRange = ReadDouble();
        Ground ground = ReadGround();
        int wires = ReadWithin(1, DeckLimits.Segments);
        int loads = ReadWithin(0, DeckLimits.Loads);
        var antenna = new Antenna
        {
            Wires = ReadParts(wires, ReadWire),
            Loads = ReadParts(loads, ReadLoad),
            Ground = ground,
            ConnectsToGround = connects < 0 ? null : connects == 1,
        };
        Require(BaseStream.Position == BaseStream.Length && interactionRange > 0);
        ModelCheck.Wires(antenna);
        ModelCheck.Attachments(antenna, (int)antenna.SegmentCount);
        return new(antenna, frequency, extendedKernel, interactionRange);
    }

    private static void Require(bool holds)
    {
        if (!holds)
        {
            throw new InvalidDataException();
        }
    }

    /// <summary>The list grows with what is really there, whatever the count says.</summary>
    private static ImmutableArray<TPart> ReadParts<TPart>(int count, Func<TPart> read)
    {
        var parts = new List<TPart>();
        while (parts.Count < count)
        {
            parts.Add(read());
        }

        return [.. parts];
    }

    private Ground ReadGround()
    {
        var kind = (GroundKind)ReadInt32();
        int radials = ReadInt32();
        bool hasMedium = ReadWithin(0, 1) == 1;
        var soil = new Soil(ReadFinite(), ReadFinite());
        var screen = new RadialScreen(radials, ReadFinite(), ReadFinite());
        var medium = new SecondMedium(new(ReadFinite(), ReadFinite()), ReadFinite(), ReadFinite()) { Origin = origin };
        return new(kind, soil) { Screen = radials == 0 ? null : screen, SecondMedium = hasMedium ? medium : null, Origin = origin };
    }

    private Wire ReadWire()
    {
        int tag = ReadInt32();
        int segments = ReadWithin(1, DeckLimits.Segments);
        int inner = ReadInt32();
        Require(inner is 0 or WireCurve.InnerPoints);
        (double radius, double endRadius, double ratio) = (ReadFinite(), ReadFinite(), ReadFinite());
        ImmutableArray<Point3> points = ReadParts(inner + 2, () => new Point3(ReadFinite(), ReadFinite(), ReadFinite()));
        return new(points[0], points[^1], radius, segments)
        {
            Tag = tag,
            EndRadius = endRadius == 0 ? null : endRadius,
            LengthRatio = ratio,
            Curve = inner == 0 ? default : WireCurve.Through(points),
            Origin = origin,
        };
    }

    private Load ReadLoad()
    {
        (int type, int first, int last) = (ReadInt32(), ReadInt32(), ReadInt32());
        Load load = new LoadValues(type, ReadFinite(), ReadFinite(), ReadFinite()).On(first, last) ?? throw new InvalidDataException();
        return load with { Origin = origin };
    }

    private int ReadWithin(int least, int most)
    {
        int number = ReadInt32();
        Require(number >= least && number <= most);
        return number;
    }

    private double ReadFinite()
    {
        double number = ReadDouble();
        Require(double.IsFinite(number));
        return number;
    }
}
