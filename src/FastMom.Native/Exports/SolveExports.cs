using System.Runtime.InteropServices;
using FastMom.Formats;
using static FastMom.Native.Boundary;

namespace FastMom.Native.Exports;

/// <summary>Solving, sweeping and converging models and dipoles.</summary>
internal static class SolveExports
{
    /// <summary>More ports than this have a matrix that no array can hold.</summary>
    private const int MostPorts = 32_000;

    private const int MostCandidates = 1_000_000;

    [UnmanagedCallersOnly(EntryPoint = "fastmom_solve")]
    public static Status Solve(nint model, double megahertz, nint options, nint result) =>
        Guard((model, megahertz, options, result), static call => Handles.Create(call.result, () =>
        {
            DeckRun model = ModelHandle.RunOf(call.model);
            var frequency = Frequency.FromMegahertz(call.megahertz);
            Solution solution = OptionsHandle.Run(call.options, means => Solver.Solve(model.Antenna, frequency, model.Method, means));
            return new ResultHandle([new(solution, model)], []);
        }).RequireConverged());

    [UnmanagedCallersOnly(EntryPoint = "fastmom_sweep")]
    public static Status Sweep(nint model, nint megahertz, nuint count, nint options, nint result) =>
        Guard((model, megahertz, count, options, result), static call => Handles.Create(call.result, () =>
        {
            DeckRun model = ModelHandle.RunOf(call.model);
            Frequency[] frequencies = call.count > 0
                ? Frequencies(call.megahertz, call.count)
                : throw new CallException(Status.BadArgument, $"a sweep needs at least one frequency");
            ImmutableArray<Solution> solutions =
                OptionsHandle.Run(call.options, means => Solver.Sweep(model.Antenna, frequencies, model.Method, means));
            return new ResultHandle(solutions.Select(solution => new SolvedRun(solution, model)), []);
        }).RequireConverged());

    [UnmanagedCallersOnly(EntryPoint = "fastmom_solve_ports")]
    public static Status SolvePorts(nint model, double megahertz, nint segments, nuint count, double reference, nint options, nint ports) =>
        Guard((model, megahertz, segments, count, reference, options, ports), static call => Handles.Create(call.ports, () =>
        {
            DeckRun model = ModelHandle.RunOf(call.model);
            ImmutableArray<int> listed = [.. Input<int>(call.segments, call.count, MostPorts, "segments")];
            PortMatrices.RequireReference(call.reference);
            DeckRun run = model.At(Frequency.FromMegahertz(call.megahertz));
            return listed.IsEmpty
                ? throw new InputException("port matrices need at least one segment")
                : OptionsHandle.Run(call.options, means => PortsHandle.Solve([run], listed, call.reference, means))[0].Item;
        }).RequireConverged());

    [UnmanagedCallersOnly(EntryPoint = "fastmom_sweep_ports")]
    public static Status SweepPorts(
        nint subject, nint megahertz, nuint count, nint segments, nuint portCount, double reference, nint options, nint ports) =>
        Guard((subject, megahertz, count, segments, portCount, reference, options, ports), static call => Handles.Create(call.ports, () =>
        {
            ISubject subject = ISubject.Of(call.subject);
            Deck deck = subject.At(Frequencies(call.megahertz, call.count));
            ImmutableArray<int> listed = [.. Input<int>(call.segments, call.portCount, MostPorts, "segments")];
            PortMatrices.RequireReference(call.reference);
            PortsHandle.RequireOneModel(deck.Runs);
            (Solution, Readable)[]? known =
                subject is ResultHandle result && listed.IsEmpty ? PortsHandle.OfLoneSources(result.Solved, call.reference) : null;
            return OptionsHandle.Run(call.options, means => new Series(known ?? PortsHandle.Solve(deck.Runs, listed, call.reference, means), deck.Warnings));
        }).RequireConverged());

    [UnmanagedCallersOnly(EntryPoint = "fastmom_solve_runs")]
    public static Status SolveRuns(nint subject, nint megahertz, nuint count, nint options, nint result) =>
        Guard((subject, megahertz, count, options, result), static call => Handles.Create(call.result, () =>
        {
            Deck deck = ISubject.Of(call.subject).At(Frequencies(call.megahertz, call.count));
            return OptionsHandle.Run(call.options, means => ResultHandle.Solve(deck, means));
        }).RequireConverged());

