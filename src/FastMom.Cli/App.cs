using System.CommandLine;
using FastMom.Cli.Commands;
using FastMom.Cli.FrontEnds;
using FastMom.Numerics;

namespace FastMom.Cli;

/// <summary>The command tree, and the one place where failures become messages and exit statuses.</summary>
internal static class App
{
    public const int Solved = 0;
    public const int Failed = 1;
    public const int Refused = 2;

    public const string OutOfMemory = "the machine ran out of memory; allow more, or use fewer threads, segments, points or angles";

    public static int Run(string[] arguments, Session session) => Array.IndexOf(arguments, ClusterRun.Flag) >= 0
        ? ClusterRun.Run(session, rank => Dispatch(arguments, rank))
        : Guard(
            () =>
            {
                int status = Dispatch(arguments, session);
                session.Flush();
                return status;
            },
            session.Fail);

    public static bool IsCommand(string word) => word is "run" or "geometry" or "dipole" or "compare" or "converge" or "bench" or "setup";

    /// <summary>Runs the work, and hands a failure's exit status, message and deck line to <paramref name="fail"/>.</summary>
    public static int Guard(Func<int> work, Func<int, string, int, int> fail)
    {
        try
        {
            return work();
        }
        catch (InputException refusal)
        {
            return fail(Refused, refusal.Message, refusal.Line);
        }
        catch (OperationCanceledException)
        {
            return fail(Failed, "cancelled", 0);
        }
        catch (Exception failure) when (failure.GetBaseException() is OutOfMemoryException)
        {
            return fail(Failed, OutOfMemory, 0);
        }
        catch (Exception failure) when (failure is SolverException or IOException or UnauthorizedAccessException)
        {
            return fail(Failed, failure.Message, 0);
        }
        catch (Exception fault)
        {
            return fail(Failed, $"internal error; please report it with the input: {fault}", 0);
        }
    }

    private static int Dispatch(string[] arguments, Session session)
    {
        if (arguments is [])
        {
            return EngineCall.Serve(session, command => Dispatch(command, session)) ?? Dispatch(["--help"], session);
        }

        if (arguments is ["-version"])
        {
            // SimNEC takes an engine whose answer starts with NEC2 and no digit.
            session.Out.WriteLine($"NEC2 FastMom {Build.Version}");
            return Solved;
        }

        arguments = Nec2cArguments.Translate(arguments, session);
        var root = new Command("fastmom", "A method-of-moments solver for wire antennas.") { RunCommand.Create(session) };

        // An optimiser starts "run" thousands of times, so it does not pay for building the other commands.
        if (arguments[0] != "run")
        {
            root.Add(GeometryCommand.Create(session));
            root.Add(DipoleCommand.Create(session));
            root.Add(CompareCommand.Create(session));
            root.Add(ConvergeCommand.Create(session));
            root.Add(BenchCommand.Create(session));
            root.Add(SetupCommand.Create(session));
            root.Add(CommonOptions.HelpWith(
                ["fastmom compare", "fastmom run examples/yagi.nec", "fastmom converge examples/yagi.nec --tolerance 1e-3"]));
            root.Add(new VersionOption { Description = "Show the version and the SIMD level in use.", Action = new VersionAction() });
        }

        ParseResult parsed = root.Parse(arguments, new() { ResponseFileTokenReplacer = null });
        if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            string command = parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ";
            throw new InputException($"{string.Join(" ", parsed.Errors.Select(error => error.Message))} See 'fastmom {command}--help'.");
        }

        // Only the help and the version write through the parser, and a quiet run is spared the buffer for text.
        TextWriter output = parsed.Action == parsed.CommandResult.Command.Action ? TextWriter.Null : session.Out;
        return parsed.Invoke(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null, Output = output, Error = output });
    }
}
