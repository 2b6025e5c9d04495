namespace FastMom.Formats.Stored;

/// <summary>
/// Where a deck's stored structures are kept. A name is a plain one, and matches in any case. The message of an
/// <see cref="InvalidDataException"/> goes on from "the file, which" with what is wrong and the cure.
/// </summary>
internal interface IStructureFolder
{
    /// <summary>The file's bytes, or null where there is none.</summary>
    byte[]? Read(string name);

    void Write(string name, byte[] content);
}
