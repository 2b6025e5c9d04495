namespace FastMom.Formats.Reading;

/// <summary>Turns the lines of a deck into cards, up to EN. Symbols are used up here, so later steps see only numbers.</summary>
internal sealed class CardReader
{
    // What follows a card's fields is a remark. Only NEC-4's GM and CW have more than NEC-2's ten.
    private const int MostFields = 10;
    private const int MostNec4Fields = 12;

    private readonly Dictionary<string, double> symbols = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, string> overrides = new(StringComparer.OrdinalIgnoreCase);
    private readonly FieldSplitter splitter;
    private readonly List<Warning> warnings;

    private CardReader(List<Warning> warnings)
    {
        this.warnings = warnings;
        splitter = new(symbols, warnings);
    }

    public static List<Card> Read(string text, IReadOnlyDictionary<string, string>? overrides, List<Warning> warnings)
    {
        var reader = new CardReader(warnings);
        if (overrides is not null)
        {
            foreach ((string name, string value) in overrides)
            {
                reader.overrides[DeckText.Plain(name).Trim()] = value;
            }
        }

        List<Card> cards = reader.ReadAll(text);
        foreach (string name in reader.overrides.Keys)
        {
            string known = reader.symbols.Count == 0
                ? "it has no SY card"
                : "use one of " + string.Join(", ", reader.symbols.Keys.Take(60));
            throw InputException.Of($"the deck has no symbol '{DeckText.Printable(name, 40)}' to set; {known}");
        }

        return cards;
    }

    /// <summary>The card's name in capitals, or nothing where the line starts with some longer word.</summary>
    private static string NameOf(string line)
    {
        string name = line[..Math.Min(2, line.Length)].ToUpperInvariant();
        bool fusedWord = line.Length > 2 && char.IsLetter(line[2]);
        return !fusedWord || name is "CM" or "CE" || (name == "SY" && line.Contains('='))
            || line.TrimEnd().Equals("END", StringComparison.OrdinalIgnoreCase) ? name : "";
    }

    /// <summary>A heading such as "GP for 2 m" is about a ground plane, and is no GP card.</summary>
    private static bool IsTitle(string line) => NameOf(line) == "GP" && WithoutRemark(line[2..]).Any(char.IsLetter);

    private static string WithoutRemark(string body)
    {
        int end = body.AsSpan().IndexOfAny('\'', '!') is >= 0 and int mark ? mark : body.Length;
        end = body.IndexOf("//", 0, end, StringComparison.Ordinal) is >= 0 and int slashes ? slashes : end;
        for (int at = 0; at < end; at++)
        {
            // A semicolon is a separator where a spreadsheet put one after the name or between all fields. # before a digit is a gauge.
            bool remark = body[at] == '#' ? at + 1 == end || !char.IsAsciiDigit(body[at + 1])
                : body[at] == ';' && body[0] != ';' && at == body.IndexOf(';') && body.AsSpan(0, end).Count(';') == 1;
            end = remark ? at : end;
        }

        return body[..end];
    }

    private static InputException Unknown(string line, int number)
    {
        string word = line[..FieldSplitter.EndOfField(line, blanksSeparate: true)];
        return line.Any(letter => char.IsControl(letter) && letter != '\t') || line.StartsWith(@"{\rtf", StringComparison.Ordinal)
            ? InputException.Of($"this is not plain text; save the deck as a text file", number)
            : InputException.Of(
                $"'{DeckText.Printable(word, 20)}' is not a NEC-2 card; correct it, or start a comment with CM or an apostrophe", number);
    }

