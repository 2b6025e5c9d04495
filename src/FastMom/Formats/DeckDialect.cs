namespace FastMom.Formats;

/// <summary>How to read a card whose fields make sense in both NEC-2 and NEC-4. Cards that have one reading do not depend on it.</summary>
public enum DeckDialect
{
    /// <summary>By EZNEC's signature, or else by the likelier reading, with a warning.</summary>
    Auto,

    /// <summary>A 1 in GH's last field is the wire's radius, and GN 3 is 4nec2's ground that is perfect for the currents.</summary>
    Nec2,

    /// <summary>That 1 asks for an Archimedean spiral, and GN 3 is Sommerfeld's ground.</summary>
    Nec4,
}
