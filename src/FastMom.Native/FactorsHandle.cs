using FastMom.Formats;

namespace FastMom.Native;

/// <summary>A <c>fastmom_factors</c>: a factored matrix, which serves one thread at a time.</summary>
internal sealed class FactorsHandle(FactoredAntenna factored, Method method) : IHandled, IDisposable
{
    private readonly Lock gate = new();
    private bool isFreed;

    public string Kind => "fastmom_factors";

    public ResultHandle Solve(DeckRun model)
    {
        if (model.Method != method)
        {
            throw new InputException("the model's method differs from the one that was factored; factor this model itself");
        }

        lock (gate)
        {
            return isFreed ? throw Handles.Missing(1, Kind) : new([new(factored.Solve(model.Antenna), model)], []);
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
