using System.Text;
using FastMom.Formats;
using FastMom.Formats.Listing;
using FastMom.Formats.Reading;

namespace FastMom.Tests.Formats;

public class DeckSpellingTests
{
    private const string Wire = "GW 1 11 0 -0.25 0 0 0.25 0 0.001";
    private const string Clean = $"CM für 290 MHz\nCE\n{Wire}\nGE 0\nLD 0 1 6 6 2 1E-08 0\nEX 0 1 6 0 1 0\nFR 0 1 0 0 290.5 0\nXQ\nEN\n";

    private static readonly Antenna Expected = new()
    {
        Wires = [new(new(0, -0.25, 0), new(0, 0.25, 0), 0.001, 11) { Tag = 1 }],
        Loads = [new SeriesLoad(6, 6, 2, 1e-8)],
        Sources = [new VoltageSource(6, 1)],
    };

    [Theory]
    [InlineData("\n", "\r\n")]
    [InlineData("\n", "\r")]
    [InlineData("\n", "\r\r\n")]
    [InlineData("\n", ",,,\n\n  ")]
    [InlineData(" ", "\t\t")]
    [InlineData(" ", ",")]
    [InlineData(" ", " , ")]
    [InlineData(" ", ";")]
    [InlineData(" ", "\",\"")]
    [InlineData(" ", "\u00a0")]
    [InlineData("-0", "\u22120")]
    [InlineData("GW ", "gw")]
    [InlineData("CE\n", "")]
    [InlineData("CE\n", "Gain is about 2 dBi, and this line was wrapped\nCE\n")]
    [InlineData("XQ\nEN\n", "")]
    [InlineData("EN\n", "\x1a\0\0")]
    [InlineData("EN\n", "END\nQQ notes\n")]
    [InlineData("GE 0\n", "")]
    [InlineData("GE 0", "# one\n' two\n! three\nCM four\nGE free space")]
    [InlineData("0.001", "0.001 the driver ' 1,5 mm")]
    [InlineData("0.001", "1 mm ; thin")]
    [InlineData("0.001", "0.001 - driven element")]
    [InlineData("1E-08", "1d-8")]
    [InlineData("1E-08", "0.01 µH")]
    [InlineData("FR 0 1 0 0 290.5 0", "FR,0,0,,,290.5")]
    [InlineData("290.5 0", "290.5 MHz")]
    [InlineData("FR 0 1 0 0 290.5 0", "FR  0    1               290.5")]
    [InlineData("EX 0 1 6", "EX 0 1 50%")]
    [InlineData("EX 0 1 6 0 1 0", "EX 0 0 6")]
    [InlineData(Wire, "GW  1   110.00000000-0.25000000.000000000.000000000.250000000.000000000.00100000")]
    [InlineData(Wire, "GW  1   11               -0.25                          0.25               0.001")]
    [InlineData(Wire, "GW 1 11 0.0E+00-2.5E-01 0 0 0.25 0 0.001")]
    [InlineData(Wire, "SY Half = 1/4, n=max(3, 11)\nGW 1 N 0 -half 0 0 half / 2 + 0.125 0 1mm")]
    public void ADeckAsPeopleTypeItGivesTheCleanModel(string clean, string typed)
    {
        Deck deck = Deck.Parse(Clean.Replace(clean, typed, StringComparison.Ordinal));
        DeckRun run = Assert.Single(deck.Runs);
        Assert.Equal(Expected, run.Antenna);
        Assert.Equal(290.5, run.Frequency.Megahertz);
        Assert.Empty(deck.Warnings);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-8", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("utf-32BE", true)]
    [InlineData("latin1", false)]
    public void EveryCommonEncodingIsRead(string name, bool marked)
    {
        Encoding encoding = Encoding.GetEncoding(name);
        Deck deck = Deck.Load(new MemoryStream([.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)]));
        Assert.Equal(Expected, deck.Runs[0].Antenna);
        Assert.Equal("für 290 MHz", Assert.Single(deck.Comments));
    }

