using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>Re(xᴴAx) of a matrix that equals its transpose and has a group, from one row of each orbit. The modes of x add their forms.</summary>
internal static class SymmetricForm
{
    /// <summary>A mode with less than this share of x holds only rounding.</summary>
    private const double Unexcited = 1e-14;

    private const double MostBytes = 1 << 28;

    /// <summary>A matrix's group, if it leaves less to fill than one triangle does, and few enough rows to hold.</summary>
    public static SymmetryGroup? GroupOf(MatrixOutline matrix) =>
        matrix.Size >= SymmetricSolver.Smallest && matrix.FindSymmetry?.Invoke() is { Order: > 2 } group
        && ComplexMatrix<double>.Bytes(group.FirstUnknowns.Length, (int)matrix.Size) <= MostBytes ? group : null;

    public static double RealPart(IOperator matrix, SymmetryGroup group, Complex[] x, Execution execution)
    {
        execution = execution with { Progress = null };
        using ComplexMatrix<double> orbitRows = OrbitRows.Of(matrix, group, execution);

        // Only the real part of A counts, and the rounding of a far larger imaginary part would drown it.
        for (int column = 0; column < matrix.Size; column++)
        {
            orbitRows.Entries.Imaginary(column).Clear();
        }

        double sum = 0, least = Unexcited * Phasors.Norm(x);
        for (int index = 0; index < group.Order; index++)
        {
            var mode = new SymmetryMode(group, index, orbitRows.Entries);
            var part = new Complex[mode.Size];
            mode.Project(x, part);
            if (Phasors.Norm(part) > least)
            {
                mode.ToUnknowns(part);
                sum += group.Order * FormOf(mode, part, execution);
            }
        }

        return sum;
    }

    private static double FormOf(SymmetryMode mode, Complex[] x, Execution execution)
    {
        using var block = new ComplexMatrix<double>(mode.Size, mode.Size, execution.Workspace);
        MatrixFiller.Fill(mode, block.Entries, execution);
        double sum = 0;
        for (int column = 0; column < x.Length; column++)
        {
            for (int row = 0; row < x.Length; row++)
            {
                sum += (Complex.Conjugate(x[row]) * block.Entries[row, column] * x[column]).Real;
            }
        }

        return sum;
    }
}
