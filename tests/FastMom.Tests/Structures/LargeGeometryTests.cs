using FastMom.Cli.Reports;
using FastMom.Formulations.Refined;
using FastMom.Numerics;

namespace FastMom.Tests.Structures;

/// <summary>Holds the searches that keep large geometries quick to the loops over everything.</summary>
public sealed class LargeGeometryTests
{
    [Fact]
    public void EveryCrossingOfTwoLayersOfWiresIsFound()
    {
        IEnumerable<Wire> Layer(Func<int, double, Point3> at) => Enumerable.Range(1, 30).Select(i => new Wire(at(i, 0), at(i, 3.1), 1e-3, 1));
        var mesh = new Mesh([.. Layer((i, t) => new(0.1 * i, t, 0)), .. Layer((i, t) => new(t, 0.1 * i, 0.09))], false);
        Assert.Equal((2 * 60) + (30 * 30), Singularity.OfGeometry(mesh, StraightRun.Of(mesh), 0.19, Execution.Baseline).Count);
        Assert.Equal(2 * 60, Singularity.OfGeometry(mesh, StraightRun.Of(mesh), 0.17, Execution.Baseline).Count);
    }

    [Fact]
    public void TheIndexGivesTheSingularitiesBesideAPartOfARunInTheirOrder()
    {
        var random = new Random(4);
        List<Singularity> all = [.. Enumerable.Range(0, 2000).Select(_ => new Singularity(new(20 * random.NextDouble(), random.NextDouble(), 0), 1))];
        StraightRun run = StraightRun.Of(new([new(default, new(20, 0, 0), 1e-3, 1)], false))[0];
        Singularity[] found = new SingularityIndex(all, 0.25).Near(run, 10, 10.2);
        Assert.Equal(
            all.Where(one => one.Position is { X: > 9 and < 11.2, Y: < 0.375 }), found.Where(one => one.Position.X is > 9 and < 11.2));
        Assert.All(found, one => Assert.InRange(one.Position.X, 8.5, 11.7));
        Assert.Empty(new SingularityIndex([], 0.25).Near(run, 0, 1));
    }

    [Fact]
    public void ADenseDrawingIsThinnedAndKeepsItsTopLayerAndASparseOneIsLeftAlone()
    {
        var random = new Random(6);
        Stroke[] many =
        [
            .. Enumerable.Range(0, 2 * WireStrokes.Most).Select(_ => (X: 100 * random.NextDouble(), Y: 100 * random.NextDouble()))
                .Select(at => new Stroke(at, (at.X + 0.3, at.Y))),
        ];
        Stroke[] top = [new((50, 50), (51, 50))];
        Stroke[][] thinned = WireStrokes.Thinned([many, top]);
        Assert.InRange(thinned[0].Length, 10_000, WireStrokes.Most);
        Assert.Equal(top, thinned[1]);
        Assert.Equal(many[..100], WireStrokes.Thinned([many[..100], top])[0]);
    }
}
