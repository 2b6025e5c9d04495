namespace FastMom.Cli;

/// <summary>How the program was called. An engine's caller learns of the run through its listing alone.</summary>
internal enum CallKind
{
    Command,

    /// <summary>With -i and -o, under an engine's name.</summary>
    EngineByFlags,

    /// <summary>With two bare names, as arguments or on standard input.</summary>
    EngineByNames,
}
