using System.Runtime.CompilerServices;
using FastMom.Formulations;
using FastMom.Formulations.Earth;
using FastMom.Numerics;

namespace FastMom.Fields;

/// <summary>
/// Consecutive pieces in line, as a source of near field. Seen from some way off, an element's field is nearly a polynomial in its place
/// on the line, so a few nodes with the moments of the pieces' own nodes will do. Closer points take the two halves, and at last the pieces.
/// </summary>
internal sealed class NearFieldStretch
{
    private const int Order = 10;

    /// <summary>Beyond this many half-lengths from the centre the polynomial errs by 2(n + 1)/5.8ⁿ, or 5·10⁻⁷, on the field of a charge.</summary>
    private const double CloseRange = 3;

    /// <summary>Up to this half-length h it errs by 2(h/2)ⁿ/n!, or 6·10⁻⁸, on the phase.</summary>
    private const double LongestHalf = 1.6;

    /// <summary>Fewer pieces have no more nodes than the stretch would.</summary>
    private const int FewestPieces = 4;

    /// <summary>What it may err by on the soil's lateral wave, relative to an element's field. The table may err by more.</summary>
    private const double LateralTolerance = 1e-5;

    private static readonly double[] Barycentric = TabulateBarycentric();

    private readonly ArraySegment<NearFieldSource> pieces;
    private readonly NearFieldStretch[] halves = [];

    /// <summary>None where the stretch is too long, or its pieces too few.</summary>
    private readonly CurrentNode[] nodes = [];
    private readonly Point3 centre;
    private readonly Point3 axis;
    private readonly double half;
    private readonly double thickest;

    private NearFieldStretch(ArraySegment<NearFieldSource> pieces)
    {
        this.pieces = pieces;
        (Point3 start, Point3 end) = (pieces[0].Centre - pieces[0].Arm, pieces[^1].Centre + pieces[^1].Arm);
        centre = (start + end) * 0.5;
        axis = pieces[0].Direction;
        half = (end - start).Length / 2;
        foreach (NearFieldSource piece in pieces.AsSpan())
        {
            thickest = Math.Max(thickest, piece.Radius);
        }

        if (pieces.Count >= 2 * FewestPieces)
        {
            halves = [new(pieces[..(pieces.Count / 2)]), new(pieces[(pieces.Count / 2)..])];
        }

        if (pieces.Count >= FewestPieces && half <= LongestHalf)
        {
            nodes = Gather();
        }
    }

    /// <summary>The longest stretches of a current, whose pieces are <paramref name="sources"/>.</summary>
    public static NearFieldStretch[] Of(MeshCurrent current, NearFieldSource[] sources) =>
        [.. Stretch.Of(current.Pieces, double.MaxValue, merges: true)
            .ConvertAll(stretch => new NearFieldStretch(new(sources, stretch.First, stretch.End - stretch.First)))];

    /// <inheritdoc cref="NearFieldSource.Enclose"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Enclose<T>(in WideVector<T> point, ref T radiusSquared)
        where T : unmanaged, ILane<T>
    {
        if ((point - centre).AnyWithin(half + thickest))
        {
            foreach (NearFieldSource piece in pieces.AsSpan())
            {
                piece.Enclose(point, ref radiusSquared);
            }
        }
    }

    /// <inheritdoc cref="NearFieldSource.AddCurrent"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddCurrent<T>(bool mirrored, in WideVector<T> point, in T radiusSquared, ref NearFieldSum<T> sum)
        where T : unmanaged, ILane<T>
    {
        WideVector<T> offset = point - (mirrored ? centre.Image : centre);
        if (nodes.Length > 0 && !offset.AnyWithin(CloseRange * half))
        {
            CurrentNodes.Add<T>(nodes, mirrored ? axis.Image : axis, offset, radiusSquared, ref sum);
            return;
        }

        foreach (NearFieldStretch part in halves)
        {
            part.AddCurrent(mirrored, point, radiusSquared, ref sum);
        }

        foreach (NearFieldSource piece in halves.Length == 0 ? pieces.AsSpan() : [])
        {
            piece.AddCurrent(mirrored, point, radiusSquared, ref sum);
        }
    }

