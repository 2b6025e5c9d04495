using FastMom.Formulations.Earth;
using FastMom.Numerics;

namespace FastMom.Fields;

/// <summary>The field of a plane wave together with its reflection from the ground, and in the soil the refracted wave.</summary>
internal static class IncidentWave
{
    /// <summary>The electric field as a function of position. Its phase is 0 at the origin, before reflection.</summary>
    public static Func<Point3, FieldVector> Of(PlaneWave wave, GroundModel ground)
    {
        (double sinTheta, double cosTheta) = double.SinCosPi(wave.Theta / 180);
        (double sinPhi, double cosPhi) = double.SinCosPi(wave.Phi / 180);
        (double sinTilt, double cosTilt) = double.SinCosPi(wave.Polarization / 180);
        var from = new Point3(sinTheta * cosPhi, sinTheta * sinPhi, cosTheta);
        (Point3 theta, Point3 phi) = (new(cosTheta * cosPhi, cosTheta * sinPhi, -sinTheta), new(-sinPhi, cosPhi, 0));

        // A right-handed wave is major − j·ratio·(direction of travel × major).
        Complex alongTheta = new(cosTilt, -wave.AxialRatio * sinTilt), alongPhi = new(sinTilt, wave.AxialRatio * cosTilt);
        if (!ground.HasImage)
        {
            return Direct;
        }

        (ComplexLane<ScalarLane> vertical, ComplexLane<ScalarLane> horizontal) = ground.Surface.At<ScalarLane>(cosTheta);
        (Complex imageTheta, Complex imagePhi) = (alongTheta * vertical.Sum(), alongPhi * horizontal.Sum());
        return point => ground.Buries(point.Z) ? InSoil(point) : InAir(point);

        FieldVector InSoil(Point3 point)
        {
            ground.Refract<ScalarLane>(sinTheta, cosTheta, out RefractedWave<ScalarLane> refracted);
            Complex phase = Phase(point with { Z = 0 }) * Complex.Exp(refracted.Vertical.TimesJ().Sum() * (ground.Wavenumber * point.Z));
            return FieldVector.Along(new(cosPhi, sinPhi, 0), alongTheta * refracted.ThetaOutward.Sum())
                .Plus(FieldVector.Along(new(0, 0, 1), alongTheta * refracted.ThetaUp.Sum()))
                .Plus(FieldVector.Along(phi, alongPhi * refracted.Phi.Sum()))
                .Times(phase);
        }

        FieldVector InAir(Point3 point)
        {
            Complex phase = Phase(point.Image);
            return Direct(point).Plus(FieldVector.Along(theta.Image, imageTheta * phase)).Plus(FieldVector.Along(phi, imagePhi * phase));
        }

        Complex Phase(Point3 point) => Complex.FromPolarCoordinates(1, ground.Wavenumber * from.Dot(point));

        FieldVector Direct(Point3 point)
        {
            Complex phase = Phase(point);
            return FieldVector.Along(theta, alongTheta * phase).Plus(FieldVector.Along(phi, alongPhi * phase));
        }
    }
}
