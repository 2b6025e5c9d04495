using FastMom.Formats.Stored;

namespace FastMom.Formats.Reading;

/// <summary>Carries out the control cards of one structure by NEC-2's rules, and notes each run that they ask for.</summary>
internal sealed class RunPlanner
{
    public const string SweepSpent = "sweep-spent";

    private static readonly Frequency DefaultFrequency = Frequency.FromMegahertz(299.8);

    private readonly Antenna structure;
    private readonly StoredStructure? stored;
    private readonly DeckPlan plan;
    private readonly SegmentIndex index;
    private readonly SourceCards sources;
    private readonly CircuitCards circuit;
    private readonly GroundCards ground;
    private readonly CardGroup<int> coupled;

    /// <summary>Near fields asked for under a sweep, and fields asked for before any source. They wait for the next run.</summary>
    private readonly List<FieldRequest> waiting = [];

    private ImmutableArray<Frequency> frequencies;

    /// <summary>What the FR cards ask of the next run, whatever the options say. Traps and soils are defined there.</summary>
    private ImmutableArray<Frequency> onCard = [];

    /// <summary>Looks ahead at the FR cards, and so only for the rare ground that needs it.</summary>
    private Lazy<Frequency[]> someFrequencies = new([]);

    /// <summary>What EK and KH have set.</summary>
    private Method kernel = Method.Default;
    private Change change = Change.Frequency;
    private PrintChoice currents = PrintChoice.Everything;
    private PrintChoice charges = PrintChoice.Nothing;
    private Frequency? trapFrequency;
    private Card? unusedFrequency;
    private bool sweepIsSpent;
    private int executedAt;
    private int runsPerFrequency;

    /// <param name="structure">The wires.</param>
    /// <param name="stored">The part of them that GF has read, or null.</param>
    /// <param name="symmetricCell">The segments in a section whose loads repeat, or 0.</param>
    /// <param name="dialect">Decides what a card of two meanings has.</param>
    /// <param name="plan">Receives the runs.</param>
    public RunPlanner(Antenna structure, StoredPart? stored, int symmetricCell, Dialect dialect, DeckPlan plan)
    {
        (this.structure, this.plan, index) = (structure, plan, new(structure.Wires));
        (sources, circuit, ground, coupled) =
            (new(index, plan.Warnings), new(index, stored, symmetricCell, plan.Warnings), new(dialect, plan.Warnings), new(plan.Warnings));
        this.stored = stored?.Structure;
        frequencies = plan.Options.Frequencies.IsDefaultOrEmpty ? [this.stored?.Frequency ?? DefaultFrequency] : plan.Options.Frequencies;
    }

    /// <param name="written">The control cards, of which the last is NX or EN.</param>
    /// <returns>The same cards, with segments in place of percentages.</returns>
    public ImmutableArray<Card> Plan(ImmutableArray<Card> written)
    {
        ImmutableArray<Card> cards = [.. written.Select(card => PercentPositions.Resolve(card, index, plan.Warnings))];
        someFrequencies = new(() => SomeFrequencies(cards));
        if (stored is not null)
        {
            Restore(stored);
        }

        string previous = "";
        int firstSource = cards.ToList().FindIndex(card => card.Name is "EX" or "CP");
        bool onlyStores = firstSource < 0 && !plan.NeedsNoSource && cards.Any(card => card.Name == "WG");
        for (int at = 0; at < cards.Length - 1; at++)
        {
            Card card = cards[at];
            string group = card.Name == "TL" ? "NT" : card.Name;
            if (card.Executes && onlyStores)
            {
                plan.Warnings.Add(card.Warn("card-ignored", $"has nothing to solve, since the structure is only stored; add an EX card, or remove it"));
            }
            else if (card.Executes)
            {
                Request(card, at, isEarly: at < firstSource, continues: group == previous);
            }
            else
            {
                Change effect = Set(card, continues: group == previous);
                change = effect > change ? effect : change;
            }

            previous = group is "IS" or "PT" or "PQ" or "PL" or "MP" or "PS" or "Z0" or "ZO" ? previous : group;
        }

        if (onlyStores)
        {
            WarnOfUnstored(cards);
        }
        else if (change > Change.Fields)
        {
            Execute(cards[^1], cards.Length - 2, []);
        }

        ground.Finish();
        return cards;
    }

