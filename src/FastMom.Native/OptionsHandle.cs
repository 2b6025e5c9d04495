using System.Text;

namespace FastMom.Native;

/// <summary>A <c>fastmom_options</c>: solver options, with the memory that they keep and the means to cancel.</summary>
internal sealed unsafe class OptionsHandle : ISettable, IDisposable
{
    private readonly Lock gate = new();
    private SolverOptions options = new() { Workspace = new() };
    private (nint Function, nint Context) progress;

    /// <summary>Never disposed: it has no timer or wait handle, and running calls may outlive the handle.</summary>
    private CancellationTokenSource cancellation = new();

    public string Kind => "fastmom_options";

    public static OptionsHandle Of(nint handle) => Handles.Find<OptionsHandle>(handle, "fastmom_options");

    /// <summary>Runs some work under the options of a handle, or under the defaults for a null one.</summary>
    public static T Run<T>(nint handle, Func<SolverOptions, T> work) => handle == 0 ? work(SolverOptions.Default) : Of(handle).Run(work);

    public void Follow(nint function, nint context)
    {
        lock (gate)
        {
            progress = (function, context);
        }
    }

    public void Set(SettingValue value)
    {
        lock (gate)
        {
            options = value.Setting switch
            {
                Setting.Threads => options with { Threads = value.IsAutomatic ? null : (int)value.Whole(1, SolverOptions.MaxThreads) },
                Setting.MemoryLimit => options with { MemoryLimit = value.IsAutomatic ? null : value.Whole(1, 1L << 62) },
                Setting.Engine => options with { Engine = value.OneOf(Engine.Simd, Engine.Serial) },
                Setting.CountOperations => options with { CountOperations = value.Flag },
                Setting.KeepMemory => KeepMemory(value.Flag),
                Setting.Cancelled => Cancel(value.Flag),
                Setting.Solver => options with { Solver = value.OneOf(MatrixSolver.Auto, MatrixSolver.Dense, MatrixSolver.Compressed) },
                Setting.Accuracy => options with { Accuracy = value.Accuracy },
                Setting.Sweep => options with { Sweep = value.OneOf(SweepMode.Auto, SweepMode.Direct) },
                _ => throw value.NotOf(this),
            };
        }
    }

    public void Dispose() => Set(new(Setting.KeepMemory, 0));

    private SolverOptions KeepMemory(bool keep)
    {
        if (!keep)
        {
            options.Workspace?.Dispose();
        }

        return options with { Workspace = keep ? options.Workspace ?? new() : null };
    }

    private SolverOptions Cancel(bool cancel)
    {
        if (cancel)
        {
            cancellation.Cancel();
        }
        else if (cancellation.IsCancellationRequested)
        {
            cancellation = new();
        }

        return options;
    }

    private T Run<T>(Func<SolverOptions, T> work)
    {
        SolverOptions current;
        (nint Function, nint Context) follower;
        lock (gate)
        {
            (current, follower) = (options with { CancellationToken = cancellation.Token }, progress);
        }

        current.CancellationToken.ThrowIfCancellationRequested();

        // What the work leaves behind, such as a factored matrix, hears no more of the options once these two are disposed.
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(current.CancellationToken);
        using Callback? callback = follower.Function == 0 ? null : new(follower.Function, follower.Context, stop);
        T result = work(current with { Progress = callback, CancellationToken = stop.Token });

        // A study answers cancellation with its finished levels. Other work may have ended before it looked at the token again.
        if (stop.IsCancellationRequested && result is not ConvergenceStudy)
        {
            (result as IDisposable)?.Dispose();
            throw new OperationCanceledException();
        }

        return result;
    }

    private sealed class Callback(nint function, nint context, CancellationTokenSource stop) : IProgress<SolverProgress>, IDisposable
    {
        private readonly Lock oneAtATime = new();
        private volatile bool isOver;

        public void Dispose() => isOver = true;

        public void Report(SolverProgress value)
        {
            lock (oneAtATime)
            {
                fixed (byte* stage = Encoding.UTF8.GetBytes(value.Stage + "\0"))
                {
                    if (!isOver && !stop.IsCancellationRequested
                        && ((delegate* unmanaged<nint, byte*, double, int>)function)(context, stage, value.Fraction) != 0)
                    {
                        stop.Cancel();
                    }
                }
            }
        }
    }
}
