namespace FastMom.Formats;

/// <summary>Sees each result of a deck once, in the deck's order, and keeps no more of it than it needs.</summary>
internal interface IRunWriter
{
    void Add(RunResult result);

    /// <summary>
    /// Does what needs no other run, in any order and on several threads at once. Returns the rest of <see cref="Add"/>, which is
    /// called in its place.
    /// </summary>
    Action Prepare(RunResult result) => () => Add(result);

    /// <summary>Follows the last result, unless the solve failed.</summary>
    void End()
    {
    }
}
