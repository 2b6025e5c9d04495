using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>The rows of a matrix at the first unknown of each orbit, which with its group tell the whole.</summary>
internal static class OrbitRows
{
    /// <summary>The share of the matrix that is computed for them.</summary>
    public static double FilledShare(SymmetryGroup group, double size) =>
        ((group.MovingOrbits * size) + ((double)(group.FirstUnknowns.Length - group.MovingOrbits) * group.FirstUnknowns.Length)) / (size * size);

    public static ComplexMatrix<double> Of(IOperator matrix, SymmetryGroup group, Execution execution)
    {
        var rows = new ComplexMatrix<double>(group.FirstUnknowns.Length, matrix.Size, execution.Workspace);
        try
        {
            int[] moving = group.FirstUnknowns[..group.MovingOrbits];
            MatrixFiller.Fill(matrix, moving, MatrixFiller.Indices(0, matrix.Size), rows.Entries.Slice(0, 0, moving.Length, matrix.Size), execution);
            if (moving.Length < group.FirstUnknowns.Length)
            {
                FillUnmoved(matrix, group, rows.Entries, execution);
            }

            return rows;
        }
        catch
        {
            rows.Dispose();
            throw;
        }
    }

    /// <summary>An unknown that no motion moves, as on a mast among its radials, sees all the unknowns of an orbit alike but for their signs.</summary>
    private static void FillUnmoved(IOperator matrix, SymmetryGroup group, MatrixBlock<double> rows, Execution execution)
    {
        int[] unmoved = group.FirstUnknowns[group.MovingOrbits..];
        using var firsts = new ComplexMatrix<double>(unmoved.Length, group.FirstUnknowns.Length, execution.Workspace);
        MatrixFiller.Fill(matrix, unmoved, group.FirstUnknowns, firsts.Entries, execution with { Progress = null });
        for (int orbit = 0; orbit < group.FirstUnknowns.Length; orbit++)
        {
            ReadOnlySpan<(int Unknown, int Sign)> members = group.Orbit(orbit);
            for (int element = 0; element < members.Length; element++)
            {
                for (int at = 0, row = group.MovingOrbits; at < unmoved.Length; at++, row++)
                {
                    rows[row, members[element].Unknown] = firsts.Entries[at, orbit] * (members[element].Sign * group.Orbit(row)[element].Sign);
                }
            }
        }
    }
}
