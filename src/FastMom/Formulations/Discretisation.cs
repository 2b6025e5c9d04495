using FastMom.Formulations.Galerkin;
using FastMom.Formulations.Hallen;
using FastMom.Formulations.Nec2;
using FastMom.Formulations.Refined;
using FastMom.Numerics;

namespace FastMom.Formulations;

/// <summary>The unknowns of some wires, and how they connect. It knows no frequency, and any number of threads may share it.</summary>
internal interface IDiscretisation
{
    int Size { get; }

    /// <summary>A box round the axes of the wires on which an unknown has current.</summary>
    Box BoxOf(int unknown);

    /// <summary>The equations at a frequency, with the loads and ground of any model that has these wires.</summary>
    /// <exception cref="InputException">The formulation cannot solve over that ground.</exception>
    IWireOperator At(Frequency frequency, Antenna antenna, Execution execution);
}

/// <summary>The one place that knows which formulations there are.</summary>
internal static class Discretisation
{
    /// <summary>A discretisation that is fine enough for a model up to some frequency.</summary>
    public static IDiscretisation Of(Antenna antenna, Mesh mesh, Frequency highest, Method method, Execution execution) =>
        OfSegments(mesh, method) ?? Refined(antenna, mesh, highest, method, execution);

    /// <summary>The discretisation of a method that solves the segments as written, whatever the frequency; or null.</summary>
    public static IDiscretisation? OfSegments(Mesh mesh, Method method) =>
        method.Formulation == Formulation.Nec2 ? new Nec2Discretisation(mesh, method) : null;

    public static RefinedDiscretisation Refined(Antenna antenna, Mesh mesh, Frequency highest, Method method, Execution execution)
    {
        SegmentLoad[] loads = SegmentLoads.Of(antenna, mesh, highest.Angular);
        return On(mesh, new(antenna, mesh, 2 * Math.PI / highest.Wavelength, method, loads, execution), method.Formulation);
    }

    public static RefinedDiscretisation On(Mesh mesh, RefinedMesh elements, Formulation formulation) =>
        formulation == Formulation.Hallen ? new HallenDiscretisation(mesh, elements) : new GalerkinDiscretisation(mesh, elements);

    /// <summary>Refuses what the ground does not allow, and lists what is doubtful for a method at a frequency.</summary>
    public static List<Warning> Check(Antenna antenna, Mesh mesh, Frequency frequency, Method method)
    {
        method = method.For(antenna);

        // The converging formulations cut their own mesh, and their kernel is that of a tube.
        bool solvesSegments = method.Formulation == Formulation.Nec2;
        var warnings = new List<Warning>();
        if (method.StandsIn)
        {
            warnings.Add(BurialCheck.MethodChanged(antenna));
        }

        GroundCheck.Add(antenna, mesh, frequency.Wavelength, warnings);
        warnings.AddRange(mesh.Survey.Contacts);
        if (solvesSegments)
        {
            WeakSpots.AddSegmentSizes(mesh, frequency.Wavelength, method, warnings);
        }
        else
        {
            GroundCheck.RequireGroundForEnds(antenna.Ground, mesh);
        }

        GeometryCheck.Add(antenna, mesh, frequency.Wavelength, warnings);
        SegmentLoads.Check(antenna, mesh, warnings);
        if (solvesSegments && WeakSpots.Find(antenna, mesh) is { } weakSpot)
        {
            warnings.Add(weakSpot);
        }

        return warnings;
    }
}
