namespace FastMom;

/// <summary>How the linear equations are solved.</summary>
public enum MatrixSolver
{
    /// <summary>Whichever is predicted to be quicker, among those that fit in memory. Small models are solved as dense.</summary>
    Auto,

    /// <summary>The whole matrix is filled and factored, which takes N² memory and N³ time, and is exact to rounding.</summary>
    Dense,

    /// <summary>Blocks between distant wires are kept as low-rank products, and each solution is checked against the true matrix.</summary>
    Compressed,
}

/// <summary>The linear solver that found a solution, and what it knows of its own error.</summary>
/// <param name="Name">"dense", "symmetric", "toeplitz", "cluster" or "compressed".</param>
/// <param name="Bytes">The memory of its matrices and factors, in one process.</param>
public sealed record SolverReport(string Name, long Bytes)
{
    /// <summary>‖b − Ax‖/‖b‖ of the scaled equations, from a sample of rows of the true matrix. Null where the solver is exact to rounding.</summary>
    public double? Residual { get; init; }

    /// <summary>The relative error which that residual may cause in a source's impedance, or without a source in the currents.</summary>
    public double? ErrorEstimate { get; init; }
}
