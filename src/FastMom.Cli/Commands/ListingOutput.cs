using FastMom.Cli.FrontEnds;
using FastMom.Formats;
using FastMom.Formats.Listing;

namespace FastMom.Cli.Commands;

/// <summary>The values of --layout.</summary>
internal enum LayoutName
{
    Nec2c,
    Fortran,
}

/// <summary>Where --listing and -o write. A program that reads the file cannot tell an old one from a new one, so a failure replaces it too.</summary>
internal sealed class ListingOutput(string path, LayoutName layoutName, Session session)
{
    private readonly AtomicFile? file = path == "-" ? null : new(path);
    private readonly ListingLayout layout = layoutName == LayoutName.Fortran ? FortranLayout.Forms : Nec2cLayout.Forms;

    public bool IsWritten { get; set; }

    public static string At(int line, string message) => line > 0 ? FormattableString.Invariant($"line {line}: {message}") : message;

    /// <summary>Warnings as a listing's notes, the power balance first.</summary>
    /// <param name="warnings">The warnings.</param>
    /// <param name="setting">How this listing's reader sets a tolerance.</param>
    public static IEnumerable<string> NotesOf(List<Warning> warnings, string setting) => warnings.Count == 0 ? [] : warnings
        .OrderBy(warning => warning.Code != PowerBalance.Code)
        .Select(warning => "WARNING: " + At(warning.Line, warning.Message))
        .Concat(HintFor(warnings, setting));

    public static bool HasUsualName(string path) => path.EndsWith(".out", StringComparison.OrdinalIgnoreCase);

    /// <summary>A front-end ignores the exit status, so it would take the last model's listing for that of a run that is killed.</summary>
    /// <exception cref="InputException">No flag names the file, and it is no listing: it may have come second by a slip, as in "fastmom *.nec".</exception>
    public void Withdraw()
    {
        if (file?.Earlier() is not { } earlier)
        {
            return;
        }

        bool isUnflagged = session.Call == CallKind.EngineByNames;
        if (isUnflagged && !HasUsualName(path) ? earlier.IsListing() : !earlier.IsDeck())
        {
            file.Write(stream => NecListing.WriteError(stream, layout, "the run was stopped before it had finished"));
        }
        else if (isUnflagged)
        {
            throw new InputException($"'{path}' is not a listing, and would be lost; name one deck, and then a file for its listing");
        }
    }

    /// <param name="writers">Gets the listing's writer.</param>
    /// <param name="deck">The deck.</param>
    /// <param name="warnings">Is asked after the last run, where there are notes.</param>
    public void AddTo(RunWriters writers, Deck deck, Func<List<Warning>> warnings)
    {
        // A missed tolerance must be told, which takes notes in any layout.
        PendingOutput output;
        if (!layout.HasNotes && deck.Methods.All(method => method.Tolerance is null))
        {
            output = Open();
            NecListing.WriteHeading(output, deck, layout, []);
        }
        else
        {
            output = new(body =>
            {
                using PendingOutput whole = Open();
                NecListing.WriteHeading(whole, deck, layout, NotesOf(warnings(), "add the card " + RunSettings.Example));
                body.CopyTo(whole);
                whole.Commit();
            });
        }

        writers.Add(output, stream => new NecListing(stream, deck, layout));
    }

    /// <summary>Puts the error in the file's place, as far as the system lets it. The failure itself is told elsewhere.</summary>
    public void WriteFailure(Exception failure)
    {
        try
        {
            // Where -i and -o have been swapped, the refused "deck" is a listing, and this file is the user's model.
            if (!IsWritten && file is not null && file.Earlier()?.IsDeck() is not true)
            {
                string message = failure is InputException { Line: > 0 } refusal
                    ? At(refusal.Line, refusal.Message)
                    : $"{session.DeckName ?? "fastmom"}: {failure.Message}";
                file.Write(stream => NecListing.WriteError(stream, layout, message));
            }
        }
        catch (Exception second) when (second is IOException or UnauthorizedAccessException)
        {
            // The disk may be what failed in the first place.
        }
    }

    /// <summary>For a reader who cannot give the flags and commands that some warnings suggest. A ground contact has no converged result.</summary>
    private static IEnumerable<string> HintFor(List<Warning> warnings, string setting) =>
        warnings.Exists(warning => Array.Exists(["--tolerance", "fastmom converge"], words => warning.Message.Contains(words, StringComparison.Ordinal)))
        && !warnings.Exists(warning => warning.Code == "ground-contact")
            ? [$"NOTE: for converged results here, {setting}"]
            : [];

    private PendingOutput Open() => file?.Open() ?? new(whole => whole.CopyTo(session.OutputStream));
}
