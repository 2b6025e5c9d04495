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
        // Step −1 has the single task of factoring the first panel; the tasks of step k cover the blocks after k.
        (int step, long firstOfStep, int tasksInStep) = (-1, 0, 1);
        while (!stopped)
        {
            long task = Interlocked.Increment(ref taken);
            while (task >= firstOfStep + tasksInStep)
            {
                if (++step == progress.Length - 1)
                {
                    return;
                }

                int others = progress.Length - step - 2;
                (firstOfStep, tasksInStep) = (firstOfStep + tasksInStep, 1 + ((others + BlocksPerTask(step) - 1) / BlocksPerTask(step)));
            }

            execution.Cancellation.ThrowIfCancellationRequested();
            bool isNextPanel = task == firstOfStep;
            int blocks = isNextPanel ? 1 : BlocksPerTask(step), block = step + 2 + ((int)(task - firstOfStep - 1) * blocks);
            int last = Math.Min(block + blocks, progress.Length) - 1, columns = Math.Min(blocks * width, pivots.Length - (block * width));
            if (step >= 0 && WaitFor(step, step + 1) && WaitFor(block, step) && WaitFor(last, step))
            {
                panel.Update.Apply(step * width, width, block * width, columns);
            }

            if (stopped || (isNextPanel && !panel.Factor(block * width, columns)))
            {
                stopped = true;
                return;
            }

            if (isNextPanel)
            {
                Volatile.Write(ref progress[block], step + 2);
                execution.Report("factor", 1 - Math.Pow(1 - ((block + 1.0) / progress.Length), 3));
            }

            for (int done = block; !isNextPanel && done <= last; done++)
            {
                Volatile.Write(ref progress[done], step + 1);
            }
        }
    }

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
}
