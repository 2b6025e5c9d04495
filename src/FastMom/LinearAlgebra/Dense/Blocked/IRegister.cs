namespace FastMom.LinearAlgebra;

/// <summary>A processor register of single- or double-precision numbers, with the few operations that elimination needs.</summary>
internal unsafe interface IRegister<TSelf, TReal>
    where TSelf : struct, IRegister<TSelf, TReal>
    where TReal : unmanaged
{
    static abstract int Count { get; }

    /// <summary>Whether the processor has 32 of them, which a tile two registers high needs.</summary>
    static abstract bool IsPlentiful { get; }

    static abstract TSelf operator +(TSelf left, TSelf right);

    static abstract TSelf operator -(TSelf left, TSelf right);

    static abstract TSelf operator *(TSelf left, TSelf right);

    static abstract TSelf Load(TReal* source);

    static abstract TSelf Broadcast(TReal value);

    static abstract void Store(TSelf value, TReal* destination);

    static abstract TSelf Abs(TSelf value);

    static abstract TSelf Max(TSelf left, TSelf right);

    static abstract bool AnyEqual(TSelf left, TSelf right);

    static abstract TReal Sum(TSelf value);

    /// <summary>A fused multiply-add in place. The compiler would follow one that returns its result with a register copy.</summary>
    void AddProduct(TSelf left, TSelf right);
}
