namespace FastMom.Formats;

/// <summary>A deck's results as tables with one fixed set of columns each. Runs are numbered from 1 in the deck's order.</summary>
internal sealed class RunCsv(CsvWriter csv, Action<CsvWriter, RunResult> writeRows) : IRunWriter
{
    /// <summary>A row for each source of each run. The deck's name and title tell rows apart once several files are joined.</summary>
    public static RunCsv Sweep(Stream stream, double referenceImpedance, string deckName, string title) => new(
        new(
            stream,
            "run,frequency_mhz,tag,segment,resistance_ohm,reactance_ohm,z0_ohm,swr,reflection_re,reflection_im,power_w,"
            + "efficiency,peak_gain_dbi,peak_theta_deg,peak_phi_deg,front_to_back_db,deck,title,"
            + "front_to_rear_db,average_gain,power_balance,error_estimate_ohm,interpolation_error,soil_loss_w"),
        (csv, result) =>
        {
            (Solution solution, Pattern? peak) = (result.Solution, result.Fields.Peak);
            foreach (PortResult source in solution.Sources)
            {
                (Complex ohms, Complex reflection) = (source.Impedance, source.Reflection(referenceImpedance));
                csv.Add(result.Number, solution.Frequency.Megahertz, source.Tag, source.Segment)
                    .Add(ohms.Real, Complex.IsFinite(ohms) ? ohms.Imaginary : null)
                    .Add(referenceImpedance, source.Swr(referenceImpedance), reflection.Real, reflection.Imaginary, source.Power)
                    .Add(solution.Power.Efficiency, peak?.MaxGainDbi, peak?.Peak.Theta, peak?.Peak.Phi)
                    .Add(peak?.FrontToBackDb).AddText(deckName).AddText(title)
                    .Add(peak?.FrontToRearDb, result.Fields.AverageGain, solution.Power.Balance, source.ErrorEstimate)
                    .Add(solution.Interpolation?.ErrorEstimate, solution.Power.SoilLoss).EndRow();
            }
        });

    /// <summary>A row for the centre of each segment of each run.</summary>
    public static RunCsv Currents(Stream stream) => new(
        new(
            stream,
            "run,frequency_mhz,tag,segment,x_m,y_m,z_m,length_m,"
            + "current_re_a,current_im_a,magnitude_a,phase_deg,charge_re_c_per_m,charge_im_c_per_m"),
        (csv, result) =>
        {
            foreach ((int tag, int segment, Point3 start, Point3 end, Complex current, Complex charge) in result.Solution.Segments)
            {
                Point3 centre = (start + end) * 0.5;
                csv.Add(result.Number, result.Run.Frequency.Megahertz, tag, segment, centre.X, centre.Y, centre.Z, (end - start).Length)
                    .Add(current.Real, current.Imaginary, current.Magnitude, double.RadiansToDegrees(current.Phase))
                    .Add(charge.Real, charge.Imaginary).EndRow();
            }
        });

    /// <summary>A row for each direction of each RP card; or, where they were asked for, of the two cuts through each run's peak.</summary>
    public static RunCsv Patterns(Stream stream) => new(
        new(
            stream,
            "run,frequency_mhz,pattern,kind,theta_deg,phi_deg,total_db,vertical_db,horizontal_db,axial_ratio,tilt_deg,sense,"
            + "e_theta_re,e_theta_im,e_phi_re,e_phi_im"),
        (csv, result) =>
        {
            foreach ((int index, Pattern pattern) in (result.Fields.Cuts is { } cuts ? [cuts.Across, cuts.Elevation] : result.Patterns).Index())
            {
                string kind = pattern.IsCrossSection ? "cross-section" : pattern.Request.Gain == GainKind.Power ? "power" : "directive";
                foreach (PatternPoint point in pattern.Where(point => !point.IsBelowGround))
                {
                    csv.Add(result.Number, result.Run.Frequency.Megahertz, index + 1).AddText(kind)
                        .Add(point.Theta, point.Phi, point.TotalDb, point.VerticalDb, point.HorizontalDb, point.AxialRatio, point.Tilt)
                        .AddText(point.Sense.Word())
                        .Add(point.ETheta.Real, point.ETheta.Imaginary, point.EPhi.Real, point.EPhi.Imaginary).EndRow();
                }
            }
        });

    public void Add(RunResult result) => writeRows(csv, result);

    public void End() => csv.Dispose();
}
