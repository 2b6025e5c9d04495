using System.Diagnostics;
using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>
/// The tuned LU with partial pivoting. A panel's swaps are not repeated in the panels before it, which saves a pass over the
/// matrix; the solves apply them panel by panel instead.
/// </summary>
internal sealed class BlockedLu<TRegister, TReal>(ComplexMatrix<TReal> matrix) : Lu<TReal>(matrix)
    where TRegister : struct, IRegister<TRegister, TReal>
    where TReal : unmanaged, IFloatingPointIeee754<TReal>
{
    public override bool Factor(Execution execution)
    {
        Matrix.ClearPadding();
        using var leafInverses = new ComplexMatrix<TReal>(BlockUpdate<TRegister, TReal>.Leaf, Order, execution.Workspace);
        return new PanelSchedule<TRegister, TReal>(Matrix.Padded, Pivots, leafInverses.Padded, execution).Run();
    }

    public override void Solve(MatrixBlock<TReal> x, Execution execution)
    {
        Debug.Assert(x.Rows == Matrix.Padded.Rows, "Right-hand sides are padded like the matrix.");
        With(Triangle.Lower, x).Run(execution);
        With(Triangle.Upper, x).Run(execution);
    }

    public override void SolveTransposed(MatrixBlock<TReal> x, Execution execution)
    {
        With(Triangle.UpperTransposed, x).Run(execution);
        With(Triangle.LowerTransposed, x).Run(execution);
    }

    private Substitution<TRegister, TReal> With(Triangle triangle, MatrixBlock<TReal> x) => new(triangle, Matrix.Padded, Pivots, x);
}
