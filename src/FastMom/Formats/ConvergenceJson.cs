using System.Text.Json;

namespace FastMom.Formats;

/// <summary>A convergence study as JSON.</summary>
internal static class ConvergenceJson
{
    /// <summary>Writes the study's members into the object that is open.</summary>
    public static void WriteStudy(this Utf8JsonWriter writer, ConvergenceStudy study)
    {
        writer.WriteStatus(study.Status);
        writer.WriteString("reason", study.Reason);
        writer.WriteReal("tolerance", study.Tolerance);
        writer.WriteComplex("impedance", study.Impedance);
        writer.WriteReal("errorEstimate", study.ErrorEstimate);
        writer.WriteReal("observedOrder", study.ObservedOrder);
        if (study.PeakGain is not null)
        {
            writer.WriteReal("peakGainDbi", study.PeakGain);
            writer.WriteReal("peakGainErrorEstimateDb", study.PeakGainErrorEstimate);
        }

        if (study.Nec2Impedance is not null)
        {
            writer.WriteComplex("nec2Impedance", study.Nec2Impedance);
        }

        writer.WriteCurves(study.TrueCurves);
        if (!study.Sources.IsEmpty)
        {
            writer.WriteObjects("sources", study.Sources, source =>
            {
                writer.WriteNumber("tag", source.Tag);
                writer.WriteNumber("segment", source.Segment);
                writer.WriteComplex("impedance", source.Impedance);
                writer.WriteReal("errorEstimate", source.ErrorEstimate);
            });
        }

        writer.WriteObjects("levels", study.Levels, level =>
        {
            writer.WriteNumber("segments", level.Segments);
            writer.WriteComplex("impedance", level.Impedance);
            writer.WriteReal("change", level.Change);
            writer.WriteReal("errorEstimate", level.ErrorEstimate);
            if (level.PeakGain is not null)
            {
                writer.WriteReal("peakGainDbi", level.PeakGain);
            }

            writer.WriteCost("cost", level.Cost);
        });
        writer.WriteWarnings(study.Warnings);
    }

    /// <summary>The studies of a comparison.</summary>
    public static void WriteStudies(this Utf8JsonWriter writer, ConvergenceStudy pocklington, ConvergenceStudy hallen) =>
        writer.WriteObjects("studies", new ByEquation<ConvergenceStudy>(pocklington, hallen).Both, pair =>
        {
            writer.WriteEquation(pair.Equation);
            writer.WriteStudy(pair.Value);
        });

    public static void WriteEquation(this Utf8JsonWriter writer, Enum equation) => writer.WriteString("equation", equation.Word());

    public static void WriteStatus(this Utf8JsonWriter writer, ConvergenceStatus status) => writer.WriteString("status", status.Word());

    /// <summary>Writes nothing where the model has no curves.</summary>
    public static void WriteCurves(this Utf8JsonWriter writer, bool? areTrue)
    {
        if (areTrue is bool known)
        {
            writer.WriteString("curves", known ? "true" : "polygons");
        }
    }
}
