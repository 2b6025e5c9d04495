using FastMom.Formulations;
using FastMom.Formulations.Refined;
using FastMom.Numerics;

namespace FastMom;

/// <summary>Factors finer and finer meshes of one structure, and solves each for the studies that have not yet ended.</summary>
/// <param name="studies">Their jobs share a matrix.</param>
/// <param name="mesh">The model's own segments.</param>
/// <param name="options">How to solve.</param>
/// <param name="execution">The means.</param>
internal sealed class MeshLadder(StructureStudy[] studies, Mesh mesh, SolverOptions options, Execution execution)
{
    /// <summary>
    /// A study that cannot compress stops short of this many unknowns, or of four times those of its first level if that is more.
    /// </summary>
    private const int MostDenseUnknowns = 10_000;

    /// <summary>A level that adds less than this to the unknowns is passed over: its small change would say nothing.</summary>
    private const double LeastGrowth = 1.1;

    private readonly SolveJob structure = WithEveryGap(studies[0].Job);
    private int firstUnknowns;
    private int functions;

    /// <summary>Is asked before each mesh with its unknowns, and gives a reason not to solve it, or null.</summary>
    public Func<int, string?>? Veto { get; init; }

    private bool CanCompress =>
        structure.Method.Formulation != Formulation.Hallen && !execution.IsBaseline && options.Solver != MatrixSolver.Dense;

    /// <summary>The solutions of jobs that share a matrix, each refined to its tolerance.</summary>
    public static Solution[] SolveEach(SolveJob[] jobs, Mesh mesh, SolverOptions options, Execution execution)
    {
        StructureStudy[] studies = Array.ConvertAll(jobs, job => new StructureStudy(job));
        var ladder = new MeshLadder(studies, mesh, options, execution);
        ladder.Start();
        ladder.Climb();
        return Array.Exists(studies, study => study.Status == ConvergenceStatus.Cancelled)
            ? throw new OperationCanceledException(execution.Cancellation)
            : Array.ConvertAll(studies, study => study.Solution());
    }

    /// <summary>Solves the coarsest mesh. Whatever stops that stops the studies, which have nothing to show.</summary>
    public void Start()
    {
        RefinedDiscretisation coarsest = At(0);
        firstUnknowns = coarsest.Size;
        if (Veto?.Invoke(firstUnknowns) is string reason)
        {
            throw new InputException(reason);
        }

        Solve(coarsest);
    }

    /// <summary>Solves finer meshes until every study has ended.</summary>
    public void Climb()
    {
        int lastLevel = structure.Method.Refinement ?? RefinedMesh.MaxLevel;
        try
        {
            for (int level = 1; level <= lastLevel && Array.Exists(studies, study => study.Status is null); level++)
            {
                RefinedDiscretisation finer = At(level);
                if (finer.Basis.Count < LeastGrowth * functions)
                {
                    continue;
                }

                string? reason = !CanCompress && finer.Size > Math.Max(MostDenseUnknowns, 4L * firstUnknowns)
                    ? FormattableString.Invariant($"the next mesh would have {finer.Size} unknowns; ask for a looser tolerance")
                    : Veto?.Invoke(finer.Size);
                if (reason is not null)
                {
                    EndAll(study => study.FallShort(reason));
                    return;
                }

                Solve(finer);
                execution.Report("converge", (level + 1.0) / (lastLevel + 1));
            }

            EndAll(study => study.RunOutOfLevels(lastLevel));
        }
        catch (OperationCanceledException)
        {
            EndAll(study => study.Cancel());
        }
        catch (Exception failure) when (failure is InputException or SolverException)
        {
            EndAll(study => study.FallShort($"the next mesh could not be solved: {failure.Message}"));
        }
    }

    /// <summary>The mesh resolves the gaps of sources, so a port that has none is given one that is off.</summary>
    private static SolveJob WithEveryGap(SolveJob job)
    {
        int[] bare = [.. job.Gaps.Except((job with { PortSets = [] }).Gaps)];
        return bare.Length == 0
            ? job
            : job with { Antenna = job.Antenna with { Sources = job.Antenna.Sources.AddRange(bare.Select(segment => (Source)new VoltageSource(segment, 0))) } };
    }

    private void Solve(RefinedDiscretisation unknowns)
    {
        functions = unknowns.Basis.Count;
        Method method = studies[0].At(unknowns.Mesh.Level);
        SolverOptions exacting = options.Within(structure.Method.Tolerance!.Value);
        using var factored = new FactoredAntenna(structure with { Method = method }, mesh, unknowns, exacting, execution);
        foreach (StructureStudy study in studies.Where(study => study.Status is null))
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            study.Record(factored.Solve(study.Job with { Method = method }), unknowns.Mesh.Elements.Length);
        }
    }

    private RefinedDiscretisation At(int level) =>
        Discretisation.Refined(structure.Antenna, mesh, structure.Frequency, studies[0].At(level), execution);

    private void EndAll(Action<StructureStudy> end)
    {
        foreach (StructureStudy study in studies.Where(study => study.Status is null))
        {
            end(study);
        }
    }
}
