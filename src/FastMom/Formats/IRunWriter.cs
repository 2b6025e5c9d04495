namespace FastMom.Formats;

/// <summary>Sees each result of a deck once, in the deck's order, and keeps no more of it than it needs.</summary>
internal interface IRunWriter
{
    void Add(RunResult result);

    /// <summary>Follows the last result, unless the solve failed.</summary>
    void End()
    {
    }
}
