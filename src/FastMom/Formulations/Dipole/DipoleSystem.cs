using FastMom.Formulations.Refined;
using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom.Formulations.Dipoles;

/// <summary>
/// The equations of one dipole on one mesh. A graded mesh has those of any wire structure. On a uniform one, Hallén's constants B and
/// C stay out of the matrix, which keeps it Toeplitz: the feed term, cos kz and sin kz are solved for as separate right-hand sides, and
/// the equation matched at the wire's two ends then says how to combine them. A centre feed has C = 0, and needs one end only.
/// </summary>
internal sealed class DipoleSystem
{
    private readonly DipoleExcitation excitation;

    /// <summary>On a mesh whose segments are each cut into <paramref name="parts"/>.</summary>
    public DipoleSystem(Dipole dipole, DipoleScheme scheme, int segments, int parts, Execution execution)
    {
        Dipole = dipole;
        Scheme = scheme;
        Nodes = scheme.IsGraded ? DipoleMesh.Graded(dipole, segments, parts) : DipoleMesh.Uniform(dipole.Length, segments * parts);
        excitation = new(dipole, scheme, Nodes);
        if (!scheme.IsGraded)
        {
            Fill = new UniformFill(dipole, scheme, Nodes.Length - 1);
            return;
        }

        Antenna antenna = Antenna.Dipole(dipole.Length, dipole.Radius, segments: 1);
        var wire = Mesh.Of(antenna);
        var elements = new RefinedMesh(wire, Array.ConvertAll(Nodes, z => z - Nodes[0]));
        Fill = Discretisation.On(wire, elements, scheme.IsHallen ? Formulation.Hallen : Formulation.Pocklington)
            .At(Frequency.FromHertz(FreeSpace.SpeedOfLight), antenna, execution);
    }

    public Dipole Dipole { get; }

    public DipoleScheme Scheme { get; }

    public double[] Nodes { get; }

    public IOperator Fill { get; }

    public int RightHandSideCount => 1 + Constants;

    private int Constants => !Scheme.IsHallen || Scheme.IsGraded ? 0 : Dipole.FeedOffset == 0 ? 1 : 2;

    /// <summary>The potential of every basis function at the lower end and, off centre, at the upper one.</summary>
    public Complex[][] EndRows(Execution execution)
    {
        if (Constants == 0)
        {
            return [];
        }

        // A triangle's potential at the end is the entry one diagonal further out, so a first column that is at hand saves the work.
        Complex[] lower = Fill is UniformFill { Column: { } column } && Scheme.HasTriangles && !Scheme.IsGalerkin
            ? column[1..]
            : new UniformFill(Dipole, Scheme with { Testing = DipoleTesting.Point }, Nodes.Length - 1, Scheme.HasTriangles ? 0 : 0.5)
                .Diagonals(Scheme.HasTriangles ? 1 : 0, Fill.Size, execution);
        return Constants == 1 ? [lower] : [lower, [.. Enumerable.Reverse(lower)]];
    }

    /// <summary>The right-hand sides, one after the other.</summary>
    public Complex[] RightHandSides()
    {
        var sides = new Complex[RightHandSideCount * Fill.Size];
        if (Fill is IWireOperator wires)
        {
            wires.AddField(point => new(0, 0, Math.Abs(point.Z - Dipole.FeedOffset) < Dipole.FeedWidth / 2 ? 1 / Dipole.FeedWidth : 0), sides);
        }
        else if (!Scheme.IsHallen)
        {
            excitation.WritePocklington(sides);
        }

        for (int side = 0; side < RightHandSideCount && Constants > 0; side++)
        {
            excitation.Test(HallenSide(side), sides.AsSpan(side * Fill.Size, Fill.Size));
        }

        return sides;
    }

    /// <summary>The coefficients of the current, from the solutions for <see cref="RightHandSides"/>.</summary>
    public Complex[] Combine(Complex[] solutions, Complex[][] endRows)
    {
        if (Constants == 0)
        {
            return solutions[..Scheme.Unknowns(Nodes.Length - 1)];
        }

        // What each solution misses of its own right-hand side at each end. The combination must miss nothing.
        int size = Fill.Size;
        var miss = new Complex[Constants, RightHandSideCount];
        for (int end = 0; end < Constants; end++)
        {
            for (int side = 0; side < RightHandSideCount; side++)
            {
                for (int i = 0; i < size; i++)
                {
                    miss[end, side] += endRows[end][i] * solutions[(side * size) + i];
                }

                miss[end, side] -= HallenSide(side)(Ends()[end]);
            }
        }

        Complex b = -miss[0, 0] / miss[0, 1], c = 0;
        if (Constants == 2)
        {
            Complex determinant = (miss[0, 1] * miss[1, 2]) - (miss[0, 2] * miss[1, 1]);
            b = ((miss[0, 2] * miss[1, 0]) - (miss[0, 0] * miss[1, 2])) / determinant;
            c = ((miss[0, 0] * miss[1, 1]) - (miss[0, 1] * miss[1, 0])) / determinant;
        }

        var current = new Complex[size];
        for (int i = 0; i < size; i++)
        {
            current[i] = solutions[i] + (b * solutions[size + i]) + (Constants == 2 ? c * solutions[(2 * size) + i] : 0);
        }

        return current;
    }

    public Complex InputCurrent(ReadOnlySpan<Complex> coefficients) => excitation.InputCurrent(coefficients);

    private double[] Ends() => Constants == 1 ? [Nodes[0]] : [Nodes[0], Nodes[^1]];

    private Func<double, Complex> HallenSide(int side) => side switch
    {
        0 => excitation.HallenTerm,
        1 => z => Math.Cos(FilamentPotential.K * z),
        _ => z => Math.Sin(FilamentPotential.K * z),
    };
}