    private List<Card> ReadAll(string text)
    {
        var cards = new List<Card>();

        // Mail and editors wrap long comments. Such lines are comments if a CE card follows before any data does.
        InputException? stray = null;
        bool inHeading = true;
        int number = 0;
        foreach (string written in DeckText.Lines(text))
        {
            number++;
            string line = DeckText.Plain(written).TrimStart();
            if (line is [] or ['\'' or '!' or '#' or '*' or ';' or '%', ..] or ['/', '/', ..] || !line.AsSpan().ContainsAnyExcept(", \t"))
            {
                continue;
            }

            var card = new Card(inHeading && IsTitle(line) ? "" : NameOf(line), number, []);
            if (card.Kind == CardKind.Comment)
            {
                int start = written.IndexOf(card.Name, StringComparison.OrdinalIgnoreCase);
                cards.Add(card with { Comment = DeckText.Printable(start >= 0 ? written.AsSpan(start + 2) : line.AsSpan(2)).TrimEnd() });
                stray = card.Name == "CE" ? null : stray;
                continue;
            }

            if (Card.WhyUnsupported(card.Name) is string why)
            {
                throw stray ?? card.Refuse($"{why}");
            }

            if (card.Kind == CardKind.Unknown)
            {
                stray ??= Unknown(line, number);
                cards.Add(inHeading ? new Card("CM", number, [], " " + DeckText.Printable(written).Trim()) : throw stray);
                continue;
            }

            if (stray is not null)
            {
                break;
            }

            if (card.Kind == CardKind.Symbol)
            {
                Define(card, WithoutRemark(line[2..]));
                continue;
            }

            inHeading = card.Name == "NX";
            cards.Add(WithFields(card, line[2..]));
            if (card.Name == "EN")
            {
                break;
            }
        }

        return stray is null ? cards : throw stray;
    }

    private Card WithFields(Card card, string body)
    {
        switch (card.Name)
        {
            case "EN" or "NX":
                return card;
            case "WG" or "GF":
                (string numbers, string name) = FileNames.Split(WithoutRemark(FileNames.Unquoted(body)));
                return card with { Fields = Evaluate(card, numbers), FileName = name };
            case "GN":
                return card with { Fields = Evaluate(card, FileNames.Without(WithoutRemark(body))) };
            default:
                return card with { Fields = Evaluate(card, WithoutRemark(body)) };
        }
    }

    private Field[] Evaluate(Card card, string body)
    {
        List<string> texts = splitter.Split(card, body);
        var fields = new Field[Math.Min(texts.Count, card.Name is "GM" or "CW" ? MostNec4Fields : MostFields)];
        for (int i = 0; i < fields.Length; i++)
        {
            string text = texts[i];
            try
            {
                fields[i] = new(text, text.Length == 0 ? 0
                    : Expression.TryNumber(text, out double value) && double.IsFinite(value) ? value
                    : Expression.Evaluate(text.AsSpan(0, text.Length - (text[^1] == '%' ? 1 : 0)), symbols, card.Line, warnings));
            }
            catch (InputException fault)
            {
                fields[i] = new(text, 0, fault);
            }
        }

        return fields;
    }

    private void Define(Card card, ReadOnlySpan<char> body)
    {
        for (int end; !body.IsEmpty; body = body[Math.Min(end + 1, body.Length)..])
        {
            end = FieldSplitter.EndOfField(body, blanksSeparate: false);
            ReadOnlySpan<char> definition = body[..end].Trim();
            if (definition.IsEmpty)
            {
                continue;
            }

            string name = definition[..Expression.NameLength(definition)].ToString();
            if (name.Length == 0 || definition[name.Length..].TrimStart() is not ['=', .. var formula])
            {
                string hint = char.IsAsciiDigit(definition[0]) ? ", with a decimal point and not a decimal comma" : "";
                throw card.Refuse($"has '{DeckText.Printable(definition, 40)}', which defines nothing; write NAME=VALUE{hint}");
            }

            // Only the first definition is replaced, so that a later "x=x+1" still builds on it.
            symbols[name] = overrides.Remove(name, out string? given)
                ? Override(card, name, given)
                : Expression.Evaluate(formula, symbols, card.Line, warnings);
        }
    }

    private double Override(Card card, string name, string given)
    {
        try
        {
            return Expression.Evaluate(DeckText.Plain(given), symbols, card.Line, warnings);
        }
        catch (InputException fault)
        {
            throw card.Refuse($"{name} cannot be set: {fault.Message}");
        }
    }
}
