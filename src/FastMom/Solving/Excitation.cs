using FastMom.Fields;
using FastMom.Formulations;
using FastMom.Formulations.Earth;
using FastMom.Numerics;

namespace FastMom;

/// <summary>A model's sources, as a right-hand side and as what they hold fixed at the ports of its circuit.</summary>
internal sealed class Excitation
{
    /// <summary>The known current that slope-discontinuity sources add to the solved one, by segment index.</summary>
    private readonly List<(int Segment, CurrentShape Shape)> known = [];

    public Excitation(Antenna antenna, Mesh mesh, IWireSystem system, List<Warning> warnings, Execution execution)
    {
        if (antenna.Sources.IsEmpty)
        {
            throw new InputException("the model has no source; add one");
        }

        PortSources = LastOnEachSegment(antenna.Sources, warnings);
        if (!antenna.Networks.IsEmpty || PortSources.Exists(source => source is CurrentSource))
        {
            Circuit = new(antenna.Networks, PortSources.OfType<CurrentSource>().Select(source => source.Segment), mesh, system.Wavenumber);
        }

        RightHandSide = new Complex[system.Size];
        foreach (Source source in antenna.Sources.Where(source => source is not PortSource))
        {
            var ground = GroundModel.ForCurrents(antenna.Ground, system.Wavenumber, execution.Lanes);
            system.AddField(
                source is PlaneWave wave ? IncidentWave.Of(wave, ground) : DipoleField.Of((ElementaryDipole)source, ground), RightHandSide);
        }

        foreach (PortSource source in PortSources)
        {
            if (source is VoltageSource voltage && (Circuit?.PortOf(source.Segment) ?? -1) < 0)
            {
                system.AddVoltage(source.Segment - 1, voltage.Voltage, RightHandSide);
            }
            else if (source is SlopeSource slope)
            {
                known.AddRange(system is ISlopeSourceSystem slopes
                    ? slopes.AddSlopeSource(source.Segment - 1, slope.Voltage, RightHandSide)
                    : throw new InputException(
                        "a slope-discontinuity source belongs to NEC-2's basis and has no limit under refinement; use a voltage source (EX 0)",
                        source.Origin.Line));
            }
        }
    }

    public List<PortSource> PortSources { get; }

    /// <summary>Null where there are neither networks nor current sources.</summary>
    public Circuit? Circuit { get; }

    /// <summary>Every source but those at the circuit's ports.</summary>
    public Complex[] RightHandSide { get; }

    public bool HasKnownCurrent => known.Count > 0;

    public Complex KnownCurrentAt(int segment) =>
        known.Aggregate(Complex.Zero, (sum, part) => part.Segment == segment ? sum + part.Shape.Value : sum);

    public MeshCurrent AddKnownCurrent(MeshCurrent current)
    {
        if (known.Count == 0)
        {
            return current;
        }

        var shapes = current.Shapes.ToBuilder();
        foreach ((int segment, CurrentShape shape) in known)
        {
            CurrentShape solved = shapes[segment];
            shapes[segment] = new(solved.Value + shape.Value, solved.Slope + shape.Slope, solved.Curvature + shape.Curvature);
        }

        return current with { Shapes = shapes.ToImmutable() };
    }

    private static List<PortSource> LastOnEachSegment(ImmutableArray<Source> sources, List<Warning> warnings)
    {
        var kept = new List<PortSource>();
        var taken = new HashSet<int>();
        for (int index = sources.Length - 1; index >= 0; index--)
        {
            if (sources[index] is not PortSource source)
            {
                continue;
            }

            if (taken.Add(source.Segment))
            {
                kept.Add(source);
            }
            else
            {
                warnings.Add(Warning.Of(
                    "source-replaced", $"a later source on segment {source.Segment} replaces this one; remove one of them", source.Origin.Line));
            }
        }

        kept.Reverse();
        return kept;
    }
}
