using System.Runtime.InteropServices;
using FastMom.Formats;

namespace FastMom.Native;

/// <summary>An immutable object that numbers and warnings can be read from.</summary>
internal abstract class Readable : IHandled
{
    public abstract string Kind { get; }

    /// <summary>What FASTMOM_COUNT gives.</summary>
    protected abstract int Count { get; }

    protected virtual int Runs => 1;

    public static Readable Of(nint handle) => Handles.Find<Readable>(handle, "deck, result, study, ports, pattern, field or geometry");

    public int RunIndex(nuint run) => Boundary.Index(run, Runs, "run");

    public double[] Get(int run, Quantity quantity) =>
        Find(run, quantity) ?? throw new CallException(Status.NoValue, $"this {Kind} has no value of {quantity}{Remedy(quantity)}");

    /// <summary>The values, or null where this run has none.</summary>
    public double[]? Find(int run, Quantity quantity) => quantity == Quantity.Count ? [Count] : Read(run, quantity);

    /// <summary>Writes a row for each run, with NaN where it is shorter than the longest.</summary>
    public void WriteAll(Quantity quantity, Output<double> output)
    {
        double[][] rows = new double[Runs][];
        int width = 0;
        for (int run = 0; run < rows.Length; run++)
        {
            rows[run] = Find(run, quantity) ?? [];
            width = Math.Max(width, rows[run].Length);
        }

        if ((long)width * rows.Length > Array.MaxLength)
        {
            throw InputException.Of($"{rows.Length} runs of {width} numbers are too many for one buffer; read them run by run");
        }

        if (output.Reserve(width * rows.Length, out Span<double> room))
        {
            foreach ((int run, double[] row) in rows.Index())
            {
                row.CopyTo(room[(run * width)..]);
                room[((run * width) + row.Length)..((run + 1) * width)].Fill(double.NaN);
            }
        }
    }

    public virtual IEnumerable<Warning> Warnings(int run) => [];

    /// <summary>The warnings of all runs, each told once.</summary>
    public virtual IEnumerable<Warning> AllWarnings() => Warnings(0);

    /// <summary>Fails the call that made it where a run missed its tolerance, so that a host cannot overlook that.</summary>
    public virtual void RequireConverged()
    {
        for (int run = 0; run < Runs; run++)
        {
            if (Warnings(run).FirstOrDefault(warning => warning.Code == StructureStudy.ToleranceNotMet) is { } missed)
            {
                throw new CallException(Status.NotConverged, $"{missed.Message}");
            }
        }
    }

    /// <param name="values">Each is made of doubles alone.</param>
    protected static double[] Flatten<T>(IEnumerable<T> values)
        where T : unmanaged => MemoryMarshal.Cast<T, double>(values.ToArray().AsSpan()).ToArray();

    protected IEnumerable<Warning> Summarise(Func<int, Solution> solutionOf, Func<int, IEnumerable<Warning>> warningsOf)
    {
        var summary = new SweepWarnings(Runs);
        for (int run = 0; run < Runs; run++)
        {
            summary.Add(solutionOf(run), warningsOf(run));
        }

        return summary.All;
    }

    /// <summary>A source without an estimate may be wrong by any amount.</summary>
    protected static double[] Estimates(ImmutableArray<PortResult> sources) =>
        [.. sources.Select(source => source.ErrorEstimate ?? double.PositiveInfinity)];

    protected static double StatusCode(ConvergenceStatus status) => status switch
    {
        ConvergenceStatus.Converged => 0,
        ConvergenceStatus.Diverges => 1,
        ConvergenceStatus.Cancelled => 3,
        _ => 2,
    };

    protected static double[]? Optional(double? value) => value is double known ? [known] : null;

    /// <summary>The values, or null where this kind of object may have them and this one does not.</summary>
    protected abstract double[]? Read(int run, Quantity quantity);

    protected double[]? ReadCost(SolveCost cost, Quantity quantity) => quantity switch
    {
        Quantity.Unknowns => [cost.Unknowns],
        Quantity.Seconds => [cost.FillTime.TotalSeconds, cost.SolveTime.TotalSeconds],
        Quantity.FillOperations => Flatten(cost.FillOperations),
        Quantity.SolveOperations => Flatten(cost.SolveOperations),
        Quantity.Solver => cost.Solver is { } solver ? [Array.IndexOf(["dense", "symmetric", "toeplitz", "compressed"], solver.Name)] : null,
        Quantity.SolverBytes => Optional(cost.Solver?.Bytes),
        Quantity.SolverResidual => cost.Solver is { Residual: double residual, ErrorEstimate: double error } ? [residual, error] : null,
        _ => throw NotHere(quantity),
    };

    protected CallException NotHere(Quantity quantity) => new(Status.BadArgument, $"this {Kind} has no quantity {quantity}");

    private static double[]? Flatten(OperationCounts? counts) =>
        counts is { } c ? [c.Additions, c.Multiplications, c.Divisions, c.Roots, c.Sines, c.Logarithms] : null;

    private static string Remedy(Quantity quantity) =>
        quantity is Quantity.FillOperations or Quantity.SolveOperations ? "; solve with FASTMOM_SET_COUNT_OPERATIONS" : "";
}
