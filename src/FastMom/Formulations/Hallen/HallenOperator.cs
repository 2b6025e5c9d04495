using System.Diagnostics;
using FastMom.Formulations.Refined;
using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom.Formulations.Hallen;

/// <summary>The basis functions, and then the constants B and C of each run.</summary>
internal sealed class HallenDiscretisation(Mesh segments, RefinedMesh mesh) : RefinedDiscretisation(segments, mesh)
{
    public override int Size => Basis.Count + (2 * Mesh.Runs.Length);

    public override Box BoxOf(int unknown) => unknown >= Basis.Count && Mesh.Runs[(unknown - Basis.Count) / 2] is var run
        ? Box.Around([run.Start, run.End])
        : base.BoxOf(unknown);

    public override IWireOperator At(Frequency frequency, Antenna antenna, Execution execution) =>
        new HallenOperator(this, frequency, antenna, execution);
}

/// <summary>
/// Hallén's equation on any straight wires, matched at points. With A = ∫ I·(t·t′)·g, Φ = ∫ I′·g and D = Φ − dA/ds, each run has
/// A(s) + ∫D(u) cos k(s − u) du = B cos ks + C sin ks − (4πj/η) ∫E(u) sin k(s − u) du, with both integrals from its start to s.
/// Its own B and C are unknowns, which follow the basis functions. They are fixed by the current's vanishing at a free end, by
/// Kirchhoff's law and equal scalar potentials at a junction, and by a potential of 0 on the ground.
/// </summary>
internal sealed class HallenOperator : RefinedOperator
{
    private readonly MatchPoints points;
    private readonly DrivenWave?[] loadWaves;

    public HallenOperator(RefinedDiscretisation unknowns, Frequency frequency, Antenna antenna, Execution execution)
        : base(unknowns, frequency, antenna, execution)
    {
        if (Ground.HasSoil)
        {
            throw new InputException(
                "Hallén's equation rests on potentials of free space, which do not give the field over real ground; "
                    + "use Pocklington's, or a perfect ground",
                antenna.Ground.Origin.Line);
        }

        points = new(Mesh, Ground.Wavenumber);
        Debug.Assert(points.Rows.Length == Size, "There is an equation for each unknown.");
        loadWaves = Array.ConvertAll(TestLoads(), tests => tests is null ? null : new DrivenWave(points, tests));
    }

    public override bool IsSymmetric => false;

    protected override void Fill<T>(IndexList rows, IndexList columns, MatrixBlock<double> block, Scratch scratch)
    {
        HallenRow[] equations = Array.ConvertAll(rows.Members.ToArray(), row => points.Rows[row]);
        var terms = new HallenBlock<T>(Mesh, Basis, points, Ground.Wavenumber, equations, scratch);
        foreach (int element in Basis.ElementsUnder(columns.Members))
        {
            Execution.Cancellation.ThrowIfCancellationRequested();
            terms.Add(block, columns, element, Mesh.Elements[element], 1);
            if (Ground.HasImage)
            {
                terms.Add(block, columns, element, Mesh.Elements[element].Image, Ground.ImageWeight.Real);
            }
        }

        for (int column = 0; column < block.Columns; column++)
        {
            int constant = columns.Members[column] - Basis.Count;
            DrivenWave? wave = constant < 0 ? loadWaves[columns.Members[column]] : null;
            for (int row = 0; row < equations.Length && (constant >= 0 || wave is not null); row++)
            {
                HallenRow equation = equations[row];
                block[row, column] += wave?.In(equation) ?? -(Constant(equation.First, constant) + Constant(equation.Second, constant));
            }
        }

        double Constant(RowTerm? term, int constant) =>
            term is not { } share || points.RunOf(share.Point) != constant / 2 ? 0 : constant % 2 == 0 ? share.Cosine : share.Sine;
    }

    /// <summary>Test 2p is what the interval before point p adds to the amount of cos ks, and test 2p + 1 to that of sin ks.</summary>
    protected override void Test(int element, double from, double to, Func<double, Complex> field, List<FieldTest> tests)
    {
        Complex scale = new(0, -4 * Math.PI / FreeSpace.Impedance);
        for (int point = points.FirstOfElement(element), i = 0; i < Mesh.Elements[element].Degree; point++, i++)
        {
            (double start, double end) = (Math.Max(from, points.Intervals[point].From), Math.Min(to, points.Intervals[point].To));
            if (start >= end)
            {
                continue;
            }

            (Complex cosine, Complex sine) = (0, 0);
            foreach ((double distance, double weight) in Points(start, end))
            {
                (double sin, double cos) = Math.SinCos(Ground.Wavenumber * distance);
                Complex value = field(distance) * weight;
                (cosine, sine) = (cosine - (value * sin), sine + (value * cos));
            }

            tests.Add(new(2 * point, scale * cosine));
            tests.Add(new((2 * point) + 1, scale * sine));
        }
    }

    protected override void AddTests(List<FieldTest> tests, Span<Complex> rightHandSide)
    {
        var wave = new DrivenWave(points, tests);
        for (int row = 0; row < Size; row++)
        {
            rightHandSide[row] += wave.In(points.Rows[row]);
        }
    }

    /// <summary>The term of a field: the amounts of cos ks and sin ks that it has built up at each point where they change.</summary>
    private sealed class DrivenWave
    {
        private readonly MatchPoints points;
        private readonly List<int> changes = [];
        private readonly List<(Complex Cosine, Complex Sine)> amounts = [];

        public DrivenWave(MatchPoints points, List<FieldTest> tests)
        {
            this.points = points;
            foreach (FieldTest test in tests.OrderBy(test => test.Index))
            {
                int point = test.Index / 2;
                if (changes.Count == 0 || changes[^1] != point)
                {
                    amounts.Add(changes.Count > 0 && points.RunOf(changes[^1]) == points.RunOf(point) ? amounts[^1] : default);
                    changes.Add(point);
                }

                (Complex cosine, Complex sine) = amounts[^1];
                amounts[^1] = test.Index % 2 == 0 ? (cosine + test.Value, sine) : (cosine, sine + test.Value);
            }
        }

        public Complex In(in HallenRow row) => In(row.First) + (row.Second is { } second ? In(second) : 0);

        private Complex In(RowTerm term)
        {
            int found = changes.BinarySearch(term.Point), last = found >= 0 ? found : ~found - 1;
            return last < 0 || points.RunOf(changes[last]) != points.RunOf(term.Point)
                ? 0
                : (amounts[last].Cosine * term.Cosine) + (amounts[last].Sine * term.Sine);
        }
    }
}
