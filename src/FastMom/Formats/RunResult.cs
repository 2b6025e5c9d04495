using FastMom.Fields;
using FastMom.Formats.Reading;

namespace FastMom.Formats;

/// <summary>The near field on the points of an NE or NH card, with the first coordinate running fastest, or on those of an LE or LH card.</summary>
/// <param name="IsMagnetic">Whether the card is NH or LH. Each point holds both fields all the same.</param>
/// <param name="Points">The points, without those that lie in real ground.</param>
public sealed record NearFieldTable(bool IsMagnetic, ImmutableArray<NearFieldPoint> Points)
{
    /// <summary>
    /// For LE and LH, the integral of the field along the line in volts or amperes, by the trapezoidal rule on its points. It is null
    /// for other cards, and where points are left out.
    /// </summary>
    public Complex? LineIntegral { get; internal init; }

    /// <summary>The sum of that over this card and those of its name that stand straight before it.</summary>
    public Complex? PathIntegral { get; internal init; }

    internal FieldLine? Line { get; init; }

    internal FieldVector FieldAt(NearFieldPoint point) => IsMagnetic ? point.Magnetic : point.Electric;
}

/// <summary>All that one run of a deck gives. It refers to no other run, and holds no matrix.</summary>
public sealed class RunResult
{
    internal RunResult(int index, DeckRun run, Solution solution, RunExtras extras)
    {
        Number = index + 1;
        Run = run;
        Solution = solution;
        Fields = new(solution);
        foreach (FieldRequest request in run.Requests)
        {
            request.AskOf(Fields);
        }

        Fields.Add(extras, run.Cliff);
        foreach (NearFieldCard card in run.Requests.OfType<NearFieldCard>())
        {
            NearFields = NearFields.Add(card.TableOf(Fields.NearFields[NearFields.Length], NearFields.LastOrDefault()));
        }
    }

    /// <summary>What was asked for.</summary>
    public DeckRun Run { get; }

    /// <summary>Impedances, currents and power; it also gives any further fields.</summary>
    public Solution Solution { get; }

    /// <summary>A pattern for each of <see cref="DeckRun.Patterns"/>.</summary>
    public ImmutableArray<Pattern> Patterns => Fields.Patterns;

    /// <summary>The points of each RP card of mode 1.</summary>
    public ImmutableArray<ImmutableArray<GroundWavePoint>> GroundWaves => Fields.GroundWaves;

    /// <summary>A table for each NE, NH, LE and LH card.</summary>
    public ImmutableArray<NearFieldTable> NearFields { get; } = [];

    /// <summary>The segments of the CP cards as a multiport, or null where there are none.</summary>
    public PortMatrices? Coupling => PortSet(0);

    /// <summary>The warnings of the solution and of its fields.</summary>
    public ImmutableArray<Warning> Warnings => Fields.Warnings;

    /// <summary>Its place in the deck, from 1.</summary>
    internal int Number { get; }

    internal RunFields Fields { get; }

    internal PortMatrices? Ports => PortSet(1);

    /// <summary>The sources' and networks' segments without the networks, where an EX card asks how asymmetric their matrix is.</summary>
    internal PortMatrices? BareWires => PortSet(2);

    /// <summary>
    /// The ports of <see cref="Coupling"/>, <see cref="Ports"/> and <see cref="BareWires"/>, or no sets where none is wanted.
    /// </summary>
    internal static ImmutableArray<PortSet> PortSetsOf(DeckRun run, RunExtras extras)
    {
        bool asksForAsymmetry = run.Setting.Source?.ValueOrZero(3) >= 10;
        if (run.CoupledSegments.IsEmpty && !extras.HasFlag(RunExtras.Ports) && !asksForAsymmetry)
        {
            return [];
        }

        // Of several sources on one segment, the last is the one that acts.
        ImmutableArray<int> driven =
            [.. run.Antenna.Sources.OfType<PortSource>().Select(source => source.Segment).Reverse().Distinct().Reverse()];
        return
        [
            new(run.CoupledSegments),
            new(extras.HasFlag(RunExtras.Ports) ? driven : []),

            // The asymmetry does not depend on the drive, so NEC-2 gives it for the first direction of a plane wave only.
            new(asksForAsymmetry && run.Change != Change.Direction ? [.. run.Antenna.NetworkSegments.Union(driven)] : [], WithNetworks: false),
        ];
    }

    private PortMatrices? PortSet(int set) => Solution.PortSets.ElementAtOrDefault(set) is { Segments.IsEmpty: false } ports ? ports : null;
}
