using FastMom.Cli.Terminal;
using FastMom.Formats;

namespace FastMom.Cli.Reports;

/// <summary>The page of some decks that were checked and not solved: a picture of each structure, and then what is wrong.</summary>
internal static class GeometryReport
{
    /// <summary>With more segments than this, the dots between them would hide the wires.</summary>
    private const int MostDots = 400;

    private const int Colours = 7;

    /// <summary>The colour that is kept for wires whose line has a warning.</summary>
    private const string Doubtful = "c7";

    public static string Verdict(DeckGeometry deck) => deck.Refusal is not null ? "refused"
        : deck.Warnings.Length switch { 0 => "sound", 1 => "1 warning", int count => Text.Of($"{count} warnings") };

    public static Page Of(List<(string Name, DeckGeometry Deck)> decks)
    {
        int refused = decks.Count(named => named.Deck.Refusal is not null);
        var page = new Page("Geometry", Text.Of($"{decks.Count} {(decks.Count == 1 ? "deck" : "decks")}, {refused} refused. Nothing was solved."));
        page.Figures(decks.SelectMany(named => named.Deck.Structures.Select(structure => Draw(named.Name, named.Deck, structure))));
        foreach ((string name, DeckGeometry deck) in decks.Where(named => named.Deck is { Refusal: not null } or { Warnings.IsEmpty: false }))
        {
            page.Heading($"{name}: {Verdict(deck)}");
            page.Warnings(deck.Refusal is { } refusal ? deck.Warnings.Insert(0, new("refused", refusal.Message, refusal.Line)) : deck.Warnings);
        }

        return page;
    }

    private static Figure Draw(string name, DeckGeometry deck, CheckedStructure structure)
    {
        (Antenna antenna, Mesh mesh, _) = structure;
        var scene = new WireScene(antenna, mesh);
        HashSet<int> doubtful = [.. deck.Warnings.Select(warning => warning.Line), deck.Refusal?.Line ?? 0];
        string weight = antenna.Wires.Length > 1000 ? "curve fine" : "curve";
        var byColour = antenna.Wires
            .GroupBy(wire => doubtful.Contains(wire.Origin.Line) ? Doubtful : Text.Of($"c{(uint)wire.Tag % Colours}"))
            .OrderBy(colour => colour.Key, StringComparer.Ordinal).ToArray();
        Stroke[][] layers = WireStrokes.Thinned([.. byColour.Select(colour => colour.Select(wire => scene.Line(wire.Start, wire.End)).ToArray())]);
        for (int layer = 0; layer < layers.Length; layer++)
        {
            scene.Svg.Trace(WireStrokes.Trace(layers[layer]), $"{weight} {byColour[layer].Key}");
        }

        bool showsDots = mesh.Segments.Length <= MostDots;
        foreach (Point3 end in showsDots ? mesh.Segments.SelectMany(segment => new[] { segment.Start, segment.End }).Distinct() : [])
        {
            scene.Svg.Circle(scene.Place(end), 1.8, "dot c8");
        }

        string note = Text.Of($"{mesh.Segments.Length} segments, {Verdict(deck)}. {scene.Finish("m")} Colours go by tag")
            + (byColour[^1].Key == Doubtful ? ", and red marks the cards at fault" : "") + (showsDots ? "; dots end segments." : ".");
        return new(name, scene.Svg, [], note);
    }
}
