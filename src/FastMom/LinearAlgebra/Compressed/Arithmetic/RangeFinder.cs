using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>
/// Finds a low-rank form of a block that is known only by its products, from its images of random rows (Halko, Martinsson and Tropp).
/// The mean square of what a basis misses of such an image is the square of its Frobenius error, so the samples also say when to stop.
/// </summary>
internal static class RangeFinder<TReal>
    where TReal : unmanaged, IFloatingPointIeee754<TReal>
{
    private const int FewestSamples = 8, MostSamples = 32;

    /// <summary>So many samples in a batch must add nothing before the basis counts as complete.</summary>
    private const int Witnesses = 2;

    /// <summary>The longest of several images is about this many times their root mean square.</summary>
    private const double Slack = 2;

    /// <summary>A tolerance below this many roundings of the block's norm cannot be met or checked.</summary>
    private const double LeastRoundings = 8;

    /// <summary>Whether this precision can hold a block of some norm to a tolerance.</summary>
    public static bool Resolves(double norm, double tolerance) => LeastRoundings * Panels.Roundoff<TReal>() * norm <= tolerance;

    /// <summary>The block in the worker's scratch memory, or null where its rank would be too high.</summary>
    /// <param name="worker">The worker.</param>
    /// <param name="block">The block.</param>
    /// <param name="tolerance">The Frobenius error allowed. It is raised to what the precision resolves.</param>
    /// <param name="mostRank">The highest rank that is of use.</param>
    public static LowRank<TReal>? Compress(Worker worker, BlockSum<TReal> block, double tolerance, int mostRank = int.MaxValue)
    {
        (int rows, int columns) = (block.Rows.Count, block.Columns.Count);
        var basis = new GrowingFactor<TReal>(worker, columns);
        (int Rank, double Error) before = default;
        for (int batch = 0, unused = 0; unused < Witnesses && basis.Rank < Math.Min(rows, columns); batch++)
        {
            int count = Math.Clamp(basis.Rank / 3 / FewestSamples * FewestSamples, FewestSamples, MostSamples), rank = basis.Rank;
            basis.Reserve(count);
            using Scratch.Frame frame = worker.Scratch.Open();
            MatrixBlock<float> random = Draws.Rows(worker, count, rows, seed: (block.Columns.Start * 64L) + batch);
            MatrixBlock<TReal> images = block.Times(worker, worker.Convert<float, TReal>(random));
            Project(worker, images, basis.Rows);
            double error = Panels.Norm(images) / Math.Sqrt(count);
            tolerance = batch > 0 ? tolerance : Math.Max(tolerance, LeastRoundings * Panels.Roundoff<TReal>() * error);

            // Singular values tend to fall ever faster, so the rank that the last rate foretells must be well past the limit.
            double fall = Math.Log(Math.Max(before.Error / error, 1.2)) / (rank - before.Rank);
            double toGo = batch == 0 ? 0 : Math.Log(error / (Slack * tolerance)) / fall;
            if (rank + (0.7 * toGo) > (1.25 * mostRank) + 4)
            {
                return null;
            }

            before = (rank, error);
            unused = count - Extend(worker, basis, images, Slack * tolerance);
        }

        // M ≈ (M·Qᴴ)·Q. Random rows overshoot the rank, and the rows of M·Qᴴ, which are weighted by M twice, show by how much.
        Panels.Conjugate(basis.Rows);
        LowRank<TReal> product = Truncate(worker, block.Transposed.Times(worker, basis.Rows), new(basis.Rows, IsConjugated: true), tolerance);
        return product.Rank > mostRank ? null : product;
    }

    /// <summary>Lowers the rank of UᵀV within a tolerance. The rows of V must be well conditioned, and those of U fall in size.</summary>
    public static LowRank<TReal>? Round(Worker worker, LowRank<TReal> product, double tolerance)
    {
        // With V = L·Q, the block is (LᵀU)ᵀQ. Taking V's rows in their order keeps the small rows of U out of the rounding of the large.
        var ofV = new GramCholesky<TReal>(worker, product.V);
        if (!ofV.TryTakeInOrder())
        {
            return null;
        }

        return Truncate(worker, worker.Product<TReal>(ofV.Coefficients(), product.U), product.V, tolerance, ofV.Combination());
    }

    /// <summary>Lowers the rank of UᵀQ, where Q has orthonormal rows and is some rows or a combination of them.</summary>
    private static LowRank<TReal> Truncate(
        Worker worker, MatrixBlock<TReal> u, Operand<TReal> rows, double tolerance, MatrixBlock<TReal>? combination = null)
    {
        var cholesky = new GramCholesky<TReal>(worker, u, ridge: GramCholesky<TReal>.Noise);
        while (cholesky.Remainder > tolerance * tolerance && cholesky.Longest > 0)
        {
            cholesky.Step();
        }

        MatrixBlock<TReal> coefficients = combination is { } w ? worker.Product<TReal>(cholesky.Coefficients(), w) : cholesky.Coefficients();
        return new(worker.Product<TReal>(cholesky.Combination(), u), worker.Product(coefficients, rows));
    }

    /// <summary>Adds rows to an orthonormal basis until it holds some projected images within a tolerance, and returns how many.</summary>
    private static int Extend(Worker worker, GrowingFactor<TReal> basis, MatrixBlock<TReal> images, double tolerance)
    {
        int before = basis.Rank;
        for (int projected = before; basis.Rank - before < images.Rows;)
        {
            using Scratch.Frame frame = worker.Scratch.Open();
            MatrixBlock<TReal> known = basis.Rows;
            Project(worker, images, known.Slice(projected, 0, known.Rows - projected, known.Columns));
            projected = known.Rows;

            // Remainders that are lost in the rounding of the Gram matrix wait for the next round, when the longer ones are gone.
            var first = new GramCholesky<TReal>(worker, images);
            double noise = GramCholesky<TReal>.Noise * first.Longest, least = Math.Max(noise, tolerance * tolerance);
            while (first.Longest > least && first.Rank < images.Rows - (basis.Rank - before))
            {
                first.Step();
            }

            if (first.Rank == 0)
            {
                break;
            }

            // One pass leaves the rows roughly orthonormal, and a second makes them so to rounding.
            MatrixBlock<TReal> rough = worker.Product<TReal>(first.Combination(), images);
            Project(worker, rough, known);
            var second = new GramCholesky<TReal>(worker, rough);
            while (second.Longest > 0.1)
            {
                second.Step();
            }

            worker.Multiply<TReal>(second.Combination(), rough, basis.Append(second.Rank), Effect.Overwrite);
            if (second.Rank == 0 || noise < tolerance * tolerance)
            {
                break;
            }
        }

        return basis.Rank - before;
    }

    private static void Project(Worker worker, MatrixBlock<TReal> rows, MatrixBlock<TReal> basis)
    {
        if (basis.Rows > 0)
        {
            worker.Multiply<TReal>(worker.Product(rows, Operand<TReal>.Adjoint(basis)), basis, rows, Effect.Subtract);
        }
    }
}
