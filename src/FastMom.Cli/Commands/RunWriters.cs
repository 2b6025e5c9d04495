using FastMom.Formats;

namespace FastMom.Cli.Commands;

/// <summary>Shows each run to every writer. No output is put in its place before the last run is solved.</summary>
internal sealed class RunWriters : IDisposable
{
    private readonly List<(IRunWriter Writer, PendingOutput? Output)> writers = [];

    /// <summary>Adds one that its caller will ask for what it has gathered, unless it is null.</summary>
    public TWriter? Watch<TWriter>(TWriter? writer)
        where TWriter : class, IRunWriter
    {
        if (writer is not null)
        {
            writers.Add((writer, null));
        }

        return writer;
    }

    /// <summary>Adds one that writes to an output, unless that is null.</summary>
    public void Add(PendingOutput? output, Func<Stream, IRunWriter> writerTo)
    {
        if (output is not null)
        {
            writers.Add((writerTo(output), output));
        }
    }

    /// <summary>As <see cref="IRunWriter.Prepare"/>, for all of them.</summary>
    public Action Prepare(RunResult result)
    {
        List<Action> rests = writers.ConvertAll(each => each.Writer.Prepare(result));
        return () => rests.ForEach(rest => rest());
    }

    public void End()
    {
        writers.ForEach(each => each.Writer.End());
        writers.ForEach(each => each.Output?.Commit());
    }

    public void Dispose() => writers.ForEach(each => each.Output?.Dispose());
}
