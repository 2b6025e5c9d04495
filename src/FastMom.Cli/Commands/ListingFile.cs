using FastMom.Formats.Listing;
using FastMom.Formats.Reading;

namespace FastMom.Cli.Commands;

/// <summary>The file of --listing and -o. A program that reads it cannot tell an old one from a new one, so a failure replaces it too.</summary>
internal sealed class ListingFile(string path)
{
    private readonly AtomicFile file = new(path);

    public bool IsWritten { get; set; }

    public PendingOutput Open() => file.Open();

    /// <summary>Puts the error in the listing's place, as far as the system lets it. The failure itself is told elsewhere.</summary>
    public void WriteFailure(Exception failure)
    {
        string place = failure is InputException { Line: > 0 } refusal ? FormattableString.Invariant($"line {refusal.Line}: ") : "";
        string message = DeckText.Printable(place + failure.Message);
        try
        {
            // Where -i and -o have been swapped, the refused "deck" is a listing, and this file is the user's model.
            if (!file.HoldsDeck())
            {
                file.Write(stream => new ListingText(stream).End().Line(2, "ERROR: " + message).Flush());
            }
        }
        catch (Exception second) when (second is IOException or UnauthorizedAccessException)
        {
            // The disk may be what failed in the first place.
        }
    }
}
