using System.Runtime.InteropServices;
using System.Text;
using FastMom.Formats;
using static FastMom.Native.Boundary;
using static FastMom.Native.ModelHandle;

namespace FastMom.Native.Exports;

/// <summary>Building a model by calls.</summary>
internal static class ModelExports
{
    [Flags]
    internal enum Parts
    {
        Wires = 1,
        Sources = 2,
        Loads = 4,
        Networks = 8,
        All = Wires | Sources | Loads | Networks,
    }

    [UnmanagedCallersOnly(EntryPoint = "fastmom_model_new")]
    public static Status New(nint model) => Guard(model, static model => Handles.Create(model, () => new ModelHandle()));

    [UnmanagedCallersOnly(EntryPoint = "fastmom_model_add_wire")]
    public static Status AddWire(
        nint handle, int tag, int segments, double x1, double y1, double z1, double x2, double y2, double z2, double radius) =>
        Edit(handle, (tag, segments, start: new Point3(x1, y1, z1), end: new Point3(x2, y2, z2), radius), static (model, call) =>
            model.Wires.Add(new(call.start, call.end, call.radius, call.segments) { Tag = call.tag }));

    [UnmanagedCallersOnly(EntryPoint = "fastmom_model_move_wire")]
    public static Status MoveWire(
        nint handle, nuint wire, double x1, double y1, double z1, double x2, double y2, double z2, double radius) =>
        Edit(handle, (wire, start: new Point3(x1, y1, z1), end: new Point3(x2, y2, z2), radius), static (model, call) =>
        {
            int index = Index(call.wire, model.Wires.Count, "wire");
            model.Wires[index] = model.Wires[index] with { Start = call.start, End = call.end, Radius = call.radius };
        });

    [UnmanagedCallersOnly(EntryPoint = "fastmom_model_taper_wire")]
    public static Status TaperWire(nint handle, nuint wire, double ratio, double endRadius) =>
        Edit(handle, (wire, ratio, endRadius), static (model, call) =>
        {
            int index = Index(call.wire, model.Wires.Count, "wire");
            model.Wires[index] =
                model.Wires[index] with { LengthRatio = call.ratio, EndRadius = call.endRadius == 0 ? null : call.endRadius };
        });

    [UnmanagedCallersOnly(EntryPoint = "fastmom_model_segment")]
    public static Status FindSegment(nint model, int tag, int position, nint segment) =>
        Guard((model, tag, position, segment), static call =>
            Variable<int>(call.segment, "segment") = RunOf(call.model).Antenna.SegmentOf(call.tag, call.position));

    [UnmanagedCallersOnly(EntryPoint = "fastmom_model_add_source")]
    public static Status AddSource(nint handle, int kind, int segment, double re, double im) =>
        Edit(handle, (kind, segment, amplitude: new Complex(re, im)), static (model, call) => model.Sources.Add(call.kind switch
        {
            0 => new VoltageSource(call.segment, call.amplitude),
            1 => new CurrentSource(call.segment, call.amplitude),
            2 => new SlopeSource(call.segment, call.amplitude),
            _ => throw Unknown("the kind of source", call.kind),
        }));

    [UnmanagedCallersOnly(EntryPoint = "fastmom_model_add_plane_wave")]
    public static Status AddPlaneWave(nint handle, double theta, double phi, double polarization, double axialRatio) =>
        Edit(handle, (theta, phi, polarization, axialRatio), static (model, call) =>
            model.Sources.Add(new PlaneWave(call.theta, call.phi, call.polarization, call.axialRatio)));

    [UnmanagedCallersOnly(EntryPoint = "fastmom_model_add_current_element")]
    public static Status AddCurrentElement(nint handle, double x, double y, double z, double px, double py, double pz) =>
        Edit(handle, (position: new Point3(x, y, z), moment: new Point3(px, py, pz)), static (model, call) =>
            model.Sources.Add(new ElementaryDipole(call.position, call.moment)));

    [UnmanagedCallersOnly(EntryPoint = "fastmom_model_add_load")]
    public static Status AddLoad(nint handle, int kind, int first, int last, double a, double b, double c) =>
        Edit(handle, (first, last, values: new LoadValues(kind, a, b, c)), static (model, call) =>
        {
            Load load = call.values.On(call.first, call.last) ?? throw Unknown("the kind of load", call.values.Type);
            model.Loads.Add(LoadValues.Of(load) == call.values
                ? load
                : throw new CallException(Status.BadArgument, $"the values that a load of kind {call.values.Type} does not use must be 0"));
        });

