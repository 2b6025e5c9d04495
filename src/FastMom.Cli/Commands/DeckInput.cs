using System.CommandLine;
using System.Globalization;
using System.Text;
using FastMom.Cli.FrontEnds;
using FastMom.Formats;
using FastMom.Formats.Reading;
using FastMom.Formats.Stored;

namespace FastMom.Cli.Commands;

/// <summary>The flags that change a deck as it is read, and the reading itself, for every command that takes a deck.</summary>
internal sealed class DeckInput
{
    private const string FrequencyForms = "give megahertz as 14.2, as a list 7.1,14.2 or as a sweep FIRST:LAST:STEP";

    private readonly Option<string[]> symbols = new("--set")
    {
        Description = "Replace the value of an SY symbol. It may be repeated.",
        HelpName = "NAME=VALUE",
    };

    private readonly Option<string> frequencies = new("--frequency")
    {
        Description = "Replace the deck's frequencies: one, a list with commas, or FIRST:LAST:STEP.",
        HelpName = "MHZ",
    };

    private readonly Option<bool> tagRanges =
        new("--tag-ranges") { Description = "Confine GS and GM to the ranges of tags that they name, unlike NEC-2." };
    private readonly Option<DeckDialect?> dialect = CommonOptions.Choice<DeckDialect>(
        "--dialect", "How to read a card that NEC-2 and NEC-4 read differently. [default: auto]");
    private readonly Session session;

    public DeckInput(Command command, Session session)
    {
        this.session = session;
        command.Add(symbols);
        command.Add(frequencies);
        command.Add(tagRanges);
        command.Add(dialect);
    }

    /// <summary>The parser takes a flag that it does not know for a deck's path.</summary>
    public static void RefuseUnknownFlags(ParseResult parsed, params string[] paths)
    {
        if (Array.Find(paths, path => path.StartsWith("--", StringComparison.Ordinal) && !File.Exists(path)) is string flag)
        {
            throw new InputException($"there is no flag {flag}. See 'fastmom {parsed.CommandResult.Command.Name} --help'.");
        }
    }

    /// <summary>Reads the deck, or standard input for "-", names it in the session's messages, and prints its warnings.</summary>
    public Deck Load(ParseResult parsed, string path, DeckOptions? options = null)
    {
        options = Options(parsed, options);
        string text = Read(path);
        return Parse(text, ForDeck(parsed, path, text, options, mayWrite: true));
    }

    /// <summary>The second half of <see cref="Load"/>.</summary>
    public Deck Parse(string text, DeckOptions options)
    {
        Deck deck = Deck.Parse(text, options);
        session.Warn(deck.Warnings);
        if (options.TrueCurves && !deck.Structures.Any(structure => structure.Geometry.Wires.Any(wire => wire.IsChord)))
        {
            session.Warn([new("flag-unused", "--true-curves has no effect, since the deck has no GA, GH or CW card")]);
        }

        return deck;
    }

    /// <summary>Some options with these flags added.</summary>
    public DeckOptions Options(ParseResult parsed, DeckOptions? options = null) => (options ?? new()) with
    {
        Symbols = CommonOptions.Values(parsed, symbols) is { Length: > 0 } settings ? Symbols(settings) : null,
        Frequencies = parsed.GetValue(frequencies) is string list ? Frequencies(list) : [],
        TagRanges = parsed.GetValue(tagRanges),
    };

    /// <summary>Adds what depends on the deck that has been read: its dialect and its folder. Unless it may write, WG is only checked.</summary>
    public DeckOptions ForDeck(ParseResult parsed, string path, string text, DeckOptions options, bool mayWrite) => options with
    {
        Dialect = parsed.GetValue(dialect) ?? RunSettings.DialectOf(text, session.Variables),
        Folder = FolderOf(path, mayWrite),
    };

    /// <summary>The text of a deck, which the session's messages name from then on. Every rank of an MPI job gets the first one's.</summary>
    public string Read(string path)
    {
        session.DeckName = path == "-" ? "<stdin>" : path;
        string text = !session.IsLeader ? "" : path == "-" ? DeckText.Read(session.OpenInput()) : ReadFile(path);
        return session.Cluster is { } job ? Encoding.UTF8.GetString(job.Broadcast(Encoding.UTF8.GetBytes(text))) : text;
    }

