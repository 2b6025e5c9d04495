using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>What rows of the true matrix say of some solutions.</summary>
/// <param name="Residual">The relative residual.</param>
/// <param name="AtPorts">The relative error that it suggests in the admittance of a port.</param>
/// <param name="Overall">That in the currents as a whole, less the slack that they are allowed.</param>
internal readonly record struct Verdict(double Residual, double AtPorts, double Overall)
{
    /// <summary>The error of a result that magnifies that of the ports.</summary>
    public double Error(double magnification) => Math.Max(magnification * AtPorts, Overall);

    /// <summary>The worse of the two in each respect.</summary>
    public Verdict Or(Verdict other) => new(Math.Max(Residual, other.Residual), Math.Max(AtPorts, other.AtPorts), Math.Max(Overall, other.Overall));
}

/// <summary>
/// Holds solutions to rows of the true matrix, which know nothing of the compression. The places are cut into strata, and one row of each
/// stands for all. The factors turn those residuals into samples of the error, so a resonance magnifies them as it does the error.
/// </summary>
/// <param name="worker">Does the work, with its crew.</param>
/// <param name="b">The right-hand sides, as rows.</param>
/// <param name="x">Their solutions.</param>
/// <param name="order">The unknown at each place.</param>
internal sealed class ResidualCheck(Worker worker, MatrixBlock<double> b, MatrixBlock<double> x, int[] order)
{
    private const int ColumnsPerTask = 512;

    /// <summary>
    /// The samples of the error for each solution. The first spreads each residual over its stratum, which gives the error of the currents as a
    /// whole. The second gives its row the stratum's sum, which is an unbiased estimate at a port even where the errors of a long line
    /// add in phase. The others do that with random phases, and give the standard error of that estimate.
    /// </summary>
    private const int Trials = 4, Spread = 0, Summed = 1;

    /// <summary>Where there are ports, the currents as a whole may be this many times less accurate than theirs.</summary>
    private const double CurrentsSlack = 10;

    private int Size => b.Columns;

    /// <summary>The worst among the solutions.</summary>
    public Verdict Run(Sampler sampler, IHierarchicalLu factors, int strata)
    {
        using Scratch.Frame frame = worker.Scratch.Open();
        var draws = new Draws(strata);
        (int[] rows, int[] ends) = Stratify(strata, ref draws);
        MatrixBlock<double> residuals = ResidualsAt(rows, sampler);
        MatrixBlock<double> errors = worker.Zeros<double>(Trials * b.Rows, Size);
        for (int stratum = 0, start = 0; stratum < rows.Length; start = ends[stratum++])
        {
            for (int side = 0; side < b.Rows; side++)
            {
                for (int place = start; place < ends[stratum]; place++)
                {
                    errors[(side * Trials) + Spread, place] = residuals[side, stratum];
                }

                for (int trial = Summed; trial < Trials; trial++)
                {
                    errors[(side * Trials) + trial, rows[stratum]] =
                        residuals[side, stratum] * Complex.FromPolarCoordinates(ends[stratum] - start, trial == Summed ? 0 : Math.Tau * draws.Next());
                }
            }
        }

        double[] sides = SquaresOf(b), spread = SquaresOf(errors);
        factors.Solve(worker, errors);
        double[] solutions = SquaresOf(x), changes = SquaresOf(errors);
        Verdict worst = default;
        for (int side = 0; side < b.Rows; side++)
        {
            if (sides[side] > 0)
            {
                double overall = Math.Sqrt(changes[(side * Trials) + Spread] / solutions[side]);
                double residual = Math.Sqrt(spread[(side * Trials) + Spread] / sides[side]);
                worst = worst.Or(ErrorAtPorts(side, errors) is double atPorts
                    ? new(residual, atPorts, overall / CurrentsSlack)
                    : new(residual, 0, overall));
            }
        }

        return worst;
    }

    private static double Square(Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);

