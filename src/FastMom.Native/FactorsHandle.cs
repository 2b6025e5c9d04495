using FastMom.Formats;

namespace FastMom.Native;

/// <summary>A <c>fastmom_factors</c>: a factored matrix, which serves one thread at a time.</summary>
internal sealed class FactorsHandle(FactoredAntenna factored, DeckRun first) : IHandled, IDisposable
{
    private readonly Lock gate = new();
    private bool isFreed;

    public string Kind => "fastmom_factors";

    public ResultHandle Solve(ModelHandle model)
    {
        Deck deck = model.At([first.Frequency]);
        DeckRun run = deck.Runs[0];
        if (run.Method != first.Method)
        {
            throw new InputException("the model's method differs from the one that was factored; factor this model itself");
        }

        lock (gate)
        {
            Solution solution = isFreed ? throw Handles.Missing(1, Kind) : factored.Solve(run.Antenna);
            return new([SolvedRun.Of(new(0, run, solution, RunExtras.None))], deck.Warnings);
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            isFreed = true;
            factored.Dispose();
        }
    }
}
