using System.Runtime.InteropServices;

namespace FastMom.Formulations.Refined;

/// <summary>The part of a basis function that lies on one element: one of the element's shapes, with a sign.</summary>
internal readonly record struct BasisPart(int Function, int Element, int Shape, int Sign);

/// <summary>
/// Continuous currents on a refined mesh. A function is a shape inside one element, or two end shapes that carry a current through a
/// node, or one that carries it into the ground. A junction of d wires has d − 1, each from one of them, its hub, into another, so every
/// current obeys Kirchhoff's law.
/// </summary>
internal sealed class CurrentBasis
{
    private readonly List<BasisPart> parts = [];
    private readonly List<int> firstPart = [0];
    private readonly List<bool> reachesRunEnd = [];
    private readonly List<BasisPart>[] partsOnElement;

    /// <param name="mesh">The elements.</param>
    /// <param name="axis">Is asked at a junction of three or more wires for <see cref="MeshSymmetry.Axis"/>.</param>
    public CurrentBasis(RefinedMesh mesh, Func<Point3?> axis)
    {
        partsOnElement = [.. mesh.Elements.Select(_ => new List<BasisPart>())];
        for (int run = 0; run < mesh.Runs.Length; run++)
        {
            (int first, int last) = mesh.ElementsOf(run);
            AddJunction(mesh, mesh.Runs[run].EndAt(-1), axis);
            for (int element = first; element <= last; element++)
            {
                for (int shape = 2; shape <= mesh.Elements[element].Degree; shape++)
                {
                    Add(false, (element, shape, 1));
                }

                if (element < last)
                {
                    Add(false, (element, 1, 1), (element + 1, 0, 1));
                }
            }

            AddJunction(mesh, mesh.Runs[run].EndAt(1), axis);
        }
    }

    public int Count => reachesRunEnd.Count;

    /// <summary>The one or two parts of a function.</summary>
    public ReadOnlySpan<BasisPart> PartsOf(int function) =>
        CollectionsMarshal.AsSpan(parts)[firstPart[function]..firstPart[function + 1]];

    public ReadOnlySpan<BasisPart> PartsOn(int element) => CollectionsMarshal.AsSpan(partsOnElement[element]);

    /// <summary>Whether the function carries current out of a run, through a junction or into the ground.</summary>
    public bool ReachesRunEnd(int function) => reachesRunEnd[function];

    /// <summary>The elements under some functions, in order. Unknowns past the basis have none.</summary>
    public int[] ElementsUnder(ReadOnlySpan<int> functions)
    {
        var elements = new HashSet<int>(functions.Length);
        foreach (int function in functions)
        {
            foreach (BasisPart part in function < Count ? PartsOf(function) : [])
            {
                elements.Add(part.Element);
            }
        }

        int[] sorted = [.. elements];
        Array.Sort(sorted);
        return sorted;
    }

    /// <summary>The current at coordinate x of an element.</summary>
    public Complex CurrentAt(int element, double x, ReadOnlySpan<Complex> coefficients)
    {
        Complex current = 0;
        foreach (BasisPart part in PartsOn(element))
        {
            current += coefficients[part.Function] * (part.Sign * Shape.All[part.Shape].At(x));
        }

        return current;
    }

    /// <summary>
    /// The steepest wire of a junction; of several, that which points most up, outward, and then round. A turn about the upright through the
    /// centre takes hubs to hubs, and so functions to functions.
    /// </summary>
    private static SegmentEnd HubOf(Mesh mesh, ReadOnlySpan<SegmentEnd> ends, Point3 centre)
    {
        SegmentEnd hub = ends[0];
        Point3 outward = (mesh.Segments[hub.Segment].EndAt(hub.Side) - centre) with { Z = 0 };
        outward *= 1 / (outward.Length + mesh.Segments[hub.Segment].Length);
        foreach (SegmentEnd end in ends[1..])
        {
            (Point3 own, Point3 best) = (Leaving(end), Leaving(hub));
            double[] leads = [Math.Abs(own.Z) - Math.Abs(best.Z), own.Z - best.Z, outward.Dot(own - best), outward.Cross(own - best).Z];
            hub = Array.Find(leads, lead => Math.Abs(lead) > 1e-9) > 0 ? end : hub;
        }

        return hub;

        Point3 Leaving(SegmentEnd end) => mesh.Segments[end.Segment].Direction * -end.Side;
    }

    private void AddJunction(RefinedMesh mesh, SegmentEnd end, Func<Point3?> axis)
    {
        // A fed mast as the hub of many radials costs the compressed solver digits, so it is the hub only where symmetry repays that.
        ReadOnlySpan<SegmentEnd> ends = mesh.Model.EndsAt(mesh.Model.NodeAt(end));
        SegmentEnd hub = ends.Length > 2 && axis() is Point3 centre ? HubOf(mesh.Model, ends, centre) : ends[0];
        if (mesh.Model.IsGrounded(end))
        {
            Add(true, Toward(end, 1));
        }
        else if (hub != end)
        {
            Add(true, Toward(hub, 1), Toward(end, -1));
        }

        (int, int, int) Toward(SegmentEnd arm, int current)
        {
            (int firstElement, int lastElement) = mesh.ElementsOf(mesh.RunOf(arm.Segment));
            return arm.Side < 0 ? (firstElement, 0, -current) : (lastElement, 1, current);
        }
    }

    private void Add(bool atRunEnd, params ReadOnlySpan<(int Element, int Shape, int Sign)> shapes)
    {
        foreach ((int element, int shape, int sign) in shapes)
        {
            parts.Add(new(Count, element, shape, sign));
            partsOnElement[element].Add(parts[^1]);
        }

        firstPart.Add(parts.Count);
        reachesRunEnd.Add(atRunEnd);
    }
}
