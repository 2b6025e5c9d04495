using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace FastMom.Native;

/// <summary>The status codes of fastmom.h.</summary>
internal enum Status
{
    Ok = 0,
    BadHandle = 1,
    BadArgument = 2,
    ShortBuffer = 3,
    Refused = 4,
    SolverFailed = 5,
    Cancelled = 6,
    NotConverged = 7,
    NoValue = 8,
    OutOfMemory = 9,
    InternalError = 11,
}

/// <summary>Ends a call with a status.</summary>
internal sealed class CallException(Status status, FormattableString message) : Exception(FormattableString.Invariant(message))
{
    public Status Status => status;
}

/// <summary>
/// Where C meets the engine. An exception that left an export would abort the host, so each one runs under <see cref="Guard"/>.
/// </summary>
internal static unsafe class Boundary
{
    /// <summary>Pinned, and collected when its thread ends.</summary>
    [ThreadStatic]
    private static byte[]? lastError;

    [ThreadStatic]
    private static int lastLine;

    public static byte* LastError => lastError is null ? Address("\0"u8) : Address(lastError);

    public static int LastLine => lastLine;

    /// <summary>The address of a literal or of pinned bytes.</summary>
    public static byte* Address(ReadOnlySpan<byte> immovable) => (byte*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(immovable));

    /// <summary>The elements that a caller passes in.</summary>
    public static ReadOnlySpan<T> Input<T>(nint items, nuint count, int most, string name)
        where T : unmanaged =>
        count > (nuint)most ? throw new CallException(Status.BadArgument, $"{name} has {count} elements; give at most {most}")
        : items == 0 && count > 0 ? throw Null(name)
        : new((void*)items, (int)count);

    /// <summary>The frequencies that a caller passes in megahertz.</summary>
    public static Frequency[] Frequencies(nint megahertz, nuint count) =>
        Array.ConvertAll(Input<double>(megahertz, count, Solver.MaxFrequencies, "megahertz").ToArray(), Frequency.FromMegahertz);

    /// <summary>The variable that a caller passes for an answer.</summary>
    public static ref T Variable<T>(nint address, string name)
        where T : unmanaged => ref *(T*)(address != 0 ? address : throw Null(name));

    public static CallException Null(string name) => new(Status.BadArgument, $"{name} is a null pointer");

    public static CallException Unknown(string name, double value) =>
        new(Status.BadArgument, $"{name} cannot be {value}; use one of the values in fastmom.h");

    public static int Index(nuint index, int count, string name) => index < (nuint)count
        ? (int)index
        : throw new CallException(Status.BadArgument, $"there is no {name} {index}: there are {count}, counted from 0");

    /// <summary>Runs an export. With a tuple of arguments and a static lambda, no closure is allocated outside the try.</summary>
    public static Status Guard<TArguments>(TArguments arguments, Action<TArguments> call)
    {
        try
        {
            call(arguments);
            return Status.Ok;
        }
        catch (Exception failure)
        {
            return Fail(failure);
        }
    }

    /// <summary>Records a failure for its thread, and gives its status. It cannot throw.</summary>
    private static Status Fail(Exception failure)
    {
        Status status = failure switch
        {
            CallException call => call.Status,
            InputException => Status.Refused,
            SolverException => Status.SolverFailed,
            OperationCanceledException => Status.Cancelled,
            OutOfMemoryException => Status.OutOfMemory,
            _ => Status.InternalError,
        };
        try
        {
            lastError = null;
            lastLine = (failure as InputException)?.Line ?? 0;
            string message = status switch
            {
                Status.Cancelled => "the call was cancelled",
                Status.OutOfMemory => "the machine ran out of memory; use fewer segments, frequencies or angles",
                Status.InternalError => $"internal error; please report it with the input: {failure}",
                _ => lastLine > 0 ? FormattableString.Invariant($"line {lastLine}: {failure.Message}") : failure.Message,
            };
            byte[] text = GC.AllocateArray<byte>(Encoding.UTF8.GetByteCount(message) + 1, pinned: true);
            Encoding.UTF8.GetBytes(message, text);
            lastError = text;
        }
        catch (OutOfMemoryException)
        {
            // The status must do without a text.
        }

        return status;
    }
}

/// <summary>A buffer that the caller owns.</summary>
internal readonly unsafe struct Output<T>(nint buffer, nuint capacity, nint needed)
    where T : unmanaged
{
    /// <summary>Reports the size, and gives room for it; false where only the size was asked for.</summary>
    public bool Reserve(int count, out Span<T> room)
    {
        room = default;
        if (needed != 0)
        {
            *(nuint*)needed = (nuint)count;
        }

        if (buffer == 0)
        {
            return capacity == 0 && needed != 0 ? false : throw Boundary.Null("the buffer");
        }

        room = capacity >= (nuint)count
            ? new((void*)buffer, count)
            : throw new CallException(Status.ShortBuffer, $"the buffer holds {capacity} elements, and {count} are needed");
        return true;
    }

    public void Write(ReadOnlySpan<T> values)
    {
        if (Reserve(values.Length, out Span<T> room))
        {
            values.CopyTo(room);
        }
    }
}
