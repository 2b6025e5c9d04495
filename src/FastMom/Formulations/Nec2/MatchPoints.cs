using FastMom.Numerics;

namespace FastMom.Formulations.Nec2;

/// <summary>The match points of a mesh, one array for each number, so that any run of rows loads straight into lanes.</summary>
internal sealed unsafe class MatchPoints
{
    private readonly double[] numbers;
    private readonly int stride;
    private readonly int[]? segments;

    /// <param name="filaments">The segments of the mesh.</param>
    /// <param name="segments">Those that get a row, in rising order, or null for all.</param>
    /// <param name="execution">Lends the memory.</param>
    public MatchPoints(Filament[] filaments, int[]? segments, Execution execution)
    {
        this.segments = segments;
        int count = segments?.Length ?? filaments.Length;
        stride = count + Lanes.Padding;
        numbers = execution.Rent<double>(7 * stride);
        for (int row = 0; row < stride; row++)
        {
            // The padding repeats the last point. The scale ηkΔ/4π makes a row the voltage across its segment, but for a factor j.
            int point = Math.Min(row, count - 1);
            ref readonly Filament segment = ref filaments[segments?[point] ?? point];
            Point3 direction = segment.Direction * (FreeSpace.Impedance * segment.Half / (2 * Math.PI));
            (numbers[row], numbers[stride + row], numbers[(2 * stride) + row]) = segment.Centre;
            (numbers[(3 * stride) + row], numbers[(4 * stride) + row], numbers[(5 * stride) + row]) = direction;
            numbers[(6 * stride) + row] = segment.Radius * segment.Radius;
        }
    }

    public Array Storage => numbers;

    /// <summary>The row of a segment, or a negative number if it has none.</summary>
    public int RowOf(int segment) => segments is null ? segment : segments.AsSpan().BinarySearch(segment);

    public void Load<T>(int firstRow, Span<Observer<T>> groups)
        where T : unmanaged, ILane<T>
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(firstRow + (groups.Length * T.Count), stride);
        fixed (double* first = &numbers[firstRow])
        {
            for (int group = 0; group < groups.Length; group++)
            {
                double* at = first + (group * T.Count);
                groups[group] = new(
                    new(T.Load(at), T.Load(at + stride), T.Load(at + (2 * stride))),
                    new(T.Load(at + (3 * stride)), T.Load(at + (4 * stride)), T.Load(at + (5 * stride))),
                    T.Load(at + (6 * stride)));
            }
        }
    }
}