    [UnmanagedCallersOnly(EntryPoint = "fastmom_model_add_line")]
    public static Status AddLine(nint handle, int segment1, int segment2, double impedance, double length, int crossed, nint shunts) =>
        Edit(handle, (segment1, segment2, impedance, length, crossed, shunts), static (model, call) =>
        {
            ReadOnlySpan<Complex> ends = call.shunts == 0 ? [0, 0] : Input<Complex>(call.shunts, 2, 2, "shunts");
            model.Networks.Add(new TransmissionLine(call.segment1, call.segment2, call.impedance, call.length)
            {
                Crossed = call.crossed is 0 or 1 ? call.crossed == 1 : throw Unknown("crossed", call.crossed),
                Shunt1 = ends[0],
                Shunt2 = ends[1],
            });
        });

    [UnmanagedCallersOnly(EntryPoint = "fastmom_model_add_two_port")]
    public static Status AddTwoPort(nint handle, int segment1, int segment2, nint admittances) =>
        Edit(handle, (segment1, segment2, admittances), static (model, call) =>
        {
            ReadOnlySpan<Complex> y = Input<Complex>(call.admittances, 3, 3, "admittances");
            model.Networks.Add(new TwoPort(call.segment1, call.segment2, y[0], y[1], y[2]));
        });

    [UnmanagedCallersOnly(EntryPoint = "fastmom_model_ground")]
    public static Status SetGround(nint handle, int kind, double permittivity, double conductivity) =>
        Edit(handle, (kind, soil: new Soil(permittivity, conductivity)), static (model, call) => model.Ground = call.kind switch
        {
            0 or 1 when call.soil != default =>
                throw new CallException(Status.BadArgument, $"a ground of kind {call.kind} has no soil; give 0 and 0"),
            0 => Ground.FreeSpace,
            1 => Ground.Perfect,
            2 => new(GroundKind.ReflectionCoefficients, call.soil),
            3 => new(GroundKind.Sommerfeld, call.soil),
            4 => new(GroundKind.PerfectForCurrents, call.soil),
            _ => throw Unknown("the kind of ground", call.kind),
        });

    [UnmanagedCallersOnly(EntryPoint = "fastmom_model_radials")]
    public static Status SetRadials(nint handle, int count, double length, double radius) =>
        Edit(handle, (count, length, radius), static (model, call) =>
            model.Ground = GroundOf(model) with { Screen = new(call.count, call.length, call.radius) });

    [UnmanagedCallersOnly(EntryPoint = "fastmom_model_cliff")]
    public static Status SetCliff(nint handle, double permittivity, double conductivity, double distance, double drop) =>
        Edit(handle, (soil: new Soil(permittivity, conductivity), distance, drop), static (model, call) =>
            model.Ground = GroundOf(model) with { SecondMedium = new(call.soil, call.distance, call.drop) });

    [UnmanagedCallersOnly(EntryPoint = "fastmom_model_clear")]
    public static Status Clear(nint handle, Parts parts) => Edit(handle, parts, static (model, parts) =>
    {
        if ((parts & ~Parts.All) != 0)
        {
            throw Unknown("parts", (int)parts);
        }

        model.Wires.RemoveAll(_ => parts.HasFlag(Parts.Wires));
        model.Sources.RemoveAll(_ => parts.HasFlag(Parts.Sources));
        model.Loads.RemoveAll(_ => parts.HasFlag(Parts.Loads));
        model.Networks.RemoveAll(_ => parts.HasFlag(Parts.Networks));
    });

    [UnmanagedCallersOnly(EntryPoint = "fastmom_model_write")]
    public static Status Write(nint model, double megahertz, nint text, nuint capacity, nint needed) =>
        Guard((model, megahertz, output: new Output<byte>(text, capacity, needed)), static call =>
        {
            DeckRun model = RunOf(call.model);
            call.output.Write(Encoding.UTF8.GetBytes(Deck.Write(model.Antenna, Frequency.FromMegahertz(call.megahertz), model.Method) + "\0"));
        });

    private static Ground GroundOf(ModelHandle model) => model.Ground.Kind != GroundKind.FreeSpace
        ? model.Ground
        : throw new InputException("the model has no ground; call fastmom_model_ground first");
}
