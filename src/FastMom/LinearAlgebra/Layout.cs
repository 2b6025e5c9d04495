using System.Runtime.Intrinsics;

namespace FastMom.LinearAlgebra;

/// <summary>A box along the axes. The fourth element of each corner is 0.</summary>
internal readonly record struct Extent(Vector256<double> Low, Vector256<double> High)
{
    public double Diameter => Length(High - Low);

    public Vector256<double> Centre => (Low + High) / 2;

    public Extent Union(in Extent other) => new(Vector256.Min(Low, other.Low), Vector256.Max(High, other.High));

    /// <summary>The least distance from a point of this box to one of the other.</summary>
    public double Gap(in Extent other) => Length(Vector256.Max(Vector256.Max(Low - other.High, other.Low - High), default));

    /// <summary>The greatest such distance.</summary>
    public double Span(in Extent other) => Length(Vector256.Max(High - other.Low, other.High - Low));

    /// <summary>The axes of its shadow along a unit vector, taking it for an ellipsoid.</summary>
    public (double Wide, double Narrow) WidthsAcross(Vector256<double> direction)
    {
        // The trace and the determinant of diag(side²), projected.
        Vector256<double> squares = (High - Low) * (High - Low), cosines = direction * direction;
        double sum = Vector256.Sum(squares) - Vector256.Dot(squares, cosines);
        double product = Vector256.Dot(cosines, Vector256.Create(squares[1] * squares[2], squares[0] * squares[2], squares[0] * squares[1], 0));
        double spread = Math.Sqrt(Math.Max(0, (sum * sum / 4) - product));
        return (Math.Sqrt(Math.Max(0, (sum / 2) + spread)), Math.Sqrt(Math.Max(0, (sum / 2) - spread)));
    }

    private static double Length(Vector256<double> vector) => Math.Sqrt(Vector256.Dot(vector, vector));
}

/// <summary>A matrix whose entries vary smoothly between distant groups of unknowns.</summary>
internal interface ICompressibleOperator : IOperator
{
    Layout FindLayout();
}

/// <summary>Where the unknowns of a matrix lie and how much each weighs, which is all that compression knows of its origin.</summary>
/// <param name="Extents">The box of each unknown and of its equation, in radians of the kernel's phase.</param>
/// <param name="RowScales">
/// With the scales of the columns, they make the smallest singular values about 1 away from resonances, however fine or uneven
/// the mesh. An error in a block then does the same harm wherever it is.
/// </param>
/// <param name="ColumnScales">Those of the columns.</param>
internal sealed record Layout(Extent[] Extents, double[] RowScales, double[] ColumnScales)
{
    /// <summary>Whether the scaled matrix equals its transpose.</summary>
    public bool IsSymmetric { get; init; }

    /// <summary>What an entry between distant unknowns takes on the core of <see cref="Demand.Seconds"/>.</summary>
    public double EntrySeconds { get; init; } = 20e-9;

    /// <summary>Whether the kernel jumps somewhere between two boxes. A few rows and columns could miss that.</summary>
    public Func<Extent, Extent, bool> JumpsBetween { get; init; } = (_, _) => false;
}
