namespace FastMom;

/// <summary>One equation on one mesh.</summary>
/// <param name="Formulation">The equation.</param>
/// <param name="Refinement">The level of the mesh.</param>
/// <param name="Impedance">The first source's impedance, in ohms.</param>
/// <param name="Error">Its distance from the converged value, over that value's magnitude.</param>
/// <param name="Cost">The operations, and the times of the tuned engine.</param>
/// <param name="SerialCost">The times of the serial baseline, or null where the matrix is too large to wait for it.</param>
public sealed record EquationCost(
    Formulation Formulation, int Refinement, Complex Impedance, double Error, SolveCost Cost, SolveCost? SerialCost);

/// <summary>What Pocklington's and Hallén's equations cost on one model. Each list holds Pocklington's entry and then Hallén's.</summary>
public sealed record StructureComparison
{
    /// <summary>The unblocked LU of a larger matrix takes over ten seconds.</summary>
    private const int LargestSerialMatrix = 2000;

    /// <summary>The studies go this much further than the tolerance, so that their values can judge the errors.</summary>
    private const double ReferenceMargin = 10;

    private StructureComparison()
    {
    }

    /// <summary>The accuracy at which they are compared, relative to the magnitude of the impedance.</summary>
    public double Tolerance { get; private init; }

    /// <summary>The studies that give each equation's converged value.</summary>
    public ImmutableArray<ConvergenceStudy> Studies { get; private init; } = [];

    /// <summary>Both on the same mesh and basis. Hallén's equation has two more unknowns for each straight run of wire.</summary>
    public ImmutableArray<EquationCost> AtEqualSize { get; private init; } = [];

    /// <summary>
    /// Each on the coarsest mesh from which on it is within the tolerance. Empty where a study's estimate is not within it.
    /// </summary>
    public ImmutableArray<EquationCost> AtEqualAccuracy { get; private init; } = [];

    internal static StructureComparison Run(
        Antenna antenna, Frequency frequency, double tolerance, Method nec2, SolverOptions options, Cliff cliff = Cliff.None)
    {
        if (!(tolerance is >= 1e-6 and < 1))
        {
            throw InputException.Of($"the equations cannot be compared at a tolerance of {tolerance}; give one from 1e-6 to below 1");
        }

        options = options with { Engine = Engine.Simd, CountOperations = false, Solver = MatrixSolver.Dense };
        (ConvergenceStudy Result, StructureStudy Study) Study(Formulation formulation) => Solver.Study(
            antenna, frequency, Math.Max(Method.FinestTolerance, tolerance / ReferenceMargin), nec2 with { Formulation = formulation }, options, cliff);

        // Hallén's equation goes first because it refuses more.
        var hallen = Study(Formulation.Hallen);
        var pocklington = Study(Formulation.Pocklington);
        StructureStudy[] runners = [pocklington.Study, hallen.Study];
        ConvergenceStudy[] studies = [pocklington.Result, hallen.Result];
        options.CancellationToken.ThrowIfCancellationRequested();
        int[] levels = [Coarsest(0), Coarsest(1)];
        int shared = Math.Min(levels[0], runners[1].Refinements[^1]);
        EquationCost[] equal = [Measure(0, shared), Measure(1, shared)];
        bool known = studies.All(study => study.ErrorEstimate <= tolerance * study.Impedance.Magnitude);
        return new()
        {
            Tolerance = tolerance,
            Studies = [.. studies],
            AtEqualSize = [.. equal],
            AtEqualAccuracy = known
                ? [.. levels.Select((level, equation) => level == shared ? equal[equation] : Measure(equation, level))]
                : [],
        };

        double Error(int equation, Complex impedance) =>
            (impedance - studies[equation].Impedance).Magnitude / studies[equation].Impedance.Magnitude;

        int Coarsest(int equation) => runners[equation].Refinements[
            Array.FindLastIndex([.. studies[equation].Levels], level => Error(equation, level.Impedance) > tolerance) + 1];

        EquationCost Measure(int equation, int level)
        {
            Method method = runners[equation].At(level);
            Complex impedance = default;
            SolveCost cost = SolveTimer.CountedAndTimed(Solve, options);
            var entry = new EquationCost(method.Formulation, level, impedance, Error(equation, impedance), cost, SerialCost: null);
            return cost.Unknowns > LargestSerialMatrix
                ? entry
                : entry with { SerialCost = SolveTimer.Quickest(() => Solve(options with { Engine = Engine.Serial }), serial => serial) };

            SolveCost Solve(SolverOptions how)
            {
                Solution solution = Solver.Solve(antenna, frequency, method, how);
                impedance = solution.Sources[0].Impedance;
                return solution.Cost;
            }
        }
    }
}
