using FastMom.Fields;

namespace FastMom.Formats.Reading;

/// <summary>A table of fields that a card asks of a run.</summary>
internal abstract record FieldRequest
{
    /// <summary>The index of the control card after which the listing prints it.</summary>
    public int PrintedAt { get; init; }

    public abstract long PointCount { get; }

    public abstract void AskOf(RunFields fields);

    public bool AsksTheSameAs(FieldRequest other) => this == other with { PrintedAt = PrintedAt };

    /// <summary>What a card that executes asks for, or null for nothing.</summary>
    /// <param name="card">The card.</param>
    /// <param name="continues">Whether the card before it has the same name.</param>
    public static FieldRequest? Of(Card card, bool continues)
    {
        FieldRequest? request = card.Name switch
        {
            "RP" => Radiation(card),
            "XQ" => Cuts(card),
            "LE" or "LH" => Line(card, continues),
            _ => Near(card),
        };
        return request?.PointCount > DeckLimits.PointsPerCard
            ? throw card.Refuse($"asks for more than the limit of {DeckLimits.PointsPerCard} directions or points; use larger steps")
            : request;
    }

    private static Steps StepsOf(Card card, int countField, int startField, int stepField)
    {
        int count = card.Count(countField, "steps");
        return new(card.Real(startField), count > 1 ? card.Real(stepField) : card.ValueOrZero(stepField), count);
    }

    private static FieldRequest Radiation(Card card)
    {
        (int mode, int choices, Steps first, Steps phi) =
            (card.Integer(0), card.Integer(3), StepsOf(card, 1, 4, 6), StepsOf(card, 2, 5, 7));
        if (mode is < 0 or > 6 || choices is < 0 or > 9999)
        {
            throw mode is < 0 or > 6
                ? card.Refuse($"has mode {mode}; use 0 to 6")
                : card.Refuse($"has {choices} in field 4; give the four digits XNDA, as in 1000");
        }

        if (mode == 1)
        {
            return new GroundWaveCard(card.Real(8), first, phi, card.Origin);
        }

        var pattern = new PatternRequest(first, phi)
        {
            Gain = choices / 10 % 10 == 0 ? GainKind.Power : GainKind.Directive,
            Cliff = mode switch { 2 or 5 => Cliff.Linear, 3 or 6 => Cliff.Circular, _ => Cliff.None },
            UsesScreen = mode >= 4,
            Range = card.ValueOrZero(8) >= 1e-20 ? card.Real(8) : null,
            Origin = card.Origin,
        };
        return new PatternCard(pattern, mode, choices, card.ValueOrZero(9));
    }

    private static PatternCard? Cuts(Card card)
    {
        // What follows XQ is often a remark.
        Steps? phi = card.ValueOrZero(0) switch
        {
            0 => null,
            1 => new(0),
            2 => new(90),
            3 => new(0, 90, 2),
            double choice => throw card.Refuse($"has {choice}; use 0, or 1, 2 or 3 for cuts at phi = 0, 90 or both"),
        };
        return phi is Steps cuts ? new(new(new(0, 1, 91), cuts) { UsesScreen = false, Origin = card.Origin }, 0, 0, 0) : null;
    }

    private static LineFieldCard Line(Card card, bool continues)
    {
        var line = new FieldLine(card.PointAt(4), card.PointAt(7), card.Integer(1));
        if (line.Count < 2)
        {
            throw card.Refuse($"asks for {line.Count} points; give 2 or more in field 2, or use NE or NH for one");
        }

        bool restarts = card.Integer(0) != 0;
        return (line.End - line.Start).Length is > 1e-30 and < 1e30
            ? new(card.Name == "LH", line, continues && !restarts, card.Origin)
            : throw card.Refuse($"has a line of no length, or out of the range of numbers; move one of its ends");
    }

    /// <summary>xnec2c saves NE and NH with no points where the user asked for none.</summary>
    private static GridFieldCard? Near(Card card) =>
        card.Integer(0) is not (0 or 1) ? throw card.Refuse($"has type {card.Integer(0)}; use 0 for x, y, z or 1 for r, phi, theta")
        : (card.Integer(1), card.Integer(2), card.Integer(3)) == (0, 0, 0) ? null
        : new(card.Name == "NH", new(card.Integer(0) == 1, StepsOf(card, 1, 4, 7), StepsOf(card, 2, 5, 8), StepsOf(card, 3, 6, 9)),
            card.Origin);
}

