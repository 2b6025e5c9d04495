using static System.FormattableString;

namespace FastMom.Formats;

/// <summary>A sweep repeats a warning with other figures at each frequency, so each is told once.</summary>
internal sealed class SweepWarnings(int runs) : IRunWriter
{
    private readonly OrderedDictionary<(string Code, int Line, int Place), Kind> kinds = [];

    /// <summary>The runs that missed their tolerance.</summary>
    public int Missed { get; private set; }

    /// <summary>The failure that this amounts to, or null.</summary>
    public string? Miss => Missed == 0 ? null : Invariant($"the tolerance was not met in {Missed} of {runs} runs");

    public IEnumerable<Warning> All => kinds.Values.Select(kind => kind.Count == runs && kind.AreEqual
        ? kind.Shown
        : kind.Shown with
        {
            Message = Invariant($"at {kind.Megahertz} MHz, {kind.Shown.Message}")
                + (kind.Count > 1 ? Invariant($"; likewise in {kind.Count - 1} more of the {runs} runs") : ""),
        });

    public void Add(RunResult result) => Add(result.Solution, result.Warnings);

    /// <summary>Keeps the figures of the run whose power balances worst, or else of the last.</summary>
    public void Add(Solution solution, IEnumerable<Warning> warnings)
    {
        Missed += solution.Convergence is null or ConvergenceStatus.Converged ? 0 : 1;
        foreach (Warning warning in warnings)
        {
            double weight = warning.Code == PowerBalance.Code ? Math.Abs(Math.Log(Math.Max(solution.Power.Balance ?? 1, 0))) : double.NaN;
            var found = new Kind(warning, solution.Frequency.Megahertz, weight);

            // The warnings of a single run are all told.
            var key = (warning.Code, warning.Line, runs == 1 ? kinds.Count : 0);
            kinds[key] = kinds.TryGetValue(key, out Kind? known)
                ? (weight <= known.Weight ? known : found) with { Count = known.Count + 1, AreEqual = known.AreEqual && warning == known.Shown }
                : found;
        }
    }

    private sealed record Kind(Warning Shown, double Megahertz, double Weight, int Count = 1, bool AreEqual = true);
}
