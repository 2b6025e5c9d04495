using System.Runtime.InteropServices;
using static FastMom.Native.Boundary;
using static FastMom.Native.ModelHandle;

namespace FastMom.Native.Exports;

/// <summary>Curves, moves and copies of a model's wires.</summary>
internal static class GeometryExports
{
    private const int AllMirrors = 7;

    [UnmanagedCallersOnly(EntryPoint = "fastmom_model_add_arc")]
    public static Status AddArc(nint handle, int tag, int segments, double radius, double first, double last, double wireRadius) =>
        Edit(handle, (tag, segments, radius, first, last, wireRadius), static (model, arc) =>
        {
            if (Math.Abs(arc.last - arc.first) > Curves.WidestArc)
            {
                throw InputException.Of($"an arc of {Math.Abs(arc.last - arc.first)} degrees would overlap itself; use 360 or less");
            }

            AddCurve(model, Curves.Arc(arc.radius, arc.first, arc.last), arc.segments, arc.wireRadius, arc.tag);
        });

    [UnmanagedCallersOnly(EntryPoint = "fastmom_model_add_helix")]
    public static Status AddHelix(
        nint handle, int tag, int segments, double turns, double length, double firstRadius, double lastRadius, double wireRadius) =>
        Edit(handle, (tag, segments, turns, length, firstRadius, lastRadius, wireRadius), static (model, helix) => AddCurve(
            model, Curves.Helix(helix.turns, helix.length, helix.firstRadius, helix.lastRadius), helix.segments, helix.wireRadius, helix.tag));

    [UnmanagedCallersOnly(EntryPoint = "fastmom_model_copy_wires")]
    public static Status CopyWires(nint handle, nuint first, nuint count, int tag) => Edit(handle, (first, count, tag), static (model, call) =>
    {
        Span<Wire> wires = WiresOf(model, call.first, call.count);
        RequireRoom(model, wires.Length);
        model.Wires.AddRange(wires.ToArray().Select(wire => wire with { Tag = call.tag }));
    });

    [UnmanagedCallersOnly(EntryPoint = "fastmom_model_transform_wires")]
    public static Status TransformWires(
        nint handle, nuint first, nuint count, int mirror, double rx, double ry, double rz, double dx, double dy, double dz) =>
        Edit(handle, (first, count, mirror, angles: new Point3(rx, ry, rz), shift: new Point3(dx, dy, dz)), static (model, call) =>
        {
            int mirror = call.mirror is >= 0 and <= AllMirrors ? call.mirror : throw Unknown("mirror", call.mirror);
            foreach (ref Wire wire in WiresOf(model, call.first, call.count))
            {
                wire = wire.Moved(point => Rotation.Turn(new(Flip(point.X, 1), Flip(point.Y, 2), Flip(point.Z, 4)), call.angles) + call.shift);
            }

            double Flip(double coordinate, int axis) => (mirror & axis) != 0 ? -coordinate : coordinate;
        });

    [UnmanagedCallersOnly(EntryPoint = "fastmom_model_geometry")]
    public static Status Geometry(nint model, nint geometry) =>
        Guard((model, geometry), static call => Handles.Create(call.geometry, () => new GeometryHandle(RunOf(call.model).Antenna)));

    private static void AddCurve(ModelHandle model, Func<double, Point3> curve, int segments, double wireRadius, int tag)
    {
        RequireRoom(model, segments > 0 ? segments : throw InputException.Of($"a curve cannot have {segments} segments; give it at least 1"));
        model.Wires.AddRange(Curves.Chords(curve, segments, wireRadius, tag));
    }

    private static void RequireRoom(ModelHandle model, long wires)
    {
        if (model.Wires.Count + wires > ModelCheck.MaxSegments)
        {
            throw InputException.Of($"{wires} more wires would pass a model's limit of {ModelCheck.MaxSegments} segments; use fewer");
        }
    }

    private static Span<Wire> WiresOf(ModelHandle model, nuint first, nuint count)
    {
        int start = Index(first, model.Wires.Count, "wire");
        return count <= (nuint)(model.Wires.Count - start)
            ? CollectionsMarshal.AsSpan(model.Wires).Slice(start, (int)count)
            : throw new CallException(Status.BadArgument, $"there are not {count} wires from wire {first} on: the model has {model.Wires.Count}");
    }
}