    /// <summary>The deck and these flags as they would be typed again, for a command that a message suggests.</summary>
    public string Words(ParseResult parsed, string path) => string.Join(' ', (IEnumerable<string>)
    [
        Quoted(path is ['-', _, ..] ? "./" + path : path),
        .. CommonOptions.Values(parsed, symbols).Select(setting => $"{symbols.Name} {Quoted(setting)}"),
        .. parsed.GetValue(frequencies) is string list ? [$"{frequencies.Name} {Quoted(list)}"] : Array.Empty<string>(),
        .. parsed.GetValue(tagRanges) ? [tagRanges.Name] : Array.Empty<string>(),
        .. parsed.GetValue(dialect) is DeckDialect chosen ? [$"{dialect.Name} {chosen.Word()}"] : Array.Empty<string>(),
    ]);

    private static string Quoted(string word) => word.All(letter => char.IsLetterOrDigit(letter) || "-_./:=,+".Contains(letter, StringComparison.Ordinal))
        ? word
        : OperatingSystem.IsWindows() ? $"\"{word}\"" : $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";

    private static string ReadFile(string path)
    {
        try
        {
            using var file = new FileStream(
                path.Length > 0 ? path : throw new FileNotFoundException(), FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0);
            return DeckText.Read(file);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            string reason = failure is FileNotFoundException or DirectoryNotFoundException ? "there is no such file"
                : Directory.Exists(path) ? "it is a folder"
                : failure is UnauthorizedAccessException ? "permission is denied"
                : failure.Message;
            throw new InputException($"cannot read the deck: {reason}; check the path");
        }
    }

    private static Dictionary<string, string> Symbols(string[] settings)
    {
        var values = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (string setting in settings)
        {
            if (setting.Split('=', StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, { Length: > 0 } value])
            {
                throw new InputException($"--set cannot be '{setting}'; give one NAME=VALUE, and repeat --set for more");
            }

            if (!values.TryAdd(name, value))
            {
                throw new InputException($"--set gives '{name}' twice; keep one value");
            }
        }

        return values;
    }

    private static ImmutableArray<Frequency> Frequencies(string list)
    {
        var all = new List<Frequency>();
        foreach (string item in list.Split(','))
        {
            (double first, double last, double step) = Array.ConvertAll(item.Split(':'), Megahertz) switch
            {
                [double only] => (only, only, 1),
                [double from, double to, double by] when to >= from => (from, to, by),
                _ => throw new InputException($"--frequency cannot be '{list}'; {FrequencyForms}"),
            };
            double count = Math.Floor(((last - first) / step) + 1e-9) + 1;
            if (all.Count + count > DeckLimits.Frequencies)
            {
                throw InputException.Of(
                    $"--frequency asks for more than the limit of {DeckLimits.Frequencies} frequencies; use a larger step");
            }

            for (int i = 0; i < count; i++)
            {
                all.Add(Frequency.FromMegahertz(RunPlanner.WithoutRoundingNoise(first + (i * step))));
            }
        }

        return [.. all];

        double Megahertz(string text) =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value is > 0 and < 1e30
            ? value
            : throw new InputException($"--frequency cannot be '{list}'; {FrequencyForms}, all above 0");
    }

    /// <summary>Where a deck that has been read keeps structures, or null for standard input.</summary>
    private IStructureFolder? FolderOf(string path, bool mayWrite)
    {
        DiskFolder? folder = path == "-" ? null : DiskFolder.Beside(path, mayWrite ? Replace : (_, _) => { });
        return folder is not null && session.Cluster is { } job ? new LeadersFolder(folder, job) : folder;

        static void Replace(string target, byte[] content)
        {
            using var file = new TemporaryFile(Path.GetDirectoryName(target)!);
            file.Stream.Write(content);
            file.Replace(target);
        }
    }
}
