using FastMom.Formulations;
using FastMom.Formulations.Dipoles;
using FastMom.Numerics;

namespace FastMom;

/// <summary>One value for each equation.</summary>
internal sealed record ByEquation<T>(T Pocklington, T Hallen)
{
    public IEnumerable<(DipoleEquation Equation, T Value)> Both =>
        [(DipoleEquation.Pocklington, Pocklington), (DipoleEquation.Hallen, Hallen)];

    public ByEquation<TResult> Select<TResult>(Func<T, TResult> selector) => new(selector(Pocklington), selector(Hallen));
}

/// <summary>A row of the paper's Table 1, beside our solutions of the same scheme.</summary>
internal sealed record PaperRow(int Segments, Complex Paper, ByEquation<Complex> Ours);

/// <summary>The operations of the paper's scheme under one equation.</summary>
internal sealed record SchemeCounts(OperationCounts Paper, OperationCounts PerKernel, SolveCost Solve)
{
    public OperationCounts PerEntry => Solve.FillOperations!.Value * (1.0 / Solve.Unknowns / Solve.Unknowns);
}

/// <summary>One dense solve on both engines.</summary>
internal sealed record EngineRace(DipoleSolution Serial, DipoleSolution Simd)
{
    public double SpeedUp => Serial.Cost.Time / Simd.Cost.Time;

    public double Difference => (Simd.Impedance - Serial.Impedance).Magnitude / Serial.Impedance.Magnitude;
}

/// <summary>The coarsest mesh that meets an accuracy, with its error relative to the converged impedance.</summary>
internal sealed record AccurateMesh(int Segments, double Error, SolveCost Cost);

/// <summary>What each equation needs for one accuracy; null where it would take more segments than a comparison tries.</summary>
internal sealed record EqualAccuracy(double Target, DipoleSpacing Spacing, ByEquation<AccurateMesh?> Meshes);

