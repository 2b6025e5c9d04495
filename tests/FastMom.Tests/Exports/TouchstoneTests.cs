using System.Text;
using System.Text.Json;
using FastMom.Formats;

namespace FastMom.Tests.Exports;

public sealed class TouchstoneTests : IDisposable
{
    private readonly Scratch files = new();

    public void Dispose() => files.Dispose();

    /// <summary>With every source acting, the waves that the run's own voltages and currents make must satisfy b = S·a.</summary>
    [Theory]
    [InlineData(1, "a.s1p")]
    [InlineData(2, "a.S2P")]
    [InlineData(3, "a.s3p")]
    [InlineData(9, "a.s9p")]
    [InlineData(2, "a.ts")]
    [InlineData(5, "a.ts")]
    public void TheFileScattersTheWavesOfTheRun(int ports, string name)
    {
        JsonElement runs = Scratch.Solve(Scratch.Dipoles(ports), "--touchstone", files[name], "--z0", "75").Json.GetProperty("runs");
        string[] lines = File.ReadAllLines(files[name]);
        Assert.Single(lines, "# MHz S RI R 75");
        Assert.Equal(name == "a.ts", lines.Contains(FormattableString.Invariant($"[Number of Ports] {ports}")) && lines[^1] == "[End]");
        double[][] data = Data(lines);
        Assert.Equal(3 * (ports <= 2 ? 1 : ports * ((ports + 3) / 4)), data.Length);
        Assert.All(data, line => Assert.InRange(line.Length, 2, 9));
        foreach ((double[] block, JsonElement run) in data.SelectMany(line => line).Chunk(1 + (2 * ports * ports))
            .Zip(runs.EnumerateArray()))
        {
            Assert.Equal(run.GetProperty("frequencyMHz").GetDouble(), block[0]);
            Complex[] volts = [.. Enumerable.Range(1, ports).Select(i => new Complex(i, 1 - i))];
            Complex[] drops = [.. run.GetProperty("sources").EnumerateArray()
                .Select((source, i) => 75 * volts[i] / Cli.ComplexOf(source.GetProperty("impedance")))];
            for (int row = 0; row < ports; row++)
            {
                Complex reflected = 0;
                for (int column = 0; column < ports; column++)
                {
                    int entry = ports == 2 ? (2 * column) + row : (ports * row) + column;
                    reflected += new Complex(block[1 + (2 * entry)], block[2 + (2 * entry)]) * (volts[column] + drops[column]);
                }

                Assert.InRange((reflected - (volts[row] - drops[row])).Magnitude, 0, 1e-10);
            }
        }
    }

    [Fact]
    public void TwoPortsListS21BeforeS12()
    {
        // One-way: port 1 is matched and drives a current into port 2, which is matched too. So S21 = 1 and the rest are 0.
        var amplifier = new PortMatrices(Frequency.FromMegahertz(7), [1, 2], new Complex[,] { { 1 / 64.0, 0 }, { -2 / 64.0, 1 / 64.0 } });
        using var stream = new MemoryStream();
        var file = new Touchstone(stream, 64, asVersion2: false, []);
        file.Add(amplifier);
        file.End();
        Assert.Equal(
            [7, 0, 0, 1, 0, 0, 0, 0, 0], Data(Encoding.ASCII.GetString(stream.ToArray()).Split('\n'))[0].Select(value => value + 0.0));
    }

    [Fact]
    public void FrequenciesRiseAndComeOnce()
    {
        Scratch.Solve(Scratch.Dipoles(1, "FR 0 3 0 0 320 -20\nXQ\nFR 0 2 0 0 290 10\nXQ"), "--touchstone", files["a.s1p"]);
        Assert.Equal([280, 290, 300, 320], Data(File.ReadAllLines(files["a.s1p"])).Select(line => line[0]));
    }

    [Fact]
    public void CommentsAndNamesStayAsciiComments()
    {
        string deck = files["x\n# GHz Z MA R 1\n1 2 3.nec"];
        File.WriteAllText(deck, Scratch.Dipoles(1, comment: "Port Impedance 5 Ω \u2028 9 9 9 \u0085# Hz"));
        Assert.Equal(0, Cli.Run("run", deck, "--touchstone", files["a.s1p"]).Status);
        Assert.All(File.ReadAllBytes(files["a.s1p"]), code => Assert.True(code is 10 or (>= 32 and < 127)));
        string[] lines = File.ReadAllLines(files["a.s1p"]);
        Assert.Equal((1, 3), (lines.Count(line => line[0] == '#'), Data(lines).Length));
        Assert.Contains(lines, line => line.StartsWith("! | Port Impedance 5 ?", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("XQ\nLD 4 1 1 1 10 0\nXQ", "a.s1p",
        ":8: a Touchstone file holds one sweep of one model, and run 2 differs from run 1 in its loads")]
    [InlineData("XQ\nEX 0 1 2 0 1 0\nXQ", "a.s1p", "in its sources")]
    [InlineData("XQ\nTL 1 1 1 5 50 0.3\nXQ", "a.s1p", "in its networks")]
    [InlineData("XQ\nEK\nXQ", "a.s1p", "in its kernel")]
    [InlineData("XQ", "a.s2p", "name it *.s1p")]
    public void WhatIsNotOneSweepIsRefusedBeforeSolving(string cards, string name, string reason)
    {
        // A solve would end as cancelled.
        Cli run = Cli.RunWith(
            Scratch.Dipoles(1, "FR 0 1 0 0 300\n" + cards), new CancellationToken(true), "run", "-", "--touchstone", files[name]);
        Assert.Equal(2, run.Status);
        Assert.Contains(reason, run.Error, StringComparison.Ordinal);
        Assert.Empty(files.Names);
    }

    private static double[][] Data(string[] lines) =>
    [
        .. lines.Where(line => line is [not ('!' or '#' or '['), ..])
            .Select(line => Array.ConvertAll(line.Split(' ', StringSplitOptions.RemoveEmptyEntries), Scratch.Number)),
    ];
}
