using FastMom.Cli.Terminal;

namespace FastMom.Cli.Reports;

/// <summary>Plots over the runs of one model.</summary>
internal static class SweepFigures
{
    /// <summary>SWR and impedance against frequency where there are several, and the Smith chart. The runs rise in frequency.</summary>
    public static IEnumerable<Figure> OfSources(RunPoint[] sweep, double referenceImpedance)
    {
        int all = sweep[0].Sources.Length, shown = Math.Min(all, Curve.Colours);
        string note = all == 1 ? "" : "All sources act at once." + (all > shown ? Text.Of($" These are the first {shown} of {all}.") : "");
        (double first, double last) = (sweep[0].Megahertz, sweep[^1].Megahertz);
        if (sweep.Length > 1)
        {
            Curve[] ratios = PerSource(run => port => (run.Megahertz, port.Swr(referenceImpedance)));
            double[] finite =
                [.. ratios.SelectMany(curve => curve.Points).Select(point => point.Y).Where(double.IsFinite).DefaultIfEmpty(1)];

            // Far from resonance the ratio is huge and of no interest.
            var ratio = new Axis(Text.Of($"SWR on {referenceImpedance:G6} Ω"))
            {
                IsLogarithmic = true,
                Low = 1,
                High = Math.Clamp(1.1 * finite.Max(), 2.2, Math.Max(20, 10 * finite.Min())),
            };
            yield return Chart.Of("SWR", FrequencyAxis(sweep), ratio, ratios, note);

            Curve[] resistances = PerSource(run => port => (run.Megahertz, port.Impedance.Real));
            Curve[] reactances =
                PerSource(run => port => (run.Megahertz, Complex.IsFinite(port.Impedance) ? port.Impedance.Imaginary : double.NaN));
            Curve[] parts = all == 1
                ? [resistances[0] with { Name = "resistance" }, reactances[0] with { Name = "reactance", Colour = 1 }]
                : [.. resistances.Select(curve => curve with { Name = "R, " + curve.Name }),
                    .. reactances.Select(curve => curve with { Name = "X, " + curve.Name, IsDashed = true })];

            // A reactance that runs off toward zero frequency would flatten the resonances above it.
            double[] values = [.. parts.SelectMany(curve => curve.Points).Select(point => point.Y).Where(double.IsFinite).Append(0)];
            bool runsOff =
                values.Min() < -5 * values.Max() && reactances.Any(curve => curve.Points.Any(point => point.Y > 0)) && last > 3 * first;
            yield return Chart.Of(
                "Impedance", FrequencyAxis(sweep), new("ohms") { Low = runsOff ? -2 * values.Max() : null }, parts, note);
        }

        yield return SmithChart.Of(
            PerSource(_ => port => (port.Reflection(referenceImpedance).Real, port.Reflection(referenceImpedance).Imaginary)),
            referenceImpedance,
            sweep.Length > 1 ? Text.Of($"It runs from {first:G7} MHz, at the ring, to {last:G7} MHz. {note}") : note);

        Curve[] PerSource(Func<RunPoint, Func<PortResult, (double, double)>> point) =>
        [
            .. sweep[0].Sources.Take(shown).Select((source, index) =>
                Over(sweep, Text.Of($"segment {source.Segment}"), index, run => point(run)(run.Sources[index]))),
        ];
    }

    public static Figure Gain(RunPoint[] sweep) => Chart.Of(
        "Gain and front-to-back ratio",
        FrequencyAxis(sweep),
        new("decibels"),
        [
            Over(sweep, "peak gain (dBi)", 0, run => (run.Megahertz, Gain(run.PeakDbi))),
            Over(sweep, "front to back (dB)", 2, run => (run.Megahertz, run.FrontToBackDb ?? double.NaN)),
        ],
        "The peak is that of the whole sphere at each frequency, so its direction may change.");

    /// <summary>What an incident field induces, against each of frequency, θ and φ that varies, with the others as in one run.</summary>
    public static IEnumerable<Figure> OfReception(IReadOnlyList<RunPoint> runs, RunPoint held)
    {
        (string Name, string Unit, Func<RunPoint, double> Of)[] variables =
            [("frequency", "MHz", run => run.Megahertz), ("incident θ", "°", run => run.Wave?.Theta ?? 0),
                ("incident φ", "°", run => run.Wave?.Phi ?? 0)];
        foreach ((string name, string unit, Func<RunPoint, double> variable) in variables)
        {
            RunPoint[] line =
                [.. runs.Where(run => variables.All(other => other.Name == name || other.Of(run) == other.Of(held))).DistinctBy(variable)
                    .OrderBy(variable)];
            if (line.Length < 2)
            {
                continue;
            }

            var x = new Axis($"{name} ({unit})");
            (string currentUnit, double amperes) = GeometryView.UnitFor(line.Max(run => run.LargestCurrent));
            yield return Chart.Of(
                $"Largest current against {name}", x, new($"peak magnitude ({currentUnit})") { Low = 0 },
                [Over(line, "current", 0, run => (variable(run), run.LargestCurrent / amperes))]);
            if (held.Wave is not null)
            {
                Curve back = Over(line, "backscatter", 1, run => (variable(run), Gain(run.Backscatter)));
                double[] levels = [.. back.Points.Select(point => point.Y).Where(double.IsFinite).DefaultIfEmpty(0)];
                yield return Chart.Of($"Backscatter against {name}", x,
                    new("σ/λ² (dB)") { Low = levels.Min() < levels.Max() - 60 ? levels.Max() - 60 : null }, [back]);
            }
        }
    }

    private static double Gain(double? decibels) => decibels > PatternPoint.NoGainDb ? decibels.Value : double.NaN;

    /// <summary>Logarithmic where most of the frequencies would crowd at the low end.</summary>
    private static Axis FrequencyAxis(RunPoint[] sweep) =>
        new("frequency (MHz)") { IsLogarithmic = sweep[sweep.Length / 2].Megahertz < sweep[^1].Megahertz / 4 };

    private static Curve Over(RunPoint[] runs, string name, int colour, Func<RunPoint, (double, double)> point) =>
        new(name, colour, [.. runs.Select(point)]) { HasDots = runs.Length <= Chart.MostDots };
}
