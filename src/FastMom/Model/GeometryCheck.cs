namespace FastMom;

/// <summary>
/// Warns of geometry that is doubtful but can be solved. Each kind of fault gives one warning, at its worst or first place.
/// </summary>
internal static class GeometryCheck
{
    /// <summary>Beyond ka ≈ 0.2 the current is no longer even around the wire.</summary>
    private const double ThickestInWavelengths = 1.0 / 30;

    public static void Add(Antenna antenna, Mesh mesh, double wavelength, List<Warning> warnings)
    {
        GeometrySurvey survey = mesh.Survey;
        bool isBuried = antenna.IsBuried;
        double soilIndex = isBuried ? antenna.Ground.Soil.Index(2 * Math.PI / wavelength) : 1;
        int thickest = isBuried ? Enumerable.Range(0, mesh.Segments.Length).MaxBy(RadiusOf) : survey.Thickest;
        if (RadiusOf(thickest) > ThickestInWavelengths)
        {
            string unit = IsInSoil(thickest) ? "wavelengths of the soil" : "wavelengths";
            warnings.Add(Warning.Of(
                "wire-too-thick",
                $"{Name(mesh, thickest)} has a radius of {RadiusOf(thickest):G3} {unit}, too much for a thin wire; check its unit, or use a cage of wires",
                mesh.Segments[thickest].Wire.Origin.Line));
        }

        if (antenna.Ground.Kind != GroundKind.FreeSpace && !antenna.EndsAreGrounded && !isBuried && survey.OnGround is int standing)
        {
            warnings.Add(Warning.Of(
                "ground-not-connected",
                $"{Name(mesh, standing)} ends on the ground but is not connected to it, so its current stops there; use GE 1 to connect it",
                mesh.Segments[standing].Wire.Origin.Line));
        }

        AddSourcesOnFreeEnds(antenna, mesh, warnings);

        bool IsInSoil(int segment) => isBuried && mesh.Segments[segment].ReachesBelowGround;

        double RadiusOf(int segment) => mesh.Segments[segment].Radius * (IsInSoil(segment) ? soilIndex : 1) / wavelength;
    }

    public static string Name(Mesh mesh, int segment) =>
        FormattableString.Invariant($"segment {segment + 1} (tag {mesh.Segments[segment].Wire.Tag})");

    public static string More(int others, string things) => others > 0 ? FormattableString.Invariant($" ({others} more {things})") : "";

    /// <summary>A short stray wire is the usual place to feed a network, and a lone segment is meant as a small dipole.</summary>
    private static void AddSourcesOnFreeEnds(Antenna antenna, Mesh mesh, List<Warning> warnings)
    {
        (PortSource? first, int count) = (null, 0);
        HashSet<int>? networked = null;
        foreach (Source source in antenna.Sources)
        {
            if (source is PortSource port && mesh.IsFree(new(port.Segment - 1, -1)) != mesh.IsFree(new(port.Segment - 1, 1))
                && !(networked ??= [.. antenna.NetworkSegments]).Contains(port.Segment))
            {
                (first, count) = (first ?? port, count + 1);
            }
        }

        if (first is not null)
        {
            (string name, string more) = (Name(mesh, first.Segment - 1), More(count - 1, "such sources"));
            warnings.Add(Warning.Of(
                "source-on-free-end",
                $"the source on {name} is at a free end, where little current can flow; move it, or connect that end{more}",
                first.Origin.Line));
        }
    }
}
