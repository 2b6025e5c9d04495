using FastMom.Formats.Reading;

namespace FastMom.Formats;

/// <summary>One model at one frequency, with the fields that the deck asks of it. It depends on no other run.</summary>
public sealed class DeckRun
{
    internal DeckRun(
        Antenna antenna, Frequency frequency, Method method, RunSetting setting, Change change, ImmutableArray<FieldRequest> requests,
        ImmutableArray<int> coupledSegments) =>
        (Antenna, Frequency, Method, Setting, Change, Requests, CoupledSegments) =
            (antenna, frequency, method, setting, change, requests, coupledSegments);

    /// <summary>The model.</summary>
    public Antenna Antenna { get; }

    /// <summary>The frequency.</summary>
    public Frequency Frequency { get; private set; }

    /// <summary>The method.</summary>
    public Method Method { get; private set; }

    /// <summary>The far-field patterns that its RP and XQ cards ask for.</summary>
    public ImmutableArray<PatternRequest> Patterns => [.. Requests.OfType<PatternCard>().Select(card => card.Pattern)];

    internal RunSetting Setting { get; }

    internal Change Change { get; }

    internal ImmutableArray<FieldRequest> Requests { get; }

    internal ImmutableArray<int> CoupledSegments { get; }

    /// <summary>The edge that the deck's patterns give its second medium, which the peak gain respects.</summary>
    internal Cliff Cliff { get; private set; }

    /// <summary>The segments and the points of all fields, by which its result takes memory.</summary>
    internal long Size => Antenna.SegmentCount + Requests.Sum(request => request.PointCount);

    /// <summary>A run that no card asked for, and that has no frequency yet.</summary>
    internal static DeckRun Of(Antenna antenna, Method method) =>
        new(antenna, default, method, new(0, [], null, PrintChoice.Everything, PrintChoice.Nothing), Change.Frequency, [], []);

    internal DeckRun At(Frequency frequency)
    {
        var run = (DeckRun)MemberwiseClone();
        run.Frequency = frequency;
        return run;
    }

    /// <summary>Another model, of which the same fields are asked. A new cliff acts on all its patterns.</summary>
    internal DeckRun With(Antenna antenna, Method method, Cliff cliff)
    {
        cliff = antenna.Ground.SecondMedium is null ? Cliff.None : cliff;
        ImmutableArray<FieldRequest> requests =
            cliff == Cliff ? Requests : ImmutableArray.CreateRange(Requests, request => (request as PatternCard)?.Beyond(cliff) ?? request);
        return new(antenna, Frequency, method, Setting with { Source = null }, Change, requests, []) { Cliff = cliff };
    }

    internal DeckRun With(Method method, Cliff cliff)
    {
        var run = (DeckRun)MemberwiseClone();
        (run.Method, run.Cliff) = (method, cliff);
        return run;
    }

    internal DeckRun With(FieldRequest request) =>
        new(Antenna, Frequency, Method, Setting, Change, Requests.Add(request), CoupledSegments) { Cliff = Cliff };
}
