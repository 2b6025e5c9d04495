namespace FastMom;

/// <summary>Inverts a function of one variable.</summary>
internal static class Bisection
{
    /// <summary>Where a rising function has a value, to the last bit; or the nearer bound where it has not.</summary>
    public static double Where(Func<double, double> rising, double value, double low, double high)
    {
        for (double middle = (low + high) / 2; middle > low && middle < high; middle = (low + high) / 2)
        {
            (low, high) = rising(middle) < value ? (middle, high) : (low, middle);
        }

        return high;
    }
}