    private static ImmutableArray<Frequency> Sweep(Card card)
    {
        (int kind, int count, double first) = (card.Integer(0), card.Count(1, "frequencies"), card.Real(4));
        if (kind is not (0 or 1) || count > DeckLimits.Frequencies)
        {
            throw kind is 0 or 1
                ? card.Refuse($"asks for {count} frequencies, and the limit is {DeckLimits.Frequencies}; use fewer")
                : card.Refuse($"has type {kind}; use 0 to add the step or 1 to multiply by it");
        }

        double step = count > 1 ? card.Real(5) : 0;
        ImmutableArray<Frequency>.Builder sweep = ImmutableArray.CreateBuilder<Frequency>(count);
        for (int i = 0; i < count; i++)
        {
            double megahertz = i == 0 ? first : WithoutRoundingNoise(kind == 0 ? first + (i * step) : first * Math.Pow(step, i));
            sweep.Add(megahertz is > 1e-30 and < 1e30
                ? Frequency.FromMegahertz(megahertz)
                : throw card.Refuse($"gives a frequency of {megahertz} MHz; give one above 0 in field 5, and a step that keeps it so"));
        }

        return sweep.MoveToImmutable();
    }

    /// <summary>
    /// Makes 14 + 3 × 0.05 the 14.15 that a user would type, so that scripts can look it up and equal frequencies are equal.
    /// </summary>
    internal static double WithoutRoundingNoise(double value) =>
        value is > 1e-6 and < 1e12 && Math.Round(value, 9) is var round && Math.Abs(round - value) <= 2e-15 * value ? round : value;

    private Change Set(Card card, bool continues)
    {
        switch (card.Name)
        {
            case "FR":
                SetFrequencies(card);
                return Change.Frequency;
            case "KH" when card.IsBlankRange:
                plan.Warnings.Add(card.Warn("card-ignored", $"has no range, so the one in force stays; give wavelengths in field 5"));
                return Change.None;
            case "EK" or "KH":
                SetKernel(card);
                return Change.Matrix;
            case "GN":
                ground.ReadGround(card);
                return Change.Matrix;
            case "LD":
                circuit.ReadLoad(card, continues);
                return Change.Matrix;
            case "IS":
                circuit.ReadSheath(card);
                return Change.Matrix;
            case "EX":
                sources.Read(card, continues);
                return Change.Excitation;
            case "NT" or "TL":
                circuit.ReadNetwork(card, continues);
                return Change.Excitation;
            case "CP":
                Couple(card, continues);
                return Change.Excitation;
            case "GD":
                ground.ReadMedium(card);
                return Change.Fields;
            case "WG":
                Store(card);
                return Change.None;
            case "PT":
                currents = PrintChoice.Of(card, index, plan.Warnings);
                return Change.None;
            case "PQ":
                charges = PrintChoice.Of(card, index, plan.Warnings);
                return Change.None;
            case "PL":
                plan.Warnings.Add(card.Warn("card-ignored", $"asks for a plot file, which is not written; take the numbers from --json"));
                return Change.None;
            case "PS":
                plan.Warnings.Add(card.Warn("card-ignored", $"asks for the segments in wavelengths, which the table of currents has; remove it"));
                return Change.None;
            case "MP":
                plan.Warnings.Add(card.Warn("card-ignored", $"is a hint for another engine's threads; use --threads"));
                return Change.None;
            default:
                plan.ReferenceImpedance = card.Real(0) > 0
                    ? card.Real(0)
                    : throw card.Refuse($"is {card.Real(0)} ohms; give a value above 0");
                return Change.None;
        }
    }

    private void Restore(StoredStructure part)
    {
        onCard = [part.Frequency];
        kernel = kernel with { ExtendedKernel = part.ExtendedKernel, InteractionRange = part.InteractionRange };
        ground.Restore(part.Antenna.Ground, part.Frequency, () => HasOtherThan(part.Frequency));
    }

