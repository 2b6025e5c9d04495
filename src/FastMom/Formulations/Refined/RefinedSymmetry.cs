using FastMom.LinearAlgebra;

namespace FastMom.Formulations.Refined;

/// <summary>Carries the symmetries of a model's segments over to the basis functions on its refined mesh, where that has them too.</summary>
internal static class RefinedSymmetry
{
    /// <summary>The largest group found, or null.</summary>
    /// <param name="unknowns">The basis functions.</param>
    /// <param name="ground">The ground.</param>
    /// <param name="loads">The load of each segment.</param>
    /// <param name="wavenumber">k.</param>
    public static SymmetryGroup? GroupFor(RefinedDiscretisation unknowns, Ground ground, SegmentLoad[] loads, double wavenumber) =>
        unknowns.Mesh.Model != unknowns.Segments ? null : unknowns.Symmetry.GroupFor(ground, wavenumber, motion =>
            MeshSymmetry.Keeps(motion, Array.ConvertAll(loads, load => load.Lumped))
            && MeshSymmetry.Keeps(motion, Array.ConvertAll(loads, load => load.Distributed))
            && OfElements(unknowns.Mesh, motion) is { } elements ? OfFunctions(unknowns.Basis, elements) : null);

    /// <summary>Null where an element does not land on one of the same extent and degree, as when one wire alone has a gap.</summary>
    private static Motion? OfElements(RefinedMesh mesh, Motion segments)
    {
        var motion = new Motion(segments.Order, new int[mesh.Elements.Length], new int[mesh.Elements.Length]);
        foreach ((int index, StraightRun run) in mesh.Runs.Index())
        {
            (int landing, int sign) = (mesh.RunOf(segments.Target[run.FirstSegment]), segments.Sign[run.FirstSegment]);
            ((int first, int last), (int otherFirst, int otherLast)) = (mesh.ElementsOf(index), mesh.ElementsOf(landing));
            if (last - first != otherLast - otherFirst || mesh.Runs[landing].EndAt(-sign).Segment != segments.Target[run.FirstSegment])
            {
                return null;
            }

            double rounding = 1e-13 * (run.Start.Length + run.Length);
            for (int element = first; element <= last; element++)
            {
                int target = sign > 0 ? otherFirst + (element - first) : otherLast - (element - first);
                (Element own, Element other) = (mesh.Elements[element], mesh.Elements[target]);
                if (own.Degree != other.Degree || Math.Abs(own.Length - other.Length) > rounding)
                {
                    return null;
                }

                (motion.Target[element], motion.Sign[element]) = (target, sign);
            }
        }

        return motion;
    }

    /// <summary>Null where a function lands on a sum of several, as where a junction's hub moves to another of its wires.</summary>
    private static Motion? OfFunctions(CurrentBasis basis, Motion elements)
    {
        var motion = new Motion(elements.Order, new int[basis.Count], new int[basis.Count]);
        for (int function = 0; function < basis.Count; function++)
        {
            ReadOnlySpan<BasisPart> parts = basis.PartsOf(function);
            (BasisPart first, BasisPart last) = (Moved(parts[0]), Moved(parts[^1]));
            foreach (BasisPart candidate in basis.PartsOn(last.Element))
            {
                ReadOnlySpan<BasisPart> others = basis.PartsOf(candidate.Function);
                BasisPart partner = others[0] == candidate ? others[^1] : others[0];
                if (candidate.Shape == last.Shape && (partner.Element, partner.Shape) == (first.Element, first.Shape))
                {
                    (motion.Target[function], motion.Sign[function]) = (candidate.Function, candidate.Sign * last.Sign);
                }
            }

            if (motion.Sign[function] == 0)
            {
                return null;
            }
        }

        return motion;

        // On a reversed element the current is reversed, the end shapes change places, and inner shape j has the parity of j.
        BasisPart Moved(BasisPart part)
        {
            BasisPart moved = part with { Element = elements.Target[part.Element] };
            return elements.Sign[part.Element] > 0 ? moved
                : part.Shape < 2 ? moved with { Shape = 1 - part.Shape, Sign = -part.Sign }
                : moved with { Sign = part.Shape % 2 == 0 ? -part.Sign : part.Sign };
        }
    }
}
