using System.CommandLine;
using System.CommandLine.Parsing;
using FastMom.Cli.Reports;

namespace FastMom.Cli.Commands;

/// <summary>The flags of a command that name files to write: --report, and any that it adds.</summary>
internal sealed class OutputFiles
{
    private readonly Dictionary<Option<string>, AtomicFile?> files = [];
    private readonly Command command;
    private readonly Session session;

    public OutputFiles(Command command, Session session)
    {
        (this.command, this.session) = (command, session);
        Report = Add("--report", "Write one self-contained HTML page with plots.");
    }

    public Option<string> Report { get; }

    public Option<string> Add(string name, string description)
    {
        var option = new Option<string>(name) { Description = description, HelpName = "FILE" };
        command.Add(option);
        files[option] = null;
        return option;
    }

    /// <summary>Proves, before any work is done, that each file can be written and would replace neither the deck nor another.</summary>
    /// <param name="parsed">The command line, whose arguments are decks.</param>
    /// <param name="others">Flags that name files which the command writes by other means.</param>
    /// <exception cref="InputException">One cannot.</exception>
    public void Check(ParseResult parsed, params Option<string>[] others)
    {
        Option<string>[] given = [.. files.Keys.Where(option => parsed.GetValue(option) is not null)];
        Option<string>[] named = [.. others.Where(option => parsed.GetValue(option) is not (null or "" or "-")), .. given];
        if (Array.Find(named, option => parsed.GetValue(option) is "-" or ['-', '-', ..]) is { } nameless)
        {
            throw new InputException($"{nameless.Name} cannot be '{parsed.GetValue(nameless)}'; give the name of a file");
        }

        if (named.Length == 0 || !session.IsLeader)
        {
            return;
        }

        var taken = new Dictionary<string, string>(OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);
        foreach (Token token in command.Arguments.SelectMany(argument => parsed.GetResult(argument)?.Tokens ?? []))
        {
            string deck = token.Value;
            if (deck.Length > 0 && new FileInfo(RealPath.Of(deck == "-" ? "/dev/stdin" : deck)) is { Exists: true, Length: > 0 } source)
            {
                taken[source.FullName] = "the deck itself, which would be lost";
            }
        }

        foreach (Option<string> option in named)
        {
            string path = parsed.GetValue(option)!;
            if (files.ContainsKey(option))
            {
                files[option] = new(path);
            }

            if (!taken.TryAdd(RealPath.Of(path), $"also the file of {option.Name}"))
            {
                throw new InputException($"'{path}' is {taken[RealPath.Of(path)]}; give {option.Name} another path");
            }
        }
    }

    /// <summary>Whether a checked flag names a file that is a deck.</summary>
    public bool WouldReplaceDeck(Option<string> option) => files[option]?.Earlier()?.IsDeck() is true;

    /// <summary>Does nothing where the flag was not given, or on any rank of an MPI job but the first.</summary>
    public void Write(Option<string> option, Action<Stream> write) => files[option]?.Write(write);

    /// <summary>Null where <see cref="Write"/> would do nothing.</summary>
    public PendingOutput? Open(Option<string> option) => files[option]?.Open();

    public void WriteReport(Func<Page> build) => Write(Report, stream => build().WriteTo(stream));
}
