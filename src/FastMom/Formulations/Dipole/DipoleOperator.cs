using FastMom.LinearAlgebra;
using FastMom.Numerics;

namespace FastMom.Formulations.Dipoles;

/// <summary>A matrix on the nodes of one wire, where neighbours share their work. Any lists are filled run by run of neighbours.</summary>
internal abstract class DipoleOperator : IOperator
{
    public abstract int Size { get; }

    public virtual bool IsSymmetric => false;

    public virtual MatrixOutline Outline => new(Size);

    public IFiller NewFiller<T>()
        where T : unmanaged, ILane<T> => new Filler<T>(this);

    /// <summary>Overwrites a block whose corner is entry (firstRow, firstColumn).</summary>
    protected abstract void Fill<T>(MatrixBlock<double> block, int firstRow, int firstColumn)
        where T : unmanaged, ILane<T>;

    private sealed class Filler<T>(DipoleOperator matrix) : IFiller
        where T : unmanaged, ILane<T>
    {
        public void Fill(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, MatrixBlock<double> block)
        {
            for (int left = 0, width; left < columns.Length; left += width)
            {
                width = RunAt(columns[left..]);
                for (int top = 0, height; top < rows.Length; top += height)
                {
                    height = RunAt(rows[top..]);
                    matrix.Fill<T>(block.Slice(top, left, height, width), rows[top], columns[left]);
                }
            }
        }

        private static int RunAt(ReadOnlySpan<int> indices)
        {
            int length = 1;
            while (length < indices.Length && indices[length] == indices[0] + length)
            {
                length++;
            }

            return length;
        }
    }
}
