using FastMom.Formulations;
using FastMom.Formulations.Earth;
using FastMom.Numerics;

namespace FastMom.Fields;

/// <summary>The electric field of an elementary dipole, with its reflection in the ground.</summary>
internal static class DipoleField
{
    /// <summary>The field as a function of position.</summary>
    /// <exception cref="InputException">The dipole lies below the ground.</exception>
    public static Func<Point3, FieldVector> Of(ElementaryDipole dipole, GroundModel ground)
    {
        if (ground.HasImage && dipole.Position.Z < 0)
        {
            throw InputException.Of(
                $"the elementary dipole is at z = {dipole.Position.Z} m, below the ground; raise it", dipole.Origin.Line);
        }

        double k = ground.Wavenumber;
        WideVector<ScalarLane> position = dipole.Position * k, moment = dipole.Moment * k;
        return point => new(Along(point, new(1, 0, 0)), Along(point, new(0, 1, 0)), Along(point, new(0, 0, 1)));

        Complex Along(Point3 point, Point3 direction)
        {
            var observer = new Observer<ScalarLane>(point * k, direction, 0.0);
            Complex field = Element(position, moment, observer);
            field += ground.HasImage ? ground.ImageWeight * Element(position.Image, moment.Image, observer) : 0;
            field += ground.HasSoil ? ground.Remainder(position, moment, observer).Sum() : 0;
            return field * new Complex(0, -FreeSpace.Impedance * k / (4 * Math.PI));
        }
    }

    private static Complex Element(WideVector<ScalarLane> position, WideVector<ScalarLane> moment, Observer<ScalarLane> observer)
    {
        WideVector<ScalarLane> offset = observer.Position - position;
        var wave = new Wave<ScalarLane>(offset.NormPlus(0.0));
        return wave.Element(offset, moment, observer.Direction).Sum();
    }
}
