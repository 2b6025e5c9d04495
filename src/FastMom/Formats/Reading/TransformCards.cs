namespace FastMom.Formats.Reading;

/// <summary>The GM, GR, GX and GS cards, which move or copy the wires above them.</summary>
/// <param name="wires">Those wires.</param>
/// <param name="tagRanges">Whether GS and GM may be confined to a range of tags, which NEC-2 does not know.</param>
/// <param name="warnings">Receives what is doubtful.</param>
internal sealed class TransformCards(WireList wires, bool tagRanges, List<Warning> warnings)
{
    /// <summary>Whether NEC-4's range has confined a GM card to other wires than its first tag alone would choose.</summary>
    public bool RangeActed { get; private set; }

    public void Move(Card card)
    {
        (int tagStep, int copies, Point3 angles, Point3 shift) = (card.Integer(0), card.Integer(1), card.PointAt(2), card.PointAt(5));
        List<(Wire Piece, bool Moves)> pieces = PiecesToMove(card);
        Wire Step(Wire wire) => Moved(card, wire, point => Rotation.Turn(point, angles) + shift, tagStep);
        if (copies < 0)
        {
            throw card.Refuse($"asks for {copies} copies; give 0 to move the wires, or more to copy them");
        }

        if (copies == 0)
        {
            bool tilts = Math.Abs(angles.X) + Math.Abs(angles.Y) > 1e-8;
            wires.Symmetry = pieces.Exists(piece => !piece.Moves) ? default
                : tilts && Math.Abs(wires.Symmetry.Flag) < 3 ? wires.Symmetry with { Flag = 3 * wires.Symmetry.Flag }
                : wires.Symmetry;
            wires.Clear();
            wires.AddRange(pieces.Select(piece => piece.Moves ? Step(piece.Piece) : piece.Piece));
            return;
        }

        List<Wire> copy = [.. pieces.Where(piece => piece.Moves).Select(piece => piece.Piece)];
        wires.Reserve(card, copy.Sum(wire => (long)wire.Segments) * copies);
        for (int made = 0; made < copies && copy.Count > 0; made++)
        {
            copy = copy.ConvertAll(Step);
            wires.AddRange(copy);
        }
    }

    public void Revolve(Card card)
    {
        (int tagStep, int sectors, int count, int cell) = (card.Integer(0), card.Integer(1), wires.Count, wires.SegmentCount);
        wires.Reserve(card, sectors > 0 ? cell * (sectors - 1L) : throw card.Refuse($"asks for {sectors} sectors; give 1 or more"));
        for (int i = count; i < count * sectors; i++)
        {
            int sector = i / count;
            var angles = new Point3(0, 0, 360.0 * sector / sectors);
            wires.Add(Moved(card, wires[i % count], point => Rotation.Turn(point, angles), (long)tagStep * sector));
        }

        wires.Symmetry = new(cell, -1);
    }

    public void Reflect(Card card)
    {
        (long tagStep, int planes, int cell) = (card.Integer(0), card.Integer(1), wires.SegmentCount);
        if (planes is < 0 or > 999)
        {
            throw card.Refuse($"has {planes} for its planes; give three digits for x, y and z, as in 110");
        }

        // NEC-2 reflects along z first, then y, then x, and doubles the tag increment each time.
        int flag = 0;
        wires.Symmetry = default;
        for (int axis = 2; axis >= 0; axis--, planes /= 10)
        {
            if (planes % 10 == 0)
            {
                continue;
            }

            Point3 normal = axis switch { 0 => new(1, 0, 0), 1 => new(0, 1, 0), _ => new(0, 0, 1) };
            wires.Reserve(card, wires.SegmentCount);
            for (int i = 0, count = wires.Count; i < count; i++)
            {
                Wire wire = wires[i];
                if (Math.Abs(wire.Start.Dot(normal)) + Math.Abs(wire.End.Dot(normal)) <= 1e-9 * (wire.End - wire.Start).Length)
                {
                    throw card.Refuse($"would copy the wire of line {wire.Origin.Line} onto itself; put that wire below this card");
                }

                wires.Add(Moved(card, wire, point => point - (normal * (2 * point.Dot(normal))), tagStep));
            }

            (tagStep, flag) = (2 * tagStep, flag == 2 || axis == 2 ? 2 : 1);
            wires.Symmetry = new(cell, flag);
        }
    }

