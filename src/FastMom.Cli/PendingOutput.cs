namespace FastMom.Cli;

/// <summary>Output that reaches its place whole, at <see cref="Commit"/>, or not at all. Little of it waits in memory.</summary>
internal sealed class PendingOutput : WriteOnlyStream
{
    private const int MostHeldOfFile = 8 << 10;
    private const int MostHeldOfStream = 4 << 20;

    private readonly MemoryStream held = new();
    private readonly string? path;
    private readonly Action<Stream>? send;
    private TemporaryFile? file;
    private Stream? store;
    private bool mayStore = true;

    /// <summary>For a file, which is replaced by one that grows beside it.</summary>
    public PendingOutput(string path) => this.path = path;

    /// <summary>For a stream, to which <paramref name="send"/> copies all that was written.</summary>
    public PendingOutput(Action<Stream> send) => this.send = send;

    /// <summary>For output that nobody reads, and that need not wait anywhere.</summary>
    public static PendingOutput Discarded() => new(_ => { }) { store = Null };

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        if (mayStore && held.Length + buffer.Length > (path is null && store is null ? MostHeldOfStream : MostHeldOfFile))
        {
            Store();
            (store ?? held).Write(buffer);
            file?.SendAheadOfReplacing(path!);
        }
        else
        {
            held.Write(buffer);
        }
    }

    public void Commit()
    {
        if (path is not null || store is not null)
        {
            Store();
        }

        file?.Replace(path!);
        if (send is not null)
        {
            Stream whole = store ?? held;
            whole.Position = 0;
            send(whole);
        }
    }

    protected override void Dispose(bool disposing)
    {
        file?.Dispose();
        store?.Dispose();
        held.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>A file without a name, which no end of the process leaves behind; or null where there is no folder for one.</summary>
    private static FileStream? Nameless()
    {
        try
        {
            string name = Path.GetTempFileName();
            var stream = new FileStream(name, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);
            File.Delete(name);
            return stream;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private void Store()
    {
        store ??= path is null ? Nameless() : (file = new(Path.GetDirectoryName(path)!)).Stream;
        mayStore = store is not null;
        if (store is not null)
        {
            held.WriteTo(store);
            held.SetLength(0);
        }
    }
}
