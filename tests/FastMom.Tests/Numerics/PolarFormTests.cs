using FastMom.Numerics;

namespace FastMom.Tests.Numerics;

[Trait("Kernel", "true")]
public class PolarFormTests
{
    [Fact]
    public void LengthsAndAnglesAreTheRuntimesAtAnyScale()
    {
        var random = new Random(6);
        for (int trial = 0; trial < 20_000; trial++)
        {
            double scale = Math.Pow(10, random.Next(-280, 280));
            double x = (random.NextDouble() - 0.5) * scale;
            double y = (random.NextDouble() - 0.5) * scale * (trial % 2 == 0 ? 1 : Math.Pow(10, random.Next(-12, 12)));
            Assert.Equal(1, PolarForm.Length(x, y) / double.Hypot(x, y), 1e-15);
            Assert.Equal(1, PolarForm.Angle(y, x) / Math.Atan2(y, x), 2e-15);
        }
    }

    [Fact]
    public void TheAxesAndDiagonalsKeepTheSignOfZero()
    {
        foreach (double x in new[] { -1.0, 0, 1 })
        {
            foreach (double y in new[] { -1, double.NegativeZero, 0, 1 })
            {
                Assert.Equal(Math.Atan2(y, x), PolarForm.Angle(y, x), 1e-15);
                Assert.Equal(double.Hypot(x, y), PolarForm.Length(x, y), 1e-15);
            }
        }
    }
}
