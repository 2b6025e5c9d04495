using System.Runtime.Versioning;
using FastMom.Cli;

namespace FastMom.Tests.Exports;

public sealed class AtomicFileTests : IDisposable
{
    private readonly Scratch files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    [UnsupportedOSPlatform("windows")]
    public void ANewFileTakesThePlaceAndThePermissionsOfTheOld()
    {
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        string path = files["résultat.out"];
        new AtomicFile(path).Write(stream => stream.Write("first"u8));
        File.SetUnixFileMode(path, Private);
        using StreamReader earlier = File.OpenText(path);

        new AtomicFile(path).Write(stream => stream.Write("second"u8));
        Assert.Equal("second", File.ReadAllText(path));
        Assert.Equal("first", earlier.ReadToEnd());
        Assert.Equal(Private, File.GetUnixFileMode(path));
        Assert.Single(files.Names);
    }
}
