using FastMom.Formats;
using static FastMom.Tests.Formats.Decks;

namespace FastMom.Tests.Formats;

/// <summary>Cards whose meaning depends on the rest of the deck, or on the program that wrote it.</summary>
public class DeckDialectTests
{
    private const string Arm = "GW 1 5 1 1 1 1 1 2 .001|";
    private const string Stamp = "CM ! Written by EZNEC/Pro+ v. 7.0 in ";

    // The loaded segments are those of nec2c 1.3, but for EX 6, which it lacks.
    [Theory]
    [InlineData("GX 1 100|GE|LD 4 1 2 2 9", "2-2 7-7", true)]
    [InlineData("GR 1 3|GS 0 0 2|GM 0 0 9 0 0 0 0 1|GE|LD 4 1 0 0 9", "1-15", true)]
    [InlineData("GX 1 100|GE|LD 4 0 4 7 9", "4-5 9-10", true)]
    [InlineData("GX 1 100|GE|LD 4 2 2 2 9", "", true)]
    [InlineData("GX 1 100|GX 2 10|GE|LD 4 2 2 2 9", "7-7 17-17", true)]
    [InlineData("GX 1 101|GM 0 0 0 0 0 0 0 9|GE 1|GN 1|LD 4 2 2 2 9", "7-7 17-17", true)]
    [InlineData("GX 1 100|GE|LD 4 1 2 2 9|LD 4 2 2 2 8", "2-2 7-7", true)]
    [InlineData("GX 1 100|GE|LD 4 2 2 2 9|LD 5 0 0 0 1e7|LD 4 1 2 2 9", "7-7 1-10 2-2", false)]
    [InlineData("GX 1 100|GW 3 1 0 0 1 0 0 2 .001|GE|LD 4 1 2 2 9", "2-2", false)]
    [InlineData("GX 1 100|GM 0 0 0 0 0 0 1 0 2|GE|LD 4 1 2 2 9", "2-2", false)]
    [InlineData("GR 1 2|GM 0 0 9 0 0 0 0 1|GE 1|GN 1|LD 4 1 2 2 9", "2-2", false)]
    [InlineData("GM 1 1 0 0 180|GE|LD 4 1 2 2 9", "2-2", false)]
    [InlineData("GX 1 100|GE|LD 4 1 2 2 9|EX 6 1 4", "2-2", false)]
    public void TheLoadsOfTheFirstSymmetricSectionActOnAll(string cards, string loaded, bool warns)
    {
        Deck deck = Read(Arm + cards + "|EX 0 1 3");
        Assert.Equal(loaded, string.Join(' ', deck.Runs[0].Antenna.Loads.Select(load => $"{load.FirstSegment}-{load.LastSegment}")));
        Assert.Equal(warns, deck.Warnings.Any(warning => warning.Code == "symmetric-loads"));
    }

    [Theory]
    [InlineData(Stamp + "NEC-2 format.", GroundKind.PerfectForCurrents)]
    [InlineData(Stamp + "NEC-4.2 format.", GroundKind.Sommerfeld)]
    [InlineData("CM Converted from EZNEC", GroundKind.PerfectForCurrents)]
    public void GroundThreeIsSommerfeldsInADeckThatEznecWroteForNec4(string comment, GroundKind kind) =>
        Assert.Equal(kind, Model(comment + "|" + Fed + "GN 3 0 0 0 13 .005").Ground.Kind);

    [Theory]
    [InlineData(Stamp + "NEC-5 format.|" + Fed, 1, "NEC-5")]
    [InlineData(Pair + "EX 4,1,3,0,1.414214,0.", 4, "EX 6")]
    [InlineData(Fed + "UM 0 0 0 0 4", 5, "UM belongs to NEC-4")]
    [InlineData(Fed + "JN", 5, "JN belongs to NEC-4")]
    [InlineData(Fed + "VC", 5, "VC belongs to NEC-4")]
    public void ACardOfALaterNecIsRefusedByName(string cards, int line, string cause)
    {
        InputException refusal = Assert.Throws<InputException>(() => Read(cards));
        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
        Assert.Equal(line, refusal.Line);
    }

    [Theory]
    [InlineData(Fed + "KH 0 0 0 0 0|XQ", 5)]
    [InlineData(Fed + "XQ|KH", 6)]
    [InlineData(Fed + "MP 16 32|XQ", 5)]
    [InlineData(Fed + "XQ|MP 2 8", 6)]
    [InlineData(Fed + "XQ|PS", 6)]
    [InlineData("GP|" + Fed, 1)]
    [InlineData("GW 1 5 0 -0.254 1 0 0.254 1.02 0.001|GW 2 5 0.2 -0.22 1 0.25 0.2 1.15 0.001|GP 0 0|GE 0|EX 0 1 3", 3)]
    public void ACardThatAsksNothingOfThisEngineChangesNoRun(string cards, int line)
    {
        Deck deck = Read(cards);
        DeckRun run = Assert.Single(deck.Runs);
        Assert.Equal((Model(Fed), Method.Default), (run.Antenna, run.Method));
        Assert.Equal([("card-ignored", line)], deck.Warnings.Select(warning => (warning.Code, warning.Line)));
    }

    [Fact]
    public void AThreadHintDoesNotBreakAGroupOfSources() => Assert.Equal(2, Model(Fed + "MP 2 8|EX 0 2 3").Sources.Length);

    [Fact]
    public void AHeadingMayStartWithGP() => Assert.Equal("GP for 2 m", Assert.Single(Read("GP for 2 m|CE|" + Fed).Comments));

    [Theory]
    [InlineData("SY f=7, high=f>5, n=4+high", "n", 3, true)]
    [InlineData("SY f=7", "2-(f>5)", 3, true)]
    [InlineData("SY f=7, n=2+abs(f>5 and f<=7)", "n", 3, false)]
    [InlineData("SY or=1, not=2, and=1", "or+not+and", 4, false)]
    public void AComparisonDrawsAWarningWhereTheSignOfTrueMatters(string symbols, string field, int segment, bool warns)
    {
        Deck deck = Read($"{symbols}|{Pair}EX 0 1 {field}");
        Assert.Equal(segment, ((PortSource)deck.Runs[0].Antenna.Sources[0]).Segment);
        Assert.Equal(warns ? ["sign-of-true"] : [], deck.Warnings.Select(warning => warning.Code));
    }

    [Fact]
    public void AHelixInMillimetresMayHaveAWireRadiusOfOne() => Assert.Equal(40, Wires("GH 1 40 30 150 20 20 20 20 1").Length);
}
