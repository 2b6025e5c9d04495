using System.Diagnostics;
using FastMom.Formulations.Dipoles;
using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom;

/// <summary>Solves a straight dipole by Pocklington's or Hallén's equation, on one mesh or to a tolerance.</summary>
public static class DipoleSolver
{
    /// <summary>Solves on one mesh.</summary>
    /// <param name="dipole">The wire and its feed.</param>
    /// <param name="segments">The number of segments, up to 4,000,000 on a uniform mesh and 16,384 on a graded one.</param>
    /// <param name="scheme">The equation and its discretisation, or null for the defaults.</param>
    /// <param name="options">The engine, threads, progress and cancellation, or null for the defaults.</param>
    /// <exception cref="InputException">The input is out of range, or the scheme is unsound.</exception>
    /// <exception cref="SolverException">The matrix is singular, or the iteration stalled.</exception>
    public static DipoleSolution Solve(Dipole dipole, int segments, DipoleScheme? scheme = null, SolverOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(dipole);
        scheme ??= new();
        DipoleCheck.Require(dipole, scheme);
        return Solve(dipole, segments, 1, scheme, options ?? SolverOptions.Default);
    }

    /// <summary>Refines the mesh and extrapolates until the error estimate is within a tolerance.</summary>
    /// <param name="dipole">The wire and its feed.</param>
    /// <param name="tolerance">Relative to the magnitude of the impedance, from 10⁻⁸ to 0.1.</param>
    /// <param name="scheme">The equation and its discretisation, or null for the defaults.</param>
    /// <param name="options">The engine, threads, progress and cancellation, or null for the defaults.</param>
    /// <returns>The study. Its status says whether it reached the tolerance; a cancelled one keeps the levels that it finished.</returns>
    /// <exception cref="InputException">The input is out of range, or the scheme is unsound.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled before the first level was finished.</exception>
    public static ConvergenceStudy Converge(Dipole dipole, double tolerance = 1e-4, DipoleScheme? scheme = null, SolverOptions? options =
        null)
    {
        ArgumentNullException.ThrowIfNull(dipole);
        return new DipoleStudy(dipole, scheme ?? new(), tolerance, (options ?? SolverOptions.Default).Within(tolerance)).Run();
    }

    /// <summary>Solves a checked dipole on a mesh whose segments are each cut into <paramref name="parts"/>.</summary>
    internal static DipoleSolution Solve(Dipole dipole, int coarseSegments, int parts, DipoleScheme scheme, SolverOptions options)
    {
        options = WithSolverOf(scheme, options);
        Execution execution = options.ToExecution();
        DipoleCheck.RequireSegments(dipole, scheme, coarseSegments * parts);
        MatrixOutline outline = UniformFill.OutlineOf(dipole, scheme, coarseSegments * parts);
        options.RequireRoom(outline);
        try
        {
            long start = Stopwatch.GetTimestamp();
            return Solve(new DipoleSystem(dipole, scheme, coarseSegments, parts, execution), start, options, execution);
        }
        catch (SolverException failure) when (outline.MayStall)
        {
            // The solver's own advice, after the semicolon, would not help here.
            throw new SolverException(
                $"{failure.Message.Split(';')[0]}; the reduced kernel has no solution on segments this much shorter than the radius, "
                + "so use fewer segments or the exact kernel");
        }
    }

    /// <summary>A dipole is compressed only by name, since its Toeplitz form is quicker and its studies need more digits.</summary>
    internal static SolverOptions WithSolverOf(DipoleScheme scheme, SolverOptions options) => scheme.Matrix switch
    {
        DipoleMatrix.Toeplitz => options with { NamedSolver = ToeplitzSolver.Instance, Solver = MatrixSolver.Dense },
        DipoleMatrix.Compressed => options with { Solver = MatrixSolver.Compressed },
        DipoleMatrix.Auto when options.Solver == MatrixSolver.Compressed => options,
        _ => options with { Solver = MatrixSolver.Dense },
    };

    private static DipoleSolution Solve(DipoleSystem system, long start, SolverOptions options, Execution execution)
    {
        Complex[] vectors = system.RightHandSides();
        using var linear = new LinearSystem(system.Fill, Stopwatch.GetElapsedTime(start), options, execution);
        start = Stopwatch.GetTimestamp();
        linear.Factors.Solve(vectors);
        SolveCost cost = linear.Charge(start, system.RightHandSideCount);

        start = Stopwatch.GetTimestamp();
        Complex[][] endRows = system.EndRows(execution);
        cost = cost with { FillTime = cost.FillTime + Stopwatch.GetElapsedTime(start) };
        if (cost.FillOperations is { } counted)
        {
            cost = cost with { FillOperations = counted + CountingLane.Measure(() => system.EndRows(execution with { Lanes = LaneKind.Counting })) };
        }

        Complex[] coefficients = system.Combine(vectors, endRows);
        Complex current = system.InputCurrent(coefficients);
        if (!Complex.IsFinite(current) || !Complex.IsFinite(1 / current))
        {
            throw new SolverException("the equations are singular on this mesh; use another number of segments");
        }

        int? iterations = linear.Factors.Iterations;
        DipoleMatrix matrix = iterations is not null ? DipoleMatrix.Toeplitz
            : cost.Solver!.Name == CompressedSolver.Word ? DipoleMatrix.Compressed
            : DipoleMatrix.Dense;
        DipoleScheme scheme = system.Scheme.Settled(DipoleSpacing.Uniform) with { Matrix = matrix };
        return new(system.Dipole, scheme, system.Nodes, coefficients, current, cost)
        {
            Iterations = iterations,
            Warnings =
            [
                .. DipoleCheck.MeshWarnings(system.Dipole, scheme, system.Nodes), .. DipoleCheck.ModelWarnings(system.Dipole, scheme, 1 / current),
                .. RoundingWarnings(scheme, linear.Factors.Condition), .. linear.WarningsOn(cost),
            ],
        };
    }

    /// <summary>A graded matrix is exempt: its condition number reflects the scale of its shortest segments, which does no harm.</summary>
    private static IEnumerable<Warning> RoundingWarnings(DipoleScheme scheme, double condition) => !scheme.IsGraded && condition > 1e10
        ? [Warning.Of("ill-conditioned", $"a condition number of {condition:0e0} may spoil the sixth digit; use fewer segments")]
        : [];
}