    private static double[] SquaresOf(MatrixBlock<double> block)
    {
        double[] squares = new double[block.Rows];
        Panels.RowSquares(block, squares);
        return squares;
    }

    /// <summary>
    /// A row's residual counts at a port about as its own |x|, by reciprocity, so half the weight follows that. A quarter is even, and a
    /// quarter follows |x|², so that a small part with large currents cannot lie between samples.
    /// </summary>
    private (int[] Rows, int[] Ends) Stratify(int strata, ref Draws draws)
    {
        double[] norms = SquaresOf(x), squares = new double[Size], below = new double[Size + 1];
        for (int place = 0; place < Size; place++)
        {
            for (int side = 0; side < x.Rows; side++)
            {
                squares[place] += norms[side] > 0 ? Square(x[side, place]) / (norms[side] * x.Rows) : 0;
            }
        }

        double sum = Math.Max(squares.Sum(Math.Sqrt), 1e-300);
        for (int place = 0; place < Size; place++)
        {
            below[place + 1] = below[place] + (1.0 / Size) + squares[place] + (2 * Math.Sqrt(squares[place]) / sum);
        }

        (List<int> rows, List<int> ends) = ([], []);
        for (int start = 0, end = 1; start < Size; end++)
        {
            if (end == Size || below[end] - below[start] >= below[Size] / strata)
            {
                rows.Add(start + (int)(draws.Next() * (end - start)));
                ends.Add(start = end);
            }
        }

        return ([.. rows], [.. ends]);
    }

    private MatrixBlock<double> ResidualsAt(int[] rows, Sampler sampler)
    {
        MatrixBlock<double>[] parts =
            [.. Enumerable.Range(0, (Size + ColumnsPerTask - 1) / ColumnsPerTask).Select(_ => worker.Take<double>(b.Rows, rows.Length))];
        worker.For(parts.Length, double.PositiveInfinity, (own, task) =>
        {
            int first = task * ColumnsPerTask, count = Math.Min(ColumnsPerTask, Size - first);
            MatrixBlock<double> entries = sampler.Fill(own, rows, Sampler.PlacesOf(own, first, count));
            own.Multiply(x.Slice(0, first, x.Rows, count), new Operand<double>(entries, IsTransposed: true), parts[task], Effect.Overwrite);
        });
        MatrixBlock<double> residuals = worker.Take<double>(b.Rows, rows.Length);
        for (int at = 0; at < rows.Length; at++)
        {
            for (int side = 0; side < b.Rows; side++)
            {
                residuals[side, at] = parts.Aggregate(b[side, rows[at]], (rest, part) => rest - part[side, at]);
            }
        }

        return residuals;
    }

    /// <summary>
    /// The largest relative change of bᴴx over a run of driven unknowns, which is that of a port's admittance. Null where so many
    /// are driven that they are no ports.
    /// </summary>
    private double? ErrorAtPorts(int side, MatrixBlock<double> errors)
    {
        int[] driven = [.. Enumerable.Range(0, Size).Where(place => b[side, place] != 0).OrderBy(place => order[place])];
        if (driven.Length > Math.Max(Size / 4, 16))
        {
            return null;
        }

        double worst = 0;
        Span<Complex> changes = stackalloc Complex[Trials];
        Complex response = 0;
        for (int at = 0; at < driven.Length; at++)
        {
            Complex weight = Complex.Conjugate(b[side, driven[at]]);
            response += weight * x[side, driven[at]];
            double square = 0;
            for (int trial = Summed; trial < Trials; trial++)
            {
                changes[trial] += weight * errors[(side * Trials) + trial, driven[at]];
                square += Square(changes[trial]) / (trial == Summed ? 1 : Trials - Summed - 1);
            }

            if (at == driven.Length - 1 || order[driven[at + 1]] != order[driven[at]] + 1)
            {
                worst = Math.Max(worst, Math.Sqrt(square / Square(response)));
                response = 0;
                changes.Clear();
            }
        }

        return worst;
    }
}