/// <summary>Both equations and both engines on one dipole: the paper's tables again, and the cost of each at equal accuracy.</summary>
/// <param name="Dipole">The dipole of every part but the paper's tables, which are of the paper's own.</param>
/// <param name="Threads">Of the tuned engine.</param>
/// <param name="Table1">The paper's impedances.</param>
/// <param name="Counts">The paper's Table 2, on the finest mesh of Table 1.</param>
/// <param name="Races">The paper's scheme on that mesh, and then the converging scheme on a larger one.</param>
/// <param name="Studies">The converged impedance.</param>
/// <param name="Accuracies">Empty unless both studies converged.</param>
internal sealed record DipoleComparison(
    Dipole Dipole, int Threads, ImmutableArray<PaperRow> Table1, ByEquation<SchemeCounts> Counts,
    ImmutableArray<ByEquation<EngineRace>> Races, ByEquation<ConvergenceStudy> Studies, ImmutableArray<EqualAccuracy> Accuracies)
{
    private const double StudyTolerance = 1e-6;
    private const int MostGraded = 2048;
    private const int MostUniform = 65_536;

    /// <summary>Each mesh that is tried has this many times the segments of the last.</summary>
    private const double Rung = 1.1;

    private static readonly ByEquation<DipoleScheme> Converging = new(new(), new() { Equation = DipoleEquation.Hallen });

    public static Dipole PaperDipole { get; } = new(0.47, 0.005);

    public static DipoleComparison Run(Dipole dipole, int raceSegments, SolverOptions options)
    {
        DipoleCheck.Require(dipole, Converging.Pocklington);
        DipoleCheck.RequireSegments(dipole, Converging.Pocklington, raceSegments);
        options = options with { Solver = MatrixSolver.Dense };
        options.RequireRoom(raceSegments);

        // Witenberg and Walkowiak's Tables 1 and 2.
        (int Segments, Complex Ohms)[] table1 = [(41, new(68.0, -1.0)), (51, new(73.1, 4.0)), (61, new(76.2, 8.5)), (71, new(77.9, 11.2))];
        OperationCounts paperPocklington = new(18, 63, 0, 0, 0, 0), paperHallen = new(12, 17, 0, 0, 0, 0);

        Dipole frilled = PaperDipole with { Feed = DipoleFeed.Frill };
        ByEquation<DipoleScheme> paper = Converging.Select(scheme => DipoleScheme.Paper with { Equation = scheme.Equation });
        ImmutableArray<PaperRow> rows =
        [
            .. table1.Select(row => new PaperRow(
                row.Segments, row.Ohms, paper.Select(scheme => DipoleSolver.Solve(frilled, row.Segments, scheme, options).Impedance))),
        ];
        ByEquation<SchemeCounts> counts = paper.Select(scheme => new SchemeCounts(
            scheme.IsHallen ? paperHallen : paperPocklington,
            scheme.IsHallen ? CountKernel(new FilamentPotential(1)) : CountKernel(new FilamentField(1)),
            DipoleSolver.Solve(frilled, table1[^1].Segments, scheme, options with { CountOperations = true }).Cost));
        ImmutableArray<ByEquation<EngineRace>> races =
        [
            paper.Select(scheme => Race(frilled, table1[^1].Segments, scheme, options)),
            Converging.Select(scheme => Race(dipole, raceSegments, scheme, options)),
        ];

        ByEquation<ConvergenceStudy> studies = Converging.Select(scheme =>
            new DipoleStudy(dipole, scheme, StudyTolerance, options) { Fallback = (MostGraded, 1e-3) }.Run());
        options.CancellationToken.ThrowIfCancellationRequested();
        ConvergenceStudy best = studies.Hallen.ErrorEstimate < studies.Pocklington.ErrorEstimate ? studies.Hallen : studies.Pocklington;
        ImmutableArray<EqualAccuracy> accuracies = studies.Both.Any(study => study.Value.Status != ConvergenceStatus.Converged) ? [] :
        [
            .. Search(dipole, best, DipoleSpacing.Graded, [1e-2, 1e-3, 1e-4, 1e-5], options),
            .. Search(dipole, best, DipoleSpacing.Uniform, [1e-2, 1e-3, 1e-4], options),
        ];
        return new(dipole, options.ToExecution().Threads, rows, counts, races, studies, accuracies);
    }

    private static OperationCounts CountKernel<TKernel>(TKernel kernel)
        where TKernel : IAxialKernel => CountingLane.Measure(() => kernel.At<CountingLane>(1.0));

    private static EngineRace Race(Dipole dipole, int segments, DipoleScheme scheme, SolverOptions options)
    {
        return new(On(Engine.Serial), On(Engine.Simd));

        DipoleSolution On(Engine engine) => SolveTimer.Quickest(
            () => DipoleSolver.Solve(dipole, segments, scheme with { Matrix = DipoleMatrix.Dense }, options with { Engine = engine }),
            solution => solution.Cost);
    }

    /// <summary>A mesh counts only if no finer one that was tried misses the target, which rules out errors that cancel by luck.</summary>
    private static IEnumerable<EqualAccuracy> Search(
        Dipole dipole, ConvergenceStudy study, DipoleSpacing spacing, double[] targets, SolverOptions options)
    {
        // An error can be measured only against a value that is known much better.
        Complex limit = study.Impedance;
        targets = Array.FindAll(targets, target => target * limit.Magnitude >= 5 * study.ErrorEstimate);
        ByEquation<AccurateMesh?[]> found = Converging.Select(converging =>
        {
            DipoleScheme scheme = converging with { Spacing = spacing };
            var tried = new List<(int Segments, double Error)>();
            for (int segments = 2 * (int)Math.Ceiling(Math.Max(4, 2 * dipole.Length));
                segments <= (scheme.IsGraded ? MostGraded : MostUniform)
                    && !(tried is [.., var last, var newest] && Math.Max(last.Error, newest.Error) <= targets[^1]);
                segments = 2 * (int)Math.Ceiling(Rung * segments / 2))
            {
                tried.Add(
                    (segments, (DipoleSolver.Solve(dipole, segments, scheme, options).Impedance - limit).Magnitude / limit.Magnitude));
            }

            return Array.ConvertAll(targets, target =>
                tried.FindLastIndex(mesh => mesh.Error > target) + 1 is int first && first < tried.Count
                    ? new AccurateMesh(tried[first].Segments, tried[first].Error, SolveTimer.CountedAndTimed(
                        how => DipoleSolver.Solve(dipole, tried[first].Segments, scheme, how).Cost, options))
                    : null);
        });
        return targets.Select((target, index) => new EqualAccuracy(target, spacing, found.Select(meshes => meshes[index])));
    }
}
