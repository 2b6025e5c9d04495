namespace FastMom.Formulations.Nec2;

/// <summary>Finds the features and the sizes of segments on which NEC-2's method is known to be wrong.</summary>
internal static class WeakSpots
{
    // The NEC-2 manual's guidelines. The extended kernel holds down to a quarter of the thin kernel's shortest segment.
    private const double LongestInWavelengths = 0.1;
    private const double ShortestInRadii = 2;
    private const double ShortestInRadiiExtended = 0.5;

    private const double RadiusStep = 1.02;

    /// <summary>The cosine of 45°. In a sharper corner, match points lie close to the other wire.</summary>
    private const double SharpCorner = 0.7072;

    /// <summary>NEC-2's source is as wide as its segment only between neighbours of about that length.</summary>
    private const double LengthStep = 2.05;

    private static readonly string[] Names =
    [
        "a step in radius",
        "a junction of three or more wires",
        "a corner sharper than 45°",
        "a source between segments of unequal length",
    ];

    /// <summary>One warning that names the first place of each kind, or null where there is none.</summary>
    public static Warning? Find(Antenna antenna, Mesh mesh)
    {
        int[] first = [-1, -1, -1, -1];
        for (int node = 0; node < mesh.NodeCount; node++)
        {
            ReadOnlySpan<SegmentEnd> ends = mesh.EndsAt(node);
            Segment segment = mesh.Segments[ends[0].Segment];
            foreach (SegmentEnd end in ends[1..])
            {
                Segment other = mesh.Segments[end.Segment];
                Note(0, end.Segment, Differ(segment.Radius, other.Radius, RadiusStep));
                Note(1, end.Segment, ends.Length > 2);
                Note(2, end.Segment, ends[0].Side * end.Side * segment.Direction.Dot(other.Direction) > SharpCorner);
            }
        }

        foreach (Source source in antenna.Sources)
        {
            for (int side = -1; side <= 1 && source is PortSource port; side += 2)
            {
                foreach (SegmentEnd end in mesh.EndsAt(mesh.NodeAt(new(port.Segment - 1, side))))
                {
                    Note(3, port.Segment - 1,
                        Differ(mesh.Segments[port.Segment - 1].Length, mesh.Segments[end.Segment].Length, LengthStep));
                }
            }
        }

        int kind = Array.FindIndex(first, segment => segment >= 0);
        if (kind < 0)
        {
            return null;
        }

        string places = string.Join(
            " and ", Names.Select((name, i) => first[i] < 0 ? null : FormattableString.Invariant($"{name} (segment {first[i] + 1})"))
                .OfType<string>());
        return Warning.Of(
            "nec2-weak-spot",
            $"NEC-2's method can be many ohms wrong at {places}; 'fastmom converge' gives the converged value",
            mesh.Segments[first[kind]].Wire.Origin.Line);

        void Note(int kind, int segment, bool found) => first[kind] = found && first[kind] < 0 ? segment : first[kind];
    }

    public static void AddSegmentSizes(Mesh mesh, double wavelength, Method method, List<Warning> warnings)
    {
        (Segment longest, Segment stoutest) = (mesh.Segments[mesh.Survey.Longest], mesh.Segments[mesh.Survey.Stoutest]);
        if (longest.Length > LongestInWavelengths * wavelength * 1.001)
        {
            int tooLong = mesh.Segments.Count(segment => segment.Length > LongestInWavelengths * wavelength * 1.001);
            string more = GeometryCheck.More(tooLong - 1, "too long");
            (string name, double length) = (GeometryCheck.Name(mesh, mesh.Survey.Longest), longest.Length / wavelength);
            warnings.Add(Warning.Of(
                "segment-too-long",
                $"{name} is {length:G3} wavelengths long; use more segments, to stay below {LongestInWavelengths}{more}",
                longest.Wire.Origin.Line));
        }

        double shortest = method.ExtendedKernel ? ShortestInRadiiExtended : ShortestInRadii;
        if (stoutest.Length < shortest * stoutest.Radius)
        {
            string more = GeometryCheck.More(mesh.Segments.Count(segment => segment.Length < shortest * segment.Radius) - 1, "too thick");
            string mend = method.ExtendedKernel ? "use fewer segments" : "use fewer segments or the EK card";
            (string name, double radii) = (GeometryCheck.Name(mesh, mesh.Survey.Stoutest), stoutest.Length / stoutest.Radius);
            warnings.Add(Warning.Of(
                "segment-too-thick",
                $"{name} is only {radii:G3} radii long, and this kernel needs {shortest}; {mend}{more}",
                stoutest.Wire.Origin.Line));
        }
    }

    private static bool Differ(double first, double second, double ratio) => first > ratio * second || second > ratio * first;
}
