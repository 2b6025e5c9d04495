using FastMom.Numerics;

namespace FastMom.Formulations.Refined;

/// <summary>The unknowns of a converging formulation. The first are the coefficients of a basis on a refined mesh.</summary>
/// <param name="segments">The model's own segments.</param>
/// <param name="mesh">The elements on them.</param>
internal abstract class RefinedDiscretisation(Mesh segments, RefinedMesh mesh) : IDiscretisation
{
    public Mesh Segments => segments;

    public RefinedMesh Mesh => mesh;

    public CurrentBasis Basis { get; } = new(mesh);

    public virtual int Size => Basis.Count;

    public virtual Box BoxOf(int unknown) => Box.Around(
        Basis.PartsOf(unknown).ToArray().Select(part => mesh.Elements[part.Element])
            .SelectMany(element => new[] { mesh.Runs[element.Run].At(element.From), mesh.Runs[element.Run].At(element.To) }));

    public abstract IWireOperator At(Frequency frequency, Antenna antenna, Execution execution);
}
