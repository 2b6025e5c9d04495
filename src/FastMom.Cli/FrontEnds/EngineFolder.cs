namespace FastMom.Cli.FrontEnds;

/// <summary>
/// Puts the program in a folder under an engine's name, and takes it out again. Engines that were there move to a subfolder. A file's
/// content tells whether it is FastMom, so there is no record to lose, and each step may be repeated after a failure or an upgrade.
/// </summary>
internal sealed class EngineFolder(string folder, TextWriter log)
{
    public const string KeptName = "before-fastmom";

    /// <summary>No build of the program is larger, so no larger file is read.</summary>
    private const int LargestProgram = 200 << 20;

    private readonly string kept = Path.Combine(folder, KeptName);

    /// <summary>Every build holds the name of its assembly.</summary>
    public static bool IsFastMom(string path) =>
        new FileInfo(RealPath.Of(path)) is { Exists: true, Length: > 0 and <= LargestProgram } file
        && File.ReadAllBytes(file.FullName).AsSpan().IndexOf("FastMom.Cli"u8) >= 0;

    /// <summary>The path of a name in any case, as Windows and Wine would find it.</summary>
    public static string Find(string folder, string name) =>
        (Directory.Exists(folder) ? Directory.GetFileSystemEntries(folder) : [])
        .FirstOrDefault(path => Path.GetFileName(path).Equals(name, StringComparison.OrdinalIgnoreCase)) ?? Path.Combine(folder, name);

    /// <param name="name">The engine's name.</param>
    /// <param name="program">A build of FastMom.</param>
    /// <param name="asLink">Whether to link to it, as a launcher needs, which finds its builds from where it lies.</param>
    public void Place(string name, string program, bool asLink)
    {
        string engine = Find(folder, name);
        if (RealPath.Of(program) == RealPath.Of(engine))
        {
            log.WriteLine($"{engine} is this program already");
            return;
        }

        if (asLink)
        {
            Keep(engine);
            File.Delete(engine);
            File.CreateSymbolicLink(engine, Path.GetFullPath(program));
        }
        else
        {
            // The copy is whole before the engine that it replaces is touched.
            using var copy = new TemporaryFile(folder);
            using (FileStream source = File.OpenRead(program))
            {
                source.CopyTo(copy.Stream);
            }

            Keep(engine);
            copy.Replace(engine);
        }

        log.WriteLine($"{engine} is now FastMom");
    }

    /// <summary>Returns whether there was anything to undo.</summary>
    public bool Restore(string name)
    {
        (string engine, string earlier) = (Find(folder, name), Find(kept, name));
        bool isOurs = IsOurs(engine), wasKept = Path.Exists(earlier);
        if (!isOurs && Path.Exists(engine))
        {
            log.Write(wasKept ? $"{engine} is not FastMom, so it stays, and so does {earlier}\n" : "");
            return wasKept;
        }

        if (wasKept)
        {
            File.Move(earlier, engine, overwrite: true);
            log.WriteLine($"{engine} is the earlier engine again");
            if (Directory.GetFileSystemEntries(Path.GetDirectoryName(earlier)!).Length == 0)
            {
                Directory.Delete(Path.GetDirectoryName(earlier)!);
            }
        }
        else if (isOurs)
        {
            File.Delete(engine);
            log.WriteLine($"{engine} is removed");
        }

        return isOurs || wasKept;
    }

    /// <summary>A link that leads nowhere is taken for one to an install that has gone.</summary>
    private static bool IsOurs(string engine) => IsFastMom(engine) || (new FileInfo(engine).LinkTarget is not null && !Path.Exists(RealPath.Of(engine)));

    /// <summary>An engine that was kept before, as when the front-end has been installed again since, steps aside under a number.</summary>
    private void Keep(string engine)
    {
        if (!File.Exists(engine) || IsOurs(engine))
        {
            return;
        }

        Directory.CreateDirectory(kept);
        string place = Find(kept, Path.GetFileName(engine));
        if (Path.Exists(place))
        {
            File.Move(place, Enumerable.Range(1, int.MaxValue).Select(number => FormattableString.Invariant($"{place}.{number}")).First(path => !Path.Exists(path)));
        }

        File.Move(engine, place);
        log.WriteLine($"{engine} is kept as {place}");
    }
}
