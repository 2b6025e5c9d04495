namespace FastMom.LinearAlgebra;

/// <summary>
/// A rational curve through some vectors, x(t) = Σ wⱼxⱼ/(t − tⱼ) ÷ Σ wⱼ/(t − tⱼ). All entries share the weights, and so the poles,
/// as the currents of one structure share its resonances. It passes through its supports whatever the weights, which are fitted to the
/// other samples, the targets.
/// </summary>
internal sealed class Barycentric
{
    /// <summary>Each step divides the share of every other singular vector by the square of its value over the least.</summary>
    private const int InverseIterations = 6;

    private readonly double[] points;

    /// <summary>Zero for the targets.</summary>
    private readonly Complex[] weights;

    /// <param name="points">Where the samples lie, all different and in rising or falling order.</param>
    /// <param name="vectors">The samples in any orthonormal basis. Zeros at the end may be left out.</param>
    /// <param name="isTarget">Tells the targets by their index. There must be one at least.</param>
    public Barycentric(double[] points, Complex[][] vectors, Func<int, bool> isTarget)
    {
        this.points = points;
        weights = new Complex[points.Length];
        var (supports, targets) = (new List<int>(), new List<int>());
        int rank = 0;
        for (int sample = 0; sample < points.Length; sample++)
        {
            (isTarget(sample) ? targets : supports).Add(sample);
            rank = Math.Max(rank, vectors[sample].Length);
        }

        // The weights are the null vector of the Loewner matrix (xᵢ − xⱼ)/(tᵢ − tⱼ), with a block of rows for each target i.
        var loewner = new Subspace();
        var triangle = new Complex[supports.Count][];
        double[] lengths = new double[supports.Count];
        for (int column = 0; column < supports.Count; column++)
        {
            var entries = new Complex[targets.Count * rank];
            for (int block = 0; block < targets.Count; block++)
            {
                double factor = Clearance(targets[block]) / (points[targets[block]] - points[supports[column]]);
                Phasors.AddScaled(entries.AsSpan(block * rank), factor, vectors[targets[block]]);
                Phasors.AddScaled(entries.AsSpan(block * rank), -factor, vectors[supports[column]]);
            }

            lengths[column] = Math.Max(Phasors.Norm(entries), 1e-150);
            Phasors.Scale(entries, 1 / lengths[column]);
            triangle[column] = loewner.Add(entries);
        }

        Complex[] least = LeastSingularVector(triangle);
        for (int column = 0; column < supports.Count; column++)
        {
            weights[supports[column]] = least[column] / lengths[column];
        }

        Phasors.Scale(weights, 1 / Phasors.Norm(weights));
    }

    private Barycentric(double[] points, Complex[] weights) => (this.points, this.weights) = (points, weights);

    /// <summary>A curve through the same supports, whose weights are off by a millionth in unrelated directions.</summary>
    public Barycentric Shaken()
    {
        const double GoldenAngle = 2.399963;
        return new(points, [.. weights.Select((weight, sample) => weight * (1 + Complex.FromPolarCoordinates(1e-6, GoldenAngle * sample)))]);
    }

    /// <summary>The share of each sample in the curve's value at a point that is not one of theirs. The shares sum to 1.</summary>
    public void SharesAt(double point, Span<Complex> shares)
    {
        (double real, double imaginary) = (0, 0);
        for (int sample = 0; sample < points.Length; sample++)
        {
            double nearness = 1 / (point - points[sample]);
            shares[sample] = new(weights[sample].Real * nearness, weights[sample].Imaginary * nearness);
            real += shares[sample].Real;
            imaginary += shares[sample].Imaginary;
        }

        Complex inverse = new Complex(real, -imaginary) / ((real * real) + (imaginary * imaginary));
        foreach (ref Complex share in shares)
        {
            share *= inverse;
        }
    }

    /// <summary>By inverse iteration with RᴴR, for an upper triangle R that is given by its columns, each of unit length.</summary>
    private static Complex[] LeastSingularVector(Complex[][] columns)
    {
        var vector = new Complex[columns.Length];
        Array.Fill(vector, Complex.One);
        for (int step = 0; step < InverseIterations; step++)
        {
            for (int at = 0; at < columns.Length; at++)
            {
                vector[at] = (vector[at] - Phasors.Dot(columns[at].AsSpan(0, at), vector)) / Diagonal(at);
            }

            Phasors.Scale(vector, 1 / Phasors.Norm(vector));
            for (int at = columns.Length - 1; at >= 0; at--)
            {
                vector[at] /= Diagonal(at);
                Phasors.AddScaled(vector, -vector[at], columns[at].AsSpan(0, at));
            }

            Phasors.Scale(vector, 1 / Phasors.Norm(vector));
        }

        return vector;

        double Diagonal(int at) => Math.Max(columns[at][at].Real, Subspace.Rounding);
    }

    /// <summary>The distance to the nearest other sample. Rows are scaled by it, or a target close to a support would outweigh all.</summary>
    private double Clearance(int sample) => Math.Min(
        sample > 0 ? Math.Abs(points[sample] - points[sample - 1]) : double.PositiveInfinity,
        sample + 1 < points.Length ? Math.Abs(points[sample + 1] - points[sample]) : double.PositiveInfinity);
}
