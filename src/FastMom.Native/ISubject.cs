using FastMom.Formats;

namespace FastMom.Native;

/// <summary>What stands for some runs: a model, a deck or a result.</summary>
internal interface ISubject : IHandled
{
    static ISubject Of(nint handle) => Handles.Find<ISubject>(handle, "model, deck or result");

    /// <summary>Its runs as they are now, at some frequencies or at its own if there are none.</summary>
    Deck At(Frequency[] frequencies);
}
