using System.Runtime.ExceptionServices;
using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>
/// Threads for a recursion that forks at every level. A thread that waits for its tasks takes others' meanwhile, so scratch memory
/// stays a stack. The tasks do not depend on the number of threads, and neither do the bits.
/// </summary>
internal sealed class Crew : IDisposable
{
    /// <summary>Multiply-adds below which handing a task over costs more than it saves: some 10 µs.</summary>
    private const double WorthSharing = 1e5;

    /// <summary>A thread without work looks this often before it sleeps: about half a millisecond, which outlasts a leaf's work.</summary>
    private const int Spins = 8000;

    private readonly Worker[] workers;

    /// <summary>The loops that have tasks left, oldest first. It is also the lock and the signal.</summary>
    private readonly List<Loop> open = [];
    private ExceptionDispatchInfo? failure;
    private int events;

    /// <param name="execution">The means.</param>
    /// <param name="scratchBytes">The least scratch memory that a thread takes at a time.</param>
    public Crew(Execution execution, long scratchBytes)
    {
        Execution = execution;
        workers = [.. Enumerable.Range(0, execution.Threads).Select(number => new Worker(this, number, new(workspace: null, scratchBytes)))];
    }

    public Execution Execution { get; }

    public double Products => workers.Sum(worker => worker.Products);

    public long ScratchBytes => workers.Sum(worker => worker.Scratch.Bytes);

    /// <summary>Runs a recursion, and rethrows its first failure when all of its tasks have stopped.</summary>
    public void Run(Action<Worker> root)
    {
        failure = null;
        var whole = new Loop(1, (worker, _) => root(worker)) { Next = 1 };
        (Execution with { Cancellation = default }).For(workers.Length, number =>
        {
            if (number == 0)
            {
                Perform(workers[0], whole, 0);
            }

            HelpUntilDone(workers[number], whole);
        }, ownThreads: true);
        failure?.Throw();
    }

    public void For(Worker worker, int count, double products, Action<Worker, int> task)
    {
        Execution.Cancellation.ThrowIfCancellationRequested();
        if (workers.Length == 1 || count < 2 || products < WorthSharing)
        {
            for (int index = 0; index < count; index++)
            {
                using Scratch.Frame frame = worker.Scratch.Open();
                task(worker, index);
            }

            return;
        }

        var loop = new Loop(count, task);
        lock (open)
        {
            open.Add(loop);
            Signal();
        }

        HelpUntilDone(worker, loop);
        failure?.Throw();
    }

    /// <summary>Call it between runs.</summary>
    public void FreeScratch() => Array.ForEach(workers, worker => worker.Scratch.Dispose());

    public void Dispose() => FreeScratch();

    private void HelpUntilDone(Worker worker, Loop awaited)
    {
        while (true)
        {
            Loop? loop;
            int index = 0, seen;
            lock (open)
            {
                if (awaited.Finished == awaited.Count)
                {
                    return;
                }

                seen = events;
                loop = awaited.Next < awaited.Count ? awaited : open.FirstOrDefault();
                if (loop is not null)
                {
                    index = loop.Next++;
                    _ = loop.Next == loop.Count && open.Remove(loop);
                }
            }

            if (loop is null)
            {
                AwaitEventAfter(seen);
            }
            else
            {
                Perform(worker, loop, index);
            }
        }
    }

    private void Perform(Worker worker, Loop loop, int index)
    {
        try
        {
            failure?.Throw();
            Execution.Cancellation.ThrowIfCancellationRequested();
            using Scratch.Frame frame = worker.Scratch.Open();
            loop.Task(worker, index);
        }
        catch (Exception thrown)
        {
            Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(thrown), null);
        }

        lock (open)
        {
            if (++loop.Finished == loop.Count)
            {
                Signal();
            }
        }
    }

    private void Signal()
    {
        events++;
        Monitor.PulseAll(open);
    }

    private void AwaitEventAfter(int seen)
    {
        for (int spin = 0; spin < Spins; spin++)
        {
            if (Volatile.Read(ref events) != seen)
            {
                return;
            }

            Thread.SpinWait(2);
        }

        lock (open)
        {
            while (events == seen)
            {
                Monitor.Wait(open);
            }
        }
    }

    private sealed class Loop(int count, Action<Worker, int> task)
    {
        public int Count => count;

        public Action<Worker, int> Task => task;

        public int Next { get; set; }

        public int Finished { get; set; }
    }
}
