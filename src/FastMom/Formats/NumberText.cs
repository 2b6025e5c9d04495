using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace FastMom.Formats;

/// <summary>
/// C's %f and %E by integer arithmetic, for tables of millions of numbers. Scaling rounds once or twice, so the last digit can
/// differ from the exactly rounded one only for a value within 10⁻¹⁵ of a tie.
/// </summary>
/// <remarks>
/// Each method starts the number as far into its destination as brings its end to the width, and at least a margin. The bytes before
/// it must be blanks. It returns where the number ends. Digits are stored eight at a time, so bytes after that are overwritten too.
/// </remarks>
internal static class NumberText
{
    /// <summary>Enough for any number that is written here and what is overwritten after it, beside the blanks.</summary>
    public const int MaxLength = 32;

    private const int WordDigits = sizeof(ulong);
    private const ulong Zeros = 0x3030_3030_3030_3030;
    private const ulong Blanks = 0x2020_2020_2020_2020;

    private static ReadOnlySpan<double> Powers =>
    [
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
        1e23, 1e24, 1e25, 1e26, 1e27, 1e28, 1e29, 1e30, 1e31, 1e32, 1e33, 1e34, 1e35, 1e36, 1e37, 1e38, 1e39, 1e40, 1e41, 1e42, 1e43, 1e44, 1e45,
    ];

    /// <summary>With at most seven decimals. A value of more than 18 digits gets an exponent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Fixed(double value, int decimals, Span<byte> destination, int width = 0, int margin = 0)
    {
        double scaled = Math.Round(Math.Abs(value) * Powers[decimals]);
        if (!(scaled < 1e7) || decimals >= WordDigits - 1)
        {
            return LongFixed(value, decimals, destination, width, margin);
        }

        // The first of the eight digits is 0, so the whole part can move up by one place to let the point in.
        ulong digits = Digits(scaled);
        ulong wholePart = ulong.MaxValue >> (8 * decimals);
        int pointPlace = WordDigits - 1 - decimals;
        ulong point = (ulong)('.' ^ '0') << (8 * pointPlace);
        ulong word = decimals == 0 ? digits : ((digits & wholePart) >> 8) | point | (digits & ~wholePart);

        // The last digit of the whole part is written even where it is 0. The zeros before it become blanks, and then the sign.
        ulong units = 1UL << (8 * (decimals == 0 ? pointPlace : pointPlace - 1));
        int blankBits = BitOperations.TrailingZeroCount(word | units) & ~7;
        ulong sign = value < 0 ? 1UL : 0;
        int length = WordDigits - (blankBits >> 3) + (int)sign;
        if (length > WordDigits)
        {
            return LongFixed(value, decimals, destination, width, margin);
        }

        word ^= Zeros ^ ((Zeros ^ Blanks) & ((1UL << blankBits) - 1)) ^ ((sign * ('-' ^ ' ')) << (blankBits - 8));

        // Where the number fits, its place does not depend on its digits, so the processor can start on the next one.
        return length + margin <= width ? WriteBefore(word, destination, width) : WriteBefore(word, destination, margin + length);
    }

