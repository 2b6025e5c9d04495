using System.CommandLine;
using System.Text.Json;
using FastMom.Cli.Reports;
using FastMom.Cli.Terminal;
using FastMom.Formats;

namespace FastMom.Cli.Commands;

/// <summary>"fastmom geometry": checks and draws the wires of any number of decks.</summary>
internal sealed class GeometryCommand
{
    private readonly Argument<string[]> paths = new("DECK") { Description = "NEC-2 decks, or - for standard input.", Arity = ArgumentArity.OneOrMore };
    private readonly Option<bool> json = new("--json") { Description = "Write JSON to standard output instead of the table." };
    private readonly Session session;
    private readonly DeckInput input;
    private readonly OutputFiles files;

    private GeometryCommand(Command command, Session session)
    {
        command.Add(paths);
        (this.session, input, files) = (session, new(command, session), new(command, session));
        command.Add(json);
        command.Add(CommonOptions.HelpWith(["fastmom geometry examples/*.nec --report wires.html", "fastmom geometry draft.nec --frequency 14.2"]));
    }

    public static Command Create(Session session)
    {
        var command = new Command("geometry", "Check and draw the wires of any number of decks. It needs no source, and solves nothing.");
        command.SetAction(new GeometryCommand(command, session).Run);
        return command;
    }

    private static void WriteJson(Utf8JsonWriter writer, string name, DeckGeometry deck)
    {
        writer.WriteString("deck", name);
        writer.WriteString("refusal", deck.Refusal?.Message);
        writer.WriteReal("refusalLine", deck.Refusal?.Line is > 0 and int line ? line : null);
        writer.WriteObjects("structures", deck.Structures, structure =>
        {
            writer.WriteNumber("wireCount", structure.Antenna.Wires.Length);
            writer.WriteNumber("segmentCount", structure.Mesh.Segments.Length);
            writer.WriteReal("wireLength", structure.Mesh.Segments.Sum(segment => segment.Length));
            new FieldJson(writer).WritePoint("size", structure.Antenna.Box.Size);
            writer.WriteReal("frequencyMHz", structure.Frequency?.Megahertz);
        });
        writer.WriteWarnings(deck.Warnings);
    }

    private static void WriteTable(TextWriter output, List<(string Name, DeckGeometry Deck)> decks)
    {
        var table = new TextTable("Deck", "Verdict", "Wires", "Segments", "Size in x, y, z, m", "Checked at, MHz") { TextColumns = 2 };
        foreach ((string name, DeckGeometry deck) in decks)
        {
            foreach (CheckedStructure? structure in deck.Structures.DefaultIfEmpty())
            {
                table.Add(
                    Text.Printable(name), GeometryReport.Verdict(deck), Text.Number(structure?.Antenna.Wires.Length, "0"),
                    Text.Number(structure?.Mesh.Segments.Length, "0"), structure is null ? "-" : WireScene.Size(structure.Antenna.Box),
                    Text.Number(structure?.Frequency?.Megahertz, "G9"));
            }
        }

        table.WriteTo(output);
    }

    private int Run(ParseResult parsed)
    {
        string[] names = parsed.GetRequiredValue(paths);
        DeckInput.RefuseUnknownFlags(parsed, names);
        files.Check(parsed);
        if (files.WouldReplaceDeck(files.Report))
        {
            // As after "--report *.nec", with the report's name forgotten.
            throw new InputException($"'{parsed.GetValue(files.Report)}' is a deck, which would be lost; give --report another path");
        }

        DeckOptions options = input.Options(parsed);
        List<(string Name, DeckGeometry Deck)> decks = [.. names.Select(name => (name, Check(parsed, name, options)))];
        session.DeckName = null;
        files.WriteReport(() => GeometryReport.Of(decks));
        session.Show(
            parsed.GetValue(json),
            writer => writer.WriteObjects("decks", decks, named => WriteJson(writer, named.Name, named.Deck)),
            text => WriteTable(text, decks));

        return decks.Exists(named => named.Deck.Refusal is not null) ? App.Refused : App.Solved;
    }

    private DeckGeometry Check(ParseResult parsed, string path, DeckOptions options)
    {
        session.Cancellation.ThrowIfCancellationRequested();
        DeckGeometry deck;
        try
        {
            string text = input.Read(path);
            deck = DeckGeometry.Read(text, input.ForDeck(parsed, path, text, options, mayWrite: false));
        }
        catch (InputException unreadable)
        {
            deck = new([], [], unreadable);
        }

        session.Warn(deck.Warnings);
        if (deck.Refusal is { } refusal)
        {
            session.Fail(App.Refused, refusal.Message, refusal.Line);
        }

        return deck;
    }
}
