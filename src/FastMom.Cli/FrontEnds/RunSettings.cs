using System.Globalization;
using FastMom.Formats;
using FastMom.Formats.Reading;

namespace FastMom.Cli.FrontEnds;

/// <summary>
/// What stands in for flags, of which a front-end passes none: the card "CM FASTMOM tolerance=0.01 threads=2", or else variables
/// such as FASTMOM_TOLERANCE.
/// </summary>
internal sealed class RunSettings
{
    public const string Example = "CM FASTMOM tolerance=0.01";

    private const string Keyword = "FASTMOM";

    private static readonly Setting[] Known =
    [
        new("tolerance", "FASTMOM_TOLERANCE", "a share of |Z| from 1e-7 to below 1, with a point for decimals, or off"),
        new("solver", "FASTMOM_SOLVER", "auto, dense or compressed"),
        new("threads", "FASTMOM_THREADS", "a whole number from 1 to 4096"),
        new("sweep", "FASTMOM_SWEEP", "auto or direct"),
        new("dialect", "FASTMOM_DIALECT", "auto, nec2 or nec4"),
    ];

    /// <summary>The values that cards have given so far, by name.</summary>
    private readonly Dictionary<string, string> cards = [];

    /// <summary>The settings whose unsound values are refused.</summary>
    private readonly Setting[] heeded;

    private RunSettings(Setting[] heeded) => this.heeded = heeded;

    public double? Tolerance { get; private set; }

    public MatrixSolver? Solver { get; private set; }

    public int? Threads { get; private set; }

    public SweepMode? Sweep { get; private set; }

    public DeckDialect Dialect { get; private set; }

    public List<Warning> Warnings { get; } = [];

    /// <exception cref="InputException">A setting has a value that it cannot have.</exception>
    public static RunSettings Read(string deck, Func<string, string?> variables) => Read(deck, variables, Known);

    /// <summary>The one setting that changes the model itself, and so holds for every command. A fault in another is not refused.</summary>
    public static DeckDialect DialectOf(string deck, Func<string, string?> variables) =>
        Read(deck, variables, Array.FindAll(Known, setting => setting.Name == "dialect")).Dialect;

    private static RunSettings Read(string deck, Func<string, string?> variables, Setting[] heeded)
    {
        var settings = new RunSettings(heeded);
        foreach ((string name, string variable, string values) in heeded)
        {
            if (variables(variable)?.Trim() is { Length: > 0 } value && !settings.TrySet(name, value))
            {
                throw new InputException($"{variable} cannot be '{DeckText.Printable(value, 40)}'; give {values}");
            }
        }

        if (deck.Contains(Keyword, StringComparison.OrdinalIgnoreCase))
        {
            foreach ((int index, string line) in DeckText.Lines(deck).Index())
            {
                settings.ReadLine(DeckText.Plain(line).AsSpan().TrimStart(), index + 1);
            }
        }

        return settings;
    }

    private static string[] WordsOf(ReadOnlySpan<char> text) =>
        Array.ConvertAll(text.ToString().Replace("=", " = ").Split([' ', '\t', ':', ';'], StringSplitOptions.RemoveEmptyEntries), word => word.TrimEnd(','));

    /// <summary>Tells a slip such as "tol 0.01" or "solver compresed" from a title such as "FastMom solver test".</summary>
    private static bool MentionsSetting(string[] words)
    {
        string[] plain = Array.FindAll(words, word => word != "=");
        return Enumerable.Range(1, Math.Max(plain.Length - 1, 0)).Any(at => ResemblesName(plain[at - 1]) && ResemblesValue(plain[at]));

        // A wire's "dia" or "diameter" is no slip for the dialect.
        static bool ResemblesName(string text) => text.ToUpperInvariant() is not ("DIA" or ['D', 'I', 'A', not 'L', ..])
            && Array.Exists(Known, setting => StartAlike(text.TrimStart('-', '_'), setting.Name));

        static bool ResemblesValue(string text) =>
            text is [>= '0' and <= '9' or '.', ..] or ['N' or 'n', .., '2' or '4']
            || Array.Exists(["auto", "dense", "compressed", "direct"], word => StartAlike(text, word));

        static bool StartAlike(string text, string word) => text.AsSpan().StartsWith(word.AsSpan(0, 3), StringComparison.OrdinalIgnoreCase);
    }

