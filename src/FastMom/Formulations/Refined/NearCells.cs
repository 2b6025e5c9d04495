using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FastMom.Formulations.Refined;

/// <summary>Divides the integral over two close elements into cells, on each of which the kernel is smooth.</summary>
internal sealed class NearCells(Quadrature quadrature)
{
    public const int MostAlongStrip = Element.MaxDegree + 3;

    /// <summary>A box is smooth when the gap between its sides is this share of the longer. Its rule then gains 17× an order.</summary>
    private const double BoxGap = 0.6;

    private readonly List<Cell> cells = [];
    private readonly CellRule boxRule = CellRule.Of(quadrature.GaussOrder + 1, quadrature.GaussOrder + 1);

    /// <summary>The share of a box that holds a singular point at which it is left whole; the rule finds 99 % of even that box.</summary>
    private readonly double smallestBox = 10 * Math.Pow(0.06, quadrature.GaussOrder);

    /// <summary>The cells, which are valid until the next call.</summary>
    /// <param name="observer">An element, or a point that is parallel to the source.</param>
    /// <param name="source">An element.</param>
    /// <param name="dependsOnOffsetAlone">Whether the whole kernel does, or only its singular part.</param>
    public ReadOnlySpan<Cell> Of(in Element observer, in Element source, bool dependsOnOffsetAlone)
    {
        cells.Clear();
        if (StraightRun.AreParallel(observer.Direction, source.Direction))
        {
            // Along a strip the rule is exact for the polynomials, and needs more only for a kernel that varies there.
            int along = ((observer.Degree + source.Degree) / 2) + 1 + (dependsOnOffsetAlone ? 0 : quadrature.GaussOrder / 2);
            AddStrips(observer, source, observer.Length > 0 ? Math.Min(along, MostAlongStrip) : 1);
        }
        else
        {
            double shorter = Math.Min(observer.Length, source.Length);
            double smallestSide = Math.Sqrt(smallestBox * shorter * Math.Min(shorter, source.Radius));
            AddBoxes(observer, source, (0, 1), (0, 1), Math.Max(smallestSide, 1e-7 * shorter));
        }

        return CollectionsMarshal.AsSpan(cells);
    }

    /// <summary>Halves the longer side until the two are well apart. A side is given by its middle and half width in x.</summary>
    private void AddBoxes(
        in Element observer, in Element source, (double Middle, double Half) x, (double Middle, double Half) y, double smallestSide)
    {
        (double first, double second) = (x.Half * observer.Length, y.Half * source.Length);
        Point3 apart = observer.Centre - source.Centre + (observer.Direction * (x.Middle * observer.Length / 2))
            - (source.Direction * (y.Middle * source.Length / 2));
        double longer = Math.Max(first, second), reach = ((first + second) / 2) + (BoxGap * longer),
            step = observer.Radius - source.Radius;
        if (apart.Dot(apart) + (step * step) >= reach * reach || longer <= smallestSide)
        {
            cells.Add(new(boxRule, new(x.Middle - x.Half, 2 * x.Half), new(y.Middle, 0, y.Half), x.Half * y.Half));
            return;
        }

        for (int side = -1; side <= 1; side += 2)
        {
            bool cutObserver = first > second * (1 + 1e-9);
            AddBoxes(observer, source, cutObserver ? Halve(x, side) : x, cutObserver ? y : Halve(y, side), smallestSide);
        }

        static (double, double) Halve((double Middle, double Half) whole, int side) =>
            (whole.Middle + (side * whole.Half / 2), whole.Half / 2);
    }

    /// <summary>
    /// On parallel elements the kernel depends only on v, the difference of the two points' distances from their centres. Strips of
    /// constant v widen geometrically from where the points are closest, and end where the square has its corners.
    /// </summary>
    private void AddStrips(in Element observer, in Element source, int alongOrder)
    {
        (double alpha, double beta) = (observer.Length / 2, source.Length / 2);
        Point3 apart = source.Centre - observer.Centre, across = apart.Cross(observer.Direction);
        double closest = apart.Dot(observer.Direction), step = observer.Radius - source.Radius;
        double offsetSquared = across.Dot(across) + (step * step), shorter = alpha > 0 ? Math.Min(alpha, beta) : beta;
        double innermost = 0.03 * Math.Min(source.Radius, 2 * shorter);
        Span<double> corners = [-alpha - beta, -Math.Abs(alpha - beta), Math.Abs(alpha - beta), alpha + beta];
        for (int piece = 0; piece < 3; piece++)
        {
            double nearest = Math.Clamp(closest, corners[piece], corners[piece + 1]);
            for (int side = -1; side <= 1; side += 2)
            {
                double total = Math.Abs(corners[piece + ((side + 1) / 2)] - nearest);
                for (double done = 0; total - done > 1e-10 * shorter + (1e-15 * total);)
                {
                    double along = Math.Abs(nearest - closest) + done, clearance = Math.Sqrt((along * along) + offsetSquared);
                    bool singular = clearance < 1e-5 * innermost;
                    double width = double.MinNative(total - done, singular ? innermost : 1.5 * (along + clearance));

                    // A wide strip holds the whole of both polynomials as well as the kernel's curvature.
                    int degree = observer.Degree + source.Degree;
                    int order = degree > 5 && !singular && width > 0.2 * shorter ? 16 : quadrature.StripOrder;
                    CellRule rule = CellRule.Of(order, alongOrder, singular);
                    AddStrip(rule, observer, source, nearest + (side * done), side * width);
                    done += width;
                }
            }
        }
    }

    private void AddStrip(CellRule rule, in Element observer, in Element source, double start, double width)
    {
        (double alpha, double beta) = (observer.Length / 2, source.Length / 2);
        (double middle, double half) = Across(start);
        (double lastMiddle, double lastHalf) = Across(start + width);
        var x = new Bilinear(middle, lastMiddle - middle, half, lastHalf - half);
        double scale = Math.Sign(observer.Direction.Dot(source.Direction)) / beta, share = Math.Abs(width) / (2 * beta);
        var y = new Bilinear(
            ((alpha * x.Constant) - start) * scale, ((alpha * x.Xi) - width) * scale, alpha * x.Eta * scale, alpha * x.XiEta * scale);
        cells.Add(new(rule, x, y, share * x.Eta, share * x.XiEta));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        (double Middle, double Half) Across(double v)
        {
            (double low, double high) =
                alpha > 0 ? (double.MaxNative(-1, (v - beta) / alpha), double.MinNative(1, (v + beta) / alpha)) : (-1, 1);
            return ((low + high) / 2, (high - low) / 2);
        }
    }
}
