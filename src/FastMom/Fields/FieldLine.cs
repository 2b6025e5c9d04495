namespace FastMom.Fields;

/// <summary>Two or more evenly spaced points on a straight line, with both its ends.</summary>
internal sealed record FieldLine(Point3 Start, Point3 End, int Count)
{
    private double Length => (End - Start).Length;

    private Point3 Along => (End - Start) * (1 / Length);

    /// <summary>ẑ × the line's direction, which is level; or ŷ on an upright line.</summary>
    private Point3 Level => new Point3(-Along.Y, Along.X, 0) is { Length: > 1e-12 } across ? across * (1 / across.Length) : new(0, 1, 0);

    public ImmutableArray<Point3> Points() =>
        [.. Enumerable.Range(0, Count).Select(index => index / (Count - 1.0)).Select(share => (Start * (1 - share)) + (End * share))];

    /// <summary>A field's components on right-handed axes: along the line, level across it, and across both.</summary>
    public FieldVector Resolved(FieldVector field) => new(field.Dot(Along), field.Dot(Level), field.Dot(Along.Cross(Level)));

    /// <summary>∫ F·dl by the trapezoidal rule, whose error falls as the square of the step; or null where a point is missing.</summary>
    public Complex? Integral(ImmutableArray<FieldVector> fields)
    {
        if (fields.Length < Count)
        {
            return null;
        }

        FieldVector sum = fields.Aggregate(fields[0].Plus(fields[^1]).Times(-0.5), (total, field) => total.Plus(field));
        return sum.Dot(End - Start) / (Count - 1);
    }
}
