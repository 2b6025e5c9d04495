using System.Text;
using System.Text.RegularExpressions;
using FastMom.Cli;
using FastMom.Tests.Formats;

namespace FastMom.Tests.FrontEnds;

public partial class ResidentTests
{
    private const string Sound = "CM FF 2|CE|" + Decks.Pair + "EK|MP 16 32|FR 0 1 0 0 290 0|";
    private const string TwoPorts = "EX 0 1 3 0 1|EX 0 2 3 0 1e-10|XQ|EX 0 1 3 0 1e-10|EX 0 2 3 0 1|XQ|";
    private const string End = "|NX||";

    [Fact]
    public void TheProbeGetsNec2AndNoDigit() => Assert.Matches(@"\ANEC2 FastMom \d[^\n]*\n\z", Cli.RunAs("nec2c", "", ["-version"]).Output);

    [Fact]
    public void EachGroupOfSourcesGetsASquareTableOfReciprocalCurrents()
    {
        string[] answer = Assert.Single(Answers(Sound + TwoPorts + "RP 0 3 2 1001 0 0 45 90 1000|XQ" + End));
        string[][][] tables = Tables(answer, "--------- ANTENNA INPUT PARAMETERS", 11);
        Assert.Equal([2, 2], tables.Select(table => table.Length));
        Assert.Equal(0, (Current(tables[0][1]) / Current(tables[1][0]) - 1).Magnitude, 5e-3);
        Assert.Equal([10, 10], Tables(answer, "CURRENTS AND LOCATION", 10).Select(table => table.Length));
        Assert.Single(answer, line => line.Contains(" MP  16    32", StringComparison.Ordinal));

        static Complex Current(string[] row) => new(Listings.Value(row[4]), Listings.Value(row[5]));
    }

    [Theory]
    [InlineData("GW 1 5 0 0 0 0 0 0 .001|GE|EX 0 1 1 0 1")]
    [InlineData(Decks.Pair + "EX 0 7 3 0 1|XQ")]
    [InlineData(Decks.Pair + "SP 0 0 1 1 1 0 0 1")]
    [InlineData("CM FASTMOM threads=none|CE|" + Decks.Fed)]
    [InlineData("CM only a comment")]
    public void ARefusedDeckIsAnsweredAndSoIsTheNext(string refused)
    {
        string[][] answers = Answers(Sound + TwoPorts + End + refused + End + Sound + TwoPorts + End);
        Assert.Equal([false, true, false], answers.Select(answer => answer.Any(IsError)));
        Assert.Equal(Tables(answers[0], "INPUT PARAMETERS", 11), Tables(answers[2], "INPUT PARAMETERS", 11));
    }

    [Theory]
    [InlineData("CM RUN TIME = 3|CM TOTAL RUN TIME: 3|CM input line 3 is an nx|CM DATA CARD No: 1 NX|CM ERROR: none|CE|" + Decks.Fed)]
    [InlineData("CM --------- ANTENNA INPUT PARAMETERS|CM No: No:|CE|" + Decks.Fed)]
    [InlineData(Decks.Fed + "XQ|EN")]
    public void NothingInADeckEndsItsAnswerEarly(string cards)
    {
        string[] answer = Assert.Single(Answers(cards + End));
        Assert.Single(Tables(answer, "--------- ANTENNA INPUT PARAMETERS", 11));
        Assert.DoesNotContain(answer, IsError);
    }

    [Fact]
    public void TheEchoKeepsItsBlankPastAThousandCards() =>
        Assert.Contains("No: 1002 NX", Assert.Single(Answers(Decks.Fed + string.Concat(Enumerable.Repeat("LD 4 2 1 1 .01|", 1000)) + End))[^1]);

    [Fact]
    public void AMissedToleranceRaisesTheDialog()
    {
        string[] answer = Assert.Single(Answers("CM FASTMOM tolerance=1e-7|CE|" + SettingsTests.Stepped + End));
        Assert.Contains("was not met", Assert.Single(answer, IsError), StringComparison.Ordinal);
        Assert.Single(Tables(answer, "INPUT PARAMETERS", 11));
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    public void AnAnswerIsWholeBeforeAnyMoreIsRead(string ending)
    {
        using var output = new MemoryStream();
        using var input = new Turns(Encoding.ASCII.GetBytes((Sound + TwoPorts + "|NX|").Replace("|", ending)), 3, output);
        Assert.Equal(0, App.Run([], new(() => input, output, Stream.Null) { CalledAs = "nec2c" }));
        Assert.Equal([0, 1, 2, 3], input.AnswersAtEachRead);
    }

    private static bool IsError(string line) => line.Split(' ', StringSplitOptions.RemoveEmptyEntries) is ["ERROR:", ..];

    /// <summary>The lines at which SimNEC stops reading.</summary>
    [GeneratedRegex(@"DATA CARD No: +\d+ NX|RUN TIME =|TOTAL RUN TIME:|(?i:INPUT.*LINE.*NX)")]
    private static partial Regex Stop();

    private static string[][] Answers(string cards)
    {
        Cli run = Cli.RunAs("/engines/nec2c-fastmom", Decks.Text(cards));
        Assert.Equal((0, ""), (run.Status, run.Error));
        string[] lines = run.Output.Split('\n');
        int[] ends = [0, .. Enumerable.Range(1, lines.Length).Where(end => Stop().IsMatch(lines[end - 1]))];
        Assert.Equal([""], lines[ends[^1]..]);
        return [.. ends.Zip(ends.Skip(1), (start, end) => lines[start..end])];
    }

    /// <summary>As SimNEC finds them: the rows follow "No: No:", and one of another length ends them.</summary>
    private static string[][][] Tables(string[] answer, string title, int words) =>
    [
        .. Enumerable.Range(0, answer.Length).Where(at => answer[at].Contains(title, StringComparison.Ordinal)).Select(at => answer.Skip(at)
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .SkipWhile(row => row is not ["No:", "No:", ..]).Skip(1).TakeWhile(row => row.Length == words).ToArray()),
    ];

    /// <summary>Gives one deck at each read, and notes how many answers had been sent by then.</summary>
    private sealed class Turns(byte[] deck, int count, MemoryStream output) : MemoryStream
    {
        public List<int> AnswersAtEachRead { get; } = [];

        public override int Read(Span<byte> buffer)
        {
            string sent = Encoding.UTF8.GetString(output.ToArray());
            AnswersAtEachRead.Add(Stop().Count(sent[..(sent.LastIndexOf('\n') + 1)]));
            deck.CopyTo(buffer);
            return AnswersAtEachRead.Count <= count ? deck.Length : 0;
        }
    }
}
