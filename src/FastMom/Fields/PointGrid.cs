namespace FastMom.Fields;

/// <summary>Points in x, y and z, or in r, φ and θ. The first coordinate steps fastest.</summary>
internal sealed record PointGrid(bool IsSpherical, Steps First, Steps Second, Steps Third)
{
    public ImmutableArray<Point3> Points()
    {
        ImmutableArray<Point3>.Builder points = ImmutableArray.CreateBuilder<Point3>(First.Count * Second.Count * Third.Count);
        for (int k = 0; k < Third.Count; k++)
        {
            for (int j = 0; j < Second.Count; j++)
            {
                ((double y, double x), (double across, double up)) = (double.SinCosPi(Second[j] / 180), double.SinCosPi(Third[k] / 180));
                for (int i = 0; i < First.Count; i++)
                {
                    points.Add(IsSpherical ? new Point3(across * x, across * y, up) * First[i] : new(First[i], Second[j], Third[k]));
                }
            }
        }

        return points.MoveToImmutable();
    }
}
