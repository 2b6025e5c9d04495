using System.Text.Json;

namespace FastMom.Formats;

/// <summary>A comparison of the two equations on a structure, as JSON.</summary>
internal static class StructureComparisonJson
{
    /// <summary>Writes the comparison's members into the object that is open.</summary>
    public static void WriteComparison(this Utf8JsonWriter writer, StructureComparison comparison)
    {
        writer.WriteReal("tolerance", comparison.Tolerance);
        writer.WriteObjects("equalSize", comparison.AtEqualSize, WriteCost);
        writer.WriteObjects("equalAccuracy", comparison.AtEqualAccuracy, WriteCost);
        writer.WriteStudies(comparison.Studies[0], comparison.Studies[1]);

        void WriteCost(EquationCost entry)
        {
            writer.WriteEquation(entry.Formulation);
            writer.WriteNumber("refinement", entry.Refinement);
            writer.WriteComplex("impedance", entry.Impedance);
            writer.WriteReal("relativeError", entry.Error);
            writer.WriteCost("cost", entry.Cost);
            if (entry.SerialCost is { } serial)
            {
                writer.WriteCost("serialCost", serial);
            }
        }
    }
}
