using System.Runtime.CompilerServices;
using FastMom.Formulations;
using FastMom.Numerics;

namespace FastMom.Fields;

/// <summary>
/// The radiation vector of a cluster, with its phase referred to the cluster's centre. Its Cartesian parts are periodic in φ, and in θ
/// once a meridian goes on through the poles. A current within ρ radians of the centre puts at most Jₙ(ρ) into harmonic n of either,
/// so trigonometric interpolation on an even grid gives every direction.
/// </summary>
internal sealed class RadiationTable
{
    // In directions times radiators: a phase for each direction, a value of the table for each θ, and one of a ring for each direction.
    public const double WorkPerPhase = 3;
    private const double WorkPerValue = 0.25;
    private const double WorkPerPhi = 0.4;

    private readonly Shape shape;
    private readonly Circle meridian;
    private readonly Circle equator;

    /// <summary>For each φ, from pole to pole.</summary>
    private readonly FieldVector[] values;

    /// <param name="shape">Where the cluster is, and the grid that it needs.</param>
    /// <param name="sum">Its radiation vector.</param>
    /// <param name="execution">The means to sample that.</param>
    public RadiationTable(Shape shape, RadiationSum sum, Execution execution)
    {
        this.shape = shape;
        meridian = new(2 * (int)shape.Thetas);
        equator = new((int)shape.Phis);
        values = sum.Toward(new(meridian.Angles()[..(meridian.Count / 2)], equator.Angles(), IsGrid: true), execution, shape.Centre);
    }

    /// <summary>The length of a ring.</summary>
    public int Phis => equator.Count;

    /// <summary>The length of the scratch space for weights.</summary>
    public int Weights => Math.Max(meridian.Count, equator.Count);

    public double Work(GridSize grid) => shape.Work(grid);

    /// <summary>Interpolates to one θ in each lane, at every φ of the table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillRing<T>(T sinTheta, T cosTheta, Span<T> weights, Span<WideField<T>> ring)
        where T : unmanaged, ILane<T>
    {
        int thetas = meridian.Count / 2;
        T scale = meridian.Weigh(sinTheta, cosTheta, weights);
        for (int phi = 0; phi < Phis; phi++)
        {
            // Past the pole, the meridian climbs back along the opposite φ.
            ReadOnlySpan<FieldVector> down = values.AsSpan(phi * thetas, thetas), up = values.AsSpan((phi + (Phis / 2)) % Phis * thetas, thetas);
            WideField<T> sum = default;
            for (int theta = 0; theta < down.Length; theta++)
            {
                sum.AddScaled(down[theta], weights[theta]);
                sum.AddScaled(up[theta], weights[meridian.Count - 1 - theta]);
            }

            ring[phi] = new(sum.X * scale, sum.Y * scale, sum.Z * scale);
        }
    }

    /// <summary>Interpolates the ring of some directions' θ to their φ, and refers the phase to the origin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add<T>(in Directions<T> to, Span<T> weights, ReadOnlySpan<WideField<T>> ring, ref WideField<T> total)
        where T : unmanaged, ILane<T>
    {
        T scale = equator.Weigh(to.SinPhi, to.CosPhi, weights);
        WideField<T> sum = default;
        for (int phi = 0; phi < ring.Length; phi++)
        {
            sum.AddScaled(ring[phi], weights[phi]);
        }

        total.Add(sum, ComplexLane<T>.Delay(-to.Unit.Dot(shape.Centre)) * scale);
    }

    /// <summary>The centre of a table in radians, and its numbers of θ and of φ.</summary>
    internal readonly record struct Shape(Point3 Centre, double Thetas, double Phis)
    {
        public GridSize Size => new(Thetas, Thetas * Phis);

        /// <summary>The values of θ fill whole lanes, and every φ has its opposite.</summary>
        public static Shape Of(Point3 centre, ReadOnlySpan<Radiator> radiators)
        {
            (double whole, double level) = (0, 0);
            foreach (ref readonly Radiator radiator in radiators)
            {
                Point3 offset = radiator.Centre - centre;
                whole = double.MaxNative(whole, offset.Length + radiator.Reach);
                level = double.MaxNative(level, (offset with { Z = 0 }).Length + radiator.Reach);
            }

            return new(centre, 8 * Math.Ceiling(Harmonics(whole) / 8), 2 * Harmonics(level));
        }

        /// <summary>The work of reading a grid from such a table.</summary>
        public double Work(GridSize grid) => (WorkPerValue * grid.Thetas * Size.Directions) + (grid.Padded * ((WorkPerPhi * Phis) + WorkPerPhase));

        /// <summary>From this order on, Jₙ(ρ) is below 3·10⁻⁹.</summary>
        private static double Harmonics(double radius) => Math.Ceiling(radius + (7.2 * Math.Cbrt(radius)) + 1.5);
    }

    /// <summary>An even number N of angles xᵢ = 2π(i + ½)/N, between which the barycentric weights are (−1)ⁱ cot((x − xᵢ)/2).</summary>
    private sealed class Circle(int count)
    {
        private readonly (double Sin, double Cos)[] halfAngles = [.. Enumerable.Range(0, count).Select(i => double.SinCosPi((i + 0.5) / count))];

        public int Count => halfAngles.Length;

        public (double Sin, double Cos)[] Angles() => [.. Enumerable.Range(0, Count).Select(i => double.SinCosPi(((2.0 * i) + 1) / Count))];

        /// <summary>Writes the weights of an angle, and returns the factor that makes their sum 1.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public T Weigh<T>(T sin, T cos, Span<T> weights)
            where T : unmanaged, ILane<T>
        {
            // A cotangent needs the half angle's sine and cosine only up to a factor. Of two such pairs, this is the one that does not cancel.
            T halfSin = T.SelectLess(cos, 0.0, 1.0 - cos, sin), halfCos = T.SelectLess(cos, 0.0, sin, 1.0 + cos);
            T sum = 0.0, sign = 1.0;
            for (int i = 0; i < halfAngles.Length; i++)
            {
                // On a node the sine is 0. Any other is above 10⁻³⁴, and does not feel what is added.
                (double nodeSin, double nodeCos) = halfAngles[i];
                T apart = T.MultiplyAdd(halfSin, nodeCos, halfCos * -nodeSin) + 1e-60;
                T weight = T.MultiplyAdd(halfCos, nodeCos, halfSin * nodeSin) * sign / apart;
                weights[i] = weight;
                sum += weight;
                sign = -sign;
            }

            return 1.0 / sum;
        }
    }
}
