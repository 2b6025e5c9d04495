using FastMom.Formulations.Refined;
using FastMom.Numerics;

namespace FastMom.Formulations.Hallen;

/// <summary>
/// One run's share of an equation. With c and s the amounts of cos kx and sin kx that have built up along the run as far as a match
/// point, the share is Cosine·c + Sine·s.
/// </summary>
internal readonly record struct RowTerm(int Point, double Cosine, double Sine);

/// <summary>
/// A row of the matrix: Hallén's equation at a point, or a condition on the scalar potential at the ends of one or two runs.
/// </summary>
internal readonly record struct HallenRow(bool IsMatch, RowTerm First, RowTerm? Second = null);

/// <summary>The Gauss–Lobatto points of every element, the intervals between them, and the equations that they carry.</summary>
internal sealed class MatchPoints
{
    private readonly int[] firstOfElement;
    private readonly int[] firstOfRun;

    public MatchPoints(RefinedMesh mesh, double wavenumber)
    {
        var intervals = new List<Element>();
        (firstOfElement, firstOfRun) = (new int[mesh.Elements.Length], new int[mesh.Runs.Length + 1]);
        double[][] lobatto = [.. Enumerable.Range(0, mesh.Degree + 1).Select(LobattoPoints)];
        for (int index = 0; index < mesh.Elements.Length; index++)
        {
            Element element = mesh.Elements[index];
            StraightRun run = mesh.Runs[element.Run];
            if (element.From == 0)
            {
                intervals.Add(Element.On(run, element.Run, 0, 0, 0));
            }

            firstOfElement[index] = intervals.Count;
            for (int i = 1; i <= element.Degree; i++)
            {
                double from = intervals[^1].To;
                double to = i == element.Degree ? element.To : double.Lerp(element.From, element.To, (1 + lobatto[element.Degree][i]) / 2);
                intervals.Add(Element.On(run, element.Run, from, to, WaveDegree(wavenumber * (to - from), mesh.Quadrature.GaussOrder)));
            }

            firstOfRun[element.Run + 1] = intervals.Count;
        }

        Intervals = [.. intervals];
        Rows = [.. Enumerable.Range(0, mesh.Runs.Length).SelectMany(run => RowsOf(mesh, run, wavenumber))];
        Waves = [.. intervals.Select(interval => ExpandWave(interval, wavenumber))];
    }

    /// <summary>For each point, the interval that ends at it. That of a run's first point has no length.</summary>
    public ImmutableArray<Element> Intervals { get; }

    /// <summary>For each interval, wₘ such that ∫F·e^{jks} ds is the sum of wₘ times the mean of F·Pₘ.</summary>
    public ImmutableArray<Complex[]> Waves { get; }

    public ImmutableArray<HallenRow> Rows { get; }

    /// <summary>The first of an element's intervals. It has as many as its degree.</summary>
    public int FirstOfElement(int element) => firstOfElement[element];

    public int FirstOfRun(int run) => firstOfRun[run];

    public int RunOf(int point) => Intervals[point].Run;

    /// <summary>The ends, and the roots of P′ₙ by Newton's method on P_{n−1} − x·Pₙ, whose slope is −(n + 1)Pₙ.</summary>
    private static double[] LobattoPoints(int degree)
    {
        double[] points = new double[degree + 1];
        for (int i = 1; i < degree; i++)
        {
            double x = -Math.Cos(Math.PI * i / degree);
            for (int step = 0; step < 6; step++)
            {
                x += (Shape.Legendre(degree - 1, x) - (x * Shape.Legendre(degree, x))) / ((degree + 1) * Shape.Legendre(degree, x));
            }

            points[i] = x;
        }

        return points;
    }

    /// <summary>The degree that follows a wave over an interval as closely as the Gauss rule follows the kernel.</summary>
    private static int WaveDegree(double phase, int gaussOrder)
    {
        int degree = 1;
        for (double next = phase * phase / 12; degree < gaussOrder - 1 && next > Math.Pow(0.06, gaussOrder); degree++)
        {
            next *= phase / ((4 * degree) + 6);
        }

        return degree;
    }

    private static Complex[] ExpandWave(Element interval, double wavenumber)
    {
        var rule = GaussLegendre.Of(interval.Degree + 4);
        var weights = new Complex[interval.Degree + 1];
        for (int i = 0; i < rule.Order; i++)
        {
            double x = rule.Nodes[i], distance = double.Lerp(interval.From, interval.To, (1 + x) / 2);
            var wave = Complex.FromPolarCoordinates(rule.Weights[i] * interval.Length / 2, wavenumber * distance);
            for (int m = 0; m <= interval.Degree; m++)
            {
                weights[m] += wave * (((2 * m) + 1) * Shape.Legendre(m, x));
            }
        }

        return weights;
    }

    private IEnumerable<HallenRow> RowsOf(RefinedMesh mesh, int run, double wavenumber)
    {
        for (int point = firstOfRun[run]; point < firstOfRun[run + 1]; point++)
        {
            (double sin, double cos) = Math.SinCos(wavenumber * Intervals[point].To);
            yield return new(true, new(point, cos, sin));
        }

        for (int side = -1; side <= 1; side += 2)
        {
            SegmentEnd end = mesh.Runs[run].EndAt(side), first = mesh.Model.EndsAt(mesh.Model.NodeAt(end))[0];
            if (mesh.Model.IsGrounded(end))
            {
                yield return new(false, Potential(end, 1));
            }
            else if (first != end)
            {
                yield return new(false, Potential(end, 1), Potential(first, -1));
            }
        }

        // The scalar potential is the slope of the wave that has built up, over k.
        RowTerm Potential(SegmentEnd end, int sign)
        {
            int owner = mesh.RunOf(end.Segment), point = end.Side < 0 ? firstOfRun[owner] : firstOfRun[owner + 1] - 1;
            (double sin, double cos) = Math.SinCos(wavenumber * Intervals[point].To);
            return new(point, -sign * sin, sign * cos);
        }
    }
}
