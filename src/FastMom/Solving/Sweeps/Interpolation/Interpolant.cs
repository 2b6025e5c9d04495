using System.Diagnostics;
using FastMom.Formulations;
using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom;

/// <summary>A fit that has passed its check. It makes whole solutions, with their warnings and their balance, of its currents.</summary>
/// <param name="fit">The fit.</param>
/// <param name="later">The fit that includes the checks.</param>
/// <param name="checkedError">Its largest error at the checks.</param>
internal sealed class Interpolant(Fit fit, Fit later, double checkedError)
{
    /// <summary>A third of what is promised, since the distance between two fits only estimates the error.</summary>
    private const double AllowedDecibels = 0.003;

    /// <summary>Whether a job's interpolated solution is as good as its patterns and its method ask. If not, it must be solved.</summary>
    public bool Vouches(int place, int member, double doubt, Execution execution) =>
        KeepsGroundNulls(place, member, execution) && MeetsTolerance(place, member, doubt, execution);

    /// <param name="place">The place in the band.</param>
    /// <param name="member">The job's index in its group.</param>
    /// <param name="doubt">The distance to the impedances of the other fits there.</param>
    /// <param name="execution">The means for its balance and fields.</param>
    public Solution SolutionAt(int place, int member, double doubt, Execution execution)
    {
        long start = Stopwatch.GetTimestamp();
        SolveJob job = fit.Band.Job(place, member);
        Solution[] neighbours = NeighboursOf(place, member);
        Solution solution = fit.Draft(place, member, execution);
        solution.Interpolation = new(Error(doubt), checkedError, fit.Count);

        List<Warning> warnings = Discretisation.Check(job.Antenna, solution.Mesh, job.Frequency, job.Method);
        Excitation.LastOnEachSegment(job.Antenna.Sources, warnings);
        ResultCheck.Add(job, solution.Sources, solution.Power, solution.Condition, warnings);
        solution.Warnings = [.. warnings];
        solution.Cost = solution.Cost with { SolveTime = Stopwatch.GetElapsedTime(start) };
        Balance(solution, neighbours);
        solution.Warnings = solution.Warnings.AddRange(LinearSystem.WarningsAmong(neighbours));
        if (job.Method.Tolerance is not null)
        {
            solution.Sources =
            [
                .. solution.Sources.Select((source, index) =>
                    source with { ErrorEstimate = (MeshError(solution, place, member, index) + Error(doubt)) * source.Impedance.Magnitude }),
            ];
            solution.Convergence = ConvergenceStatus.Converged;
            solution.Method = neighbours.MinBy(solved => solved.Method.Refinement)!.Method;
            solution.Warnings = StructureStudy.WarningsOn(solution, job.Method);
        }

        return solution;
    }

    private bool KeepsGroundNulls(int place, int member, Execution execution)
    {
        SolveJob job = fit.Band.Job(place, member);
        return job.Antenna.Ground.Kind == GroundKind.FreeSpace || job.Patterns.Select(PatternProbe.OfGroundNulls)
            .All(few => few is null || Math.Abs(GainBy(fit, few) - GainBy(later, few)) <= AllowedDecibels);

        double GainBy(Fit curve, PatternRequest request) => curve.Draft(place, member, execution).Pattern(request).MaxGainDbi;
    }

    private bool MeetsTolerance(int place, int member, double doubt, Execution execution)
    {
        if (fit.Band.Job(place, member).Method.Tolerance is not double tolerance)
        {
            return true;
        }

        Solution draft = fit.Draft(place, member, execution);
        return Array.TrueForAll(NeighboursOf(place, member), solved => solved.Convergence == ConvergenceStatus.Converged)
            && Enumerable.Range(0, draft.Sources.Length).All(source => !(MeshError(draft, place, member, source) + Error(doubt) > tolerance));
    }

    private double Error(double doubt) => doubt + checkedError;

    private Solution[] NeighboursOf(int place, int member)
    {
        (Solution before, Solution after) = fit.Neighbours(place, member);
        return [before, after];
    }

    /// <summary>The neighbours' estimates for a source, over |Z|, raised by as much as a resonance between them magnifies the mesh's error.</summary>
    private double? MeshError(Solution draft, int place, int member, int source)
    {
        double magnification = StructureStudy.Magnification(draft);
        return NeighboursOf(place, member).Max(solved => solved.Sources[source].ErrorEstimate / solved.Sources[source].Impedance.Magnitude
            * Math.Max(1, Math.Max(1, magnification) / Math.Max(1, StructureStudy.Magnification(solved))));
    }

    /// <summary>
    /// Over soil the balance needs the equations once more. A refined mesh has none for these currents, and a large model would spend
    /// most of a solve on them. There the balance is that of the solved neighbours, in proportion.
    /// </summary>
    private void Balance(Solution solution, Solution[] neighbours)
    {
        IDiscretisation? segments = fit.Band.Segments is { Size: < BilinearForm.Smallest } few ? few : null;
        (Solution before, Solution after) = (neighbours[0], neighbours[1]);
        double share = (solution.Frequency.Megahertz - before.Frequency.Megahertz) / (after.Frequency.Megahertz - before.Frequency.Megahertz);
        solution.Balance(
            lossless => segments?.At(solution.Frequency, solution.Antenna with { Loads = [], Ground = lossless }, solution.Execution)
                .ReckonedPower(lossless, solution: null, solution.Current),
            otherwise: before.Power.Balance + (share * (after.Power.Balance - before.Power.Balance)));
    }
}
