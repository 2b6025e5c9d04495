using System.Text.Encodings.Web;
using System.Text.Json;

namespace FastMom.Formats;

/// <summary>The pieces that every JSON document shares.</summary>
internal static class Json
{
    /// <summary>Rises only when a field changes its meaning or goes; added fields leave it alone.</summary>
    public const int SchemaVersion = 1;

    /// <summary>An enumeration's value as the command line and the JSON spell it.</summary>
    public static string Word(this Enum value) => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    /// <summary>Opens a document's one object, and writes the schema's version.</summary>
    public static Utf8JsonWriter Begin(Stream stream)
    {
        var writer = new Utf8JsonWriter(stream, new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        writer.WriteStartObject();
        writer.WriteNumber("schemaVersion", SchemaVersion);
        return writer;
    }

    public static void End(this Utf8JsonWriter writer, Stream stream)
    {
        writer.WriteEndObject();
        writer.Dispose();
        stream.WriteByte((byte)'\n');
    }

    /// <summary>JSON has no infinity, so a value that is absent or not finite is null.</summary>
    public static void WriteReal(this Utf8JsonWriter writer, string name, double? value)
    {
        if (value is double number && double.IsFinite(number))
        {
            writer.WriteNumber(name, number);
        }
        else
        {
            writer.WriteNull(name);
        }
    }

    public static void WriteComplex(this Utf8JsonWriter writer, string name, Complex? value)
    {
        writer.WritePropertyName(name);
        writer.WriteComplexValue(value);
    }

    public static void WriteComplexValue(this Utf8JsonWriter writer, Complex? value)
    {
        if (value is not Complex number || !Complex.IsFinite(number))
        {
            writer.WriteNullValue();
            return;
        }

        writer.WriteStartObject();
        writer.WriteNumber("re"u8, number.Real);
        writer.WriteNumber("im"u8, number.Imaginary);
        writer.WriteEndObject();
    }

    /// <summary>Writes an array with one object for each item.</summary>
    public static void WriteObjects<TItem>(this Utf8JsonWriter writer, string name, IEnumerable<TItem> items, Action<TItem> writeMembers)
    {
        writer.WriteStartArray(name);
        foreach (TItem item in items)
        {
            writer.WriteStartObject();
            writeMembers(item);
            writer.WriteEndObject();
            if (writer.BytesPending > 1 << 16)
            {
                writer.Flush();
            }
        }

        writer.WriteEndArray();
    }

    public static void WriteWarnings(this Utf8JsonWriter writer, IEnumerable<Warning> warnings) =>
        writer.WriteObjects("warnings", warnings, warning =>
    {
        writer.WriteString("code", warning.Code);
        writer.WriteString("message", warning.Message);
        writer.WriteReal("line", warning.Line > 0 ? warning.Line : null);
    });

    /// <summary>Writes nothing where operations were not counted.</summary>
    public static void WriteOperations(this Utf8JsonWriter writer, string name, OperationCounts? operations)
    {
        if (operations is not { } counts)
        {
            return;
        }

        writer.WriteStartObject(name);
        writer.WriteNumber("additions", counts.Additions);
        writer.WriteNumber("multiplications", counts.Multiplications);
        writer.WriteNumber("divisions", counts.Divisions);
        writer.WriteNumber("roots", counts.Roots);
        writer.WriteNumber("sines", counts.Sines);
        writer.WriteNumber("logarithms", counts.Logarithms);
        writer.WriteEndObject();
    }

    public static void WriteCost(this Utf8JsonWriter writer, string name, SolveCost cost)
    {
        writer.WriteStartObject(name);
        writer.WriteNumber("unknowns", cost.Unknowns);
        writer.WriteNumber("fillSeconds", cost.FillTime.TotalSeconds);
        writer.WriteNumber("solveSeconds", cost.SolveTime.TotalSeconds);
        writer.WriteOperations("fillOperations", cost.FillOperations);
        writer.WriteOperations("solveOperations", cost.SolveOperations);
        if (cost.Solver is { } solver)
        {
            writer.WriteString("solver", solver.Name);
            writer.WriteNumber("bytes", solver.Bytes);
            writer.WriteReal("residual", solver.Residual);
            writer.WriteReal("errorEstimate", solver.ErrorEstimate);
        }

        writer.WriteEndObject();
    }
}
