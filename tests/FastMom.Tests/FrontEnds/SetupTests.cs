using FastMom.Tests.Exports;

namespace FastMom.Tests.FrontEnds;

/// <summary>The builds here are only what the command knows one by. tests/platforms sets up the real ones.</summary>
public sealed class SetupTests : IDisposable
{
    private const string First = "MZ FastMom.Cli 1", Second = "MZ FastMom.Cli 2";

    private readonly Scratch files = new();

    public SetupTests()
    {
        Directory.CreateDirectory(files["4nec2/Exe"]);
        File.WriteAllText(files["4nec2/Exe/4nec2.exe"], "front-end");
        File.WriteAllText(files["4nec2/Exe/Nec2dXS1k5.exe"], "Fortran");
        File.WriteAllText(files["first.exe"], First);
        File.WriteAllText(files["second.exe"], Second);
        File.WriteAllText(files["linux"], "ELF FastMom.Cli");
    }

    private string[] Tree =>
    [
        .. Directory.GetFileSystemEntries(files["4nec2"], "*", SearchOption.AllDirectories)
            .Select(path => $"{Path.GetRelativePath(files["4nec2"], path)}: {(File.Exists(path) ? File.ReadAllText(path) : "")}").Order(),
    ];

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("4nec2")]
    [InlineData("4nec2/Exe")]
    public void AnUpgradeKeepsTheFirstEnginesAndUndoingRestoresThem(string folder)
    {
        string[] before = Tree;
        Assert.Equal(0, SetUp("4nec2", folder, "first.exe").Status);
        Assert.Equal(0, SetUp("4nec2", folder, "second.exe").Status);
        Assert.Equal(6, Tree.Count(entry => entry.EndsWith(Second, StringComparison.Ordinal)));
        Assert.Equal(Second, File.ReadAllText(files["4nec2/Exe/Nec2dXS1k5.exe"]));
        Assert.Equal("Fortran", File.ReadAllText(files["4nec2/Exe/before-fastmom/Nec2dXS1k5.exe"]));

        Assert.Equal(0, Cli.Run("setup", "4nec2", files[folder], "--undo").Status);
        Assert.Equal(before, Tree);
        Assert.Contains("nothing was changed", Cli.Run("setup", "4nec2", files[folder], "--undo").Output);
    }

    [Fact]
    public void AnEngineThatCameLaterIsNeverLost()
    {
        SetUp("4nec2", "4nec2", "first.exe");
        File.WriteAllText(files["4nec2/Exe/Nec2dXS1k5.exe"], "newer");
        Cli.Run("setup", "4nec2", files["4nec2"], "--undo");
        SetUp("4nec2", "4nec2", "first.exe");
        Cli.Run("setup", "4nec2", files["4nec2"], "--undo");
        Assert.Equal("newer", File.ReadAllText(files["4nec2/Exe/Nec2dXS1k5.exe"]));
        Assert.Single(Tree, entry => entry.EndsWith("Fortran", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("linux", "nec2c-fastmom")]
    [InlineData("first.exe", "nec2c-fastmom.exe")]
    public void SimNecGetsAnEngineWithNec2cInItsName(string program, string engine)
    {
        Assert.Contains(files["new/" + engine], SetUp("SimNEC", "new", program).Output);
        Assert.Equal(File.ReadAllText(files[program]), File.ReadAllText(files["new/" + engine]));
        Assert.Equal(0, Cli.Run("setup", "simnec", files["new"], "--undo").Status);
        Assert.Empty(Directory.GetFileSystemEntries(files["new"]));
        Assert.True(File.Exists(files[program]));
    }

    [Theory]
    [InlineData("eznec", "4nec2", "first.exe", "no front-end 'eznec'")]
    [InlineData("4nec2", "", "first.exe", "name the folder of 4nec2")]
    [InlineData("4nec2", "4nec2", "linux", "needs the Windows program")]
    [InlineData("4nec2", "4nec2", "4nec2/Exe/4nec2.exe", "not a build of FastMom")]
    [InlineData("4nec2", "4nec2", "missing.exe", "not a build of FastMom")]
    public void ARefusalChangesNothing(string frontEnd, string folder, string program, string cause)
    {
        string[] before = Tree;
        Cli run = SetUp(frontEnd, folder, program);
        Assert.Equal(2, run.Status);
        Assert.Contains(cause, run.Error);
        Assert.Equal(before, Tree);
    }

    private Cli SetUp(string frontEnd, string folder, string program) => Cli.Run("setup", frontEnd, files[folder], "--program", files[program]);
}
