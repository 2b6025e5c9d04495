using FastMom.Fields;
using FastMom.Numerics;

namespace FastMom;

/// <summary>How the electric field turns, seen along the direction of travel.</summary>
public enum PolarizationSense
{
    /// <summary>There is no field.</summary>
    None,

    /// <summary>The axial ratio is at most 10⁻⁵.</summary>
    Linear,

    /// <summary>Clockwise.</summary>
    Right,

    /// <summary>Anticlockwise.</summary>
    Left,
}

/// <summary>
/// The far field in one direction. Gains are in dBi, or under a plane wave in decibels of σ/λ², and are −999.99 below −200 dB.
/// </summary>
public readonly record struct PatternPoint
{
    internal const double NoGainDb = -999.99;

    /// <summary>The gain of a field of unit magnitude.</summary>
    private readonly double scale;

    internal PatternPoint(double theta, double phi, Complex eTheta, Complex ePhi, double scale, bool isBelowGround) =>
        (Theta, Phi, ETheta, EPhi, this.scale, IsBelowGround) = (theta, phi, eTheta, ePhi, scale, isBelowGround);

    /// <summary>The angle from the z axis, in degrees.</summary>
    public double Theta { get; }

    /// <summary>The angle from the x axis, in degrees.</summary>
    public double Phi { get; }

    /// <summary>The peak field along θ: r·E in volts, or E in volts per metre at the request's range.</summary>
    public Complex ETheta { get; }

    /// <summary>The peak field along φ, in the same unit.</summary>
    public Complex EPhi { get; }

    /// <summary>Whether the direction points into a ground, where the field is given as 0.</summary>
    public bool IsBelowGround { get; }

    /// <summary>The gain of both polarisations together.</summary>
    public double TotalDb => Figure(PatternFigure.TotalDb);

    /// <summary>The gain of the θ component.</summary>
    public double VerticalDb => Figure(PatternFigure.VerticalDb);

    /// <summary>The gain of the φ component.</summary>
    public double HorizontalDb => Figure(PatternFigure.HorizontalDb);

    /// <summary>The gain along the major axis of the polarisation ellipse.</summary>
    public double MajorDb => Figure(PatternFigure.MajorDb);

    /// <summary>The gain along the minor axis.</summary>
    public double MinorDb => Figure(PatternFigure.MinorDb);

    /// <summary>Minor over major axis: 0 for linear and 1 for circular polarisation.</summary>
    public double AxialRatio => Figure(PatternFigure.AxialRatio);

    /// <summary>The angle from the θ unit vector toward φ of the major axis, from −90° to 90°.</summary>
    public double Tilt => Figure(PatternFigure.Tilt);

    /// <summary>The sense of rotation.</summary>
    public PolarizationSense Sense => (PolarizationSense)Figure(PatternFigure.Sense);

    /// <summary>The same direction with θ from 0° to 180°, and φ as a <see cref="Bearing"/>.</summary>
    internal (double Theta, double Phi) Direction => Normalised(Theta, Phi);

    internal static (double Theta, double Phi) Normalised(double theta, double phi) =>
        Math.IEEERemainder(theta, 360) is var down && down < 0 ? (-down, Bearing(phi + 180)) : (down, Bearing(phi));

    /// <summary>An azimuth from 0° to below 360°.</summary>
    internal static double Bearing(double phi) => Math.Round(((phi % 360) + 360) % 360, 9) % 360;

    private double Figure(PatternFigure figure) => ScalarLane.Sum(PolarizationEllipse.Figure<ScalarLane>(figure, ETheta, EPhi, scale));
}
