namespace FastMom;

/// <summary>Refuses a ground that has no meaning or that cannot hold what lies in it, and warns where its method is unsound.</summary>
internal static class GroundCheck
{
    /// <summary>Bounds that keep the fourth power of a complex permittivity finite at any frequency in use.</summary>
    private const double LargestConstant = 1e30;

    private const string OnlySommerfeld = "only Sommerfeld ground can hold it; use GN 2 with the soil's constants, or raise it";

    public static void Add(Antenna antenna, Mesh mesh, double wavelength, List<Warning> warnings)
    {
        Ground ground = antenna.Ground;
        WarnOfIdleParts(ground, warnings);
        if (ground.Kind == GroundKind.FreeSpace)
        {
            return;
        }

        if (ground.HasSoil)
        {
            CheckSoil(ground.Soil, "the ground", wavelength, ground.Origin.Line, warnings);
            CheckScreen(ground);

            // The table would have to follow an undamped wave a hundred times shorter than that in the air.
            Complex permittivity = ground.Soil.ComplexPermittivity(2 * Math.PI / wavelength);
            if (ground.Kind == GroundKind.Sommerfeld && permittivity.Real > 1e4 && -permittivity.Imaginary < 0.1 * permittivity.Real)
            {
                throw InputException.Of(
                    $"the ground has a relative permittivity of {permittivity.Real} and little loss, which no soil has; give at most 10000, or use perfect ground (GN 1)",
                    ground.Origin.Line);
            }
        }

        if (ground.SecondMedium is SecondMedium second)
        {
            int line = second.Origin.Line > 0 ? second.Origin.Line : ground.Origin.Line;
            CheckSoil(second.Soil, "the second medium", wavelength, line, warnings);
            if (!(Math.Abs(second.Distance) < LargestConstant && Math.Abs(second.Drop) < LargestConstant))
            {
                throw InputException.Of($"the cliff is {second.Distance} m away and {second.Drop} m deep; give finite lengths", line);
            }
        }

        CheckSources(antenna.Sources, ground);
        if (antenna.IsBuried)
        {
            BurialCheck.Add(antenna, mesh, warnings);
        }
        else
        {
            CheckWires(ground, mesh, wavelength, warnings);
        }
    }

    /// <summary>Refuses an end that connects to a ground that is not there. Its current leaves no charge, and converges to nonsense.</summary>
    public static void RequireGroundForEnds(Ground ground, Mesh mesh)
    {
        for (int i = 0; ground.Kind == GroundKind.FreeSpace && i < mesh.Segments.Length; i++)
        {
            if (mesh.IsGrounded(new(i, -1)) || mesh.IsGrounded(new(i, +1)))
            {
                Wire wire = mesh.Segments[i].Wire;
                throw new InputException(
                    $"{Name(wire)} connects to the ground at z = 0 (GE 1), but is in free space, so its current has nowhere to go; "
                        + "give a ground (GN), or use GE 0",
                    wire.Origin.Line);
            }
        }
    }

    public static bool IsLevel(Point3 direction) => Math.Abs(direction.Z) < 0.7;

    public static string Name(Wire wire) => FormattableString.Invariant($"the wire with tag {wire.Tag}");

    public static Warning CutsSurface(Wire wire) => new(
        "wire-in-ground", $"{Name(wire)} is lower than its own radius, so its surface cuts the ground; raise it by several radii", wire.Origin.Line);

    private static void WarnOfIdleParts(Ground ground, List<Warning> warnings)
    {
        string? idle =
            ground.Screen is not null && !ground.HasSoil
                ? "a radial screen has no effect without soil under it; use real ground, or drop the screen"
            : ground.SecondMedium is not null && ground.Kind == GroundKind.FreeSpace
                ? "a second medium has no effect in free space; add a ground"
            : null;
        if (idle is not null)
        {
            warnings.Add(new("ground-no-effect", idle, ground.Origin.Line));
        }
    }

    private static void CheckSoil(Soil soil, string name, double wavelength, int line, List<Warning> warnings)
    {
        (double permittivity, double conductivity) = soil;
        if (!(soil.ComplexPermittivity(2 * Math.PI / wavelength).Magnitude < LargestConstant))
        {
            throw InputException.Of(
                $"{name} has a permittivity of {permittivity} and a conductivity of {conductivity} S/m, which are not those of any matter; for a perfect conductor use perfect ground (GN 1)",
                line);
        }

        if (permittivity < 1)
        {
            string mend = conductivity >= 1
                ? "it looks swapped with the conductivity, which comes second"
                : "give at least 1 (average soil has 13, and 0.005 S/m)";
            throw InputException.Of($"{name} has a relative permittivity of {permittivity}, below that of empty space; {mend}", line);
        }

        // No soil or water conducts better than brine, and none has a permittivity above that of water. Metals lie far beyond.
        if (conductivity is > 6 and <= 100 && permittivity <= 6)
        {
            warnings.Add(Warning.Of(
                "ground-constants-swapped",
                $"{name} has a permittivity of {permittivity} and a conductivity of {conductivity} S/m, which look swapped; the permittivity comes first",
                line));
        }
    }

