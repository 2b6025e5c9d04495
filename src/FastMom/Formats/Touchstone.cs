using System.Globalization;
using System.Text;

namespace FastMom.Formats;

/// <summary>
/// The scattering matrices of a sweep as a Touchstone file, of version 2.0, or of version 1, which leaves the number of ports
/// to the file's name.
/// </summary>
internal sealed class Touchstone(Stream stream, double referenceImpedance, bool asVersion2, IEnumerable<string> comments) : IRunWriter
{
    /// <summary>Version 1 allows no more on a line.</summary>
    private const int PairsPerLine = 4;

    private readonly List<PortMatrices> sweep = [];

    /// <summary>The ports of runs that differ in nothing but frequency and drive: the segments of their sources.</summary>
    /// <exception cref="InputException">The runs do not describe one multiport.</exception>
    public static int[] RequireOneSweep(IReadOnlyList<DeckRun> runs)
    {
        (Antenna first, int[] ports) = (runs[0].Antenna, PortsOf(runs[0]));
        if (ports.Length == 0 || ports.Distinct().Count() < ports.Length)
        {
            string found = ports.Length == 0 ? "none" : "two on one segment";
            throw new InputException(
                $"a Touchstone file has a port for each voltage or current source, and run 1 has {found}; give one EX card for each port",
                first.Sources.LastOrDefault()?.Origin.Line ?? 0);
        }

        foreach ((int index, DeckRun run) in runs.Index())
        {
            Antenna other = run.Antenna;
            (string? part, Origin? origin) =
                !other.HasSameMesh(first) ? ("wires", other.Wires[0].Origin)
                : !other.Loads.SequenceEqual(first.Loads) ? ("loads", other.Loads.Except(first.Loads).FirstOrDefault()?.Origin)
                : !other.HasSameMatrix(first) ? ("ground", other.Ground.Origin)
                : !other.Networks.SequenceEqual(first.Networks)
                    ? ("networks", other.Networks.Except(first.Networks).FirstOrDefault()?.Origin)
                : !PortsOf(run).SequenceEqual(ports) ? ("sources", other.Sources.FirstOrDefault()?.Origin)
                : run.Method != runs[0].Method ? ("kernel (EK or KH)", null)
                : default((string?, Origin?));
            if (part is not null)
            {
                const string Mend = "split the deck, and keep the EX cards of all ports together";
                throw InputException.Of(
                    $"a Touchstone file holds one sweep of one model, and run {index + 1} differs from run 1 in its {part}; {Mend}",
                    origin?.Line ?? 0);
            }
        }

        return ports;
    }

    /// <summary>The number of ports that a name such as "a.s2p" promises, or null for any other name.</summary>
    public static int? PortsByName(string path) =>
        Path.GetExtension(path) is ['.', 's' or 'S', .. string digits, 'p' or 'P']
        && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int count) ? count : null;

    public void Add(RunResult result) => Add(result.Ports!);

    public void Add(PortMatrices ports) => sweep.Add(ports);

    /// <summary>Writes each frequency once, in rising order.</summary>
    public void End()
    {
        PortMatrices[] rising = [.. sweep.DistinctBy(ports => ports.Frequency).OrderBy(ports => ports.Frequency.Megahertz)];
        int count = rising[0].Segments.Length;
        using var writer = new StreamWriter(stream, Encoding.ASCII, 1 << 16, leaveOpen: true) { NewLine = "\n" };
        writer.WriteLine("! Scattering parameters computed by FastMom");
        foreach (string comment in comments)
        {
            // The format allows printable ASCII only. Some readers obey comments that start with certain words, hence the bar.
            writer.WriteLine("! | " + string.Concat(comment.Select(letter => letter is >= ' ' and <= '~' ? letter : '?')));
        }

        foreach ((int index, int segment) in rising[0].Segments.Index())
        {
            Line($"! Segment {segment} is port {index + 1}");
        }

        writer.Write(asVersion2 ? "[Version] 2.0\n" : "");
        Line($"# MHz S RI R {referenceImpedance:R}");
        if (asVersion2)
        {
            Line($"[Number of Ports] {count}");
            writer.Write(count == 2 ? "[Two-Port Data Order] 21_12\n" : "");
            Line($"[Number of Frequencies] {rising.Length}\n[Network Data]");
        }

        foreach (PortMatrices ports in rising)
        {
            Complex[,] s = ports.Scattering(referenceImpedance);
            writer.Write(ports.Frequency.Megahertz.ToString("R", CultureInfo.InvariantCulture));
            for (int entry = 0; entry < count * count; entry++)
            {
                // Two ports go on one line, column by column. More go row by row, and each row starts a line.
                (int row, int column) = Math.DivRem(entry, count);
                Complex value = count == 2 ? s[column, row] : s[row, column];
                writer.Write(count > 2 && entry > 0 && column % PairsPerLine == 0 ? "\n " : "");
                writer.Write(FormattableString.Invariant($" {value.Real:R} {value.Imaginary:R}"));
            }

            writer.WriteLine();
        }

        writer.Write(asVersion2 ? "[End]\n" : "");

        void Line(FormattableString text) => writer.WriteLine(FormattableString.Invariant(text));
    }

    private static int[] PortsOf(DeckRun run) => [.. run.Antenna.Sources.OfType<PortSource>().Select(source => source.Segment)];
}
