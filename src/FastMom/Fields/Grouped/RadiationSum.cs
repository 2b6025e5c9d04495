using System.Runtime.CompilerServices;
using FastMom.Formulations;
using FastMom.Numerics;

namespace FastMom.Fields;

/// <summary>A radiation vector, as the sum of some tables and of the radiators that are in none.</summary>
internal sealed class RadiationSum(RadiationTable[] tables, Radiator[] loose)
{
    /// <summary>Values of θ in one task: a multiple of every lane width.</summary>
    private const int ThetasPerTask = Lanes.Padding;

    /// <summary>Radiators that are summed between two looks at the cancellation token.</summary>
    private const int RadiatorsAtOnce = 4096;

    private readonly RadiationTable[] tables = tables;
    private readonly Radiator[] loose = loose;

    public double Work(GridSize grid) => tables.Sum(table => table.Work(grid)) + (grid.Padded * loose.Length);

    /// <param name="bearings">The directions.</param>
    /// <param name="execution">The means.</param>
    /// <param name="origin">The point that phases refer to, in radians.</param>
    public FieldVector[] Toward(Bearings bearings, Execution execution, Point3 origin = default)
    {
        var vectors = new FieldVector[bearings.Count];
        execution.For(
            (bearings.Thetas.Length + ThetasPerTask - 1) / ThetasPerTask,
            task => execution.Lanes.Run(new Band(this, bearings, origin, vectors, task * ThetasPerTask, execution.Cancellation)));
        return vectors;
    }

    /// <summary>Some values of θ with all their φ. Lanes run over θ, so that one ring of a table serves a whole turn.</summary>
    private readonly struct Band(RadiationSum sum, Bearings bearings, Point3 origin, FieldVector[] vectors, int first, CancellationToken cancellation)
        : ILaneWork
    {
        public void Run<T>()
            where T : unmanaged, ILane<T>
        {
            var turn = new Directions<T>[bearings.IsGrid ? bearings.Phis.Length : 1];
            var totals = new WideField<T>[turn.Length];
            var weights = new T[sum.tables.Select(table => table.Weights).DefaultIfEmpty().Max()];
            var ring = new WideField<T>[weights.Length];
            int thetas = bearings.Thetas.Length;
            for (int theta = first; theta < Math.Min(first + ThetasPerTask, thetas); theta += T.Count)
            {
                (T sinTheta, T cosTheta) = Load<T>(bearings.Thetas, theta);
                for (int phi = 0; phi < turn.Length; phi++)
                {
                    (T sinPhi, T cosPhi) = bearings.IsGrid ? (bearings.Phis[phi].Sin, bearings.Phis[phi].Cos) : Load<T>(bearings.Phis, theta);
                    turn[phi] = new(sinTheta, cosTheta, sinPhi, cosPhi);
                }

                Sum<T>(turn, weights, ring, totals);
                for (int phi = 0; phi < turn.Length; phi++)
                {
                    WideField<T> shifted = default;
                    shifted.Add(totals[phi], ComplexLane<T>.Delay(turn[phi].Unit.Dot(origin)));
                    shifted.AddTo(vectors.AsSpan((phi * thetas) + theta, thetas - theta));
                }
            }
        }

        private static (T Sin, T Cos) Load<T>((double Sin, double Cos)[] angles, int first)
            where T : unmanaged, ILane<T>
        {
            Span<double> sin = stackalloc double[T.Count], cos = stackalloc double[T.Count];
            for (int lane = 0; lane < T.Count; lane++)
            {
                (sin[lane], cos[lane]) = angles[Math.Min(first + lane, angles.Length - 1)];
            }

            return (Lanes.Load<T>(sin, 0), Lanes.Load<T>(cos, 0));
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Sum<T>(Directions<T>[] turn, Span<T> weights, Span<WideField<T>> ring, Span<WideField<T>> totals)
            where T : unmanaged, ILane<T>
        {
            totals.Clear();
            foreach (RadiationTable table in sum.tables)
            {
                cancellation.ThrowIfCancellationRequested();
                table.FillRing(turn[0].SinTheta, turn[0].CosTheta, weights, ring);
                for (int phi = 0; phi < turn.Length; phi++)
                {
                    table.Add(turn[phi], weights, ring[..table.Phis], ref totals[phi]);
                }
            }

            for (int at = 0; at < sum.loose.Length; at += RadiatorsAtOnce)
            {
                cancellation.ThrowIfCancellationRequested();
                ReadOnlySpan<Radiator> some = sum.loose.AsSpan(at, Math.Min(RadiatorsAtOnce, sum.loose.Length - at));
                for (int phi = 0; phi < turn.Length; phi++)
                {
                    totals[phi].AddScaled(Radiators.Sum(some, turn[phi].Unit), 1.0);
                }
            }
        }
    }
}
