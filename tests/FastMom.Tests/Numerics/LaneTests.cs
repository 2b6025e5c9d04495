using FastMom.Numerics;

namespace FastMom.Tests.Numerics;

[Trait("Kernel", "true")]
public class LaneTests
{
    [Fact]
    public void EveryLaneTypeAndTailMatchesTheRuntimeFunctions()
    {
        Check<ScalarLane>();
        Check<VectorLane>();
        Check<Vector512Lane>();
        Check<CountingLane>();
    }

    [Fact]
    public void TheCounterFollowsItsRule()
    {
        OperationCounts counts = CountingLane.Measure(() =>
        {
            CountingLane x = 2.0;
            _ = ComplexLane<CountingLane>.Delay(-x) * new ComplexLane<CountingLane>(CountingLane.ReciprocalSqrt(x), CountingLane.Log(x));
        });
        Assert.Equal(new OperationCounts(Additions: 2, Multiplications: 4, Divisions: 1, Roots: 1, Sines: 2, Logarithms: 1), counts);
    }

    [Fact]
    public void GaussLegendreIsExactUpToTwiceItsOrder()
    {
        for (int order = 1; order <= GaussLegendre.MaxOrder; order++)
        {
            GaussLegendre rule = GaussLegendre.Of(order);
            int power = (2 * order) - 2;
            double integral = Enumerable.Range(0, order).Sum(i => rule.Weights[i] * Math.Pow(rule.Nodes[i], power));
            Assert.Equal(2.0 / (power + 1), integral, 1e-14);
        }
    }

    private static void Check<T>()
        where T : unmanaged, ILane<T>
    {
        var random = new Random(1);
        for (int length = 1; length <= 40; length++)
        {
            double[] x = [.. Enumerable.Range(0, length).Select(_ => Math.Pow(10, (random.NextDouble() * 12) - 6))];
            Compare(x, v => T.SinCos(v).Sin, Math.Sin, absolute: 5e-16);
            Compare(x, v => T.SinCos(-v).Cos, Math.Cos, absolute: 5e-16);
            Compare(x, T.ReciprocalSqrt, v => 1 / Math.Sqrt(v));
            Compare(x, T.Log, Math.Log);
            Compare(x, v => T.Exp(-T.Min(v, 50.0)), v => Math.Exp(-Math.Min(v, 50)));
            Compare([.. x.Select(v => Math.Pow(v, 50))], T.Log, Math.Log);
            Compare([.. x.Select(v => 1 + ((v - 1) * 1e-9))], T.Log, Math.Log);
            Compare([.. x.Select(v => 50 * Math.Log(v))], T.Exp, Math.Exp);
            Compare(x, v => T.Exp(-750.0 - v), _ => 0);
            Compare(x, v => T.SelectLess(v, 1.0, T.Sqrt(v), T.Abs(-v)), v => v < 1 ? Math.Sqrt(v) : v);
        }

        static void Compare(double[] x, Func<T, T> lanes, Func<double, double> scalar, double absolute = 0)
        {
            double[] y = new double[x.Length + 1];
            for (int i = 0; i < x.Length; i += T.Count)
            {
                Lanes.Store(lanes(Lanes.Load<T>(x, i)), y.AsSpan(0, x.Length), i);
            }

            Assert.All(x, (v, i) => Assert.Equal(scalar(v), y[i], absolute + (5e-16 * Math.Abs(scalar(v)))));
            Assert.Equal(0, y[^1]);
        }
    }
}
