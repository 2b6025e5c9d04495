using System.Globalization;
using System.Text;
using System.Text.Json;
using FastMom.Cli.Terminal;
using FastMom.Cluster;
using FastMom.Formats;

namespace FastMom.Cli;

/// <summary>What one run of the program talks to: its streams, its progress line and its cancellation.</summary>
internal sealed class Session(Func<Stream> openInput, Stream output, Stream error)
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    private readonly ProgressLine progress = new(error);
    private StreamWriter? text;
    private bool failing;

    public bool ShowsProgress { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>The program's path as it was called, with no link followed.</summary>
    public string CalledAs { get; init; } = "fastmom";

    public Func<bool> InputIsTerminal { get; init; } = () => false;

    /// <summary>Looks up the environment.</summary>
    public Func<string, string?> Variables { get; init; } = _ => null;

    public CallKind Call { get; set; }

    /// <summary>The name of the deck being worked on, which goes in front of refusals and warnings.</summary>
    public string? DeckName { get; set; }

    /// <summary>The MPI job that this process is a rank of, or null.</summary>
    public ClusterJob? Cluster { get; private init; }

    /// <summary>Whether this process reads the input and writes the results; of an MPI job, only the first rank does.</summary>
    public bool IsLeader => Cluster is not { Rank: > 0 };

    public IProgress<SolverProgress>? Progress => ShowsProgress ? progress : null;

    /// <summary>Standard output, for text.</summary>
    public TextWriter Out
    {
        get
        {
            progress.Clear();
            return text ??= new InvariantWriter(output);
        }
    }

    /// <summary>Standard output, for bytes.</summary>
    public Stream OutputStream
    {
        get
        {
            Flush();
            return output;
        }
    }

    /// <summary>All ranks must plan the same work, so the first one's environment holds for all.</summary>
    public Session ForRank(ClusterJob job)
    {
        return job.Rank == 0
            ? new(openInput, output, error) { Cluster = job, Variables = OfLeader, ShowsProgress = ShowsProgress, Cancellation = Cancellation }
            : new(() => Stream.Null, Stream.Null, Stream.Null) { Cluster = job, Variables = OfLeader };

        string OfLeader(string name) => Utf8.GetString(job.Broadcast(Utf8.GetBytes(Variables(name) ?? "")));
    }

    public Stream OpenInput() => openInput();

    /// <summary>Writes a result to standard output, as JSON or as text.</summary>
    public void Show(bool asJson, Action<Utf8JsonWriter> writeMembers, Action<TextWriter> writeText)
    {
        if (!asJson)
        {
            writeText(Out);
            return;
        }

        Utf8JsonWriter writer = Json.Begin(OutputStream);
        writeMembers(writer);
        writer.End(output);
    }

    public void Warn(IEnumerable<Warning> warnings)
    {
        foreach (Warning warning in warnings)
        {
            Tell($"{Place(warning.Line)}: warning: {warning.Message}");
        }
    }

    /// <summary>Writes a line to standard error.</summary>
    public void Tell(string line)
    {
        Flush();
        try
        {
            error.Write(Utf8.GetBytes(Text.Printable(line) + "\n"));
        }
        catch (IOException) when (failing)
        {
            // The exit status is all that is left to tell of the failure.
        }
    }

    public int Fail(int status, string message, int line = 0)
    {
        failing = true;
        try
        {
            Flush();
        }
        catch (IOException)
        {
            // Standard output is what failed, and the message below says so.
            text = null;
        }

        Tell($"{Place(line)}: {message}");
        return status;
    }

    public void Flush()
    {
        progress.Clear();
        text?.Flush();
    }

    private string Place(int line) => DeckName is null ? "fastmom" : line > 0 ? FormattableString.Invariant($"{DeckName}:{line}") : DeckName;

    private sealed class InvariantWriter : StreamWriter
    {
        public InvariantWriter(Stream stream)
            : base(stream, Utf8, bufferSize: 1 << 14, leaveOpen: true) => NewLine = "\n";

        public override IFormatProvider FormatProvider => CultureInfo.InvariantCulture;
    }
}
