namespace FastMom;

/// <summary>Refuses what a model with wires in the soil cannot mean, or what its kernels do not describe.</summary>
internal static class BurialCheck
{
    public static void Add(Antenna antenna, Mesh mesh, List<Warning> warnings)
    {
        // A wire that slopes through the surface is partly within a radius of it too, but for no length that counts.
        Wire[] inSurface = [.. antenna.Wires.Where(LiesInSurface)];
        if (Array.Find(inSurface, wire => Math.Min(wire.Start.Z, wire.End.Z) < 0 || wire.Start.Z + wire.End.Z == 0) is { } sunk)
        {
            throw new InputException(
                $"{GroundCheck.Name(sunk)} lies in the ground plane, where it is neither buried nor in the air; lower or raise it by several radii",
                sunk.Origin.Line);
        }

        warnings.AddRange(inSurface.Take(1).Select(GroundCheck.CutsSurface));
        RequireStakes(antenna, mesh);
        RequireBare(antenna, mesh);
    }

    /// <summary>Refuses a wire that comes down to real ground and has none to go on in it. That contact has no limit under refinement.</summary>
    public static void RequireStakes(Antenna antenna, Mesh mesh)
    {
        // An end that is not to connect may come as close as it likes, short of rounding.
        double reach = antenna.ConnectsToGround == false ? 1e-9 : Mesh.JoinTolerance;
        for (int node = 0; node < mesh.NodeCount; node++)
        {
            ReadOnlySpan<SegmentEnd> ends = mesh.EndsAt(node);
            Segment first = mesh.Segments[ends[0].Segment];
            bool lacksStake = first.EndAt(ends[0].Side).Z <= reach * first.Length;
            foreach (SegmentEnd end in lacksStake ? ends : [])
            {
                lacksStake &= !mesh.Segments[end.Segment].ReachesBelowGround;
            }

            if (lacksStake)
            {
                throw new InputException(
                    "this wire touches real ground, and the resistance of that contact depends on an earth stake that the model lacks, so no limit "
                        + "exists; add a stake below it in Sommerfeld ground (GN 2), or raise it"
                        + (antenna.IsBuried ? "" : ", or use a perfect ground (GN 1 or GN 3), or NEC-2's method without a tolerance"),
                    first.Wire.Origin.Line);
            }
        }
    }

    /// <summary>
    /// Refuses a buried wire whose radius is over a radian of the soil's wave, as in a metal. The ring kernel is a series in that radius, and
    /// the mesh would follow a wave that hardly leaves the wire.
    /// </summary>
    public static void RequireThin(Mesh mesh, double soilWavenumber)
    {
        foreach (Segment segment in mesh.Segments.Where(segment => segment.ReachesBelowGround && segment.Radius * soilWavenumber > 1))
        {
            throw InputException.Of(
                $"{GroundCheck.Name(segment.Wire)} is buried, and too thick for a soil whose wavelength is {2 * Math.PI / soilWavenumber:G3} m; check the radius and the soil's constants, or end it on perfect ground (GN 1)",
                segment.Wire.Origin.Line);
        }
    }

    /// <summary>Tells that a model is not solved by the method that was asked for.</summary>
    public static Warning MethodChanged(Antenna antenna)
    {
        Wire buried = antenna.Wires.First(wire => wire.ReachesBelowGround);
        return new(
            "buried-wires",
            $"{GroundCheck.Name(buried)} lies in the soil, which NEC-2's method cannot model, so Pocklington's equation is solved on a refined mesh, "
                + "to about 1 % and without EK or KH; give a tolerance for another accuracy",
            buried.Origin.Line);
    }

    private static bool LiesInSurface(Wire wire) => GroundCheck.IsLevel((wire.End - wire.Start) * (1 / (wire.End - wire.Start).Length))
        && Math.Max(Math.Abs(wire.Start.Z), Math.Abs(wire.End.Z)) < Math.Max(wire.Radius, wire.EndRadius ?? 0);

    /// <summary>In the air a sleeve slows the wave a little, as an inductance would. In soil it makes the wire a coaxial line.</summary>
    private static void RequireBare(Antenna antenna, Mesh mesh)
    {
        foreach (Load sleeve in antenna.Loads.Where(load => load.CoveredRadius is not null))
        {
            foreach (Segment segment in mesh.Segments[(sleeve.FirstSegment - 1)..sleeve.LastSegment].Where(segment => segment.ReachesBelowGround))
            {
                throw new InputException(
                    $"{GroundCheck.Name(segment.Wire)} is insulated and buried, and only bare wires are solved in the soil; "
                        + "confine the insulation to the wires in the air",
                    sleeve.Origin.Line);
            }
        }
    }
}
