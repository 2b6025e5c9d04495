namespace FastMom.Formats.Reading;

/// <summary>The LD, IS, TL and NT cards in force, and the loads of a stored structure, which no card removes.</summary>
internal sealed class CircuitCards(SegmentIndex index, StoredPart? stored, int symmetricCell, List<Warning> warnings)
{
    private readonly CardGroup<LoadCard> loads = new(warnings);
    private readonly CardGroup<LoadCard> sheaths = new(warnings);
    private readonly CardGroup<Network> networks = new(warnings);
    private readonly SymmetricLoads symmetric = new(symmetricCell, index.Count, warnings);
    private long loadRanges;
    private bool areSheathsUsed;

    public void ReadLoad(Card card, bool continues)
    {
        int type = card.Integer(0);
        if (type == -1)
        {
            loads.Clear();
            return;
        }

        loads.Open(card, continues);
        Load load = type switch
        {
            0 or 2 => new SeriesLoad(0, 0, card.Real(4), card.Real(5), card.Real(6), PerMetre: type == 2),
            1 or 3 => new ParallelLoad(0, 0, card.Real(4), card.Real(5), card.Real(6), PerMetre: type == 3),
            4 => new ImpedanceLoad(0, 0, card.ComplexAt(4)),
            5 => new ConductorLoad(0, 0, card.Real(4)),
            6 => LosslessTrap(card),
            7 => new InsulationLoad(0, 0, card.Real(4), card.Real(5)),
            _ => throw card.Refuse($"has type {type}; use -1 to 7"),
        };
        if (type == 5 && card.ValueOrZero(5) is not (0 or 1))
        {
            warnings.Add(
                card.Warn("field-ignored", $"5 has NEC-4's permeability, which is ignored as in NEC-2; the wire is not magnetic"));
        }

        loads.Add(Placed(card, load with { Origin = card.Origin with { WasMisread = type == 6 } }));
    }

    /// <summary>IS cards add up wherever they stand, and the first after a run starts afresh.</summary>
    public void ReadSheath(Card card)
    {
        int flag = card.Integer(0);
        if (flag == -1)
        {
            sheaths.Clear();
            return;
        }

        sheaths.Open(card, continues: !areSheathsUsed);
        areSheathsUsed = false;
        sheaths.Add(flag == 0
            ? Placed(card, new SheathLoad(0, 0, card.Real(4), card.Real(5), card.Real(6)) { Origin = card.Origin })
            : throw card.Refuse($"has {flag} in field 1; use 0 to add a sheath, or -1 to remove all"));
    }

    public void ReadNetwork(Card card, bool continues)
    {
        if (!card.IsPercent(1) && card.Integer(1) == -1)
        {
            networks.Clear();
            return;
        }

        networks.Open(card, continues);
        (int first, int second) = (index.Find(card, 0), index.Find(card, 2));
        if (card.Name == "NT")
        {
            networks.Add(new TwoPort(first, second, card.ComplexAt(4), card.ComplexAt(6), card.ComplexAt(8)) { Origin = card.Origin });
            return;
        }

        if (card.Real(5) < 0)
        {
            warnings.Add(
                card.Warn("field-ignored", $"has a negative length; as in NEC-2 the distance between its segments is used instead"));
        }

        networks.Add(new TransmissionLine(first, second, Math.Abs(card.Real(4)), Math.Max(card.Real(5), 0))
        {
            Crossed = card.Real(4) < 0,
            Shunt1 = card.ComplexAt(6),
            Shunt2 = card.ComplexAt(8),
            Origin = card.Origin,
        });
    }

