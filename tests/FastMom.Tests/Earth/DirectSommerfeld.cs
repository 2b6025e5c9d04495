using FastMom.Formulations.Earth;
using FastMom.Numerics;

namespace FastMom.Tests.Earth;

/// <summary>
/// The whole reflected field of a current element by brute force, for k = 1: Sommerfeld's Hertz vector, summed over plane waves
/// just above the real λ axis. It shares no formula, path or Bessel function with the table.
/// </summary>
internal static class DirectSommerfeld
{
    private static readonly Complex J = Complex.ImaginaryOne;

    /// <summary>E and H at (ρ, 0) from the element, with the heights summing to <paramref name="height"/>.</summary>
    public static (FieldVector E, FieldVector H) Reflected(Complex permittivity, double rho, double height, Point3 moment)
    {
        (FieldVector e, FieldVector h) = (default, default);
        Integrate(permittivity, rho, height, 1 + (28 / height), Add);
        return (e, h);

        void Add(Complex lambda, Complex width)
        {
            (Complex air, Complex soil) = (Complex.Sqrt((lambda * lambda) - 1), Complex.Sqrt((lambda * lambda) - permittivity));
            Complex weight = width * lambda / air * Complex.Exp(-air * height) / (4 * Math.PI);
            (Complex j0, Complex j1, Complex j2) = (Bessel(0, lambda * rho), Bessel(1, lambda * rho), Bessel(2, lambda * rho));
            Complex level = (air - soil) / (air + soil), upright = 1 / ((permittivity * air) + soil);

            // The fields are of second degree in cos α and sin α, which five azimuths with these weights average exactly.
            for (int i = 0; i < 5; i++)
            {
                double alpha = 2 * Math.PI * i / 5;
                Complex share = weight * (j0 - (2 * J * j1 * Math.Cos(alpha)) - (2 * j2 * Math.Cos(2 * alpha))) / 5;
                (Complex kx, Complex ky, Complex kz) = (-J * lambda * Math.Cos(alpha), -J * lambda * Math.Sin(alpha), -air);
                (Complex x, Complex y) = (share * level * moment.X, share * level * moment.Y);
                Complex z = share * upright
                    * ((((permittivity * air) - soil) * moment.Z) + (2 * air * (air - soil) * ((kx * moment.X) + (ky * moment.Y))));
                (Complex divergence, Complex scale) = ((kx * x) + (ky * y) + (kz * z), -J * FreeSpace.Impedance);
                e = e.Plus(new(scale * (x + (kx * divergence)), scale * (y + (ky * divergence)), scale * (z + (kz * divergence))));
                h = h.Plus(new((ky * z) - (kz * y), (kz * x) - (kx * z), (kx * y) - (ky * x)));
            }
        }
    }

    /// <summary>U, V and W of a <see cref="PotentialIntegral"/>.</summary>
    public static Complex[] Potentials(Complex permittivity, Derivative derivative, double rho, double height, double depth)
    {
        var sums = new Complex[3];
        double rise = height + depth, opening = Math.Min(Complex.Sqrt(permittivity).Magnitude, 1 + (28 / height));
        Integrate(permittivity, rho, rise, opening + (28 / rise), (lambda, width) =>
        {
            (Complex air, Complex soil) = (Complex.Sqrt((lambda * lambda) - 1), Complex.Sqrt((lambda * lambda) - permittivity));
            Complex weight = 2 * width * lambda * Complex.Exp((-air * height) - (soil * depth)) * (derivative == Derivative.Outward
                ? -lambda * Bessel(1, lambda * rho) / rho
                : Bessel(0, lambda * rho) * (derivative == Derivative.None ? 1 : derivative == Derivative.Upward ? -air : -soil));
            sums[0] += weight / (air + soil);
            sums[1] += weight / ((permittivity * air) + soil);
            sums[2] += weight * (1 - permittivity) / ((air + soil) * ((permittivity * air) + soil));
        });
        return sums;
    }

    /// <summary>The fields of an element in free space, at an offset from it.</summary>
    public static (FieldVector E, FieldVector H) Element(Point3 offset, Point3 moment)
    {
        double r = offset.Length;
        (Point3 unit, Complex wave, Complex near) = (offset * (1 / r), Complex.Exp(-J * r) / (4 * Math.PI * r), (1 + (J * r)) / (r * r));
        Complex scale = -J * FreeSpace.Impedance * wave;
        return (
            FieldVector.Along(moment, scale * (1 - near)).Plus(FieldVector.Along(unit, scale * ((3 * near) - 1) * unit.Dot(moment))),
            FieldVector.Along(moment.Cross(unit), wave * near * r));
    }

    private static void Integrate(Complex permittivity, double rho, double height, double last, Action<Complex, Complex> add)
    {
        GaussLegendre rule = GaussLegendre.Of(12);
        double lift = Math.Min(0.3, 1.5 / (rho + Math.Sqrt(height))), longest = 8 / (rho + height);
        for (Complex start = 0, end; start.Real < last; start = end)
        {
            double clear = Math.Min((start - 1).Magnitude, (start - Complex.Sqrt(permittivity)).Magnitude);
            double step = Math.Min(longest, clear / 2);
            end = new(start.Real + step, Math.Min(lift, start.Real + step));
            for (int node = 0; node < rule.Order; node++)
            {
                add(start + ((end - start) * (1 + rule.Nodes[node]) / 2), (end - start) * rule.Weights[node] / 2);
            }
        }
    }

    private static Complex Bessel(int order, Complex z)
    {
        Complex sum = 0;
        if (z.Magnitude < 25)
        {
            // Bessel's integral, on which the midpoint rule converges exponentially.
            int points = 12 + (int)z.Magnitude;
            for (int i = 0; i < points; i++)
            {
                sum += Complex.Cos((z * double.SinPi((i + 0.5) / points)) - (order * Math.PI * (i + 0.5) / points));
            }

            return sum / points;
        }

        (Complex term, Complex phase) = (Complex.Sqrt(2 / (Math.PI * z)), z - ((order + 0.5) * Math.PI / 2));
        (Complex cos, Complex sin) = (Complex.Cos(phase), Complex.Sin(phase));
        for (int m = 1; m < 14; m++)
        {
            sum += term * cos;
            (term, cos, sin) = (term * ((4 * order * order) - (((2 * m) - 1) * ((2 * m) - 1))) / (8 * m * z), -sin, cos);
        }

        return sum;
    }
}
