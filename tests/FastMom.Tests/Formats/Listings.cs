using System.Globalization;
using System.Text.RegularExpressions;

namespace FastMom.Tests.Formats;

/// <summary>Reads the numbers of a listing, also where they touch.</summary>
internal static partial class Listings
{
    [GeneratedRegex(@"-?\d+(\.\d+(E[-+]\d\d)?)?")]
    public static partial Regex Number();

    public static double Value(string number) => double.Parse(number, CultureInfo.InvariantCulture);

    /// <summary>What one in the last place is worth, or 0 for a whole number.</summary>
    public static double LastDigit(string number) => number.Split('.', 'E') switch
    {
        [_, string decimals] => Math.Pow(10, -decimals.Length),
        [_, string decimals, string exponent] => Math.Pow(10, Value(exponent) - decimals.Length),
        _ => 0,
    };

    /// <summary>The same columns, and numbers within the 0.2 % that the engine promises or one in the last printed digit.</summary>
    public static void AssertRow(string expected, string[] lines, string title, int below)
    {
        string actual = lines[Array.FindIndex(lines, line => line.Contains(title, StringComparison.Ordinal)) + below];
        Assert.Equal(Shape(expected), Shape(actual));
        foreach ((Match theirs, Match ours) in Number().Matches(expected).Zip(Number().Matches(actual)))
        {
            double value = Value(theirs.Value), digit = theirs.Value.Contains('E') ? 0 : 1.1 * LastDigit(theirs.Value);
            Assert.Equal(value, Value(ours.Value), Math.Max(2e-3 * Math.Abs(value), digit));
        }

        static string Shape(string row) => string.Concat(row.Select(letter => char.IsAsciiDigit(letter) ? '9' : letter));
    }
}