    /// <summary>With one to seven decimals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Scientific(double value, int decimals, Span<byte> destination, int width = 0, int margin = 0)
    {
        double size = Math.Abs(value);
        if (size is not (0 or (> 1e-99 and < 1e99)))
        {
            return Extreme(value, decimals, destination, width, margin);
        }

        // The binary exponent times log₁₀ 2, which is 78913/2¹⁸, gives the decimal one, or one less.
        int binaryExponent = (int)(BitConverter.DoubleToInt64Bits(size) >> 52) - 1023;
        int exponent = size == 0 ? 0 : (binaryExponent * 78913) >> 18;
        double scaled = Math.Round(Shifted(size, decimals - exponent));
        while (scaled >= Powers[decimals + 1])
        {
            exponent++;
            scaled = Math.Round(Shifted(size, decimals - exponent));
        }

        ulong digits = Digits(scaled);
        int length = decimals + "0.E+00".Length;
        int start = WriteSign(value, length, destination, width, margin);
        WriteLast(digits, decimals + 1, destination, start);
        destination[start + 1] = (byte)'.';
        WriteLast(digits, decimals, destination, start + 2);

        (uint tens, uint units) = Math.DivRem((uint)Math.Abs(exponent), 10);
        uint suffix = 'E' | ((uint)(exponent < 0 ? '-' : '+') << 8) | (('0' + tens) << 16) | (('0' + units) << 24);
        BinaryPrimitives.WriteUInt32LittleEndian(destination.Slice(start + 2 + decimals, sizeof(uint)), suffix);
        return start + length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Shifted(double value, int places) =>
        Math.Abs(places) >= Powers.Length ? value * Math.Pow(10, places) : places >= 0 ? value * Powers[places] : value / Powers[-places];

    /// <summary>The eight digits of a whole number below 10⁸, one to a byte, with the first in the lowest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Digits(double whole)
    {
        // Each step splits all groups at once. x·10486 >> 20 is x/100 below 10⁴, and x·103 >> 10 is x/10 below 100.
        (uint upper, uint lower) = Math.DivRem((uint)double.ConvertToIntegerNative<int>(whole), 10_000);
        ulong fours = upper | ((ulong)lower << 32);
        ulong hundreds = ((fours * 10486) >> 20) & 0x0000_007F_0000_007F;
        ulong twos = hundreds | ((fours - (100 * hundreds)) << 16);
        ulong tens = ((twos * 103) >> 10) & 0x000F_000F_000F_000F;
        return tens | ((twos - (10 * tens)) << 8);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteLast(ulong digits, int count, Span<byte> destination, int at) =>
        BinaryPrimitives.WriteUInt64LittleEndian(destination.Slice(at, WordDigits), (digits | Zeros) >> (8 * (WordDigits - count)));

    /// <summary>Writes a word so that it ends at a place, without the bytes that there is no room for, and returns that place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int WriteBefore(ulong word, Span<byte> destination, int end)
    {
        int count = Math.Min(end, WordDigits);
        BinaryPrimitives.WriteUInt64LittleEndian(destination.Slice(end - count, WordDigits), word >> (8 * (WordDigits - count)));
        return end;
    }

    /// <summary>Returns where the digits start, which take <paramref name="length"/> bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int WriteSign(double value, int length, Span<byte> destination, int width, int margin)
    {
        // Signs come at random, so nothing branches on them.
        int sign = value < 0 ? 1 : 0;
        if (length + margin < width)
        {
            destination[width - length - 1] = (byte)(' ' + (sign * ('-' - ' ')));
            return width - length;
        }

        // Without a sign, the first digit overwrites this one.
        destination[margin] = (byte)'-';
        return margin + sign;
    }

    private static int LongFixed(double value, int decimals, Span<byte> destination, int width, int margin)
    {
        double scaled = Math.Round(Math.Abs(value) * Powers[decimals]);
        if (!(scaled < 1e18))
        {
            return Scientific(value, 6, destination, width, margin);
        }

        Span<byte> digits = stackalloc byte[MaxLength];
        ((ulong)scaled).TryFormat(digits, out int count, ['D', (char)('1' + decimals)], CultureInfo.InvariantCulture);
        int length = decimals > 0 ? count + 1 : count;
        int start = WriteSign(value, length, destination, width, margin);
        digits[..(count - decimals)].CopyTo(destination[start..]);
        destination[start + count - decimals] = (byte)'.';
        digits[(count - decimals)..count].CopyTo(destination[(start + length - decimals)..]);
        return start + length;
    }

    /// <summary>A value that is not finite, or whose exponent may have three digits.</summary>
    private static int Extreme(double value, int decimals, Span<byte> destination, int width, int margin)
    {
        string text = double.IsNaN(value) ? "NAN"
            : double.IsInfinity(value) ? "INF"
            : Math.Abs(value).ToString("E" + decimals.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        text = text[^3] == '0' ? text.Remove(text.Length - 3, 1) : text;
        int start = WriteSign(value, text.Length, destination, width, margin);
        return start + Encoding.ASCII.GetBytes(text, destination[start..]);
    }
}
