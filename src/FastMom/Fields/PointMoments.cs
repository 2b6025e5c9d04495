using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.Fields;

/// <summary>
/// A few current elements that radiate as a whole current does, to about 10⁻⁴. Along a straight stretch every outgoing wave is
/// nearly a polynomial, so elements at its Gauss nodes that have the current's first Legendre moments will do: some seven for a
/// half-wave dipole, however many segments it has.
/// </summary>
internal sealed class PointMoments : IDisposable
{
    /// <summary>The most radians from the centre of a stretch to its end.</summary>
    private const double MaxReach = 4;

    /// <summary>The order of a stretch of that reach.</summary>
    private const int MaxOrder = 12;

    private readonly double[] numbers;
    private readonly int stride;

    public PointMoments(MeshCurrent current)
    {
        double k = current.Wavenumber;
        List<Stretch> stretches = Stretch.Of(current.Pieces, 2 * MaxReach / k, merges: true);
        foreach (Stretch stretch in stretches)
        {
            stride += OrderOf(stretch, k);
        }

        stride += Lanes.Padding;
        numbers = System.Buffers.ArrayPool<double>.Shared.Rent((int)Column.Count * stride);
        Array.Clear(numbers, 0, (int)Column.Count * stride);
        foreach (Stretch stretch in stretches)
        {
            Add(current, stretch);
        }
    }

    /// <summary>Positions are in radians, directions are unit vectors, and moments are in ampere-radians.</summary>
    public enum Column
    {
        X,
        Y,
        Z,
        DirectionX,
        DirectionY,
        DirectionZ,
        Real,
        Imaginary,
        Count,
    }

    public int Count { get; private set; }

    public Box Box { get; private set; } = new();

    /// <summary>One number of every element, followed by a lane of zeros.</summary>
    public Span<double> this[Column column] => numbers.AsSpan((int)column * stride, stride);

    public Point3 PositionOf(int index) => new(this[Column.X][index], this[Column.Y][index], this[Column.Z][index]);

    public Point3 DirectionOf(int index) => new(this[Column.DirectionX][index], this[Column.DirectionY][index], this[Column.DirectionZ][index]);

    public void Dispose() => System.Buffers.ArrayPool<double>.Shared.Return(numbers);

    /// <summary>
    /// The n-th Legendre coefficient of a wave is about hⁿ/(2n − 1)!!, and it is lost as far as the current has that coefficient too.
    /// On one piece the current is a wave as well; over several it may have any shape.
    /// </summary>
    private static int OrderOf(Stretch stretch, double wavenumber)
    {
        double reach = wavenumber * (stretch.To - stretch.From) / 2;
        double allowed = stretch.End - stretch.First == 1 ? 0.02 : 1e-3;
        int order = 2;
        for (double lost = reach * reach / 3; lost > allowed && order < MaxOrder; lost *= reach / ((2 * order) - 1))
        {
            order++;
        }

        return order;
    }

    /// <summary>Adds amount·Pₙ(x) to each moment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddLegendre(Span<Complex> moments, double x, Complex amount)
    {
        ReadOnlySpan<double> shares = [0, 1 / 2.0, 2 / 3.0, 3 / 4.0, 4 / 5.0, 5 / 6.0, 6 / 7.0, 7 / 8.0, 8 / 9.0, 9 / 10.0, 10 / 11.0, 11 / 12.0];
        (double before, double now) = (0, 1);
        for (int n = 0; n < moments.Length; n++)
        {
            moments[n] += amount * now;
            (before, now) = (now, (x * now) + (shares[n] * ((x * now) - before)));
        }
    }

    /// <summary>The integrals of the current times Pₙ over a stretch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Project(MeshCurrent current, Stretch stretch, Span<Complex> moments)
    {
        (double k, double middle, double reach) = (current.Wavenumber, (stretch.From + stretch.To) / 2, (stretch.To - stretch.From) / 2);
        ReadOnlySpan<Segment> pieces = current.Pieces.AsSpan();
        double start = 0;
        for (int index = stretch.First; index < stretch.End; index++)
        {
            double length = pieces[index].Length;
            double low = double.MaxNative(stretch.From, start), half = (double.MinNative(stretch.To, start + length) - low) / 2;

            // Two nodes err by (2kh)⁴/270 on current and wave together.
            GaussLegendre rule = GaussLegendre.Of(k * half < 0.2 ? 2 : 3 + (int)(1.5 * k * half));
            for (int node = 0; node < rule.Order; node++)
            {
                double along = low + (half * (1 + rule.Nodes[node]));
                Complex value = current.Shapes[index].At(along - start - (length / 2), k);
                AddLegendre(moments, (along - middle) / reach, value * (k * half * rule.Weights[node]));
            }

            start += length;
        }
    }

    private void Add(MeshCurrent current, Stretch stretch)
    {
        double k = current.Wavenumber;
        GaussLegendre rule = GaussLegendre.Of(OrderOf(stretch, k));
        Span<Complex> moments = stackalloc Complex[rule.Order], legendre = stackalloc Complex[rule.Order];
        Project(current, stretch, moments);

        Segment head = current.Pieces[stretch.First];
        Box box = Box;
        for (int node = 0; node < rule.Order; node++)
        {
            legendre.Clear();
            AddLegendre(legendre, rule.Nodes[node], rule.Weights[node]);
            Complex moment = 0;
            for (int n = 0; n < moments.Length; n++)
            {
                moment += moments[n] * ((n + 0.5) * legendre[n].Real);
            }

            Point3 position = (head.Start + (head.Direction * double.Lerp(stretch.From, stretch.To, (1 + rule.Nodes[node]) / 2))) * k;
            box.Include(position);
            (this[Column.X][Count], this[Column.Y][Count], this[Column.Z][Count]) = position;
            (this[Column.DirectionX][Count], this[Column.DirectionY][Count], this[Column.DirectionZ][Count]) = head.Direction;
            (this[Column.Real][Count], this[Column.Imaginary][Count]) = (moment.Real, moment.Imaginary);
            Count++;
        }

        Box = box;
    }
}
