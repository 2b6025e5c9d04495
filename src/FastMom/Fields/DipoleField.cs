using FastMom.Formulations;
using FastMom.Formulations.Earth;
using FastMom.Numerics;

namespace FastMom.Fields;

/// <summary>The electric field of an elementary dipole, with what the ground does to it.</summary>
internal static class DipoleField
{
    /// <summary>Charges this share of the distance apart stand for a dipole to 10⁻⁶, and magnify the rounding of the tables to 10⁻⁴.</summary>
    private const double ChargeSpacing = 1e-3;

    /// <summary>The field as a function of position.</summary>
    public static Func<Point3, FieldVector> Of(ElementaryDipole dipole, GroundModel ground)
    {
        double k = ground.Wavenumber;
        WideVector<ScalarLane> position = dipole.Position * k, moment = dipole.Moment * k;
        var unit = new Complex(0, -FreeSpace.Impedance * k / (4 * Math.PI));
        return point => ground.Buries(Math.Min(point.Z, dipole.Position.Z))
            ? ByPotentials(dipole.Position * k, dipole.Moment * k, point * k, ground).Times(unit)
            : new(Along(point, new(1, 0, 0)), Along(point, new(0, 1, 0)), Along(point, new(0, 0, 1)));

        Complex Along(Point3 point, Point3 direction)
        {
            var observer = new Observer<ScalarLane>(point * k, direction, 0.0);
            Complex field = Element(position, moment, observer);
            field += ground.HasImage ? ground.ImageWeight * Element(position.Image, moment.Image, observer) : 0;
            field += ground.HasSoil ? ground.Remainder(position, moment, observer).Sum() : 0;
            return field * unit;
        }
    }

    /// <summary>The potentials know currents and charges, so the dipole is a short current between two charges on its side of the surface.</summary>
    private static FieldVector ByPotentials(Point3 centre, Point3 moment, Point3 point, GroundModel ground)
    {
        double scale = 1 / ground.MediumOf(isBuried: true).Index.Magnitude, length = ChargeSpacing * Math.Min((point - centre).Length, scale);
        Point3 axis = moment * (1 / moment.Length), arm = axis * (length / 2);
        bool isBuried = centre.Z < 0;
        centre = centre with { Z = Math.Max(Math.Abs(centre.Z), Math.Abs(arm.Z)) * (isBuried ? -1 : 1) };
        NearFieldSum<ScalarLane> sum = default;
        Add(centre, moment.Length, 0);
        Add(centre - arm, 0, moment.Length / length);
        Add(centre + arm, 0, -moment.Length / length);
        return sum.Electric.At(0);

        void Add(Point3 source, Complex current, Complex slope) =>
            sum.AddPotentials(ground, isBuried, source, axis, current, slope, point, 0.0);
    }

    private static Complex Element(WideVector<ScalarLane> position, WideVector<ScalarLane> moment, Observer<ScalarLane> observer)
    {
        WideVector<ScalarLane> offset = observer.Position - position;
        var wave = new Wave<ScalarLane>(offset.NormPlus(0.0));
        return wave.Element(offset, moment, observer.Direction).Sum();
    }
}
