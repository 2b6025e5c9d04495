namespace FastMom.Native;

/// <summary>A <c>fastmom_study</c>.</summary>
internal sealed class StudyHandle(ConvergenceStudy study) : Readable
{
    public override string Kind => "fastmom_study";

    protected override int Count => study.Levels.Length;

    public override void RequireConverged()
    {
        if (study.Status != ConvergenceStatus.Converged)
        {
            throw new CallException(Status.NotConverged, $"{study.Reason}");
        }
    }

    public override IEnumerable<Warning> Warnings(int run) => study.Warnings;

    protected override double[]? Read(int run, Quantity quantity) => quantity switch
    {
        Quantity.Impedance => Flatten<Complex>([study.Impedance]),
        Quantity.ErrorEstimate => Optional(study.ErrorEstimate),
        Quantity.StudyStatus => [StatusCode(study.Status)],
        Quantity.SourceErrorEstimates => study.Sources.IsEmpty ? null : Estimates(study.Sources),
        Quantity.SourceImpedances => study.Sources.IsEmpty ? null : Flatten(study.Sources.Select(source => source.Impedance)),
        Quantity.ObservedOrder => Optional(study.ObservedOrder),
        Quantity.PeakGain => Optional(study.PeakGain),
        Quantity.PeakGainError => Optional(study.PeakGainErrorEstimate),
        Quantity.Nec2Impedance => study.Nec2Impedance is Complex impedance ? Flatten<Complex>([impedance]) : null,
        Quantity.LevelSegments => [.. study.Levels.Select(level => (double)level.Segments)],
        Quantity.LevelUnknowns => [.. study.Levels.Select(level => (double)level.Cost.Unknowns)],
        Quantity.LevelImpedances => Flatten(study.Levels.Select(level => level.Impedance)),
        Quantity.Unknowns => throw NotHere(quantity),
        _ => ReadCost(study.Levels.Select(level => level.Cost).Aggregate((before, next) => before.Then(next)), quantity),
    };
}
