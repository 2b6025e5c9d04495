using FastMom.Cli;
using FastMom.Cli.Terminal;

using var cancellation = new CancellationTokenSource();

// The first Ctrl-C lets the command print what it has finished; a second one ends the process. Listening for it takes a thread,
// which a scripted run, with nothing to print, goes without. So does an engine, which may be waiting for its input.
bool atTerminal = !Console.IsErrorRedirected, scriptedRun = args is [] || (!atTerminal && (args[0] == "run" || !App.IsCommand(args[0])));
Signals.Adopt(scriptedRun ? null : cancellation);
var session = new Session(OpenDescriptor.StandardInput, StandardStream.Output, StandardStream.Error)
{
    CalledAs = Environment.GetCommandLineArgs()[0],
    InputIsTerminal = () => !Console.IsInputRedirected,
    Variables = Environment.GetEnvironmentVariable,
    ShowsProgress = atTerminal,
    Cancellation = cancellation.Token,
};

// A thread of the pool that cannot start another fails where no command can catch it.
AppDomain.CurrentDomain.UnhandledException += (_, unhandled) =>
{
    TemporaryFile.DeleteAll();
    if (unhandled.ExceptionObject is OutOfMemoryException)
    {
        Environment.Exit(session.Fail(App.Failed, App.OutOfMemory));
    }
};
return App.Run(args, session);
