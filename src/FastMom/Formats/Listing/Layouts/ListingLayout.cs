namespace FastMom.Formats.Listing;

/// <summary>How each part of a listing is printed. The summary of a form names its values in their order; a complex one is two.</summary>
internal sealed record ListingLayout
{
    /// <summary>Whether the EN that a deck lacks is echoed with the fields of the card before it.</summary>
    public required bool RepeatsLastFields { get; init; }

    /// <summary>What comments, notes and errors pass through.</summary>
    public Func<string, string> FreeText { get; init; } = text => text;

    /// <summary>Before the first structure.</summary>
    public required Form Opening { get; init; }

    /// <summary>Before each structure's comments.</summary>
    public required Form Banner { get; init; }

    /// <summary>Text.</summary>
    public required Form Comment { get; init; }

    /// <summary>Whether warnings always follow the comments, since the layout's readers do not see standard error.</summary>
    public required bool HasNotes { get; init; }

    /// <summary>Text. It is the whole listing of a deck that was not solved.</summary>
    public required Form Error { get; init; }

    /// <summary>Number, the name as text, four whole fields and six others.</summary>
    public required Form Card { get; init; }

    /// <summary>Between results and the next card.</summary>
    public required Form AfterResults { get; init; }

    /// <summary>The same, where the last result is that of a sweep's last frequency.</summary>
    public required Form AfterSweep { get; init; }

    /// <summary>Milliseconds, seconds.</summary>
    public required Form RunTime { get; init; }

    public required Form GeometryTitle { get; init; }

    /// <summary>Number, both ends, radius, segments, the first, the last, tag.</summary>
    public required Form Wire { get; init; }

    /// <summary>Ratio of lengths, first radius, last radius.</summary>
    public required Form Taper { get; init; }

    /// <summary>Number, the arc's radius, both angles, and as a wire from its radius on.</summary>
    public required Form Arc { get; init; }

    /// <summary>Number, spacing, length, four radii, and as a wire from its radius on.</summary>
    public required Form Helix { get; init; }

    /// <summary>Number, turns, length, two radii of the helix and two of the wire, whether it is Archimedean, and as a wire's segments.</summary>
    public required Form Spiral { get; init; }

    /// <summary>The last three fields of CW.</summary>
    public required Form Catenary { get; init; }

    /// <summary>Radians.</summary>
    public required Form Cone { get; init; }

    /// <summary>Degrees, the length of a turn.</summary>
    public required Form Pitch { get; init; }

    /// <summary>The first and the last segment that GF has read.</summary>
    public required Form Restored { get; init; }

    /// <summary>The segments that WG has stored, megahertz, and the file's name as text.</summary>
    public required Form Stored { get; init; }

    /// <summary>The card's nine fields.</summary>
    public required Form Move { get; init; }

    /// <summary>Copies, tag step.</summary>
    public required Form Rotation { get; init; }

    /// <summary>Whether along x, y and z; tag step.</summary>
    public required Form Reflection { get; init; }

    /// <summary>Factor.</summary>
    public required Form Scale { get; init; }

    public required Form GroundPlane { get; init; }

    public required Form GroundContact { get; init; }

    /// <summary>Segments, those of a cell, flag.</summary>
    public required Form SegmentCount { get; init; }

    /// <summary>Order.</summary>
    public required Form RotationalSymmetry { get; init; }

    /// <summary>Planes.</summary>
    public required Form PlaneSymmetry { get; init; }

    public required Form JunctionTitle { get; init; }

    /// <summary>In place of the table.</summary>
    public required Form NoJunctions { get; init; }

    /// <summary>Number, up to twenty segments.</summary>
    public required Form Junction { get; init; }

    /// <summary>Up to twenty more.</summary>
    public required Form JunctionContinued { get; init; }

    public required Form SegmentTitle { get; init; }

    /// <summary>Number, centre, length, elevation, azimuth, radius, the segment before, number, the one after, tag.</summary>
    public required Form Segment { get; init; }

    /// <summary>Megahertz, wavelength.</summary>
    public required Form Frequency { get; init; }

    /// <summary>Wavelengths.</summary>
    public required Form InteractionRange { get; init; }

    public required Form ExtendedKernel { get; init; }

    /// <summary>Whether it is Hallén's, unknowns.</summary>
    public required Form Equation { get; init; }

    public required Form NoLoads { get; init; }

    public required Form LoadTitle { get; init; }

    /// <summary>Tag, first and last segment, R, L, C, impedance, conductivity, kind.</summary>
    public required Form Load { get; init; }

    /// <summary>The same, for a load on every segment.</summary>
    public required Form LoadOnAll { get; init; }

    public required Form LoadedTwice { get; init; }

    public required Form GroundTitle { get; init; }

