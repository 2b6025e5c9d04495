namespace FastMom;

/// <summary>Refuses a model that has no meaning, before anything is built from it.</summary>
internal static class ModelCheck
{
    /// <summary>A dense matrix of this order takes 64 TB.</summary>
    public const int MaxSegments = 2_000_000;

    /// <summary>The most segments that may carry networks and current sources, whose circuit is a dense matrix of its own.</summary>
    public const int MaxPorts = 4_000;

    // Squares and cubes of lengths within these bounds neither overflow nor underflow.
    private const double SmallestLength = 1e-30;
    private const double LargestLength = 1e30;

    public static void Wires(Antenna antenna)
    {
        ArgumentNullException.ThrowIfNull(antenna);
        RequireParts(antenna.Wires, "Wires");
        Require(antenna.Wires.Length > 0, $"the model has no wires; add one", default);
        long total = 0;
        for (int index = 0; index < antenna.Wires.Length; index++)
        {
            Wire wire = antenna.Wires[index];
            total += wire.Segments;
            if (FaultOf(wire, total) is { } fault)
            {
                throw InputException.Of($"wire {index + 1} (tag {wire.Tag}) {FormattableString.Invariant(fault)}", wire.Origin.Line);
            }
        }
    }

    /// <summary>Checks everything but the wires, which have <paramref name="segments"/> segments.</summary>
    public static void Attachments(Antenna antenna, int segments)
    {
        RequireParts(antenna.Sources, "Sources");
        RequireParts(antenna.Loads, "Loads");
        RequireParts(antenna.Networks, "Networks");
        Require(
            antenna.Ground is { Kind: >= GroundKind.FreeSpace and <= GroundKind.PerfectForCurrents },
            $"the ground is of no known kind; use a GroundKind", default);
        foreach (Source source in antenna.Sources)
        {
            Check(source, segments);
        }

        foreach (Load load in antenna.Loads)
        {
            Check(load, segments);
        }

        if (antenna.Loads.Any(load => load is SheathLoad))
        {
            RequireSingleSheaths(antenna.Loads);
        }

        foreach (Network network in antenna.Networks)
        {
            Check(network, segments);
        }
    }

    public static void RequireSegment(int segment, int segments, string user, Origin origin)
    {
        if (segment < 1 || segment > segments)
        {
            throw InputException.Of($"{user} is on segment {segment}, which does not exist; use 1 to {segments}", origin.Line);
        }
    }

    private static FormattableString? FaultOf(Wire wire, long segmentsSoFar)
    {
        double length = (wire.End - wire.Start).Length, endRadius = wire.EndRadius ?? wire.Radius;
        if (wire.Segments < 1)
        {
            return $"has {wire.Segments} segments; give it at least 1";
        }

        if (segmentsSoFar > MaxSegments)
        {
            return $"brings the model to {segmentsSoFar} segments; the limit is {MaxSegments}";
        }

        if (!(wire.Start.Length < LargestLength && wire.End.Length < LargestLength))
        {
            return $"has an end that is not a number below {LargestLength} m; correct its coordinates";
        }

        if (!IsLength(wire.Radius) || !IsLength(endRadius))
        {
            return $"has a radius of {(IsLength(wire.Radius) ? endRadius : wire.Radius)} m; give one between {SmallestLength} and {LargestLength}";
        }

        if (!IsLength(length))
        {
            return $"has no length; move one of its ends";
        }

        // A segment must stand out from the rounding of its own coordinates.
        double taper = Math.Pow(Math.Min(wire.LengthRatio, 1 / wire.LengthRatio), wire.Segments - 1);
        return wire.LengthRatio > 0 && length / wire.Segments * taper > 1e-13 * Math.Max(wire.Start.Length, wire.End.Length)
            ? null
            : (FormattableString)$"has segments too short to tell their ends apart; use fewer, or a length ratio nearer 1";
    }

    private static bool IsLength(double value) => value is > SmallestLength and < LargestLength;

    private static void Check(Source source, int segments)
    {
        if (source is PortSource port)
        {
            RequireSegment(port.Segment, segments, "a source", source.Origin);
        }

        bool sound = source switch
        {
            VoltageSource voltage => IsFinite(voltage.Voltage),
            SlopeSource slope => IsFinite(slope.Voltage),
            CurrentSource current => IsFinite(current.Current),
            PlaneWave wave => IsFinite(wave.Theta, wave.Phi, wave.Polarization, wave.AxialRatio),
            ElementaryDipole dipole => IsFinite(dipole.Position.Length, dipole.Moment.Length),
            _ => false,
        };
        Require(sound, $"a source has a value that is not a finite number; correct it", source.Origin);
    }

