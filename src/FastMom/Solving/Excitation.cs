using FastMom.Fields;
using FastMom.Formulations;

namespace FastMom;

/// <summary>A model's sources, as a right-hand side and as what they hold fixed at the ports of its circuit.</summary>
internal sealed class Excitation
{
    /// <summary>The known current that slope-discontinuity sources add to the solved one, by segment index.</summary>
    private readonly List<(int Segment, CurrentShape Shape)> known = [];

    /// <summary>The sum of that current at each such segment's centre.</summary>
    private readonly Dictionary<int, Complex> knownAtCentre = [];
    private readonly IWireOperator wires;

    public Excitation(Antenna antenna, Mesh mesh, IWireOperator wires, List<Warning> warnings)
    {
        this.wires = wires;
        RequireSource(antenna);
        PortSources = LastOnEachSegment(antenna.Sources, warnings);
        if (!antenna.Networks.IsEmpty || PortSources.Exists(source => source is CurrentSource))
        {
            Circuit = new(antenna.Networks, PortSources.OfType<CurrentSource>().Select(source => source.Segment), mesh, wires.Ground.Wavenumber);
        }

        RightHandSide = new Complex[wires.Size];
        foreach (Source source in antenna.Sources.Where(source => source is not PortSource))
        {
            wires.AddField(
                source is PlaneWave wave ? IncidentWave.Of(wave, wires.Ground) : DipoleField.Of((ElementaryDipole)source, wires.Ground),
                RightHandSide);
        }

        foreach (PortSource source in PortSources)
        {
            if (source is VoltageSource voltage && (Circuit?.PortOf(source.Segment) ?? -1) < 0)
            {
                wires.AddVoltage(source.Segment - 1, voltage.Voltage, RightHandSide);
            }
            else if (source is SlopeSource slope)
            {
                known.AddRange(wires.AddSlopeSource(source.Segment - 1, slope.Voltage, RightHandSide) ?? throw new InputException(
                        "a slope-discontinuity source belongs to NEC-2's basis and has no limit under refinement; use a voltage source (EX 0)",
                        source.Origin.Line));
            }
        }

        known.ForEach(part => knownAtCentre[part.Segment] = knownAtCentre.GetValueOrDefault(part.Segment) + part.Shape.Value);
    }

    public List<PortSource> PortSources { get; }

    /// <summary>Null where there are neither networks nor current sources.</summary>
    public Circuit? Circuit { get; }

    /// <summary>Every source but those at the circuit's ports.</summary>
    public Complex[] RightHandSide { get; }

    /// <summary>The current in the wire itself at a segment, which is counted from 1.</summary>
    public Complex WireCurrent(int segment, Complex[] solution) =>
        wires.PortCurrent(segment - 1, solution) + knownAtCentre.GetValueOrDefault(segment - 1);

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

    public static void RequireSource(Antenna antenna)
    {
        if (antenna.Sources.IsEmpty)
        {
            throw new InputException("the model has no source; add one");
        }
    }

    /// <summary>The port sources that act, with a warning on each of the others.</summary>
    public static List<PortSource> LastOnEachSegment(ImmutableArray<Source> sources, List<Warning> warnings)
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
