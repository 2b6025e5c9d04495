namespace FastMom;

/// <summary>
/// Takes solutions in any order, has their fields computed a few at a time, and delivers the results in order, one at a time. It has
/// no thread of its own: those that solve lend theirs. So only a window of results is alive, however long the sweep.
/// </summary>
/// <param name="count">The number of jobs.</param>
/// <param name="window">How many results may be begun and not yet delivered.</param>
/// <param name="finish">Computes a job's result, and returns what delivers it.</param>
internal sealed class RunQueue(int count, int window, Func<int, Solution, Action> finish)
{
    /// <summary>
    /// Under Native AOT each object that is ever pulsed takes a place in a table that keeps growing, so a thread's queues share one.
    /// Every waiter looks at its own queue again, so a pulse that is meant for another does no harm.
    /// </summary>
    [ThreadStatic]
    private static object? threadsGate;

    private readonly object gate = threadsGate ??= new();
    private readonly Func<Solution>?[] solutions = new Func<Solution>?[count];
    private readonly Action?[] deliveries = new Action?[count];
    private int begun;
    private int delivered;
    private bool stopped;

    public int Window => window;

    /// <summary>The solution is asked for only at its turn, so a stored one is not read before.</summary>
    public void Add(int job, Func<Solution> solution) => Change(() => solutions[job] = solution);

    /// <summary>Releases every thread that waits, since a result that it waits for may never come.</summary>
    public void Stop() => Change(() => stopped = true);

    /// <summary>Does all work that is ready, and waits for more until some results are delivered. Returns false once stopped.</summary>
    public bool WorkUntil(int results)
    {
        while (NextStep(results) is { } step)
        {
            step();
        }

        return !Volatile.Read(ref stopped);
    }

    private Action? NextStep(int results)
    {
        lock (gate)
        {
            for (; !stopped && delivered < count; Monitor.Wait(gate))
            {
                // A delivery leaves its place empty while it runs, so no other thread takes the next before it has ended.
                if (deliveries[delivered] is { } delivery)
                {
                    deliveries[delivered] = null;
                    return () => Deliver(delivery);
                }

                if (begun < count && begun - delivered < window && solutions[begun] is { } solution)
                {
                    int job = begun++;
                    solutions[job] = null;
                    return () => Finish(job, solution());
                }

                if (delivered >= results)
                {
                    break;
                }
            }

            return null;
        }
    }

    private void Finish(int job, Solution solution)
    {
        Action delivery = finish(job, solution);
        Change(() => deliveries[job] = delivery);
    }

    private void Deliver(Action delivery)
    {
        delivery();
        Change(() => delivered++);
    }

    private void Change(Action change)
    {
        lock (gate)
        {
            change();
            Monitor.PulseAll(gate);
        }
    }
}
