namespace FastMom.LinearAlgebra;

/// <summary>The Frobenius errors allowed in a small block of the scaled matrix, whose least singular values are about 1.</summary>
/// <param name="Fine">In the matrix itself, which decides the solution.</param>
/// <param name="Coarse">In its factors, which decide only how many iterations that takes.</param>
internal readonly record struct Tolerances(double Fine, double Coarse)
{
    /// <summary>Finer ones are lost in the rounding of the entries.</summary>
    public const double Finest = 1e-12;

    /// <summary>Those that usually meet an accuracy at the first try, in five to ten iterations.</summary>
    public static Tolerances For(double accuracy) => new(accuracy / 4, 0.05);
}
