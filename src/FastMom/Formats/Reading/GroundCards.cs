namespace FastMom.Formats.Reading;

/// <summary>The GN and GD cards in force, and a watch for those that never act.</summary>
/// <param name="dialect">Decides what GN 3 means.</param>
/// <param name="warnings">Receives what is doubtful.</param>
internal sealed class GroundCards(Dialect dialect, List<Warning> warnings)
{
    private const string NoEffect = "ground-card-no-effect";

    private Ground ground = Ground.FreeSpace;
    private Card? unusedGround;
    private Card? unusedMedium;

    /// <summary>Starts from a stored structure's ground. The arguments after it are those of <see cref="Use"/>.</summary>
    public void Restore(Ground stored, Frequency first, Func<bool> hasOtherFrequency)
    {
        ground = stored;
        Use(first, hasOtherFrequency);
    }

    public void ReadGround(Card card)
    {
        if (unusedGround is not null)
        {
            warnings.Add(
                unusedGround.Warn(NoEffect, $"has no effect: the GN card on line {card.Line} replaces it before any run; remove one"));
        }

        GroundKind kind = card.Integer(0) switch
        {
            -1 => GroundKind.FreeSpace,
            0 => GroundKind.ReflectionCoefficients,
            1 => GroundKind.Perfect,
            2 => GroundKind.Sommerfeld,
            3 => dialect.GroundThree(card),
            int type =>
                throw card.Refuse($"has type {type}; use -1 (none), 0 (reflection coefficients), 1 (perfect), 2 (Sommerfeld) or 3"),
        };
        SecondMedium? earlier = ground.SecondMedium;
        (ground, unusedGround) = (new(kind) { Origin = card.Origin }, card);
        if (!ground.HasSoil)
        {
            if (kind == GroundKind.Perfect && (card.ValueOrZero(1) != 0 || card.ValueOrZero(4) != 0 || card.ValueOrZero(5) != 0))
            {
                warnings.Add(
                    card.Warn(NoEffect, $"1 is a perfect conductor, so its soil and radials have no effect; use GN 2 for real ground"));
            }

            SetMedium(card, kind == GroundKind.Perfect && card.ValueOrZero(1) == 0 && card.ValueOrZero(6) != 0 ? Medium(card, 6) : null);
            return;
        }

        ground = ground with { Soil = new(card.Real(4), card.Real(5)) };
        if (card.Integer(1) != 0)
        {
            // The screen takes the fields of the second medium, so one that GD gave stays.
            ground = ground with { Screen = new(card.Integer(1), card.Real(6), card.Real(7)), SecondMedium = earlier };
            return;
        }

        // NEC-4 puts the name of a file after the soil, and that may be any word.
        SetMedium(card, card.ValueOrZero(6) != 0 || card.ValueOrZero(7) != 0 ? Medium(card, 6) : null);
    }

    public void ReadMedium(Card card) => SetMedium(card, Medium(card, 4));

    /// <summary>
    /// The ground, for a run. A negative conductivity is the imaginary part of the permittivity where it is first used, and as in
    /// NEC-2 the S/m that this comes to hold at every other frequency.
    /// </summary>
    /// <param name="first">The first frequency that the cards give for the run.</param>
    /// <param name="hasOtherFrequency">Whether the structure is solved at any other. If not, the card's own form stays.</param>
    public Ground Use(Frequency first, Func<bool> hasOtherFrequency)
    {
        unusedGround = null;
        if (ground.HasFixedLoss && hasOtherFrequency())
        {
            ground = ground.InSiemens(first) with { Origin = ground.Origin with { WasMisread = true } };
        }

        return ground;
    }

    /// <summary>Notes a pattern of the given RP mode.</summary>
    public void UseForPattern(int mode)
    {
        if (mode is 2 or 3 or 5 or 6 && ground.Kind != GroundKind.FreeSpace)
        {
            unusedMedium = null;
        }
    }

    public void Finish() => WarnOfUnusedMedium(replacement: null);

    private static SecondMedium? Medium(Card card, int field) =>
        new SecondMedium(
            new(card.Real(field), card.Real(field + 1)), card.Real(field + 2), card.Real(field + 3)) is { Soil: not (0, 0) } medium
            ? medium with { Origin = card.Origin }
            : null;

    private void SetMedium(Card card, SecondMedium? medium)
    {
        WarnOfUnusedMedium(card);
        (ground, unusedMedium) = (ground with { SecondMedium = medium }, medium is null ? null : card);
    }

    /// <param name="replacement">The card that replaces the medium, or null at the end of the structure.</param>
    private void WarnOfUnusedMedium(Card? replacement)
    {
        if (unusedMedium is null)
        {
            return;
        }

        const string Pattern = "RP with mode 2, 3, 5 or 6";
        string line = FormattableString.Invariant($"line {replacement?.Line}");
        string why = replacement is { Name: "GN" } && unusedMedium.Name == "GD"
            ? $"the GN card on {line} removes it; put it below that card, with {Pattern} after it"
            : replacement is not null ? $"{line} replaces it first; put {Pattern} between the two"
            : ground.Kind == GroundKind.FreeSpace ? $"it needs a ground (GN) before it, and {Pattern} after it"
            : $"it acts on far fields only, and needs {Pattern} after it";
        warnings.Add(unusedMedium.Warn(NoEffect, $"gives a second medium that has no effect: {why}"));
    }
}