/// <summary>A far-field pattern, and how the listing shows it.</summary>
/// <param name="Pattern">The directions and the kind of gain.</param>
/// <param name="Mode">The first field of the RP card.</param>
/// <param name="Choices">Its digits XNDA.</param>
/// <param name="NormalGainDb">What normalised gains refer to, or 0 for their largest.</param>
internal sealed record PatternCard(PatternRequest Pattern, int Mode, int Choices, double NormalGainDb) : FieldRequest
{
    public override long PointCount => (long)Pattern.Theta.Count * Pattern.Phi.Count;

    public bool ShowsEllipse => Choices / 1000 == 0;

    /// <summary>0 for none; else the major, minor, vertical, horizontal or total gain.</summary>
    public int Normalised => Choices / 100 % 10 is <= 5 and int gain ? gain : 0;

    public bool Averages => Choices % 10 > 0 && Pattern.Theta.Count > 1 && Pattern.Phi.Count > 1;

    /// <summary>Only 2 leaves the directions out. 4nec2 writes 3, and expects both them and the average.</summary>
    public bool AveragesOnly => Averages && Choices % 10 == 2;

    public override void AskOf(RunFields fields) => fields.Add(Pattern);

    /// <summary>The same card with the mode of another cliff.</summary>
    public PatternCard Beyond(Cliff cliff) => this with
    {
        Pattern = Pattern with { Cliff = cliff },
        Mode = Pattern.UsesScreen
            ? cliff switch { Cliff.Linear => 5, Cliff.Circular => 6, _ => 4 }
            : cliff switch { Cliff.Linear => 2, Cliff.Circular => 3, _ => 0 },
    };
}

internal sealed record GroundWaveCard(double Distance, Steps Heights, Steps Phi, Origin Origin) : FieldRequest
{
    public override long PointCount => (long)Heights.Count * Phi.Count;

    public override void AskOf(RunFields fields) => fields.Add(new GroundWaveRequest(Distance, Heights, Phi) { Origin = Origin });
}

internal abstract record NearFieldCard(bool IsMagnetic) : FieldRequest
{
    /// <param name="points">What it has asked for.</param>
    /// <param name="before">The run's table before this one, or null.</param>
    public virtual NearFieldTable TableOf(ImmutableArray<NearFieldPoint> points, NearFieldTable? before) => new(IsMagnetic, points);
}

/// <summary>LE or LH.</summary>
/// <param name="IsMagnetic">Whether it is LH.</param>
/// <param name="Line">Its points.</param>
/// <param name="Continues">Whether its integral adds to that of the card before it.</param>
/// <param name="Origin">Its line in the deck.</param>
internal sealed record LineFieldCard(bool IsMagnetic, FieldLine Line, bool Continues, Origin Origin) : NearFieldCard(IsMagnetic)
{
    public override long PointCount => Line.Count;

    public override void AskOf(RunFields fields) => fields.Add(Line, Origin.Line);

    public override NearFieldTable TableOf(ImmutableArray<NearFieldPoint> points, NearFieldTable? before)
    {
        var table = new NearFieldTable(IsMagnetic, points) { Line = Line };
        Complex? integral = Line.Integral(ImmutableArray.CreateRange(points, table.FieldAt));
        Complex? earlier = Continues && before is not null ? before.PathIntegral : Complex.Zero;
        return table with { LineIntegral = integral, PathIntegral = earlier + integral };
    }
}

/// <summary>NE or NH.</summary>
internal sealed record GridFieldCard(bool IsMagnetic, PointGrid Grid, Origin Origin) : NearFieldCard(IsMagnetic)
{
    public override long PointCount => (long)Math.Min((double)Grid.First.Count * Grid.Second.Count * Grid.Third.Count, 1e18);

    public override void AskOf(RunFields fields) => fields.Add(Grid, Origin.Line);
}
