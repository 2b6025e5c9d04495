using System.Runtime.InteropServices;
using static FastMom.Native.Boundary;

namespace FastMom.Native.Exports;

/// <summary>Solving, sweeping and converging models and dipoles.</summary>
internal static class SolveExports
{
    /// <summary>More ports than this have a matrix that no array can hold.</summary>
    private const int MostPorts = 32_000;

    [UnmanagedCallersOnly(EntryPoint = "fastmom_solve")]
    public static Status Solve(nint model, double megahertz, nint options, nint result) =>
        Guard((model, megahertz, options, result), static call => Handles.Create(call.result, () =>
        {
            (Antenna antenna, Method method) = ModelHandle.Snapshot(call.model);
            var frequency = Frequency.FromMegahertz(call.megahertz);
            return new ResultHandle([new(OptionsHandle.Run(call.options, means => Solver.Solve(antenna, frequency, method, means)))]);
        }).RequireConverged());

    [UnmanagedCallersOnly(EntryPoint = "fastmom_sweep")]
    public static Status Sweep(nint model, nint megahertz, nuint count, nint options, nint result) =>
        Guard((model, megahertz, count, options, result), static call => Handles.Create(call.result, () =>
        {
            (Antenna antenna, Method method) = ModelHandle.Snapshot(call.model);
            Frequency[] frequencies = call.count > 0
                ? Array.ConvertAll(
                    Input<double>(call.megahertz, call.count, Solver.MaxFrequencies, "megahertz").ToArray(), Frequency.FromMegahertz)
                : throw new CallException(Status.BadArgument, $"a sweep needs at least one frequency");
            ImmutableArray<Solution> solutions =
                OptionsHandle.Run(call.options, means => Solver.Sweep(antenna, frequencies, method, means));
            return new ResultHandle(solutions.Select(solution => new SolvedRun(solution)));
        }).RequireConverged());

    [UnmanagedCallersOnly(EntryPoint = "fastmom_solve_ports")]
    public static Status SolvePorts(nint model, double megahertz, nint segments, nuint count, double reference, nint options, nint ports) =>
        Guard((model, megahertz, segments, count, reference, options, ports), static call => Handles.Create(call.ports, () =>
        {
            (Antenna antenna, Method method) = ModelHandle.Snapshot(call.model);
            int[] listed = [.. Input<int>(call.segments, call.count, MostPorts, "segments")];
            PortMatrices.RequireReference(call.reference);

            // With a source on every port, the mesh resolves their gaps and the warnings speak of them.
            antenna = antenna with { Sources = [.. listed.Distinct().Select(segment => new VoltageSource(segment, 1))] };
            var job = new SolveJob(antenna, Frequency.FromMegahertz(call.megahertz), method) { PortSets = [new([.. listed])] };
            Solution solution = listed.Length > 0
                ? OptionsHandle.Run(call.options, means => Solver.SolveAll([job], means))[0]
                : throw new InputException("port matrices need at least one segment");
            return new PortsHandle(solution.PortSets[0], call.reference, solution.Warnings);
        }).RequireConverged());

    [UnmanagedCallersOnly(EntryPoint = "fastmom_converge")]
    public static Status Converge(nint model, double megahertz, double tolerance, nint options, nint study) =>
        Guard((model, megahertz, tolerance, options, study), static call => Handles.Create(call.study, () =>
        {
            (Antenna antenna, Method method) = ModelHandle.Snapshot(call.model);
            method = method.Formulation == Formulation.Nec2 ? method with { Formulation = Formulation.Pocklington } : method;
            var frequency = Frequency.FromMegahertz(call.megahertz);
            return new StudyHandle(
                OptionsHandle.Run(call.options, means => Solver.Converge(antenna, frequency, call.tolerance, method, means)));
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
