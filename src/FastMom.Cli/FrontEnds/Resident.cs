using FastMom.Cli.Commands;
using FastMom.Formats;
using FastMom.Formats.Listing;
using FastMom.Formats.Reading;

namespace FastMom.Cli.FrontEnds;

/// <summary>
/// SimNEC's engine: reads deck after deck, each up to its NX card, and answers each in nec2c's layout. Every answer ends with the echo
/// of that card, which SimNEC waits for without a time-out. Standard error is never read, so nothing goes there.
/// </summary>
internal sealed class Resident(Session session)
{
    /// <summary>SimNEC writes its own decks, so its user cannot add a card.</summary>
    private const string HowToConverge = "set the variable FASTMOM_TOLERANCE=0.01 before starting the front-end";

    /// <summary>SimNEC stops reading, raises a dialog or starts a table at these words, wherever they stand.</summary>
    private static readonly string[] Signals =
        ["RUN TIME", "DATA CARD", "ERROR:", "ANTENNA INPUT", "CURRENTS AND", "RADIATION PATTERNS", "NEAR ELECTRIC", "NEAR MAGNETIC"];

    private static readonly ListingLayout Layout = Nec2cLayout.Forms with
    {
        RunTime = Form.None,
        FreeText = WithoutSignals,
    };

    private readonly MemoryFolder stored = new();

    public int Serve(byte[] firstLine, InputLines lines)
    {
        using var workspace = new Workspace();
        for (byte[]? line = firstLine; line is not null; line = lines.NextWithText())
        {
            using var deck = new MemoryStream();
            while (line is not null)
            {
                // A deck past the limit is read to its end all the same, or its rest would count as the next.
                deck.Write(deck.Length > DeckLimits.FileBytes ? [] : [.. line, (byte)'\n']);
                line = IsNext(line) ? null : lines.Next();
            }

            App.Guard(() => Answer(deck, workspace), Refuse);
        }

        return App.Solved;
    }

    private static bool IsNext(ReadOnlySpan<byte> line) =>
        line.TrimStart(" \t"u8) is [(byte)'N' or (byte)'n', (byte)'X' or (byte)'x', .. var rest] && (rest.IsEmpty || !char.IsAsciiLetter((char)rest[0]));

    private static string WithoutSignals(string text)
    {
        foreach (string words in Signals)
        {
            text = text.Replace(words, words.Replace(' ', '_').Replace(':', '_'), StringComparison.OrdinalIgnoreCase);
        }

        // It also stops at INPUT, LINE and NX in this order.
        return text.Contains("INPUT", StringComparison.OrdinalIgnoreCase) ? text.Replace("NX", "N_X", StringComparison.OrdinalIgnoreCase) : text;
    }

    private int Answer(MemoryStream bytes, Workspace workspace)
    {
        DeckText.RequireSize(bytes.Length);
        string text = DeckText.Decode(bytes.GetBuffer().AsSpan(0, (int)bytes.Length));
        var settings = RunSettings.Read(text, session.Variables);
        Deck deck = Deck.Parse(text, new() { Tolerance = settings.Tolerance, Dialect = settings.Dialect, Folder = stored });
        var options = new SolverOptions
        {
            Solver = settings.Solver ?? MatrixSolver.Auto,
            Sweep = settings.Sweep ?? SweepMode.Auto,
            Threads = settings.Threads,
            Workspace = workspace,
        };

        using var writers = new RunWriters();
        SweepWarnings warnings = writers.Watch(new SweepWarnings(deck.Runs.Length))!;
        writers.Add(new(Send), stream => new NecListing(stream, deck, Layout));
        deck.Stream(writers.Prepare, options, RunExtras.None);
        writers.End();
        if (deck.Structures[^1].Cards[^1].Name != "NX")
        {
            EchoNext();
        }

        return App.Solved;

        void Send(Stream body)
        {
            if (warnings.Miss is string miss)
            {
                NecListing.WriteError(session.OutputStream, Layout, miss);
            }

            IEnumerable<string> notes = ListingOutput.NotesOf([.. settings.Warnings, .. deck.Warnings, .. warnings.All], HowToConverge);
            NecListing.WriteHeading(session.OutputStream, deck, Layout, notes);
            body.CopyTo(session.OutputStream);
        }
    }

    private int Refuse(int status, string message, int line)
    {
        NecListing.WriteError(session.OutputStream, Layout, ListingOutput.At(line, message));
        EchoNext();
        return status;
    }

    /// <summary>For an answer that did not get as far as the deck's own card.</summary>
    private void EchoNext()
    {
        var text = new ListingText(session.OutputStream);
        text.Print(Layout.Card, "NX", 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
        text.Close();
    }
}
