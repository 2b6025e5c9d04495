using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>
/// The right-looking LU as a queue of tasks, each of which applies one panel to a block of columns or two. The task that completes
/// the next panel's columns comes first and factors them at once, while other threads go on updating: that is the look-ahead.
/// A task waits only for earlier ones, which have all been taken, so any number of threads makes progress.
/// </summary>
internal sealed unsafe class PanelSchedule<TRegister, TReal>(
    MatrixBlock<TReal> padded, int[] pivots, MatrixBlock<TReal> leafInverses, Execution execution)
    where TRegister : struct, IRegister<TRegister, TReal>
    where TReal : unmanaged, IFloatingPointIeee754<TReal>
{
    private readonly int width = Blocking.PanelWidth(pivots.Length);

    /// <summary>For each block of columns, how many panels have reached it; its own counts as one.</summary>
    private readonly int[] progress =
        new int[Blocking.RoundUp(pivots.Length, Blocking.PanelWidth(pivots.Length)) / Blocking.PanelWidth(pivots.Length)];
    private long taken = -1;
    private volatile bool stopped;

    private int Threads => Math.Min(execution.Threads, Blocking.UsefulThreads(pivots.Length));

    /// <summary>Returns false where a pivot is zero or not finite.</summary>
    public bool Run()
    {
        execution.For(Threads, _ =>
        {
            long length = BlockUpdate<TRegister, TReal>.ScratchLength(BlocksPerTask(0) * width);
            using var scratch = new Loan(length * sizeof(TReal), execution.Workspace);
            int rows = Blocking.RoundUp(pivots.Length, BlockUpdate<TRegister, TReal>.Leaf);
            try
            {
                Work(new(padded.Slice(0, 0, rows, padded.Columns), pivots, leafInverses, (TReal*)scratch.Pointer));
            }
            catch
            {
                stopped = true;
                throw;
            }
        });
        return !stopped;
    }

    private void Work(Panel<TRegister, TReal> panel)
    {
        var step = new Step(Panel: -1, FirstTask: 0, Tasks: 1);
        while (!stopped)
        {
            long task = Interlocked.Increment(ref taken);
            while (task >= step.FirstTask + step.Tasks)
            {
                if (step.Panel + 2 == progress.Length)
                {
                    return;
                }

                step = After(step);
            }

            execution.Cancellation.ThrowIfCancellationRequested();
            int place = (int)(task - step.FirstTask);
            if (place == 0)
            {
                FactorNext(panel, step.Panel);
            }
            else
            {
                UpdateBlocks(panel, step.Panel, place - 1);
            }
        }
    }

    private Step After(Step step)
    {
        int applied = step.Panel + 1;
        int blocksBeyondNext = progress.Length - applied - 2;
        int updates = (blocksBeyondNext + BlocksPerTask(applied) - 1) / BlocksPerTask(applied);
        return new(applied, step.FirstTask + step.Tasks, 1 + updates);
    }

    private void FactorNext(Panel<TRegister, TReal> panel, int applied)
    {
        int next = applied + 1;
        if ((applied >= 0 && !TryApply(panel, applied, next, next)) || !panel.Factor(next * width, ColumnsOf(next, next)))
        {
            stopped = true;
            return;
        }

        Volatile.Write(ref progress[next], next + 1);
        execution.Report("factor", 1 - Math.Pow(1 - ((next + 1.0) / progress.Length), 3));
    }

    private void UpdateBlocks(Panel<TRegister, TReal> panel, int applied, int update)
    {
        int first = applied + 2 + (update * BlocksPerTask(applied));
        int last = Math.Min(first + BlocksPerTask(applied), progress.Length) - 1;
        if (TryApply(panel, applied, first, last))
        {
            for (int block = first; block <= last; block++)
            {
                Volatile.Write(ref progress[block], applied + 1);
            }
        }
    }

    /// <summary>Applies a panel to one block or two, once it is factored and those before it have reached them.</summary>
    private bool TryApply(Panel<TRegister, TReal> panel, int applied, int first, int last)
    {
        if (!WaitFor(applied, applied + 1) || !WaitFor(first, applied) || !WaitFor(last, applied))
        {
            return false;
        }

        panel.Update.Apply(applied * width, width, first * width, ColumnsOf(first, last));
        return true;
    }

    private int ColumnsOf(int first, int last) => Math.Min((last + 1) * width, pivots.Length) - (first * width);

    /// <summary>
    /// Every task reads the whole panel, so two blocks at once halve that traffic. Packed, they fit the second-level cache only in
    /// single precision, and each thread must be left several tasks. No entry's arithmetic depends on it.
    /// </summary>
    private int BlocksPerTask(int step) => sizeof(TReal) == sizeof(float) && progress.Length - step > 4 * Threads ? 2 : 1;

    private bool WaitFor(int block, int panels)
    {
        SpinWait spinner = default;
        while (Volatile.Read(ref progress[block]) < panels && !stopped)
        {
            spinner.SpinOnce(sleep1Threshold: 5000);
        }

        return !stopped;
    }

    /// <summary>The tasks that apply one panel, the first of which factors the next. Panel −1 has that task alone.</summary>
    private readonly record struct Step(int Panel, long FirstTask, int Tasks);
}
