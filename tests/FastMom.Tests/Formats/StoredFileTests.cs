using System.Diagnostics;
using FastMom.Formats;
using FastMom.Formats.Stored;
using FastMom.Tests.Exports;

namespace FastMom.Tests.Formats;

/// <summary>What a deck may do to files, and what a file may do to a deck.</summary>
public sealed class StoredFileTests : IDisposable
{
    private const string Wire = "GW 1 5 0 0 1 0 0 2 .001|";

    private readonly Scratch files = new();

    public StoredFileTests() => Directory.CreateDirectory(files["decks"]);

    private string[] Beside => [.. Directory.GetFileSystemEntries(files["decks"]).Select(Path.GetFileName).Where(name => name != "deck.nec").Order()];

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("../field.ngf")]
    [InlineData(@"..\out\field.ngf")]
    [InlineData(@"C:\My Models\4nec2\field.ngf for 80/40 m")]
    [InlineData("C:field.ngf")]
    [InlineData("ROOT/field.ngf")]
    public void AFolderInANameIsLeftOutWithAWarning(string name)
    {
        name = name.Replace("ROOT", files[""], StringComparison.Ordinal);
        Assert.Equal("field-ignored", Assert.Single(Load(Wire + "WG " + name).Warnings).Code);
        Assert.Equal(["decks"], files.Names);
        Assert.Equal(["field.ngf"], Beside);
        Assert.Single(Load($"GF 0 {name.ToUpperInvariant()}|EX 0 1 3").Runs);
    }

    [Theory]
    [InlineData("..")]
    [InlineData("out/")]
    [InlineData(".profile")]
    [InlineData("NUL")]
    [InlineData("com1.ngf")]
    [InlineData("*.ngf")]
    public void ANameThatIsNotPlainIsRefused(string name)
    {
        AssertRefused(Wire + "WG " + name, 2, "no ordinary file");
        Assert.Empty(Beside);
    }

    [Theory]
    [InlineData("notes")]
    [InlineData("")]
    [InlineData("\u0030\0\0\0\u0024\0\0\0 records of a Fortran program")]
    public void AnotherFileIsNeitherReadNorReplaced(string content)
    {
        File.WriteAllText(files["decks/Field.ngf"], content);
        AssertRefused(Wire + "WG field.NGF|NX|GF 0 field.ngf|EX 0 1 3", 2, "would be lost");
        AssertRefused("GF 0 field.ngf|EX 0 1 3", 1, "NEC's own files");
        Assert.Equal(content, File.ReadAllText(files["decks/Field.ngf"]));
        Assert.Equal(["Field.ngf"], Beside);
    }

    [Fact]
    public void ALinkAFolderAndAPipeAreLeftAlone()
    {
        File.CreateSymbolicLink(files["decks/link.ngf"], files["outside.ngf"]);
        Directory.CreateDirectory(files["decks/folder.ngf"]);
        using Process making = Process.Start("mkfifo", [files["decks/pipe.ngf"]]);
        making.WaitForExit();
        foreach ((string name, string cause) in new[] { ("link", "is a link"), ("folder", "is a folder"), ("pipe", "is no structure") })
        {
            AssertRefused(Wire + $"WG {name}.ngf", 2, cause);
            AssertRefused($"GF 0 {name}.ngf|EX 0 1 3", 1, cause);
        }

        Assert.Equal(["decks"], files.Names);
    }

    [Fact]
    public void AStoredStructureIsReplacedUnderAnyCaseButNotByADeckThatIsRefused()
    {
        Load(Wire + "WG Field.ngf");
        Load(Wire + Wire.Replace("1 5 0 0", "2 3 1 0", StringComparison.Ordinal) + "WG FIELD.NGF");
        AssertRefused(Wire + "WG field.ngf|NX|GW", 4, "GW");
        Assert.Equal(["Field.ngf"], Beside);
        Assert.Equal(8, Load("GF field.ngf|EX 0 1 3").Runs[0].Antenna.SegmentCount);
    }

    [Fact]
    public void AMissingOrAmbiguousFileIsRefused()
    {
        AssertRefused("CE|GF|EX 0 1 3", 2, "'fastmom.ngf', which is not beside the deck");
        Load(Wire + "WG a.ngf");
        File.Copy(files["decks/a.ngf"], files["decks/A.NGF"]);
        AssertRefused("GF A.ngf|EX 0 1 3", 1, "differ only in case");
    }

    [Fact]
    public void EveryChangedByteAndEveryCutIsSeen()
    {
        byte[] sound = Stored();
        for (int at = 0; at < sound.Length; at++)
        {
            byte[] changed = [.. sound];
            changed[at] ^= 0x10;
            foreach (byte[] content in new[] { changed, sound[..at] })
            {
                File.WriteAllBytes(files["decks/fastmom.ngf"], content);
                AssertRefused("GF|EX 0 1 3", 1, at < StructureFile.Signature.Length ? "is no structure" : "damaged");
            }
        }
    }

    [Theory]
    [InlineData(18, 2, "newer FastMom")]
    [InlineData(50, 99, "damaged")]
    [InlineData(126, 1_000_000, "damaged")]
    [InlineData(130, -1, "damaged")]
    [InlineData(138, int.MaxValue, "damaged")]
    [InlineData(142, 3, "damaged")]
    [InlineData(150, -1, "damaged")]
    public void NumbersUnderAFittingChecksumAreCheckedToo(int offset, int value, string cause)
    {
        byte[] content = Stored();
        BitConverter.TryWriteBytes(content.AsSpan(offset), value);
        BitConverter.TryWriteBytes(content.AsSpan(^4), ~content[..^4].Aggregate(uint.MaxValue, BitOperations.Crc32C));
        File.WriteAllBytes(files["decks/fastmom.ngf"], content);
        AssertRefused("GF|EX 0 1 3", 1, cause);
    }

    [Fact]
    public void ADeckCannotFillAFolder()
    {
        AssertRefused(Wire + string.Concat(Enumerable.Range(0, 1001).Select(number => $"WG f{number}.ngf|")), 1002, "limit");
        Assert.Empty(Beside);
    }

    [Fact]
    public void ADeckThatCompletesItsOwnStructureNeedsNoWritableFolder()
    {
        var options = new DeckOptions { Folder = DiskFolder.Beside(files["decks/deck.nec"], (_, _) => throw new UnauthorizedAccessException()) };
        Assert.Equal("not-stored", Assert.Single(Decks.Read(Wire + "WG|NX|GF|EX 0 1 3", options).Warnings).Code);
        Assert.Equal(2, Assert.Throws<InputException>(() => Decks.Read(Wire + "WG", options)).Line);
    }

    private byte[] Stored()
    {
        Load(Wire + "LD 5 0 0 0 1e7|WG");
        return File.ReadAllBytes(files["decks/fastmom.ngf"]);
    }

    private Deck Load(string cards)
    {
        File.WriteAllText(files["decks/deck.nec"], Decks.Text(cards));
        return Deck.Load(files["decks/deck.nec"]);
    }

    private void AssertRefused(string cards, int line, string cause)
    {
        InputException refusal = Assert.Throws<InputException>(() => Load(cards));
        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
        Assert.Equal(line, refusal.Line);
    }
}
