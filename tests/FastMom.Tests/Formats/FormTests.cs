using System.Text;
using CsCheck;
using FastMom.Formats.Listing;

namespace FastMom.Tests.Formats;

public class FormTests
{
    [Theory]
    [InlineData("{5}{8.2f}{12.4e}", new[] { 12, -3.456, 0.00123 }, "   12   -3.46  1.2300E-03", null)]
    [InlineData("{2*6.2f}", new[] { 100, -10.0 }, " 100.00 -10.00", "100.00-10.00")]
    [InlineData("A {3}B", new[] { 9901.0 }, "A  9901B", "A ***B")]
    [InlineData("{12.4e}", new[] { 2e-120 }, " 2.0000E-120", "  0.0000E+00")]
    [InlineData("{3?}{3?}|", new[] { 0, 4.0 }, "     4|", null)]
    [InlineData("{>2}{ONE|TWO}{2:3}{1:3}", new[] { 1, 7, 8.0 }, "  TWO  8  7", null)]
    [InlineData("{4*3}", new[] { 1, 2.0 }, "  1  2", null)]
    public void APicturePlacesItsValues(string picture, double[] values, string spaced, string rigid)
    {
        Assert.Equal(spaced + "\n", Print(new(picture, FormStyle.Spaced), "", values));
        Assert.Equal((rigid ?? spaced) + "\r\n", Print(new(picture, FormStyle.Rigid), "", values));
    }

    [Fact]
    public void TextIsCutOrFilledAndIsNoPicture()
    {
        var form = new Form("[{6text}]", FormStyle.Rigid);
        Assert.Equal("[{5} é ]\r\n", Print(form, "{5} é"));
        Assert.Equal("[longer]\r\n", Print(form, "longer than that"));
    }

    [Fact]
    public void NoValueMovesARigidColumnOrTouchesASpacedOne()
    {
        const string Picture = "{5}{9.3f}{12.5e}";
        Form rigid = new(Picture, FormStyle.Rigid), spaced = new(Picture, FormStyle.Spaced);
        Gen.Select(Gen.Double[-10, 10], Gen.Int[-150, 150], (digits, exponent) => digits * Math.Pow(10, exponent)).Array[3].Sample(
            values => Print(rigid, "", values).Length == 5 + 9 + 12 + 2
                && Print(spaced, "", values).Split(' ', StringSplitOptions.RemoveEmptyEntries).Length == 3,
            seed: "0000000000aa",
            threads: 1);
    }

    private static string Print(Form form, string text, params double[] values)
    {
        byte[] room = new byte[form.MostBytes + (3 * text.Length)];
        return Encoding.Latin1.GetString(room, 0, form.Write(room, text, values));
    }
}
