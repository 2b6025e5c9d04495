using System.CommandLine;
using System.Runtime.CompilerServices;
using FastMom.Cli.Commands;

namespace FastMom.Cli.FrontEnds;

/// <summary>"fastmom setup": makes this program the engine of 4nec2 or SimNEC.</summary>
internal sealed class SetupCommand
{
    /// <summary>4nec2 picks one by the model's size.</summary>
    private static readonly string[] EnginesOf4nec2 =
        ["nec2dxs500.exe", "nec2dxs1K5.exe", "nec2dxs3k0.exe", "nec2dxs5k0.exe", "nec2dxs8k0.exe", "nec2dxs11k.exe"];

    private readonly Argument<string> frontEnd = new("FRONT-END") { Description = "4nec2 or simnec." };
    private readonly Argument<string> folder = new("FOLDER") { Description = "4nec2's own folder, or any folder for SimNEC's engine." };
    private readonly Option<bool> undo = new("--undo") { Description = "Take FastMom out, and put back the engines that were there." };
    private readonly Option<string> program = new("--program")
    {
        Description = "The build to put in place, such as fastmom.exe for a front-end under Wine. [default: this one]",
        HelpName = "FILE",
    };

    private readonly Session session;

    private SetupCommand(Command command, Session session)
    {
        this.session = session;
        command.Add(frontEnd);
        command.Add(folder);
        command.Add(undo);
        command.Add(program);
        string engines = OperatingSystem.IsWindows() ? @"C:\engines" : "~/engines";
        command.Add(CommonOptions.HelpWith([@"fastmom setup 4nec2 C:\4nec2", @"fastmom setup 4nec2 C:\4nec2 --undo", "fastmom setup simnec " + engines]));
    }

    public static Command Create(Session session)
    {
        var command = new Command("setup", "Put FastMom in place as the engine of 4nec2 or SimNEC, or undo that.");
        command.SetAction(new SetupCommand(command, session).Run);
        return command;
    }

    /// <summary>The folder "exe" in 4nec2's, or the named one if that holds the engines.</summary>
    private static string EngineFolderOf4nec2(string named) =>
        Array.Find(
            [EngineFolder.Find(named, "exe"), named],
            place => EnginesOf4nec2.Append(EngineFolder.KeptName).Append("4nec2.exe").Any(name => Path.Exists(EngineFolder.Find(place, name))))
        ?? throw new InputException($"'{named}' holds neither 4nec2.exe nor its engines, such as exe/nec2dxs1K5.exe; name the folder of 4nec2");

    /// <summary>A level's build is started by the launcher two folders up, which is the one to link to.</summary>
    private static string OwnProgram()
    {
        string own = !RuntimeFeature.IsDynamicCodeCompiled && Environment.ProcessPath is string path
            ? path
            : throw new InputException("this build needs .NET and its own folder; use the native program, or name that with --program");
        string launcher = Path.GetFullPath(Path.Combine(own, "..", "..", "..", "..", "bin", "fastmom"));
        return Path.GetFileName(Path.GetFullPath(Path.Combine(own, "..", ".."))) == "fastmom" && !OperatingSystem.IsWindows() && File.Exists(launcher) ? launcher : own;
    }

    private static bool IsForWindows(string program)
    {
        using FileStream file = File.OpenRead(program);
        return file.ReadByte() == 'M' && file.ReadByte() == 'Z';
    }

    private int Run(ParseResult parsed)
    {
        string name = parsed.GetRequiredValue(frontEnd);
        bool is4nec2 = name.Equals("4nec2", StringComparison.OrdinalIgnoreCase);
        if (!is4nec2 && !name.Equals("simnec", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException($"there is no front-end '{name}'; give 4nec2 or simnec");
        }

        // On Windows, the backslash in "C:\4nec2\" makes the closing quote a part of the name.
        string named = parsed.GetRequiredValue(folder).TrimEnd('"') is { Length: > 0 } given and not ['-', '-', ..]
            ? Path.GetFullPath(given)
            : throw new InputException($"'{parsed.GetValue(folder)}' is not a folder. See 'fastmom setup --help'.");
        string place = is4nec2 ? EngineFolderOf4nec2(named) : named;
        try
        {
            return parsed.GetValue(undo) ? Undo(parsed, place, is4nec2) : Place(parsed, place, is4nec2);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"cannot change '{place}'. {failure.Message} No engine is lost; close the front-end, and repeat the command with the right to write there.");
        }
    }

    private int Place(ParseResult parsed, string place, bool is4nec2)
    {
        string source = parsed.GetValue(program) ?? OwnProgram();
        if (source.Length == 0 || !EngineFolder.IsFastMom(source))
        {
            throw new InputException($"'{source}' is not a build of FastMom; name fastmom.exe or an installed bin/fastmom");
        }

        bool forWindows = IsForWindows(source);
        if (is4nec2 && !forWindows)
        {
            throw new InputException(
                "4nec2 needs the Windows program, under Wine too; take fastmom.exe from the win-x64 archive, and name it with --program");
        }

        Directory.CreateDirectory(place);
        var engines = new EngineFolder(place, session.Out);
        string[] names = is4nec2 ? EnginesOf4nec2 : [forWindows ? "nec2c-fastmom.exe" : "nec2c-fastmom"];
        Array.ForEach(names, name => engines.Place(name, source, asLink: !forWindows));
        session.Out.WriteLine(is4nec2
            ? "In 4nec2, keep Settings, Nec engine on Nec2dXS. Save a model again to have it solved anew."
            : $"In SimNEC, choose {Path.Combine(place, names[0])} in the NEC2 Portal dialog.");
        if (!is4nec2 && place.Contains("out", StringComparison.OrdinalIgnoreCase))
        {
            session.Warn([new("engine-path", "SimNEC may refuse a path that has the letters 'out' in it; if it does, choose another folder")]);
        }

        return App.Solved;
    }

    private int Undo(ParseResult parsed, string place, bool is4nec2)
    {
        if (parsed.GetValue(program) is not null)
        {
            throw new InputException("--undo puts no program in place; leave out --program");
        }

        var engines = new EngineFolder(place, session.Out);
        string[] names = is4nec2 ? EnginesOf4nec2 : ["nec2c-fastmom", "nec2c-fastmom.exe"];
        if (Array.FindAll(names, engines.Restore).Length == 0)
        {
            session.Out.WriteLine($"FastMom is not set up in {place}, so nothing was changed.");
        }

        return App.Solved;
    }
}
