namespace FastMom;

/// <summary>Puts a current on other pieces of the same wires, since a refined mesh changes with the frequency.</summary>
internal static class CurrentTransfer
{
    /// <summary>The shapes that meet the current at the ends and the centre of each piece of another.</summary>
    public static ImmutableArray<CurrentShape> Onto(MeshCurrent other, MeshCurrent current)
    {
        ImmutableArray<Segment> pieces = other.Pieces;
        if (pieces == current.Pieces)
        {
            return current.Shapes;
        }

        ImmutableArray<CurrentShape>.Builder shapes = ImmutableArray.CreateBuilder<CurrentShape>(pieces.Length);
        for (int first = 0, donor = 0; first < pieces.Length;)
        {
            // A true curve has another length at each level, so places are shares of the wire.
            (int end, double length) = other.WireFrom(first);
            (int donorEnd, double donorLength) = current.WireFrom(donor);
            (double start, double donorStart) = (0, 0);
            for (; first < end; start += pieces[first++].Length)
            {
                double own = pieces[first].Length;
                shapes.Add(CurrentShape.Through(At(start), At(start + (own / 2)), At(start + own), own, current.Wavenumber));
            }

            donor = donorEnd;

            Complex At(double distance)
            {
                distance *= donorLength / length;
                while (donor + 1 < donorEnd && donorStart + current.Pieces[donor].Length < distance)
                {
                    donorStart += current.Pieces[donor++].Length;
                }

                return current.Shapes[donor].At(distance - donorStart - (current.Pieces[donor].Length / 2), current.Wavenumber);
            }
        }

        return shapes.MoveToImmutable();
    }
}
