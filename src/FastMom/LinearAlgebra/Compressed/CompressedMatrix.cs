using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>A scaled matrix in the order of its cluster tree, with every block within a tolerance of the true one.</summary>
internal sealed class CompressedMatrix
{
    /// <summary>The magnitude of each entry on the diagonal.</summary>
    private readonly double[] diagonal;

    public CompressedMatrix(Worker worker, Block blocks)
    {
        Blocks = blocks;
        diagonal = new double[blocks.Rows.Count];
        NearSums = new double[diagonal.Length];
        Survey(worker, blocks);
        Stiffness = diagonal.Max();
    }

    public Block Blocks { get; }

    /// <summary>The largest entry on the diagonal. Since the scales make the least singular value about 1, it is about the condition number.</summary>
    public double Stiffness { get; }

    /// <summary>Σ|re| + |im| of each row within its own leaf, which has most of the row's sum.</summary>
    public double[] NearSums { get; }

    /// <summary>The rows A·x, in the worker's scratch memory.</summary>
    public MatrixBlock<double> Times(Worker worker, MatrixBlock<double> rows)
    {
        MatrixBlock<double> products = worker.Zeros<double>(rows.Rows, rows.Columns);
        Blocks.Transposed.Apply(worker, rows, products, Effect.Add);
        return products;
    }

    /// <summary>About ‖|A||x|‖, for a vector of real parts and then imaginary parts.</summary>
    public double TermsOf(double[] x)
    {
        double sum = 0;
        for (int i = 0; i < diagonal.Length; i++)
        {
            sum += diagonal[i] * diagonal[i] * ((x[i] * x[i]) + (x[diagonal.Length + i] * x[diagonal.Length + i]));
        }

        return 2 * Math.Sqrt(sum);
    }

    private void Survey(Worker worker, Block block)
    {
        if (block.IsSplit)
        {
            Survey(worker, block[0, 0]);
            Survey(worker, block[1, 1]);
            return;
        }

        using Scratch.Frame frame = worker.Scratch.Open();
        MatrixBlock<double> leaf = block.Entries<double>(worker).Block;
        for (int column = 0; column < leaf.Columns; column++)
        {
            diagonal[block.Rows.Start + column] = leaf[column, column].Magnitude;
            ReadOnlySpan<double> real = leaf.Real(column), imaginary = leaf.Imaginary(column);
            for (int row = 0; row < leaf.Rows; row++)
            {
                NearSums[block.Rows.Start + row] += Math.Abs(real[row]) + Math.Abs(imaginary[row]);
            }
        }
    }
}
