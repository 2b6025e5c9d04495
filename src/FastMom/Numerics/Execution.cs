using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace FastMom.Numerics;

/// <summary>The means that a computation may use: lanes, threads and memory, and how its host stops and follows it.</summary>
internal sealed record Execution(LaneKind Lanes, int Threads)
{
    /// <summary>The serial baseline: scalar code and an unblocked LU, on one thread.</summary>
    public static Execution Baseline { get; } = new(LaneKind.Scalar, 1) { IsBaseline = true };

    public bool IsBaseline { get; init; }

    /// <summary>The most bytes that matrices may take, or null for what the machine has.</summary>
    public long? MemoryLimit { get; init; }

    public Workspace? Workspace { get; init; }

    public IProgress<SolverProgress>? Progress { get; init; }

    public CancellationToken Cancellation { get; init; }

    public long AvailableMemory => MemoryLimit ?? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>What may be allocated now, without the system having to end a process. It varies, so no choice of solver rests on it.</summary>
    public double SafeMemory => Math.Min(AvailableMemory, 0.9 * FreeMemory.Bytes);

    public static Execution Tuned(int threads) => new(Numerics.Lanes.Widest, threads);

    /// <summary>An array with any content, from the workspace where there is one.</summary>
    public TItem[] Rent<TItem>(int length) => Workspace?.RentArray<TItem>(length) ?? new TItem[length];

    public void Return(Array array) => Workspace?.Return(array);

    public void Return(params ReadOnlySpan<Array> arrays)
    {
        foreach (Array array in arrays)
        {
            Workspace?.Return(array);
        }
    }

    public void Report(string stage, double fraction) => Progress?.Report(new(stage, fraction));

    /// <summary>
    /// Runs every task, and rethrows the first failure as itself. Tasks are handed out in order, one at a time. Results keep
    /// their bits under any thread count as long as the caller's division into tasks does not depend on it.
    /// </summary>
    /// <param name="count">The number of tasks.</param>
    /// <param name="task">Runs one of them.</param>
    /// <param name="ownThreads">Whether to start threads rather than borrow the pool's, which suits work that would hold them long.</param>
    public void For(int count, Action<int> task, bool ownThreads = false)
    {
        int next = -1;
        int workers = Lanes == LaneKind.Counting ? 1 : Math.Min(Threads, count);
        if (workers <= 1)
        {
            Work();
            return;
        }

        try
        {
            if (ownThreads)
            {
                RunOnOwnThreads(workers, Work);
            }
            else
            {
                Parallel.For(0, workers, new ParallelOptions { MaxDegreeOfParallelism = workers }, _ => Work());
            }
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        void Work()
        {
            try
            {
                for (int index; (index = Interlocked.Increment(ref next)) < count;)
                {
                    Cancellation.ThrowIfCancellationRequested();
                    task(index);
                }
            }
            finally
            {
                Volatile.Write(ref next, count);
            }
        }
    }

    /// <summary>Runs every task with a tool that no other is using. There are at most as many tools as threads.</summary>
    public void For<TTool>(int count, Func<TTool> newTool, Action<TTool, int> task)
        where TTool : class, IDisposable
    {
        var idle = new ConcurrentStack<TTool>();
        try
        {
            For(count, index =>
            {
                TTool tool = idle.TryPop(out TTool? kept) ? kept : newTool();
                try
                {
                    task(tool, index);
                }
                finally
                {
                    idle.Push(tool);
                }
            });
        }
        finally
        {
            while (idle.TryPop(out TTool? tool))
            {
                tool.Dispose();
            }
        }
    }

    /// <summary>Makes items on every thread, and hands them over in order, one at a time. No thread holds more than one.</summary>
    public void ForInOrder<TItem>(int count, Func<int, TItem> make, Action<TItem> receive)
    {
        object gate = new();
        int turn = 0;
        bool failed = false;

        // A task that was handed out must run, or the next would wait for ever. So it is the task that looks for a cancellation.
        (this with { Cancellation = default }).For(count, Run, ownThreads: true);

        void Run(int index)
        {
            bool received = false;
            try
            {
                Cancellation.ThrowIfCancellationRequested();
                TItem item = make(index);
                if (AwaitTurn(index))
                {
                    receive(item);
                    received = true;
                }
            }
            finally
            {
                lock (gate)
                {
                    failed |= !received;
                    turn++;
                    Monitor.PulseAll(gate);
                }
            }
        }

        bool AwaitTurn(int index)
        {
            lock (gate)
            {
                while (turn != index && !failed)
                {
                    Monitor.Wait(gate);
                }

                return !failed;
            }
        }
    }

    private static void RunOnOwnThreads(int workers, Action work)
    {
        Exception? first = null;
        var others = new List<Thread>();
        try
        {
            while (others.Count < workers - 1)
            {
                var thread = new Thread(Guarded) { IsBackground = true };
                thread.Start();
                others.Add(thread);
            }
        }
        catch (OutOfMemoryException)
        {
            // There is no room for another stack, and the threads that have started take all the tasks.
        }

        Guarded();
        others.ForEach(thread => thread.Join());
        if (first is not null)
        {
            ExceptionDispatchInfo.Throw(first);
        }

        void Guarded()
        {
            try
            {
                work();
            }
            catch (Exception failure)
            {
                Interlocked.CompareExchange(ref first, failure, null);
            }
        }
    }
}
