using System.Globalization;
using System.Text;
using FastMom.Formats;

namespace FastMom.Tests.Formats;

/// <summary>The runtime's formatter, which rounds exactly, is the reference.</summary>
public class NumberTextTests
{
    private const int Widest = 20;

    private delegate int Writer(double value, int decimals, Span<byte> destination, int width, int margin);

    [Fact]
    public void FixedNumbersOfEveryLengthAreTheRuntimes()
    {
        var random = new Random(4);
        for (int decimals = 0; decimals <= 7; decimals++)
        {
            // Beyond twelve digits, the rounding of the scaled value would too often decide the last.
            for (int digits = -1; digits <= 12; digits++)
            {
                double unit = Math.Pow(10, -decimals), limit = Math.Pow(10, digits) * unit;
                IEnumerable<double> drawn = Enumerable.Range(0, 40).Select(_ => random.NextDouble() * limit);
                foreach (double size in drawn.Concat([limit, Math.Abs(limit - (0.3 * unit)), Math.Abs(limit - (0.7 * unit))]))
                {
                    AssertEveryColumn(NumberText.Fixed, size, decimals, size.ToString($"F{decimals}", CultureInfo.InvariantCulture));
                }
            }
        }
    }

    [Fact]
    public void ScientificNumbersOfEveryExponentAreTheRuntimes()
    {
        var random = new Random(5);
        for (int decimals = 1; decimals <= 7; decimals++)
        {
            double unit = Math.Pow(10, -decimals);
            for (int exponent = -310; exponent <= 306; exponent++)
            {
                foreach (double mantissa in new[] { 1, 1 + (9 * random.NextDouble()), 10 - (0.3 * unit), 10 - (0.7 * unit) })
                {
                    double size = mantissa * Math.Pow(10, exponent);
                    string exact = size.ToString($"E{decimals}", CultureInfo.InvariantCulture);
                    AssertEveryColumn(NumberText.Scientific, size, decimals, exact[^3] == '0' ? exact.Remove(exact.Length - 3, 1) : exact);
                }
            }
        }
    }

    [Theory]
    [InlineData(0, "0.00", "0.0000E+00")]
    [InlineData(double.Epsilon, "0.00", "4.9407E-324")]
    [InlineData(1e15, "1000000000000000.00", "1.0000E+15")]
    [InlineData(1e16, "1.000000E+16", "1.0000E+16")]
    [InlineData(double.MaxValue, "1.797693E+308", "1.7977E+308")]
    [InlineData(double.PositiveInfinity, "INF", "INF")]
    [InlineData(double.NaN, "NAN", "NAN")]
    public void TheEndsOfTheRangeAreWritten(double size, string withPoint, string withExponent)
    {
        AssertEveryColumn(NumberText.Fixed, size, 2, withPoint);
        AssertEveryColumn(NumberText.Scientific, size, 4, withExponent);
    }

    /// <summary>Both signs, in columns that are too narrow, exact and too wide, in no more room than is promised.</summary>
    private static void AssertEveryColumn(Writer write, double size, int decimals, string digits)
    {
        foreach ((double value, string text) in new[] { (size, digits), (-size, size > 0 ? "-" + digits : digits) })
        {
            for (int width = 0; width <= Widest; width++)
            {
                for (int margin = 0; margin <= 1; margin++)
                {
                    byte[] room = new byte[Math.Max(width, margin) + NumberText.MaxLength];
                    Array.Fill(room, (byte)' ');
                    int end = write(value, decimals, room, width, margin);
                    Assert.Equal(text.PadLeft(Math.Max(width, margin + text.Length)), Encoding.ASCII.GetString(room, 0, end));
                }
            }
        }
    }
}