    /// <summary>The structure as the next run would have it, at that run's first frequency.</summary>
    private void Store(Card card)
    {
        Antenna model = UseMatrix(toStore: true).Model;
        plan.Reserve(card, 1, model.Wires.Length + model.Loads.Length, 0);
        plan.Stores.Write(card, new(model, frequencies[0], kernel.ExtendedKernel, kernel.InteractionRange));
    }

    /// <summary>Where nothing is solved, a card that WG does not store is lost.</summary>
    private void WarnOfUnstored(ImmutableArray<Card> cards)
    {
        if (cards.FirstOrDefault(card => card.Name is "TL" or "NT") is Card network)
        {
            plan.Warnings.Add(network.Warn("card-ignored", $"has no effect, since WG stores no lines or networks; put those in the deck with GF"));
        }

        IEnumerable<Card> late = cards.Reverse().TakeWhile(card => card.Name != "WG");
        if (late.LastOrDefault(card => card.Name is "LD" or "IS" or "FR" or "GN" or "EK" or "KH" && !card.IsBlankRange) is Card setting)
        {
            plan.Warnings.Add(setting.Warn("card-ignored", $"has no effect, since WG stores only what stands above it; move WG down"));
        }
    }

    /// <summary>The structure with the loads and the ground that are in force, and the cards of those loads.</summary>
    private (Antenna Model, ImmutableArray<LoadCard> LoadCards) UseMatrix(bool toStore)
    {
        Frequency first = onCard.IsEmpty ? frequencies[0] : onCard[0];
        trapFrequency ??= first;
        unusedFrequency = null;
        (ImmutableArray<Load> loads, ImmutableArray<LoadCard> loadCards) = circuit.UseLoads(trapFrequency.Value, toStore);
        return (structure with { Loads = loads, Ground = ground.Use(first, () => HasOtherThan(first)) }, loadCards);
    }

    private bool HasOtherThan(Frequency frequency) => someFrequencies.Value.Any(other => other != frequency);

    private void SetFrequencies(Card card)
    {
        if (unusedFrequency is not null)
        {
            plan.Warnings.Add(unusedFrequency.Warn(
                "cards-replaced",
                $"has no effect: the FR card on line {card.Line} replaces it before any run; put XQ or RP between them"));
        }

        ImmutableArray<Frequency> sweep = Sweep(card);
        frequencies = plan.Options.Frequencies.IsDefaultOrEmpty ? sweep : plan.Options.Frequencies;
        (onCard, unusedFrequency, sweepIsSpent) = (sweep, card, false);
    }

    /// <summary>Up to two frequencies of the structure's runs, which is enough to tell one from several.</summary>
    private Frequency[] SomeFrequencies(ImmutableArray<Card> cards)
    {
        IEnumerable<Frequency> all = plan.Options.Frequencies.IsDefaultOrEmpty
            ? cards.Where(card => card.Name == "FR").SelectMany(card => Sweep(card))
            : plan.Options.Frequencies;
        return [.. all.Distinct().Take(2)];
    }

    private void SetKernel(Card card)
    {
        if (card.Name == "KH" && card.Real(4) < 0)
        {
            throw card.Refuse($"has a range of {card.Real(4)} wavelengths; give one above 0 in field 5");
        }

        kernel = card.Name == "EK" ? kernel with { ExtendedKernel = card.ValueOrZero(0) != -1 } : kernel with { InteractionRange = card.Real(4) };
    }

    /// <summary>The converging formulations have their own kernel, and approximate nothing at a distance.</summary>
    private Method MethodInForce() => (plan.Options.Formulation == Formulation.Nec2 ? kernel : Method.Default) with
    {
        Formulation = plan.Options.Formulation,
        Refinement = plan.Options.Refinement,
    };

    private void Couple(Card card, bool continues)
    {
        coupled.Open(card, continues);
        for (int field = 0; field <= 2; field += 2)
        {
            if (card.IsPercent(field + 1) || card.Integer(field + 1) != 0)
            {
                coupled.Add(coupled.Count < DeckLimits.CoupledSegments
                    ? index.Find(card, field)
                    : throw card.Refuse($"passes the limit of {DeckLimits.CoupledSegments} coupled segments; use fewer"));
            }
        }
    }