    /// <inheritdoc cref="NearFieldSource.AddSoil"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddSoil<T>(GroundModel ground, in WideVector<T> point, T radiusSquared, ref NearFieldSum<T> sum)
        where T : unmanaged, ILane<T>
    {
        WideVector<T> offset = point - centre.Image;
        if (nodes.Length > 0 && !ground.UsesRays && !offset.AnyWithin(CloseRange * half) && FollowsLateralWave(ground.Soil, offset))
        {
            CurrentNodes.AddRemainder(nodes, ground, centre, axis, point, radiusSquared, ref sum);
            return;
        }

        foreach (NearFieldStretch part in halves)
        {
            part.AddSoil(ground, point, radiusSquared, ref sum);
        }

        foreach (NearFieldSource piece in halves.Length == 0 ? pieces.AsSpan() : [])
        {
            piece.AddSoil(ground, point, radiusSquared, ref sum);
        }
    }

    /// <summary>For each Gauss node, 1 over the product of its distances from the others.</summary>
    private static double[] TabulateBarycentric()
    {
        ReadOnlySpan<double> places = GaussLegendre.Of(Order).Nodes;
        double[] weights = new double[Order];
        for (int node = 0; node < Order; node++)
        {
            weights[node] = 1;
            for (int other = 0; other < Order; other++)
            {
                weights[node] /= other == node ? 1 : places[node] - places[other];
            }
        }

        return weights;
    }

    /// <summary>
    /// The lateral wave goes as e^{−j√ε ρ − Z√(ε − 1)}, and so turns faster than the wave in the air. The polynomial must follow it, unless
    /// it has died away.
    /// </summary>
    private bool FollowsLateralWave<T>(HalfSpace soil, in WideVector<T> offset)
        where T : unmanaged, ILane<T>
    {
        const double Factorial = 3_628_800, WorstError = 5;
        double square = half * half * (Math.Abs(soil.Permittivity.Real) + Math.Abs(soil.Permittivity.Imaginary)) / 4;
        double error = Math.Min(2 * square * square * square * square * square / Factorial, WorstError);
        T height = offset.Z - (half * Math.Abs(axis.Z));
        T rho = T.Max(T.Sqrt(T.MultiplyAdd(offset.X, offset.X, offset.Y * offset.Y)) - half, 0.0);
        T nepers = T.MultiplyAdd(height, soil.BranchGamma.Real, rho * -soil.BranchLambda.Imaginary);
        return error <= LateralTolerance || !T.AnyLess(nepers, Math.Log(error / LateralTolerance));
    }

    /// <summary>The halves' nodes have the moments of their pieces, so they serve in place of those.</summary>
    private CurrentNode[] Gather()
    {
        Span<double> sums = stackalloc double[4 * Order];
        foreach (NearFieldStretch part in halves)
        {
            Spread(part.nodes, part.centre, sums);
        }

        foreach (NearFieldSource piece in halves.Length == 0 ? pieces.AsSpan() : [])
        {
            Spread(piece.Nodes, piece.Centre, sums);
        }

        var gathered = new CurrentNode[Order];
        for (int node = 0; node < Order; node++)
        {
            ReadOnlySpan<double> own = sums.Slice(4 * node, 4);
            gathered[node] = new(GaussLegendre.Of(Order).Nodes[node] * half, new(own[0], own[1]), new(own[2], own[3]));
        }

        return gathered;
    }

    /// <summary>Shares some nodes' current and slope among the stretch's own, by Lagrange's polynomials.</summary>
    private void Spread(ReadOnlySpan<CurrentNode> given, Point3 origin, Span<double> sums)
    {
        ReadOnlySpan<double> places = GaussLegendre.Of(Order).Nodes;
        Span<double> before = stackalloc double[Order];
        double shift = (origin - centre).Dot(axis);
        foreach (ref readonly CurrentNode source in given)
        {
            double x = (shift + source.T) / half, product = 1;
            for (int node = 0; node < Order; node++)
            {
                before[node] = product;
                product *= x - places[node];
            }

            double after = 1;
            for (int node = Order - 1; node >= 0; node--)
            {
                double share = Barycentric[node] * before[node] * after;
                Span<double> own = sums.Slice(4 * node, 4);
                own[0] += source.Current.Real * share;
                own[1] += source.Current.Imaginary * share;
                own[2] += source.Slope.Real * share;
                own[3] += source.Slope.Imaginary * share;
                after *= x - places[node];
            }
        }
    }
}
