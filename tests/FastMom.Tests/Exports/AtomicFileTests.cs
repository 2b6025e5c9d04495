using System.Runtime.Versioning;
using FastMom.Cli;

namespace FastMom.Tests.Exports;

public sealed class AtomicFileTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    [UnsupportedOSPlatform("windows")]
    public void ANewFileTakesThePlaceAndThePermissionsOfTheOld()
    {
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        string path = Path.Combine(folder.FullName, "résultat.out");
        new AtomicFile(path).Write(stream => stream.Write("first"u8));
        File.SetUnixFileMode(path, Private);
        using StreamReader earlier = File.OpenText(path);

        new AtomicFile(path).Write(stream => stream.Write("second"u8));
        Assert.Equal("second", File.ReadAllText(path));
        Assert.Equal("first", earlier.ReadToEnd());
        Assert.Equal(Private, File.GetUnixFileMode(path));
        Assert.Equal(path, Assert.Single(folder.GetFiles()).FullName);
    }
}
