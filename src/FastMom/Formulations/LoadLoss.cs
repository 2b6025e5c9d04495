using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom.Formulations;

/// <summary>The heat in a model's loads for a current that comes without the unknowns of its formulation.</summary>
internal static class LoadLoss
{
    /// <summary>
    /// In watts. NEC-2's method takes a segment's current at its centre. The others take the mean for a lumped load, and integrate a spread one.
    /// </summary>
    public static double Of(MeshCurrent current, Antenna antenna, Mesh mesh, Frequency frequency, Method method)
    {
        if (antenna.Loads.IsEmpty)
        {
            return 0;
        }

        SegmentLoad[] loads = SegmentLoads.Of(antenna, mesh, frequency.Angular);
        GaussLegendre rule = GaussLegendre.Of(method.Formulation == Formulation.Nec2 ? 1 : 3);
        double watts = 0;
        for (int segment = 0, piece = 0; segment < loads.Length; segment++)
        {
            (int end, double whole) = current.SegmentFrom(piece, mesh.Segments[segment], method.TrueCurves);
            (Complex integral, double squares) = (0, 0);
            for (; piece < end; piece++)
            {
                double half = current.Pieces[piece].Length / 2;
                for (int node = 0; node < rule.Order; node++)
                {
                    Complex amperes = current.Shapes[piece].At(rule.Nodes[node] * half, current.Wavenumber);
                    integral += amperes * (rule.Weights[node] * half);
                    squares += Phasors.Square(amperes) * rule.Weights[node] * half;
                }
            }

            watts += ((loads[segment].Lumped.Real * Phasors.Square(integral / whole)) + (loads[segment].Distributed.Real * squares)) / 2;
        }

        return watts;
    }
}
