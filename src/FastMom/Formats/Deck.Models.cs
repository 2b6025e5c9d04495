using FastMom.Formats.Reading;

namespace FastMom.Formats;

public sealed partial class Deck
{
    /// <summary>
    /// A trap or a soil that is defined at the first frequency, in a structure that has none; or null. Its values depend on the
    /// frequencies that the deck is read with.
    /// </summary>
    internal Card? CardWithoutFrequency => Structures.Where(structure => !structure.HasFrequency)
        .SelectMany(structure => structure.Cards)
        .FirstOrDefault(card => card.Name switch
        {
            "LD" => card.ValueOrZero(0) == 6 && card.ValueOrZero(7) == 0,
            "GN" => card.ValueOrZero(5) < 0 || card.ValueOrZero(7) < 0,
            "GD" => card.ValueOrZero(5) < 0,
            _ => false,
        });

    /// <summary>Runs that no cards asked for.</summary>
    internal static Deck Of(ImmutableArray<DeckRun> runs, params IEnumerable<Warning> warnings) => new(runs, [], null, [.. warnings]);

    /// <summary>This deck, for work that needs a run.</summary>
    /// <exception cref="InputException">It only stores.</exception>
    internal Deck RequireRuns() => Runs.IsEmpty
        ? throw new InputException("the deck only stores a structure, and has no run; use the deck that completes it after GF", Stored[0].Line)
        : this;

    /// <summary>The different models of the runs, and the index of each run's among them.</summary>
    /// <returns>For each model its first run, which asks for every field that any of its runs does.</returns>
    internal (DeckRun[] Models, int[] OfRun) FindModels()
    {
        var models = new OrderedDictionary<(Antenna, Method), DeckRun>();
        int[] ofRun = new int[Runs.Length];
        foreach ((int index, DeckRun run) in Runs.Index())
        {
            models.TryAdd((run.Antenna, run.Method), run, out ofRun[index]);
            foreach (FieldRequest request in run.Requests)
            {
                DeckRun model = models.GetAt(ofRun[index]).Value;
                if (!model.Requests.Any(request.AsksTheSameAs))
                {
                    models.SetAt(ofRun[index], model.With(request));
                }
            }
        }

        return ([.. models.Values], ofRun);
    }

    /// <summary>This deck's comments and warnings, with other runs: every model at the first frequency, then at the next.</summary>
    /// <exception cref="InputException">The results would pass a deck's limits.</exception>
    internal Deck With(DeckRun[] models, Frequency[] frequencies, params IEnumerable<Warning> warnings)
    {
        Array.ForEach(models, model => ModelCheck.Wires(model.Antenna));
        double runs = (double)models.Length * frequencies.Length, size = (double)models.Sum(model => model.Size) * frequencies.Length;
        if (runs > Solver.MaxFrequencies || size > DeckLimits.RunParts)
        {
            throw InputException.Of(
                $"{runs} runs with {size} segments and field points in all pass the limits of {Solver.MaxFrequencies} and {DeckLimits.RunParts}; use fewer frequencies");
        }

        DeckRun[] ready = Array.ConvertAll(models, WithSoilFor);
        return new(
            [.. frequencies.SelectMany(frequency => ready.Select(model => model.At(frequency)))], Structures, ReferenceImpedance,
            Warnings.RemoveAll(warning => warning.Code == RunPlanner.SweepSpent).AddRange(warnings));

        // As in a deck's own sweep, a card's soil keeps the conductivity that it has at the card's frequency.
        DeckRun WithSoilFor(DeckRun model) =>
            model.Antenna.Ground is { HasFixedLoss: true, Origin.Line: > 0 } ground && Array.Exists(frequencies, other => other != model.Frequency)
                ? model.With(model.Antenna with { Ground = ground.InSiemens(model.Frequency) }, model.Method, model.Cliff)
                : model;
    }
}
