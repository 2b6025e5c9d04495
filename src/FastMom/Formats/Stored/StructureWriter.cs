using FastMom.Formats.Reading;

namespace FastMom.Formats.Stored;

/// <summary>Writes the content of a <see cref="StructureFile"/>.</summary>
internal sealed class StructureWriter(Stream stream) : BinaryWriter(stream)
{
    public static long SizeOf(StoredStructure structure)
    {
        const int Whole = sizeof(int), Real = sizeof(double);
        const int Heading = (7 * Whole) + (10 * Real);
        const int PerWire = (3 * Whole) + (9 * Real);
        const int PerPoint = 3 * Real;
        const int PerLoad = (3 * Whole) + (3 * Real);
        return Heading + structure.Antenna.Wires.Sum(wire => PerWire + (wire.IsChord ? WireCurve.InnerPoints * PerPoint : 0L))
            + ((long)structure.Antenna.Loads.Length * PerLoad);
    }

    public void Write(StoredStructure structure)
    {
        Antenna antenna = structure.Antenna;
        WriteWholes(antenna.ConnectsToGround switch { true => 1, false => 0, null => -1 }, structure.ExtendedKernel ? 1 : 0);
        WriteReals(structure.Frequency.Megahertz, structure.InteractionRange);
        Write(antenna.Ground);
        WriteWholes(antenna.Wires.Length, antenna.Loads.Length);
        foreach (Wire wire in antenna.Wires)
        {
            Write(wire);
        }

        foreach (Load load in antenna.Loads)
        {
            LoadValues values = LoadValues.Of(load);
            WriteWholes(values.Type, load.FirstSegment, load.LastSegment);
            WriteReals(values.First, values.Second, values.Third);
        }
    }

    private void Write(Ground ground)
    {
        RadialScreen screen = ground.Screen ?? new(0, 0, 0);
        SecondMedium medium = ground.SecondMedium ?? new(default, 0, 0);
        WriteWholes((int)ground.Kind, screen.Count, ground.SecondMedium is null ? 0 : 1);
        WriteReals(ground.Soil.Permittivity, ground.Soil.Conductivity, screen.Length, screen.WireRadius);
        WriteReals(medium.Soil.Permittivity, medium.Soil.Conductivity, medium.Distance, medium.Drop);
    }

    private void Write(Wire wire)
    {
        Point3[] inner = wire.IsChord ? wire.Curve.Inner() : [];
        WriteWholes(wire.Tag, wire.Segments, inner.Length);
        WriteReals(wire.Radius, wire.EndRadius ?? 0, wire.LengthRatio);
        foreach (Point3 point in (ReadOnlySpan<Point3>)[wire.Start, .. inner, wire.End])
        {
            WriteReals(point.X, point.Y, point.Z);
        }
    }

    private void WriteWholes(params ReadOnlySpan<int> numbers)
    {
        foreach (int number in numbers)
        {
            Write(number);
        }
    }

    private void WriteReals(params ReadOnlySpan<double> numbers)
    {
        foreach (double number in numbers)
        {
            Write(number);
        }
    }
}