    /// <summary>Wires, their length and radius.</summary>
    public required Form Screen { get; init; }

    /// <summary>A <see cref="GroundKind"/>.</summary>
    public required Form Ground { get; init; }

    /// <summary>Permittivity, conductivity, the imaginary part of the permittivity and its magnitude.</summary>
    public required Form Soil { get; init; }

    /// <summary>Fill and solve in milliseconds, and in seconds.</summary>
    public required Form Timing { get; init; }

    /// <summary>θ, φ, η, sense (linear, right, left), axial ratio.</summary>
    public required Form PlaneWave { get; init; }

    /// <summary>Position, elevation, azimuth, moment.</summary>
    public required Form ElementaryDipole { get; init; }

    public required Form NetworkTitle { get; init; }

    public required Form LineTitle { get; init; }

    /// <summary>Tag and segment of both ends, impedance, length, both shunts, whether it is crossed.</summary>
    public required Form Line { get; init; }

    public required Form TwoPortTitle { get; init; }

    /// <summary>Tag and segment of both ends, Y₁₁, Y₁₂, Y₂₂.</summary>
    public required Form TwoPort { get; init; }

    /// <summary>The largest, its two segments, the root mean square.</summary>
    public required Form Asymmetry { get; init; }

    public required Form NetworkPortTitle { get; init; }

    public required Form SourceTitle { get; init; }

    /// <summary>Tag, segment, voltage, current, impedance, admittance, power.</summary>
    public required Form Port { get; init; }

    public required Form CurrentTitle { get; init; }

    public required Form ChargeTitle { get; init; }

    /// <summary>Segment, tag, centre, length, the current or charge, its magnitude and phase.</summary>
    public required Form OnSegment { get; init; }

    /// <summary>Input, radiated, lost in the structure, lost in networks, per cent.</summary>
    public required Form Power { get; init; }

    /// <summary>The watts of the radiated power that the soil takes, and their per cent of the input. NEC-2 has no such line.</summary>
    public required Form SoilLoss { get; init; }

    /// <summary>η, sense, axial ratio.</summary>
    public required Form ReceptionTitle { get; init; }

    /// <summary>θ, φ, magnitude, phase, segment.</summary>
    public required Form Reception { get; init; }

    /// <summary>The largest current, η, sense, axial ratio, segment.</summary>
    public required Form ReceivingPatternTitle { get; init; }

    /// <summary>θ, φ, decibels, share.</summary>
    public required Form ReceivingPattern { get; init; }

    /// <summary>Segment, the ohms that count as 1.</summary>
    public required Form ImpedanceTitle { get; init; }

    /// <summary>Megahertz; the impedance, its magnitude and phase; the same normalised.</summary>
    public required Form Impedance { get; init; }

    public required Form CouplingTitle { get; init; }

    /// <summary>Tag, place in it and number of both segments; decibels, load, input impedance.</summary>
    public required Form Coupling { get; init; }

    /// <summary>The same segments.</summary>
    public required Form NoCoupling { get; init; }

    public required Form FarGroundTitle { get; init; }

    /// <summary>Wires, their length and radius.</summary>
    public required Form FarScreen { get; init; }

    /// <summary>Whether it is circular, distance, drop, permittivity, conductivity.</summary>
    public required Form Cliff { get; init; }

    public required Form PatternTitle { get; init; }

    /// <summary>Metres, their reciprocal, phase.</summary>
    public required Form Range { get; init; }

    /// <summary>Whether gains are directive, whether they are those of the ellipse's axes.</summary>
    public required Form PatternColumns { get; init; }

    /// <summary>θ, φ, three gains, axial ratio, tilt, a <see cref="PolarizationSense"/>, magnitude and phase of Eθ and Eφ.</summary>
    public required Form Direction { get; init; }

    /// <summary>Gain, solid angle over π.</summary>
    public required Form Average { get; init; }

    /// <summary>Which gain (major, minor, vertical, horizontal, total), the decibels that count as 0.</summary>
    public required Form NormalisedTitle { get; init; }

    /// <summary>θ, φ and gain of up to three directions.</summary>
    public required Form Normalised { get; init; }

    public required Form GroundWaveTitle { get; init; }

    /// <summary>Distance, φ, height, magnitude and phase of three components.</summary>
    public required Form GroundWave { get; init; }

    public required Form ElectricTitle { get; init; }

    public required Form MagneticTitle { get; init; }

    /// <summary>Whether it is magnetic.</summary>
    public required Form LineFieldTitle { get; init; }

    /// <summary>The integral along one line, whether it is magnetic.</summary>
    public required Form LineIntegral { get; init; }

    /// <summary>The same over consecutive lines.</summary>
    public required Form PathIntegral { get; init; }

    /// <summary>Position, magnitude and phase of three components.</summary>
    public required Form NearField { get; init; }
}
