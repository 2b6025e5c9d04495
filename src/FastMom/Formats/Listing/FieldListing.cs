using FastMom.Fields;
using FastMom.Formats.Reading;

namespace FastMom.Formats.Listing;

/// <summary>The near fields, patterns and ground waves of a run.</summary>
internal sealed class FieldListing(ListingText text, RunResult result)
{
    /// <summary>Writes the tables that follow the control card of this index, and says whether there were any.</summary>
    public bool Write(int card)
    {
        (int patterns, int waves, int nearFields, bool any) = (0, 0, 0, false);
        foreach (FieldRequest request in result.Run.Requests)
        {
            int index = request switch { PatternCard => patterns++, GroundWaveCard => waves++, _ => nearFields++ };
            if (request.PrintedAt != card)
            {
                continue;
            }

            any = true;
            switch (request)
            {
                case PatternCard pattern: WritePattern(pattern, result.Patterns[index]); break;
                case GroundWaveCard: WriteGroundWave(result.GroundWaves[index]); break;
                default: WriteNearField(result.NearFields[index]); break;
            }
        }

        return any;
    }

    private static void WriteDirections(ListingText rows, in PatternColumns directions, bool showsEllipse, double delay)
    {
        PatternColumn first = directions.Figures(showsEllipse ? PatternFigure.MajorDb : PatternFigure.VerticalDb);
        PatternColumn second = directions.Figures(showsEllipse ? PatternFigure.MinorDb : PatternFigure.HorizontalDb);
        PatternColumn total = directions.Figures(PatternFigure.TotalDb);
        PatternColumn axialRatio = directions.Figures(PatternFigure.AxialRatio);
        PatternColumn tilt = directions.Figures(PatternFigure.Tilt);
        PatternColumn sense = directions.Figures(PatternFigure.Sense);

        // The listing adds the phase of the range without reducing the sum to one turn.
        Complex advance = Complex.FromPolarCoordinates(1, -double.DegreesToRadians(delay));
        PatternColumn thetaSize = default, thetaPhase = default, phiSize = default, phiPhase = default;
        directions.PolarTheta(advance, thetaSize, thetaPhase);
        directions.PolarPhi(advance, phiSize, phiPhase);
        for (int i = 0; i < directions.Count; i++)
        {
            rows.Fixed(directions.Theta[i], 8, 2).Fixed(directions.Phi[i], 10, 2).Fixed(first[i], 10, 2).Fixed(second[i], 9, 2)
                .Fixed(total[i], 9, 2).Fixed(axialRatio[i], 12, 4).Fixed(tilt[i], 10, 2)
                .Text((PolarizationSense)sense[i] switch
                {
                    PolarizationSense.Linear => " LINEAR"u8,
                    PolarizationSense.Right => " RIGHT "u8,
                    PolarizationSense.Left => " LEFT  "u8,
                    _ => "       "u8,
                })
                .Scientific(thetaSize[i]).Fixed(thetaPhase[i] + delay, 10, 2).Scientific(phiSize[i]).Fixed(phiPhase[i] + delay, 10, 2).End();
        }
    }

    private void WriteNearField(NearFieldTable table)
    {
        _ = table.IsMagnetic
            ? text.Title(35, "-------- NEAR MAGNETIC FIELDS ---------").End()
                .Line(5, "------- LOCATION -------     ------- HX ------    ------- HY ------    ------- HZ ------")
            : text.Title(29, "-------- NEAR ELECTRIC FIELDS --------")
                .Line(5, "------- LOCATION -------     ------- EX ------    ------- EY ------    ------- EZ ------");
        text.Line(6, "X         Y         Z       MAGNITUDE   PHASE    MAGNITUDE   PHASE    MAGNITUDE   PHASE").Line(4, table.IsMagnetic
            ? "METERS    METERS    METERS      AMPS/M  DEGREES      AMPS/M  DEGREES      AMPS/M  DEGREES"
            : "METERS    METERS    METERS     VOLTS/M  DEGREES    VOLTS/M   DEGREES     VOLTS/M  DEGREES");
        text.Rows(table.Points.Length, result.Solution.Execution, (row, index) =>
        {
            NearFieldPoint point = table.Points[index];
            FieldVector field = table.IsMagnetic ? point.Magnetic : point.Electric;
            row.Point(point.Position, 10, 4).Polar(field.X, 13, 8).Polar(field.Y, 13, 8).Polar(field.Z, 13, 8).End();
        });
    }

