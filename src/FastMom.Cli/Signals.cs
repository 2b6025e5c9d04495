using System.Runtime.InteropServices;

namespace FastMom.Cli;

/// <summary>The signals that end the program. Listening takes a thread, so it starts only once there is something to tidy up.</summary>
internal static class Signals
{
    /// <summary>Windows's STATUS_CONTROL_C_EXIT.</summary>
    private const int EndedByCtrlC = unchecked((int)0xC000013A);

    /// <summary>A registration lasts as long as it is referred to.</summary>
    private static PosixSignalRegistration[]? registrations;

    private static bool ownsProcess;
    private static CancellationTokenSource? firstInterrupt;

    /// <summary>Until this is called, as in a test, the signals belong to the host.</summary>
    /// <param name="cancellation">What the first Ctrl-C cancels, or null where it ends the process as a second one does.</param>
    public static void Adopt(CancellationTokenSource? cancellation)
    {
        (ownsProcess, firstInterrupt) = (true, cancellation);
        if (cancellation is not null)
        {
            Listen();
        }
    }

    public static void Listen()
    {
        if (ownsProcess)
        {
            registrations ??= Array.ConvertAll(
                [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT],
                signal => PosixSignalRegistration.Create(signal, Handle));
        }
    }

    private static void Handle(PosixSignalContext context)
    {
        if (context.Signal == PosixSignal.SIGINT && firstInterrupt is { IsCancellationRequested: false })
        {
            context.Cancel = true;
            firstInterrupt.Cancel();
            return;
        }

        TemporaryFile.DeleteAll();
        if (OperatingSystem.IsWindows())
        {
            // Left to itself, Wine would end the process with the status of success.
            Environment.Exit(EndedByCtrlC);
        }
    }
}
