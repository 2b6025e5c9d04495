using FastMom.Numerics;

namespace FastMom.Formulations.Refined;

/// <summary>The unknowns of a converging formulation. The first are the coefficients of a basis on a refined mesh.</summary>
internal abstract class RefinedDiscretisation : IDiscretisation
{
    private MeshSymmetry? symmetry;

    protected RefinedDiscretisation(Mesh segments, RefinedMesh mesh)
    {
        Segments = segments;
        Mesh = mesh;
        Basis = new(mesh, () => Symmetry.Axis);
    }

    /// <summary>The model's own segments.</summary>
    public Mesh Segments { get; }

    /// <summary>The elements on them.</summary>
    public RefinedMesh Mesh { get; }

    public CurrentBasis Basis { get; }

    /// <summary>That of the segments. Threads that race to find it store equal values.</summary>
    public MeshSymmetry Symmetry => symmetry ??= new(Segments);

    public virtual int Size => Basis.Count;

    public virtual Box BoxOf(int unknown) => Box.Around(
        Basis.PartsOf(unknown).ToArray().Select(part => Mesh.Elements[part.Element])
            .SelectMany(element => new[] { Mesh.Runs[element.Run].At(element.From), Mesh.Runs[element.Run].At(element.To) }));

    public abstract IWireOperator At(Frequency frequency, Antenna antenna, Execution execution);
}
