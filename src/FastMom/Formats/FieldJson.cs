using System.Buffers;
using System.Globalization;
using System.Text.Json;

namespace FastMom.Formats;

/// <summary>
/// The JSON of fields. A table is an array on one line for each quantity, rounded so that it is quick to write and to read.
/// </summary>
internal sealed class FieldJson(Utf8JsonWriter writer)
{
    private const int AngleAndGainDecimals = 4;
    private const int FieldDecimals = 7;

    private readonly ArrayBufferWriter<byte> line = new();

    public void WritePoint(string name, Point3 point)
    {
        writer.WritePropertyName(name);
        writer.WriteRawValue(
            string.Create(CultureInfo.InvariantCulture, $"[{point.X:R}, {point.Y:R}, {point.Z:R}]"), skipInputValidation: true);
    }

    public void WritePattern(Pattern pattern, bool withPolarization)
    {
        PatternRequest request = pattern.Request;
        writer.WriteString(
            "kind", pattern.IsCrossSection ? "crossSection" : request.Gain == GainKind.Power ? "powerGain" : "directiveGain");
        writer.WriteReal("maxGainDbi", pattern.MaxGainDbi);
        writer.WriteReal("maxTheta", pattern.Peak.Theta);
        writer.WriteReal("maxPhi", pattern.Peak.Phi);
        writer.WriteReal("frontToBackDb", pattern.FrontToBackDb);
        writer.WriteReal("frontToRearDb", pattern.FrontToRearDb);
        writer.WriteReal("averageGain", pattern.AverageGain);
        writer.WriteReal("solidAngle", pattern.SolidAngle);
        WriteSteps("theta", request.Theta);
        WriteSteps("phi", request.Phi);
        WriteRounded("totalDb", pattern, point => point.TotalDb);
        if (!withPolarization)
        {
            return;
        }

        WriteRounded("verticalDb", pattern, point => point.VerticalDb);
        WriteRounded("horizontalDb", pattern, point => point.HorizontalDb);
        WriteRounded("majorDb", pattern, point => point.MajorDb);
        WriteRounded("minorDb", pattern, point => point.MinorDb);
        WriteRounded("tilt", pattern, point => point.Tilt);
        WriteReals("axialRatio", pattern, point => point.Sense == PolarizationSense.Left ? -point.AxialRatio : point.AxialRatio);
        writer.WriteReal("range", request.Range);
        WriteComplexes("eTheta", pattern, point => point.ETheta);
        WriteComplexes("ePhi", pattern, point => point.EPhi);
    }

    public void WriteGroundWave(ImmutableArray<GroundWavePoint> points)
    {
        writer.WriteReal("distance", points[0].Distance);
        WriteRounded("phi", points, point => point.Phi);
        WriteReals("height", points, point => point.Height);
        WriteComplexes("eTheta", points, point => point.ETheta);
        WriteComplexes("ePhi", points, point => point.EPhi);
        WriteComplexes("eRadial", points, point => point.ERadial);
    }

    public void WriteNearField(NearFieldTable table)
    {
        writer.WriteString("field", table.IsMagnetic ? "magnetic" : "electric");
        WriteReals("x", table.Points, point => point.Position.X);
        WriteReals("y", table.Points, point => point.Position.Y);
        WriteReals("z", table.Points, point => point.Position.Z);
        WriteComplexes("fieldX", table.Points, point => table.FieldAt(point).X);
        WriteComplexes("fieldY", table.Points, point => table.FieldAt(point).Y);
        WriteComplexes("fieldZ", table.Points, point => table.FieldAt(point).Z);
        if (table.Line is { } path)
        {
            FieldVector[] resolved = [.. table.Points.Select(point => path.Resolved(table.FieldAt(point)))];
            WriteComplexes("axial", resolved, field => field.X);
            WriteComplexes("transverse1", resolved, field => field.Y);
            WriteComplexes("transverse2", resolved, field => field.Z);
            writer.WriteComplex("lineIntegral", table.LineIntegral);
            writer.WriteComplex("pathIntegral", table.PathIntegral);
        }
    }

    /// <summary>Returns the length.</summary>
    private static int WriteNumber(double number, bool hasExponent, Span<byte> room)
    {
        if (double.IsFinite(number) && number != 0)
        {
            return hasExponent ? NumberText.Scientific(number, FieldDecimals, room) : NumberText.Fixed(number, AngleAndGainDecimals, room);
        }

        ReadOnlySpan<byte> word = number == 0 ? "0"u8 : "null"u8;
        word.CopyTo(room);
        return word.Length;
    }

    private void WriteSteps(string name, Steps steps)
    {
        writer.WriteStartObject(name);
        writer.WriteNumber("start", steps.Start);
        writer.WriteNumber("step", steps.Step);
        writer.WriteNumber("count", steps.Count);
        writer.WriteEndObject();
    }

    private void WriteComplexes<TPoint>(string name, IReadOnlyList<TPoint> points, Func<TPoint, Complex> value)
    {
        writer.WriteStartObject(name);
        WriteReals("re", points, point => value(point).Real);
        WriteReals("im", points, point => value(point).Imaginary);
        writer.WriteEndObject();
    }

    private void WriteRounded<TPoint>(string name, IReadOnlyList<TPoint> points, Func<TPoint, double> value) =>
        WriteReals(name, points, value, hasExponent: false);

    private void WriteReals<TPoint>(string name, IReadOnlyList<TPoint> points, Func<TPoint, double> value, bool hasExponent = true)
    {
        line.ResetWrittenCount();
        line.Write("["u8);
        for (int i = 0; i < points.Count; i++)
        {
            double number = value(points[i]);
            int commas = i > 0 ? 1 : 0;
            Span<byte> room = line.GetSpan(commas + NumberText.MaxLength);
            room[0] = (byte)',';
            line.Advance(commas + WriteNumber(number, hasExponent, room[commas..]));
        }

        line.Write("]"u8);
        writer.WritePropertyName(name);
        writer.WriteRawValue(line.WrittenSpan, skipInputValidation: true);
        if (writer.BytesPending > 1 << 16)
        {
            writer.Flush();
        }
    }
}