    private void WriteGroundWave(ImmutableArray<GroundWavePoint> points)
    {
        text.Title(29, "------- RADIATED FIELDS NEAR GROUND --------").End()
            .Line(4, "------- LOCATION -------     --- E(THETA) ---     ---- E(PHI) ----    --- E(RADIAL) ---")
            .Line(6, "RHO    PHI        Z           MAG    PHASE         MAG    PHASE        MAG     PHASE")
            .Line(4, "METERS DEGREES    METERS      VOLTS/M DEGREES      VOLTS/M DEGREES     VOLTS/M  DEGREES");
        foreach (GroundWavePoint point in points)
        {
            text.Fixed(point.Distance, 10, 2).Fixed(point.Phi, 8, 2).Fixed(point.Height, 10, 2)
                .Polar(point.ETheta, 13, 8).Polar(point.EPhi, 13, 8).Polar(point.ERadial, 13, 8).End();
        }
    }

    private void WritePattern(PatternCard card, Pattern pattern)
    {
        if (card.Mode > 1)
        {
            WriteGround(card.Pattern, result.Run.Antenna.Ground);
        }

        text.Title(29, "---------- RADIATION PATTERNS -----------").End();
        double delay = 0;
        if (card.Pattern.Range is double range)
        {
            delay = -360 * (range * result.Solution.Current.Wavenumber / (2 * Math.PI) % 1);
            text.At(29, "RANGE:").Scientific(range, 14, 6).Line(1, "METERS")
                .At(29, "EXP(-JKR)/R:").Scientific(1 / range, 13, 5).Text(" AT PHASE:").Fixed(delay, 8, 2).Line(1, "DEGREES").End();
        }

        text.At(1, "---- ANGLES -----     ")
            .Text(card.Pattern.Gain == GainKind.Power ? "----- POWER GAINS ----- " : "--- DIRECTIVE GAINS ---")
            .Line(6, "---- POLARIZATION ----   ---- E(THETA) ----    ----- E(PHI) ------")
            .At(2, "THETA      PHI       ").Text(card.ShowsEllipse ? "MAJOR    MINOR" : "VERTC    HORIZ")
            .Line(4, "TOTAL       AXIAL      TILT  SENSE   MAGNITUDE    PHASE    MAGNITUDE     PHASE")
            .Line(1,
                "DEGREES   DEGREES        DB       DB       DB       RATIO   DEGREES            VOLTS/M   DEGREES     VOLTS/M   DEGREES");
        if (!card.AveragesOnly)
        {
            text.Rows(
                pattern.Count, result.Solution.Execution,
                (rows, first) => WriteDirections(rows, pattern.Listed(first), card.ShowsEllipse, delay), atATime: PatternColumn.Length);
        }

        if (card.Averages && pattern.AverageGain is double average)
        {
            text.End().End().At(2, "AVERAGE POWER GAIN:").Scientific(average).Text(" - SOLID ANGLE USED IN AVERAGING: ")
                .Line(0, FormattableString.Invariant($"(+{pattern.SolidAngle / Math.PI:0.0000})*PI STERADIANS"));
        }

        if (card.Normalised > 0)
        {
            WriteNormalised(card, pattern);
        }
    }

