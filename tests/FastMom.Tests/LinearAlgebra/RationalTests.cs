using FastMom.LinearAlgebra;

namespace FastMom.Tests.LinearAlgebra;

public class RationalTests
{
    /// <summary>A sum of d simple poles and a constant has the type (d, d), which d + 1 supports determine.</summary>
    [Fact]
    public void ACurveWithFewPolesIsFoundExactlyWithItsNarrowPeaks()
    {
        var random = new Random(15);
        for (int trial = 0; trial < 40; trial++)
        {
            Complex[] poles =
                [.. Enumerable.Range(0, random.Next(1, 7)).Select(_ => new Complex(random.NextDouble(), 0.1 * Math.Pow(1e-3, random.NextDouble())))];
            Complex[][] residues = [.. poles.Select(_ => Draw(random, 12))];
            Complex[] constant = Draw(random, 12);
            Complex[] At(double t) =>
                [.. constant.Select((value, entry) => poles.Index().Aggregate(value, (sum, pole) => sum + (residues[pole.Index][entry] / (t - pole.Item))))];

            double[] points = [.. Enumerable.Range(0, poles.Length + 3).Select(at => at / (poles.Length + 2.0))];
            var curve = new Barycentric(points, [.. points.Select(At)], sample => sample == 1 || sample == points.Length - 2);
            var shares = new Complex[points.Length];
            foreach (double t in poles.Select(pole => pole.Real).Append(random.NextDouble()))
            {
                curve.SharesAt(t, shares);
                Complex[] guess = new Complex[12], truth = At(t);
                foreach ((int sample, double point) in points.Index())
                {
                    Phasors.AddScaled(guess, shares[sample], At(point));
                }

                Assert.InRange(Phasors.Distance(guess, truth) / Phasors.Norm(truth), 0, 1e-6);
            }
        }
    }

    [Fact]
    public void SamplesThatNeverChangeGiveSharesThatSumToOne()
    {
        var curve = new Barycentric([1, 2, 3, 4, 5], [.. Enumerable.Repeat<Complex[]>([new(2, 1)], 5)], sample => sample == 1);
        var shares = new Complex[5];
        curve.SharesAt(2.6, shares);
        Assert.InRange((shares.Aggregate(Complex.Add) - 1).Magnitude, 0, 1e-14);
    }

    [Theory]
    [InlineData(20)]
    [InlineData(3)]
    public void CoordinatesKeepEveryInnerProductEvenOfDependentVectors(int length)
    {
        var random = new Random(length);
        Complex[][] vectors = [.. Enumerable.Range(0, 8).Select(_ => Draw(random, length))];
        var basis = new Subspace();
        Complex[][] coordinates = [.. vectors.Select(vector => basis.Add([.. vector]))];
        for (int later = 0; later < vectors.Length; later++)
        {
            for (int earlier = 0; earlier <= later; earlier++)
            {
                Complex plain = vectors[earlier].Zip(vectors[later], (a, b) => Complex.Conjugate(a) * b).Aggregate(Complex.Add);
                Assert.InRange((Phasors.Dot(coordinates[earlier], coordinates[later]) - plain).Magnitude, 0, 1e-13);
            }
        }
    }

    private static Complex[] Draw(Random random, int length) =>
        [.. Enumerable.Range(0, length).Select(_ => new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5))];
}