    private static void CheckScreen(Ground ground)
    {
        if (ground.Screen is not RadialScreen screen)
        {
            return;
        }

        if (ground.Kind == GroundKind.Sommerfeld)
        {
            throw new InputException(
                "a radial screen is not defined over Sommerfeld ground; use reflection coefficients (GN 0), or model the radials as wires, buried or raised",
                ground.Origin.Line);
        }

        if (!(screen.Count > 0 && screen.WireRadius > 1 / LargestConstant && screen.Length > screen.WireRadius
            && screen.Length < LargestConstant))
        {
            throw InputException.Of(
                $"the screen has {screen.Count} radials {screen.Length} m long and {screen.WireRadius} m in radius; give at least one, a radius above 0 and a length above the radius",
                ground.Origin.Line);
        }
    }

    private static void CheckSources(ImmutableArray<Source> sources, Ground ground)
    {
        foreach (Source source in sources)
        {
            if (source is PlaneWave wave && double.CosPi(wave.Theta / 180) < -1e-9)
            {
                throw InputException.Of(
                    $"a plane wave from theta = {wave.Theta}° comes out of the ground; use at most 90°", source.Origin.Line);
            }

            if (source is ElementaryDipole { Position.Z: < 0 } dipole && ground.Kind != GroundKind.Sommerfeld)
            {
                throw InputException.Of(
                    $"an elementary dipole at z = {dipole.Position.Z} m is buried, and {OnlySommerfeld}", source.Origin.Line);
            }
        }
    }

    private static void CheckWires(Ground ground, Mesh mesh, double wavelength, List<Warning> warnings)
    {
        (int contact, int sunk, int lowest, int lowestLevel) = (-1, -1, 0, -1);
        ImmutableArray<Segment> segments = mesh.Segments;
        for (int i = 0; i < segments.Length; i++)
        {
            Segment segment = segments[i];
            (bool start, bool end) = (mesh.IsGrounded(new(i, -1)), mesh.IsGrounded(new(i, +1)));
            if (segment.Bottom < -Mesh.JoinTolerance * segment.Length)
            {
                throw InputException.Of(
                    $"{Name(segment.Wire)} reaches z = {Math.Min(segment.Wire.Start.Z, segment.Wire.End.Z):G6} m, below the ground, and {OnlySommerfeld}",
                    segment.Wire.Origin.Line);
            }

            if ((start && end) || segment.Centre.Z <= 0)
            {
                throw InputException.Of(
                    $"{Name(segment.Wire)} lies in the ground plane; raise it by several radii and over a thousandth of a segment, or bury it (GN 2)",
                    segment.Wire.Origin.Line);
            }

            bool isLevel = IsLevel(segment.Direction);
            contact = contact < 0 && (start || end) ? i : contact;
            sunk = sunk < 0 && isLevel && segment.Centre.Z < segment.Radius ? i : sunk;
            lowest = segment.Bottom < segments[lowest].Bottom ? i : lowest;
            lowestLevel = isLevel && (lowestLevel < 0 || segment.Bottom < segments[lowestLevel].Bottom) ? i : lowestLevel;
        }

        if (sunk >= 0)
        {
            warnings.Add(CutsSurface(segments[sunk].Wire));
        }

        if (contact >= 0 && ground.Kind is GroundKind.Sommerfeld or GroundKind.ReflectionCoefficients && ground.Screen is null)
        {
            Warn("ground-contact", contact,
                "ends on real ground, a weak point of NEC-2's model: the impedance depends on the segments and may be far off; "
                + "add an earth stake or buried radials below it in Sommerfeld ground (GN 2), or use perfect ground for the currents (GN 3) "
                + "with a resistor for the ground loss");
        }

        // A screen is meant for an upright wire that stands on it, so there only level wires count.
        int low = ground.Screen is null ? lowest : lowestLevel;
        if (ground.Kind == GroundKind.ReflectionCoefficients && low >= 0 && segments[low].Bottom < 0.1 * wavelength)
        {
            Warn("ground-too-close", low,
                "is lower than 0.1 wavelengths, where reflection coefficients can be tens of ohms wrong; use Sommerfeld ground (GN 2)");
        }

        if (ground.Kind == GroundKind.PerfectForCurrents && lowestLevel >= 0 && segments[lowestLevel].Bottom < 0.2 * wavelength)
        {
            Warn("ground-too-close", lowestLevel,
                "runs level below 0.2 wavelengths, where perfect ground for the currents understates the resistance "
                + "and overstates the gain; use Sommerfeld ground (GN 2)");
        }

        void Warn(string code, int index, string doubt) =>
            warnings.Add(new(code, $"{Name(segments[index].Wire)} {doubt}", segments[index].Wire.Origin.Line));
    }
}
