using FastMom.Fields;

namespace FastMom;

public sealed partial class Solution
{
    /// <summary>The far field of the currents, without the ground wave. Under a plane wave it is the scattered field.</summary>
    /// <exception cref="InputException">The request has no meaning, or too many directions.</exception>
    public Pattern Pattern(PatternRequest request)
    {
        ArgumentNullException.ThrowIfNull(request);
        request.Check();
        var warnings = new List<Warning>();
        if (request.Cliff != Cliff.None && (Antenna.Ground.SecondMedium is null || Antenna.Ground.Kind == GroundKind.FreeSpace))
        {
            warnings.Add(new(
                "cliff-without-medium",
                "the pattern asks for a cliff, but there is no ground with a second medium, so it has none; give one (GD), or ask for no cliff",
                request.Origin.Line));
        }

        GainScale scale = ScaleOf(request, warnings);
        return new(request, new(Current, Antenna.Ground, request, Execution), scale, [.. warnings]);
    }

    /// <summary>
    /// The whole field of the currents, ground wave included, with the height running fastest. Over any soil it is Sommerfeld's
    /// solution for a flat earth of the first medium alone: a screen and a cliff take no part.
    /// </summary>
    /// <exception cref="InputException">The request has no meaning, too many points, or points below the ground.</exception>
    public ImmutableArray<GroundWavePoint> GroundWave(GroundWaveRequest request)
    {
        ArgumentNullException.ThrowIfNull(request);
        request.Check(Antenna.Ground);
        (double distance, Steps heights, Steps phi) = request;
        var places = new CylinderPoint[heights.Count * phi.Count];
        for (int i = 0; i < places.Length; i++)
        {
            places[i] = new(distance, phi[i / heights.Count], heights[i % heights.Count]);
        }

        return GroundWaveAt(places);
    }

    /// <summary>The same at any places.</summary>
    internal ImmutableArray<GroundWavePoint> GroundWaveAt(CylinderPoint[] places)
    {
        Ground ground = Antenna.Ground;
        Array.ForEach(places, place => place.Check(ground));
        Point3[] points = Array.ConvertAll(places, place => place.Position);
        NearFieldPoint[] fields = Fields.NearField.At(
            points, Current, ground.HasSoil && ground.Kind != GroundKind.Sommerfeld ? Ground.Real(ground.Soil) : ground, Execution);
        var results = ImmutableArray.CreateBuilder<GroundWavePoint>(points.Length);
        foreach ((int i, (double distance, double phi, double height)) in places.Index())
        {
            Point3 outward = points[i] * (1 / points[i].Length);
            var round = new Point3(-points[i].Y / distance, points[i].X / distance, 0);
            FieldVector e = fields[i].Electric;
            results.Add(new(distance, phi, height, e.Dot(round.Cross(outward)), e.Dot(round), e.Dot(outward)));
        }

        return results.MoveToImmutable();
    }

    /// <summary>The pattern of the strongest direction of the whole sphere alone.</summary>
    internal Pattern Peak(Cliff cliff = Cliff.None)
    {
        var field = new FarField(Current, Antenna.Ground, cliff, Execution);
        var search = new PeakSearch(field);
        ImmutableArray<Warning> warnings = search.IsResolved ? [] :
        [
            new(
                "peak-unresolved",
                "the structure has too many lobes to search them all, so the true peak gain may be higher; "
                    + "ask for a fine pattern (RP) round the directions that matter"),
        ];
        var request = new PatternRequest(new(search.Direction.Theta), new(search.Direction.Phi)) { Cliff = cliff };
        return new(request, field, ScaleOf(request, []), warnings);
    }

    /// <summary>In dBi, or null where no power is put in or the lobes are too many to search.</summary>
    internal double? ResolvedPeakGain(Cliff cliff) => Power.Input > 0 && Peak(cliff) is { Warnings.IsEmpty: true } peak ? peak.MaxGainDbi : null;

    /// <summary>
    /// The power gain averaged over the sphere, or over the sky above a ground. Null where no power is put in, or where soil
    /// leaves no closed form and there are too many lobes to integrate.
    /// </summary>
    internal double? AverageGain(Cliff cliff = Cliff.None)
    {
        Ground ground = Antenna.Ground;
        bool hasGround = ground.Kind != GroundKind.FreeSpace;
        double? watts = Power.Balance * Power.Radiated;
        if (ground.HasSoil || (hasGround && cliff != Cliff.None) || watts is null)
        {
            watts = FarPower(cliff);
        }

        return Power.Input > 0 ? (hasGround ? 2 : 1) * watts / Power.Input : null;
    }

    /// <summary>The watts in the far field, or null where there are too many lobes to integrate.</summary>
    internal double? FarPower(Cliff cliff)
    {
        const double MostWork = 2e9;
        return SkyRule.PowerOf(new(Current, Antenna.Ground, cliff, Execution), Antenna.Ground, Power.Radiated, MostWork);
    }

    private GainScale ScaleOf(PatternRequest request, List<Warning> warnings)
    {
        (double k, double incident, double input, int kinds) = (Current.Wavenumber, 0, Power.Input, 0);
        foreach (Source source in Antenna.Sources)
        {
            // An elementary dipole counts with the power that it would radiate alone, η(k·Il)²/12π.
            incident += source is PlaneWave wave ? 1 + (wave.AxialRatio * wave.AxialRatio) : 0;
            input += source is ElementaryDipole dipole
                ? FreeSpace.Impedance * k * k * dipole.Moment.Dot(dipole.Moment) / (12 * Math.PI)
                : 0;
            kinds |= source is PlaneWave ? 1 : 2;
        }

        if (kinds == 1)
        {
            return GainScale.OfCrossSection(incident, k);
        }

        if (incident > 0)
        {
            warnings.Add(new(
                "gain-with-plane-wave",
                "the pattern holds the field scattered from a plane wave, but its gains refer to the other sources' power; solve them apart",
                request.Origin.Line));
        }

        double reference = request.Gain == GainKind.Power ? input : input - Power.StructureLoss - Power.NetworkLoss;
        if (!(reference > 0 && input > 0))
        {
            warnings.Add(new(
                "gain-undefined",
                "no power is radiated for a gain to refer to, so every gain reads -999.99 dB; check the sources and the segments near them",
                request.Origin.Line));
            return default;
        }

        return GainScale.OfPower(reference, input);
    }
}
