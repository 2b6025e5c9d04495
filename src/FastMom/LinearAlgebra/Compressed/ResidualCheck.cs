using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>What rows of the true matrix say of some solutions.</summary>
/// <param name="Residual">The relative residual.</param>
/// <param name="Error">The relative error that it suggests.</param>
internal readonly record struct Verdict(double Residual, double Error)
{
    /// <summary>The worse of the two in each respect.</summary>
    public Verdict Or(Verdict other) => new(Math.Max(Residual, other.Residual), Math.Max(Error, other.Error));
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

    /// <summary>
    /// For some samples of the error and one's row among them, the relative change of each result that matters. Without it, those are the
    /// admittances of the ports that are driven.
    /// </summary>
    public Func<MatrixBlock<double>, int, Complex[]>? ChangesBy { get; init; }

    private int Size => b.Columns;

    /// <summary>The worst among the solutions.</summary>
    public Verdict Run(Sampler sampler, IHierarchicalLu factors, int strata)
    {
        using Scratch.Frame frame = worker.Scratch.Open();
        var draws = new Draws(strata);
        (int[] rows, int[] ends) = Stratify(strata, Sensitivities(factors), ref draws);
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
                Complex[][]? results = ChangesOf(side, errors);
                worst = worst.Or(new(residual, results is null ? overall : Math.Max(Estimate(results), overall / CurrentsSlack)));
            }
        }

        return worst;
    }

    /// <summary>The largest among the results, each from its summed sample and the standard error that the others give.</summary>
    private static double Estimate(Complex[][] changes) => Enumerable.Range(0, changes[0].Length)
        .Select(result => Math.Sqrt(Phasors.Square(changes[0][result]) + changes.Skip(1).Average(trial => Phasors.Square(trial[result]))))
        .Aggregate(0.0, Math.Max);

    private static double[] SquaresOf(MatrixBlock<double> block)
    {
        double[] squares = new double[block.Rows];
        Panels.RowSquares(block, squares);
        return squares;
    }

    /// <summary>
    /// How much each row's residual counts, as a square. By reciprocity that is the current which a port alone would drive there, so each
    /// solution is joined by the one for equal drives: a weak source beside a strong one gets its share of the samples.
    /// </summary>
    private double[] Sensitivities(IHierarchicalLu factors)
    {
        using Scratch.Frame frame = worker.Scratch.Open();
        MatrixBlock<double> even = worker.Zeros<double>(b.Rows, Size);
        for (int place = 0; place < Size; place++)
        {
            for (int side = 0; side < b.Rows; side++)
            {
                even[side, place] = b[side, place] == 0 ? 0 : b[side, place] / b[side, place].Magnitude;
            }
        }

        factors.Solve(worker, even, transposed: true);
        double[] squares = new double[Size];
        foreach (MatrixBlock<double> currents in new[] { x, even })
        {
            double[] norms = SquaresOf(currents);
            for (int place = 0; place < Size; place++)
            {
                for (int side = 0; side < b.Rows; side++)
                {
                    squares[place] += norms[side] > 0 ? Phasors.Square(currents[side, place]) / (2 * norms[side] * b.Rows) : 0;
                }
            }
        }

        return squares;
    }

    /// <summary>
    /// Half the weight follows the sensitivities. A quarter is even, and a quarter follows their squares, so that a small part with large
    /// currents cannot lie between samples.
    /// </summary>
    private (int[] Rows, int[] Ends) Stratify(int strata, double[] squares, ref Draws draws)
    {
        double[] below = new double[Size + 1];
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

    /// <summary>The changes of a solution's results in the samples from the summed one on, or null where too many are driven for ports.</summary>
    private Complex[][]? ChangesOf(int side, MatrixBlock<double> errors)
    {
        IEnumerable<int> samples = Enumerable.Range((side * Trials) + Summed, Trials - Summed);
        if (ChangesBy is not null)
        {
            return [.. samples.Select(sample => ChangesBy(errors, sample))];
        }

        // A port is a run of driven unknowns, and its admittance is their share of bᴴx.
        int[] driven = [.. Enumerable.Range(0, Size).Where(place => b[side, place] != 0).OrderBy(place => order[place])];
        ILookup<int, int> ports = driven.Index().ToLookup(pair => order[pair.Item] - pair.Index, pair => pair.Item);
        return driven.Length > Math.Max(Size / 4, 16)
            ? null
            : [.. samples.Select(sample => ports.Select(port => Response(port, errors, sample) / Response(port, x, side)).ToArray())];

        Complex Response(IEnumerable<int> port, MatrixBlock<double> vectors, int row) =>
            port.Aggregate(Complex.Zero, (sum, place) => sum + (Complex.Conjugate(b[side, place]) * vectors[row, place]));
    }
}
