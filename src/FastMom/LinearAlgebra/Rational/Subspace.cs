namespace FastMom.LinearAlgebra;

/// <summary>An orthonormal basis that grows by one axis with each vector. The vectors' coordinates are the columns of R in their QR.</summary>
internal sealed class Subspace
{
    /// <summary>What is left of a vector below this share of it is rounding, and has no direction.</summary>
    public const double Rounding = 1e-14;

    private readonly List<Complex[]> axes = [];

    /// <summary>Takes over a vector, and returns its coordinates. Two passes of Gram–Schmidt leave the axes orthogonal to rounding.</summary>
    public Complex[] Add(Complex[] vector)
    {
        var coordinates = new Complex[axes.Count + 1];
        double whole = Phasors.Norm(vector);
        for (int pass = 0; pass < 2; pass++)
        {
            for (int axis = 0; axis < axes.Count; axis++)
            {
                Complex part = Phasors.Dot(axes[axis], vector);
                Phasors.AddScaled(vector, -part, axes[axis]);
                coordinates[axis] += part;
            }
        }

        double rest = Phasors.Norm(vector);
        bool isNew = rest > Rounding * whole;
        coordinates[^1] = isNew ? rest : 0;
        Phasors.Scale(vector, isNew ? 1 / rest : 0);
        axes.Add(isNew ? vector : []);
        return coordinates;
    }
}