    [Fact]
    public void TheWindowsCodePageAgreesWithTheRuntimeForEveryByteThatItDefines()
    {
        IEnumerable<int> codes = Enumerable.Range(0x80, 0x80).Except([0x81, 0x8D, 0x8F, 0x90, 0x9D]);
        byte[] bytes = [.. codes.SelectMany(code => new[] { (byte)'a', (byte)code })];
        Assert.Equal(CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes), DeckText.Decode(bytes));
    }

    [Fact]
    public void OneStrayByteLeavesTheRestOfAUtf8DeckAlone()
    {
        byte[] cards = Encoding.UTF8.GetBytes(Clean.Replace("-0", "\u22120", StringComparison.Ordinal));
        Deck deck = Deck.Load(new MemoryStream([.. "CM 45"u8, 0xB0, .. "\n"u8, .. cards]));
        Assert.Equal(Expected, deck.Runs[0].Antenna);
        Assert.Equal<string>(["45°", "für 290 MHz"], deck.Comments);
    }

    [Theory]
    [InlineData("-2^2", -4)]
    [InlineData("2^-1", 0.5)]
    [InlineData("2^3^2", 64)]
    [InlineData("1-2-3", -4)]
    [InlineData("8/2/2*-3", -6)]
    [InlineData("sin(30)+cos(60)+tan(45)", 2)]
    [InlineData("atn(1)+asin(1)+acos(0.5)", 195)]
    [InlineData("sqr(16)+abs(-1)+int(2.6)+fix(2.6)+sgn(-7)", 9)]
    [InlineData("log(exp(2))+log10(1000)+mod(7,4)+min(1,2)", 9)]
    [InlineData("2*PI", 2 * Math.PI)]
    [InlineData("1ft/in", 12)]
    [InlineData("(1+2) cm", 0.03)]
    [InlineData("47pF*1e12", 47)]
    [InlineData("1+2>2", -1)]
    [InlineData("(2<2)+2*(2<=2)+4*(2>2)+8*(2>=2)", -10)]
    [InlineData("(1=1)+2*(1==2)+4*(1<>2)+8*(1<>1)", -5)]
    [InlineData("5-3*(1ft>30cm)", 8)]
    [InlineData("1>0 OR 1>0 and 0>1", -1)]
    [InlineData("1>0 xor 1>0 or 0>1", 0)]
    [InlineData("not 1>2 and not not 3", -1)]
    [InlineData("not(2)", 0)]
    [InlineData("((1>0)&(0>1))+2*((1>0)|(0>1))+4*(1&&2)+8*(0||0)", -6)]
    [InlineData("max(1<2,1>2)", 0)]

    // ASTM B258 gives diameters of 0.0808 in and 0.46 in.
    [InlineData("int(2e4*#12/in)", 808)]
    [InlineData("2*#0000/in", 0.46)]
    public void ExpressionsFollow4nec2(string text, double value) => Assert.Equal(value, Expression.Evaluate(text, [], 1), 1e-12);

    [Theory]
    [InlineData("-0.25 0 0 0.25 0 0.001", "-0,25 0 0 0,25 0 0,001", 3, "decimal comma")]
    [InlineData(Wire, "GW,1,11,0,-0,25,0,0,0,25,0,0,001", 3, "decimal comma")]
    [InlineData(Wire, "GW;1;11;0;-0,25;0;0;0,25;0;0,001", 3, "decimal comma")]
    [InlineData("290.5", "290,5", 7, "decimal comma")]
    [InlineData("GE 0", "SY a=1,5", 4, "decimal comma")]
    [InlineData("CM für 290 MHz\nCE", "My dipole", 1, "'My' is not")]
    [InlineData(" 0.001", "", 3, "no radius")]
    [InlineData("GW 1 11", "GW 1 1.5", 3, "whole number")]
    [InlineData("GW 1 11", "GW 1 0", 3, "0 segments")]
    [InlineData("GW 1 11", "GW 1 1000001", 3, "limit")]
    [InlineData("GW 1 11", "GW 1 1e30", 3, "too large")]
    [InlineData("0 0.25", "0 -0.25", 3, "zero length")]
    [InlineData("0 0.25", "0 1e999", 3, "finite")]
    [InlineData("0 0.25", "0 sqr(-1)", 3, "finite")]
    [InlineData("0 0.25", "0 len", 3, "'len'")]
    [InlineData("0 0.25", "0 50%", 3, "percentage")]
    [InlineData("GE 0", "SY x=1/0", 4, "divides by zero")]
    [InlineData("GE 0", "SP 0 0 1 1 1", 4, "SP")]
    [InlineData("GE 0", "GF 0", 4, "GF")]
    [InlineData("GE 0", "CW 1 2", 4, "field 10")]
    [InlineData("GE 0", "GM 1 2000000000 0 0 0 1", 4, "limit")]
    [InlineData("GE 0", "GR 1 2000000000", 4, "limit")]
    [InlineData("GE 0", "GM 0 0 0 0 0 1 0 0 7", 4, "tags that exist: 1")]
    [InlineData("GE 0", "GH 2 30 .05 0 .1 .1 .3 .3 .001", 4, "segments in a turn")]
    [InlineData("GE 0", "GH 2 30 0 1 .1 .1 .3 .3 .001", 4, "spacing of 0")]
    [InlineData("GE 0", "GM 0 0 0 0 0 1 0 0 1 1 7 1", 4, "tags that exist: 1")]
    [InlineData("GE 0", "GM 0 0 0 0 0 1 0 0 1 1 1 12", 4, "1 to 11")]
    [InlineData("GE 0", "GM 0 0 0 0 0 1 0 0 1 5 1 2", 4, "back to 2")]
    [InlineData("GE 0", "GW 2 0 -1 1 0 1 1 .001", 4, "no field is missing")]
    [InlineData("GE 0", "GX 1 100", 4, "onto itself")]
    [InlineData("GE 0", "GC 0 0 1 1 1", 4, "radius already")]
    [InlineData("GE 0", "GE 0\nGS 0 0 2", 5, "after the end")]
    [InlineData("EX 0 1 6", "EX 0 9 6", 6, "tags that exist: 1")]
    [InlineData("EX 0 1 6", "EX 0 9 50%", 6, "tags that exist: 1")]
    [InlineData("EX 0 1 6", "EX 0 1 120%", 6, "0% to 100%")]
    [InlineData("EX 0 1 6", "EX 0 1 12", 6, "1 to 11")]
    [InlineData("EX 0 1 6 0 1 0\n", "", 7, "EX card")]
    [InlineData("EX 0 1 6", "EX 1 2000000000 2000000000", 6, "limit")]
    [InlineData("LD 0 1 6 6", "LD 0 1 6 2", 5, "lower number first")]
    [InlineData("FR 0 1 0 0 290.5 0", "FR 0 3 0 0 1 -1", 7, "frequency of 0")]
    [InlineData("XQ", "LD 6 1 2 2 50 1uH 9pF -7", 8, "field 8")]
    [InlineData("FR 0 1", "FR 0 100001", 7, "limit")]
    [InlineData("XQ", "NE 0 2000000000 2000000000 2000000000", 8, "limit")]
    [InlineData("XQ", "FR 0 1000 0 0 1 1\nRP 0 1000 1000", 9, "over all runs")]
    public void ARefusalNamesTheLineAndTheCause(string clean, string wrong, int line, string cause)
    {
        InputException refusal = Assert.Throws<InputException>(() => Deck.Parse(Clean.Replace(clean, wrong, StringComparison.Ordinal)));
        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
        Assert.Equal(line, refusal.Line);
    }

    [Fact]
    public void NestingIsLimitedAndLongFlatExpressionsAreNot()
    {
        static double Nested(int depth) => Expression.Evaluate(new string('(', depth) + "1" + new string(')', depth), [], 1);
        Assert.Equal(1, Nested(DeckLimits.Nesting));
        Assert.Contains("nest", Assert.Throws<InputException>(() => Nested(DeckLimits.Nesting + 1)).Message, StringComparison.Ordinal);
        Assert.Equal(1, Expression.Evaluate(new string('-', 90_000) + "1", [], 1));
    }

    [Fact]
    public void ADamagedDeckEndsInAResultOrARefusalWithALine()
    {
        string[] seeds =
        [
            .. Decks.Examples().Order(StringComparer.Ordinal).Select(File.ReadAllText),
            Decks.Text(Decks.Fed
                + "TL 1 1 2 1 50|NT 1 2 2 2 .01|LD 6 2 3 3 0 1uH 1pF|CP 1 1 2 1|PT 0 1 1 2|PQ|"
                + "EK|KH 0 0 0 0 2|NE 0 2 1 1 1 1 1 1|NH 1 1 1 1 2"),
            Decks.Text("GW 1 3 1 1 1 1 1 1.3 0|GC 0 0 1.1 .001 .002|GX 1 110|GS 0 0 2|GE|"
                + "GN 0 4 0 0 13 .005 2 .001|GD 0 0 0 0 5 .001 9 1|EX 2 2 1|PT 2 1 2|RP 6 2 2 1501"),
            Decks.Text("SY a=(2>1 and not 0)|GH 1 8 8 0 .1 .1 .2 .2 .001|GW 2 0 0 0 0 1 1 1 .001|GW 3 4 1 1 1 1 1 1.3 0|"
                + "GC 0 0 1.1 .001 .002|GM 1 0 0 0 0 0 0 1 1 3 3 50%|GP|GE|GN 0 0 0 0 13 -9|MP 2 8|KH 0|LD 6 3 50% 0 9 1uH 1pF 7|"
                + "TL 1 1 3 50% 50|EX 1 3 1 10 30 0 0 45|PT 8 3 50%|FR 0 2 0 0 30 5"),
        ];
        string[] scraps =
        [
            "0", "-1", "1", "2", "3", "6", "-0", "1e300", "1e-300", "2147483647", "-2147483648", "0.5", "50%", "#", "(", ")", ",", ";",
            "'", "\n", "",
            "x", "^", "=", "\0", "\nXQ\n", "\nNX\n", "\nGE 1\n", "\nGN 1\n", "GW", "GC", "GA", "GH", "GM", "GR", "GX", "EX", "LD", "TL",
            "RP", "FR", "SY",
        ];
        var random = new Random(1);
        (int read, int solved) = (0, 0);
        for (int trial = 0; trial < 4000; trial++)
        {
            string[] words = seeds[random.Next(seeds.Length)].Replace("\n", " \n ", StringComparison.Ordinal)
                .Split(' ', StringSplitOptions.RemoveEmptyEntries);
            for (int damage = random.Next(1, 4); damage > 0; damage--)
            {
                int at = random.Next(words.Length);
                words[at] = (random.Next(4) == 0 ? words[at] : "") + scraps[random.Next(scraps.Length)];
            }

            string text = string.Join(' ', words);
            Exception failure = Record.Exception(() =>
            {
                Deck deck = Deck.Parse(text);
                read++;
                if (trial % 4 == 0
                    && deck.Runs.All(run => run.Antenna.SegmentCount <= 40 && run.Antenna.Ground.Kind != GroundKind.Sommerfeld))
                {
                    IRunWriter[] writers =
                    [
                        new NecListing(Stream.Null, deck, Nec2cLayout.Forms), new NecListing(Stream.Null, deck, FortranLayout.Forms),
                        new RunJson(Stream.Null, deck, 50, RunDetails.All),
                    ];
                    deck.SolveEach(result => Array.ForEach(writers, writer => writer.Add(result)), new() { Threads = 1 });
                    Array.ForEach(writers, writer => writer.End());
                    solved++;
                }
            });
            Assert.True(failure is null or SolverException or InputException { Line: > 0 }, $"{failure}\n{text}");
        }

        Assert.InRange(read, 500, 3500);
        Assert.InRange(solved, 50, read);
    }
}
