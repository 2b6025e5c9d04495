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

    /// <summary>10/ln 10. The natural logarithm takes half the time of the common one.</summary>
    private const double TenOverLnTen = 4.342944819032518;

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
    public double TotalDb => Decibels(scale * Intensity);

    /// <summary>The gain of the θ component.</summary>
    public double VerticalDb => Decibels(scale * Norm(ETheta));

    /// <summary>The gain of the φ component.</summary>
    public double HorizontalDb => Decibels(scale * Norm(EPhi));

    /// <summary>The gain along the major axis of the polarisation ellipse.</summary>
    public double MajorDb => Decibels(scale * MajorSquared);

    /// <summary>The gain along the minor axis.</summary>
    public double MinorDb => Decibels(scale * MajorSquared * AxialRatio * AxialRatio);

    /// <summary>Minor over major axis: 0 for linear and 1 for circular polarisation.</summary>
    public double AxialRatio => HasField ? Math.Min(1, Math.Abs(Cross.Imaginary) / MajorSquared) : 0;

    /// <summary>The angle from the θ unit vector toward φ of the major axis, from −90° to 90°.</summary>
    public double Tilt => HasField ? PolarForm.Angle(2 * Cross.Real, Norm(ETheta) - Norm(EPhi)) * (90 / Math.PI) : 0;

    /// <summary>The sense of rotation.</summary>
    public PolarizationSense Sense => SenseAt(AxialRatio);

    /// <summary>The same direction with θ from 0° to 180°, and φ as a <see cref="Bearing"/>.</summary>
    internal (double Theta, double Phi) Direction => Normalised(Theta, Phi);

    private double Intensity => Norm(ETheta) + Norm(EPhi);

    private bool HasField => scale * Intensity >= 1e-20;

    /// <summary>Eθ*·Eφ. Twice its parts are the third and fourth Stokes parameters; its imaginary part is ± major · minor.</summary>
    private Complex Cross => Complex.Conjugate(ETheta) * EPhi;

    private double MajorSquared => (Intensity + PolarForm.Length(Norm(ETheta) - Norm(EPhi), 2 * Cross.Real)) / 2;

    internal static (double Theta, double Phi) Normalised(double theta, double phi) =>
        Math.IEEERemainder(theta, 360) is var down && down < 0 ? (-down, Bearing(phi + 180)) : (down, Bearing(phi));

    /// <summary>An azimuth from 0° to below 360°.</summary>
    internal static double Bearing(double phi) => Math.Round(((phi % 360) + 360) % 360, 9) % 360;

    /// <summary><see cref="Sense"/>, for a caller that already has the axial ratio.</summary>
    internal PolarizationSense SenseAt(double axialRatio) =>
        !HasField ? PolarizationSense.None
        : axialRatio <= 1e-5 ? PolarizationSense.Linear
        : Cross.Imaginary > 0 ? PolarizationSense.Left : PolarizationSense.Right;

    private static double Norm(Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);

    private static double Decibels(double ratio) => ratio < 1e-20 ? NoGainDb : TenOverLnTen * Math.Log(ratio);
}
