namespace FastMom;

/// <summary>A straight piece of wire in a mesh.</summary>
internal readonly struct Segment
{
    /// <param name="start">The end at t = −Length/2.</param>
    /// <param name="end">The end at t = +Length/2.</param>
    /// <param name="radius">The radius.</param>
    /// <param name="wire">The wire that it is cut from.</param>
    public Segment(Point3 start, Point3 end, double radius, Wire wire)
    {
        (Start, End, Radius, Wire) = (start, end, radius, wire);
        Length = (end - start).Length;
        Direction = (end - start) * (1 / Length);
    }

    public Point3 Start { get; }

    public Point3 End { get; }

    public Point3 Direction { get; }

    public double Length { get; }

    public double Radius { get; }

    public Wire Wire { get; }

    public Point3 Centre => (Start + End) * 0.5;

    /// <summary>The height of its lower end.</summary>
    public double Bottom => Math.Min(Start.Z, End.Z);

    /// <summary>Whether it reaches below z = 0, by more than an end that is meant to stand there may.</summary>
    public bool ReachesBelowGround => Bottom < -Mesh.JoinTolerance * Length || Centre.Z < 0;

    /// <summary>The start for side −1, and the end for side +1.</summary>
    public Point3 EndAt(int side) => side < 0 ? Start : End;
}

/// <summary>One end of a segment.</summary>
/// <param name="Segment">The segment's index, counted from 0.</param>
/// <param name="Side">−1 for its start and +1 for its end.</param>
internal readonly record struct SegmentEnd(int Segment, int Side);