    [UnmanagedCallersOnly(EntryPoint = "fastmom_solve_many")]
    public static Status SolveMany(nint subjects, nuint count, nint megahertz, nint counts, nint options, nint batch) =>
        Guard((subjects, count, megahertz, counts, options, batch), static call => Handles.Create(call.batch, () =>
        {
            ReadOnlySpan<nint> handles = Input<nint>(call.subjects, call.count, MostCandidates, "subjects");
            ReadOnlySpan<nuint> counts = call.counts == 0 ? new nuint[handles.Length] : Input<nuint>(call.counts, call.count, MostCandidates, "counts");
            var candidates = new Func<Deck>[handles.Length];
            nint next = call.megahertz;
            for (int index = 0; index < handles.Length; index++)
            {
                ISubject subject = ISubject.Of(handles[index]);
                double[] own = [.. Input<double>(next, counts[index], Solver.MaxFrequencies, "megahertz")];
                candidates[index] = () => subject.At(Array.ConvertAll(own, Frequency.FromMegahertz));
                next += own.Length * sizeof(double);
            }

            return OptionsHandle.Run(call.options, means => new Batch(candidates, means));
        }));

    [UnmanagedCallersOnly(EntryPoint = "fastmom_batch_result")]
    public static Status BatchResult(nint batch, nuint candidate, nint result) => Guard((batch, candidate, result), static call =>
        Handles.Create(call.result, () => Handles.Find<Batch>(call.batch, "fastmom_batch").ResultOf(call.candidate)).RequireConverged());

    [UnmanagedCallersOnly(EntryPoint = "fastmom_factor")]
    public static Status Factor(nint model, double megahertz, nint options, nint factors) =>
        Guard((model, megahertz, options, factors), static call => Handles.Create(call.factors, () =>
        {
            DeckRun run = ModelHandle.Of(call.model).At([Frequency.FromMegahertz(call.megahertz)]).Runs[0];
            return new FactorsHandle(OptionsHandle.Run(call.options, means => Solver.Factor(run.Antenna, run.Frequency, run.Method, means)), run);
        }));

    [UnmanagedCallersOnly(EntryPoint = "fastmom_factors_solve")]
    public static Status SolveFactored(nint factors, nint model, nint result) =>
        Guard((factors, model, result), static call => Handles.Create(call.result, () =>
            Handles.Find<FactorsHandle>(call.factors, "fastmom_factors").Solve(ModelHandle.Of(call.model))));

    [UnmanagedCallersOnly(EntryPoint = "fastmom_converge")]
    public static Status Converge(nint model, double megahertz, double tolerance, nint options, nint study) =>
        Guard((model, megahertz, tolerance, options, study), static call => Handles.Create(call.study, () =>
        {
            DeckRun model = ModelHandle.RunOf(call.model);
            Method method = model.Method.Formulation == Formulation.Nec2 ? model.Method with { Formulation = Formulation.Pocklington } : model.Method;
            var frequency = Frequency.FromMegahertz(call.megahertz);
            return new StudyHandle(
                OptionsHandle.Run(call.options, means => Solver.Converge(model.Antenna, frequency, call.tolerance, method, means)));
        }).RequireConverged());

    [UnmanagedCallersOnly(EntryPoint = "fastmom_dipole_new")]
    public static Status NewDipole(double length, double radius, nint dipole) => Guard((length, radius, dipole), static call =>
        Handles.Create(call.dipole, () => new DipoleHandle(new(call.length, call.radius))));

    [UnmanagedCallersOnly(EntryPoint = "fastmom_dipole_solve")]
    public static Status SolveDipole(nint dipole, int segments, nint options, nint result) =>
        Guard((dipole, segments, options, result), static call => Handles.Create(call.result, () =>
        {
            (Dipole wire, DipoleScheme scheme) = DipoleHandle.Snapshot(call.dipole);
            return new DipoleResultHandle(OptionsHandle.Run(call.options, means => DipoleSolver.Solve(wire, call.segments, scheme, means)));
        }));

    [UnmanagedCallersOnly(EntryPoint = "fastmom_dipole_converge")]
    public static Status ConvergeDipole(nint dipole, double tolerance, nint options, nint study) =>
        Guard((dipole, tolerance, options, study), static call => Handles.Create(call.study, () =>
        {
            (Dipole wire, DipoleScheme scheme) = DipoleHandle.Snapshot(call.dipole);
            return new StudyHandle(OptionsHandle.Run(call.options, means => DipoleSolver.Converge(wire, call.tolerance, scheme, means)));
        }).RequireConverged());
}
