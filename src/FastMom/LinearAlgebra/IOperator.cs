using FastMom.Numerics;

namespace FastMom.LinearAlgebra;

/// <summary>A square matrix that can write any rows by any columns of itself. Threads, ranks and solvers only choose the indices.</summary>
internal interface IOperator
{
    int Size { get; }

    /// <summary>Whether the matrix equals its transpose, so that blocks below the diagonal may be mirrored instead of filled.</summary>
    bool IsSymmetric => false;

    /// <summary>What a choice of solver may rest on.</summary>
    MatrixOutline Outline => new(Size);

    IFiller NewFiller<T>()
        where T : unmanaged, ILane<T>;
}

/// <summary>Fills blocks of one operator, and owns the scratch memory for that. It serves one thread at a time.</summary>
internal interface IFiller : IDisposable
{
    /// <summary>Overwrites entry (i, j) of a block with entry (rows[i], columns[j]). Each list is in any order, with no index twice.</summary>
    void Fill(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, MatrixBlock<double> block);

    void IDisposable.Dispose() => GC.SuppressFinalize(this);
}
