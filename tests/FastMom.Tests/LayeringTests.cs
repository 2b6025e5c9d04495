using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Domain.Dependencies;
using ArchUnitNET.Loader;

namespace FastMom.Tests;

/// <summary>
/// Holds the compiled engine to the order of folders on the architecture page. Public types share a namespace, so a type's folder is
/// that of the file which declares it.
/// </summary>
public class LayeringTests
{
    private static readonly string Root = FindRoot();
    private static readonly string Source = Path.Combine(Root, "src", "FastMom");

    private static readonly string[] Layers =
    [
        .. Regex.Matches(File.ReadAllText(Path.Combine(Root, "docs", "architecture.md")), @"^\| [├└] `(\w+)`", RegexOptions.Multiline)
            .Select(row => row.Groups[1].Value),
    ];

    private static readonly ILookup<string, string> Folders = (
        from file in Directory.EnumerateFiles(Source, "*.cs", SearchOption.AllDirectories)
        let text = File.ReadAllText(file)
        let space = Regex.Match(text, @"^namespace ([\w.]+);", RegexOptions.Multiline).Groups[1].Value
        from type in Regex.Matches(text, @"^(?:public|internal) (?:[a-z]+ )+([A-Z]\w*)", RegexOptions.Multiline)
        select (Type: $"{space}.{type.Groups[1].Value}", Folder: Path.GetRelativePath(Source, file).Split(Path.DirectorySeparatorChar)[0]))
        .Distinct().ToLookup(found => found.Type, found => found.Folder);

    private static readonly IType[] Types =
        [.. new ArchLoader().LoadAssembly(typeof(Solver).Assembly).Build().Types
            .Where(type => type.FullName.StartsWith("FastMom.", StringComparison.Ordinal))];

    [Fact]
    public void ThePageNamesEveryFolderAndEveryTypeHasOne()
    {
        Assert.Equal(Folders.SelectMany(folders => folders).Distinct().Order(), Layers.Order());
        Assert.All(Types, type => Assert.Single(Folders[OutermostOf(type)]));
    }

    [Fact]
    public void AFolderUsesOnlyThoseAboveIt() => Assert.Empty(UsesAgainst(Layers));

    [Fact]
    public void EachFolderNeedsTheOneBeforeItSoAWrongOrderIsSeen()
    {
        // The model alone needs nothing of the folder before it.
        foreach (int layer in Enumerable.Range(1, Layers.Length - 1).Where(layer => Layers[layer] != "Model"))
        {
            Assert.NotEmpty(UsesAgainst([.. Layers[..(layer - 1)], Layers[layer], Layers[layer - 1], .. Layers[(layer + 1)..]]));
        }
    }

    [Fact]
    public void FormatsComputeNoFields()
    {
        string[] computing = [.. Types.Where(type => type.Dependencies.OfType<MethodCallDependency>().Any(call =>
            call.Target.Name == nameof(Solution) && Regex.IsMatch(call.TargetMember.Name, @"^(Pattern|NearField|GroundWave|Peak|AverageGain)\(")))
            .Select(FolderOf).Distinct()];
        Assert.Equal(["Solving"], computing);
    }

    private static string[] UsesAgainst(string[] order) =>
    [
        .. (from type in Types
            from use in type.Dependencies
            from target in use.TargetGenericArguments.SelectMany(Flatten).Append(use.Target)
            where target is not GenericParameter && Folders.Contains(OutermostOf(target))
                && Array.IndexOf(order, FolderOf(target)) > Array.IndexOf(order, FolderOf(type))
            select $"{type.Name} uses {target.Name}").Distinct(),
    ];

    private static IEnumerable<IType> Flatten(GenericArgument argument) => argument.GenericArguments.SelectMany(Flatten).Append(argument.Type);

    private static string OutermostOf(IType type) => Regex.Match(type.FullName, @"^[\w.]*").Value;

    private static string FolderOf(IType type) => Folders[OutermostOf(type)].First();

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "FastMom.sln")))
        {
            folder = folder.Parent;
        }

        return folder.FullName;
    }
}
