namespace FastMom;

/// <summary>A straight wire. Wires join wherever ends of their segments meet. Positive current flows from start to end.</summary>
/// <param name="Start">The first end, in metres.</param>
/// <param name="End">The second end, in metres.</param>
/// <param name="Radius">The radius in metres; that of the first segment where the wire tapers.</param>
/// <param name="Segments">How many segments it is cut into.</param>
public sealed record Wire(Point3 Start, Point3 End, double Radius, int Segments)
{
    /// <summary>A label by which its segments can be found, or 0 for none. Several wires may share one.</summary>
    public int Tag { get; init; }

    /// <summary>The length of each segment over that of the one before.</summary>
    public double LengthRatio { get; init; } = 1;

    /// <summary>The radius of the last segment, reached in equal ratios, or null where the radius is constant.</summary>
    public double? EndRadius { get; init; }

    internal Origin Origin { get; init; }

    internal WireCurve Curve { get; init; }

    /// <summary>Whether it is one segment of an arc, a helix or a catenary.</summary>
    internal bool IsChord => Segments == 1 && Curve.Spans(Start, End);

    /// <summary>Whether it reaches below z = 0, by more than an end that is meant to stand there may.</summary>
    internal bool ReachesBelowGround => Math.Min(Start.Z, End.Z) < 0
        && (Start.Z + End.Z < 0 || Math.Min(Start.Z, End.Z) < -Mesh.JoinTolerance * (End - Start).Length * LowestShare);

    /// <summary>The share of its length that its lowest segment has.</summary>
    private double LowestShare => Start.Z < End.Z ? ShareUpTo(1) : 1 - ShareUpTo(Segments - 1);

    /// <summary>The share of its length that its first segments have.</summary>
    internal double ShareUpTo(int count) => Math.Abs(LengthRatio - 1) < 1e-9
        ? (double)count / Segments
        : (Math.Pow(LengthRatio, count) - 1) / (Math.Pow(LengthRatio, Segments) - 1);

    /// <param name="move">A shift, turn, reflection or scaling.</param>
    internal Wire Moved(Func<Point3, Point3> move) => this with { Start = move(Start), End = move(End), Curve = Curve.Moved(move) };
}
