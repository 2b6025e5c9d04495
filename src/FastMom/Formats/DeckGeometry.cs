using FastMom.Formats.Reading;
using FastMom.Formulations;

namespace FastMom.Formats;

/// <summary>One structure of a deck, checked but not solved.</summary>
/// <param name="Antenna">Its model in the run with the highest frequency.</param>
/// <param name="Mesh">Its segments.</param>
/// <param name="Frequency">That frequency, or null where the deck gives none.</param>
internal sealed record CheckedStructure(Antenna Antenna, Mesh Mesh, Frequency? Frequency);

/// <summary>All that can be said of a deck without a source and without a matrix.</summary>
/// <param name="Structures">Those whose wires could be read, whatever is wrong after them.</param>
/// <param name="Warnings">Those of the cards and of the structures.</param>
/// <param name="Refusal">The first fault that would stop a solve, other than the lack of a source; or null.</param>
internal sealed record DeckGeometry(ImmutableArray<CheckedStructure> Structures, ImmutableArray<Warning> Warnings, InputException? Refusal)
{
    /// <summary>The codes of the warnings that measure in wavelengths.</summary>
    private static readonly string[] NeedFrequency = ["segment-too-long", "wire-too-thick", "ground-too-close"];

    public static DeckGeometry Read(string text, DeckOptions options)
    {
        var plan = new DeckPlan(options) { NeedsNoSource = true };
        var structures = new List<CheckedStructure>();
        InputException? refusal = null;
        Try(() => plan.Read(text));

        int first = 0;
        foreach (Structure structure in plan.Structures)
        {
            DeckRun run = plan.Runs.GetRange(first, structure.RunCount).MaxBy(run => run.Frequency.Megahertz)!;
            bool hasFrequency = !options.Frequencies.IsDefaultOrEmpty || structure.HasFrequency;
            Try(() => Check(run.Antenna, run.Frequency, hasFrequency, run.Method));
            first += structure.RunCount;
        }

        if (plan.Unfinished is { } wires)
        {
            Try(() => Check(wires, Frequency.FromMegahertz(1), hasFrequency: false, Method.Default));
        }

        return new([.. structures], Deck.Summarised(plan.Warnings), refusal);

        void Check(Antenna antenna, Frequency frequency, bool hasFrequency, Method method)
        {
            ModelCheck.Wires(antenna);
            var mesh = Mesh.Of(antenna);
            structures.Add(new(antenna, mesh, hasFrequency ? frequency : null));
            ModelCheck.Attachments(antenna, mesh.Segments.Length);
            plan.Warnings.AddRange(
                Discretisation.Check(antenna, mesh, frequency, method).Where(warning => hasFrequency || !NeedFrequency.Contains(warning.Code)));
        }

        void Try(Action step)
        {
            try
            {
                step();
            }
            catch (InputException fault)
            {
                refusal ??= fault;
            }
        }
    }
}
