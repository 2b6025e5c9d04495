using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>An LU factorisation in the place of a square matrix, which stays its owner's to dispose.</summary>
internal abstract class Lu<TReal>(ComplexMatrix<TReal> matrix)
    where TReal : unmanaged, IFloatingPointIeee754<TReal>
{
    public int Order => Pivots.Length;

    protected ComplexMatrix<TReal> Matrix => matrix;

    protected int[] Pivots { get; } = new int[matrix.Entries.Rows];

    public static Lu<TReal> Blocked(ComplexMatrix<TReal> matrix, LaneKind lanes) => lanes switch
    {
        LaneKind.Vector512 => new BlockedLu<Register512<TReal>, TReal>(matrix),
        LaneKind.Vector => new BlockedLu<VectorRegister<TReal>, TReal>(matrix),
        _ => new BlockedLu<ScalarRegister<TReal>, TReal>(matrix),
    };

    /// <summary>Returns false where a pivot is zero or not finite.</summary>
    public abstract bool Factor(Execution execution);

    /// <summary>Replaces each column x by A⁻¹x. The block is padded like the matrix, with zeros.</summary>
    public abstract void Solve(MatrixBlock<TReal> x, Execution execution);

    /// <summary>Replaces the one column x by A⁻ᵀx.</summary>
    public abstract void SolveTransposed(MatrixBlock<TReal> x, Execution execution);

    /// <summary>See <see cref="Conditioning.EstimateInverseNorm"/>.</summary>
    public double EstimateInverseNorm(Execution execution, Span<Complex> weakest = default)
    {
        using var storage = new ComplexMatrix<TReal>(Order, 1, execution.Workspace);
        MatrixBlock<TReal> x = storage.Padded.Slice(0, 0, storage.Padded.Rows, 1);
        return Conditioning.EstimateInverseNorm(Order, SolveOne, weakest);

        void SolveOne(Span<Complex> vector, bool transposed)
        {
            x.Clear();
            x.SetColumn(0, vector);
            if (transposed)
            {
                SolveTransposed(x, execution);
            }
            else
            {
                Solve(x, execution);
            }

            x.GetColumn(0, vector);
        }
    }
}

/// <summary>The serial baseline's LU.</summary>
internal sealed class BaselineLu(ComplexMatrix<double> matrix) : Lu<double>(matrix)
{
    public override bool Factor(Execution execution) => UnblockedLu.Factor<ScalarLane>(Matrix.Entries, Pivots, execution);

    public override void Solve(MatrixBlock<double> x, Execution execution)
    {
        for (int column = 0; column < x.Columns; column++)
        {
            UnblockedLu.Solve<ScalarLane>(Matrix.Entries, Pivots, x.Slice(0, column, Order, 1));
        }
    }

    public override void SolveTransposed(MatrixBlock<double> x, Execution execution) =>
        UnblockedLu.SolveTransposed(Matrix.Entries, Pivots, x);
}
