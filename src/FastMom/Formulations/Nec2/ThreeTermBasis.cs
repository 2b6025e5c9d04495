using CommunityToolkit.HighPerformance.Buffers;
using FastMom.Numerics;

namespace FastMom.Formulations.Nec2;

/// <summary>The part of one basis function that lies on one segment: Value + Slope·sin t + Curvature·(1 − cos t).</summary>
internal readonly record struct BasisPiece(int Function, int Segment, double Value, double Slope, double Curvature);

/// <summary>
/// NEC-2's basis. Function i has all three terms on segment i, and on each segment that touches it a tail that dies out with
/// zero slope. Current is conserved at every junction, and charge is shared there in proportion to 1/(ln(2/ka) − γ).
/// </summary>
internal sealed class ThreeTermBasis
{
    private const double EulerGamma = 0.5772156649015329;

    private readonly Mesh mesh;
    private readonly Filament[] filaments;
    private readonly double[] chargeShare;
    private readonly int[] firstPiece;
    private readonly BasisPiece[] pieces;

    public ThreeTermBasis(Mesh mesh, Filament[] filaments, int[] copies, Execution execution)
    {
        this.mesh = mesh;
        this.filaments = filaments;
        int count = filaments.Length;
        chargeShare = execution.Rent<double>(count);
        firstPiece = execution.Rent<int>(count + 1);
        firstPiece[0] = 0;
        int most = 0;
        for (int i = 0; i < count; i++)
        {
            // Copies of one segment hold the charge of one between them.
            bool likeLast = i > 0 && filaments[i].Radius == filaments[i - 1].Radius && copies[i] == copies[i - 1];
            chargeShare[i] = likeLast ? chargeShare[i - 1] : 1 / ((Math.Log(2 / filaments[i].Radius) - EulerGamma) * copies[i]);

            // Touching is mutual, so a segment carries as many pieces as its own function has.
            int touching = EndsAt(new(i, -1)).Length + EndsAt(new(i, 1)).Length - 1;
            firstPiece[i + 1] = checked(firstPiece[i] + touching);
            most = Math.Max(most, touching);
        }

        pieces = execution.Rent<BasisPiece>(firstPiece[count]);
        using var cursors = SpanOwner<int>.Allocate(count + 1);
        Span<int> next = cursors.Span;
        firstPiece.CopyTo(next);
        var function = new BasisPiece[most];
        for (int i = 0; i < count; i++)
        {
            foreach (BasisPiece piece in function.AsSpan(0, Build(i, cutAtStart: false, function)))
            {
                pieces[next[piece.Segment]++] = piece;
            }
        }
    }

    public void Release(Execution execution) => execution.Return(pieces, chargeShare, firstPiece);

    /// <summary>
    /// The pieces on a segment, in the order of their functions. Those are also the segments that its own function covers.
    /// </summary>
    public ReadOnlySpan<BasisPiece> On(int segment) => pieces.AsSpan(firstPiece[segment], firstPiece[segment + 1] - firstPiece[segment]);

    /// <summary>A function like the segment's own, but rising from zero at its start with unit slope: a slope source's current.</summary>
    public BasisPiece[] Kink(int segment)
    {
        var function = new BasisPiece[On(segment).Length];
        Array.Resize(ref function, Build(segment, cutAtStart: true, function));
        double scale = 1 / SlopeAt(function[0], -1);
        return Array.ConvertAll(function, p => new BasisPiece(0, p.Segment, p.Value * scale, p.Slope * scale, p.Curvature * scale));
    }

    private ReadOnlySpan<SegmentEnd> EndsAt(SegmentEnd end) => mesh.EndsAt(mesh.NodeAt(end));

    private double SlopeAt(BasisPiece piece, int side) =>
        (piece.Slope * filaments[piece.Segment].Cos) + (side * piece.Curvature * filaments[piece.Segment].Sin);

    /// <summary>Writes the pieces of a function, its own segment's first, and returns how many there are.</summary>
    private int Build(int segment, bool cutAtStart, Span<BasisPiece> function)
    {
        ref readonly Filament own = ref filaments[segment];
        (double w1, double p1, double q1) = cutAtStart ? (1, own.Sin, own.Versine) : Condition(new(segment, -1));
        (double w2, double p2, double q2) = Condition(new(segment, 1));

        // The cross product of the two conditions meets both. No term of it cancels on a short segment.
        (double value, double slope, double curvature) = ((p2 * q1) + (q2 * p1), (q2 * w1) - (w2 * q1), -((w2 * p1) + (p2 * w1)));
        double scale = 1 / Math.Max(Math.Abs(value), Math.Max(Math.Abs(slope * own.Sin), Math.Abs(curvature * own.Versine)));
        function[0] = new(segment, segment, value * scale, slope * scale, curvature * scale);
        int count = 1;
        for (int side = cutAtStart ? 1 : -1; side <= 1; side += 2)
        {
            var end = new SegmentEnd(segment, side);
            double slopePerShare = SlopeAt(function[0], side) / chargeShare[segment];
            foreach (SegmentEnd other in EndsAt(end))
            {
                if (other != end)
                {
                    // The tail is a multiple of 1 − cos(h + side·t), whose slope at the junction is side·sin 2h.
                    ref readonly Filament tail = ref filaments[other.Segment];
                    double size = other.Side * slopePerShare * chargeShare[other.Segment] / (2 * tail.Sin * tail.Cos);
                    function[count++] = new(segment, other.Segment, size * tail.Versine, size * other.Side * tail.Sin, size * tail.Cos);
                }
            }
        }

        return count;
    }

    /// <summary>An end's condition I + side·X·I′ = 0, written as W·Value + side·P·Slope + Q·Curvature = 0.</summary>
    private (double W, double P, double Q) Condition(SegmentEnd end)
    {
        ref readonly Filament own = ref filaments[end.Segment];
        if (mesh.IsGrounded(end))
        {
            // The image has the opposite charge, so there is none where the two meet: I′ = 0.
            return (0, own.Cos, own.Sin);
        }

        ReadOnlySpan<SegmentEnd> ends = EndsAt(end);
        double x = 0;
        if (ends.Length == 1)
        {
            // The current that flows onto the end cap: J₁(ka)/J₀(ka), with two terms of each series.
            double a2 = own.Radius * own.Radius;
            x = own.Radius / 2 * (1 - (a2 / 8)) / (1 - (a2 / 4));
        }

        foreach (SegmentEnd other in ends)
        {
            if (other != end)
            {
                x += chargeShare[other.Segment] * filaments[other.Segment].Sin / (chargeShare[end.Segment] * filaments[other.Segment].Cos);
            }
        }

        return (1, own.Sin + (x * own.Cos), own.Versine + (x * own.Sin));
    }
}
