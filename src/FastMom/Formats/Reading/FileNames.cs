namespace FastMom.Formats.Reading;

/// <summary>Parts the name of a file from a card's numbers.</summary>
internal static class FileNames
{
    /// <summary>
    /// On WG and GF, the name starts at the first word that is no number. It may hold blanks, so it ends with the first word that has
    /// an extension, and only what follows that is a remark.
    /// </summary>
    public static (string Numbers, string Name) Split(string body)
    {
        ReadOnlySpan<char> rest = body.AsSpan().TrimStart(" \t,;");
        while (!rest.IsEmpty && Expression.TryNumber(rest[..EndOfWord(rest)].ToString(), out _))
        {
            rest = rest[EndOfWord(rest)..].TrimStart(" \t,;");
        }

        int end = 0;
        while (end < rest.Length && !HasExtension(rest[..end]))
        {
            end += 1 + EndOfWord(rest[(end + 1)..]);
        }

        return (body[..^rest.Length], rest[..end].TrimEnd().ToString());
    }

    /// <summary>GN without the name of NEC-4's table of the ground, where that has an extension. It could pass for arithmetic.</summary>
    public static string Without(string body)
    {
        ReadOnlySpan<char> text = body.AsSpan().TrimEnd();
        int start = text.LastIndexOfAny(" \t,;") + 1;
        string word = text[start..].ToString(), extension = word[(word.LastIndexOf('.') + 1)..];
        bool isName = HasExtension(word) && extension.Length > 2 && extension.All(char.IsAsciiLetter) && Expression.Unit(extension) is null;
        return isName ? body[..start] : body;
    }

    /// <summary>Fortran's apostrophes round a name would otherwise start a remark.</summary>
    public static string Unquoted(string body) =>
        body.Split('\'', 3) is [string before, string name, string after] && HasExtension(name) && Split(before).Name.Length == 0
            ? before + name + after
            : body;

    private static int EndOfWord(ReadOnlySpan<char> text) => text.IndexOfAny(" \t,;") is >= 0 and int end ? end : text.Length;

    private static bool HasExtension(ReadOnlySpan<char> text) =>
        text.LastIndexOfAny(@"./\ ") is >= 0 and int mark && text[mark..] is ['.', _, ..];
}
