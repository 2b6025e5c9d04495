using FastMom.Formats.Reading;
using FastMom.Numerics;

namespace FastMom.Native;

/// <summary>A pattern, a field or port matrices for each of some runs.</summary>
internal sealed class Series((Solution Solution, Readable Item)[] runs, ImmutableArray<Warning> ofCards) : Readable
{
    /// <summary>Directions or points over all runs. As near fields they take 2.4 GB.</summary>
    private const long MostPoints = 2L * DeckLimits.PointsPerCard;

    public override string Kind => runs[0].Item.Kind;

    protected override int Count => (int)runs[0].Item.Get(0, Quantity.Count)[0];

    protected override int Runs => runs.Length;

    /// <summary>Computes a field of every run of a result, several runs at a time.</summary>
    /// <param name="result">The caller's result.</param>
    /// <param name="options">The caller's options.</param>
    /// <param name="points">The directions or points of each run.</param>
    /// <param name="compute">Gets a run whose solution has the means of the options.</param>
    public static Series Of(nint result, nint options, long points, Func<SolvedRun, Readable> compute)
    {
        IReadOnlyList<SolvedRun> solved = ResultHandle.Of(result).Solved;
        if ((double)points * solved.Count > MostPoints)
        {
            throw InputException.Of(
                $"{points} directions or points in each of {solved.Count} runs are more than the {MostPoints} of one call; ask for them in parts");
        }

        return OptionsHandle.Run(options, how =>
        {
            Execution all = how.ToExecution();
            int workers = Math.Min(all.Threads, solved.Count), done = 0;
            Execution each = all with { Threads = all.Threads / workers, Progress = solved.Count == 1 ? all.Progress : null };
            var runs = new (Solution, Readable)[solved.Count];
            all.For(runs.Length, index =>
            {
                SolvedRun run = solved[index];
                runs[index] = (run.Solution, compute(run with { Solution = run.Solution.Using(each) }));
                lock (runs)
                {
                    all.Report("fields", (double)++done / runs.Length);
                }
            });
            return new Series(runs, []);
        });
    }

    public override IEnumerable<Warning> Warnings(int run) => ofCards.Concat(runs[run].Item.Warnings(0));

    public override IEnumerable<Warning> AllWarnings() => ofCards.Concat(Summarise(run => runs[run].Solution, run => runs[run].Item.Warnings(0)));

    protected override double[]? Read(int run, Quantity quantity) =>
        quantity == Quantity.Frequency ? [runs[run].Solution.Frequency.Megahertz] : runs[run].Item.Find(0, quantity);
}
