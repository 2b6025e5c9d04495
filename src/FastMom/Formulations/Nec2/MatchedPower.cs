using System.Runtime.CompilerServices;
using FastMom.Formulations.Earth;
using FastMom.Numerics;

namespace FastMom.Formulations.Nec2;

/// <summary>
/// The power of a current as point matching reckons it: ½ Re Σ I*V over the segments, with each V from the current's own field at
/// the centre alone.
/// </summary>
internal sealed unsafe class MatchedPower(
    Filament[] filaments, MatchPoints points, MeshCurrent current, GroundModel ground, bool extended, double range)
{
    private const int Rows = StripField<ScalarLane>.Rows;

    /// <summary>In watts.</summary>
    public double Sum(Execution execution)
    {
        double[] strips = new double[(filaments.Length + Rows - 1) / Rows];
        execution.For(strips.Length, strip => execution.Lanes.Run(new Work(this, strips, strip, execution.Workspace)));
        return strips.Sum();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double OfStrip<T>(int firstRow, Workspace? workspace)
        where T : unmanaged, ILane<T>
    {
        int rows = Math.Min(Rows, filaments.Length - firstRow), groups = (rows + T.Count - 1) / T.Count;
        double k = current.Wavenumber;
        using var field = new GroundedField<T>(ground, extended, range, workspace);
        field.MoveTo(points, firstRow, rows);

        // Each is a segment's voltage, but for a factor j.
        Span<ComplexLane<T>> voltages = stackalloc ComplexLane<T>[groups];
        for (int segment = 0; segment < filaments.Length; segment++)
        {
            TermFields<T>* terms = field.Compute(filaments[segment]);
            CurrentShape shape = current.Shapes[segment];
            (ComplexLane<T> value, ComplexLane<T> slope, ComplexLane<T> curvature) = (shape.Value, shape.Slope / k, shape.Curvature / (k * k));
            for (int group = 0; group < groups; group++)
            {
                voltages[group] = voltages[group]
                    .AddProduct(terms[group].Value, value).AddProduct(terms[group].Slope, slope).AddProduct(terms[group].Curvature, curvature);
            }
        }

        Span<double> real = stackalloc double[rows], imaginary = stackalloc double[rows];
        for (int group = 0; group < groups; group++)
        {
            Lanes.Store(-voltages[group].Im, real, group * T.Count);
            Lanes.Store(voltages[group].Re, imaginary, group * T.Count);
        }

        double watts = 0;
        for (int row = 0; row < rows; row++)
        {
            Complex centre = current.Shapes[firstRow + row].Value;
            watts += ((centre.Real * real[row]) + (centre.Imaginary * imaginary[row])) / 2;
        }

        return watts;
    }

    private readonly struct Work(MatchedPower power, double[] strips, int strip, Workspace? workspace) : ILaneWork
    {
        public void Run<T>()
            where T : unmanaged, ILane<T> => strips[strip] = power.OfStrip<T>(strip * Rows, workspace);
    }
}
