using System.Globalization;
using FastMom.Formats.Reading;

namespace FastMom.Cli.FrontEnds;

/// <summary>
/// What stands in for flags, of which a front-end passes none: the card "CM FASTMOM tolerance=0.01 threads=2", or else variables
/// such as FASTMOM_TOLERANCE.
/// </summary>
internal sealed class RunSettings
{
    private const string Keyword = "FASTMOM";
    private const string Example = "CM FASTMOM tolerance=0.01";

    private static readonly (string Name, string Variable, string Values)[] Known =
    [
        ("tolerance", "FASTMOM_TOLERANCE", "a share of |Z| from 1e-7 to below 1, with a point for decimals, or off"),
        ("solver", "FASTMOM_SOLVER", "auto, dense or compressed"),
        ("threads", "FASTMOM_THREADS", "a whole number from 1 to 4096"),
        ("sweep", "FASTMOM_SWEEP", "auto or direct"),
    ];

    public double? Tolerance { get; private set; }

    public MatrixSolver? Solver { get; private set; }

    public int? Threads { get; private set; }

    public SweepMode? Sweep { get; private set; }

    public List<Warning> Warnings { get; } = [];

    /// <exception cref="InputException">A setting has a value that it cannot have.</exception>
    public static RunSettings Read(string deck, Func<string, string?> variables)
    {
        var settings = new RunSettings();
        foreach ((string name, string variable, string values) in Known)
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

    /// <summary>For a reader who cannot give the flags and commands that some warnings suggest.</summary>
    public static IEnumerable<string> HintFor(IEnumerable<Warning> warnings) =>
        warnings.Any(warning => Array.Exists(["--tolerance", "fastmom converge"], words => warning.Message.Contains(words, StringComparison.Ordinal)))
            ? [$"NOTE: for converged results here, add the card {Example}"]
            : [];

    private void ReadLine(ReadOnlySpan<char> line, int number)
    {
        if (line is not ['C' or 'c', 'M' or 'm' or 'E' or 'e', .. var comment] || !comment.TrimStart(" \t,").StartsWith(Keyword, StringComparison.OrdinalIgnoreCase))
        {
            return;
        }

        // A title such as "FastMom solver test" sets nothing. It has no equals sign, and is not a setting with a sound value.
        string text = comment.TrimStart(" \t,")[Keyword.Length..].ToString();
        string[] words = Array.ConvertAll(text.Split([' ', '\t', '=', ':', ';'], StringSplitOptions.RemoveEmptyEntries), word => word.TrimEnd(','));
        bool isPlainlyMeant = text.Contains('=') || text.Contains("--", StringComparison.Ordinal);
        for (int at = 0; at < words.Length; at += 2)
        {
            (string name, string value) = (words[at].TrimStart('-', '_').ToLowerInvariant(), at + 1 < words.Length ? words[at + 1] : "");
            if (TrySet(name, value))
            {
                continue;
            }

            if (isPlainlyMeant && Array.Find(Known, setting => setting.Name == name).Values is string values)
            {
                throw new InputException($"{name} cannot be '{DeckText.Printable(value, 40)}'; give {values}", number);
            }

            if (isPlainlyMeant || at > 0 || (name == "tolerance" && value is [>= '0' and <= '9' or '.', ..]))
            {
                Warnings.Add(new(
                    "setting-ignored",
                    $"this comment sets nothing from '{DeckText.Printable(words[at], 40)}' on; set tolerance, solver, threads or sweep as in {Example}",
                    number));
            }

            return;
        }
    }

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
            default:
                return false;
        }
    }
}