    /// <summary>NEC-2 leaves the two integers blank. xnec2c reads them as a range of tags.</summary>
    public void Scale(Card card)
    {
        // People write "GS 0.3048", with the factor in the first field.
        double factor = card.Fields.Length == 1 ? card.Real(0) : card.Real(2);
        (int first, int last) = card.Fields.Length == 1 ? (0, 0) : (card.Integer(0), card.Integer(1));
        if (factor <= 0)
        {
            throw card.Refuse($"has a factor of {factor}; give one above 0 in the third field, as in GS 0 0 0.3048");
        }

        if (card.Fields.Length == 1 && factor is 1 or 2)
        {
            warnings.Add(card.Warn("blank-field", $"{factor} is read as a factor; if it names a unit, write GS 0 0 ft or GS 0 0 in"));
        }

        List<int> chosen = [.. Enumerable.Range(0, wires.Count)];
        chosen = first > 0 && last >= first ? Confined(card, chosen, first, last) : chosen;
        wires.Symmetry = chosen.Count == wires.Count ? wires.Symmetry : default;
        foreach (int i in chosen)
        {
            Wire wire = wires[i];
            wires[i] =
                Moved(card, wire with { Radius = wire.Radius * factor, EndRadius = wire.EndRadius * factor }, point => point * factor, 0);
        }
    }

    private static Wire Moved(Card card, Wire wire, Func<Point3, Point3> move, long tagStep)
    {
        long tag = wire.Tag == 0 ? 0 : wire.Tag + tagStep;
        return Math.Abs(tag) > int.MaxValue
            ? throw card.Refuse($"raises a tag to {tag}, which is too large; use a smaller increment")
            : WireList.Checked(card, wire.Moved(move) with { Tag = (int)tag });
    }

    /// <summary>All the wires, in pieces where a range ends within one, and whether GM acts on each.</summary>
    private List<(Wire Piece, bool Moves)> PiecesToMove(Card card)
    {
        if (MoveRange.Of(card, wires, warnings) is MoveRange range)
        {
            RangeActed |= range.Last < wires.SegmentCount || card.IsPercent(9) || card.Integer(9) > 1;
            return [.. range.Cut(wires)];
        }

        HashSet<int> chosen = [.. WiresToMove(card)];
        return [.. wires.Select((wire, i) => (wire, chosen.Contains(i)))];
    }

    /// <summary>Every wire from the first that has the card's tag on. Later programs write 2.005 for the tags 2 to 5.</summary>
    private List<int> WiresToMove(Card card)
    {
        double tag = Math.Floor(card.Real(8) + 0.5), lastTag = Math.Round(card.Real(8) % 1 * 1000);
        bool isStored = wires.Stored?.Wires.Any(wire => wire.Tag == tag) is true;
        int first = tag == 0 || isStored ? 0 : wires.FindIndex(wire => wire.Tag == tag);
        if (first < 0)
        {
            throw card.Refuse($"starts at tag {tag}, which no wire has; use one of the tags that exist: {Tags()}");
        }

        List<int> all = [.. Enumerable.Range(first, wires.Count - first)];
        return lastTag is > 0 and < 500 && lastTag >= tag ? Confined(card, all, (int)tag, (int)lastTag) : all;
    }

    private List<int> Confined(Card card, List<int> all, int firstTag, int lastTag)
    {
        List<int> inRange = all.FindAll(i => wires[i].Tag >= firstTag && wires[i].Tag <= lastTag);
        if (!tagRanges && inRange.Count < all.Count)
        {
            warnings.Add(card.Warn(
                "tag-range",
                $"seems meant for tags {firstTag} to {lastTag} only, but acts on other wires too, as in NEC-2; --tag-ranges confines it"));
        }

        return tagRanges ? inRange : all;
    }

    private string Tags() => new Antenna { Wires = [.. wires] }.ListTags();
}