    /// <summary>The loads for a run, and the cards that they came from.</summary>
    /// <param name="trapFrequency">The frequency at which a trap has its Q, where its card names none.</param>
    /// <param name="toStore">Whether they are for WG instead.</param>
    public (ImmutableArray<Load> Loads, ImmutableArray<LoadCard> Cards) UseLoads(Frequency trapFrequency, bool toStore)
    {
        ImmutableArray<LoadCard>.Builder cards = ImmutableArray.CreateBuilder<LoadCard>();
        ImmutableArray<Load>.Builder all = ImmutableArray.CreateBuilder<Load>();
        foreach ((Card card, Load given, List<(int First, int Last)> ranges) in UseCards())
        {
            Load load = given is ParallelLoad trap && card.Integer(0) == 6 ? WithCoilLoss(trap, card, trapFrequency) : given;
            cards.Add(new(card, load, ranges));
        }

        ImmutableArray<LoadCard> kept = stored?.Loads ?? [];
        ImmutableArray<LoadCard> own = cards.DrainToImmutable();
        foreach ((_, Load load, List<(int First, int Last)> ranges) in kept.AddRange(toStore ? symmetric.AsWritten(own) : symmetric.Apply(own)))
        {
            foreach ((int first, int last) in ranges)
            {
                all.Add(load with { FirstSegment = first, LastSegment = last });
            }
        }

        return (all.DrainToImmutable(), kept.AddRange(own));
    }

    public ImmutableArray<Network> UseNetworks() => networks.Use();

    /// <summary>A coil of reactance X in series with X/Q equals X(Q + 1/Q) in parallel with a reactance of X(1 + 1/Q²).</summary>
    private static ParallelLoad WithCoilLoss(ParallelLoad trap, Card card, Frequency trapFrequency)
    {
        double quality = card.Real(4) == 0 ? 100 : card.Real(4);
        Frequency frequency = card.ValueOrZero(7) == 0 ? trapFrequency : Frequency.FromMegahertz(card.Real(7));
        double reactance = frequency.Angular * trap.Inductance;
        return trap with
        {
            Resistance = reactance * (quality + (1 / quality)),
            Inductance = trap.Inductance * (1 + (1 / (quality * quality))),
        };
    }

    private LoadCard Placed(Card card, Load load)
    {
        List<(int First, int Last)> ranges = index.FindRanges(card, 1, warnings);
        ranges = stored?.Confined(card, load, ranges) ?? ranges;
        loadRanges = (loads.Count + sheaths.Count == 0 ? 0 : loadRanges) + ranges.Count;
        return loadRanges <= DeckLimits.Loads
            ? new(card, load, ranges)
            : throw card.Refuse($"passes the limit of {DeckLimits.Loads} loaded ranges; load whole tags, or all segments at once");
    }

    /// <summary>In the order of their lines.</summary>
    private ImmutableArray<LoadCard> UseCards()
    {
        areSheathsUsed = true;
        return sheaths.Count == 0 ? loads.Use() : [.. loads.Use().Concat(sheaths.Use()).OrderBy(load => load.Card.Line)];
    }

    private ParallelLoad LosslessTrap(Card card)
    {
        if (card.Real(4) < 0 || card.Real(5) <= 0)
        {
            throw card.Refuse($"6 is a trap, and needs a Q of 0 or more and an inductance above 0; give Q, L and C");
        }

        if (card.ValueOrZero(7) is < 0 or >= 1e30)
        {
            throw card.Refuse($"6 has its Q at {card.Real(7)} MHz; give a frequency above 0 in field 8, or none for the deck's first");
        }

        // Several words there are a remark, but one alone may be a symbol that was never defined.
        if (card.Fields is [_, _, _, _, _, _, _, { Fault: { } fault }])
        {
            warnings.Add(
                card.Warn("field-ignored", $"6 has its Q at the deck's first frequency, as field 8 has no value: {fault.Message}"));
        }

        return new(0, 0, 0, card.Real(5), card.Real(6));
    }
}

/// <summary>An LD or IS card, its load without a place, and the ranges of segments that it loads.</summary>
internal sealed record LoadCard(Card Card, Load Load, List<(int First, int Last)> Ranges);
