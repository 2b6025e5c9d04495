namespace FastMom.Native;

/// <summary>A <c>fastmom_geometry</c>: the wires of a model, and where its sources are.</summary>
internal sealed class GeometryHandle(Antenna antenna) : Readable
{
    private readonly Lazy<Mesh> mesh = new(() =>
    {
        ModelCheck.Wires(antenna);
        return Mesh.Of(antenna);
    });

    public override string Kind => "fastmom_geometry";

    protected override int Count => antenna.Wires.Length;

    public static double[] Read(Mesh mesh, Quantity quantity) => quantity == Quantity.SegmentTags
        ? [.. mesh.Segments.Select(segment => (double)segment.Wire.Tag)]
        : Flatten(mesh.Segments.Select(segment => new Ends(segment.Start, segment.End)));

    protected override double[]? Read(int run, Quantity quantity) => quantity switch
    {
        Quantity.WireTable => Flatten(antenna.Wires.Select(wire =>
            new Row(wire.Tag, wire.Segments, new(wire.Start, wire.End), wire.Radius, wire.LengthRatio, wire.EndRadius ?? 0))),
        Quantity.SegmentEnds or Quantity.SegmentTags => Read(mesh.Value, quantity),
        Quantity.SourceSegments => [.. Excitation.LastOnEachSegment(antenna.Sources, []).Select(source => (double)source.Segment)],
        _ => throw NotHere(quantity),
    };

    private readonly record struct Ends(Point3 Start, Point3 End);

    private readonly record struct Row(double Tag, double Segments, Ends Ends, double Radius, double LengthRatio, double EndRadius);
}
