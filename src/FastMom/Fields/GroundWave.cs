namespace FastMom;

/// <summary>Points on a cylinder round the z axis at which to compute the whole field, ground wave included.</summary>
/// <param name="Distance">The cylinder's radius, in metres.</param>
/// <param name="Heights">Heights above the ground, in metres.</param>
/// <param name="Phi">Angles from the x axis toward the y axis, in degrees.</param>
public sealed record GroundWaveRequest(double Distance, Steps Heights, Steps Phi)
{
    internal Origin Origin { get; init; }

    internal void Check(Ground ground)
    {
        Heights.Check("the height", Origin.Line);
        Phi.Check("phi", Origin.Line);
        if ((long)Heights.Count * Phi.Count > Fields.NearField.MaxPoints)
        {
            throw InputException.Of(
                $"{Heights.Count} × {Phi.Count} points are more than the {Fields.NearField.MaxPoints} of one request; use larger steps",
                Origin.Line);
        }

        new CylinderPoint(Distance, Phi.Start, Math.Min(Heights.Start, Heights[Heights.Count - 1])).Check(ground, Origin.Line);
    }
}

/// <summary>A place by its distance from the z axis, its degrees from the x axis, and its height.</summary>
internal readonly record struct CylinderPoint(double Distance, double Phi, double Height)
{
    public Point3 Position => new(Distance * double.CosPi(Phi / 180), Distance * double.SinPi(Phi / 180), Height);

    public void Check(Ground ground, int line = 0)
    {
        if (!(Distance > 0 && double.IsFinite(Distance)))
        {
            throw InputException.Of($"the ground wave is asked for at a distance of {Distance} m; give a finite one above 0", line);
        }

        if (Height < -1e-9 * Distance && ground.Kind != GroundKind.FreeSpace)
        {
            throw InputException.Of($"the ground wave is asked for at z = {Height} m, below the ground; keep heights at 0 or above", line);
        }
    }
}

/// <summary>The peak electric field at one point, in volts per metre, along the spherical unit vectors about the origin.</summary>
/// <param name="Distance">The point's distance from the z axis, in metres.</param>
/// <param name="Phi">Its angle from the x axis, in degrees.</param>
/// <param name="Height">Its height, in metres.</param>
/// <param name="ETheta">The field along θ, which near the ground points down.</param>
/// <param name="EPhi">The field along φ.</param>
/// <param name="ERadial">The field away from the origin, which the ground wave has because it leans forward.</param>
public readonly record struct GroundWavePoint(double Distance, double Phi, double Height, Complex ETheta, Complex EPhi, Complex ERadial);
