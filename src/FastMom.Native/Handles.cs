using System.Collections.Concurrent;

namespace FastMom.Native;

/// <summary>What a handle stands for.</summary>
internal interface IHandled
{
    /// <summary>Its type's name in fastmom.h.</summary>
    string Kind { get; }
}

/// <summary>The live handles. A handle is a serial number, so a stale one can never name a later object.</summary>
internal static class Handles
{
    private static readonly ConcurrentDictionary<nint, IHandled> Live = new();

    /// <summary>Above every address, so that a stray pointer is no handle. Multiples of 16 suit any pointer type.</summary>
    private static long last = 0x464DL << 48;

    /// <summary>Nulls the caller's variable, and stores a new handle in it if <paramref name="make"/> succeeds.</summary>
    public static T Create<T>(nint variable, Func<T> make)
        where T : IHandled
    {
        ref nint handle = ref Boundary.Variable<nint>(variable, "the place for the new handle");
        handle = 0;
        T made = make();
        nint number = (nint)Interlocked.Add(ref last, 16);
        Live[number] = made;
        handle = number;
        return made;
    }

    /// <param name="handle">The caller's handle.</param>
    /// <param name="expected">The kinds that will do, for the message.</param>
    public static T Find<T>(nint handle, string expected)
        where T : class =>
        !Live.TryGetValue(handle, out IHandled? found) ? throw Missing(handle, expected)
        : found as T ?? throw new CallException(Status.BadHandle, $"the handle is a {found.Kind}, and this needs a {expected}");

    public static void Free(nint handle)
    {
        if (handle != 0)
        {
            ((Live.TryRemove(handle, out IHandled? found) ? found : throw Missing(handle, "FastMom")) as IDisposable)?.Dispose();
        }
    }

    public static CallException Missing(nint handle, string expected) =>
        new(Status.BadHandle, $"the {expected} handle {(handle == 0 ? "is null" : "has been freed, or was never made")}");
}
