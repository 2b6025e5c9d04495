namespace FastMom.Cli.Commands;

/// <summary>The command lines of nec2c and other engines, as scripts and front-ends give them.</summary>
internal static class Nec2cArguments
{
    /// <summary>
    /// Rewrites "-i DECK -o LISTING" and "DECK LISTING" as a run command, with any flags of that command kept. Other command lines
    /// pass unchanged.
    /// </summary>
    public static string[] Translate(string[] arguments, Session session)
    {
        if (arguments is ["-v"])
        {
            return ["--version"];
        }

        // A mistyped command must not be taken for a missing deck, whose refusal would replace the file after it.
        if (arguments is [not ['-', ..] and string first, not ['-', _, ..] and string second, .. var flags] && !App.IsCommand(first)
            && (File.Exists(first) || ListingOutput.HasUsualName(second)))
        {
            session.Call = CallKind.EngineByNames;
            return ["run", "--quiet", "--listing", second, first, .. flags];
        }

        if (arguments is not [['-', ..], ..] || !Array.Exists(arguments, IsFileFlag))
        {
            return arguments;
        }

        (string? deck, string? listing, List<string> others) = (null, null, []);
        for (int at = 0; at < arguments.Length; at++)
        {
            string word = arguments[at];
            if (!IsFileFlag(word))
            {
                others.Add(word);
                continue;
            }

            string file = word.Length > 2 ? word[2..]
                : at + 1 < arguments.Length ? arguments[++at]
                : throw new InputException($"{word} needs a file name, or - for a standard stream");
            if ((word[1] == 'i' ? deck : listing) is not null)
            {
                throw new InputException($"{word[..2]} is given twice; keep one");
            }

            (deck, listing) = word[1] == 'i' ? (file, listing) : (deck, file);
        }

        // nec.opt gives these flags to an engine named nec2c or nec2++.
        bool isEngine = Path.GetFileName(session.CalledAs).StartsWith("nec2", StringComparison.OrdinalIgnoreCase);
        session.Call = isEngine ? CallKind.EngineByFlags : CallKind.Command;
        return deck is null
            ? throw new InputException("no deck is named; give -i DECK, or -i - for standard input")
            : ["run", "--quiet", "--listing", listing ?? (deck == "-" ? "-" : Path.ChangeExtension(deck, ".out")), .. others, "--", deck];
    }

    private static bool IsFileFlag(string word) => word is ['-', 'i' or 'o', ..];
}