    /// <summary>The directions run down the first of three columns, then down the second and the third.</summary>
    private void WriteNormalised(PatternCard card, Pattern pattern)
    {
        (string name, PatternFigure figure) = card.Normalised switch
        {
            1 => ("  MAJOR AXIS", PatternFigure.MajorDb),
            2 => ("   MINOR AXIS", PatternFigure.MinorDb),
            3 => ("     VERTICAL", PatternFigure.VerticalDb),
            4 => ("   HORIZONTAL", PatternFigure.HorizontalDb),
            _ => ("        TOTAL ", PatternFigure.TotalDb),
        };
        var shown = new List<(double Theta, double Phi, double Gain)>(pattern.Count);
        double largest = PatternPoint.NoGainDb;
        for (int first = 0; first < pattern.Count; first += PatternColumn.Length)
        {
            PatternColumns directions = pattern.Listed(first);
            PatternColumn gains = directions.Figures(figure);
            for (int i = 0; i < directions.Count; i++)
            {
                shown.Add((directions.Theta[i], directions.Phi[i], gains[i]));
                largest = directions.IsMirrored(i) ? largest : Math.Max(largest, gains[i]);
            }
        }

        double reference = card.NormalGainDb != 0 ? card.NormalGainDb : largest;
        text.Title(30, "---------- NORMALIZED GAIN ----------").At(37, name).Line(1, "GAIN")
            .At(35, "NORMALIZATION FACTOR:").Fixed(reference, 0, 2).Line(1, "db").End()
            .Line(4, "---- ANGLES ----                ---- ANGLES ----                ---- ANGLES ----")
            .Line(4, "THETA      PHI        GAIN      THETA      PHI        GAIN      THETA      PHI       GAIN")
            .Line(3, "DEGREES   DEGREES        DB     DEGREES   DEGREES        DB     DEGREES   DEGREES       DB");
        (int rows, int longer) = Math.DivRem(shown.Count, 3);
        text.Rows(rows + Math.Sign(longer), result.Solution.Execution, (line, row) =>
        {
            for (int column = 0; column < (row < rows ? 3 : longer); column++)
            {
                (double theta, double phi, double gain) = shown[(column * rows) + Math.Min(column, longer) + row];
                line.Fixed(theta, column == 0 ? 10 : 9, 2).Fixed(phi, 10, 2).Fixed(gain - reference, 10, 2).Text(column < 2 ? "   "u8 : []);
            }

            line.End();
        });
    }

    private void WriteGround(PatternRequest request, Ground ground)
    {
        text.Title(31, "------ FAR FIELD GROUND PARAMETERS ------").End().End();
        if (request.UsesScreen)
        {
            RadialScreen screen = ground.Screen ?? new(0, 0, 0);
            text.Line(31, "--- RADIAL WIRE GROUND SCREEN ---")
                .At(31, "NUM OF WIRES=").Integer(screen.Count, 0).End()
                .At(31, "WIRE LENGTH=").Fixed(screen.Length, 9, 2).Line(1, "METERS")
                .At(31, "WIRE RADIUS=").Scientific(screen.WireRadius, 11, 3).Line(1, "METERS");
        }

        if (request.Cliff != Cliff.None)
        {
            SecondMedium medium = ground.SecondMedium ?? new(default, 0, 0);
            text.Line(31, request.Cliff == Cliff.Linear ? "--- LINEAR CLIFF ---" : "--- CIRCULAR CLIFF ---")
                .At(31, "EDGE DISTANCE=").Fixed(medium.Distance, 10, 2).Line(1, "METERS")
                .At(38, "HEIGHT=").Fixed(medium.Drop, 10, 2).Line(1, "METERS")
                .Line(31, "--- SECOND MEDIUM ---")
                .At(31, "RELATIVE DIELECTRIC CONST=").Fixed(medium.Soil.Permittivity, 11, 3).End()
                .At(37, "GROUND CONDUCTIVITY=").Fixed(medium.Soil.Conductivity, 11, 3).Line(1, "MHOS");
        }
    }
}
