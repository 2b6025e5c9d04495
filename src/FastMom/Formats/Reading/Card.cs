namespace FastMom.Formats.Reading;

internal enum CardKind
{
    Unknown,
    Comment,
    Symbol,
    Geometry,
    Control,
}

/// <summary>One field of a card, evaluated with the symbols as they stood on its line.</summary>
/// <param name="Text">As it was written.</param>
/// <param name="Value">Its value.</param>
/// <param name="Fault">Why it has none. That matters only if the field is used, since people write remarks after the last one.</param>
internal readonly record struct Field(string Text, double Value, InputException? Fault = null)
{
    public bool IsPercent => Text.EndsWith('%');
}

/// <summary>A line of a deck. Fields are counted from 0, and one that is left out is 0.</summary>
internal sealed record Card(string Name, int Line, Field[] Fields, string Comment = "")
{
    public CardKind Kind => KindOf(Name);

    public Origin Origin => new(Line);

    /// <summary>Whether it asks for a solve.</summary>
    public bool Executes => Name is "XQ" or "RP" or "NE" or "NH" or "LE" or "LH";

    /// <summary>Whether it adds a wire, with a tag and a number of segments as its first fields.</summary>
    public bool MakesWire => Name is "GW" or "GA" or "GH" or "CW";

    /// <summary>Whether it is a geometry card in NEC-4's form.</summary>
    public bool IsNec4 { get; init; }

    /// <summary>The file that a WG or GF card names, as it was written; or nothing.</summary>
    public string FileName { get; init; } = "";

    /// <summary>Whether it is the EN that the deck lacks.</summary>
    public bool IsImplied { get; init; }

    /// <summary>Whether it is the KH card of zeros that xnec2c saves where the user gave no interaction range.</summary>
    public bool IsBlankRange => Name == "KH" && Real(4) == 0;

    public static CardKind KindOf(string name) => name switch
    {
        "CM" or "CE" => CardKind.Comment,
        "SY" => CardKind.Symbol,
        "GW" or "GC" or "GA" or "GH" or "GM" or "GR" or "GS" or "GX" or "GE" or "GF" or "CW" => CardKind.Geometry,
        "EK" or "EX" or "FR" or "GN" or "GD" or "KH" or "LD" or "TL" or "NT" or "CP" or "PT" or "PQ" or "PL" => CardKind.Control,
        "RP" or "NE" or "NH" or "XQ" or "NX" or "EN" or "Z0" or "ZO" or "MP" or "GP" or "WG" => CardKind.Control,
        "IS" or "LE" or "LH" or "PS" => CardKind.Control,
        _ => CardKind.Unknown,
    };

    /// <summary>Why a card that other programs know is not solved here, or null.</summary>
    public static string? WhyUnsupported(string name) => name switch
    {
        "SP" or "SM" or "SC" => "describes a surface patch, and only wires are solved; model the surface as a wire grid",
        "JN" or "UM" or "VC" => "belongs to NEC-4, changes its results, and is not supported; remove it to solve without it",
        _ => null,
    };

    public bool IsPercent(int field) => field < Fields.Length && Fields[field].IsPercent;

    /// <summary>The field's value, or 0 where it has none: for echoing a card, and for fields that nothing depends on.</summary>
    public double ValueOrZero(int field) => field < Fields.Length ? Fields[field].Value : 0;

    public double Real(int field) =>
        field >= Fields.Length ? 0
        : Fields[field].Fault is { } fault ? throw Refuse($"field {field + 1}: {fault.Message}")
        : IsPercent(field) ? throw Refuse($"field {field + 1} is a percentage, which only a segment's position can be; give a number")
        : Fields[field].Value;

    /// <summary>The card with another value in a field.</summary>
    public Card With(int field, double value)
    {
        Field[] fields = [.. Fields, .. Enumerable.Repeat(new Field("", 0), Math.Max(field + 1 - Fields.Length, 0))];
        fields[field] = new("", value);
        return this with { Fields = fields };
    }

    public Complex ComplexAt(int field) => new(Real(field), Real(field + 1));

    public Point3 PointAt(int field) => new(Real(field), Real(field + 1), Real(field + 2));

    public double WireRadius(int field) => Real(field) is > 0 and double radius
        ? radius
        : throw Refuse($"has a wire radius of {Real(field)} in field {field + 1}; give one above 0");

    /// <summary>An expression is rounded. A written fraction is refused, since it shows that the fields have slipped.</summary>
    public int Integer(int field)
    {
        double value = Real(field);
        double whole = Math.Round(value);
        return Math.Abs(whole) > int.MaxValue
            ? throw Refuse($"field {field + 1} is {value}, which is too large; give a smaller whole number")
            : whole != value && Expression.TryNumber(Fields[field].Text, out _)
                ? throw Refuse($"field {field + 1} is {value} but must be a whole number; check that no field before it is missing")
            : (int)whole;
    }

    /// <summary>A number of steps, in which 0 stands for 1.</summary>
    public int Count(int field, string things) =>
        Integer(field) is >= 0 and int count ? Math.Max(count, 1) : throw Refuse($"asks for {Integer(field)} {things}; give 1 or more");

    public InputException Refuse(FormattableString why) => InputException.Of($"{Name} {FormattableString.Invariant(why)}", Line);

    public Warning Warn(string code, FormattableString why) => Warning.Of(code, $"{Name} {FormattableString.Invariant(why)}", Line);
}