    private static void Check(Load load, int segments)
    {
        RequireSegment(load.FirstSegment, segments, "a load", load.Origin);
        RequireSegment(load.LastSegment, segments, "a load", load.Origin);
        Require(load.FirstSegment <= load.LastSegment, $"a load's last segment comes before its first; swap them", load.Origin);
        (bool sound, string mend) = load switch
        {
            SeriesLoad s => (IsFinite(s.Resistance, s.Inductance, s.Capacitance), "a finite resistance, inductance and capacitance"),
            ParallelLoad p => (
                IsFinite(p.Resistance, p.Inductance, p.Capacitance) && (p.Resistance, p.Inductance, p.Capacitance) != (0, 0, 0),
                "finite values, and at least one of resistance, inductance and capacitance"),
            ImpedanceLoad z => (IsFinite(z.Impedance), "a finite impedance"),
            ConductorLoad c => (IsFinite(c.Conductivity) && c.Conductivity > 0, "a finite conductivity above 0"),
            InsulationLoad i =>
                (IsFinite(i.Permittivity) && i.Permittivity >= 1 && IsLength(i.OuterRadius), "a permittivity of at least 1 and a radius above 0"),
            SheathLoad s => (
                IsFinite(s.Permittivity, s.Conductivity) && s.Permittivity >= 1 && s.Conductivity >= 0 && IsLength(s.OuterRadius),
                "a permittivity of at least 1, a conductivity of 0 or more and a radius above 0"),
            _ => (false, "one of the library's own kinds"),
        };
        Require(sound, $"the load on segment {load.FirstSegment} has no meaning; give it {mend}", load.Origin);
    }

    private static void RequireSingleSheaths(ImmutableArray<Load> loads)
    {
        Load? before = null;
        foreach (Load sheath in loads.Where(load => load is SheathLoad).OrderBy(load => load.FirstSegment))
        {
            if (sheath.FirstSegment <= before?.LastSegment)
            {
                throw InputException.Of(
                    $"segment {sheath.FirstSegment} has two sheaths, and takes only one; give them ranges that do not overlap",
                    Math.Max(before.Origin.Line, sheath.Origin.Line));
            }

            before = sheath;
        }
    }

    private static void Check(Network network, int segments)
    {
        RequireSegment(network.Segment1, segments, "a network", network.Origin);
        RequireSegment(network.Segment2, segments, "a network", network.Origin);
        if (network is TransmissionLine line)
        {
            Require(IsFinite(line.Impedance) && line.Impedance > 0, $"a line's impedance is {line.Impedance} ohms; give one above 0", line.Origin);
            Require(IsFinite(line.Length) && line.Length >= 0, $"a line's length is {line.Length} m; give one above 0, or 0 for the distance", line.Origin);
            Require(line.Length > 0 || line.Segment1 != line.Segment2, $"a line has both ends on one segment and no length; give it one", line.Origin);
            Require(IsFinite(line.Shunt1) && IsFinite(line.Shunt2), $"a line's shunt admittance is not finite; correct it", line.Origin);
        }
        else
        {
            bool sound = network is TwoPort y && IsFinite(y.Y11) && IsFinite(y.Y12) && IsFinite(y.Y22);
            Require(sound, $"a network has an admittance that is not finite; correct it", network.Origin);
        }
    }

    private static bool IsFinite(Complex value) => IsFinite(value.Real, value.Imaginary);

    private static bool IsFinite(params ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            if (!(Math.Abs(value) < 1e100))
            {
                return false;
            }
        }

        return true;
    }

    private static void RequireParts<TPart>(ImmutableArray<TPart> parts, string name)
        where TPart : class
    {
        if (parts.IsDefault || parts.Any(part => part is null))
        {
            throw InputException.Of($"the model's {name} is unset or holds a null; give an array of parts, which may be empty");
        }
    }

    private static void Require([System.Diagnostics.CodeAnalysis.DoesNotReturnIf(false)] bool holds, FormattableString message, Origin origin)
    {
        if (!holds)
        {
            throw InputException.Of(message, origin.Line);
        }
    }
}
