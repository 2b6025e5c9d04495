using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>
/// The equations of one mode, a diagonal block of the whole matrix. Unknown j stands for the current Σ_g χ(g)·g(basis function j)
/// over the group's elements g, and is matched on the first unknown of each orbit.
/// </summary>
internal sealed class SymmetryMode : IOperator
{
    private readonly SymmetryGroup group;
    private readonly MatrixBlock<double> orbitRows;
    private readonly Complex[] factors;
    private readonly int[] orbits;

    /// <param name="group">The group.</param>
    /// <param name="mode">Which of its modes.</param>
    /// <param name="orbitRows">The rows of the whole matrix at the first unknown of each orbit.</param>
    public SymmetryMode(SymmetryGroup group, int mode, MatrixBlock<double> orbitRows)
    {
        this.group = group;
        this.orbitRows = orbitRows;
        factors = group.Factors(mode);
        orbits = [.. Enumerable.Range(0, group.FirstUnknowns.Length).Where(orbit => group.Carries(orbit, factors))];
    }

    public int Size => orbits.Length;

    /// <summary>
    /// How far a diagonal entry cancels in its sum over an orbit. The block's own condition number cannot show that loss.
    /// </summary>
    public double Cancellation()
    {
        double worst = 1;
        foreach (int orbit in orbits)
        {
            Complex sum = 0;
            ReadOnlySpan<(int Unknown, int Sign)> members = group.Orbit(orbit);
            for (int element = 0; element < members.Length; element++)
            {
                sum += factors[element] * members[element].Sign * orbitRows[orbit, members[element].Unknown];
            }

            worst = Math.Max(worst, orbitRows[orbit, members[0].Unknown].Magnitude / sum.Magnitude);
        }

        return worst;
    }

    public IFiller NewFiller<T>()
        where T : unmanaged, ILane<T> => new Filler<T>(this);

    /// <summary>This mode's part of a right-hand side.</summary>
    public void Project(ReadOnlySpan<Complex> whole, Span<Complex> part)
    {
        for (int i = 0; i < orbits.Length; i++)
        {
            Complex sum = 0;
            ReadOnlySpan<(int Unknown, int Sign)> members = group.Orbit(orbits[i]);
            for (int element = 0; element < members.Length; element++)
            {
                sum += Complex.Conjugate(factors[element]) * members[element].Sign * whole[members[element].Unknown];
            }

            part[i] = sum / members.Length;
        }
    }

    /// <summary>Turns the <see cref="Project"/>ion of a current into the unknowns that <see cref="Expand"/> makes that current of.</summary>
    public void ToUnknowns(Span<Complex> part)
    {
        for (int i = 0; i < orbits.Length; i++)
        {
            int repeats = 0;
            ReadOnlySpan<(int Unknown, int Sign)> members = group.Orbit(orbits[i]);
            foreach ((int unknown, _) in members)
            {
                repeats += unknown == members[0].Unknown ? 1 : 0;
            }

            part[i] /= repeats;
        }
    }

    /// <summary>Adds this mode's current to a whole solution.</summary>
    public void Expand(ReadOnlySpan<Complex> part, Span<Complex> whole)
    {
        for (int i = 0; i < orbits.Length; i++)
        {
            ReadOnlySpan<(int Unknown, int Sign)> members = group.Orbit(orbits[i]);
            for (int element = 0; element < members.Length; element++)
            {
                whole[members[element].Unknown] += factors[element] * members[element].Sign * part[i];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill<T>(ReadOnlySpan<int> wanted, ReadOnlySpan<int> columns, MatrixBlock<double> block)
        where T : unmanaged, ILane<T>
    {
        // Summing the few rows that this mode lacks as well keeps the loads contiguous.
        int top = orbits[TensorPrimitives.Min(wanted)], span = orbits[TensorPrimitives.Max(wanted)] + 1 - top;
        Span<double> real = new double[Lanes.Pad(span)], imaginary = new double[real.Length];
        for (int column = 0; column < block.Columns; column++)
        {
            real.Clear();
            imaginary.Clear();
            ReadOnlySpan<(int Unknown, int Sign)> members = group.Orbit(orbits[columns[column]]);
            for (int element = 0; element < members.Length; element++)
            {
                ComplexLane<T> weight = factors[element] * members[element].Sign;
                int unknown = members[element].Unknown;
                ReadOnlySpan<double> re = orbitRows.Real(unknown)[top..], im = orbitRows.Imaginary(unknown)[top..];
                for (int row = 0; row < span; row += T.Count)
                {
                    ComplexLane<T> sum = new ComplexLane<T>(Lanes.Load<T>(real, row), Lanes.Load<T>(imaginary, row))
                        .AddProduct(new(Lanes.Load<T>(re, row), Lanes.Load<T>(im, row)), weight);
                    Lanes.Store(sum.Re, real, row);
                    Lanes.Store(sum.Im, imaginary, row);
                }
            }

            Span<double> toReal = block.Real(column), toImaginary = block.Imaginary(column);
            for (int row = 0; row < wanted.Length; row++)
            {
                (toReal[row], toImaginary[row]) = (real[orbits[wanted[row]] - top], imaginary[orbits[wanted[row]] - top]);
            }
        }
    }

    private sealed class Filler<T>(SymmetryMode mode) : IFiller
        where T : unmanaged, ILane<T>
    {
        public void Fill(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, MatrixBlock<double> block) => mode.Fill<T>(rows, columns, block);
    }
}
