using FastMom.Formulations.Earth;
using FastMom.LinearAlgebra;

namespace FastMom.Formulations;

/// <summary>
/// A discretisation at one frequency, with loads and ground. Segments are indices into the model's mesh, counted from 0, however
/// finely the formulation divides them. Sources, networks and results are built on these members alone.
/// </summary>
internal interface IWireOperator : IOperator
{
    /// <summary>The ground that the currents see, with the k of this formulation.</summary>
    GroundModel Ground { get; }

    /// <summary>Adds a voltage across a segment to a right-hand side. It drives current in the segment's direction.</summary>
    void AddVoltage(int segment, Complex voltage, Span<Complex> rightHandSide);

    /// <summary>Adds an incident electric field, given as a function of position, to a right-hand side.</summary>
    void AddField(Func<Point3, FieldVector> incident, Span<Complex> rightHandSide);

    /// <summary>
    /// Adds the field of a slope-discontinuity source's own current to a right-hand side, and returns that current, to be added to
    /// the solved one on the segments named. Null where the basis has no such source.
    /// </summary>
    (int Segment, CurrentShape Shape)[]? AddSlopeSource(int segment, Complex voltage, Span<Complex> rightHandSide) => null;

    /// <summary>The current that a source across this segment would carry.</summary>
    Complex PortCurrent(int segment, ReadOnlySpan<Complex> solution);

    /// <summary>The current on the wires. Its pieces are in the order of the model's segments, and tile each from start to end.</summary>
    MeshCurrent Current(ReadOnlySpan<Complex> solution);

    /// <summary>The watts that the loads turn into heat, given the unknowns and their current with that of any slope source.</summary>
    double LoadLoss(ReadOnlySpan<Complex> solution, MeshCurrent current);

    /// <summary>
    /// The watts that a solved current would radiate over a ground without loss, as these equations reckon it. Against the true
    /// figure, that shows their error without the soil's share. Null where it needs the unknowns, and they are not given.
    /// </summary>
    double? ReckonedPower(Ground lossless, Complex[]? solution, MeshCurrent current) => null;

    /// <summary>Hands its arrays back to the workspace, if it took any. Call it at most once, and nothing after it.</summary>
    void Release()
    {
    }
}
