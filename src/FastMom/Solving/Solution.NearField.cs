using System.Runtime.InteropServices;

namespace FastMom;

public sealed partial class Solution
{
    /// <summary>
    /// E and H of the currents at any points, over the model's ground. An incident wave is not included. A point inside a wire
    /// gets the axial field on the wire's surface, and one inside a perfect ground gets none. Where the ground is perfect for the
    /// currents only, their field is that over its real soil. A model with buried wires has a field in the soil too.
    /// </summary>
    /// <param name="points">Up to ten million points, in metres.</param>
    /// <exception cref="InputException">There are too many points, or one is not finite or lies in real soil that holds no wire.</exception>
    public ImmutableArray<NearFieldPoint> NearField(IEnumerable<Point3> points)
    {
        ArgumentNullException.ThrowIfNull(points);
        const int Most = Fields.NearField.MaxPoints;
        if ((points.TryGetNonEnumeratedCount(out int count) && count > Most)
            || points.Take(Most + 1).ToArray() is not { Length: <= Most } listed)
        {
            throw InputException.Of($"there are more than {Most} near-field points; ask for them in parts");
        }

        return ImmutableCollectionsMarshal.AsImmutableArray(Fields.NearField.At(listed, Current, Antenna.Ground, Execution));
    }
}
