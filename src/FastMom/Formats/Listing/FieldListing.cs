using FastMom.Fields;
using FastMom.Formats.Reading;

namespace FastMom.Formats.Listing;

/// <summary>The near fields, patterns and ground waves of a run.</summary>
internal sealed class FieldListing(ListingText text, ListingLayout layout, RunResult result)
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

    private void WriteDirections(ListingText rows, in PatternColumns directions, bool showsEllipse, double delay)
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
            rows.Print(
                layout.Direction, directions.Theta[i], directions.Phi[i], first[i], second[i], total[i], axialRatio[i], tilt[i], sense[i],
                thetaSize[i], thetaPhase[i] + delay, phiSize[i], phiPhase[i] + delay);
        }
    }

    private static void WritePoint(ListingText rows, Form form, Point3 place, FieldVector field)
    {
        var (first, second, third) = (ListingText.Polar(field.X), ListingText.Polar(field.Y), ListingText.Polar(field.Z));
        rows.Print(form, place.X, place.Y, place.Z, first.Size, first.Phase, second.Size, second.Phase, third.Size, third.Phase);
    }

    private void WriteNearField(NearFieldTable table)
    {
        int kind = table.IsMagnetic ? 1 : 0;
        text.Print(table.Line is not null ? layout.LineFieldTitle : table.IsMagnetic ? layout.MagneticTitle : layout.ElectricTitle, kind);
        text.Rows(table.Points.Length, result.Solution.Execution, (rows, index) =>
        {
            NearFieldPoint point = table.Points[index];
            WritePoint(rows, layout.NearField, point.Position, table.Line?.Resolved(table.FieldAt(point)) ?? table.FieldAt(point));
        });
        if (table.LineIntegral is Complex integral)
        {
            text.Print(layout.LineIntegral, integral.Real, integral.Imaginary, kind);
        }

        if (table.PathIntegral is Complex sum)
        {
            text.Print(layout.PathIntegral, sum.Real, sum.Imaginary, kind);
        }
    }

    private void WriteGroundWave(ImmutableArray<GroundWavePoint> points)
    {
        text.Print(layout.GroundWaveTitle);
        foreach (GroundWavePoint point in points)
        {
            WritePoint(text, layout.GroundWave, new(point.Distance, point.Phi, point.Height), new(point.ETheta, point.EPhi, point.ERadial));
        }
    }

    private void WritePattern(PatternCard card, Pattern pattern)
    {
        if (card.Mode > 1)
        {
            WriteGround(card.Pattern, result.Run.Antenna.Ground);
        }

        text.Print(layout.PatternTitle);
        double delay = 0;
        if (card.Pattern.Range is double range)
        {
            delay = -360 * (range * result.Solution.Current.Wavenumber / (2 * Math.PI) % 1);
            text.Print(layout.Range, range, 1 / range, delay);
        }

        text.Print(layout.PatternColumns, card.Pattern.Gain == GainKind.Power ? 0 : 1, card.ShowsEllipse ? 1 : 0);
        if (!card.AveragesOnly)
        {
            text.Rows(
                pattern.Count, result.Solution.Execution,
                (rows, first) => WriteDirections(rows, pattern.Listed(first), card.ShowsEllipse, delay), atATime: PatternColumn.Length);
        }

        if (card.Averages && pattern.AverageGain is double average)
        {
            text.Print(layout.Average, average, pattern.SolidAngle / Math.PI);
        }

        if (card.Normalised > 0)
        {
            WriteNormalised(card, pattern);
        }
    }

    /// <summary>The directions run down the first of three columns, then down the second and the third.</summary>
    private void WriteNormalised(PatternCard card, Pattern pattern)
    {
        PatternFigure figure = card.Normalised switch
        {
            1 => PatternFigure.MajorDb,
            2 => PatternFigure.MinorDb,
            3 => PatternFigure.VerticalDb,
            4 => PatternFigure.HorizontalDb,
            _ => PatternFigure.TotalDb,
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
        text.Print(layout.NormalisedTitle, card.Normalised - 1, reference);
        (int rows, int longer) = Math.DivRem(shown.Count, 3);
        text.Rows(rows + Math.Sign(longer), result.Solution.Execution, (line, row) =>
        {
            Span<double> values = stackalloc double[9];
            int columns = row < rows ? 3 : longer;
            for (int column = 0; column < columns; column++)
            {
                (double theta, double phi, double gain) = shown[(column * rows) + Math.Min(column, longer) + row];
                (values[3 * column], values[(3 * column) + 1], values[(3 * column) + 2]) = (theta, phi, gain - reference);
            }

            line.Print(layout.Normalised, values[..(3 * columns)]);
        });
    }

    private void WriteGround(PatternRequest request, Ground ground)
    {
        text.Print(layout.FarGroundTitle);
        if (request.UsesScreen)
        {
            RadialScreen screen = ground.Screen ?? new(0, 0, 0);
            text.Print(layout.FarScreen, screen.Count, screen.Length, screen.WireRadius);
        }

        if (request.Cliff != Cliff.None)
        {
            SecondMedium medium = ground.SecondMedium ?? new(default, 0, 0);
            text.Print(
                layout.Cliff, request.Cliff == Cliff.Linear ? 0 : 1, medium.Distance, medium.Drop, medium.Soil.Permittivity, medium.Soil.Conductivity);
        }
    }
}
