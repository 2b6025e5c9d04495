namespace FastMom.Formulations.Refined;

/// <summary>Finds the singularities that may shape the elements of a run. It keeps their order, which breaks ties in the grading.</summary>
internal sealed class SingularityIndex(List<Singularity> all, double longestElement)
{
    /// <summary>
    /// From this many longest elements away, a singularity's modelled error is below that of the wave itself at every degree,
    /// so it changes no element.
    /// </summary>
    private const double Unfelt = 4;

    private readonly SegmentTree tree = new(all.Count, index => (all[index].Position, all[index].Position, 0));
    private readonly List<int> found = [];

    /// <summary>Those that are near a run, and felt between two distances along it.</summary>
    public Singularity[] Near(StraightRun run, double from, double to)
    {
        double reach = 1.5 * Math.Min(run.Length, longestElement), felt = Unfelt * longestElement;
        found.Clear();
        tree.FindNear(run.At(Math.Max(0, from - felt)), run.At(Math.Min(run.Length, to + felt)), 1.01 * reach, found);
        found.RemoveAll(index => !(run.DistanceTo(all[index].Position) < reach));
        found.Sort();
        return [.. found.Select(index => all[index])];
    }
}