    private void ReadLine(ReadOnlySpan<char> line, int number)
    {
        int keyword = line.IndexOf(Keyword, StringComparison.OrdinalIgnoreCase);
        if (line is not ['C' or 'c', 'M' or 'm' or 'E' or 'e', ..] || keyword < 2)
        {
            return;
        }

        // 4nec2 puts its own CM before a line of the comment, also where the user has typed one.
        string[] words = WordsOf(line[(keyword + Keyword.Length)..]);
        if (line[2..keyword].Trim(" \t,") is [] or "CM" or "cm")
        {
            ReadWords(words, number);
        }
        else if (MentionsSetting(words))
        {
            Ignore($"this comment sets nothing, since {Keyword} is not its first word", number);
        }
    }

    private void ReadWords(string[] words, int line)
    {
        for (int at = 0; at < words.Length;)
        {
            bool hasSign = words.ElementAtOrDefault(at + 1) == "=";
            bool isPlainlyMeant = hasSign || words[at] is ['-', '-', not '-', ..];
            int place = at + (hasSign ? 2 : 1);
            string name = words[at].TrimStart('-', '_').ToLowerInvariant(), value = words.ElementAtOrDefault(place) ?? "";
            if (!TrySet(name, value))
            {
                if (isPlainlyMeant && Array.Find(heeded, setting => setting.Name == name)?.Values is string values)
                {
                    throw new InputException($"{name} cannot be '{DeckText.Printable(value, 40)}'; give {values}", line);
                }

                if (isPlainlyMeant || at > 0 || MentionsSetting(words))
                {
                    string word = DeckText.Printable(words[at], 40);
                    Ignore($"this comment sets nothing from '{word}' on; set tolerance, solver, threads, sweep or dialect as in {Example}", line);
                }

                return;
            }

            if (cards.TryGetValue(name, out string? earlier) && !earlier.Equals(value, StringComparison.OrdinalIgnoreCase))
            {
                Ignore($"{name}={value} holds for the whole file, in place of {name}={earlier} above", line);
            }

            cards[name] = value;
            at = place + 1;
        }
    }

    private void Ignore(string message, int line) => Warnings.Add(new("setting-ignored", message, line));

    private bool TrySet(string name, string value)
    {
        switch (name, value.ToLowerInvariant())
        {
            case ("tolerance", "off"):
                Tolerance = null;
                return true;
            case ("tolerance", _) when double.TryParse(value.TrimEnd('%'), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                && (value.EndsWith('%') ? number / 100 : number) is >= Method.FinestTolerance and < 1 and double share:
                Tolerance = share;
                return true;
            case ("threads", _) when int.TryParse(value, NumberStyles.None, CultureInfo.InvariantCulture, out int count)
                && count is >= 1 and <= SolverOptions.MaxThreads:
                Threads = count;
                return true;
            case ("solver", ("auto" or "dense" or "compressed") and string solver):
                Solver = solver switch { "dense" => MatrixSolver.Dense, "compressed" => MatrixSolver.Compressed, _ => MatrixSolver.Auto };
                return true;
            case ("sweep", ("auto" or "direct") and string sweep):
                Sweep = sweep == "direct" ? SweepMode.Direct : SweepMode.Auto;
                return true;
            case ("dialect", ("auto" or "nec2" or "nec4") and string dialect):
                Dialect = dialect switch { "nec2" => DeckDialect.Nec2, "nec4" => DeckDialect.Nec4, _ => DeckDialect.Auto };
                return true;
            default:
                return false;
        }
    }

    private sealed record Setting(string Name, string Variable, string Values);
}
