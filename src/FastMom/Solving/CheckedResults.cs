namespace FastMom;

/// <summary>The results that an approximate solver's accuracy is promised for: each impedance, the input power, or else a circuit's voltages.</summary>
internal sealed record CheckedResults(ImmutableArray<PortResult> Sources, PortState[] Ports)
{
    /// <summary>The input power sets the gain, so however small a part of |VI| it is, it may be only this many times less accurate.</summary>
    private const double PowerSlack = 100;

    /// <summary>Below this share of |VI|, the power would need digits that rounding takes from the dense solver too.</summary>
    private const double LeastPowerFactor = 1e-7;

    /// <summary>Whether they can be less accurate than the admittance of all the sources together.</summary>
    public bool MagnifiesErrors => Sources.Length > 1 || PowerSlack * Math.Abs(Power) < Apparent;

    private double Power => Sources.Sum(source => source.Power);

    private double Apparent => Sources.Sum(source => source.Voltage.Magnitude * source.Current.Magnitude / 2);

    /// <summary>The relative change of each.</summary>
    public Complex[] ChangesTo(CheckedResults other)
    {
        if (!(Apparent > 0))
        {
            double largest = Ports.Select(port => port.Voltage.Magnitude).Append(double.Epsilon).Max();
            return [.. Ports.Zip(other.Ports, (before, after) => (after.Voltage - before.Voltage) / largest)];
        }

        return
        [
            (other.Power - Power) / (PowerSlack * Math.Max(Math.Abs(Power), LeastPowerFactor * Apparent)),
            .. Sources.Zip(other.Sources, (before, after) =>
                before.HasImpedance ? (after.Impedance / before.Impedance) - 1 : 0),
        ];
    }
}
