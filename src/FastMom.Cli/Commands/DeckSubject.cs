using System.CommandLine;
using System.Text.Json;
using FastMom.Cli.Terminal;
using FastMom.Formats;

namespace FastMom.Cli.Commands;

/// <summary>The optional deck of a command that otherwise works on a straight dipole, and the choice of one of its runs.</summary>
internal sealed class DeckSubject
{
    private readonly Argument<string?> path = new("DECK")
    {
        Description = "A NEC-2 deck, or - for standard input. Without one, the flags describe a straight dipole.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<int?> run = CommonOptions.Integer(
        "--run", "N", "Which of the deck's runs, such as the frequencies of a sweep. [default: 1]");
    private readonly Option<bool> trueCurves = CommonOptions.TrueCurves();
    private readonly Option[] deckOnly;
    private readonly DeckInput input;
    private readonly Session session;

    public DeckSubject(Command command, Session session)
    {
        int before = command.Options.Count;
        command.Add(path);
        command.Add(run);
        command.Add(trueCurves);
        (input, this.session) = (new(command, session), session);
        deckOnly = [.. command.Options.Skip(before)];
    }

    /// <summary>Makes one more of the command's flags need a deck.</summary>
    public Option? AlsoDeckOnly { get; init; }

    /// <summary>The run to work on, or null where no deck is named.</summary>
    /// <exception cref="InputException">A flag does not go with the subject, or there is no such run.</exception>
    public ChosenRun? Load(ParseResult parsed, IEnumerable<string> dipoleFlags)
    {
        if (parsed.GetValue(path) is not string name)
        {
            return deckOnly.Append(AlsoDeckOnly)
                .FirstOrDefault(option => option is not null && parsed.GetResult(option) is { Implicit: false }) is { } stray
                ? throw new InputException($"{stray.Name} applies to a deck; name one, or leave the flag out")
                : null;
        }

        if (name.StartsWith("--", StringComparison.Ordinal))
        {
            throw new InputException($"there is no flag {name}. See 'fastmom {parsed.CommandResult.Command.Name} --help'.");
        }

        if (dipoleFlags.FirstOrDefault() is string flag)
        {
            throw new InputException($"{flag} describes a straight dipole, and a deck describes itself; give one or the other");
        }

        ImmutableArray<DeckRun> runs = input.Load(parsed, name, new() { TrueCurves = parsed.GetValue(trueCurves) }).RequireRuns().Runs;
        int number = parsed.GetValue(run) ?? 1;
        if (number < 1 || number > runs.Length)
        {
            throw InputException.Of($"the deck has no run {number}; it has {runs.Length}");
        }

        if (runs.Length > 1 && parsed.GetValue(run) is null)
        {
            session.Warn([Warning.Of(
                "first-run-only",
                $"this is the first of {runs.Length} runs, at {runs[0].Frequency.Megahertz} MHz; choose by --run or --frequency")]);
        }

        return new(Text.Printable(session.DeckName ?? name), number, runs[number - 1]);
    }
}

/// <summary>One run of a deck, with its number counted from 1.</summary>
internal sealed record ChosenRun(string DeckName, int Number, DeckRun Run)
{
    public string Heading =>
        Text.Of($"{DeckName} at {Run.Frequency.Megahertz} MHz, {Run.Antenna.SegmentCount} segments, source on segment {Segment}");

    private int? Segment => Run.Antenna.Sources.OfType<PortSource>().FirstOrDefault()?.Segment;

    public Utf8JsonWriter WriteTo(Utf8JsonWriter writer)
    {
        writer.WriteNumber("run", Number);
        writer.WriteReal("frequencyMHz", Run.Frequency.Megahertz);
        writer.WriteReal("segment", Segment);
        return writer;
    }
}
