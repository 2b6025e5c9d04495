using CommunityToolkit.HighPerformance.Buffers;

namespace FastMom.LinearAlgebra;

/// <summary>
/// Judges how much rounding can spoil a solution. Rows are scaled to unit size first, so that the condition number is
/// ‖A⁻¹‖∞ of the scaled matrix, and a huge load, which only scales its row, does not count as ill-conditioning.
/// </summary>
internal static class Conditioning
{
    /// <summary>Past this no digit of the solution can be trusted.</summary>
    private const double Singular = 1e15;

    /// <summary>
    /// A lower bound on ‖A⁻¹‖∞ from one step of Hager's method, usually within a factor of three. The start has scattered
    /// phases, since a constant one is blind to the odd modes of a symmetric structure.
    /// </summary>
    /// <param name="order">The order of A.</param>
    /// <param name="solve">Replaces a vector x by A⁻¹x, or by A⁻ᵀx where its second argument is true.</param>
    /// <param name="weakest">If not empty, gets the vector that attains the bound, which is one that A shrinks most.</param>
    public static double EstimateInverseNorm(int order, Action<Span<Complex>, bool> solve, Span<Complex> weakest = default)
    {
        using var storage = SpanOwner<Complex>.Allocate(order);
        Span<Complex> vector = weakest.IsEmpty ? storage.Span : weakest;
        uint state = 1;
        for (int i = 0; i < order; i++)
        {
            state = (state * 1664525) + 1013904223;
            vector[i] = new((short)(state >> 16) / 32768.0, (sbyte)(state >> 8) / 128.0);
        }

        solve(vector, true);
        foreach (ref Complex entry in vector)
        {
            double size = Math.Sqrt(Phasors.Square(entry));
            entry = size == 0 ? 1 : new Complex(entry.Real / size, -entry.Imaginary / size);
        }

        solve(vector, false);
        double largest = 0;
        foreach (Complex entry in vector)
        {
            largest = Math.Max(largest, Phasors.Square(entry));
        }

        return Math.Max(1, Math.Sqrt(largest));
    }

    /// <summary>The power of two that brings a row whose |re| + |im| add up to <paramref name="sum"/> nearest to unit size.</summary>
    /// <exception cref="SolverException">The row is empty or not finite.</exception>
    public static double RowScale(double sum, int row) => sum switch
    {
        0 => throw SingularMatrix(),
        > 1e-290 and < 1e290 => Math.ScaleB(1, -Math.ILogB(sum * Math.Sqrt(2))),
        _ => throw NotFinite(row),
    };

    public static SolverException NotFinite(int row) => new(FormattableString.Invariant(
        $"equation {row + 1} has a term that is not finite; look for wires that lie inside each other, or sizes far from the wavelength"));

    public static bool IsSingular(double condition) => !(condition < Singular);

    /// <exception cref="SolverException">The matrix is singular to working precision.</exception>
    public static double Require(double condition) => IsSingular(condition) ? throw SingularMatrix() : condition;

    public static SolverException SingularMatrix() => new(
        "the matrix is singular to working precision; look for wires that overlap, segments much shorter than their radius, or loops far smaller than the wavelength");
}
