using FastMom.Numerics;

namespace FastMom.Fields;

/// <summary>
/// A few current elements that radiate as a whole current does, to about 10⁻⁴. Along a straight stretch every outgoing wave is
/// nearly a polynomial, so elements at its Gauss nodes that have the current's first moments will do: some seven for a
/// half-wave dipole, however many segments it has.
/// </summary>
internal sealed class PointMoments : IDisposable
{
    /// <summary>The most radians from the centre of a stretch to its end.</summary>
    private const double MaxReach = 4;

    /// <summary>The order of a stretch of that reach.</summary>
    private const int MaxOrder = 12;

    // Tables never change, so two threads that race to build one store equal values.
    private static readonly double[]?[] Lagrange = new double[]?[MaxOrder + 1];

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

    /// <summary>The coefficient of xⁿ in the polynomial that is 1 at node i and 0 at the others, in entry i·order + n.</summary>
    private static double[] TabulateLagrange(GaussLegendre rule)
    {
        double[] table = new double[rule.Order * rule.Order];
        for (int node = 0; node < rule.Order; node++)
        {
            Span<double> terms = table.AsSpan(node * rule.Order, rule.Order);
            terms[0] = 1;
            for (int other = 0; other < rule.Order; other++)
            {
                for (int n = rule.Order - 1; n >= 0 && other != node; n--)
                {
                    terms[n] = ((n > 0 ? terms[n - 1] : 0) - (rule.Nodes[other] * terms[n])) / (rule.Nodes[node] - rule.Nodes[other]);
                }
            }
        }

        return table;
    }

    private void Add(MeshCurrent current, Stretch stretch)
    {
        double k = current.Wavenumber;
        GaussLegendre rule = GaussLegendre.Of(OrderOf(stretch, k));
        double[] lagrange = Lagrange[rule.Order] ??= TabulateLagrange(rule);
        Span<Complex> moments = stackalloc Complex[MaxOrder];

        // Two nodes err by (2kh)⁴/270 on current and wave together.
        CurrentMoments.Add(current, stretch, static half => half < 0.2 ? 2 : 3 + (int)(1.5 * half), moments[..((rule.Order + 1) / 2 * 2)]);

        Segment head = current.Pieces[stretch.First];
        Box box = Box;
        for (int node = 0; node < rule.Order; node++)
        {
            (double real, double imaginary) = (0, 0);
            for (int n = 0; n < rule.Order; n++)
            {
                real += moments[n].Real * lagrange[(node * rule.Order) + n];
                imaginary += moments[n].Imaginary * lagrange[(node * rule.Order) + n];
            }

            Point3 position = (head.Start + (head.Direction * double.Lerp(stretch.From, stretch.To, (1 + rule.Nodes[node]) / 2))) * k;
            box.Include(position);
            (At(Column.X), At(Column.Y), At(Column.Z)) = position;
            (At(Column.DirectionX), At(Column.DirectionY), At(Column.DirectionZ)) = head.Direction;
            (At(Column.Real), At(Column.Imaginary)) = (k * real, k * imaginary);
            Count++;
        }

        Box = box;

        ref double At(Column column) => ref numbers[((int)column * stride) + Count];
    }
}
