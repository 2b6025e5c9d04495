using FastMom.Formats.Reading;

namespace FastMom.Cli.FrontEnds;

/// <summary>A start without arguments, which is how 4nec2 and SimNEC call an engine. The first line of the input tells which it is.</summary>
internal static class EngineCall
{
    /// <summary>Under its own name the program may merely have inherited a pipe that nobody writes to, and is then asked for its help.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    /// <summary>Whether the program stands in for Nec2dXS1k5.exe or another build of the Fortran.</summary>
    public static bool IsFortran(Session session) => Path.GetFileName(session.CalledAs).StartsWith("nec2d", StringComparison.OrdinalIgnoreCase);

    /// <summary>Serves the front-end and returns the exit status, or null where none is calling.</summary>
    /// <param name="session">The streams, and the name that the program was called by.</param>
    /// <param name="run">Runs a command line.</param>
    public static int? Serve(Session session, Func<string[], int> run)
    {
        // SimNEC looks for this word anywhere in the path.
        bool isFortran = IsFortran(session), isNec2c = !isFortran && session.CalledAs.Contains("nec2c", StringComparison.OrdinalIgnoreCase);
        if ((session.InputIsTerminal() && !isFortran) || Open(session) is not { } lines)
        {
            return null;
        }

        Prompt(session, "Deck: ");
        if ((isFortran || isNec2c ? lines.NextWithText() : FirstLineSoon(lines)) is not { } first)
        {
            return isFortran ? throw NoNames() : isNec2c ? App.Solved : null;
        }

        Func<byte[], string> decode = Array.Find(CodePages.Decoders, each => File.Exists(NameOf(each(first)))) ?? CodePages.Decoders[0];
        string deck = NameOf(decode(first));
        if (!File.Exists(deck) && (isNec2c || IsCard(deck)))
        {
            return isFortran ? throw NoNames() : new Resident(session).Serve(first, lines);
        }

        Prompt(session, "Listing: ");
        string listing = NameOf(decode(lines.NextWithText() ?? throw NoNames()));
        session.Call = CallKind.EngineByNames;
        return run(["run", "--quiet", "--layout", "fortran", "--listing", listing, "--", deck]);
    }

    private static InputException NoNames() =>
        new("without arguments, standard input must name a deck and its listing (NAME.out), a line each. See 'fastmom --help'.");

    private static InputLines? Open(Session session)
    {
        try
        {
            return new(session.OpenInput());
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static byte[]? FirstLineSoon(InputLines lines)
    {
        byte[]? line = null;
        var reader = new Thread(() =>
        {
            try
            {
                line = lines.NextWithText();
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                // Input that cannot be read, as under nohup, is none.
            }
        })
        { IsBackground = true };
        reader.Start();
        return reader.Join(Patience) ? line : null;
    }

    private static void Prompt(Session session, string question)
    {
        if (session.InputIsTerminal())
        {
            session.Out.Write(question);
            session.Flush();
        }
    }

    private static bool IsCard(string line) =>
        line is [_, _] or [_, _, ' ' or '\t' or ',', ..] && Card.KindOf(line[..2].ToUpperInvariant()) != CardKind.Unknown;

    /// <summary>A name that starts with a dash must not be taken for a flag or a standard stream.</summary>
    private static string NameOf(string line)
    {
        string name = DeckText.Printable(line).Trim(' ', '\t', '"').Replace('\\', Path.DirectorySeparatorChar);
        return name.StartsWith('-') ? Path.Combine(".", name) : name;
    }
}
