using FastMom.Formats;

namespace FastMom.Cli.Reports;

/// <summary>What the plots and tables of a report show of one run.</summary>
internal sealed class RunPoint
{
    public RunPoint(RunResult result)
    {
        Solution solution = result.Solution;
        Pattern? peak = result.Fields.Peak;
        Megahertz = solution.Frequency.Megahertz;
        Sources = solution.Sources;
        Power = solution.Power;
        (PeakDbi, FrontToBackDb, FrontToRearDb) = (peak?.MaxGainDbi, peak?.FrontToBackDb, peak?.FrontToRearDb);
        Wave = solution.Antenna.Sources is [PlaneWave wave] ? wave : null;
        LargestCurrent = Sources.IsEmpty ? solution.Segments.Max(segment => segment.Current.Magnitude) : 0;
        Backscatter = Wave is null ? null : solution.Pattern(new(new(Wave.Theta), new(Wave.Phi))).MaxGainDbi;
    }

    public double Megahertz { get; }

    public ImmutableArray<PortResult> Sources { get; }

    public PowerBudget Power { get; }

    public double? PeakDbi { get; }

    public double? FrontToBackDb { get; }

    public double? FrontToRearDb { get; }

    public PlaneWave? Wave { get; }

    /// <summary>In amperes, where there is no source.</summary>
    public double LargestCurrent { get; }

    /// <summary>σ/λ² in decibels toward where the wave comes from, or null without a plane wave.</summary>
    public double? Backscatter { get; }
}