    private void Request(Card card, int at, bool isEarly, bool continues)
    {
        FieldRequest? request = FieldRequest.Of(card, continues);
        List<FieldRequest> requests = request is null ? [] : [request];
        if (isEarly && request is not null)
        {
            plan.Warnings.Add(card.Warn("late-card", $"stands above the first source, so it is computed with the first run after that"));
        }

        if (isEarly || (card.Name is not ("XQ" or "RP") && frequencies.Length > 1 && change > Change.Fields))
        {
            waiting.AddRange(requests);
        }
        else if (change > (request is null ? Change.Fields : Change.None))
        {
            Execute(card, at, requests);
        }
        else if (request is not null)
        {
            WarnIfSweepIsSpent(card);
            for (int back = 0; back < frequencies.Length; back++)
            {
                // The listing has a card's results after its echo only where they are those of the last run alone.
                Index run = ^(1 + (back * runsPerFrequency));
                plan.AddToRun(run, card, request with { PrintedAt = frequencies.Length == 1 ? at : executedAt });
            }
        }

        if (request is PatternCard pattern)
        {
            ground.UseForPattern(pattern.Mode);
        }
    }

    private void WarnIfSweepIsSpent(Card card)
    {
        if (sweepIsSpent)
        {
            double last = frequencies[0].Megahertz;
            plan.Warnings.Add(Warning.Of(
                SweepSpent,
                $"as in NEC-2, what follows a sweep is done at its last frequency only, {last} MHz; repeat the FR card to sweep again",
                card.Line));
            sweepIsSpent = false;
        }
    }

    private void Execute(Card card, int at, List<FieldRequest> requests)
    {
        WarnIfSweepIsSpent(card);
        ImmutableArray<int> ports = [.. coupled.Use().Distinct()];
        if (sources.Last is null && ports.Length < 2 && !plan.NeedsNoSource)
        {
            throw InputException.Of(
                $"nothing drives the antenna; add an EX card above this line, such as EX 0 TAG SEGMENT 0 1 0", card.Line);
        }

        Card asking = card.Name is "EN" or "NX" ? unusedFrequency ?? card : card;
        (Antenna model, ImmutableArray<LoadCard> loadCards) = UseMatrix(toStore: false);
        model = model with { Networks = circuit.UseNetworks() };
        ImmutableArray<FieldRequest> fields =
            ImmutableArray.CreateRange([.. waiting, .. requests], (FieldRequest request) => request with { PrintedAt = at });
        plan.Reserve(
            sources.Steps > 1 ? sources.Last! : asking,
            (double)frequencies.Length * sources.Steps,
            index.Count + model.Loads.Length + model.Networks.Length + (ports.Length * ports.Length),
            fields.Sum(request => request.PointCount));

        List<ImmutableArray<Source>> excitations = sources.Last is null
            ? [plan.NeedsNoSource ? [] : [new VoltageSource(ports[0], 1)]]
            : sources.Use(overGround: model.Ground.Kind != GroundKind.FreeSpace);
        List<Antenna> models = excitations.ConvertAll(drive => model with { Sources = drive });
        var setting = new RunSetting(at, loadCards, sources.Last, currents, charges);
        Method method = MethodInForce();
        change = frequencies.Length > 1 ? Change.Frequency : change;
        foreach (Frequency frequency in frequencies)
        {
            foreach (Antenna antenna in models)
            {
                plan.Runs.Add(new(antenna, frequency, method, setting, change, fields, ports.Length > 1 ? ports : []));
                change = Change.Direction;
            }

            change = Change.Frequency;
        }

        waiting.Clear();
        onCard = onCard.IsEmpty ? [] : [onCard[^1]];
        (change, executedAt, runsPerFrequency) = (Change.None, at, models.Count);

        // Frequencies from the options hold for every card, since the deck was not written with that sweep in mind.
        if (plan.Options.Frequencies.IsDefaultOrEmpty)
        {
            (sweepIsSpent, frequencies) = (frequencies.Length > 1, [frequencies[^1]]);
        }
    }
}
