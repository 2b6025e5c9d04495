using System.Runtime.InteropServices;
using System.Text;
using static FastMom.Native.Boundary;

namespace FastMom.Native.Exports;

/// <summary>Numbers and warnings from what has been solved.</summary>
internal static class ResultExports
{
    [UnmanagedCallersOnly(EntryPoint = "fastmom_get")]
    public static Status Get(nint handle, nuint run, Quantity quantity, nint values, nuint capacity, nint needed) =>
        Guard((handle, run, quantity, output: new Output<double>(values, capacity, needed)), static call =>
        {
            var source = Readable.Of(call.handle);
            call.output.Write(source.Get(source.RunIndex(call.run), call.quantity));
        });

    [UnmanagedCallersOnly(EntryPoint = "fastmom_get_all")]
    public static Status GetAll(nint handle, Quantity quantity, nint values, nuint capacity, nint needed) =>
        Guard((handle, quantity, output: new Output<double>(values, capacity, needed)), static call =>
            Readable.Of(call.handle).WriteAll(call.quantity, call.output));

    [UnmanagedCallersOnly(EntryPoint = "fastmom_warnings")]
    public static Status Warnings(nint handle, nuint run, nint text, nuint capacity, nint needed) =>
        Guard((handle, run, output: new Output<byte>(text, capacity, needed)), static call =>
        {
            var source = Readable.Of(call.handle);
            call.output.Write(Lines(source.Warnings(source.RunIndex(call.run))));
        });

    [UnmanagedCallersOnly(EntryPoint = "fastmom_all_warnings")]
    public static Status AllWarnings(nint handle, nint text, nuint capacity, nint needed) =>
        Guard((handle, output: new Output<byte>(text, capacity, needed)), static call =>
            call.output.Write(Lines(Readable.Of(call.handle).AllWarnings())));

    [UnmanagedCallersOnly(EntryPoint = "fastmom_result_runs")]
    public static Status SelectRuns(nint result, nint runs, nuint count, nint part) =>
        Guard((result, runs, count, part), static call => Handles.Create(call.part, () => ResultHandle.Of(call.result).Select(call.count > 0
            ? [.. Input<nuint>(call.runs, call.count, Solver.MaxFrequencies, "runs")]
            : throw new CallException(Status.BadArgument, $"a result needs at least one run"))));

    private static byte[] Lines(IEnumerable<Warning> warnings)
    {
        IEnumerable<string> lines = warnings.Select(warning => FormattableString.Invariant(
            $"{warning.Code}\t{warning.Line}\t{string.Concat(warning.Message.Select(c => char.IsControl(c) ? ' ' : c))}\n"));
        return Encoding.UTF8.GetBytes(string.Concat(lines) + "\0");
    }
}
